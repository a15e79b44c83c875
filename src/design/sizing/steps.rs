//! The design of a machine whose number of stages is fixed.

use super::check::{Refusal, breach, penalty};
use super::process::Tune;
use super::result::{DesignChoice, DesignResult};
use super::search;
use super::trial::{Extent, Margins, Task, Trial};
use crate::numerics::lerp;
use crate::results::{Method, Status};

/// The through-flow is trimmed until it meets the duty within this.
const TRIMMED: f64 = 1e-3;
/// A design that stays further than this from the duty is refused.
const TOLERANCE: f64 = 5e-3;
const MOST_TRIMS: usize = 6;
/// The sketches that the search for a start may size.
const SKETCHES: usize = 150;
/// The rows that the search may solve in all. It bounds the time, whatever the number of stages.
const EFFORT: usize = 110;
/// The searches for one number of stages. Each goes on from the last, if that broke a limit.
const ROUNDS: usize = 3;

/// The choices nearest to the usual ones whose velocity triangles are within the limits.
pub(super) fn feasible(task: &Task) -> Result<Vec<f64>, Refusal> {
    let (sizer, tune) = (task.sizer, task.sizer.first_tune());
    let merit = |choices: &[f64]| {
        Some(-penalty(&task.sketch(choices, tune).ok()?.checks) - 1e-3 * sizer.departure(choices))
    };
    let choices = search::best(sizer.variables(task.duty), sizer.usual(), SKETCHES, merit);
    breach(&task.sketch(&choices, tune)?.checks).map_or(Ok(choices), Err)
}

/// The best machine that is found from a feasible `start`.
pub(super) fn design(mut task: Task, start: &[f64]) -> Result<DesignResult, Refusal> {
    // 1. The mean line improves the choices, and the through-flow trims and verifies them.
    let (mut best, mut tune) = improve(&task, start.into())?;
    let mut outcome = verify(&task, &best, tune);

    // 2. While that breaks a limit, the search goes on with the mean line's margins corrected.
    for _ in 1..ROUNDS {
        match &outcome {
            Ok((trial, bias)) if breach(&trial.sketch.checks).is_some() => task.bias = *bias,
            _ => break,
        }
        (best, tune) = improve(&task, best)?;
        outcome = verify(&task, &best, tune);
    }

    // 3. The mean line cannot see a hub that separates, so the way back to the start is tried too.
    let retreat = |fraction: f64| {
        let choices: Vec<f64> =
            best.iter().zip(start).map(|(&a, &b)| lerp(a, b, fraction)).collect();
        finish(&task, &choices, verify(&task, &choices, tune).ok()?.0).ok()
    };
    outcome
        .and_then(|(trial, _)| finish(&task, &best, trial))
        .or_else(|refusal| [0.5, 1.0].into_iter().find_map(retreat).ok_or(refusal))
}

/// The choices that give the mean line's best efficiency within the limits, and their tune.
fn improve(task: &Task, start: Vec<f64>) -> Result<(Vec<f64>, Tune), Refusal> {
    let Task { duty, sizer, stages, .. } = *task;
    let by_mean_line =
        |choices: &[f64], tune: Tune| task.trial(choices, tune, Method::Meanline, Extent::Margins);
    let settled = |choices: &[f64], tune: Tune| {
        Ok(by_mean_line(choices, by_mean_line(choices, tune)?.next)?.next)
    };
    let tune = settled(&start, sizer.first_tune()).unwrap_or(sizer.first_tune());
    let merit = |choices: &[f64]| {
        let Trial { overall, sketch, misfit, .. } = by_mean_line(choices, tune).ok()?;
        let efficiency =
            if duty.kind.compresses() { overall.efficiency_tt } else { overall.efficiency_ts };
        Some(efficiency? - penalty(&sketch.checks) - 0.1 * misfit.abs())
    };
    let trials = (EFFORT / (stages * sizer.rows)).max(10);
    let choices = search::best(sizer.variables(duty), start, trials, merit);
    settled(&choices, tune).map(|tune| (choices, tune))
}

/// The trimmed machine by the through-flow, and the bias of the mean line's margins.
fn verify(task: &Task, choices: &[f64], tune: Tune) -> Result<(Trial, Margins<f64>), Refusal> {
    let (trial, tune) = trim(task, choices, tune)?;
    let by = |method: Method| task.trial(choices, tune, method, Extent::Margins);
    if !task.duty.kind.compresses() {
        return by(Method::Meanline).map(|_| (trial, task.bias));
    }
    let (rough, fine) = (by(Method::Meanline)?.margins, by(Method::Throughflow)?);
    let excess =
        |rough: Option<f64>, fine: Option<f64>| rough.zip(fine).map_or(0.0, |(a, b)| a - b);
    let bias = Margins {
        stall: excess(rough.stall, fine.margins.stall),
        choke: excess(rough.choke, fine.margins.choke),
    };
    Ok((fine, bias))
}

/// The secant rule on the scale alone, until the through-flow meets the duty.
fn trim(task: &Task, choices: &[f64], mut tune: Tune) -> Result<(Trial, Tune), Refusal> {
    let solve = |tune: Tune| task.trial(choices, tune, Method::Throughflow, Extent::Point);
    let usual = if task.duty.kind.compresses() { task.duty.pressure_ratio.ln() } else { 1.0 };
    let (mut trial, mut slope) = (solve(tune)?, usual);
    for _ in 0..MOST_TRIMS {
        if trial.misfit.abs() < TRIMMED * usual.min(1.0) {
            break;
        }
        let step = (-trial.misfit / slope).clamp(-0.1, 0.1);
        tune.scale *= step.exp();
        let next = solve(tune)?;
        slope = ((next.misfit - trial.misfit) / step).clamp(0.2 * usual, 3.0 * usual);
        trial = next;
    }
    if trial.misfit.abs() > TOLERANCE {
        let message = format!("the through-flow stays {:.1}% off the duty", 100.0 * trial.misfit);
        return Err(Refusal { limit: "flow", message });
    }
    Ok((trial, tune))
}

fn finish(task: &Task, choices: &[f64], trial: Trial) -> Result<DesignResult, Refusal> {
    breach(&trial.sketch.checks).map_or(Ok(()), Err)?;
    let named =
        task.sizer.named(choices).map(|(name, value)| DesignChoice { name: name.into(), value });
    let unchecked = [("stall", trial.margins.stall), ("choke", trial.margins.choke)]
        .into_iter()
        .filter(|(_, margin)| task.duty.kind.compresses() && margin.is_none())
        .map(|(end, _)| format!("no {end} point is found, so the {end} margin is not checked"));
    Ok(DesignResult {
        name: task.duty.name.clone(),
        status: Status::Solved,
        message: None,
        limit: None,
        stages: Some(task.stages),
        tip_speed: Some(trial.sketch.shaft_speed * trial.sketch.radius),
        diameter: Some(2.0 * trial.sketch.radius),
        overall: Some(trial.overall),
        stall_margin: trial.margins.stall,
        choke_margin: trial.margins.choke,
        choices: named.skip(usize::from(task.duty.shaft_speed.is_some())).collect(),
        warnings: task
            .duty
            .warnings
            .iter()
            .cloned()
            .chain(trial.warnings)
            .chain(unchecked)
            .collect(),
        file: Some(trial.file),
    })
}
