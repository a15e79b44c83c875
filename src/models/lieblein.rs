//! Axial compressor rows: Lieblein's cascade, Howell's walls, Smith's blockage and a normal shock.

use super::inflow::apportioned;
use super::row_model::{Approach, Range, RowFlow, RowModel, StallCriterion};
use super::{Direction, Inflow, Outcome};
use crate::correlations::Source::*;
use crate::correlations::{Caps, Constants, Losses, howell, lieblein, loading, smith};
use crate::fluid::{FluidError, State};
use crate::geometry::MeanPath;
use crate::machine::{Component, Row};
use crate::numerics::GAUSS;

pub(super) struct Lieblein;

impl RowModel for Lieblein {
    fn is_local(&self) -> bool {
        true
    }

    /// A shock grows so fast with the radius that the mean line must average it over the span.
    fn approach(&self, inflow: &Inflow, _: &Row) -> Result<Approach, FluidError> {
        let shock_entropy_rise = match inflow.span() {
            Some(span) => inflow.normal_shock(span)?,
            None => {
                let (mut sum, mut area) = (0.0, 0.0);
                for (span, weight) in GAUSS {
                    let weight = weight * inflow.at_span(span).radius;
                    (sum, area) = (sum + weight * inflow.normal_shock(span)?, area + weight);
                }
                sum / area
            }
        };
        Ok(Approach { shock_entropy_rise, ..Approach::default() })
    }

    fn outcome(
        &self,
        flow: &RowFlow,
        approach: &Approach,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let (inflow, blade, [inlet, exit]) = (flow.inflow, flow.cascade(), flow.triangles());
        let (edges, height, caps) = ([&inlet, &exit], flow.height(), inflow.caps);
        let bucket = lieblein::bucket(&blade, inlet.mach(), inflow.constants.transonic_incidence);
        let profile = lieblein::profile_loss(
            &blade,
            &bucket,
            edges,
            inflow.viscosity,
            flow.roughness(),
            caps,
        );
        let end_wall = howell::end_wall_loss(&blade, edges, height, caps);
        let coefficients = Losses::of([
            (Friction, profile),
            (Incidence, lieblein::incidence_loss(&blade, &bucket, &inlet, profile, end_wall, caps)),
            (EndWall, end_wall),
            (Clearance, howell::clearance_loss(&blade, edges, height, flow.clearance(), caps)),
        ]);
        let mut losses = apportioned(coefficients.scaled(scales), |total| {
            inflow.of_inlet_head(total, flow.exit)
        })?;
        losses[Shock] = scales[Shock] * approach.shock_entropy_rise;
        let direction = Direction::Deviation(lieblein::deviation(&blade, &bucket, &inlet));
        Ok(Outcome { losses, heat: 0.0, direction })
    }

    fn throat_opening(&self, _: &Component, _: &Row, constants: &Constants) -> f64 {
        constants.compressor_throat_opening
    }

    fn exit_blockage(&self, row: &Row, path: &MeanPath, upstream: f64, caps: Caps) -> f64 {
        let clearance = row.fittings.clearance[1];
        smith::blockage(&row.cascades.at(0.5), path.exit().width, clearance, upstream, caps)
    }

    fn stall(&self, flow: &RowFlow) -> Option<StallCriterion> {
        let [inlet, exit] = flow.triangles();
        let factor = loading::diffusion_factor(
            [inlet.speed(), exit.speed()],
            (inlet.swirl() - exit.swirl()).max(0.0),
            [inlet.radius, exit.radius],
            flow.cascade().solidity,
        );
        Some(StallCriterion {
            ratio: factor / loading::GREATEST_DIFFUSION_FACTOR,
            reason: "the diffusion factor is too high",
            ends_line: true,
        })
    }

    fn range(&self, flow: &RowFlow, _: [&State; 2]) -> Range {
        let (blade, mach) = (flow.cascade(), flow.triangles()[0].mach());
        let bucket = lieblein::bucket(&blade, mach, flow.inflow.constants.transonic_incidence);
        let reach =
            [bucket.choke, bucket.stall].map(|end| (2.0 * end - bucket.design).to_degrees());
        Range {
            model: "Lieblein's correlation",
            quantities: vec![
                ("solidity", blade.solidity, [0.4, 2.5]),
                ("blade angle", blade.angles[0].to_degrees(), [0.0, 70.0]),
                ("incidence", flow.incidence(), reach),
                ("Mach number", mach, [0.0, 1.6]),
            ],
        }
    }
}
