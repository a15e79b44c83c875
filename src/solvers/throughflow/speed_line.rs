//! Finding an operating point, or the choking flow, by moving along the speed line.

use super::StationFailure;
use super::condition::{Condition, Measure};
use super::continuation::{ROUGH, SpeedLine};
use super::solution::{Limit, Shortfall, Solution};
use super::walk::MOST_STEPS;
use crate::flow::{self, Cause, Flow, NoSolution, SpeedLineSolver};
use crate::machine::Target;

/// In the logarithm of the throttle.
const STEP_BACK: f64 = 0.03;
/// With more margin than this, a new guess is a shorter way to the end of the speed line.
const FAR_FROM_CHOKE: f64 = 0.12;
/// A target within this of the last solution, in its logarithm, is sought straight from there.
const NEAR: f64 = 0.15;
impl SpeedLine<'_> {
    /// Goes to the target from the last solution, or else from an easy point near the target.
    fn reach(&mut self, target: Target) -> Result<Solution, Box<Shortfall>> {
        let sense = if self.grid.machine.is_compressor() { 1.0 } else { -1.0 };
        let goal = match target {
            Target::MassFlow(flow) => Condition(Measure::MassFlow, flow.ln()),
            Target::ExitPressure(pressure) => Condition(Measure::ExitPressure, pressure.ln()),
            Target::PressureRatio(ratio) => Condition(Measure::TotalRatio, sense * ratio.ln()),
            Target::PressureRatioTs(ratio) => Condition(Measure::StaticRatio, sense * ratio.ln()),
            Target::Throttle(throttle) => Condition(Measure::Throttle, throttle.ln()),
        };
        let near = self.last.take().filter(|last| last.gap(goal).abs() < NEAR);
        if let Some(solution) = near.and_then(|last| self.step_to(&last, goal, false).ok()) {
            return Ok(solution);
        }
        let start = self.start(Some((target, goal))).map_err(Shortfall::NoStart)?;
        self.walk(start, goal)
    }

    /// Opens the throttle until something chokes.
    fn end(&mut self, from: &Solution) -> Limit {
        let goal = Condition(Measure::MassFlow, f64::INFINITY);
        let far = from.tightest().is_none_or(|(_, margin)| margin > FAR_FROM_CHOKE);
        let mut unknown = None;
        for afresh in [far, !far] {
            let Some(start) = (if afresh { self.start(None).ok() } else { Some(from.clone()) })
            else {
                continue;
            };
            match self.walk(start, goal).map_err(|end| *end) {
                Err(Shortfall::TooMuchFlow(limit))
                    if from.rough
                        || limit.solution().flow.mass_flow > 0.9999 * from.flow.mass_flow =>
                {
                    return self.peak_before(limit);
                }
                Err(Shortfall::Ended(failure, last)) => {
                    unknown = Some(Limit::Unknown(failure, last))
                }
                _ => {}
            }
        }
        let lost = StationFailure::at_mid_span(0, Cause::NotConverged);
        unknown.unwrap_or_else(|| Limit::Unknown(lost, from.clone()))
    }

    /// A long step can pass the greatest flow and land on a choked one that is less.
    fn peak_before(&mut self, limit: Limit) -> Limit {
        let is_gauged =
            matches!(limit, Limit::Row(row, _) if self.grid.segments[row].shock.is_none());
        let mut peak = None::<Solution>;
        for _ in (0..MOST_STEPS).take_while(|_| !is_gauged) {
            let here = peak.as_ref().unwrap_or(limit.solution());
            let less = Condition(Measure::Throttle, here.value(Measure::Throttle) - STEP_BACK);
            match self.step_to(here, less, true) {
                Ok(next) if next.flow.mass_flow > (1.0 + ROUGH) * here.flow.mass_flow => {
                    peak = Some(next)
                }
                _ => break,
            }
        }
        let gains = |peak: &Solution| peak.flow.mass_flow > 1.002 * limit.solution().flow.mass_flow;
        match peak.filter(gains).and_then(|peak| self.polish(peak).ok()) {
            Some(peak) => Limit::Annulus(self.fastest(&peak.flow).map_or(0, |(i, _)| i), peak),
            None => limit,
        }
    }

    fn limit_of(&mut self, limit: Limit) -> (flow::Limit, Flow) {
        let (limit, solution) = match limit {
            Limit::Row(index, solution) => (flow::Limit::Row(index), solution),
            Limit::Annulus(station, solution) => {
                (flow::Limit::Annulus(self.grid.place(station, 0.5)), solution)
            }
            Limit::Unknown(failure, solution) => {
                (flow::Limit::Other(self.grid.obstacle(failure)), solution)
            }
        };
        (limit, self.keep(solution))
    }

    fn keep(&mut self, solution: Solution) -> Flow {
        self.last.insert(solution).flow.clone()
    }
}

impl SpeedLineSolver for SpeedLine<'_> {
    fn solve(&mut self, target: Target) -> Result<Flow, Box<NoSolution>> {
        let no_solution = match self.reach(target).map_err(|failure| *failure) {
            Ok(solution) => return Ok(self.keep(solution)),
            Err(Shortfall::TooMuchFlow(limit)) => {
                let (limit, end) = self.limit_of(limit);
                NoSolution::TooMuchFlow(limit, end)
            }
            Err(Shortfall::Ended(failure, last)) => {
                let choked = failure.cause == Cause::Sonic || last.is_nearly_choked();
                NoSolution::Ended {
                    obstacle: self.grid.obstacle(failure),
                    last: self.keep(last),
                    choked,
                }
            }
            Err(Shortfall::AbovePeak(last)) => NoSolution::AbovePeak(self.keep(last)),
            Err(Shortfall::NoStart(obstacle)) => NoSolution::NoStart(obstacle),
        };
        Err(no_solution.into())
    }

    fn limit(&mut self) -> Result<(flow::Limit, Flow), Box<NoSolution>> {
        let from = match self.last.take() {
            Some(last) => last,
            None => self.start(None).map_err(NoSolution::NoStart)?,
        };
        let mut limit = self.end(&from);
        if limit.solution().rough {
            let continuation_point = self
                .polish(limit.solution().clone())
                .map_err(|failure| NoSolution::NoStart(self.grid.obstacle(failure)))?;
            let (Limit::Row(_, solution)
            | Limit::Annulus(_, solution)
            | Limit::Unknown(_, solution)) = &mut limit;
            *solution = continuation_point;
        }
        Ok(self.limit_of(limit))
    }
}
