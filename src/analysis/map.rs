//! Performance maps: speed lines from stall to choke, or single points.

use super::map_point::{Mapper, empty};
use super::map_targets::Expansions;
use super::performance::warnings;
use crate::cases::{MapPlan, Reading};
use crate::flow::SpeedLineSolver;
use crate::machine::{Machine, Target};
use crate::progress::{Cancelled, Monitor, Progress};
use crate::results::{MapLine, MapPoint, MapResult, Method, Verdict, rpm};
use crate::solvers::meanline;
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Solves the lines or the points of a plan, on all threads. `progress` is told how many of how
/// many are done.
pub fn map(
    machine: &Machine,
    plan: &MapPlan,
    method: Method,
    progress: impl Fn(usize, usize) + Sync,
) -> MapResult {
    let callback = |own| {
        if let Progress::Points { done, total } | Progress::SpeedLines { done, total } = own {
            progress(done, total);
        }
        ControlFlow::Continue(())
    };
    Monitor::new(&callback).map(machine, plan, method).expect("this callback never stops it")
}

impl Monitor<'_> {
    /// [`map`] under this monitor.
    pub fn map(
        &self,
        machine: &Machine,
        plan: &MapPlan,
        method: Method,
    ) -> Result<MapResult, Cancelled> {
        let mapper = Mapper { method, monitor: self };
        let (lines, points) = match plan.points.is_empty() {
            true => mapper.lines(machine, plan)?,
            false => (Vec::new(), mapper.table(machine, plan)?),
        };
        let of_machine = warnings::of_machine(machine).into_iter().map(|own| own.text);
        let warnings = of_machine
            .chain(plan.warnings.clone())
            .chain(of_points(machine, &plan.points))
            .chain(of_measured(machine, &plan.measured))
            .collect();
        let (name, fluid) = (machine.name.clone(), machine.fluid.name().into());
        let operating_point = plan.points.is_empty().then(|| mapper.alone(machine, machine.target));
        self.finish(MapResult { name, fluid, method, lines, points, warnings, operating_point })
    }
}

/// Says which column is passed over, where a row has more than it takes to fix a point.
fn of_points(machine: &Machine, points: &[Reading]) -> Option<String> {
    let has_both = |own: &Reading| own.has_flow() && own.pressure_ratio != [None; 2];
    let [taken, other] = if machine.is_compressor() {
        ["flow", "pressure ratio"]
    } else {
        ["pressure ratio", "flow"]
    };
    points.iter().any(has_both).then(|| format!("the points: where a row has both, its {taken} fixes the point and its {other} is not used"))
}

/// What in the measurements may be a slip, or cannot be shown.
fn of_measured(machine: &Machine, measured: &[Reading]) -> impl Iterator<Item = String> {
    let mut speeds = measured.iter().map(|reading| reading.speed(machine));
    let strange = speeds.find(|speed| !(0.05..=3.0).contains(&(speed / machine.shafts[0].speed))).map(|speed| {
        format!("a measured speed of {:.0} rpm is far from the file's; the column is in rpm, not per cent", rpm(speed))
    });
    let is_static = |pair: [Option<f64>; 2]| matches!(pair, [None, Some(_)]);
    let is_hidden = |own: &Reading| is_static(own.pressure_ratio) || is_static(own.efficiency);
    let hidden = (machine.is_compressor() && measured.iter().any(is_hidden))
        .then(|| "a compressor's map is total to total, so the measured total-to-static figures are not drawn".into());
    strange.into_iter().chain(hidden)
}

/// Counts the jobs that are done, for the monitor.
struct Tally<'a> {
    monitor: &'a Monitor<'a>,
    done: AtomicUsize,
    total: usize,
    progress: fn(usize, usize) -> Progress,
}

impl Tally<'_> {
    fn count<T>(&self, result: T) -> Result<T, Cancelled> {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        self.monitor.report((self.progress)(done, self.total)).map(|()| result)
    }
}

impl<'a> Mapper<'a> {
    fn tally(self, total: usize, progress: fn(usize, usize) -> Progress) -> Tally<'a> {
        Tally { monitor: self.monitor, done: AtomicUsize::new(0), total, progress }
    }

    fn lines(
        self,
        machine: &Machine,
        plan: &MapPlan,
    ) -> Result<(Vec<MapLine>, Vec<MapPoint>), Cancelled> {
        let expansions = (!machine.is_compressor()).then(|| Expansions::new(machine, plan));
        let speeds = plan.lines_of(machine);
        let tally = self.tally(speeds.len(), |done, total| Progress::SpeedLines { done, total });
        let solve = |(index, &speed): (usize, &f64)| {
            let (line, mut points) =
                self.speed_line(machine, speed, plan.points_per_line, expansions);
            points.iter_mut().for_each(|point| point.line = Some(index));
            tally.count((line, points))
        };
        let (lines, points): (Vec<_>, Vec<_>) =
            speeds.par_iter().enumerate().with_max_len(1).map(solve).collect::<Result<_, _>>()?;
        Ok((lines, points.into_iter().flatten().collect()))
    }

    /// Neighbouring rows at one speed share their machine, and the mean line's search for its choke.
    fn table(self, machine: &Machine, plan: &MapPlan) -> Result<Vec<MapPoint>, Cancelled> {
        let tally = self.tally(plan.points.len(), |done, total| Progress::Points { done, total });
        let of_line = |readings: &[Reading]| {
            let set = readings[0].machine(machine);
            let mut mean = set.as_ref().ok().map(meanline::SpeedLine::new);
            if let Some(line) =
                mean.as_mut().filter(|_| self.method == Method::Meanline && readings.len() > 1)
            {
                // A failure comes again with each point that it concerns.
                line.limit().ok();
            }
            let solve = |reading: &Reading| {
                let point = set.as_ref().map_err(Verdict::clone).and_then(|set| {
                    let target = reading.target(set)?;
                    Ok(match mean.as_ref().filter(|_| self.method == Method::Meanline) {
                        Some(line) => self.point(set, &mut line.clone(), target),
                        None => self.alone(set, target),
                    })
                });
                tally.count(point.unwrap_or_else(|verdict| empty(reading.speed(machine), verdict)))
            };
            readings.par_iter().with_max_len(1).map(solve).collect::<Result<Vec<_>, _>>()
        };
        let lines = plan.points.par_chunk_by(|a, b| a.line_key() == b.line_key());
        Ok(lines.map(of_line).collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// A point that depends on no other.
    fn alone(self, machine: &Machine, target: Target) -> MapPoint {
        self.method.with_line(machine, self.monitor, |line, _| self.point(machine, line, target))
    }
}
