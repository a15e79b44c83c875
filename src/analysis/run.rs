//! One operating point: the flow, then the two ends of its speed line, then the results.

use super::dome;
use super::performance::stall::{NoOnset, Onset};
use super::performance::{choke, losses, overall, rows, stall, status, warnings};
use super::quasi3d::Loop;
use crate::flow::{Flow, Limit, NoSolution, Obstacle, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::progress::{Cancelled, Monitor};
use crate::results::{Choke, Method, RunResult, Verdict, Warning, WarningKind};
use crate::solvers::throughflow::Grid;

/// Solves a machine at its operating point, and finds where its speed line chokes and stalls.
///
/// A point without a solution is a result too: its `status` and `message` say why.
pub fn run(machine: &Machine, method: Method) -> RunResult {
    solve(machine, method, true, &Monitor::default())
}

/// The same as [`run`], but faster because it does not follow the speed line to its ends. Each row
/// has its choking flow, and the machine has one only if the point asked for lies beyond it.
pub fn point(machine: &Machine, method: Method) -> RunResult {
    solve(machine, method, false, &Monitor::default())
}

impl Monitor<'_> {
    /// [`run`] under this monitor.
    pub fn run(&self, machine: &Machine, method: Method) -> Result<RunResult, Cancelled> {
        self.finish(solve(machine, method, true, self))
    }

    /// [`point`] under this monitor.
    pub fn point(&self, machine: &Machine, method: Method) -> Result<RunResult, Cancelled> {
        self.finish(solve(machine, method, false, self))
    }
}

/// The two ends of a speed line, as far as they were sought.
#[derive(Default)]
struct Ends {
    limit: Option<(Limit, Flow)>,
    onset: Option<Result<Onset, NoOnset>>,
}

fn solve(machine: &Machine, method: Method, to_the_ends: bool, monitor: &Monitor) -> RunResult {
    method.with_line(machine, monitor, |line, grid| {
        let result = line.solve(machine.target).and_then(|flow| {
            let mut ends = Ends::default();
            if to_the_ends {
                ends.limit = machine.can_choke().then(|| line.limit().ok()).flatten();
                ends.onset = stall::find(machine, line, grid.is_none());
            }
            let solved = |flow: &Flow| {
                solved(machine, method, grid, flow, &ends)
                    .map_err(|obstacle| Box::new(NoSolution::NoStart(obstacle)))
            };
            let (mut result, warnings) = match method {
                Method::Quasi3d => {
                    let agreed = Loop::converge(machine, machine.target, flow, monitor)?;
                    let ((result, warnings), quasi3d) =
                        (solved(&agreed.flow)?, agreed.result(machine.target, to_the_ends));
                    let warnings =
                        [agreed.warnings(), warnings, agreed.throat_warnings(&quasi3d)].concat();
                    (RunResult { quasi3d: Some(quasi3d), ..result }, warnings)
                }
                _ => solved(&flow)?,
            };
            (result.warnings, result.warning_causes) = Warning::split(warnings);
            Ok(result)
        });
        result.unwrap_or_else(|no_solution| without_solution(machine, method, line, &no_solution))
    })
}

fn solved(
    machine: &Machine,
    method: Method,
    grid: Option<&Grid>,
    flow: &Flow,
    ends: &Ends,
) -> Result<(RunResult, Vec<Warning>), Obstacle> {
    let budgets = losses::budgets(machine, flow)?;
    let overall = overall::overall(machine, flow, &budgets);
    let limit = ends.limit.as_ref().map(|(limit, end)| (limit, end));
    let onset = ends.onset.as_ref().and_then(|onset| onset.as_ref().ok());
    let rows: Vec<_> =
        machine.rows().map(|(index, row)| rows::row(machine, grid, flow, index, row)).collect();
    let (dome, mut warnings) = dome::of_flow(machine, flow, &rows);
    let result = RunResult {
        choke: choke::report(machine, flow, limit, flow.mass_flow),
        stall: onset.map(|onset| onset.result(machine, Some(flow))),
        losses: losses::breakdown(machine, flow, &budgets, &overall),
        overall: Some(overall),
        shafts: overall::shafts(machine, flow, &budgets),
        rows,
        dome,
        stations: rows::stations(machine, flow)?,
        ..empty(machine, method, status::condition(machine, flow, onset))
    };
    warnings.extend(warnings::warnings(machine, grid, flow, &result));
    if let Some(Err(why)) = ends.onset {
        let text = format!("the speed line's stall was not found, so the margin is unknown: {why}");
        warnings.push(Warning::new(WarningKind::StallNotFound, text));
    }
    Ok((result, warnings))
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
    }
}

fn without_solution(
    machine: &Machine,
    method: Method,
    line: &mut dyn SpeedLineSolver,
    no_solution: &NoSolution,
) -> RunResult {
    let choke = match (no_solution, machine.target) {
        (NoSolution::TooMuchFlow(limit, end), Target::MassFlow(asked)) => {
            choke::report(machine, end, Some((limit, end)), asked)
        }
        (
            NoSolution::Ended { last, .. }
            | NoSolution::AbovePeak(last)
            | NoSolution::TooMuchFlow(_, last),
            _,
        ) => {
            let limit = machine.can_choke().then(|| line.limit().ok()).flatten();
            Choke {
                margin: None,
                rows: Vec::new(),
                ..choke::report(
                    machine,
                    last,
                    limit.as_ref().map(|(limit, end)| (limit, end)),
                    last.mass_flow,
                )
            }
        }
        (NoSolution::NoStart(_), _) => {
            Choke { reason: Some("no flow could be solved".into()), ..Choke::default() }
        }
    };
    RunResult {
        choke,
        ..empty(machine, method, status::failure(machine, machine.target, no_solution))
    }
}
