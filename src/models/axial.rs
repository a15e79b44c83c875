//! Axial compressor and turbine rows, on a streamline or on the mean line.

use super::{EdgeFlow, Inflow, Known, Outcome, apportioned};
use crate::correlations::{Losses, Source, compressor, turbine};
use crate::fluid::FluidError;
use crate::geometry::Cascade;
use crate::machine::{Component, Row};
use crate::numerics::GAUSS;

pub(super) fn height(component: &Component) -> f64 {
    0.5 * (component.mean_path.inlet().width + component.mean_path.exit().width)
}

/// The sign that turns a row's θ into that of its correlations.
pub(super) fn hand(row: &Row) -> f64 {
    if row.family.expands() { row.turning } else { -row.turning }
}

impl Inflow<'_> {
    /// The blades at the span at which the flow meets them.
    pub(super) fn cascade(&self, row: &Row) -> Cascade {
        row.cascades
            .at(self.span.unwrap_or(self.component.mean_path.inlet().span))
            .mirrored(hand(row))
    }

    /// A shock grows so fast with the radius that the mean line must average it over the span.
    pub(super) fn passage_shock(&self, row: &Row) -> Result<f64, FluidError> {
        let state = &self.inlet.state;
        let at = |span: f64| {
            let inlet = self.across(span).triangle(row.shaft_speed, 1.0);
            Ok((self.fluid.shock_entropy_rise(state, inlet.mach())?, inlet.radius))
        };
        if let Some(span) = self.span {
            return at(span).map(|(rise, _)| rise);
        }
        let (mut sum, mut area) = (0.0, 0.0);
        for (span, weight) in GAUSS {
            let (rise, radius) = at(span)?;
            (sum, area) = (sum + weight * radius * rise, area + weight * radius);
        }
        Ok(sum / area)
    }

    pub(super) fn axial(
        &self,
        row: &Row,
        exit: &EdgeFlow,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let (blade, height, roughness) =
            (self.cascade(row), height(self.component), self.component.roughness);
        let [inlet, leaving] =
            [&self.inlet, exit].map(|edge| edge.triangle(row.shaft_speed, hand(row)));
        let (edges, clearance) =
            ([&inlet, &leaving], 0.5 * (row.fittings.clearance[0] + row.fittings.clearance[1]));
        let mut scales = *scales;
        if let Some(span) = self.span {
            // The walls' losses gather towards the walls. A stator's clearance is at its hub.
            let towards_gap = if row.shaft.is_some() { span } else { 1.0 - span };
            scales[Source::EndWall] *= 0.25 + 9.0 * (span - 0.5).powi(2);
            scales[Source::Clearance] *= 0.25 + 2.25 * towards_gap * towards_gap;
            if let Some(correction) = &row.correction {
                let factor = correction.profile_loss.at(span).exp();
                Source::PROFILE.into_iter().for_each(|source| scales[source] *= factor);
            }
        }
        if let Known::Shock(shock) = self.known {
            let bucket = compressor::bucket(&blade, inlet.mach());
            let walls = compressor::walls(&blade, edges, height, clearance);
            let coefficients = compressor::profile(
                &blade,
                &bucket,
                edges,
                self.viscosity,
                roughness,
                walls[Source::EndWall],
            )
            .plus(walls);
            let mut losses =
                apportioned(coefficients.scaled(&scales), |total| self.of_inlet_head(total, exit))?;
            losses[Source::Shock] = scales[Source::Shock] * shock;
            return Ok(Outcome {
                losses,
                heat: 0.0,
                direction: compressor::deviation(&blade, &bucket, &inlet),
            });
        }
        let setting = turbine::Setting {
            height,
            clearance,
            fins: row.fittings.fins,
            tip_ratio: self.component.mean_path.exit().ends[1].r()
                / self.component.mean_path.exit().radius(),
            roughness,
            viscosity: self.viscosity,
            gamma: 1.0 + exit.state.gruneisen,
            divergence: row.passages.exit.total_area / row.passages.throat.total_area,
        };
        let losses =
            apportioned(turbine::losses(&blade, edges, &setting).scaled(&scales), |total| {
                self.of_exit_head(total, exit)
            })?;
        Ok(Outcome { losses, heat: 0.0, direction: turbine::open_deviation(&blade, &inlet) })
    }
}
