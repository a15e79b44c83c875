//! Blade-to-blade cases: their solutions in a designer's terms, and whether to trust them.

use super::section;
use super::validity::{judged, message};
use crate::cases::CascadeCase;
use crate::cases::cascade::{Inflow, Rate, Setting, Source};
use crate::numerics::bounds;
use crate::results::{
    CascadeLayer, CascadeLoss, CascadeLossPart, CascadeMethod, CascadePlane, CascadePoint,
    CascadeResult, CascadeSweep, Field, Side, Status,
};
use crate::solvers::cascade::{self, Back, Failure, Plane, Problem, Solution, SurfacePoint};
use rayon::prelude::*;
use std::cell::RefCell;

/// Solves the first point of a case. A point without a solution is a result too.
pub fn cascade(case: &CascadeCase, method: CascadeMethod) -> CascadeResult {
    cascade_with_progress(case, method, |_, _| {})
}

/// The same as [`cascade`]. Finite volumes give `progress` the number and the residual of each step.
pub fn cascade_with_progress(
    case: &CascadeCase,
    method: CascadeMethod,
    progress: impl Fn(usize, f64) + Sync,
) -> CascadeResult {
    solve(case, method, &[(case.angles[0], case.rates[0])], &progress).swap_remove(0)
}

/// Solves every point of a case, on all threads.
pub fn cascade_sweep(case: &CascadeCase, method: CascadeMethod) -> CascadeSweep {
    let pairs =
        case.rates.iter().flat_map(|&rate| case.angles.iter().map(move |&angle| (angle, rate)));
    CascadeSweep { points: solve(case, method, &pairs.collect::<Vec<_>>(), &|_, _| {}) }
}

fn solve(
    case: &CascadeCase,
    method: CascadeMethod,
    points: &[(Inflow, Option<Rate>)],
    progress: &(dyn Fn(usize, f64) + Sync),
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
                &Problem { setting, angle, rate, back, viscous, refinement: case.refinement },
                progress,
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
    points.par_iter().with_max_len(1).map(point).collect()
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

fn empty(method: CascadeMethod, fluid: &str) -> CascadeResult {
    CascadeResult {
        name: String::new(),
        fluid: fluid.into(),
        method,
        status: Status::Failed,
        message: None,
        valid: false,
        inlet_angle: None,
        exit_angle: None,
        throughflow_exit_angle: None,
        mass_flow: None,
        choking_mass_flow: None,
        inlet: None,
        exit: None,
        loss: None,
        reynolds: None,
        peak_mach: None,
        base_pressure: None,
        base_width: None,
        swirl_change: None,
        swirl_change_by_pressure: None,
        mass_imbalance: None,
        residuals: Vec::new(),
        layers: Vec::new(),
        surface: Vec::new(),
        warnings: Vec::new(),
        field: None,
        contradicts_itself: false,
        blocked: 0.0,
    }
}

fn named(case: &CascadeCase, mut result: CascadeResult) -> CascadeResult {
    result.warnings.extend(case.warnings.iter().cloned());
    CascadeResult { name: case.name.clone(), ..result }
}

/// Without the plot's field.
pub(crate) fn of_problem(method: CascadeMethod, problem: &Problem) -> CascadeResult {
    CascadeResult { field: None, ..one(method, problem, &|_, _| {}) }
}

fn one(method: CascadeMethod, problem: &Problem, progress: &dyn Fn(usize, f64)) -> CascadeResult {
    let (setting, sheet) = (problem.setting, &problem.setting.lattice.sheet);
    let per_span = sheet.thickness(sheet.planes[0]).recip();
    let (mut blank, history) = (empty(method, setting.fluid.name()), RefCell::new(Vec::new()));
    let watch = |residual: f64| {
        history.borrow_mut().push(residual);
        progress(history.borrow().len(), residual);
    };
    let outcome = match method {
        _ if method.has_volumes() && setting.total.sound_speed.is_infinite() => {
            let message = "finite volumes need a compressible fluid. Use the potential method";
            return CascadeResult { message: Some(message.into()), ..blank };
        }
        CascadeMethod::Euler if problem.viscous.is_some() => {
            let message = "the Euler equations have no viscosity. Use the Navier-Stokes method, or an inviscid flow";
            return CascadeResult { message: Some(message.into()), ..blank };
        }
        CascadeMethod::Euler | CascadeMethod::NavierStokes => cascade::by_volumes(problem, &watch),
        CascadeMethod::Potential => cascade::by_potential(problem),
        CascadeMethod::Streamline if problem.viscous.is_some() => {
            let message = "the streamline method smears the nose, where the boundary layers start. Use the potential method, or an inviscid flow";
            return CascadeResult { message: Some(message.into()), ..blank };
        }
        CascadeMethod::Streamline => cascade::by_streamlines(problem),
    };
    blank.residuals = history.into_inner();
    match outcome {
        Ok(solution) => judged(setting, solved(setting, solution, per_span, blank)),
        Err(Failure::Choked { flow: most, viscous }) => {
            let less = if problem.viscous.is_some() && !viscous {
                ", and sooner with its boundary layers"
            } else {
                ""
            };
            let message = format!(
                "the passage chokes at {:.5} kg/s per metre of span{less}. Ask for a lower Mach number",
                most * per_span
            );
            CascadeResult {
                status: Status::Choked,
                message: Some(message),
                choking_mass_flow: Some(most * per_span),
                ..blank
            }
        }
        Err(Failure::NotConverged(_)) if method == CascadeMethod::Streamline => {
            let message = "the streamlines do not settle. Use the potential method";
            CascadeResult { message: Some(message.into()), ..blank }
        }
        Err(failure) => {
            CascadeResult { message: Some(message(setting, failure, per_span)), ..blank }
        }
    }
}

fn layer(
    blade: usize,
    side: Side,
    points: &[SurfacePoint],
    setting: &Setting,
) -> Option<CascadeLayer> {
    points.first()?.layer?;
    let is_separated =
        |point: &&SurfacePoint| point.layer.is_some_and(|layer| layer.skin_friction < 0.0);
    let x = |point: &SurfacePoint| setting.lattice.sheet.physical(point.place).x;
    let length = |pair: &[SurfacePoint]| pair[0].place.distance(pair[1].place);
    let separated = points
        .windows(2)
        .filter(|pair| is_separated(&&pair[1]))
        .map(length)
        .fold(0.0, |a, b| a + b);
    // A layer that comes round the nose from the other side may be turbulent there already.
    let start = points
        .iter()
        .rposition(|point| point.layer.is_some_and(|layer| !layer.turbulent))
        .map_or(0, |i| i + 1);
    Some(CascadeLayer {
        blade,
        side,
        transition: points.get(start).map(x),
        separation: points.iter().find(is_separated).map(x),
        separated_fraction: separated / points.windows(2).map(length).sum::<f64>(),
    })
}

fn solved(
    setting: &Setting,
    solution: Solution,
    per_span: f64,
    mut result: CascadeResult,
) -> CascadeResult {
    let (Solution { inlet, exit, ideal: [ideal_pressure, ideal_speed], .. }, sheet) =
        (&solution, &setting.lattice.sheet);
    let swirl =
        |plane: &Plane| plane.radius * (plane.velocity.y + setting.shaft_speed * plane.radius);
    let (change, speed) = (swirl(exit) - swirl(inlet), inlet.velocity.length());
    for (blade, sides) in solution.sides.iter().enumerate() {
        let suction = usize::from(change > 0.0);
        for (side, points) in
            [(Side::Suction, &sides[suction]), (Side::Pressure, &sides[1 - suction])]
        {
            result.layers.extend(layer(blade, side, points, setting));
            result.surface.extend(points.iter().map(|point| CascadePoint {
                blade,
                side,
                x: sheet.physical(point.place).x,
                y: sheet.physical(point.place).y,
                velocity_ratio: point.speed / speed,
                mach_isentropic: point.mach,
                pressure: point.pressure,
                displacement_thickness:
                    point.layer.map(|layer| layer.momentum_thickness * layer.shape_factor),
                momentum_thickness: point.layer.map(|layer| layer.momentum_thickness),
                shape_factor: point.layer.map(|layer| layer.shape_factor),
                skin_friction: point.layer.map(|layer| layer.skin_friction),
                turbulent: point.layer.map(|layer| layer.turbulent),
            }));
        }
    }
    let plane = |plane: &Plane| CascadePlane {
        mach: plane.velocity.length() / plane.state.sound_speed,
        velocity: plane.velocity.length(),
        pressure: plane.state.pressure,
        total_pressure: plane.total_pressure,
    };
    let mut loss = match solution.reynolds.is_some() || solution.captured.is_some() {
        true => CascadeLoss {
            omega: (ideal_pressure - exit.total_pressure)
                / (inlet.total_pressure - inlet.state.pressure),
            zeta: 1.0 - (exit.velocity.length() / ideal_speed).powi(2),
            entropy_rise: exit.state.entropy - inlet.state.entropy,
            shock: None,
            viscous: None,
        },
        false => {
            CascadeLoss { omega: 0.0, zeta: 0.0, entropy_rise: 0.0, shock: None, viscous: None }
        }
    };
    if let Some(captured) = &solution.captured {
        let share =
            (captured.shock_entropy / loss.entropy_rise.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        [loss.shock, loss.viscous] = [share, 1.0 - share].map(|share| {
            Some(CascadeLossPart {
                omega: share * loss.omega,
                zeta: share * loss.zeta,
                entropy_rise: share * loss.entropy_rise,
            })
        });
        if captured.is_overloaded {
            result.warnings.push("the exit Mach number is not reached: this is the limit load, at which the meridional flow is sonic".into());
        }
        result.mass_imbalance = Some(captured.imbalance);
        result.inlet_angle = Some(inlet.velocity.angle().to_degrees());
    }
    let (mass_flow, main) = (Some(solution.mass_flow * per_span), &setting.lattice.blades[0]);
    CascadeResult {
        status: if solution.choked { Status::Choked } else { Status::Solved },
        message: solution.choked.then(|| "the passage runs choked".into()),
        valid: true,
        exit_angle: Some(exit.velocity.angle().to_degrees()),
        mass_flow,
        choking_mass_flow: mass_flow.filter(|_| solution.choked),
        inlet: Some(plane(inlet)),
        exit: Some(plane(exit)),
        loss: Some(loss),
        reynolds: solution.reynolds,
        peak_mach: Some(bounds(result.surface.iter().map(|point| point.mach_isentropic)).1),
        base_pressure: Some(solution.base_pressure),
        base_width: Some(main.base * sheet.radius(main.tail().x)),
        swirl_change: Some(change),
        swirl_change_by_pressure: Some(solution.pressure_torque),
        field: Some(Field {
            lattice: setting.lattice.clone(),
            cells: solution.field,
            blocks: solution.captured.map_or(Vec::new(), |own| own.blocks),
        }),
        ..result
    }
}
