//! The walls of an axial machine: B-splines of a few control points, on both sides of one mean radius.

use crate::formats::writer::WallsSpec;
use crate::geometry::{ControlCurve, Join};
use crate::numerics::{Cubic, Point, fractions, lerp};

/// The control points between the first and the last height that is wanted.
const MOST_INNER_POINTS: usize = 3;
/// Each takes about two thirds off the error.
const CORRECTIONS: usize = 4;

pub(super) struct Annulus {
    /// (z, height).
    controls: Vec<Point>,
    height: Cubic,
}

impl Annulus {
    /// One that runs between two `ends` in z, and is level there. It has the first and the last of the
    /// `wanted` (z, height) points, and passes near the others.
    pub fn new(ends: [f64; 2], wanted: &[Point]) -> Self {
        let (z, heights): (Vec<f64>, Vec<f64>) = wanted.iter().map(|own| (own.x, own.y)).unzip();
        let (first, last, trend) = (z[0], z[z.len() - 1], Cubic::monotone(&z, &heights));
        let places: Vec<f64> = fractions(wanted.len().min(MOST_INNER_POINTS + 2))
            .map(|t| lerp(first, last, t))
            .collect();
        let with_heights = |heights: &[f64]| {
            let level =
                |end: f64, k: usize, t: f64| Point::new(lerp(end, places[k], t), heights[k]);
            let inner = places.iter().zip(heights).map(|(&z, &height)| Point::new(z, height));
            let before = [0.0, 0.6].map(|t| level(ends[0], 0, t));
            let after = [0.6, 0.0].map(|t| level(ends[1], places.len() - 1, t));
            Self::of_controls(before.into_iter().chain(inner).chain(after).collect())
        };
        // A B-spline cuts the corners of its polygon, so the points move out by what it lacks.
        let mut heights: Vec<f64> = places.iter().map(|&z| trend.at(z)).collect();
        for _ in 0..CORRECTIONS {
            let annulus = with_heights(&heights);
            for (height, &z) in heights.iter_mut().zip(&places) {
                *height *= trend.at(z) / annulus.height(z);
            }
        }
        with_heights(&heights)
    }

    fn of_controls(controls: Vec<Point>) -> Self {
        let curve = ControlCurve { join: Join::BSpline, points: controls.clone() };
        let (z, heights): (Vec<f64>, Vec<f64>) =
            fractions(61).map(|t| curve.point(t)).map(|own| (own.x, own.y)).unzip();
        Self { controls, height: Cubic::smooth(&z, &heights) }
    }

    pub fn height(&self, z: f64) -> f64 {
        self.height.at(z)
    }

    pub fn walls(&self, mean: f64) -> WallsSpec {
        let [hub, shroud] = [-0.5, 0.5].map(|side| {
            self.controls.iter().map(|own| Point::new(own.x, mean + side * own.y)).collect()
        });
        WallsSpec { hub, shroud, are_controls: true }
    }
}
