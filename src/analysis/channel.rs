//! The channel solution of a cross-section that is given by itself.

use super::dome;
use crate::cases::{Branch, ChannelCase};
use crate::numerics::{Cubic, fractions};
use crate::results::{ChannelResult, Status};
use crate::solvers::channel::{Channel, ChannelError, Strip};

const STRIPS: usize = 21;

/// Solves one passage cross-section by the method of NASA TN D-6177.
pub fn channel(case: &ChannelCase) -> ChannelResult {
    let mut result = ChannelResult {
        name: case.name.clone(),
        status: Status::Failed,
        message: None,
        mass_flow: None,
        choking_mass_flow: None,
        velocity: None,
        mass_fraction: Vec::new(),
        warnings: case.warnings.clone(),
    };
    if let Err(error) = solve(case, &mut result) {
        result.message = Some(format!(
            "{error}. Check the inlet state, the mass flow and the units of the curvatures"
        ));
    }
    result
}

fn strip(case: &ChannelCase, span: f64) -> Result<Strip, ChannelError> {
    let (radius, inlet) = (case.radius.at(span), &case.inlet);
    let rothalpy = inlet.total_enthalpy.at(span) - case.shaft_speed * case.swirl.at(span);
    let total = rothalpy + 0.5 * (case.shaft_speed * radius).powi(2);
    let ideal = case.fluid.at_hs(total, inlet.entropy.at(span), &inlet.reference)?;
    let near = case.fluid.at_ph(ideal.pressure * (1.0 - case.loss.at(span)), total, &ideal)?;
    let [suction, pressure] = [0, 1].map(|side| case.curvature[side].at(span));
    Ok(Strip {
        sheet: case.height,
        radius,
        slope: case.slope.at(span),
        meridional_curvature: case.meridional_curvature.at(span),
        angle: case.angle.at(span),
        width: case.width.at(span),
        curvature: if case.suction_first { [suction, pressure] } else { [pressure, suction] },
        rothalpy,
        entropy: near.entropy,
        near,
    })
}

fn solve(case: &ChannelCase, result: &mut ChannelResult) -> Result<(), ChannelError> {
    let strips = fractions(STRIPS).map(|span| strip(case, span)).collect::<Result<_, _>>()?;
    let channel = Channel::new(&case.fluid, case.shaft_speed, case.law, strips);
    let choked = channel.choked();
    result.choking_mass_flow = choked.as_ref().ok().map(|flow| flow.mass_flow);
    let (flow, status) = match (case.mass_flow, choked) {
        (None, choked) => (choked?, Status::Choked),
        (Some(asked), Ok(choked)) if asked > choked.mass_flow => {
            result.status = Status::Choked;
            result.message = Some(format!(
                "{asked:.6} kg/s cannot pass: the largest flow that passes is {:.6} kg/s. Ask for less",
                choked.mass_flow
            ));
            return Ok(());
        }
        (Some(asked), Ok(choked)) => {
            (channel.passing(asked, case.branch, Some(&choked))?, Status::Solved)
        }
        (Some(asked), Err(reason)) if case.branch == Branch::Subsonic => {
            result.message = Some(format!("there is no choking flow: {reason}"));
            (channel.passing(asked, case.branch, None)?, Status::Solved)
        }
        (_, Err(reason)) => return Err(reason),
    };

    let velocities = channel.velocities(flow.level)?;
    let velocity = [0, STRIPS / 2, STRIPS - 1].map(|i| velocities[i]).map(|[low, middle, high]| {
        match case.suction_first {
            true => [low, middle, high],
            false => [high, middle, low],
        }
    });
    if velocities.iter().flatten().any(|&w| w < 0.0) {
        result.warnings.push("reversed flow on a blade surface".into());
    }
    if velocity[1][0] < velocity[1][2] {
        result.warnings.push("the suction surface is the slower one; check the signs of the curvatures and `suction_side`".into());
    }
    let peaks = channel.peak_states(flow.level)?;
    let nearest = dome::nearest(&case.fluid, peaks.iter().map(|state| ((), state)));
    result.warnings.extend(
        nearest
            .and_then(|(_, state, _)| dome::entry(&case.fluid, state))
            .map(|entry| format!("the flow goes {entry}")),
    );
    let passed = Cubic::over_unit(channel.fluxes(flow.level)?).integral();
    result.mass_fraction = fractions(11).map(|span| passed.at(span) / passed.at(1.0)).collect();
    (result.status, result.mass_flow, result.velocity) =
        (status, Some(flow.mass_flow), Some(velocity));
    Ok(())
}
