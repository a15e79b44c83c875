//! The low-flow end of a compressor's speed line.

use crate::flow::{Flow, SpeedLineSolver};
use crate::machine::{Family, Machine, Target};
use crate::models::stall_ratio;
use crate::numerics::{least_by, roots};
use crate::results::Stall;
use crate::solvers::meanline;

/// Steps in the logarithm of the throttle.
const STEP: f64 = 0.05;
const MOST_STEPS: usize = 70;

/// The flow at which a speed line stalls.
pub(crate) struct Onset {
    pub flow: Flow,
    component: usize,
    reason: &'static str,
}

/// The component that is nearest to stall: its criterion over the limit, its index, and the
/// criterion in words.
///
/// At part speed the front third of an axial compressor's stages runs stalled while the machine
/// stays stable, so it does not count. Nor does an inducer, for the same reason.
pub(crate) fn worst(machine: &Machine, flow: &Flow) -> Option<(f64, usize, &'static str)> {
    let rotors: Vec<usize> = machine
        .rows()
        .filter(|(_, row)| row.family == Family::AxialCompressor && row.shaft.is_some())
        .map(|(i, _)| i)
        .collect();
    let first = if rotors.len() >= 3 { rotors[rotors.len() / 3] } else { 0 };
    let is_impeller = |index: usize| {
        machine.components[index].row.as_ref().is_some_and(|row| row.family == Family::Impeller)
    };
    let ratios = (first..machine.components.len()).filter(|&index| !is_impeller(index)).filter_map(
        |index| stall_ratio(machine, flow, index).map(|(ratio, reason)| (ratio, index, reason)),
    );
    least_by(ratios, |(ratio, ..)| -ratio).filter(|_| machine.is_compressor())
}

impl Onset {
    pub fn result(&self, machine: &Machine, present: Option<&Flow>) -> Stall {
        let ratio = |flow: &Flow| flow.exit.total.pressure / flow.inlet.total.pressure;
        Stall {
            mass_flow: self.flow.mass_flow,
            pressure_ratio_tt: ratio(&self.flow),
            component: machine.components[self.component].name.clone(),
            reason: self.reason.into(),
            margin: present.map(|flow| {
                ratio(&self.flow) / ratio(flow) * flow.mass_flow / self.flow.mass_flow - 1.0
            }),
        }
    }
}

/// The search starts from the mean line's own stall, so that it does not depend on the present point.
pub(crate) fn find(
    machine: &Machine,
    line: &mut dyn SpeedLineSolver,
    is_mean_line: bool,
) -> Option<Onset> {
    if !machine.is_compressor() {
        return None;
    }
    if is_mean_line {
        let throttle = line.limit().ok()?.1.throttle();
        return search(machine, line, throttle.ln() - 1e-6);
    }
    let rough = find(machine, &mut meanline::SpeedLine::new(machine), true)?;
    search(machine, line, rough.flow.throttle().ln() + STEP)
}

/// Closes the throttle until a component stalls, the exit pressure peaks or the solutions end.
fn search(machine: &Machine, line: &mut dyn SpeedLineSolver, mut start: f64) -> Option<Onset> {
    let mut at = |throttle: f64| {
        line.solve(Target::Throttle(throttle.exp())).ok().filter(|flow| flow.separation().is_none())
    };
    let ratio = |flow: &Flow| worst(machine, flow).map_or(0.0, |(ratio, ..)| ratio);
    // Find a point that is stable, and lower in pressure than one with less flow.
    let mut stable = None;
    for _ in 0..MOST_STEPS / 4 {
        let here = at(start);
        if let Some(here) = here.filter(|here| ratio(here) < 1.0) {
            let is_falling =
                at(start - 0.1 * STEP).is_none_or(|less| less.exit.pressure > here.exit.pressure);
            stable = Some((start, here));
            if is_falling {
                break;
            }
        }
        start += STEP;
    }
    let mut path = vec![stable?];
    let onset = |flow: Flow, reason: Option<&'static str>| {
        let rotor = machine.rows().filter(|(_, row)| row.shaft.is_some()).last()?.0;
        let (_, component, own) = worst(machine, &flow).unwrap_or((0.0, rotor, ""));
        Some(Onset { flow, component, reason: reason.unwrap_or(own) })
    };
    for _ in 0..MOST_STEPS {
        let (place, here) = path.last().cloned()?;
        // Far from stall the steps may be longer.
        let step = STEP * (1.0 + 8.0 * (0.8 - ratio(&here)).max(0.0));
        let mut next = at(place - step).map(|flow| (place - step, flow));
        let mut reason = None;
        if next.as_ref().is_none_or(|(_, flow)| ratio(flow) >= 1.0) {
            // The last stable flow, between a stable one and one that is stalled or missing.
            let (mut last, known) = (
                (place, here.clone()),
                [
                    ratio(&here) - 1.0,
                    next.as_ref().map_or(1.0 - ratio(&here), |(_, flow)| ratio(flow) - 1.0),
                ],
            );
            let excess =
                |throttle: f64| match [place, place - step].iter().position(|&end| end == throttle)
                {
                    Some(k) => known[k],
                    None => match at(throttle).map(|flow| (ratio(&flow), flow)) {
                        Some((ratio, flow)) if ratio < 1.0 => {
                            last = (throttle, flow);
                            if ratio > 0.9998 { 0.0 } else { ratio - 1.0 }
                        }
                        other => other.map_or(-known[0], |(ratio, _)| ratio - 1.0 + 1e-4),
                    },
                };
            roots::bracketed(
                excess,
                place,
                place - step,
                if next.is_some() { 1e-4 } else { 0.1 * STEP },
            );
            reason = Some(
                (ratio(&last.1) < 0.99)
                    .then_some("the flow separates, or has no solution, at any lower flow"),
            );
            next = Some(last);
        }
        let (next_place, flow) = next?;
        // A parabola through the last three points shows whether the pressure has peaked.
        let pressure = |flow: &Flow| flow.exit.pressure;
        if let Some((before_place, before)) = path
            .iter()
            .rev()
            .find(|(other, _)| *other > place + 1e-3)
            .filter(|_| place - next_place > 1e-3)
        {
            let slopes = [
                (pressure(&here) - pressure(before)) / (before_place - place),
                (pressure(&flow) - pressure(&here)) / (place - next_place),
            ];
            let peak = 0.5 * (before_place + place)
                - 0.5 * (before_place - next_place) * slopes[0] / (slopes[0] - slopes[1]);
            if slopes[1] < slopes[0] && peak > next_place && (slopes[1] < 0.0 || reason.is_some()) {
                return onset(at(peak).unwrap_or(here), Some("the pressure rise peaks"));
            }
        } else if pressure(&flow) < pressure(&here) {
            return onset(here, Some("the pressure rise peaks"));
        }
        if let Some(reason) = reason {
            return onset(flow, reason);
        }
        path.push((next_place, flow));
    }
    None
}
