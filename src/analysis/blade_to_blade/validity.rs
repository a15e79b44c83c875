//! Why a blade-to-blade method has no solution, or one that is beyond it, in a designer's words.

use crate::analysis::dome;
use crate::cases::cascade::Setting;
use crate::fluid::FluidError;
use crate::numerics::least_by;
use crate::results::{CascadeMethod, CascadeResult, Side, Status};
use crate::solvers::cascade::Failure;

/// Ahead of a stronger shock than this, an isentropic jump is too far from the real one.
pub(crate) const STRONGEST_SHOCK: f64 = 1.3;
/// From this Mach number the loss of a shock is worth a warning.
const LOSSY_SHOCK: f64 = 1.15;
/// A layer that leaves the blade separated over more than this share of it is beyond the method.
/// A bubble that closes again may be longer.
const LONGEST_SEPARATION: [f64; 2] = [0.2, 0.4];

/// Behind a base that is wider than this share of the passage, the dead air decides the flow.
pub(crate) const WIDEST_BASE: f64 = 0.25;
/// The blades' pressure torque may miss the change of swirl by this share.
const WORST_BALANCE: f64 = 0.03;

/// An Euler flow that loses more than this, beyond its shocks and its bases, has left the blade.
const EULER_MIXING: f64 = 0.05;

pub(crate) fn message(setting: &Setting, failure: Failure, per_span: f64) -> String {
    let at = |place| setting.lattice.sheet.words(place);
    match failure {
        Failure::Fluid(FluidError::Vacuum) => "the flow on the blade is far supersonic, which is beyond the method. Lower the Mach number or the incidence; the Euler method reaches furthest".into(),
        Failure::Fluid(error) => format!("{error}; {}", error.remedy().unwrap_or("ask for a slower flow")),
        Failure::Grid(place) => format!("no grid without folds could be made {}. Look for a dent or a stray point in the profile there", at(place)),
        Failure::ShortSplitter => "a blade ends so far ahead of its neighbours that their passages join again, which the grid cannot follow. Use the streamline method".into(),
        Failure::Supersonic => "the inflow is supersonic, which is beyond the method. Use the Euler method".into(),
        Failure::Unsteady => "the finite volumes reach no steady flow; `residuals` has their history. That is usual near stall, and near choke unless the exit Mach number sets the flow. Give that, lower the incidence, or try a lower refinement".into(),
        Failure::Table(place) => format!("the fluid changes too sharply for its table {}, as it does beside the critical point. Use the potential method", at(place)),
        Failure::NotConverged(Some([mass_flow, mach])) => format!(
            "the flow is beyond the method: the solutions end at {:.5} kg/s per metre of span, with a Mach number of {mach:.2} on the blade. Lower the Mach number or the incidence, or use the Euler method",
            mass_flow * per_span
        ),
        Failure::NotConverged(None) | Failure::Choked { .. } => "the iteration does not converge. Check the signs of the inlet angle and the speed, or lower the Mach number".into(),
        Failure::Layers(place) => format!(
            "the boundary layers do not settle {}. That is usual with a large separation, which is beyond the method. Lower the incidence, or solve the inviscid flow",
            at(place)
        ),
        Failure::Sonic(place) => format!("the flow is supersonic {}, which is beyond the streamline method. Use the potential method", at(place)),
    }
}

/// Marks a solution that is beyond the method, and warns of what comes near it.
pub(crate) fn judged(setting: &Setting, mut result: CascadeResult) -> CascadeResult {
    let (mut beyond, peak) = (Vec::new(), result.peak_mach.unwrap_or(0.0));
    let is_isentropic = !result.method.has_volumes();
    if let Some(lowest) = least_by(&result.surface, |point| point.pressure) {
        if is_isentropic && peak > STRONGEST_SHOCK {
            beyond.push(format!("the Mach number reaches {peak:.2} at x = {:.5}, and a shock above {STRONGEST_SHOCK} is not isentropic", lowest.x));
        } else if is_isentropic && peak > LOSSY_SHOCK && result.reynolds.is_some() {
            result.warnings.push(format!("the Mach number reaches {peak:.2}, and the loss leaves out that of the shock itself"));
        }
        let state =
            setting.fluid.at_ps(lowest.pressure, setting.total.entropy, &setting.total).ok();
        let entry = state.and_then(|state| dome::entry(&setting.fluid, &state));
        result
            .warnings
            .extend(entry.map(|entry| format!("at x = {:.5} the flow runs {entry}", lowest.x)));
        if lowest.pressure < 0.0 {
            result.warnings.push(format!(
                "the pressure falls below zero at x = {:.5}, so a liquid would cavitate",
                lowest.x
            ));
        }
    }
    if is_isentropic && result.exit.as_ref().is_some_and(|exit| exit.mach > 1.0) {
        beyond
            .push("the exit is supersonic, and its waves reflect from the end of the grid".into());
    }
    let lattice = &setting.lattice;
    let bases = lattice.blades.iter().map(|blade| blade.base / (blade.tangent.x * lattice.pitch));
    let blocked: f64 = bases.sum();
    result.blocked = blocked;
    if blocked > WIDEST_BASE {
        beyond.push(format!("the trailing edges fill {:.0}% of the pitch", 100.0 * blocked));
    }
    if result.reynolds.is_some() && result.loss.as_ref().is_some_and(|loss| loss.entropy_rise < 0.0)
    {
        result.contradicts_itself = true;
        beyond.push("the wakes mix out to a loss below zero".into());
    }
    let mixing = result
        .loss
        .as_ref()
        .and_then(|loss| loss.viscous.as_ref())
        .filter(|_| result.reynolds.is_none());
    if let Some(mixing) = mixing.filter(|part| part.zeta > EULER_MIXING + 0.6 * blocked) {
        beyond.push(format!("the flow separates, with a zeta of {:.2} outside its shocks, and only viscosity can say how", mixing.zeta));
        result.status = Status::Stalled;
    }
    let is_ideal =
        result.method == CascadeMethod::Potential && result.reynolds.is_none() && peak < 1.0;
    if let (Some(far), Some(near), Some(inlet)) =
        (result.swirl_change, result.swirl_change_by_pressure, &result.inlet)
    {
        let least = 0.2 * inlet.velocity * lattice.sheet.radius(lattice.extent()[0]);
        let misfit = (far - near).abs() / far.abs().max(least);
        if is_ideal && misfit > WORST_BALANCE {
            result.contradicts_itself = true;
            beyond.push(format!(
                "the force on the blades misses the turning of the flow by {:.0}%",
                100.0 * misfit
            ));
        }
    }
    for layer in &result.layers {
        let end = result
            .surface
            .iter()
            .rfind(|point| (point.blade, point.side) == (layer.blade, layer.side));
        let closes =
            end.and_then(|point| point.skin_friction).is_some_and(|friction| friction > 0.0);
        if layer.separated_fraction > LONGEST_SEPARATION[usize::from(closes)] {
            let side = if layer.side == Side::Suction { "suction" } else { "pressure" };
            let message = format!(
                "the flow is separated over {:.0}% of a {side} side",
                100.0 * layer.separated_fraction
            );
            if is_isentropic {
                beyond.push(message);
            } else {
                result
                    .warnings
                    .push(format!("{message}, which a turbulence model gives only roughly"));
            }
            if is_isentropic || !closes {
                result.status = Status::Stalled;
            }
        }
    }
    if !beyond.is_empty() {
        let message = format!(
            "this is beyond the method: {}. The results are only a guide",
            beyond.join("; ")
        );
        result.warnings.insert(0, message.clone());
        (result.valid, result.message) = (false, Some(message));
    }
    result
}
