//! One operating point: the flow, then the two ends of its speed line, then the results.

use super::blade_to_blade::velocities;
use super::dome;
use super::performance::ends::{self, Ends};
use super::performance::stall::Onset;
use super::performance::{choke, generated_throats, losses, overall, rows, stages, warnings};
use super::quasi3d::{Loop, work_warnings};
use super::verdict::{self, Solved, Unsolved};
use crate::flow::{Flow, NoSolution, Obstacle, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::progress::{Cancelled, Monitor};
use crate::results::{
    BladeToBlade, Choke, Method, RunResult, Status, Verdict, Warning, WarningKind,
};
use crate::solvers::throughflow::Grid;

/// The onset of stall is found no more closely than this, as a margin.
const AT_ONSET: f64 = 2e-3;
/// Near the hub, at mid-span and near the shroud.
const SECTIONS: usize = 3;

/// Solves a machine at its operating point, finds where its speed line chokes and stalls, and solves
/// three blade-to-blade sections of each row.
///
/// A point without a solution is a result too: its `status` and `message` say why.
pub fn run(machine: &Machine, method: Method) -> RunResult {
    run_with_sections(machine, method, SECTIONS)
}

/// [`run`] with this many sections of each row, which may be none. The mean line solves none, and the
/// quasi-3D loop gives its own.
pub fn run_with_sections(machine: &Machine, method: Method, sections: usize) -> RunResult {
    solve(machine, method, (Extent::Line, sections), &Monitor::default())
}

/// The same as [`run`], but faster because it does not follow the speed line to its ends, and solves no sections. The status
/// is the same. Each row has its choking flow, and the machine has one only if the point asked for lies beyond it.
pub fn point(machine: &Machine, method: Method) -> RunResult {
    solve(machine, method, (Extent::Point, 0), &Monitor::default())
}

impl Monitor<'_> {
    /// [`run`] under this monitor.
    pub fn run(&self, machine: &Machine, method: Method) -> Result<RunResult, Cancelled> {
        self.run_with_sections(machine, method, SECTIONS)
    }

    /// [`run_with_sections`] under this monitor.
    pub fn run_with_sections(
        &self,
        machine: &Machine,
        method: Method,
        sections: usize,
    ) -> Result<RunResult, Cancelled> {
        self.finish(solve(machine, method, (Extent::Line, sections), self))
    }

    /// [`point`] under this monitor.
    pub fn point(&self, machine: &Machine, method: Method) -> Result<RunResult, Cancelled> {
        self.solve(machine, method, Extent::Point)
    }

    /// [`point`], and as much of its speed line as is asked for.
    pub(crate) fn solve(
        &self,
        machine: &Machine,
        method: Method,
        extent: Extent,
    ) -> Result<RunResult, Cancelled> {
        self.finish(solve(machine, method, (extent, 0), self))
    }
}

/// How much of the speed line is followed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Point,
    Stall,
    /// To stall and to choke.
    Margins,
    Line,
}

fn solve(
    machine: &Machine,
    method: Method,
    (extent, sections): (Extent, usize),
    monitor: &Monitor,
) -> RunResult {
    method.with_line(machine, monitor, |line, grid| {
        let result =
            verdict::solve(machine, method, line, machine.target, monitor).and_then(|point| {
                let ends = match extent {
                    Extent::Point => None,
                    Extent::Stall => Some(Ends::for_stall(machine, line, method)),
                    Extent::Margins => Some(Ends::for_margins(machine, line, method)),
                    Extent::Line => Some(Ends::find(machine, line, method)),
                };
                let sections = match (&point.agreed, grid) {
                    (Some(agreed), _) => agreed.sections(),
                    (None, Some(grid)) => {
                        velocities::of_rows(grid, point.flow(), sections, monitor)
                    }
                    (None, None) => Vec::new(),
                };
                let mut result =
                    solved(machine, method, grid, &point, ends, sections).map_err(|obstacle| {
                        let why = NoSolution::NoStart(obstacle).into();
                        Unsolved::new(machine, method, machine.target, why)
                    })?;
                if extent == Extent::Line {
                    result.generated_throats =
                        generated_throats::sensitivity(machine, point.flow());
                }
                Ok(result)
            });
        result.unwrap_or_else(|unsolved| without_solution(machine, method, line, unsolved, extent))
    })
}

fn solved(
    machine: &Machine,
    method: Method,
    grid: Option<&Grid>,
    point: &Solved,
    ends: Option<Ends>,
    sections: Vec<Vec<BladeToBlade>>,
) -> Result<RunResult, Obstacle> {
    let (flow, budgets) = (point.flow(), &point.budgets);
    let agreed = point.agreed.as_ref().and_then(Loop::if_solved);
    let method = if agreed.is_some() { method } else { method.of_line() };
    let quasi3d = agreed.map(|agreed| agreed.result(machine.target, ends.is_some()));
    let (ends, overall) = (ends.unwrap_or_default(), overall::overall(machine, flow, budgets));
    let mut warnings = point.warnings(machine, machine.target, &overall);
    let mut sections = sections.into_iter();
    let of_row = |row| rows::row(machine, grid, flow, row, sections.next().unwrap_or_default());
    let rows: Vec<_> = machine.rows().map(of_row).collect();
    let (dome, of_dome) = dome::of_flow(machine, flow, &rows);
    let mut result = RunResult {
        choke: choke::report(machine, method.of_line(), flow, ends.limit.as_ref(), flow.mass_flow),
        losses: losses::breakdown(machine, flow, budgets, &overall),
        overall: Some(overall),
        shafts: overall::shafts(machine, flow, budgets),
        stages: stages::stages(machine, flow),
        rows,
        dome,
        stations: rows::stations(machine, flow)?,
        quasi3d,
        front_stall: ends.front_stall,
        limit_load: ends.limit_load,
        ..empty(machine, method, point.verdict.clone())
    };
    warnings.extend(of_dome);
    match &ends.onset {
        Some(Ok(onset)) => warnings.extend(add_stall(machine, flow, onset, &mut result)),
        Some(Err(why)) => {
            let why = why.message(machine);
            let text =
                format!("the speed line's stall was not found, so the margin is unknown: {why}");
            warnings.push(Warning::new(WarningKind::StallNotFound, text));
        }
        None => {}
    }
    warnings.extend(warnings::warnings(machine, grid, flow, &result));
    if let Some((agreed, quasi3d)) = agreed.zip(result.quasi3d.as_ref()) {
        warnings.extend(agreed.throat_warnings(quasi3d));
        warnings.extend(work_warnings(quasi3d));
    }
    (result.warnings, result.warning_causes) = Warning::split(warnings);
    result.band = (result.overall.as_ref()).and_then(|overall| {
        point.band(machine, (method, machine.target), overall, &result.warning_causes)
    });
    Ok(result)
}

/// A margin that would contradict the status is left out, with a warning.
fn add_stall(
    machine: &Machine,
    flow: &Flow,
    onset: &Onset,
    result: &mut RunResult,
) -> Option<Warning> {
    let (stall, margin) =
        (result.stall.insert(onset.result(machine, result.method.of_line())), onset.margin(flow));
    let is_stalled = result.status == Status::Stalled;
    let (is_beyond, at) = (flow.throttle() < onset.flow.throttle(), stall.mass_flow);
    let text = match (is_stalled, margin < 0.0) {
        (true, true) | (false, false) if is_stalled || !is_beyond => {
            stall.margin = Some(margin);
            return None;
        }
        _ if (flow.throttle() / onset.flow.throttle() - 1.0).abs() < AT_ONSET => {
            stall.margin = (!is_stalled).then_some(0.0);
            return None;
        }
        (false, _) if is_beyond => format!(
            "the speed line stalls at {at:.5} kg/s, and this point lies on a second stable part beyond that. \
             A machine that is throttled would stall on the way here, so it has no margin"
        ),
        (false, _) => format!(
            "the total pressure is higher here than at the stall at {at:.5} kg/s, so the margin has no meaning"
        ),
        (true, _) => format!(
            "this point is stalled although the speed line is stable at {at:.5} kg/s, so it has no margin"
        ),
    };
    Some(Warning::new(WarningKind::Stall, text))
}

fn empty(
    machine: &Machine,
    method: Method,
    Verdict { status, cause, message }: Verdict,
) -> RunResult {
    RunResult {
        name: machine.name.clone(),
        fluid: machine.fluid.name().into(),
        method,
        status,
        message,
        overall: None,
        choke: Choke::default(),
        stall: None,
        losses: Vec::new(),
        dome: None,
        shafts: Vec::new(),
        rows: Vec::new(),
        stations: Vec::new(),
        quasi3d: None,
        warnings: Vec::new(),
        cause,
        warning_causes: Vec::new(),
        stages: Vec::new(),
        front_stall: Vec::new(),
        limit_load: None,
        band: None,
        generated_throats: None,
    }
}

fn without_solution(
    machine: &Machine,
    method: Method,
    line: &mut dyn SpeedLineSolver,
    Unsolved { method: failed, why, verdict }: Unsolved,
    extent: Extent,
) -> RunResult {
    let limit_load = ends::limit_load(machine, failed, &why)
        .or_else(|| (extent == Extent::Line).then(|| ends::mean_limit_load(machine))?);
    let unknown = || Choke { reason: Some("no flow could be solved".into()), ..Choke::default() };
    let choke = match (&*why, machine.target) {
        (NoSolution::TooMuchFlow(limit, end), Target::MassFlow(asked)) => {
            choke::report(machine, failed, end, Some(&Ok((*limit, end.clone()))), asked)
        }
        (NoSolution::NoStart(_), _) if extent == Extent::Point => unknown(),
        _ => {
            let end = machine.can_choke().then(|| line.limit());
            let flow = end.iter().flatten().map(|(_, flow)| flow).next().or(why.last());
            let report = |flow| choke::report(machine, method.of_line(), flow, end.as_ref(), 0.0);
            Choke { margin: None, rows: Vec::new(), ..flow.map_or_else(unknown, report) }
        }
    };
    let (warnings, warning_causes) = Warning::split(warnings::of_input(machine).collect());
    RunResult { choke, limit_load, warnings, warning_causes, ..empty(machine, method, verdict) }
}
