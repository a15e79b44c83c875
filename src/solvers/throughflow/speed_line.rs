//! Finding an operating point by moving along the speed line.

use super::StationFailure;
use super::condition::{Condition, Measure};
use super::continuation::SpeedLine;
use super::solution::{Shortfall, Solution};
use crate::flow::{Cause, Flow, Limit, Neighbour, NoSolution, Obstacle, SpeedLineSolver};
use crate::machine::Target;

/// A target within this of the last solution, in its logarithm, is sought straight from there.
const NEAR: f64 = 0.15;

impl SpeedLine<'_> {
    fn goal(&self, target: Target) -> Condition {
        let sense = if self.grid.machine.is_compressor() { 1.0 } else { -1.0 };
        match target {
            Target::MassFlow(flow) => Condition(Measure::MassFlow, flow.ln()),
            Target::ExitPressure(pressure) => Condition(Measure::ExitPressure, pressure.ln()),
            Target::PressureRatio(ratio) => Condition(Measure::TotalRatio, sense * ratio.ln()),
            Target::PressureRatioTs(ratio) => Condition(Measure::StaticRatio, sense * ratio.ln()),
            Target::Throttle(throttle) => Condition(Measure::Throttle, throttle.ln()),
        }
    }

    /// Goes to the target from the last solution, or else from an easy point near the target.
    fn reach(&mut self, target: Target) -> Result<Solution, Box<Shortfall>> {
        let goal = self.goal(target);
        let near = self.last.take().filter(|last| last.gap(goal).abs() < NEAR);
        if let Some(solution) = near.and_then(|last| self.step_to(&last, goal, false).ok()) {
            return Ok(solution);
        }
        let start = self.start(Some((target, goal))).map_err(Shortfall::NoStart)?;
        self.walk(start, goal)
    }

    /// The end of the line, if the target is a mass flow beyond it.
    fn exceeded(&mut self, target: Target) -> Option<(Limit, Solution)> {
        let Target::MassFlow(mass_flow) = target else { return None };
        let end = self.grid.machine.can_choke().then(|| self.end().ok())?;
        end.filter(|(_, end)| mass_flow > end.flow.mass_flow)
    }

    /// Tries the direct way, and then the way from the end of the line.
    fn seek(&mut self, target: Target) -> Result<Solution, Box<Shortfall>> {
        let (goal, can_choke) = (self.goal(target), self.grid.machine.can_choke());
        let by_flow = goal.0 == Measure::MassFlow;
        if by_flow
            && self.guide.solve(target).is_err()
            && let Some((limit @ Limit::Row(_), end)) = self.exceeded(target)
        {
            return Err(Shortfall::TooMuchFlow(limit, end).into());
        }
        let mut shortfall = match self.reach(target) {
            Ok(solution) => return Ok(solution),
            Err(shortfall) => shortfall,
        };
        if let Some((limit, end)) = self.exceeded(target) {
            return Err(Shortfall::TooMuchFlow(limit, end).into());
        }
        let is_lost = match &*shortfall {
            Shortfall::Ended(failure, last) => {
                (by_flow || failure.cause == Cause::NotConverged)
                    && last.flow.separation().is_none()
            }
            other => matches!(other, Shortfall::NoStart(_)),
        };
        if is_lost
            && can_choke
            && let Ok((_, end)) = self.end()
            // From there, the way to a lower pressure would lead through the same failure.
            && !matches!(&*shortfall, Shortfall::Ended(_, last) if last.gap(goal) > 0.0 && last.gap(goal) <= end.gap(goal))
        {
            shortfall = match self.walk(end, goal) {
                Ok(solution) => return Ok(solution),
                Err(shortfall) => shortfall,
            };
            // A greater flow passes, so it is not choke that stops this one.
            if let Shortfall::Ended(failure, _) = &mut *shortfall
                && by_flow
                && failure.cause.is_choke()
            {
                *failure = StationFailure::NOT_CONVERGED;
            }
        }
        Err(shortfall)
    }

    /// The end of high flow. It is sought once, and from a new start.
    fn end(&mut self) -> Result<(Limit, Solution), Obstacle> {
        let end = self.end.take().unwrap_or_else(|| self.greatest_flow());
        self.end.insert(end).clone()
    }

    fn keep(&mut self, solution: Solution) -> Flow {
        self.last.insert(solution).flow.clone()
    }
}

impl SpeedLineSolver for SpeedLine<'_> {
    fn solve(&mut self, target: Target) -> Result<Flow, Box<NoSolution>> {
        let no_solution = match self.seek(target).map_err(|failure| *failure) {
            Ok(solution) => return Ok(self.keep(solution)),
            Err(Shortfall::TooMuchFlow(limit, end)) => NoSolution::beyond(limit, self.keep(end)),
            Err(Shortfall::Ended(failure, last)) => {
                NoSolution::Ended { obstacle: self.grid.obstacle(failure), last: self.keep(last) }
            }
            Err(Shortfall::AbovePeak(last)) => NoSolution::AbovePeak(self.keep(last)),
            Err(Shortfall::NoStart(obstacle)) => NoSolution::NoStart(obstacle),
        };
        Err(no_solution.into())
    }

    fn limit(&mut self) -> Result<(Limit, Flow), Box<NoSolution>> {
        let (limit, end) = self.end().map_err(NoSolution::NoStart)?;
        Ok((limit, self.keep(end)))
    }

    fn throttled(&mut self, _: &Flow) -> Option<Neighbour> {
        self.neighbour()
    }

    fn forget(&mut self) {
        self.last = None;
    }
}
