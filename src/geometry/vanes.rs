//! Radial vanes from principal dimensions: diffusers, return vanes and turbine nozzles.

use super::axial::scaled;
use super::chain::Outline;
use super::named::NamedSection;
use super::patch::{Patch, StreamSurface};
use super::profile::Profile;
use super::shaping::{Shaping, offsets};
use super::spanwise::Spanwise;
use super::{GeometryError, chord_nodes, span_of, spans};
use crate::numerics::{Cubic, Point, lerp};

/// Vanes between a flat hub and a conical shroud. Pairs are inlet, then exit.
#[derive(Debug, Clone)]
pub(crate) struct Vanes {
    pub radii: [f64; 2],
    pub widths: [f64; 2],
    pub inlet_angle: Spanwise,
    /// Without it the vane is straight.
    pub exit_angle: Option<Spanwise>,
    pub shaping: Shaping,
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

    /// Along a circular arc r sin β is linear in r², and along a straight line it is constant.
    fn camber(&self, surface: &StreamSurface, span: f64) -> Result<Vec<f64>, GeometryError> {
        let (chord, [inlet, exit]) = (chord_nodes(), self.radii);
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
        Ok(Cubic::smooth(&chord, &rates).integral().values().to_vec())
    }

    /// The sections, and their inlet wedge if they state one.
    pub(super) fn profiles(
        &self,
        patch: &Patch,
        count: usize,
    ) -> Result<(Vec<Profile>, Option<Spanwise>), GeometryError> {
        let (shaping, exit) =
            (&self.shaping, self.exit_angle.as_ref().unwrap_or(&self.inlet_angle));
        let angles = |span: f64| [self.inlet_angle.at(span), exit.at(span)];
        let profile = |(j, surface): (usize, &StreamSurface)| {
            let span = span_of(j);
            shaping.profile(surface, j, || {
                match shaping.section.camber_line((j, span), angles(span)) {
                    Some(line) => Ok(scaled(&line, surface)),
                    None => self.camber(surface, span),
                }
            })
        };
        let (profiles, wedge) = match &shaping.section {
            NamedSection::Turbine(section) => {
                let setting = |span| (angles(span), None);
                let (profiles, wedge) = section.profiles(patch, count, shaping.body(), setting)?;
                (profiles, Some(wedge))
            }
            _ => (patch.surfaces.iter().enumerate().map(profile).collect::<Result<_, _>>()?, None),
        };
        let leaned = offsets(&shaping.lean, self.widths[0] / self.radii[0]);
        Ok((shaping.stacked(profiles, |j| leaned.at(span_of(j))), wedge))
    }
}
