//! One operating point: the flow, then the two ends of its speed line, then the results.

use super::dome;
use super::performance::stall::Onset;
use super::performance::{choke, losses, overall, rows, stall, status, warnings};
use super::quasi3d::Loop;
use crate::flow::{Flow, Limit, NoSolution, Obstacle, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::results::{Choke, Method, RunResult, Status};
use crate::solvers::throughflow::Grid;

/// Solves a machine at its operating point, and finds where its speed line chokes and stalls.
///
/// A point without a solution is a result too: its `status` and `message` say why.
pub fn run(machine: &Machine, method: Method) -> RunResult {
    solve(machine, method, true)
}

/// The same as [`run`], but faster because it does not follow the speed line to its ends. Each row
/// has its choking flow, and the machine has one only if the point asked for lies beyond it.
pub fn point(machine: &Machine, method: Method) -> RunResult {
    solve(machine, method, false)
}

fn solve(machine: &Machine, method: Method, to_the_ends: bool) -> RunResult {
    method.with_line(machine, |line, grid| {
        let result = line.solve(machine.target).and_then(|flow| {
            let limit = (to_the_ends && machine.can_choke()).then(|| line.limit().ok()).flatten();
            let onset = to_the_ends.then(|| stall::find(machine, line, grid.is_none())).flatten();
            if method != Method::Quasi3d {
                return Ok(
                    solved(machine, method, grid, &flow, limit, onset).map_err(NoSolution::NoStart)?
                );
            }
            let agreed = Loop::converge(machine, machine.target, flow)?;
            let mut result = solved(&agreed.machine, method, grid, &agreed.flow, limit, onset)
                .map_err(NoSolution::NoStart)?;
            result.warnings.splice(0..0, agreed.warnings());
            let quasi3d = agreed.result(machine.target, to_the_ends);
            result.warnings.extend(quasi3d.rows.iter().filter_map(|row| {
                let share = row.choking.as_ref()?.blade_to_blade? / agreed.flow.mass_flow;
                (share < 0.98).then(|| format!("{}: its sections choke at {:.0}% of this flow by potential flow, so the methods disagree on its throat", row.name, 100.0 * share))
            }));
            Ok(RunResult { quasi3d: Some(quasi3d), ..result })
        });
        result.unwrap_or_else(|no_solution| without_solution(machine, method, line, &no_solution))
    })
}

fn solved(
    machine: &Machine,
    method: Method,
    grid: Option<&Grid>,
    flow: &Flow,
    limit: Option<(Limit, Flow)>,
    onset: Option<Onset>,
) -> Result<RunResult, Obstacle> {
    let budgets = losses::budgets(machine, flow)?;
    let (overall, (status, message)) = (
        overall::overall(machine, flow, &budgets),
        status::condition(machine, flow, onset.as_ref()),
    );
    let mut result = RunResult {
        choke: choke::report(
            machine,
            flow,
            limit.as_ref().map(|(limit, end)| (limit, end)),
            flow.mass_flow,
        ),
        stall: onset.map(|onset| onset.result(machine, Some(flow))),
        losses: losses::breakdown(machine, flow, &budgets, &overall),
        overall: Some(overall),
        shafts: overall::shafts(machine, flow, &budgets),
        rows: machine
            .rows()
            .map(|(index, row)| rows::row(machine, grid, flow, index, row))
            .collect(),
        stations: rows::stations(machine, flow)?,
        ..empty(machine, method, status, message)
    };
    (result.dome, result.warnings) = dome::of_flow(machine, flow, &result.rows);
    result.warnings.extend(warnings::warnings(machine, grid, flow, &result));
    Ok(result)
}

fn empty(machine: &Machine, method: Method, status: Status, message: Option<String>) -> RunResult {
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
    let (status, message) = status::failure(machine, machine.target, no_solution);
    RunResult { choke, ..empty(machine, method, status, Some(message)) }
}
