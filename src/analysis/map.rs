//! Performance maps: speed lines from stall to choke, or single points.

use super::dome;
use super::map_readings::at_speed;
use super::map_targets::{compressor_targets, expansions, turbine_targets};
use super::performance::stall::Onset;
use super::performance::{losses, overall, stall, status, warnings};
use super::quasi3d::Loop;
use crate::cases::MapPlan;
use crate::flow::{Flow, Limit, NoSolution, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::progress::{Cancelled, Monitor, Progress};
use crate::results::{
    MapChoke, MapLine, MapPoint, MapResult, Method, Verdict, Warning, messages, rpm,
};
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
        let is_far =
            |shaft_speed: f64| !(0.05..=3.0).contains(&(shaft_speed / machine.shafts[0].speed));
        let strange = plan.measured.iter().find(|reading| is_far(reading.shaft_speed)).map(|reading| {
            let speed = rpm(reading.shaft_speed);
            format!("a measured speed of {speed:.0} rpm is far from the file's; the column is in rpm, not per cent")
        });
        let of_machine = warnings::of_machine(machine).into_iter().map(|own| own.text);
        let warnings = of_machine.chain(plan.warnings.clone()).chain(strange).collect();
        let (name, fluid) = (machine.name.clone(), machine.fluid.name().into());
        self.finish(MapResult { name, fluid, method, lines, points, warnings })
    }
}

struct Mapper<'a> {
    method: Method,
    monitor: &'a Monitor<'a>,
}

impl Mapper<'_> {
    /// Does a `job` for each item on all threads, and reports how many of how many are done.
    fn each<I: Sync, T: Send>(
        &self,
        items: &[I],
        progress: fn(usize, usize) -> Progress,
        job: impl Fn(usize, &I) -> T + Sync,
    ) -> Result<Vec<T>, Cancelled> {
        let done = AtomicUsize::new(0);
        let reported = |(index, item)| {
            let result = job(index, item);
            self.monitor.report(progress(done.fetch_add(1, Ordering::Relaxed) + 1, items.len()))?;
            Ok(result)
        };
        items.par_iter().enumerate().with_max_len(1).map(reported).collect()
    }

    fn lines(
        &self,
        machine: &Machine,
        plan: &MapPlan,
    ) -> Result<(Vec<MapLine>, Vec<MapPoint>), Cancelled> {
        let expansion = (!machine.is_compressor()).then(|| expansions(machine, plan));
        let solved = self.each(
            &plan.lines(machine.shafts[0].speed),
            |done, total| Progress::SpeedLines { done, total },
            |index, &speed_fraction| {
                self.speed_line(machine, (index, speed_fraction), plan.points_per_line, expansion)
            },
        )?;
        let (lines, points): (Vec<_>, Vec<_>) = solved.into_iter().unzip();
        Ok((lines, points.into_iter().flatten().collect()))
    }

    fn table(&self, machine: &Machine, plan: &MapPlan) -> Result<Vec<MapPoint>, Cancelled> {
        let progress = |done, total| Progress::Points { done, total };
        self.each(&plan.points, progress, |_, reading| match reading.machine(machine) {
            Ok(set) => self.single(&set, reading.target(&set).expect("the reader checks this")),
            Err(verdict) => empty(reading.shaft_speed, verdict),
        })
    }

    fn single(&self, machine: &Machine, target: Target) -> MapPoint {
        self.method.with_line(machine, self.monitor, |line, grid| {
            let outcome = line.solve(target);
            // The search for stall costs a through-flow many times its point.
            let onset =
                (outcome.is_ok() && grid.is_none()).then(|| stall::find(machine, line, true)?.ok());
            self.point(machine, target, outcome, onset.flatten().as_ref())
        })
    }

    /// `outcome` is that of the method's speed line.
    fn point(
        &self,
        machine: &Machine,
        target: Target,
        outcome: Result<Flow, Box<NoSolution>>,
        onset: Option<&Onset>,
    ) -> MapPoint {
        let point = outcome.and_then(|flow| match self.method {
            Method::Quasi3d => {
                let agreed = Loop::converge(machine, target, flow, self.monitor)?;
                solved(machine, &agreed.flow, onset, agreed.warnings())
            }
            _ => solved(machine, &flow, onset, Vec::new()),
        });
        point.unwrap_or_else(|no_solution| MapPoint {
            choke_mass_flow: match &*no_solution {
                NoSolution::TooMuchFlow(_, end) => Some(end.mass_flow),
                _ => None,
            },
            ..empty(machine.shafts[0].speed, status::failure(machine, target, &no_solution))
        })
    }

    /// `expansion` is a turbine's.
    fn speed_line(
        &self,
        machine: &Machine,
        (index, speed_fraction): (usize, f64),
        count: usize,
        expansion: Option<[f64; 2]>,
    ) -> (MapLine, Vec<MapPoint>) {
        let shaft_speed = speed_fraction * machine.shafts[0].speed;
        let mut summary = MapLine {
            speed_rpm: rpm(shaft_speed),
            speed_percent: (1e8 * speed_fraction).round() / 1e6,
            stall: None,
            choke: None,
            message: None,
        };
        let points = at_speed(machine, shaft_speed).and_then(|machine| {
            self.method.with_line(&machine, self.monitor, |line, grid| {
                let limit = high_flow_end(&machine, line, &mut summary)?;
                let onset = stall::find(&machine, line, grid.is_none())
                    .transpose()
                    .map_err(|why| why.to_string())?;
                summary.stall = onset.as_ref().map(|onset| onset.result(&machine, None));
                let targets = match (&onset, expansion) {
                    (Some(onset), _) => {
                        compressor_targets(line, &onset.flow, limit.as_ref(), count)
                    }
                    (None, Some(expansion)) => turbine_targets(
                        line,
                        limit.as_ref().map(|(_, end)| end),
                        expansion,
                        speed_fraction,
                        count,
                    ),
                    (None, None) => return Err("at this speed the rotors put no work in".into()),
                };
                let point = |(k, mut target): (usize, Target)| {
                    let mut found = line.solve(target);
                    // Where a sonic annulus ends a line depends a little on the way to it.
                    if let (Some(_), true, Err(no_solution)) = (expansion, k + 1 == count, &found)
                        && let NoSolution::Ended { last, .. } = &**no_solution
                    {
                        let ratio = last.inlet.total.pressure / last.exit.pressure;
                        target = Target::PressureRatioTs(ratio.powf(0.995));
                        found = line.solve(target);
                    }
                    MapPoint {
                        line: Some(index),
                        ..self.point(&machine, target, found, onset.as_ref())
                    }
                };
                Ok(targets
                    .into_iter()
                    .enumerate()
                    .take_while(|_| !self.monitor.must_stop())
                    .map(point)
                    .collect())
            })
        });
        summary.message = points.as_ref().err().cloned().or(summary.message);
        (summary, points.unwrap_or_default())
    }
}

/// Finds what ends a line, if its fluid can choke, and puts that in its `summary`.
fn high_flow_end(
    machine: &Machine,
    line: &mut dyn SpeedLineSolver,
    summary: &mut MapLine,
) -> Result<Option<(Limit, Flow)>, String> {
    let limit = machine.can_choke().then(|| line.limit()).transpose().map_err(|no_solution| {
        status::failure(machine, machine.target, &no_solution).message.unwrap_or_default()
    })?;
    summary.choke = limit.as_ref().and_then(|limit| choke(machine, limit));
    if let (None, Some((Limit::Other(obstacle), _))) = (&summary.choke, &limit) {
        let why = messages::obstacle(machine, obstacle);
        summary.message = Some(format!("the line ends before anything chokes: {why}"));
    }
    Ok(limit)
}

fn choke(machine: &Machine, (limit, end): &(Limit, Flow)) -> Option<MapChoke> {
    let ratio = end.total_pressure_ratio();
    Some(MapChoke {
        mass_flow: end.mass_flow,
        pressure_ratio_tt: if machine.is_compressor() { ratio } else { ratio.recip() },
        component: limit.name(machine)?.into(),
    })
}

fn empty(shaft_speed: f64, Verdict { status, cause, message }: Verdict) -> MapPoint {
    MapPoint {
        line: None,
        speed_rpm: rpm(shaft_speed),
        status,
        message,
        overall: None,
        choke_mass_flow: None,
        warnings: Vec::new(),
        cause,
        warning_causes: Vec::new(),
    }
}

fn solved(
    machine: &Machine,
    flow: &Flow,
    onset: Option<&Onset>,
    of_method: Vec<Warning>,
) -> Result<MapPoint, Box<NoSolution>> {
    let budgets = losses::budgets(machine, flow).map_err(NoSolution::NoStart)?;
    let (_, mut warnings) = dome::of_flow(machine, flow, &[]);
    warnings.extend(
        machine.rows().flat_map(|row| warnings::of_model(machine, flow, row)).chain(of_method),
    );
    let (warnings, warning_causes) = Warning::split(warnings);
    Ok(MapPoint {
        overall: Some(overall::overall(machine, flow, &budgets)),
        warnings,
        warning_causes,
        ..empty(machine.shafts[0].speed, status::condition(machine, flow, onset))
    })
}
