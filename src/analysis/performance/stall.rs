//! The low-flow end of a compressor's speed line.

use crate::flow::{Flow, SpeedLineSolver};
use crate::machine::{Family, Machine, Target};
use crate::models::{StallCriterion, stall_criterion};
use crate::numerics::{least_by, roots};
use crate::results::Stall;
use crate::solvers::meanline;

/// Steps in the logarithm of the throttle.
const STEP: f64 = 0.05;
const MOST_STEPS: usize = 70;
/// Below this ratio of a criterion to its limit, the steps are longer.
const FAR_FROM_STALL: f64 = 0.8;
/// A flow at this ratio is the onset, and the throttle is found to this tolerance.
const AT_ONSET: f64 = 0.9998;
const ONSET_TOLERANCE: f64 = 1e-4;
/// If the stable flows end below this ratio, it is not the criterion that ends them.
const NEAR_ONSET: f64 = 0.99;
/// Points that are closer than this give no slope of the pressure.
const DISTINCT: f64 = 1e-3;

const PEAK: &str = "the pressure rise peaks";
const NO_LOWER_FLOW: &str = "the flow separates, or has no solution, at any lower flow";

/// The flow at which a speed line stalls.
pub(crate) struct Onset {
    pub flow: Flow,
    pub component: usize,
    pub reason: &'static str,
}

/// Why a compressor's speed line has no onset of stall.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub(crate) enum NoOnset {
    #[error("the mean line, from which the search starts, has no solution at this speed")]
    NoLine,
    #[error("no point of this line is clear of stall")]
    NeverStable,
    #[error("no point of the mean line, from which the search starts, is clear of stall")]
    MeanLineNeverStable,
    #[error("no criterion is met and the pressure does not peak, down to {0:.5} kg/s")]
    NotReached(f64),
}

/// The component that is nearest to stall, by its index.
///
/// At part speed the front third of an axial compressor's stages runs stalled while the machine
/// stays stable, so it does not count.
pub(crate) fn worst(machine: &Machine, flow: &Flow) -> Option<(usize, StallCriterion)> {
    let rotors: Vec<usize> = machine
        .rows()
        .filter(|(_, row)| row.family == Family::AxialCompressor && row.shaft.is_some())
        .map(|(i, _)| i)
        .collect();
    let first = if rotors.len() >= 3 { rotors[rotors.len() / 3] } else { 0 };
    let criteria = (first..machine.components.len())
        .filter_map(|index| Some((index, stall_criterion(machine, flow, index)?)))
        .filter(|(_, stall)| stall.ends_line);
    least_by(criteria, |(_, stall)| -stall.ratio).filter(|_| machine.is_compressor())
}

impl Onset {
    pub fn result(&self, machine: &Machine, present: Option<&Flow>) -> Stall {
        let ratio = self.flow.total_pressure_ratio();
        Stall {
            mass_flow: self.flow.mass_flow,
            pressure_ratio_tt: ratio,
            component: machine.components[self.component].name.clone(),
            reason: self.reason.into(),
            margin: present.map(|flow| {
                ratio / flow.total_pressure_ratio() * flow.mass_flow / self.flow.mass_flow - 1.0
            }),
        }
    }
}

/// `None` unless the machine is a compressor. The search starts from the mean line's own stall, so
/// that it does not depend on the present point.
pub(crate) fn find(
    machine: &Machine,
    line: &mut dyn SpeedLineSolver,
    is_mean_line: bool,
) -> Option<Result<Onset, NoOnset>> {
    let from_choke = |line: &mut dyn SpeedLineSolver| {
        let (_, end) = line.limit().map_err(|_| NoOnset::NoLine)?;
        let (mut search, end) = (Search { machine, line }, end.throttle().ln());
        // Where a line turns back at its end, the solver may not find a point that close to it.
        search.onset(end - 1e-6).or_else(|_| search.onset(end - 0.1 * STEP))
    };
    machine.is_compressor().then(|| {
        if is_mean_line {
            return from_choke(line);
        }
        let rough =
            from_choke(&mut meanline::SpeedLine::new(machine)).map_err(|why| match why {
                NoOnset::NeverStable => NoOnset::MeanLineNeverStable,
                other => other,
            })?;
        Search { machine, line }.onset(rough.flow.throttle().ln() + STEP)
    })
}

/// An attached flow on the line.
#[derive(Clone)]
struct Sample {
    /// The logarithm of the throttle.
    throttle: f64,
    /// The worst criterion over its limit.
    ratio: f64,
    flow: Flow,
}

struct Search<'a> {
    machine: &'a Machine,
    line: &'a mut dyn SpeedLineSolver,
}

impl Search<'_> {
    /// Closes the throttle until a component stalls, the exit pressure peaks or the solutions end.
    fn onset(&mut self, start: f64) -> Result<Onset, NoOnset> {
        let mut path = vec![self.stable_start(start).ok_or(NoOnset::NeverStable)?];
        for _ in 0..MOST_STEPS {
            let here = &path[path.len() - 1];
            let throttle =
                here.throttle - STEP * (1.0 + 8.0 * (FAR_FROM_STALL - here.ratio).max(0.0));
            let (next, is_last) = match self.sample(throttle) {
                Some(next) if next.ratio < 1.0 => (next, false),
                beyond => (self.last_stable(here, throttle, beyond.map(|own| own.ratio)), true),
            };
            if let Some(peak) = self.peak(&path, &next, is_last) {
                return Ok(self.at(peak, Some(PEAK)));
            }
            if is_last {
                return Ok(self.at(next.flow, (next.ratio < NEAR_ONSET).then_some(NO_LOWER_FLOW)));
            }
            path.push(next);
        }
        Err(NoOnset::NotReached(path[path.len() - 1].flow.mass_flow))
    }

    fn attached(&mut self, throttle: f64) -> Option<Flow> {
        self.line
            .solve(Target::Throttle(throttle.exp()))
            .ok()
            .filter(|flow| flow.separation().is_none())
    }

    fn sample(&mut self, throttle: f64) -> Option<Sample> {
        let flow = self.attached(throttle)?;
        let ratio = worst(self.machine, &flow).map_or(0.0, |(_, stall)| stall.ratio);
        Some(Sample { throttle, ratio, flow })
    }

    /// Opens the throttle to a point that is stable, and lower in pressure than one with less flow.
    fn stable_start(&mut self, mut throttle: f64) -> Option<Sample> {
        let mut stable = None;
        for _ in 0..MOST_STEPS / 4 {
            if let Some(here) = self.sample(throttle).filter(|here| here.ratio < 1.0) {
                let less = self.attached(throttle - 0.1 * STEP);
                if less.is_none_or(|less| less.exit.pressure > here.flow.exit.pressure) {
                    return Some(here);
                }
                stable = Some(here);
            }
            throttle += STEP;
        }
        stable
    }

    /// Between a `stable` point and a throttle at which the flow has the ratio `beyond`, or is missing.
    fn last_stable(&mut self, stable: &Sample, end: f64, beyond: Option<f64>) -> Sample {
        // A missing flow mirrors the stable one, which makes the step a bisection.
        let (mut last, missing) = (stable.clone(), 1.0 - stable.ratio);
        let excess = |throttle: f64| match throttle {
            _ if throttle == stable.throttle => -missing,
            _ if throttle == end => beyond.map_or(missing, |ratio| ratio - 1.0),
            _ => match self.sample(throttle) {
                Some(here) if here.ratio < 1.0 => {
                    last = here;
                    if last.ratio > AT_ONSET { 0.0 } else { last.ratio - 1.0 }
                }
                other => other.map_or(missing, |here| here.ratio - 1.0 + ONSET_TOLERANCE),
            },
        };
        let tolerance = if beyond.is_some() { ONSET_TOLERANCE } else { 0.1 * STEP };
        roots::bracketed(excess, stable.throttle, end, tolerance);
        last
    }

    /// The flow at the peak of the pressure, if a parabola through the last three points has one
    /// before `next`.
    fn peak(&mut self, path: &[Sample], next: &Sample, is_last: bool) -> Option<Flow> {
        let (here, pressure) = (path.last()?, |own: &Sample| own.flow.exit.pressure);
        let before = path.iter().rfind(|other| other.throttle > here.throttle + DISTINCT);
        let Some(before) = before.filter(|_| here.throttle - next.throttle > DISTINCT) else {
            return (pressure(next) < pressure(here)).then(|| here.flow.clone());
        };
        let [first, second] = [[before, here], [here, next]]
            .map(|[from, to]| (pressure(to) - pressure(from)) / (from.throttle - to.throttle));
        let peak = 0.5 * (before.throttle + here.throttle)
            - 0.5 * (before.throttle - next.throttle) * first / (first - second);
        (second < first && peak > next.throttle && (second < 0.0 || is_last))
            .then(|| self.attached(peak).unwrap_or_else(|| here.flow.clone()))
    }

    /// The component is the one nearest to stall, or else the last rotor.
    fn at(&self, flow: Flow, reason: Option<&'static str>) -> Onset {
        let rotors = self.machine.rows().filter(|(_, row)| row.shaft.is_some());
        let (component, own) = match worst(self.machine, &flow) {
            Some((index, stall)) => (index, stall.reason),
            None => (rotors.last().map_or(0, |(index, _)| index), NO_LOWER_FLOW),
        };
        Onset { flow, component, reason: reason.unwrap_or(own) }
    }
}
