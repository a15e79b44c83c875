//! The coolant that mixes in a duct.

use super::{Direction, EdgeFlow, Inflow, Outcome};
use crate::correlations::Source;
use crate::flow::{Cause, Flow, Obstacle};
use crate::machine::Machine;

/// The first place at which a coolant has too little pressure to enter a solved flow.
pub(crate) fn blocked_coolant(machine: &Machine, flow: &Flow) -> Option<Obstacle> {
    machine.components.iter().zip(&flow.ranges).find_map(|(component, &[station, _])| {
        let is_blocked = component.coolant?.total.pressure <= flow.means[station].pressure;
        is_blocked.then(|| Obstacle::at(flow.station(station), Cause::Coolant))
    })
}

/// The coolant expands to the static pressure of the flow and mixes with it there, keeping
/// the momentum along the flow and the energy.
///
/// On the way to a point its pressure may be too low. It then enters at rest, and `blocked_coolant`
/// judges the point itself.
pub(super) fn mixed_in(
    inflow: &Inflow,
    mut outcome: Outcome,
    exit: &EdgeFlow,
) -> Result<Outcome, Cause> {
    let Some(coolant) = &inflow.component.coolant else { return Ok(outcome) };
    let (main, flow_fraction) = (
        &inflow.inlet.state,
        coolant.flow_fraction / (inflow.component.flow[0] + coolant.flow_fraction),
    );
    let jet = inflow.fluid.at_ps(main.pressure, coolant.total.entropy, &coolant.total)?;
    let along =
        (2.0 * (coolant.total.enthalpy - jet.enthalpy)).max(0.0).sqrt() * coolant.angle.cos();
    let speed = inflow.inlet.triangle(0.0, 1.0).speed();
    let (mixed_speed, heat) = (
        speed + flow_fraction * (along - speed),
        flow_fraction * (coolant.total.enthalpy - inflow.total.enthalpy),
    );
    let mixed = inflow.fluid.at_ph(
        main.pressure,
        inflow.total.enthalpy + heat - 0.5 * mixed_speed * mixed_speed,
        &exit.state,
    )?;
    // The entropy that the coolant brings with it is no loss.
    outcome.losses[Source::Cooling] = flow_fraction * (coolant.total.entropy - main.entropy);
    outcome.losses[Source::Coolant] =
        mixed.entropy - main.entropy - outcome.losses[Source::Cooling];
    let direction = Direction::SwirlRatio(outcome.direction.swirl_ratio() * mixed_speed / speed);
    Ok(Outcome { heat, direction, ..outcome })
}
