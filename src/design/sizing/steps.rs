//! The design of a machine whose number of stages is fixed.

use super::check::{Refusal, breach, doubts, overload, penalty};
use super::loading::Measure;
use super::result::{DesignChoice, DesignResult};
use super::search;
use super::trial::{Bias, Margins, Task, Trial};
use super::tune::Tune;
use crate::analysis::Extent;
use crate::numerics::{least_by, lerp};
use crate::results::{Method, Status};

/// The through-flow is trimmed until it meets the duty within this.
const TRIMMED: f64 = 1e-3;
/// A design that stays further than this from the duty is refused.
const TOLERANCE: f64 = 5e-3;
/// The times that the rows are tuned: by the mean line, and by the through-flow.
const MOST_TUNINGS: [usize; 2] = [4, 6];
const MOST_TRIMS: usize = 6;
/// The sketches that the search for a start may size.
const SKETCHES: usize = 150;
/// The rows that the search may solve in all. It bounds the time, whatever the number of stages.
const EFFORT: usize = 110;
/// But it moves each choice about twice.
const LEAST_TRIALS: usize = 20;
/// The first steps of each search for one number of stages, over the ranges. Each goes on from the
/// last, if that broke a limit.
const REACHES: [f64; 4] = [0.25, 0.15, 0.1, 0.2];
/// Each of those searches leaves this much more room under an impeller's loading, whose bias moves with it.
const CAUTION: f64 = 0.03;

/// Choices, and their machine by the through-flow.
struct Candidate {
    choices: Vec<f64>,
    trial: Trial,
}

/// The choices nearest to the usual ones whose velocity triangles are within the limits.
pub(super) fn feasible(task: &Task) -> Result<Vec<f64>, Refusal> {
    let (sizer, tune) = (&task.sizer, task.first_tune());
    let merit = |choices: &[f64]| {
        let checks = task.expected_checks(&task.sketch(choices, &tune).ok()?);
        Some(-penalty(&checks) - 1e-3 * sizer.departure(choices))
    };
    let choices = search::best(&sizer.variables, sizer.usual(), (SKETCHES, REACHES[0]), merit);
    breach(&task.sketch(&choices, &tune)?.checks).map_or(Ok(choices), Err)
}

/// The best machine that is found from a feasible `start`.
pub(super) fn design(mut task: Task, start: &[f64]) -> Result<DesignResult, Refusal> {
    let excess = |own: &Result<Candidate, Refusal>| {
        own.as_ref().map_or(f64::INFINITY, |own| overload(&own.trial.checks))
    };
    let mut choices = start.to_vec();
    let mut best: Option<Result<Candidate, Refusal>> = None;
    for (round, reach) in (1..).zip(REACHES) {
        // 1. The mean line improves the choices, and the through-flow trims and verifies them.
        choices = improve(&task, choices, reach);
        let verified = verify(&task, &choices, CAUTION * f64::from(round));
        // 2. While that breaks a limit, the search goes on with its own figures corrected.
        let bias = verified.as_ref().ok().map(|(_, bias)| bias.clone());
        let found = verified.and_then(|(candidate, _)| within_limits(candidate));
        let kept = best.take().filter(|kept| excess(kept) < excess(&found));
        let is_sound = excess(best.insert(kept.unwrap_or(found))) == 0.0;
        let Some(bias) = bias.filter(|_| !is_sound) else { break };
        task.bias = bias;
    }

    // 3. The mean line cannot see a hub that separates, so the way back to the start is tried too.
    let retreat = |fraction: f64| {
        let each = task.sizer.variables.iter().zip(choices.iter().zip(start));
        let choices: Vec<f64> =
            each.map(|(own, (&a, &b))| own.nearest(lerp(a, b, fraction))).collect();
        within_limits(verify(&task, &choices, 0.0).ok()?.0).ok()
    };
    let best = best.expect("there was a search");
    let best = best.or_else(|refusal| [0.5, 1.0].into_iter().find_map(retreat).ok_or(refusal))?;
    Ok(result(&task, best))
}

fn within_limits(candidate: Candidate) -> Result<Candidate, Refusal> {
    breach(&candidate.trial.checks).map_or(Ok(candidate), Err)
}

/// The tune with which these choices come nearest to the duty by the mean line. Near choke the next
/// one can be worse than the last.
fn settled(task: &Task, choices: &[f64]) -> Result<Tune, Refusal> {
    let solve = |tune: &Tune| task.trial(choices, tune, Method::Meanline, Extent::Point);
    let (mut tune, mut tried) = (task.first_tune(), Vec::new());
    let mut trial = solve(&tune)?;
    for _ in 0..MOST_TUNINGS[0] {
        tried.push((std::mem::replace(&mut tune, trial.next), trial.misfit.abs() + trial.drift));
        match solve(&tune) {
            Ok(next) if next.is_settled => return Ok(next.next),
            Ok(next) => trial = next,
            Err(_) => break,
        }
    }
    Ok(least_by(tried, |own| own.1).expect("one was solved").0)
}

/// The choices that give the mean line's best efficiency within the limits.
fn improve(task: &Task, start: Vec<f64>, reach: f64) -> Vec<f64> {
    let tune = settled(task, &start).unwrap_or_else(|_| task.first_tune());
    // A pump's line is slow to follow and seldom stalls near its point, so the first search leaves it out.
    let is_first = task.bias.loads.is_empty();
    let extent = if task.duty.is_liquid() && is_first { Extent::Point } else { task.extent() };
    let merit = |choices: &[f64]| {
        let solve = |tune: &Tune, extent| task.trial(choices, tune, Method::Meanline, extent).ok();
        let own = task.sizer.is_sensitive.then(|| solve(&tune, Extent::Point)).flatten();
        let Trial { overall, checks, misfit, sketch, .. } =
            solve(own.as_ref().map_or(&tune, |own| &own.next), extent)?;
        // A compressor that does too little work would seem the better for it.
        let efficiency = match task.duty.kind.compresses() {
            true => overall.efficiency_tt? - 0.1 * misfit.abs(),
            false => overall.efficiency_ts?,
        };
        Some(efficiency - sketch.unseen_loss - penalty(&checks))
    };
    let trials = (EFFORT / (task.stages * task.sizer.rows)).max(LEAST_TRIALS);
    search::best(&task.sizer.variables, start, (trials, reach), merit)
}

/// The trimmed machine by the through-flow, and the bias of what the search saw of it. That of an
/// impeller's loading is raised by the fraction `caution`.
fn verify(task: &Task, choices: &[f64], caution: f64) -> Result<(Candidate, Bias), Refusal> {
    let rough_tune = settled(task, choices)?;
    let (trial, tune) = trim(task, choices, rough_tune.clone())?;
    let candidate = |trial: Trial| Candidate { choices: choices.into(), trial };
    if !task.duty.kind.compresses() {
        // The mean line must solve it too, since maps and sweeps use that.
        task.trial(choices, &tune, Method::Meanline, Extent::Point)?;
        return Ok((candidate(trial), Bias::default()));
    }
    let (rough, fine) = rayon::join(
        || task.trial(choices, &rough_tune, Method::Meanline, task.extent()),
        || task.trial(choices, &tune, Method::Throughflow, task.extent()),
    );
    let (rough, fine) = (rough?, fine?);
    let excess =
        |rough: Option<f64>, fine: Option<f64>| rough.zip(fine).map_or(0.0, |(a, b)| a - b);
    let margins = Margins {
        stall: excess(rough.margins.stall, fine.margins.stall),
        choke: excess(rough.margins.choke, fine.margins.choke),
    };
    let loads = fine.loads.iter().zip(&rough.sketch.loads).map(|(fine, rough)| {
        fine / rough.value * if rough.measure == Measure::Loading { 1.0 + caution } else { 1.0 }
    });
    let bias = Bias { margins, loads: loads.collect() };
    Ok((candidate(fine), bias))
}

/// Tunes the rows to the through-flow, and then the scale alone until that meets the duty.
fn trim(task: &Task, choices: &[f64], mut tune: Tune) -> Result<(Trial, Tune), Refusal> {
    let solve = |tune: &Tune| task.trial(choices, tune, Method::Throughflow, Extent::Point);

    let mut trial = solve(&tune)?;
    for _ in 0..MOST_TUNINGS[1] {
        if trial.is_settled {
            break;
        }
        tune = trial.next;
        trial = solve(&tune)?;
    }

    let mut slope = task.slope();
    for _ in 0..MOST_TRIMS {
        if trial.misfit.abs() + trial.drift < TRIMMED {
            break;
        }
        let step = (-trial.misfit / slope).clamp(-0.1, 0.1);
        (tune.point, tune.scale) = (trial.next.point, tune.scale * step.exp());
        let next = solve(&tune)?;
        if step.abs() > trial.drift {
            slope =
                ((next.misfit - trial.misfit) / step).clamp(0.2 * task.slope(), 3.0 * task.slope());
        }
        trial = next;
    }
    // At a high ratio, the ratio is further from the duty than the head is.
    let of_ratio = match task.duty.kind.compresses() {
        true => (trial.overall.pressure_ratio_tt / tune.point.pressure_ratio).ln().abs(),
        false => 0.0,
    };
    let miss = trial.misfit.abs().max(of_ratio) + trial.drift;
    if miss > TOLERANCE {
        let message = format!("the through-flow stays {:.1}% off the duty", 100.0 * miss);
        return Err(Refusal { limit: "flow", message });
    }
    Ok((trial, tune))
}

fn result(task: &Task, Candidate { choices, trial }: Candidate) -> DesignResult {
    let named =
        task.sizer.named(&choices).map(|(name, value)| DesignChoice { name: name.into(), value });
    let unchecked = [("stall", trial.margins.stall), ("choke", trial.margins.choke)]
        .into_iter()
        .filter(|(_, margin)| task.duty.kind.compresses() && margin.is_none())
        .map(|(end, _)| match end {
            "choke" if task.duty.is_liquid() => {
                "a liquid does not choke, so it has no choke margin".into()
            }
            _ => format!("no {end} point is found, so the {end} margin is not checked"),
        });
    let Trial { sketch, checks, warnings, .. } = trial;
    let warnings = [task.duty.warnings.clone(), doubts(&checks), unchecked.collect(), warnings];
    DesignResult {
        name: task.duty.name.clone(),
        status: Status::Solved,
        message: None,
        limit: None,
        stages: Some(task.stages),
        tip_speed: Some(sketch.shaft_speed * sketch.radius),
        diameter: Some(2.0 * sketch.radius),
        overall: Some(trial.overall),
        stall_margin: trial.margins.stall,
        choke_margin: trial.margins.choke,
        choices: named.collect(),
        warnings: warnings.concat(),
        file: Some(trial.file),
    }
}
