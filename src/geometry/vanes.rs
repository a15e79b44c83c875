//! Radial vanes from principal dimensions: diffusers, return vanes and turbine nozzles.

use super::axial::{TOO_THICK, offsets};
use super::chain::Outline;
use super::patch::{Patch, StreamSurface};
use super::profile::{Profile, Thickness};
use super::spanwise::Spanwise;
use super::{GeometryError, chord_nodes, spans};
use crate::numerics::{Cubic, Point, lerp};

/// Circular-arc vanes between a flat hub and a conical shroud. Pairs are inlet, then exit.
#[derive(Debug, Clone)]
pub(crate) struct Vanes {
    pub radii: [f64; 2],
    pub widths: [f64; 2],
    pub inlet_angle: Spanwise,
    /// Without it the vane is straight.
    pub exit_angle: Option<Spanwise>,
    pub thickness: Thickness,
    pub lean: Spanwise,
}

impl Vanes {
    pub(super) fn outline(&self) -> Outline {
        let tangent = Point::new(0.0, (self.radii[1] - self.radii[0]).signum());
        let [leading, trailing] = [0, 1].map(|edge| {
            let hub = Point::new(0.0, self.radii[edge]);
            spans().map(|span| hub + tangent.left() * (span * self.widths[edge])).collect()
        });
        Outline::straight_sided(leading, trailing, tangent)
    }

    pub(super) fn profiles(&self, patch: &Patch) -> Result<Vec<Profile>, GeometryError> {
        let chord = chord_nodes();
        let [inlet, exit] = self.radii;
        let leaned = offsets(&self.lean, self.widths[0] / inlet);
        let profile = |(surface, span): (&StreamSurface, f64)| {
            // Along a circular arc r sin β is linear in r², and along a straight line it is constant.
            let first = inlet * self.inlet_angle.at(span).sin();
            let last = self.exit_angle.as_ref().map_or(first, |angle| exit * angle.at(span).sin());
            let rate = |&u: &f64| {
                let r = surface.radius(u);
                let area_fraction = (r * r - inlet * inlet) / (exit * exit - inlet * inlet);
                (lerp(first, last, area_fraction) / r).asin().tan() * surface.conformal.slope(u)
            };
            let rates: Vec<f64> = chord.iter().map(rate).collect();
            if !rates.iter().all(|rate| rate.is_finite()) {
                return Err(GeometryError::Unusable(
                    "a vane at this angle never reaches the exit radius",
                    "give the exit an `angle`, or bring the two radii closer",
                ));
            }
            let theta = Cubic::smooth(&chord, &rates).integral();
            let profile = Profile::round_edged(surface, theta.values(), &self.thickness, span);
            Ok(profile.ok_or(TOO_THICK)?.moved(1.0, leaned.at(span)))
        };
        patch.surfaces.iter().zip(spans()).map(profile).collect()
    }
}
