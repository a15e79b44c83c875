//! Impellers by Aungier (J. Turbomachinery 117, 1995), with Coppage's recirculation.

use super::row_model::{Approach, ExitLaw, Range, RowFlow, RowModel, StallCriterion};
use super::{Direction, Inflow, Outcome, impeller};
use crate::correlations::Source::*;
use crate::correlations::aungier_impeller::{self, Passage};
use crate::correlations::{Caps, Constants, Losses, Triangle, coppage};
use crate::fluid::{FluidError, State};
use crate::machine::{Component, Row};

pub(super) struct AungierImpeller;

/// The factor on the lost head for compressibility (eq. 32).
fn compressibility_factor(
    &RowFlow { inflow, exit, .. }: &RowFlow,
    inlet: &Triangle,
) -> Result<f64, FluidError> {
    let (before, after) = (&inflow.total, inflow.ideal_total(exit)?);
    Ok(4.0 * after.temperature / (before.temperature + after.temperature)
        * (before.pressure - inflow.inlet.state.pressure)
        / (inlet.density * inlet.speed().powi(2)))
}

impl RowModel for AungierImpeller {
    fn approach(&self, inflow: &Inflow, row: &Row) -> Result<Approach, FluidError> {
        impeller::approach(inflow, row)
    }

    fn outcome(
        &self,
        flow: &RowFlow,
        approach: &Approach,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let ((wheel, through), caps) = (impeller::reduced(flow, approach), flow.inflow.caps);
        let (passage, inducer, exit) =
            (Passage::new(&wheel, &through), &through.inducer, &through.exit);
        let incidence = aungier_impeller::incidence_loss(inducer);
        let (friction, curvature) = (passage.friction_loss(), passage.curvature_loss());
        let distortion = passage.distortion(friction + curvature, caps);
        let tip = wheel.tip_leak(&through);
        let heads = Losses::of([
            (Incidence, incidence),
            (Diffusion, aungier_impeller::entrance_diffusion_loss(inducer, incidence)),
            (Choking, passage.choking_loss()),
            (Friction, friction),
            (Loading, passage.loading_loss()),
            (Curvature, curvature),
            (
                Mixing,
                passage.distortion_loss(distortion, flow.inflow.constants.impeller_jet_excess),
            ),
            (Mixing, passage.wake_loss(caps)),
            (Shock, passage.supercritical_loss()),
            (Clearance, tip.loss([inducer.mean().density, exit.density])),
            (DiskFriction, aungier_impeller::disk_friction(&wheel, &through)),
            (Leakage, through.seal_work() + tip.work(exit.blade_speed)),
            (Recirculation, coppage::recirculation(&wheel, &through, passage.w2)),
        ]);
        let factor = compressibility_factor(flow, inducer.mean())?;
        let direction = Direction::Distortion(distortion * passage.vm2 / exit.meridional);
        let mut outcome = impeller::of_lost_head(flow, heads.scaled(scales), factor, direction)?;
        outcome.losses[Shock] += scales[Shock] * approach.shock_entropy_rise;
        Ok(outcome)
    }

    fn exit_law(&self) -> ExitLaw {
        ExitLaw::DistortedSlip
    }

    fn throat_opening(&self, component: &Component, row: &Row, _: &Constants) -> f64 {
        impeller::throat_opening(component, row, Caps::default())
    }

    fn stall(&self, flow: &RowFlow) -> Option<StallCriterion> {
        impeller::inducer_stall(flow)
    }

    fn range(&self, flow: &RowFlow, [inlet, exit]: [&State; 2]) -> Range {
        Range {
            model: "Aungier's impeller model",
            quantities: vec![
                ("flow coefficient", impeller::flow_coefficient(flow, inlet), [0.009, 0.15]),
                ("pressure ratio", exit.pressure / inlet.pressure, [1.0, 4.2]),
            ],
        }
    }
}
