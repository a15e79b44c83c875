//! The search for the greatest flow of a speed line, and for what limits it.

use super::StationFailure;
use super::condition::{Condition, Measure};
use super::continuation::SpeedLine;
use super::solution::Solution;
use super::walk::{FIRST_STEP, LENGTHEN, LONGEST_STEP, MOST_STEPS, SHORTEN, step_to_choke};
use crate::flow::{Cause, Flow, LEVEL, Limit, Obstacle};
use crate::numerics::least_by;

/// In the logarithm of the throttle.
const SHORTEST_STEP: f64 = 2e-3;
/// A shorter step than this cannot show that the flow is level.
const TELLING_STEP: f64 = 0.08;
const STEP_BACK: f64 = 0.03;
/// A flow that has fallen by this fraction will not regain its peak. A smaller dip may be a fold.
const PAST_PEAK: f64 = 0.01;
/// A peak counts if it exceeds the choked flow behind it by this fraction.
const DISTINCT_PEAK: f64 = 1e-3;
/// Solutions that end with the flow rising more slowly than this have all but reached its peak.
const NEARLY_LEVEL: f64 = 0.05;
/// A turbine row limits a flow that rises more slowly than this while every row has more margin than this.
const LEVELLING: f64 = 0.01;

fn throttle(solution: &Solution) -> f64 {
    solution.value(Measure::Throttle)
}

/// The rise of the flow with the throttle over the last step of a `path` that is at least this long.
fn rate(path: &[Solution], length: f64) -> Option<f64> {
    let here = path.last()?;
    let before = path.iter().rfind(|own| throttle(here) - throttle(own) >= length)?;
    let rise = here.value(Measure::MassFlow) - before.value(Measure::MassFlow);
    Some(rise / (throttle(here) - throttle(before)))
}

fn greatest(path: &[Solution]) -> usize {
    least_by(0..path.len(), |&k| -path[k].flow.mass_flow).unwrap_or(0)
}

/// The row that levels the flow off before any is full. One behind it may choke later, to no effect.
fn levelling_row(path: &[Solution]) -> Option<usize> {
    let is_levelling = |&k: &usize| {
        rate(&path[..=k], TELLING_STEP).is_some_and(|rate| rate < LEVELLING)
            && path[k].tightest().is_some_and(|(_, margin)| margin > LEVELLING)
    };
    path[(0..path.len()).find(is_levelling)?].flow.transonic_row()
}

/// The component whose loss grows most from one flow to another.
fn lossiest(from: &Flow, to: &Flow) -> usize {
    let loss = |flow: &Flow, index: usize| {
        let [inlet, exit] = flow.ranges[index].map(|station| flow.means[station].total.entropy);
        exit - inlet
    };
    least_by(0..from.ranges.len(), |&index| loss(from, index) - loss(to, index)).unwrap_or(0)
}

impl SpeedLine<'_> {
    pub(super) fn greatest_flow(&mut self) -> Result<(Limit, Solution), Obstacle> {
        // 1. Open the throttle until the flow stops rising, or the solutions end.
        let mut path = vec![self.start(None)?];
        let failure = self.open_throttle(&mut path);
        // 2. A long step can pass the greatest flow, and land on a choked one that is less.
        self.look_back(&mut path);
        let (peak, last) = (greatest(&path), path.len() - 1);
        let has_peaked =
            path[peak].flow.mass_flow > (1.0 + DISTINCT_PEAK) * path[last].flow.mass_flow;
        // 3. Solve that point in full.
        let mut candidates = path[..=if has_peaked { peak } else { last }].iter().rev().take(3);
        let end = candidates.find_map(|point| self.polish(point.clone()).ok());
        let end =
            end.ok_or(self.grid.obstacle(failure.unwrap_or(StationFailure::NOT_CONVERGED)))?;
        // 4. Name what limits it.
        let is_level =
            has_peaked || rate(&path, 2.0 * SHORTEST_STEP).is_some_and(|rate| rate < NEARLY_LEVEL);
        let is_lost = failure.is_none_or(|own| own.cause == Cause::NotConverged);
        let before = &path[if has_peaked { peak } else { last.saturating_sub(3) }].flow;
        let row = levelling_row(&path).or(end.limiting_row());
        let limit = match (row, end.flow.transonic_row(), self.sonic_station(&end.flow)) {
            (Some(row), ..) => Limit::Row(row),
            (_, Some(row), _) if is_level => Limit::Row(row),
            (.., Some(station)) => Limit::Annulus(self.grid.place(station, None)),
            _ if has_peaked || is_level && is_lost => {
                Limit::Peak(lossiest(before, &path[last].flow))
            }
            _ => Limit::Other(self.grid.obstacle(failure.unwrap_or(StationFailure::NOT_CONVERGED))),
        };
        Ok((limit, end))
    }

    /// Adds to the `path`. Returns what ends it, unless that is the flow's own end.
    fn open_throttle(&mut self, path: &mut Vec<Solution>) -> Option<StationFailure> {
        let mut step = FIRST_STEP;
        for _ in 0..MOST_STEPS {
            let here = &path[path.len() - 1];
            let is_level = here.flow.full_rows().chain(here.flow.transonic_row()).next().is_some()
                && rate(path, TELLING_STEP).is_some_and(|rate| rate < LEVEL);
            let has_fallen =
                here.flow.mass_flow < (1.0 - PAST_PEAK) * path[greatest(path)].flow.mass_flow;
            if is_level || has_fallen || here.flow.choked_row().is_some() {
                return None;
            }
            let margin = here.tightest().map_or(f64::INFINITY, |(_, margin)| margin);
            step = step.min(step_to_choke(margin, rate(path, 1e-6).unwrap_or(0.7)));
            match self.step_to(here, Condition(Measure::Throttle, throttle(here) + step), true) {
                Ok(next) => {
                    path.push(next);
                    step = (LENGTHEN * step).min(LONGEST_STEP);
                }
                Err(failure) if SHORTEN * step < SHORTEST_STEP => return Some(failure),
                Err(_) => step *= SHORTEN,
            }
        }
        Some(StationFailure::NOT_CONVERGED)
    }

    /// Climbs from the greatest flow of the `path` by short steps, and adds the points to it.
    fn look_back(&mut self, path: &mut Vec<Solution>) {
        let has_peak = |path: &[Solution]| {
            let row = path[path.len() - 1].flow.choked_row();
            row.map_or(greatest(path) + 1 < path.len(), |row| {
                self.grid.segments[row].shock.is_some()
            })
        };
        if !has_peak(path) || path[path.len() - 1].flow.transonic_row().is_some() {
            return;
        }
        for step in [-STEP_BACK, STEP_BACK] {
            for _ in 0..MOST_STEPS {
                let here = &path[greatest(path)];
                let (to, least) =
                    (throttle(here) + step, (1.0 + 0.1 * DISTINCT_PEAK) * here.flow.mass_flow);
                let is_inside = to < throttle(&path[path.len() - 1]);
                match is_inside.then(|| self.step_to(here, Condition(Measure::Throttle, to), true))
                {
                    Some(Ok(next)) if next.flow.mass_flow > least => {
                        path.insert(path.partition_point(|own| throttle(own) < to), next);
                    }
                    _ => break,
                }
            }
        }
    }
}
