//! Blade-to-blade cases: their solutions in a designer's terms, and whether to trust them.

use super::result::{empty, solved};
use super::section;
use super::validity::judged;
use crate::cases::CascadeCase;
use crate::cases::cascade::{Inflow, Rate, Source};
use crate::progress::{Cancelled, Monitor, Progress};
use crate::results::{CascadeMethod, CascadeResult, CascadeSweep, Fault, Status};
use crate::solvers::cascade::{self, Back, Failure, Problem, Solution};
use rayon::prelude::*;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Solves the first point of a case. A point without a solution is a result too.
pub fn cascade(case: &CascadeCase, method: CascadeMethod) -> CascadeResult {
    first_point(case, method, &Monitor::default())
}

/// The same as [`cascade`]. Finite volumes give `progress` the number and the residual of each step.
pub fn cascade_with_progress(
    case: &CascadeCase,
    method: CascadeMethod,
    progress: impl Fn(usize, f64) + Sync,
) -> CascadeResult {
    let callback = |own| {
        if let Progress::TimeStep { step, residual } = own {
            progress(step, residual);
        }
        ControlFlow::Continue(())
    };
    first_point(case, method, &Monitor::new(&callback))
}

/// Solves every point of a case, on all threads.
pub fn cascade_sweep(case: &CascadeCase, method: CascadeMethod) -> CascadeSweep {
    every_point(case, method, &Monitor::default())
}

impl Monitor<'_> {
    /// [`cascade`] under this monitor.
    pub fn cascade(
        &self,
        case: &CascadeCase,
        method: CascadeMethod,
    ) -> Result<CascadeResult, Cancelled> {
        self.finish(first_point(case, method, self))
    }

    /// [`cascade_sweep`] under this monitor.
    pub fn cascade_sweep(
        &self,
        case: &CascadeCase,
        method: CascadeMethod,
    ) -> Result<CascadeSweep, Cancelled> {
        self.finish(every_point(case, method, self))
    }
}

fn first_point(case: &CascadeCase, method: CascadeMethod, monitor: &Monitor) -> CascadeResult {
    solve(case, method, &[(case.angles[0], case.rates[0])], monitor).swap_remove(0)
}

fn every_point(case: &CascadeCase, method: CascadeMethod, monitor: &Monitor) -> CascadeSweep {
    let pairs =
        case.rates.iter().flat_map(|&rate| case.angles.iter().map(move |&angle| (angle, rate)));
    CascadeSweep { points: solve(case, method, &pairs.collect::<Vec<_>>(), monitor) }
}

fn solve(
    case: &CascadeCase,
    method: CascadeMethod,
    points: &[(Inflow, Option<Rate>)],
    monitor: &Monitor,
) -> Vec<CascadeResult> {
    let viscous = case.viscous.or((method == CascadeMethod::NavierStokes).then_some(case.layers));
    let found;
    let (setting, section) = match &case.source {
        Source::Profile(setting) => (&**setting, None),
        Source::Row(machine, index, span) => {
            match section::solve(
                machine,
                (*index, *span),
                section::Own { profile: viscous.is_some(), shock: method.has_volumes() },
                monitor,
            ) {
                Ok(section) => {
                    found = section;
                    (&found.setting, Some(&found))
                }
                Err((status, message)) => {
                    let blank = empty(method, machine.fluid.name());
                    let failed = CascadeResult { status, message: Some(message), ..blank };
                    return vec![named(case, failed); points.len()];
                }
            }
        }
    };
    let point = |&(inflow, rate): &(Inflow, Option<Rate>)| {
        let angle = match inflow {
            Inflow::Angle(angle) => angle,
            Inflow::Incidence(more) => {
                section.map_or(more, |section| section.angle + section.hand * more)
            }
        };
        let at = |rate: Rate, back: Option<Back>| {
            one(
                method,
                &Problem {
                    setting,
                    angle,
                    rate,
                    back,
                    viscous,
                    refinement: case.refinement,
                    monitor,
                },
            )
        };
        let mut result = match (rate, section) {
            (Some(rate), _) => {
                let mut result = at(rate, case.exit_mach.map(Back::Mach));
                let found =
                    result.inlet_angle.filter(|found| (found - angle.to_degrees()).abs() > 0.05);
                result.warnings.extend(found.map(|found| format!(
                    "the inflow keeps its tangential velocity, but the blades set its angle, at {found:.2}°{}",
                    if case.exit_mach.is_none() { ". Give an exit Mach number too, to place the shocks" } else { "" }
                )));
                result
            }
            (None, Some(section)) if method.has_volumes() => {
                let (rate, back) = section.by_volumes();
                let mut result = at(rate, back);
                result.warnings.extend(section.departure(&result));
                result
            }
            (None, Some(section)) => of_row(section, points.len() > 1, |rate| at(rate, None)),
            (None, None) => unreachable!("a profile's case has a rate"),
        };
        result.warnings.extend(section.and_then(|section| section.warning.clone()));
        // A sweep plots no passages, and they are most of a result's size.
        result.field = result.field.filter(|_| points.len() == 1);
        CascadeResult {
            inlet_angle: result.inlet_angle.or(Some(angle.to_degrees())),
            throughflow_exit_angle: section
                .map(|section| section.exit().velocity.angle().to_degrees()),
            ..named(case, result)
        }
    };
    let (done, total) = (AtomicUsize::new(0), points.len());
    let reported = |pair| {
        let result = monitor.finish(()).ok().map(|()| point(pair))?;
        monitor
            .report(Progress::Points { done: done.fetch_add(1, Ordering::Relaxed) + 1, total })
            .ok()?;
        Some(result)
    };
    let stopped = || empty(method, setting.fluid.name());
    points.par_iter().with_max_len(1).map(|pair| reported(pair).unwrap_or_else(stopped)).collect()
}

/// Near choke a turbine's inflow is too sharp a condition, so its exit Mach number stands in.
/// A sweep holds one of the two throughout, and that is the exit's wherever the flow speeds up.
fn of_row(
    section: &section::Section,
    is_sweep: bool,
    at: impl Fn(Rate) -> CascadeResult,
) -> CascadeResult {
    if is_sweep {
        let by_exit = section.exit_mach > 1.2 * section.speed / section.setting.total.sound_speed;
        return at(if by_exit {
            Rate::ExitMach(section.exit_mach)
        } else {
            Rate::InletSpeed(section.speed)
        });
    }
    let (mut first, mach) = (at(Rate::InletSpeed(section.speed)), section.exit_mach);
    if let (None, Some(most), Some(message)) =
        (&first.exit, first.choking_mass_flow, &mut first.message)
    {
        *message = format!(
            "the section chokes at {most:.5} kg/s per metre of span, {:.1}% short of the through-flow's there. Lower the mass flow, or let the Euler method find the flow that it takes",
            100.0 * (1.0 - most / section.mass_flow)
        );
    }
    if first.exit.is_some() || !(0.6..1.0).contains(&mach) {
        return first;
    }
    let mut second = at(Rate::ExitMach(mach));
    let Some(speed) = second.inlet.as_ref().map(|inlet| inlet.velocity).filter(|_| second.valid)
    else {
        return first;
    };
    second.warnings.push(format!(
        "the section cannot take the through-flow's inflow, so it is solved at the through-flow's exit Mach number, {mach:.3}. Its inlet speed is then {:+.1}% off",
        100.0 * (speed / section.speed - 1.0)
    ));
    second
}

fn named(case: &CascadeCase, mut result: CascadeResult) -> CascadeResult {
    result.warnings.extend(case.warnings.iter().cloned());
    CascadeResult { name: case.name.clone(), ..result }
}

/// Without the plot's field.
pub(crate) fn of_problem(method: CascadeMethod, problem: &Problem) -> CascadeResult {
    CascadeResult { field: None, ..one(method, problem) }
}

fn one(method: CascadeMethod, problem: &Problem) -> CascadeResult {
    let (setting, history) = (problem.setting, RefCell::new(Vec::new()));
    let watch = |residual: f64| {
        history.borrow_mut().push(residual);
        problem.monitor.report(Progress::TimeStep { step: history.borrow().len(), residual })
    };
    let outcome = by_method(method, problem, &watch);
    let blank =
        CascadeResult { residuals: history.into_inner(), ..empty(method, setting.fluid.name()) };
    let fault = match outcome {
        Ok(solution) => return judged(setting, solved(setting, solution, blank)),
        Err(fault) => fault,
    };
    let (sheet, message) = (&setting.geometry.sheet, Some(fault.message(setting)));
    match fault {
        Fault::ChokedSooner(flow) | Fault::Failed(Failure::Choked { flow, .. }) => {
            let choking_mass_flow = Some(flow * sheet.thickness(sheet.planes[0]).recip());
            CascadeResult {
                status: Status::Choked,
                choking_mass_flow,
                message,
                fault: Some(fault),
                ..blank
            }
        }
        _ => CascadeResult { message, fault: Some(fault), ..blank },
    }
}

fn by_method(
    method: CascadeMethod,
    problem: &Problem,
    watch: &dyn Fn(f64) -> Result<(), Cancelled>,
) -> Result<Solution, Fault> {
    let is_viscous = problem.viscous.is_some();
    let outcome = match method {
        _ if method.has_volumes() && problem.setting.total.sound_speed.is_infinite() => {
            return Err(Fault::Incompressible);
        }
        CascadeMethod::Euler if is_viscous => return Err(Fault::ViscousEuler),
        CascadeMethod::Streamline if is_viscous => return Err(Fault::ViscousStreamlines),
        CascadeMethod::Euler | CascadeMethod::NavierStokes => cascade::by_volumes(problem, watch),
        CascadeMethod::Potential => cascade::by_potential(problem),
        CascadeMethod::Streamline => cascade::by_streamlines(problem),
    };
    outcome.map_err(|failure| match failure {
        Failure::Choked { flow, viscous: false } if is_viscous => Fault::ChokedSooner(flow),
        Failure::NotConverged if method == CascadeMethod::Streamline => Fault::UnsettledStreamlines,
        _ => Fault::Failed(failure),
    })
}
