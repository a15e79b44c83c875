//! One solution from another, or from the mean line's.

use super::StationFailure;
use super::condition::{Condition, Measure};
use super::field::Scales;
use super::grid::Grid;
use super::solution::Solution;
use super::system::System;
use crate::flow::{
    Cause, Flow, Limit, Neighbour, NoSolution, Obstacle, SLOPE_STEP, SpeedLineSolver, Throat,
};
use crate::machine::Target;
use crate::numerics::newton::Newton;
use crate::progress::Monitor;

/// The largest scaled residual of a converged flow.
const TOLERANCE: f64 = 1e-9;
/// Rounding in the fluid's states can keep a slow flow from `TOLERANCE`; it must still meet this.
const ROUNDING_TOLERANCE: f64 = 2e-8;
/// The rows' choking flows have settled when none moves by more than this fraction.
const THROAT_TOLERANCE: f64 = 2e-6;
/// The residual that is good enough for a continuation point.
pub(super) const ROUGH: f64 = 1e-4;
/// The same for the throats. More would hide the last rise of a turbine's flow towards choke.
const ROUGH_THROATS: f64 = 5e-4;
/// The last factors are tried first within this of their own condition, in its logarithm.
const FACTORS_REACH: f64 = 0.15;
const MOST_THROAT_PASSES: usize = 20;
/// From a first guess, from one once all have failed, and from a neighbour, where a shorter step is
/// cheaper than a long struggle.
const FACTORISATIONS_FROM_GUESS: usize = 30;
const FACTORISATIONS_AT_LAST: usize = 90;
const FACTORISATIONS_FROM_NEIGHBOUR: usize = 8;

/// Each component's choking flow at the inlet state it has in a flow.
pub(crate) type ChokingFlows<'a> = &'a dyn Fn(&Flow) -> Vec<Option<f64>>;

/// The solver for one machine at one speed.
pub(crate) struct SpeedLine<'g> {
    pub(super) grid: &'g Grid<'g>,
    choking_flows: ChokingFlows<'g>,
    /// A quicker method, which gives the first guesses.
    pub(super) guide: &'g mut dyn SpeedLineSolver,
    monitor: &'g Monitor<'g>,
    system: Option<System<'g>>,
    newton: Newton,
    /// The start of last resort, once it has been sought.
    slow_start: Option<Result<Solution, Obstacle>>,
    pub(super) last: Option<Solution>,
    /// The end of high flow, once it has been sought.
    pub(super) end: Option<Result<(Limit, Solution), Obstacle>>,
}

impl<'g> SpeedLine<'g> {
    pub fn new(
        grid: &'g Grid<'g>,
        choking_flows: ChokingFlows<'g>,
        guide: &'g mut dyn SpeedLineSolver,
        monitor: &'g Monitor<'g>,
    ) -> Self {
        let newton = Newton::new(TOLERANCE, ROUNDING_TOLERANCE, FACTORISATIONS_FROM_GUESS);
        Self {
            grid,
            choking_flows,
            guide,
            monitor,
            system: None,
            newton,
            slow_start: None,
            last: None,
            end: None,
        }
    }

    /// A flow solved from one of the guide's: the goal itself if the guide can meet it, and
    /// otherwise the first continuation point that converges.
    pub(super) fn start(
        &mut self,
        goal: Option<(Target, Condition)>,
    ) -> Result<Solution, Obstacle> {
        self.start_within(goal, FACTORISATIONS_FROM_GUESS).or_else(|_| {
            let known = self.slow_start.take();
            let found = known.unwrap_or_else(|| self.start_within(None, FACTORISATIONS_AT_LAST));
            self.slow_start.insert(found).clone()
        })
    }

    fn start_within(
        &mut self,
        goal: Option<(Target, Condition)>,
        max_factorisations: usize,
    ) -> Result<Solution, Obstacle> {
        let mut first = None;
        let mut attempt = |line: &mut Self, target: Target, goal: Option<Condition>| {
            let guess = line.guide.solve(target).ok()?;
            line.start_at(&guess, goal, max_factorisations)
                .map_err(|failure| first.get_or_insert(failure).cause)
                .ok()
        };
        let direct = goal.and_then(|(target, goal)| {
            attempt(self, target, Some(goal)).or_else(|| attempt(self, target, None))
        });
        if let Some(solution) = direct {
            return Ok(solution);
        }
        let end = match self.guide.limit().map_err(|no_solution| *no_solution) {
            Ok((_, end)) => end,
            Err(NoSolution::NoStart(obstacle) | NoSolution::Ended { obstacle, .. }) => {
                return Err(obstacle);
            }
            Err(NoSolution::TooMuchFlow(_, end) | NoSolution::AbovePeak(end)) => end,
        };
        // At the greatest flow the stages behind a choked front row can be deep in stall, so the
        // choked part of the line is tried too.
        let by_flow = |share: f64| Target::MassFlow(share * end.mass_flow);
        let by_throttle = |factor: f64| Target::Throttle(factor * end.throttle());
        let found =
            [by_flow(0.99), by_throttle(1.2), by_throttle(1.6), by_flow(0.9), by_flow(0.75)]
                .into_iter()
                .chain([
                    by_throttle(2.5),
                    by_flow(0.5),
                    by_throttle(4.0),
                    by_flow(0.2),
                    by_throttle(6.5),
                ])
                .find_map(|continuation_point| attempt(self, continuation_point, None));
        found.ok_or_else(|| self.grid.obstacle(first.unwrap_or(StationFailure::NOT_CONVERGED)))
    }

    /// Without a `goal`, a continuation point at the guess's own throttle.
    fn start_at(
        &mut self,
        guess: &Flow,
        goal: Option<Condition>,
        max_factorisations: usize,
    ) -> Result<Solution, StationFailure> {
        let scales = self.grid.scales(guess);
        let condition = goal.unwrap_or(Condition(Measure::Throttle, guess.throttle().ln()));
        self.rescale(scales, condition);
        self.newton.max_factorisations = max_factorisations;
        let start = (self.grid.unknowns(guess, scales), vec![1.0; self.grid.segments.len()]);
        let found = self.converge(start, condition, goal.is_none(), false)?;
        // A point that is solved before the throats are known can lie beyond one of them.
        match found.tightest().filter(|_| found.rough && found.flow.choked_row().is_none()) {
            Some((_, margin)) if margin < 0.0 => {
                let less = (0.995 * found.flow.mass_flow / (1.0 - margin)).ln();
                self.step_to(&found, Condition(Measure::MassFlow, less), true).or(Ok(found))
            }
            _ => Ok(found),
        }
    }

    fn rescale(&mut self, scales: Scales, condition: Condition) {
        self.system = Some(System::new(self.grid, self.monitor, scales, condition));
        self.newton.forget_factors();
    }

    /// Solves from some unknowns and discharge factors, and repeats until the throats agree with
    /// the flow that they give. A `rough` solution is repeated at most once.
    fn converge(
        &mut self,
        (mut values, mut discharge): (Vec<f64>, Vec<f64>),
        condition: Condition,
        rough: bool,
        is_close: bool,
    ) -> Result<Solution, StationFailure> {
        let system = self.system.as_mut().expect("a start comes before every other solve");
        let Condition(measure, before) = system.condition;
        if measure != condition.0 || !is_close && (before - condition.1).abs() > FACTORS_REACH {
            self.newton.forget_factors();
        }
        system.condition = condition;
        self.newton.tolerance = if is_close { ROUGH * ROUGH } else { ROUGH };
        let mut unsettled = 0;
        for pass in 0..MOST_THROAT_PASSES {
            system.discharge.clone_from(&discharge);
            values = self.newton.solve(system, &values)?;
            let flow = system.flow(&values)?;
            let limits = (self.choking_flows)(&flow);
            let change = update_throats(self.grid, &flow, limits, condition.0, &mut discharge)?;
            let worst = change.map_or(0.0, |(change, _)| change);
            let is_settled = worst < THROAT_TOLERANCE && self.newton.tolerance == TOLERANCE;
            if is_settled || rough && (worst < ROUGH_THROATS || pass > 0) {
                return Ok(Solution { flow, values, discharge, scales: system.scales, rough });
            }
            unsettled = change.map_or(unsettled, |(_, station)| station);
            // There is no point in solving much more closely than the throats are known.
            self.newton.tolerance = if rough || worst > 1e-3 { 0.01 * ROUGH } else { TOLERANCE };
        }
        Err(StationFailure::at_station(unsettled, Cause::NotConverged))
    }

    pub(super) fn step_to(
        &mut self,
        from: &Solution,
        condition: Condition,
        rough: bool,
    ) -> Result<Solution, StationFailure> {
        if self.system.as_ref().is_none_or(|system| system.scales != from.scales) {
            self.rescale(from.scales, condition);
        }
        self.newton.max_factorisations = FACTORISATIONS_FROM_NEIGHBOUR;
        let is_close = (from.value(condition.0) - condition.1).abs() < ROUGH;
        self.converge((from.values.clone(), from.discharge.clone()), condition, rough, is_close)
    }

    /// The point a little way up the line from the last solution. The factors and the
    /// throats of that solution serve, which makes this far cheaper than a step.
    pub(super) fn neighbour(&mut self) -> Option<Neighbour> {
        let (from, system) = (self.last.as_ref()?, self.system.as_mut()?);
        if system.scales != from.scales {
            return None;
        }
        let less = from.value(Measure::Throttle) + (1.0 - SLOPE_STEP).ln();
        system.condition = Condition(Measure::Throttle, less);
        system.discharge.clone_from(&from.discharge);
        (self.newton.tolerance, self.newton.max_factorisations) =
            (TOLERANCE, FACTORISATIONS_FROM_NEIGHBOUR);
        let values = self.newton.solve(system, &from.values).ok()?;
        let flow = system.flow(&values).ok()?;
        Some(Neighbour { mass_flow: flow.mass_flow, exit_pressure: flow.exit.pressure })
    }

    /// A continuation point solved in full.
    pub(super) fn polish(
        &mut self,
        continuation_point: Solution,
    ) -> Result<Solution, StationFailure> {
        let throttle = Condition(Measure::Throttle, continuation_point.value(Measure::Throttle));
        if continuation_point.rough {
            self.step_to(&continuation_point, throttle, false)
        } else {
            Ok(continuation_point)
        }
    }
}

/// Sets each row's discharge factor from its choking flow in `limits`. Returns the largest change
/// that bears on the flow, with its station.
fn update_throats(
    grid: &Grid,
    flow: &Flow,
    limits: Vec<Option<f64>>,
    measure: Measure,
    discharge: &mut [f64],
) -> Result<Option<(f64, usize)>, StationFailure> {
    let mut worst = None;
    for (i, limit) in limits.into_iter().enumerate() {
        let Some(throat @ &Throat { capacity: Some(capacity), .. }) = flow.throats[i].as_ref()
        else {
            continue;
        };
        let (limit, station) = (limit.unwrap_or(capacity * discharge[i]), *grid.range(i).end());
        let is_choked = throat.is_choked() || limit < flow.mass_flow;
        if measure == Measure::MassFlow && is_choked {
            return Err(StationFailure::at_station(station, Cause::Throat));
        }
        let change = (limit / capacity / discharge[i] - 1.0).abs();
        discharge[i] = limit / capacity;
        let is_gauged = grid.segments[i].shock.is_none();
        if (is_gauged || is_choked) && change > worst.map_or(0.0, |(change, _)| change) {
            worst = Some((change, station));
        }
    }
    Ok(worst)
}
