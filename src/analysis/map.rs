//! Performance maps: speed lines from stall to choke, or single points.

use super::dome;
use super::performance::stall::Onset;
use super::performance::{losses, overall, stall, status, warnings};
use super::quasi3d::Loop;
use crate::cases::MapPlan;
use crate::flow::{Flow, Limit, NoSolution, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::models::range_warnings;
use crate::numerics::{fractions, lerp};
use crate::results::{MapChoke, MapLine, MapPoint, MapResult, Method, Status, messages, rpm};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A compressor's line ends where its pressure rise has fallen to this share of that at stall.
const LEAST_RISE: f64 = 0.3;
/// Or on the choked part, at this share of the rise at which it chokes.
const CHOKED_RISE: f64 = 0.7;

/// Solves the lines or the points of a plan, on all threads. `progress` is told how many of how
/// many are done.
pub fn map(
    machine: &Machine,
    plan: &MapPlan,
    method: Method,
    progress: impl Fn(usize, usize) + Sync,
) -> MapResult {
    let speeds = plan.lines(machine.shafts[0].speed);
    let (done, total) = (
        AtomicUsize::new(0),
        if plan.points.is_empty() { speeds.len() } else { plan.points.len() },
    );
    let tick = || progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
    let (mut lines, mut points) = (Vec::new(), Vec::new());
    if plan.points.is_empty() {
        let expansion = (!machine.is_compressor()).then(|| expansions(machine, plan));
        let solve = |(index, &share): (usize, &f64)| {
            (speed_line(machine, method, (index, share), plan.points_per_line, expansion), tick()).0
        };
        for (line, own) in
            speeds.par_iter().enumerate().with_max_len(1).map(solve).collect::<Vec<_>>()
        {
            lines.push(line);
            points.extend(own);
        }
    } else {
        let targets = plan.points.par_iter().filter_map(|reading| {
            Some((reading.shaft_speed, reading.target(machine.is_compressor())?))
        });
        points = targets
            .map(|(shaft_speed, target)| (single(machine, method, shaft_speed, target), tick()).0)
            .collect();
    }
    let is_far =
        |shaft_speed: f64| !(0.05..=3.0).contains(&(shaft_speed / machine.shafts[0].speed));
    let strange = plan.measured.iter().find(|reading| is_far(reading.shaft_speed)).map(|reading| format!("a measured speed of {:.0} rpm is far from the file's; the column is in rpm, not per cent", rpm(reading.shaft_speed)));
    let warnings =
        machine.warnings.iter().cloned().chain(warnings::origins(machine)).chain(strange).collect();
    MapResult {
        name: machine.name.clone(),
        fluid: machine.fluid.name().into(),
        method,
        lines,
        points,
        warnings,
    }
}

fn at_speed(machine: &Machine, shaft_speed: f64) -> Result<Machine, String> {
    if shaft_speed * machine.shafts[0].speed < 0.0 {
        return Err(
            "this speed has the other sign than the file's, for which the blades are made".into()
        );
    }
    machine.at_speed(shaft_speed).map_err(|(index, error)| {
        format!("{} cannot be set for this speed: {error}", machine.components[index].name)
    })
}

fn failed(shaft_speed: f64, status: Status, message: String) -> MapPoint {
    MapPoint {
        line: None,
        speed_rpm: rpm(shaft_speed),
        status,
        message: Some(message),
        overall: None,
        choke_mass_flow: None,
        warnings: Vec::new(),
    }
}

fn single(machine: &Machine, method: Method, shaft_speed: f64, target: Target) -> MapPoint {
    match at_speed(machine, shaft_speed) {
        Ok(machine) => method.with_line(&machine, |line, grid| {
            let outcome = line.solve(target);
            // The search for stall costs a through-flow many times its point.
            let onset = (outcome.is_ok() && grid.is_none())
                .then(|| stall::find(&machine, line, true))
                .flatten();
            by_method(&machine, method, target, outcome, onset.as_ref())
        }),
        Err(message) => failed(shaft_speed, Status::Failed, message),
    }
}

/// `outcome` is that of the method's speed line.
fn by_method(
    machine: &Machine,
    method: Method,
    target: Target,
    outcome: Result<Flow, Box<NoSolution>>,
    onset: Option<&Onset>,
) -> MapPoint {
    if method != Method::Quasi3d {
        return point(machine, target, outcome, onset);
    }
    match outcome.and_then(|flow| Loop::converge(machine, target, flow)) {
        Ok(agreed) => {
            let mut point = point(&agreed.machine, target, Ok(agreed.flow.clone()), onset);
            point.warnings.extend(agreed.warnings());
            point
        }
        Err(no_solution) => point(machine, target, Err(no_solution), onset),
    }
}

fn point(
    machine: &Machine,
    target: Target,
    outcome: Result<Flow, Box<NoSolution>>,
    onset: Option<&Onset>,
) -> MapPoint {
    let shaft_speed = machine.shafts[0].speed;
    match outcome
        .and_then(|flow| Ok((losses::budgets(machine, &flow).map_err(NoSolution::NoStart)?, flow)))
    {
        Ok((budgets, flow)) => {
            let (status, message) = status::condition(machine, &flow, onset);
            let named = |(index, _)| {
                range_warnings(machine, &flow, index)
                    .into_iter()
                    .map(move |warning| format!("{}: {warning}", machine.components[index].name))
            };
            let warnings = dome::of_flow(machine, &flow, &[])
                .1
                .into_iter()
                .chain(machine.rows().flat_map(named))
                .collect();
            MapPoint {
                message,
                overall: Some(overall::overall(machine, &flow, &budgets)),
                warnings,
                ..failed(shaft_speed, status, String::new())
            }
        }
        Err(no_solution) => {
            let (status, message) = status::failure(machine, target, &no_solution);
            let choke_mass_flow = if let NoSolution::TooMuchFlow(_, end) = &*no_solution {
                Some(end.mass_flow)
            } else {
                None
            };
            MapPoint { choke_mass_flow, ..failed(shaft_speed, status, message) }
        }
    }
}

/// The logarithms of a turbine's total-to-static ratio: at the file's own point, and where its map
/// ends, which is at half as much again or at the highest that was measured.
fn expansions(machine: &Machine, plan: &MapPlan) -> [f64; 2] {
    let flow = Method::Meanline.with_line(machine, |line, _| {
        line.solve(machine.target).or_else(|_| line.limit().map(|(_, end)| end))
    });
    let design =
        flow.map_or(1.0, |flow| (flow.inlet.total.pressure / flow.exit.pressure).ln().max(1e-4));
    let measured = plan.measured.iter().filter_map(|reading| reading.pressure_ratio[1]);
    [design, measured.map(f64::ln).fold(1.5 * design, f64::max)]
}

fn speed_line(
    machine: &Machine,
    method: Method,
    (index, share): (usize, f64),
    count: usize,
    expansion: Option<[f64; 2]>,
) -> (MapLine, Vec<MapPoint>) {
    let shaft_speed = share * machine.shafts[0].speed;
    let mut summary = MapLine {
        speed_rpm: rpm(shaft_speed),
        speed_percent: (1e8 * share).round() / 1e6,
        stall: None,
        choke: None,
        message: None,
    };
    let points = at_speed(machine, shaft_speed).and_then(|machine| {
        method.with_line(&machine, |line, grid| {
            let limit =
                machine.can_choke().then(|| line.limit()).transpose().map_err(|no_solution| {
                    status::failure(&machine, machine.target, &no_solution).1
                })?;
            summary.choke = limit.as_ref().and_then(|limit| choke(&machine, limit));
            if let (None, Some((Limit::Other(obstacle), _))) = (&summary.choke, &limit) {
                summary.message = Some(format!(
                    "the line ends before anything chokes: {}",
                    messages::obstacle(&machine, obstacle)
                ));
            }
            let onset = stall::find(&machine, line, grid.is_none());
            summary.stall = onset.as_ref().map(|onset| onset.result(&machine, None));
            let end = limit.as_ref().map(|(_, end)| end);
            let targets = match expansion {
                Some(design) => turbine_targets(line, end, design, share, count),
                None => {
                    let onset = onset.as_ref().ok_or("no point of this line is clear of stall")?;
                    compressor_targets(line, &onset.flow, limit.as_ref(), count)
                }
            };
            let point = |(k, mut target): (usize, Target)| {
                let mut found = line.solve(target);
                // Where a sonic annulus ends a line depends a little on the way to it.
                if let (Some(_), true, Err(no_solution)) = (expansion, k + 1 == count, &found)
                    && let NoSolution::Ended { last, .. } = &**no_solution
                {
                    let ratio = last.inlet.total.pressure / last.exit.pressure;
                    target = Target::PressureRatioTs(ratio.powf(0.995));
                    found = line.solve(target);
                }
                MapPoint {
                    line: Some(index),
                    ..by_method(&machine, method, target, found, onset.as_ref())
                }
            };
            Ok(targets.into_iter().enumerate().map(point).collect())
        })
    });
    summary.message = points.as_ref().err().cloned().or(summary.message);
    (summary, points.unwrap_or_default())
}

fn choke(machine: &Machine, (limit, end): &(Limit, Flow)) -> Option<MapChoke> {
    let ratio = end.exit.total.pressure / end.inlet.total.pressure;
    Some(MapChoke {
        mass_flow: end.mass_flow,
        pressure_ratio_tt: if machine.is_compressor() { ratio } else { ratio.recip() },
        component: limit.name(machine)?.into(),
    })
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
fn compressor_targets(
    line: &mut dyn SpeedLineSolver,
    stall: &Flow,
    limit: Option<&(Limit, Flow)>,
    count: usize,
) -> Vec<Target> {
    let choke = limit.map(|(_, end)| end);
    let rise = |flow: &Flow| flow.exit.total.pressure / flow.inlet.total.pressure - 1.0;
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
fn turbine_targets(
    line: &mut dyn SpeedLineSolver,
    choke: Option<&Flow>,
    [design, wanted]: [f64; 2],
    share: f64,
    count: usize,
) -> Vec<Target> {
    let expansion = |flow: &Flow| (flow.inlet.total.pressure / flow.exit.pressure).ln();
    let most = match reach(line, Target::PressureRatioTs(wanted.exp())) {
        Some((last, false)) => 0.99 * expansion(&last),
        _ => wanted,
    };
    // A radial rotor passes nothing until the expansion exceeds its own centrifugal head.
    let trickle = choke.and_then(|end| line.solve(Target::MassFlow(0.5 * end.mass_flow)).ok());
    let least = ((0.15 + 0.4 * share * share) * design)
        .max(trickle.as_ref().map_or(0.0, expansion))
        .min(0.8 * most);
    fractions(count).map(|x| Target::PressureRatioTs(lerp(least, most, x).exp())).collect()
}
