//! Where the points of a map's speed line lie.

use crate::cases::MapPlan;
use crate::flow::{Flow, Limit, NoSolution, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::numerics::{fractions, lerp};
use crate::solvers::meanline;

/// A compressor's line ends where its pressure rise has fallen to this share of that at stall.
const LEAST_RISE: f64 = 0.3;
/// Or on the choked part, at this share of the rise at which it chokes.
const CHOKED_RISE: f64 = 0.7;

/// The logarithms of a turbine's total-to-static ratio: at the file's own point, and where its map
/// ends, which is at half as much again or at the highest that was measured.
pub(super) fn expansions(machine: &Machine, plan: &MapPlan) -> [f64; 2] {
    let mut line = meanline::SpeedLine::new(machine);
    let flow = line.solve(machine.target).or_else(|_| line.limit().map(|(_, end)| end));
    let design =
        flow.map_or(1.0, |flow| (flow.inlet.total.pressure / flow.exit.pressure).ln().max(1e-4));
    let measured = plan.measured.iter().filter_map(|reading| reading.pressure_ratio[1]);
    [design, measured.map(f64::ln).fold(1.5 * design, f64::max)]
}

/// The flow at a target, or the last one on the way to it.
fn reach(line: &mut dyn SpeedLineSolver, target: Target) -> Option<(Flow, bool)> {
    match line.solve(target).map_err(|no_solution| *no_solution) {
        Ok(flow) => Some((flow, true)),
        Err(
            NoSolution::Ended { last, .. }
            | NoSolution::TooMuchFlow(_, last)
            | NoSolution::AbovePeak(last),
        ) => Some((last, false)),
        Err(NoSolution::NoStart(_)) => None,
    }
}

/// At even steps of the throttle as far as choke, and of the pressure ratio from there on.
pub(super) fn compressor_targets(
    line: &mut dyn SpeedLineSolver,
    stall: &Flow,
    limit: Option<&(Limit, Flow)>,
    count: usize,
) -> Vec<Target> {
    let choke = limit.map(|(_, end)| end);
    let rise = |flow: &Flow| flow.total_pressure_ratio() - 1.0;
    let choked = choke
        .filter(|choke| rise(choke) > LEAST_RISE * rise(stall))
        .map(|choke| if choke.throttle() > stall.throttle() { choke } else { stall });
    let lowest =
        (LEAST_RISE * rise(stall)).max(choked.map_or(0.0, |choke| CHOKED_RISE * rise(choke)));
    // Only a row can take a shock, and so only its line has a vertical part.
    let end = match (limit, choked) {
        (Some((Limit::Annulus(_), end)), Some(_)) => Some((end.clone(), false)),
        _ => reach(line, Target::PressureRatio(1.0 + lowest)),
    };
    // The very end of a line is no place to ask a solver for again.
    let throttle = end.as_ref().map(|(end, met)| end.throttle() * if *met { 1.0 } else { 0.995 });
    let (first, last) = (
        stall.throttle().ln(),
        throttle.or(choke.map(Flow::throttle)).unwrap_or(2.0 * stall.throttle()).ln(),
    );
    let by_throttle = |place: f64| Target::Throttle(place.exp());
    let knee = choked.zip(end.as_ref()).filter(|(choke, _)| choke.throttle().ln() < last - 1e-3);
    let Some((choke, (end, met))) = knee else {
        return fractions(count).map(|x| by_throttle(lerp(first, last, x))).collect();
    };
    let knee = choke.throttle().ln();
    let unchoked =
        ((count as f64 * ((knee - first) / (last - first)).sqrt()) as usize).min(count - 2);
    let vertical = fractions(count - unchoked).map(|x| match x {
        0.0 => by_throttle(knee + 1e-4),
        _ => Target::PressureRatio(
            1.0 + lerp(rise(choke), rise(end), x * if *met { 1.0 } else { 0.97 }),
        ),
    });
    (0..unchoked)
        .map(|k| by_throttle(lerp(first, knee, k as f64 / unchoked as f64)))
        .chain(vertical)
        .collect()
}

/// From a velocity ratio well above the design's to the `wanted` expansion, or the limit load.
pub(super) fn turbine_targets(
    line: &mut dyn SpeedLineSolver,
    choke: Option<&Flow>,
    [design, wanted]: [f64; 2],
    speed_fraction: f64,
    count: usize,
) -> Vec<Target> {
    let expansion = |flow: &Flow| (flow.inlet.total.pressure / flow.exit.pressure).ln();
    let most = match reach(line, Target::PressureRatioTs(wanted.exp())) {
        Some((last, false)) => 0.99 * expansion(&last),
        _ => wanted,
    };
    // A radial rotor passes nothing until the expansion exceeds its own centrifugal head.
    let trickle = choke.and_then(|end| line.solve(Target::MassFlow(0.5 * end.mass_flow)).ok());
    let least = ((0.15 + 0.4 * speed_fraction * speed_fraction) * design)
        .max(trickle.as_ref().map_or(0.0, expansion))
        .min(0.8 * most);
    fractions(count).map(|x| Target::PressureRatioTs(lerp(least, most, x).exp())).collect()
}
