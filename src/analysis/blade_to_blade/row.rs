//! A section of a row: which end sets its flow, and whether that flow is the row's.

use super::method::{has_fallback, moved_on, one, steady};
use super::result::empty;
use super::section::{Own, RowSpan, Section};
use crate::cases::cascade::{Inflow, Rate, Viscous};
use crate::numerics::{Point, least_by};
use crate::progress::Monitor;
use crate::results::{CascadeMethod, CascadeResult, Departure, Fault, Status};
use crate::solvers::cascade::{Back, Problem};

/// A section is its row's within this share of the mass flow, these degrees of incidence, and this
/// share of a turbine's exit speed.
pub(crate) const FLOW: f64 = 0.03;
const INCIDENCE: f64 = 2.0;
const EXIT_SPEED: f64 = 0.25;
/// A smaller departure of the flow is not worth a word.
const NOTICEABLE: f64 = 0.005;
/// How often an exit pressure is set again, unless the flow is off by more than the second share.
const RESETS: usize = 2;
const FAR_OFF: f64 = 0.08;
/// d ln(flow)/d ln(exit Mach number) of a turbine's section that is not yet choked.
const LEAST_SLOPE: f64 = 0.35;
/// Above this exit Mach number a turbine's inflow hardly changes, and cannot set the flow.
pub(crate) const STIFF: f64 = 0.6;
/// Above this one it is so near choke that the potential method, too, goes by the exit first.
const NEARLY_SONIC: f64 = 0.8;

pub(crate) type Condition = (Rate, Option<Back>);

/// One point of a case.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Request {
    pub method: CascadeMethod,
    pub inflow: Inflow,
    /// Without it the through-flow sets the flow.
    pub rate: Option<Rate>,
    pub back: Option<Back>,
    pub viscous: Option<Viscous>,
    pub refinement: f64,
    pub is_sweep: bool,
}

impl Request {
    /// The inviscid flow at the through-flow's own point.
    pub const USUAL: Self = Self {
        method: CascadeMethod::Automatic,
        inflow: Inflow::Incidence(0.0),
        rate: None,
        back: None,
        viscous: None,
        refinement: 1.0,
        is_sweep: false,
    };
}

/// What can set a section's flow by a method, in the order in which it is tried. Near choke the
/// inflow cannot place a shock. A turbine then has its exit pressure, and a compressor a throttle
/// through the through-flow's point.
fn conditions(section: &Section, method: CascadeMethod) -> Vec<Condition> {
    let inflow = (Rate::InletSpeed(section.speed), None);
    let throttle = (inflow.0, Some(Back::Throttle(section.back[0])));
    let (exit, is_stiff) = ((Rate::ExitMach(section.back[1]), None), section.exit_mach > STIFF);
    match (method.has_volumes(), section.expands) {
        (true, true) if is_stiff => vec![exit, inflow],
        (true, true) => vec![inflow, exit],
        (true, false) => vec![throttle],
        (false, true) if (NEARLY_SONIC..1.0).contains(&section.exit_mach) => vec![exit, inflow],
        (false, true) if is_stiff && section.exit_mach < 1.0 => vec![inflow, exit],
        (false, _) => vec![inflow],
    }
}

/// `section` is that of the `place`, for the first method that the `request` tries.
pub(crate) fn solve(
    place: &RowSpan,
    section: &Section,
    request: &Request,
    monitor: &Monitor,
) -> CascadeResult {
    let first = by_method(section, request, false, monitor);
    if !has_fallback(request.method, &section.setting) {
        return first;
    }
    if let Some(spilling) = spilling(section, request, &first, monitor) {
        return spilling;
    }
    let profile = request.viscous.is_some();
    moved_on(first, profile, |method| match place.section(Own { profile, shock: true }) {
        Ok(section) => by_method(&section, &Request { method, ..*request }, true, monitor),
        Err(cause) => failed(method, section.setting.fluid.name(), cause),
    })
}

/// The `problem` of a compressor's section that hands some flow to its neighbours. It has `kept` this
/// share, and meets it at more incidence.
pub(crate) fn spilled(section: &Section, problem: &Problem, kept: f64) -> CascadeResult {
    let inflow = Point::from_angle(section.angle) * section.speed;
    let meridional_mach = section.inlet_mach * section.angle.cos();
    let inflow =
        Point::new(inflow.x * kept.powf((1.0 - meridional_mach.powi(2)).recip()), inflow.y);
    let (angle, rate) = (inflow.angle(), Rate::InletSpeed(inflow.length()));
    with_inlet_angle(
        one(CascadeMethod::Potential, &Problem { angle, rate, ..*problem }),
        angle,
        None,
    )
}

/// A compressor's section that only just chokes still stands for its row at a little less flow.
fn spilling(
    section: &Section,
    request: &Request,
    choked: &CascadeResult,
    monitor: &Monitor,
) -> Option<CascadeResult> {
    let is_own_point = request.rate.is_none()
        && !request.is_sweep
        && matches!(request.inflow, Inflow::Incidence(0.0));
    let kept = 1.0 - 0.95 * FLOW;
    choked
        .choking_mass_flow
        .filter(|&most| is_own_point && !section.expands && most > kept * section.mass_flow)?;
    let problem = Problem {
        viscous: request.viscous,
        refinement: request.refinement,
        ..section.problem(monitor)
    };
    let result = spilled(section, &problem, kept);
    let is_valid = against_row(result.clone(), section, section.angle).valid;
    let mut result = described(result, section);
    let doubt = "the section is choked at the through-flow's own flow, so it is solved at 3% less. Open the throat at this span";
    result.warnings.insert(0, doubt.into());
    is_valid.then_some(CascadeResult { doubt: Some(doubt.into()), ..result })
}

fn described(mut result: CascadeResult, section: &Section) -> CascadeResult {
    result.warnings.extend(section.warning.clone());
    result.throughflow_exit_angle = Some(section.exit().velocity.angle().to_degrees());
    result
}

pub(crate) fn failed(method: CascadeMethod, fluid: &str, cause: String) -> CascadeResult {
    CascadeResult { message: Some(cause.clone()), cause, ..empty(method, fluid) }
}

/// A method that `is_fallback` was not asked for, so its grid may be changed too.
fn by_method(
    section: &Section,
    request: &Request,
    is_fallback: bool,
    monitor: &Monitor,
) -> CascadeResult {
    let (setting, Request { method, viscous, refinement, .. }) = (&section.setting, *request);
    let angle = match request.inflow {
        Inflow::Angle(angle) => angle,
        Inflow::Incidence(more) => section.angle + section.hand * more,
    };
    let has_fallback = has_fallback(method, setting);
    let at = |(rate, back): Condition| {
        let problem =
            Problem { setting, angle, rate, back, viscous, refinement, has_fallback, monitor };
        if is_fallback { steady(method, &problem) } else { one(method, &problem) }
    };
    let result = match request.rate {
        Some(rate) => with_inlet_angle(at((rate, request.back)), angle, Some(request)),
        None => {
            let judged = |own| against_row(with_inlet_angle(at(own), angle, None), section, angle);
            // A sweep holds one end throughout, and that is the exit wherever the flow speeds up.
            let speeds_up = section.exit().velocity.length() > 1.2 * section.speed;
            let mut tried = conditions(section, method);
            if request.is_sweep && speeds_up && section.exit_mach > 0.0 {
                tried[0] = (Rate::ExitMach(section.back[1]), None);
            }
            tried.truncate(if request.is_sweep { 1 } else { tried.len() });
            best(section, tried, if request.is_sweep { 0 } else { RESETS }, judged)
        }
    };
    described(result, section)
}

/// The exit pressure, or its Mach number, that brings a `result` nearer to its row's flow.
pub(crate) fn reset(
    condition: Condition,
    result: &CascadeResult,
    section: &Section,
) -> Option<Condition> {
    let lack = 1.0 - result.mass_flow? / section.mass_flow;
    match condition {
        _ if result.status == Status::Choked && lack > 0.0 => None,
        // A compressor's line is flat, so a throttle through the pressure that it found gives the flow.
        (rate, Some(Back::Throttle(_))) => {
            Some((rate, Some(Back::Throttle(result.exit.as_ref()?.pressure))))
        }
        (Rate::ExitMach(mach), _) if lack.abs() < FAR_OFF => {
            Some((Rate::ExitMach(mach * (1.0 + lack / (1.0 - mach * mach).max(LEAST_SLOPE))), None))
        }
        _ => None,
    }
}

/// The first result that is valid, or else the first that has a flow.
fn best(
    section: &Section,
    mut conditions: Vec<Condition>,
    mut resets: usize,
    solve: impl Fn(Condition) -> CascadeResult,
) -> CascadeResult {
    let mut results = Vec::new();
    while let Some(&condition) = conditions.get(results.len()) {
        let result = solve(condition);
        if result.valid {
            return result;
        }
        let is_off = matches!(result.fault, Some(Fault::OffRow(_)));
        if let Some(next) = reset(condition, &result, section).filter(|_| is_off && resets > 0) {
            conditions.insert(results.len() + 1, next);
            resets -= 1;
        } else if result.method.has_volumes() && !(is_off && result.status == Status::Solved) {
            // What is choked or unsteady is so at either end.
            conditions.clear();
        }
        results.push(result);
    }
    least_by(results, |own| f64::from(own.exit.is_none())).expect("something sets the flow")
}

/// Finite volumes find their own inlet angle, which is a surprise if the `request` set the flow.
pub(super) fn with_inlet_angle(
    mut result: CascadeResult,
    angle: f64,
    request: Option<&Request>,
) -> CascadeResult {
    let found = *result.inlet_angle.get_or_insert(angle.to_degrees());
    if let Some(request) = request.filter(|_| (found - angle.to_degrees()).abs() > 0.05) {
        let advice = ". Give an exit Mach number too, to place the shocks";
        result.warnings.push(format!(
            "the inflow keeps its tangential velocity, but the blades set its angle, at {found:.2}°{}",
            if request.back.is_none() { advice } else { "" }
        ));
    }
    result
}

/// Marks a solution that is far from its row's flow. `angle` is the inlet angle that was asked for;
/// at another than the row's, the flow is another too.
pub(crate) fn against_row(
    mut result: CascadeResult,
    section: &Section,
    angle: f64,
) -> CascadeResult {
    let (Some(flow), Some(exit)) = (result.mass_flow, &result.exit) else {
        return choked_short(result, section);
    };
    let excess = if angle == section.angle { flow / section.mass_flow - 1.0 } else { 0.0 };
    let faster = exit.velocity / section.exit().velocity.length() - 1.0;
    let steeper = section.hand * result.inlet_angle.map_or(0.0, |own| own - angle.to_degrees());
    let is_gauged = section.expands && !section.is_wheel && angle == section.angle;
    let departures = [
        (excess.abs() > FLOW).then_some(Departure::MassFlow(excess)),
        (steeper.abs() > INCIDENCE).then_some(Departure::Incidence(steeper)),
        (is_gauged && faster.abs() > EXIT_SPEED).then_some(Departure::ExitSpeed(faster)),
    ];
    match departures.into_iter().flatten().next().map(Fault::OffRow) {
        Some(fault) => {
            result.warnings.insert(usize::from(!result.valid), fault.message(&section.setting));
            if result.valid {
                (result.valid, result.cause) = (false, fault.cause(&section.setting));
                (result.message, result.fault) =
                    (Some(fault.message(&section.setting)), Some(fault));
            }
        }
        None if excess.abs() > NOTICEABLE => result.warnings.push(format!(
            "{}. Within {:.0}% it still stands for its row, and this needs no action",
            Departure::MassFlow(excess),
            100.0 * FLOW
        )),
        None => {}
    }
    result
}

fn choked_short(mut result: CascadeResult, section: &Section) -> CascadeResult {
    if let Some(most) = result.choking_mass_flow {
        result.cause = format!(
            "the section chokes, and passes at most {most:.5} kg/s per metre of span, {:.1}% short of the through-flow's there",
            100.0 * (1.0 - most / section.mass_flow)
        );
        let advice = "Lower the mass flow, or let the Euler method find the flow that it takes";
        result.message = Some(format!("{}. {advice}", result.cause));
    }
    result
}
