//! Finding an operating point, or the choking flow, by moving along the speed line.

use super::StationFailure;
use super::equations::{Condition, Measure, System};
use super::field::Scales;
use super::grid::Grid;
use super::newton::{self, Newton};
use crate::flow::{self, Cause, Flow, NoSolution, Obstacle, SpeedLineSolver};
use crate::machine::Target;
use crate::numerics::least_by;

/// The rows' choking flows have settled when none moves by more than this fraction.
const THROAT_TOLERANCE: f64 = 2e-6;
/// The residual that is good enough for a stepping stone.
const ROUGH: f64 = 1e-4;
/// Steps in the logarithm of the throttle.
const LONGEST_STEP: f64 = 0.5;
const SHORTEST_STEP: f64 = 5e-4;
const STEP_BACK: f64 = 0.03;
const MOST_STEPS: usize = 70;
/// Where the speed line ends with a row this near its choking flow, that row ends it.
const AS_GOOD_AS_CHOKED: f64 = 0.005;
/// A turbine row nears its choking flow ever more slowly, and is not followed past this margin.
const CLOSE_ENOUGH: f64 = 3e-4;
/// With more margin than this, a new guess is a shorter way to the end of the speed line.
const FAR_FROM_CHOKE: f64 = 0.12;
/// Where the speed line ends with a station above this meridional Mach number, that is why.
const NEARLY_SONIC: f64 = 0.85;
/// A target within this of the last solution, in its logarithm, is sought straight from there.
const NEAR: f64 = 0.15;
/// How far the throttle is closed into stall in search of a pressure.
const DEEPEST_STALL: f64 = 0.4;

/// A converged flow, and what is needed to go on from it.
#[derive(Debug, Clone)]
struct Solution {
    flow: Flow,
    values: Vec<f64>,
    discharge: Vec<f64>,
    scales: Scales,
    /// It is only a stepping stone, and must not be given out.
    rough: bool,
}

/// The high-flow end of a speed line.
#[derive(Debug, Clone)]
enum Limit {
    /// This component is choked in this flow.
    Row(usize, Solution),
    /// The meridional flow is about to choke at this station.
    Annulus(usize, Solution),
    /// The solutions end before anything chokes.
    Unknown(StationFailure, Solution),
}

#[derive(Debug, Clone)]
enum Shortfall {
    /// The mass flow asked for is above the limit.
    TooMuchFlow(Limit),
    /// The speed line ends before the target; this is the last flow found on the way.
    Ended(StationFailure, Solution),
    /// The pressure asked for is above the peak of the speed line, or deep in stall, near this flow.
    AbovePeak(Solution),
    /// No flow at all could be found.
    NoStart(Obstacle),
}

/// Each component's choking flow at the inlet state it has in a flow.
pub(crate) type ChokingFlows<'a> = &'a dyn Fn(&Flow) -> Vec<Option<f64>>;

/// The solver for one machine at one speed.
pub(crate) struct SpeedLine<'g> {
    grid: &'g Grid<'g>,
    choking_flows: ChokingFlows<'g>,
    /// A quicker method, which gives the first guesses.
    guide: &'g mut dyn SpeedLineSolver,
    newton: Option<Newton<'g>>,
    last: Option<Solution>,
}

impl Solution {
    fn value(&self, measure: Measure) -> f64 {
        let (inlet, exit) = (&self.flow.inlet, &self.flow.exit);
        let value = match measure {
            Measure::MassFlow => self.flow.mass_flow,
            Measure::ExitPressure => exit.pressure,
            Measure::TotalRatio => exit.total.pressure / inlet.total.pressure,
            Measure::StaticRatio => exit.pressure / inlet.total.pressure,
            Measure::Throttle => self.flow.mass_flow / exit.pressure,
        };
        value.ln()
    }

    /// How far the goal is, positive if the throttle must open.
    fn gap(&self, Condition(measure, wanted): Condition) -> f64 {
        (wanted - self.value(measure)) * measure.sense()
    }

    /// The row that is nearest to choking, and the fraction of its choking flow that is left.
    fn tightest(&self) -> Option<(usize, f64)> {
        let margins = self.flow.throats.iter().zip(&self.discharge).enumerate().filter_map(
            |(i, (throat, discharge))| {
                Some((i, 1.0 - self.flow.mass_flow / (throat.as_ref()?.capacity? * discharge)))
            },
        );
        least_by(margins, |(_, margin)| *margin)
    }

    fn is_nearly_choked(&self) -> bool {
        self.flow.choked_row().is_some()
            || self.tightest().is_some_and(|(_, margin)| margin < AS_GOOD_AS_CHOKED)
    }
}

impl Limit {
    fn solution(&self) -> &Solution {
        let (Self::Row(_, solution) | Self::Annulus(_, solution) | Self::Unknown(_, solution)) =
            self;
        solution
    }
}

impl<'g> SpeedLine<'g> {
    pub fn new(
        grid: &'g Grid<'g>,
        choking_flows: ChokingFlows<'g>,
        guide: &'g mut dyn SpeedLineSolver,
    ) -> Self {
        Self { grid, choking_flows, guide, newton: None, last: None }
    }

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
        if let Some(solution) = near.and_then(|last| self.go(&last, goal, false).ok()) {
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
        let lost = StationFailure { station: 0, span: 0.5, cause: Cause::NotConverged };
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
            match self.go(here, less, true) {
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

    /// The station with the highest meridional Mach number, and that number.
    fn fastest(&self, flow: &Flow) -> Option<(usize, f64)> {
        let stations = (0..flow.points.len()).filter(|&i| !self.grid.stations[i].is_relieved(1.0));
        let machs =
            stations.map(|i| (i, flow.mass_mean(i, |p| p.meridional / p.state.sound_speed)));
        least_by(machs, |(_, mach)| -mach)
    }

    /// A flow solved from one of the guide's: the goal itself if the guide can meet it, and
    /// otherwise the first stepping stone that converges.
    fn start(&mut self, goal: Option<(Target, Condition)>) -> Result<Solution, Obstacle> {
        let mut first = None;
        let mut attempt = |line: &mut Self, target: Target, goal: Option<Condition>| {
            let guess = line.guide.solve(target).ok()?;
            line.start_at(&guess, goal).map_err(|failure| first.get_or_insert(failure).cause).ok()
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
        let shares = [0.9, 0.75, 0.5, 0.2].map(|share| Target::MassFlow(share * end.mass_flow));
        let continuation_points = [
            Target::MassFlow(0.99 * end.mass_flow),
            Target::Throttle(1.2 * end.throttle()),
            Target::Throttle(1.6 * end.throttle()),
        ];
        let found = continuation_points
            .into_iter()
            .chain(shares)
            .find_map(|continuation_point| attempt(self, continuation_point, None));
        found.ok_or_else(|| {
            self.grid.obstacle(first.unwrap_or(StationFailure {
                station: 0,
                span: 0.5,
                cause: Cause::NotConverged,
            }))
        })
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

    /// Without a `goal`, a stepping stone at the guess's own throttle.
    fn start_at(
        &mut self,
        guess: &Flow,
        goal: Option<Condition>,
    ) -> Result<Solution, StationFailure> {
        let scales = self.grid.scales(guess);
        self.newton = Some(Newton::new(System::new(self.grid, scales)));
        let start = (self.grid.unknowns(guess, scales), vec![1.0; self.grid.segments.len()]);
        let throttle = Condition(Measure::Throttle, guess.throttle().ln());
        let found = self.converge(start, goal.unwrap_or(throttle), goal.is_none(), false)?;
        // A stone that is solved before the throats are known can lie beyond one of them.
        match found.tightest().filter(|_| found.rough && found.flow.choked_row().is_none()) {
            Some((_, margin)) if margin < 0.0 => {
                let less = Condition(
                    Measure::MassFlow,
                    (0.995 * found.flow.mass_flow / (1.0 - margin)).ln(),
                );
                self.go(&found, less, true).or(Ok(found))
            }
            _ => Ok(found),
        }
    }

    /// Solves from some unknowns and discharge factors, and repeats until the throats agree with
    /// the flow that they give. A `rough` solution only takes new throats for the next solve.
    fn converge(
        &mut self,
        (mut values, mut discharge): (Vec<f64>, Vec<f64>),
        condition: Condition,
        rough: bool,
        close: bool,
    ) -> Result<Solution, StationFailure> {
        let newton = self.newton.as_mut().expect("a start comes before every other solve");
        let mut unsettled = StationFailure { station: 0, span: 0.5, cause: Cause::NotConverged };
        newton.tolerance = if close { ROUGH * ROUGH } else { ROUGH };
        for pass in 0..20 {
            newton.system.discharge.clone_from(&discharge);
            values = newton.solve(&values, condition, close || pass > 0)?;
            let flow = newton.system.flow(&values, condition)?;
            let mut worst = 0.0;
            for (i, limit) in (self.choking_flows)(&flow).into_iter().enumerate() {
                let Some(throat) = &flow.throats[i] else { continue };
                let Some(capacity) = throat.capacity else { continue };
                let limit = limit.unwrap_or(capacity * discharge[i]);
                let station = *self.grid.range(i).end();
                if condition.0 == Measure::MassFlow
                    && (limit < flow.mass_flow || throat.is_choked())
                {
                    return Err(StationFailure { station, span: 0.5, cause: Cause::Sonic });
                }
                let gauged = self.grid.segments[i].shock.is_none();
                let binds = gauged || throat.is_choked() || limit < flow.mass_flow;
                let change = (limit / capacity / discharge[i] - 1.0).abs();
                discharge[i] = limit / capacity;
                if binds && change > worst {
                    (worst, unsettled.station) = (change, station);
                }
            }
            if rough || (worst < THROAT_TOLERANCE && newton.tolerance == newton::TOLERANCE) {
                return Ok(Solution {
                    flow,
                    values,
                    discharge,
                    scales: newton.system.scales,
                    rough,
                });
            }
            // There is no point in solving much more closely than the throats are known.
            newton.tolerance = if worst > 1e-3 { 0.01 * ROUGH } else { newton::TOLERANCE };
        }
        Err(unsettled)
    }

    fn go(
        &mut self,
        from: &Solution,
        condition: Condition,
        rough: bool,
    ) -> Result<Solution, StationFailure> {
        if self.newton.as_ref().is_none_or(|newton| newton.system.scales != from.scales) {
            self.newton = Some(Newton::new(System::new(self.grid, from.scales)));
        }
        // A shorter step is cheaper than a long struggle.
        self.newton.iter_mut().for_each(|newton| newton.max_factorisations = 8);
        let close = (from.value(condition.0) - condition.1).abs() < ROUGH;
        self.converge((from.values.clone(), from.discharge.clone()), condition, rough, close)
    }

    /// A stepping stone solved in full.
    fn polish(&mut self, continuation_point: Solution) -> Result<Solution, StationFailure> {
        let throttle = Condition(Measure::Throttle, continuation_point.value(Measure::Throttle));
        if continuation_point.rough {
            self.go(&continuation_point, throttle, false)
        } else {
            Ok(continuation_point)
        }
    }

    /// Steps the throttle towards the goal, and tries for the goal itself whenever it is near.
    fn walk(&mut self, mut here: Solution, goal: Condition) -> Result<Solution, Box<Shortfall>> {
        let by_flow = goal.0 == Measure::MassFlow;
        // `rate` is the change of the gap with the throttle, as last measured.
        let (mut step, mut rate) = (0.3f64, if goal.0 == Measure::Throttle { 1.0 } else { 0.7 });
        let (mut behind, mut setbacks, mut into_stall) = (Vec::new(), 0, 0.0);
        let mut folded = false;
        let mut failure = StationFailure {
            station: self.grid.stations.len() - 1,
            span: 0.5,
            cause: Cause::NotConverged,
        };
        for _ in 0..MOST_STEPS {
            let (gap, margin) =
                (here.gap(goal), here.tightest().map_or(f64::INFINITY, |(_, margin)| margin));
            if gap.abs() < 1e-7 && !here.rough {
                return Ok(here);
            }
            let choked = here.flow.choked_row().is_some();
            if by_flow && gap > 0.0 && (choked || (margin < CLOSE_ENOUGH && gap > margin)) {
                break;
            }
            if gap.abs() < rate * step && !(by_flow && (choked || gap > 1.5 * margin)) {
                match self.go(&here, goal, false) {
                    Ok(solution) => return Ok(solution),
                    Err(cause) => {
                        (failure, step) =
                            (cause, step.min(0.7 * gap.abs() / rate).max(SHORTEST_STEP))
                    }
                }
            }
            if by_flow && gap > 0.0 {
                step = step.min(1.1 * margin.max(0.0) / rate + 0.15 * (1.0 - rate).max(0.2));
            }

            let stride = step.copysign(gap);
            match self.go(
                &here,
                Condition(Measure::Throttle, here.value(Measure::Throttle) + stride),
                true,
            ) {
                // A choked flow above the one asked for is no place to look for it from.
                Ok(next)
                    if by_flow
                        && gap > 0.0
                        && next.gap(goal) < 0.0
                        && next.flow.choked_row().is_some() =>
                {
                    step *= 0.5
                }
                // A loss that grows with the exit's speed can choke it short of Mach 1.
                Ok(next)
                    if by_flow
                        && gap > 0.0
                        && margin > AS_GOOD_AS_CHOKED
                        && next.gap(goal) > gap + ROUGH =>
                {
                    (setbacks, step) = (setbacks + 1, 0.3 * step);
                    if setbacks == 3 {
                        folded = true;
                        break;
                    }
                    here = behind.pop().unwrap_or(here);
                }
                Ok(next) => {
                    let gained = (next.value(goal.0) - here.value(goal.0)) * goal.0.sense();
                    rate = (gained / stride).max(1e-6);
                    let seeks_pressure = goal.0.sense() < 0.0 && gap < 0.0;
                    into_stall +=
                        if seeks_pressure && here.flow.separation().is_some() { step } else { 0.0 };
                    if seeks_pressure && gained > 0.0 {
                        // Closing the throttle lost pressure, so the peak lies near.
                        (setbacks, step) = (setbacks + 1, 0.3 * step);
                    } else {
                        behind.push(std::mem::replace(&mut here, next));
                        step = (1.6 * step).min(LONGEST_STEP);
                    }
                    if setbacks == 3 || (into_stall > DEEPEST_STALL && here.gap(goal) < 0.0) {
                        return Err(Shortfall::AbovePeak(here).into());
                    }
                }
                Err(cause) => (failure, step) = (cause, 0.3 * step),
            }
            // Near its limit load a turbine's flow has stopped changing, so short steps gain nothing.
            let flat = by_flow
                && gap > margin
                && margin < AS_GOOD_AS_CHOKED
                && rate * step < 0.1 * CLOSE_ENOUGH;
            if step < SHORTEST_STEP || flat {
                break;
            }
        }

        let polished = [here.clone()]
            .into_iter()
            .chain(behind.into_iter().rev().take(3))
            .find_map(|continuation_point| self.polish(continuation_point).ok());
        match polished {
            // The full solution has moved the throats, and the goal is on the near side after all.
            Some(end) if by_flow && here.gap(goal) > 0.0 && end.gap(goal) < 0.0 => {
                self.walk(end, goal)
            }
            Some(end) => Err(self.ending(end, goal, failure, folded).into()),
            None => Err(Shortfall::Ended(failure, here).into()),
        }
    }

    /// Why the speed line goes no further than `end`. If it has `folded`, its flow falls from there on.
    fn ending(
        &self,
        end: Solution,
        goal: Condition,
        failure: StationFailure,
        folded: bool,
    ) -> Shortfall {
        let flow = &end.flow;
        let sonic = self.fastest(flow).filter(|(_, mach)| folded || *mach > NEARLY_SONIC);
        let row = flow
            .choked_row()
            .or(end.tightest().map(|(row, _)| row))
            .filter(|_| end.is_nearly_choked());
        let opening = end.gap(goal) > 0.0;
        let held = flow
            .all_points()
            .find(|(_, point)| point.held && !opening)
            .map(|(station, point)| (station, point.span));
        match (row, sonic) {
            (Some(row), _) if opening && goal.0 == Measure::MassFlow => {
                Shortfall::TooMuchFlow(Limit::Row(row, end))
            }
            (_, Some((station, _))) if opening && goal.0 == Measure::MassFlow => {
                Shortfall::TooMuchFlow(Limit::Annulus(station, end))
            }
            (_, Some((station, _))) if opening => {
                Shortfall::Ended(StationFailure { station, span: 0.5, cause: Cause::Sonic }, end)
            }
            _ => match held {
                Some((station, span)) => {
                    Shortfall::Ended(StationFailure { station, span, cause: Cause::Reversed }, end)
                }
                None => Shortfall::Ended(failure, end),
            },
        }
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
