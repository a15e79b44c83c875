//! The front rows of an axial compressor, which stall before the machine does.

use super::stability::behind_front_stages;
use crate::flow::{Flow, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::models::stall_criterion;
use crate::numerics::{lerp, roots};
use crate::results::FrontStall;

/// On a row's criterion over its limit.
const TOLERANCE: f64 = 5e-4;

/// Each front row that is beyond its criterion in `flow`, with the reason.
pub(super) fn stalled(
    machine: &Machine,
    flow: &Flow,
) -> impl Iterator<Item = (usize, &'static str)> {
    (0..behind_front_stages(machine)).filter_map(|index| {
        let stall = stall_criterion(machine, flow, index)?;
        (stall.ends_line && stall.ratio > 1.0).then_some((index, stall.reason))
    })
}

/// The flow below which each of them is stalled, between the line's `least` flow and its `most`.
pub(super) fn find(
    machine: &Machine,
    line: &mut dyn SpeedLineSolver,
    [least, most]: [&Flow; 2],
) -> Vec<FrontStall> {
    // From much flow to little. What is solved for one row narrows the search for the next.
    let mut known = vec![most.clone(), least.clone()];
    let of_row = |(index, _)| {
        let excess =
            |flow: &Flow| stall_criterion(machine, flow, index).map_or(0.0, |own| own.ratio - 1.0);
        let component = machine.components[index].name.clone();
        let k = known.iter().position(|flow| excess(flow) > 0.0)?;
        if k == 0 {
            return Some(FrontStall { component, mass_flow: most.mass_flow, up_to_choke: true });
        }
        let [wide, narrow] = [k - 1, k].map(|k| known[k].throttle());
        let at = |throttle: f64| match known.iter().find(|flow| flow.throttle() == throttle) {
            Some(flow) => excess(flow),
            None => line.solve(Target::Throttle(throttle)).map_or(f64::NAN, |flow| {
                let left = excess(&flow);
                known.push(flow);
                if left.abs() < TOLERANCE { 0.0 } else { left }
            }),
        };
        roots::bracketed(at, wide, narrow, TOLERANCE * wide);
        known.sort_by(|a, b| b.throttle().total_cmp(&a.throttle()));
        let pair = known.windows(2).find(|pair| excess(&pair[1]) > 0.0)?;
        let fraction = excess(&pair[0]) / (excess(&pair[0]) - excess(&pair[1]));
        let mass_flow = lerp(pair[0].mass_flow, pair[1].mass_flow, fraction);
        Some(FrontStall { component, mass_flow, up_to_choke: false })
    };
    stalled(machine, least).filter_map(of_row).collect()
}
