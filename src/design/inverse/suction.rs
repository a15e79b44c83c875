//! The wanted velocity on a section's suction side, against the one that a flow has.

use super::camber::{camber_angle, extent};
use crate::formats::wanted::Wanted;
use crate::geometry::CascadeGeometry;
use crate::numerics::{Cubic, fractions, lerp};
use crate::results::{CascadeResult, Side};

/// Within this fraction of the chord from an edge, the edge's own shape sets the velocity.
pub(super) const EDGE: f64 = 0.02;
/// The places at which the velocities are compared.
const SAMPLES: usize = 80;

pub(super) const UNCOVERED: &str =
    "the wanted points do not run from the front of the blade to its rear";
pub(super) const COVER: &str =
    "cover at least 15% to 85% of the axial chord, in metres or in a column x_over_cax";

/// The wanted places as fractions of the chord.
pub(super) fn chord_fractions(wanted: &Wanted, geometry: &CascadeGeometry) -> Vec<f64> {
    let [front, back] = if wanted.by_fraction { [0.0, 1.0] } else { extent(geometry) };
    wanted.places.iter().map(|x| (x - front) / (back - front)).collect()
}

/// The part of the chord on which the velocities are compared, if the table covers enough of it.
pub(super) fn covered(wanted: &Wanted, geometry: &CascadeGeometry) -> Option<[f64; 2]> {
    let places = chord_fractions(wanted, geometry);
    let [from, to] = [places[0], places[places.len() - 1]];
    ((-0.1..=0.15).contains(&from) && (0.85..=1.1).contains(&to))
        .then(|| [from.max(EDGE), to.min(1.0 - EDGE)])
}

/// Whether the suction side faces +y.
fn sucks_above(flow: &CascadeResult) -> bool {
    flow.swirl_change.is_some_and(|change| change <= 0.0)
}

/// The wanted velocity at the places where it is compared.
pub(super) struct SuctionTarget {
    /// Fractions of the chord.
    pub x: Vec<f64>,
    pub values: Vec<f64>,
    is_mach: bool,
    /// Whether the side that is meant faces +y.
    is_above: bool,
    extent: [f64; 2],
    /// It makes the length of the misses their rms over the mean of the values.
    scale: f64,
}

impl SuctionTarget {
    /// On the blade that the design starts from, which has this `flow`.
    pub fn new(wanted: &Wanted, geometry: &CascadeGeometry, flow: &CascadeResult) -> Option<Self> {
        let [from, to] = covered(wanted, geometry)?;
        let x: Vec<f64> = fractions(SAMPLES).map(|t| lerp(from, to, t)).collect();
        let table = Cubic::monotone(&chord_fractions(wanted, geometry), &wanted.values);
        let values: Vec<f64> = x.iter().map(|&x| table.at(x)).collect();
        let scale = (values.iter().sum::<f64>() / (SAMPLES as f64).sqrt()).max(1e-9);
        // A blade that starts far off may lift the wrong way, so its camber says which side is meant.
        let angle = camber_angle(geometry);
        let turn = angle(0.85) - angle(0.15);
        let is_above = if turn.abs() > 5.0 && geometry.sheet.is_cylinder() {
            turn < 0.0
        } else {
            sucks_above(flow)
        };
        Some(Self { x, values, is_mach: wanted.is_mach, is_above, extent: extent(geometry), scale })
    }

    /// What a flow has at the same places.
    pub fn found(&self, flow: &CascadeResult) -> Option<Vec<f64>> {
        let side = if sucks_above(flow) == self.is_above { Side::Suction } else { Side::Pressure };
        let (mut places, mut values) = (Vec::new(), Vec::new());
        for point in flow.surface.iter().filter(|point| point.blade == 0 && point.side == side) {
            if places.last().is_none_or(|&last| point.x > last) {
                places.push(point.x);
                values.push(if self.is_mach {
                    point.mach_isentropic
                } else {
                    point.velocity_ratio
                });
            }
        }
        let curve = (places.len() > 3).then(|| Cubic::monotone(&places, &values))?;
        let [front, back] = self.extent;
        let at =
            |&x: &f64| curve.at(lerp(front, back, x).clamp(places[0], places[places.len() - 1]));
        Some(self.x.iter().map(at).collect())
    }

    pub fn misses(&self, found: &[f64]) -> impl Iterator<Item = f64> {
        found.iter().zip(&self.values).map(|(found, wanted)| (found - wanted) / self.scale)
    }
}
