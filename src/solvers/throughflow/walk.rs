//! The way along a speed line, by steps of the throttle.

use super::StationFailure;
use super::condition::{Condition, Measure};
use super::continuation::{ROUGH, SpeedLine};
use super::solution::{AS_GOOD_AS_CHOKED, Shortfall, Solution};
use crate::flow::{Cause, Flow, Throat};
use crate::numerics::least_by;
use std::ops::ControlFlow;

/// Steps in the logarithm of the throttle.
pub(super) const FIRST_STEP: f64 = 0.3;
pub(super) const LONGEST_STEP: f64 = 0.5;
const SHORTEST_STEP: f64 = 5e-4;
/// Steps that have shrunk to this share of the way to an open throttle, or to `CREEPING`, will not get there.
const HOPELESS: f64 = 0.05;
const CREEPING: f64 = 0.01;
/// The factors on a step after it has succeeded, and after it has failed.
pub(super) const LENGTHEN: f64 = 1.6;
pub(super) const SHORTEN: f64 = 0.3;
pub(super) const MOST_STEPS: usize = 70;
/// After this many steps that lose ground, the line has passed its peak.
const MOST_SETBACKS: usize = 3;
/// A solution within this of its goal, in the logarithm, has reached it.
const ARRIVED: f64 = 1e-7;
/// A turbine row nears its choking flow ever more slowly, and is not followed past this margin.
const CLOSE_ENOUGH: f64 = 3e-4;
/// How far the throttle is closed into stall in search of a pressure.
const DEEPEST_STALL: f64 = 0.4;
/// Where the speed line ends with a station above this meridional Mach number, that is why.
const NEARLY_SONIC: f64 = 0.85;
/// The same between blades, whose blockage is relieved.
const NEARLY_SONIC_IN_ROW: f64 = 0.92;

/// A step that ends little beyond the tightest throat's limit, if the flow rises at this `rate`.
pub(super) fn step_to_choke(margin: f64, rate: f64) -> f64 {
    1.1 * margin.max(0.0) / rate.max(1e-6) + 0.15 * (1.0 - rate).max(0.2)
}

/// Why the steps end before the goal.
#[derive(Clone, Copy, PartialEq)]
enum Halt {
    /// The flow stops rising, or no step succeeds.
    Stuck,
    /// The pressure falls as the throttle closes.
    PastPeak,
}

struct Walk {
    goal: Condition,
    here: Solution,
    behind: Vec<Solution>,
    step: f64,
    /// The change of the gap with the throttle, as last measured.
    rate: f64,
    setbacks: usize,
    /// How far the throttle has closed since the flow separated.
    into_stall: f64,
    /// The last step failed, so the next does not grow.
    has_failed: bool,
    failure: StationFailure,
}

/// How a solution stands to the goal, and to choke.
#[derive(Clone, Copy)]
struct Position {
    gap: f64,
    margin: f64,
    is_choked: bool,
    by_flow: bool,
}

impl Position {
    fn seeks_more_flow(self) -> bool {
        self.by_flow && self.gap > 0.0
    }

    fn is_at_choke(self) -> bool {
        self.seeks_more_flow()
            && (self.is_choked || (self.margin < CLOSE_ENOUGH && self.gap > self.margin))
    }
}

impl Walk {
    fn position(&self) -> Position {
        Position {
            gap: self.here.gap(self.goal),
            margin: self.here.tightest().map_or(f64::INFINITY, |(_, margin)| margin),
            is_choked: self.here.flow.choked_row().is_some(),
            by_flow: self.goal.0 == Measure::MassFlow,
        }
    }

    fn is_within_reach(&self, at: Position) -> bool {
        at.gap.abs() < self.rate * self.step
            && !(at.by_flow && (at.is_choked || at.gap > 1.5 * at.margin))
    }

    /// The next continuation point.
    fn next_throttle(&mut self, at: Position) -> Condition {
        if at.seeks_more_flow() {
            self.step = self.step.min(step_to_choke(at.margin, self.rate));
        }
        Condition(
            Measure::Throttle,
            self.here.value(Measure::Throttle) + self.step.copysign(at.gap),
        )
    }

    fn set_back(&mut self) {
        (self.setbacks, self.step) = (self.setbacks + 1, SHORTEN * self.step);
    }

    /// Moves to the `next` point if that is a gain, and sets the length of the step from there.
    fn take(&mut self, next: Solution, at: Position) -> ControlFlow<Halt> {
        let (Condition(measure, _), gap) = (self.goal, next.gap(self.goal));
        // A choked flow above the one asked for is no place to look for it from.
        if at.seeks_more_flow() && gap < 0.0 && next.flow.choked_row().is_some() {
            self.step *= 0.5;
            return ControlFlow::Continue(());
        }
        // A loss that grows with the exit's speed can choke it short of Mach 1.
        if at.seeks_more_flow() && at.margin > AS_GOOD_AS_CHOKED && gap > at.gap + ROUGH {
            self.set_back();
            if self.setbacks == MOST_SETBACKS {
                return ControlFlow::Break(Halt::Stuck);
            }
            if let Some(earlier) = self.behind.pop() {
                self.here = earlier;
            }
            return ControlFlow::Continue(());
        }
        let gained = (next.value(measure) - self.here.value(measure)) * measure.sense();
        self.rate = (gained / self.step.copysign(at.gap)).max(1e-6);
        let seeks_pressure = measure.sense() < 0.0 && at.gap < 0.0;
        if seeks_pressure && self.here.flow.separation().is_some() {
            self.into_stall += self.step;
        }
        if seeks_pressure && gained > 0.0 {
            // Closing the throttle lost pressure, so the peak lies near.
            self.set_back();
        } else {
            self.behind.push(std::mem::replace(&mut self.here, next));
            if !std::mem::take(&mut self.has_failed) {
                self.step = (LENGTHEN * self.step).min(LONGEST_STEP);
            }
        }
        let is_deep = self.into_stall > DEEPEST_STALL && self.here.gap(self.goal) < 0.0;
        match self.setbacks == MOST_SETBACKS || is_deep {
            true => ControlFlow::Break(Halt::PastPeak),
            false => ControlFlow::Continue(()),
        }
    }

    /// Near its limit load a turbine's flow has stopped changing, so short steps gain nothing.
    fn is_stuck(&self, at: Position) -> bool {
        let is_flat = at.by_flow
            && at.gap > at.margin
            && at.margin < AS_GOOD_AS_CHOKED
            && self.rate * self.step < 0.1 * CLOSE_ENOUGH;
        let is_creeping = !at.by_flow && self.step < CREEPING.min(HOPELESS * at.gap);
        self.step < SHORTEST_STEP || is_flat || is_creeping
    }
}

impl SpeedLine<'_> {
    /// Steps the throttle towards the goal. Short of it, finds the last full solution and why it is so.
    pub(super) fn walk(
        &mut self,
        here: Solution,
        goal: Condition,
    ) -> Result<Solution, Box<Shortfall>> {
        let mut walk = Walk {
            goal,
            here,
            behind: Vec::new(),
            step: FIRST_STEP,
            rate: if goal.0 == Measure::Throttle { 1.0 } else { 0.7 },
            setbacks: 0,
            into_stall: 0.0,
            has_failed: false,
            failure: StationFailure::NOT_CONVERGED,
        };
        match self.advance(&mut walk) {
            Ok(solution) => return Ok(solution),
            Err(Halt::PastPeak) => return Err(Shortfall::AbovePeak(walk.here).into()),
            Err(Halt::Stuck) => {}
        }
        let Walk { here, behind, failure, .. } = walk;
        let mut latest = [here.clone()].into_iter().chain(behind.into_iter().rev().take(3));
        match latest.find_map(|point| self.polish(point).ok()) {
            // The full solution has moved the throats, and the goal is on the near side after all.
            Some(end)
                if goal.0 == Measure::MassFlow && here.gap(goal) > 0.0 && end.gap(goal) < 0.0 =>
            {
                self.walk(end, goal)
            }
            Some(end) => Err(Shortfall::Ended(self.ending(&end, goal, failure), end).into()),
            None => Err(Shortfall::Ended(failure, here).into()),
        }
    }

    /// Tries for the goal itself whenever it is near, and otherwise takes a rough step.
    fn advance(&mut self, walk: &mut Walk) -> Result<Solution, Halt> {
        for _ in 0..MOST_STEPS {
            let at = walk.position();
            if at.gap.abs() < ARRIVED && !walk.here.rough {
                return Ok(walk.here.clone());
            }
            if at.is_at_choke() {
                break;
            }
            if walk.is_within_reach(at) {
                walk.failure = match self.step_to(&walk.here, walk.goal, false) {
                    Ok(solution) => return Ok(solution),
                    Err(failure) => failure,
                };
                walk.step = walk.step.min(0.7 * at.gap.abs() / walk.rate).max(SHORTEST_STEP);
            }
            let throttle = walk.next_throttle(at);
            match self.step_to(&walk.here, throttle, true) {
                Ok(next) => walk.take(next, at).break_value().map_or(Ok(()), Err)?,
                Err(failure) => {
                    (walk.failure, walk.step, walk.has_failed) =
                        (failure, SHORTEN * walk.step, true)
                }
            }
            if walk.is_stuck(at) {
                break;
            }
        }
        Err(Halt::Stuck)
    }

    /// The station that is nearest to a meridional Mach number of 1, if any is near enough to end the line.
    pub(super) fn sonic_station(&self, flow: &Flow) -> Option<usize> {
        let lack = |i: usize| {
            let is_in_row = self.grid.stations[i].is_relieved(1.0);
            let limit = if is_in_row { NEARLY_SONIC_IN_ROW } else { NEARLY_SONIC };
            (i, limit - flow.mass_mean(i, |p| p.meridional / p.state.sound_speed), is_in_row)
        };
        let near = (0..flow.points.len()).map(lack).filter(|(_, lack, _)| *lack < 0.0);
        least_by(near, |&(_, lack, is_in_row)| lack + f64::from(is_in_row)).map(|(i, ..)| i)
    }

    /// Why the speed line goes no further than `end`. The last step's `failure` serves if the flow shows nothing.
    fn ending(&self, end: &Solution, goal: Condition, failure: StationFailure) -> StationFailure {
        let flow = &end.flow;
        if end.gap(goal) < 0.0 {
            let separated = flow.all_points().find(|(_, point)| point.separated);
            return separated
                .map_or(failure, |(i, point)| StationFailure::at(i, point.span, Cause::Reversed));
        }
        let Some(station) = self.sonic_station(flow) else { return failure };
        let is_loaded = |(range, throat): (&[usize; 2], &Option<Throat>)| {
            range[1] == station
                && throat
                    .as_ref()
                    .is_some_and(|own| own.supersonic_share > 0.0 && own.gauged_margin.is_some())
        };
        let is_limit_load = flow.ranges.iter().zip(&flow.throats).any(is_loaded);
        StationFailure::at_station(
            station,
            if is_limit_load { Cause::LimitLoad } else { Cause::Sonic },
        )
    }
}
