//! The search for the low-flow end of a compressor's speed line.

use super::stability::{self, Instability, Stability};
use crate::flow::{Flow, Obstacle, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::numerics::roots;
use crate::results::{Method, PointCause, Stall, messages};
use crate::solvers::meanline;

/// Steps in the logarithm of the throttle.
const STEP: f64 = 0.05;
const MOST_STEPS: usize = 70;
/// A stable point is sought this many steps to either side of the start.
const STEPS_TO_STABLE: usize = 17;
/// After this many missing solutions in a row, the line has ended.
const MOST_MISSING: usize = 3;
/// How far from the end of a line the search starts anew. Its last solutions can be lost, or lie far apart.
const RESTARTS: [f64; 2] = [STEP, STEP + 0.4];
/// Below this ratio of a criterion to its limit, the steps are longer.
const FAR_FROM_STALL: f64 = 0.8;
/// The onset has an excess in this range, so that it is still stable when it is solved by another way.
const AT_ONSET: [f64; 2] = [-2e-4, -2e-5];
const AIM: f64 = 0.5 * (AT_ONSET[0] + AT_ONSET[1]);
/// On the throttle, where the excess is continuous and where it is not.
const TOLERANCES: [f64; 2] = [1e-4, 1e-3];
/// Solutions that end with more excess than this have come to the onset.
const NEAR_ONSET: f64 = -0.005;

/// The flow at which a speed line stalls.
pub(crate) struct Onset {
    pub flow: Flow,
    pub why: Instability,
}

/// Why a compressor's speed line has no onset of stall.
pub(crate) enum NoOnset {
    /// None of the points that were tried has a solution.
    NoLine,
    /// With what stalls the first of them.
    NeverStable(Instability),
    /// The search ends at this stable flow, by an obstacle or at the least flow that is tried.
    NotReached(Box<Flow>, Option<Obstacle>),
}

impl Onset {
    /// At the peak, the component is the one nearest to its criterion, or else the last rotor.
    pub fn result(&self, machine: &Machine, method: Method) -> Stall {
        let rotors = machine.rows().filter(|(_, row)| row.shaft.is_some());
        let component = (self.why.component())
            .or_else(|| stability::worst(machine, &self.flow).map(|(index, _)| index))
            .or(rotors.last().map(|(index, _)| index));
        Stall {
            mass_flow: self.flow.mass_flow,
            pressure_ratio_tt: self.flow.total_pressure_ratio(),
            component: machine.components[component.unwrap_or(0)].name.clone(),
            reason: self.why.reason().into(),
            margin: None,
            method,
            at_peak: self.why.component().is_none(),
        }
    }

    pub fn margin(&self, flow: &Flow) -> f64 {
        self.flow.total_pressure_ratio() / flow.total_pressure_ratio() * flow.mass_flow
            / self.flow.mass_flow
            - 1.0
    }
}

impl NoOnset {
    pub fn cause(&self) -> PointCause {
        match self {
            Self::NoLine => PointCause::NotConverged,
            Self::NeverStable(Instability::Separation(_)) => PointCause::Separation,
            Self::NeverStable(_) | Self::NotReached(_, None) => PointCause::Stall,
            Self::NotReached(_, Some(obstacle)) => obstacle.cause.into(),
        }
    }

    pub fn message(&self, machine: &Machine) -> String {
        match self {
            Self::NoLine => "the search for it finds no solution to start from".into(),
            Self::NeverStable(why) => {
                let place =
                    why.component().map(|index| format!(" in {}", machine.components[index].name));
                format!(
                    "no point of this line is clear of stall: {}{}",
                    why.reason(),
                    place.unwrap_or_default()
                )
            }
            Self::NotReached(last, obstacle) => {
                let below = obstacle
                    .map(|own| format!(". Below that, {}", messages::obstacle(machine, &own)));
                format!(
                    "no criterion is met and the pressure does not peak, down to {:.5} kg/s{}",
                    last.mass_flow,
                    below.unwrap_or_default()
                )
            }
        }
    }
}

/// The search starts from the mean line's stall or else from choke, so that it does not depend on the present point.
pub(crate) fn find(
    machine: &Machine,
    line: &mut dyn SpeedLineSolver,
    method: Method,
) -> Result<Onset, NoOnset> {
    let choke = |line: &mut dyn SpeedLineSolver| {
        line.limit().map(|(_, end)| end.throttle().ln() - 1e-6).map_err(|_| NoOnset::NoLine)
    };
    let start = match method {
        Method::Meanline => choke(line)?,
        _ => {
            let mean = &mut meanline::SpeedLine::new(machine);
            match find(machine, mean, Method::Meanline) {
                Ok(rough) => rough.flow.throttle().ln() + STEP,
                Err(_) if machine.can_choke() => choke(line)? - STEP,
                Err(_) => choke(mean)? - STEP,
            }
        }
    };
    line.forget();
    let mut found = Search { machine, line }.onset(start);
    // The mean line's stall can lie beyond the end of this line.
    if method != Method::Meanline && machine.can_choke() {
        for back in RESTARTS {
            let Err(NoOnset::NoLine) = found else { break };
            let start = choke(line)? - back;
            found = Search { machine, line }.onset(start);
        }
    }
    found
}

/// A flow on the line.
#[derive(Clone)]
struct Sample {
    /// The logarithm of the throttle.
    throttle: f64,
    stability: Stability,
    flow: Flow,
}

/// A sample, or what keeps the solver from it, if anything is known to.
type Attempt = Result<Sample, Option<Obstacle>>;

impl Sample {
    fn is_stable(&self) -> bool {
        self.stability.excess() < AT_ONSET[1]
    }

    /// By the secant from the throttle and the excess of the sample `before`, if it is under a `STEP`.
    fn step_to_onset(&self, [throttle, before]: [f64; 2]) -> Option<f64> {
        let excess = self.stability.excess();
        let rate = (excess - before) / (throttle - self.throttle);
        Some((AIM - excess) / rate).filter(|&step| rate > 0.0 && step < STEP)
    }
}

struct Search<'a> {
    machine: &'a Machine,
    line: &'a mut dyn SpeedLineSolver,
}

impl Search<'_> {
    /// Closes the throttle until the flow is stalled. A missing solution is no stall.
    fn onset(&mut self, start: f64) -> Result<Onset, NoOnset> {
        let (mut here, mut before) = (self.stable_start(start)?, None);
        for _ in 0..MOST_STEPS {
            let stride = 1.0 + 8.0 * (FAR_FROM_STALL - here.stability.ratio()).max(0.0);
            let foreseen = before.and_then(|before| here.step_to_onset(before));
            if foreseen.is_some() && here.stability.excess() > AT_ONSET[0] {
                return Ok(Onset { why: here.stability.nearest(), flow: here.flow });
            }
            let throttle = here.throttle - foreseen.unwrap_or(STEP * stride);
            before = Some([here.throttle, here.stability.excess()]);
            let mut next = self.sample(throttle);
            if !next.as_ref().is_ok_and(Sample::is_stable) {
                (here, next) = self.close_in(here, throttle, next);
            }
            here = match next {
                Ok(next) if next.is_stable() => next,
                _ if here.stability.excess() > NEAR_ONSET => {
                    return Ok(Onset { why: here.stability.nearest(), flow: here.flow });
                }
                Ok(next) => return Ok(Onset { flow: here.flow, why: next.stability.nearest() }),
                Err(obstacle) => {
                    let beyond = (1..MOST_MISSING)
                        .find_map(|k| self.sample(here.throttle - STEP * k as f64).ok());
                    let lost = || NoOnset::NotReached(here.flow.into(), obstacle);
                    beyond.filter(Sample::is_stable).ok_or_else(lost)?
                }
            };
        }
        Err(NoOnset::NotReached(here.flow.into(), None))
    }

    fn sample(&mut self, throttle: f64) -> Attempt {
        let flow =
            self.line.solve(Target::Throttle(throttle.exp())).map_err(|own| own.obstacle())?;
        Ok(Sample {
            throttle,
            stability: Stability::of(self.machine, &flow, || self.line.throttled(&flow)),
            flow,
        })
    }

    /// The nearest stable point at a wider throttle, or failing that at a narrower one.
    fn stable_start(&mut self, start: f64) -> Result<Sample, NoOnset> {
        let mut first = None;
        for (from, step) in [(start, STEP), (start - 0.1 * STEP, -STEP)] {
            let mut missing = 0;
            for k in 0..STEPS_TO_STABLE {
                match self.sample(from + step * k as f64) {
                    Ok(here) if here.is_stable() => return Ok(here),
                    Ok(here) => (first, missing) = (first.or(Some(here.stability.nearest())), 0),
                    Err(_) if missing + 1 == MOST_MISSING => break,
                    Err(_) => missing += 1,
                }
            }
        }
        Err(first.map_or(NoOnset::NoLine, NoOnset::NeverStable))
    }

    /// Narrows the gap between a `stable` point and what lies `beyond` it, at the throttle `end`.
    fn close_in(&mut self, mut stable: Sample, end: f64, mut beyond: Attempt) -> (Sample, Attempt) {
        let misfit = |own: &Sample| own.stability.excess() - AIM;
        let measured = |attempt: &Attempt| {
            attempt.as_ref().ok().filter(|own| !own.stability.is_separated()).map(misfit)
        };
        let (start, tolerance) =
            (stable.throttle, TOLERANCES[usize::from(measured(&beyond).is_none())]);
        let excess = |throttle: f64| {
            if throttle != start && throttle != end {
                match self.sample(throttle) {
                    Ok(here) if here.is_stable() => stable = here,
                    other => beyond = other,
                }
            }
            match throttle == stable.throttle {
                true if stable.stability.excess() > AT_ONSET[0] => 0.0,
                true => misfit(&stable),
                // A flow without a measure mirrors the stable one, which makes the step a bisection.
                false => measured(&beyond).unwrap_or(-misfit(&stable)),
            }
        };
        roots::bracketed(excess, start, end, tolerance);
        (stable, beyond)
    }
}
