//! The control points with which one section comes nearest to its target.

use super::target::Target;
use crate::geometry::chord_nodes;
use crate::geometry::control::Join;
use crate::geometry::law::influences;
use crate::geometry::lay_off::{Body, EdgeShape};
use crate::geometry::patch::StreamSurface;
use crate::geometry::profile::Profile;
use crate::geometry::shaping::swept;
use crate::numerics::{Cubic, Fit, Point, bounds, lerp, linear_fit};
use std::f64::consts::PI;

/// What a radian counts for against a distance of one chord: at an edge, whose angle the
/// correlations read, and in any control point's move from its first estimate.
const EDGE_ANGLE: f64 = 0.15;
const RESTRAINT: f64 = 2e-3;
/// What a thickness's distance from the line between its neighbours counts for. It keeps a
/// law of many points from zigzags.
const FAIRNESS: f64 = 0.06;
/// The logarithm of an ellipse's ratio is fitted in this unit, so that all steps are alike.
const RATIO_UNIT: f64 = 0.05;
/// The ratios that a stage file takes.
pub(super) const RATIOS: [f64; 2] = [0.5, 20.0];

/// The control points' chord fractions, and what each does to a law.
pub(super) struct Basis {
    pub chords: Vec<f64>,
    influences: Vec<Vec<f64>>,
}

#[derive(Debug, Clone)]
pub(super) struct SectionLaws {
    pub angles: Vec<f64>,
    pub thicknesses: Vec<f64>,
    pub edges: [EdgeShape; 2],
    /// Of the camber line at the leading edge.
    pub theta: f64,
}

impl Basis {
    /// They crowd towards the edges, where a blade changes fastest.
    pub fn new(count: usize) -> Self {
        let (degree, pieces) = (3.min(count - 1), count - 3.min(count - 1));
        let knot = |i: usize| i.saturating_sub(degree).min(pieces) as f64 / pieces as f64;
        let chord = |k: usize| {
            let even = (1..=degree).map(|i| knot(k + i)).sum::<f64>() / degree as f64;
            let crowding = if count > 4 { 0.4 } else { 0.0 };
            (1e3 * lerp(even, 0.5 - 0.5 * (PI * even).cos(), crowding)).round() / 1e3
        };
        let chords: Vec<f64> = (0..count).map(chord).collect();
        Self { influences: influences(Join::BSpline, &chords), chords }
    }

    fn law(&self, values: &[f64]) -> Vec<f64> {
        let node = |k: usize| self.influences.iter().zip(values).map(|(own, v)| own[k] * v).sum();
        (0..self.influences[0].len()).map(node).collect()
    }

    /// The control values for those that are known at some chord nodes, kept smooth where none is.
    fn through(&self, known: &[(usize, f64)]) -> Vec<f64> {
        let row = |&(k, _): &(usize, f64)| self.influences.iter().map(|own| own[k]).collect();
        let (mut rows, count): (Vec<Vec<f64>>, _) =
            (known.iter().map(row).collect(), self.chords.len());
        for k in 1..count {
            rows.push(
                (0..count).map(|i| 0.02 * (f64::from(i == k) - f64::from(i + 1 == k))).collect(),
            );
        }
        let mut values: Vec<f64> = known.iter().map(|own| own.1).collect();
        values.resize(rows.len(), 0.0);
        linear_fit(&rows, &values)
    }
}

/// A section's place, and what it is to be.
pub(super) struct Task<'a> {
    pub surface: &'a StreamSurface,
    pub range: [f64; 2],
    pub target: &'a Target,
}

impl Task<'_> {
    pub fn profile(&self, basis: &Basis, laws: &SectionLaws) -> Option<Profile> {
        let angles = basis.law(&laws.angles);
        let mut camber = swept(self.surface, self.range, angles.iter().copied());
        camber.iter_mut().for_each(|theta| *theta += laws.theta);
        let line = Cubic::smooth(&chord_nodes(), &basis.law(&laws.thicknesses));
        let body =
            Body { thickness: &|chord, _| line.at(chord), skew: &|_| 0.0, edges: laws.edges };
        let is_sound =
            angles.iter().chain(&laws.angles).all(|angle| angle.to_degrees().abs() < 87.9);
        Profile::laid_off(self.surface, self.range, &camber, &body).ok().filter(|_| is_sound)
    }

    /// The greatest distance from the target.
    pub fn miss(&self, profile: &Profile) -> f64 {
        let misses = self.target.misses(self.surface, profile, 1).concat();
        bounds(misses.into_iter().map(f64::abs)).1
    }

    /// Whether the target is cut off at an edge.
    pub fn is_cut(&self, edge: usize) -> bool {
        let [lower, upper] = &self.target.sides;
        let [end, near] = [0, lower.len() / 10].map(|k| {
            let k = if edge == 0 { k } else { lower.len() - 1 - k };
            upper[k].y - lower[k].y
        });
        end > 0.4 * near
    }

    /// From the target's own camber line, and its thickness away from the edges.
    fn estimate(&self, basis: &Basis, edges: [EdgeShape; 2]) -> SectionLaws {
        let Target { camber, sides, radii, chord, .. } = self.target;
        let (last, arc) = (camber.len() - 1, Point::arc_lengths(camber));
        let angle = |k: usize| (k, (camber[last.min(k + 1)] - camber[k.max(1) - 1]).angle());
        let thickness = |k: usize| {
            let across: f64 = sides.iter().map(|side| camber[k].nearest_on_rising(side).1).sum();
            let is_clear = arc[k].min(arc[last] - arc[k]) > (1.5 * across).max(0.02 * arc[last]);
            (is_clear || k == last / 2).then_some((k, across * radii[k]))
        };
        let mut thicknesses = basis.through(&(0..=last).filter_map(thickness).collect::<Vec<_>>());
        let least = (0.15 * bounds(thicknesses.iter().copied()).1).max(1e-5 * chord);
        thicknesses.iter_mut().for_each(|own| *own = own.max(least));
        let angles = basis.through(&(0..=last).map(angle).collect::<Vec<_>>());
        let own = swept(self.surface, self.range, basis.law(&angles).into_iter());
        let theta =
            camber.iter().zip(own).map(|(p, own)| p.y - own).sum::<f64>() / camber.len() as f64;
        SectionLaws { angles, thicknesses, edges, theta }
    }

    /// The ratios of elliptic `edges` are fitted too. `None` if no section at all can be drawn.
    pub fn fitted(&self, basis: &Basis, edges: [EdgeShape; 2]) -> Option<SectionLaws> {
        let (first, count, camber) =
            (self.estimate(basis, edges), basis.chords.len(), &self.target.camber);
        let (chord, width) = (self.target.chord, camber[0].distance(camber[camber.len() - 1]));
        let mut start = first.angles.clone();
        start.extend(first.thicknesses.iter().map(|own| own / chord));
        start.extend([0.0; 3]);
        let laws = |values: &[f64]| SectionLaws {
            angles: values[..count].into(),
            thicknesses: values[count..2 * count].iter().map(|own| own * chord).collect(),
            edges: [0, 1].map(|k| match edges[k] {
                EdgeShape::Elliptic(ratio) => EdgeShape::Elliptic(
                    (ratio * (values[2 * count + k] / RATIO_UNIT).exp())
                        .clamp(RATIOS[0], RATIOS[1]),
                ),
                other => other,
            }),
            theta: first.theta + values[2 * count + 2] * width,
        };
        let ends = [camber[1] - camber[0], camber[camber.len() - 1] - camber[camber.len() - 2]];
        let residuals = |values: &[f64]| {
            let profile = self.profile(basis, &laws(values))?;
            let mut all = self.target.misses(self.surface, &profile, 2).concat();
            all.iter_mut().for_each(|miss| *miss /= chord);
            all.extend([0, 1].map(|k| EDGE_ANGLE * (values[k * (count - 1)] - ends[k].angle())));
            let weight = |k: usize| if k < count { RESTRAINT } else { 5.0 * RESTRAINT };
            all.extend((0..values.len()).map(|k| weight(k) * (values[k] - start[k])));
            let points = |k: usize| Point::new(basis.chords[k], values[count + k]);
            all.extend((1..count - 1).filter(|_| count > 5).map(|k| {
                let [a, b, c] = [k - 1, k, k + 1].map(points);
                FAIRNESS * (b.y - lerp(a.y, c.y, (b.x - a.x) / (c.x - a.x)))
            }));
            Some(all)
        };
        let fit = Fit { step: 2e-5, reach: 0.05, enough: 1e-4 };
        Some(laws(&fit.least(start.clone(), residuals)?.0))
    }
}
