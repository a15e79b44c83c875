//! A multiple-circular-arc blade element on a cone, as NASA's compressor reports tabulate it.

use super::GeometryError;
use super::sections::Section;
use crate::numerics::{Point, fractions, lerp, running_integral};

const POINTS: usize = 81;

/// Triples are the leading edge, a point inside, and the trailing edge.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Element {
    pub edges: [Point; 2],
    /// The inner angle is at `transition`, where the two arcs meet.
    pub angles: [f64; 3],
    /// The inner thickness is the greatest, and lies at `thickest`.
    pub thicknesses: [f64; 3],
    /// Values of z.
    pub transition: f64,
    pub thickest: f64,
}

impl Element {
    /// Its centre of area lies at θ = 0.
    pub fn section(&self) -> Result<Section, GeometryError> {
        let [leading, trailing] = self.edges;
        let [joint, crest] = [self.transition, self.thickest]
            .map(|z| (z - leading.z()) / (trailing.z() - leading.z()));
        if ![joint, crest].iter().all(|chord_fraction| (0.02..=0.98).contains(chord_fraction)) {
            return Err(GeometryError::Unusable(
                "the transition or the thickest point is not between the edges",
                "give their z in the same origin as the edges",
            ));
        }
        let (length, chord_fractions) =
            (leading.distance(trailing), fractions(POINTS).collect::<Vec<_>>());
        let integral = |rate: &dyn Fn(f64) -> f64| {
            running_integral(
                &chord_fractions,
                &chord_fractions.iter().map(|&u| rate(u)).collect::<Vec<_>>(),
            )
        };
        // Along a circular arc the sine of the angle is linear in the meridional distance.
        let [first, middle, last] = self.angles.map(f64::sin);
        let angle = |u: f64| match u < joint {
            true => lerp(first, middle, u / joint).asin(),
            false => lerp(middle, last, (u - joint) / (1.0 - joint)).asin(),
        };
        let theta = integral(&|u| length * angle(u).tan() / leading.lerp(trailing, u).r());
        let arc = integral(&|u| angle(u).cos().recip());
        let peak = arc[(crest * (POINTS - 1) as f64).round() as usize];
        let [nose, greatest, tail] = self.thicknesses;
        let thickness = |s: f64| match s < peak {
            true => lerp(greatest, nose, (1.0 - s / peak).powi(2)),
            false => lerp(greatest, tail, ((s - peak) / (arc[POINTS - 1] - peak)).powi(2)),
        };
        let weights =
            || (0..POINTS).map(|k| (thickness(arc[k]) + 1e-12) / angle(chord_fractions[k]).cos());
        let centre =
            weights().zip(&theta).map(|(w, t)| w * t).sum::<f64>() / weights().sum::<f64>();
        let point = |k: usize| {
            (leading.lerp(trailing, chord_fractions[k]), theta[k] - centre, thickness(arc[k]))
        };
        Section::from_camber(&(0..POINTS).step_by(2).map(point).collect::<Vec<_>>())
    }
}
