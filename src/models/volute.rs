//! The volutes at the two ends of the flow path.

use super::EdgeFlow;
use crate::correlations::Losses;
use crate::flow::{Cause, Mean};
use crate::machine::{Machine, VoluteSetting};

/// The entropy rises of the inlet's volute, and the r·Vθ that it delivers.
pub(crate) fn distribute(
    machine: &Machine,
    setting: &VoluteSetting,
    mass_flow: f64,
) -> Result<(Losses, f64), Cause> {
    let (fluid, total) = (&machine.fluid, &machine.inlet.reference);
    let (state, speed) = fluid
        .passing(mass_flow / setting.volute.area, total.enthalpy, total.entropy, total)?
        .ok_or(Cause::Volute)?;
    let radius = machine.components[0].mean_path.inlet().radius();
    let (heads, swirl) =
        setting.volute.distributing(speed, radius, fluid.viscosity(&state) / state.density);
    Ok((heads.scaled(&setting.scales).times(state.temperature.recip()), setting.hand * swirl))
}

/// The entropy rises of the exit's volute, and the flow at its flange. `mass_flow` is the machine's.
pub(crate) fn collect(
    machine: &Machine,
    setting: &VoluteSetting,
    inlet: &EdgeFlow,
    mass_flow: f64,
) -> Result<(Losses, Mean), Cause> {
    let (fluid, through) =
        (&machine.fluid, mass_flow * machine.components[machine.components.len() - 1].flow[1]);
    let heads = setting.volute.collecting(
        &inlet.triangle(0.0, 1.0),
        through,
        fluid.viscosity(&inlet.state),
    );
    let losses = heads.scaled(&setting.scales).times(inlet.state.temperature.recip());
    let total = fluid.at_hs(
        inlet.total_enthalpy(0.0, inlet.radius),
        inlet.state.entropy + losses.total(),
        &inlet.state,
    )?;
    let at = |area: f64| {
        fluid.passing(through / area, total.enthalpy, total.entropy, &total)?.ok_or(Cause::Volute)
    };
    at(setting.volute.area)?;
    Ok((losses, Mean { total, pressure: at(setting.volute.flange_area)?.0.pressure, mass_flow }))
}
