//! The status of an operating point, and its reason.

use super::overall::overall;
use super::stall::{self, Onset};
use crate::flow::{Flow, Limit, NoSolution};
use crate::machine::{Machine, Row, Target};
use crate::models::Budget;
use crate::results::{PointCause, Status, Verdict, messages};

/// That of a solved flow.
pub(crate) fn condition(machine: &Machine, flow: &Flow, onset: Option<&Onset>) -> Verdict {
    if let Some(place) = flow.separation() {
        let message = format!(
            "the meridional flow separates {}. A small forward velocity stands in for the reversed flow, so the \
             results are only a guide. Raise the flow, or even out the work and loss along the span",
            messages::place(machine, &place)
        );
        return Verdict::new(Status::Stalled, PointCause::Separation, message);
    }
    let beyond = onset.filter(|onset| flow.throttle() < 0.999_999 * onset.flow.throttle());
    let stalled = stall::worst(machine, flow).filter(|(_, stall)| stall.ratio > 1.0);
    let stalled = stalled.map(|(index, stall)| (index, stall.reason));
    if let Some((index, reason)) = stalled.or(beyond.map(|onset| (onset.component, onset.reason))) {
        let name = &machine.components[index].name;
        let message = format!(
            "the point lies beyond stall, in {name}: {reason}. The results are only a guide; raise the flow"
        );
        return Verdict::new(Status::Stalled, PointCause::Stall, message);
    }
    let components = machine.components.iter().zip(&flow.throats);
    let choked = components.filter(|(_, throat)| throat.as_ref().is_some_and(|t| t.is_choked()));
    match choked.map(|(component, _)| component.name.as_str()).collect::<Vec<_>>() {
        names if names.is_empty() => Verdict::SOLVED,
        names => {
            let message = format!("the machine runs choked at {}", names.join(" and "));
            Verdict::new(Status::Choked, PointCause::Choke, message)
        }
    }
}

/// That of a point without a solution.
pub(crate) fn failure(machine: &Machine, target: Target, no_solution: &NoSolution) -> Verdict {
    let (limiting, cause) = match no_solution {
        NoSolution::TooMuchFlow(limit, _) => (limit.name(machine), PointCause::Choke),
        NoSolution::Ended { obstacle, .. } => {
            (Limit::Other(*obstacle).name(machine), obstacle.cause.into())
        }
        NoSolution::AbovePeak(_) => (None, PointCause::PressureOutOfReach),
        NoSolution::NoStart(obstacle) => (None, obstacle.cause.into()),
    };
    let is_choked =
        limiting.is_some() || matches!(no_solution, NoSolution::Ended { choked: true, .. });
    let status = if is_choked { Status::Choked } else { Status::Failed };
    Verdict::new(status, cause, explanation(machine, target, no_solution, limiting))
}

fn reached(machine: &Machine, flow: &Flow) -> String {
    let overall = overall(machine, flow, &vec![Budget::default(); machine.components.len()]);
    format!(
        "{:.5} kg/s, an exit pressure of {:.0} Pa and pressure ratios of {:.4} (tt) and {:.4} (ts)",
        flow.mass_flow, flow.exit.pressure, overall.pressure_ratio_tt, overall.pressure_ratio_ts
    )
}

/// A row that slows a supersonic flow without loss can fold the speed line back on itself.
fn unshocked(machine: &Machine, flow: &Flow) -> Option<String> {
    let is_supersonic = |&(index, row): &(usize, &Row)| {
        !machine.components[index].is_predicted()
            && flow.mass_mean(flow.ranges[index][0], |point| point.mach(row.shaft_speed)) > 1.0
    };
    let name = &machine.components[machine.rows().find(is_supersonic)?.0].name;
    Some(format!(", or give {name} an InletHead loss for the shocks of its supersonic inflow"))
}

/// Why there is no solution, and what to try. `limiting` is the component that chokes.
fn explanation(
    machine: &Machine,
    target: Target,
    no_solution: &NoSolution,
    limiting: Option<&str>,
) -> String {
    match no_solution {
        NoSolution::TooMuchFlow(_, end) => {
            let asked = if let Target::MassFlow(asked) = target { asked } else { end.mass_flow };
            let hint = if asked > 5.0 * end.mass_flow {
                ". So large a gap suggests a wrong unit of pressure, length or flow"
            } else {
                ""
            };
            format!(
                "{asked:.5} kg/s cannot pass: {} chokes, and the largest flow that passes at this speed is {:.5} kg/s. \
                 Ask for less, or give an exit pressure or a pressure ratio{hint}",
                limiting.unwrap_or("the machine"),
                end.mass_flow
            )
        }
        NoSolution::NoStart(cause) => {
            let is_liquid = machine
                .fluid
                .nearness(&machine.inlet.reference)
                .is_some_and(|nearness| nearness.liquid);
            let liquid = if is_liquid { ", which is a liquid," } else { "" };
            format!(
                "no flow could be solved: {}. Check the speed, the inlet state{liquid} and the signs of the blade angles with `check`",
                messages::obstacle(machine, cause)
            )
        }
        NoSolution::Ended { obstacle: cause, last, .. } => format!(
            "the speed line ends before this point: {}. The last solution has {}. Ask for a point on that side{}",
            messages::obstacle(machine, cause),
            reached(machine, last),
            unshocked(machine, last).unwrap_or_default()
        ),
        NoSolution::AbovePeak(last) if !machine.is_compressor() => format!(
            "so little expansion drives no flow at this speed. The line ends near {}. Lower the speed, or ask for more expansion",
            reached(machine, last)
        ),
        NoSolution::AbovePeak(last) => format!(
            "this speed does not give that much pressure. It peaks or stalls near {}. Raise the speed, or ask for less",
            reached(machine, last)
        ),
    }
}
