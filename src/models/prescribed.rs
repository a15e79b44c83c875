//! Losses that the stage file prescribes.

use super::{EdgeFlow, Inflow};
use crate::fluid::FluidError;
use crate::machine::{Loss, LossMeasure};

pub(super) fn entropy_rise(
    inflow: &Inflow,
    loss: &Loss,
    exit: &EdgeFlow,
) -> Result<f64, FluidError> {
    let mean = || [0.1, 0.3, 0.5, 0.7, 0.9].iter().map(|&span| 0.2 * loss.amount.at(span)).sum();
    let amount = inflow.span().map_or_else(mean, |span| loss.amount.at(span));
    match loss.measure {
        LossMeasure::Entropy => Ok(amount),
        LossMeasure::InletHead => inflow.of_inlet_head(amount, exit),
        LossMeasure::ExitHead => inflow.of_exit_head(amount, exit),
        LossMeasure::Pressure => {
            let ideal = inflow.ideal_total(exit)?;
            inflow.entropy_rise_to(ideal.pressure - amount, &ideal)
        }
        LossMeasure::Efficiency => {
            let total = |edge: &EdgeFlow| {
                inflow.fluid.at_hs(
                    edge.total_enthalpy(0.0, edge.radius),
                    edge.state.entropy,
                    &edge.state,
                )
            };
            let (before, after) = (total(&inflow.inlet)?, total(exit)?);
            let (work, warming) =
                (after.enthalpy - before.enthalpy, after.temperature / before.temperature - 1.0);
            let mean = before.temperature
                * if warming.abs() < 1e-6 { 1.0 } else { warming / warming.ln_1p() };
            Ok(work * (1.0 - if work > 0.0 { amount } else { amount.recip() }) / mean)
        }
    }
}
