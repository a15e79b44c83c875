//! Whether a blade-to-blade solution is within its method.

use crate::analysis::dome;
use crate::cases::cascade::Setting;
use crate::numerics::least_by;
use crate::results::{
    Breach, CascadeLoss, CascadeMethod, CascadePoint, CascadeResult, Fault, STRONGEST_SHOCK, Side,
    Status,
};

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

/// Marks a solution that is beyond the method, and warns of what comes near it.
pub(crate) fn judged(setting: &Setting, mut result: CascadeResult) -> CascadeResult {
    let geometry = &setting.geometry;
    result.blocked =
        geometry.blades.iter().map(|blade| blade.base / (blade.tangent.x * geometry.pitch)).sum();
    let mut breaches = shocks(&mut result);
    warn_of_two_phases(setting, &mut result);
    breaches.extend(wakes(&mut result));
    breaches.extend(imbalance(setting, &result));
    breaches.extend(separations(&mut result));
    if !breaches.is_empty() {
        let fault = Fault::Beyond(breaches);
        result.warnings.insert(0, fault.message(setting));
        (result.valid, result.message, result.fault) =
            (false, Some(fault.message(setting)), Some(fault));
    }
    result
}

/// Those of the isentropic methods.
fn shocks(result: &mut CascadeResult) -> Vec<Breach> {
    let (mut breaches, mach) = (Vec::new(), result.peak_mach.unwrap_or(0.0));
    let lowest = least_by(&result.surface, |point| point.pressure);
    let Some(lowest) = lowest.filter(|_| !result.method.has_volumes()) else { return breaches };
    if mach > STRONGEST_SHOCK {
        breaches.push(Breach::StrongShock { mach, x: lowest.x });
    } else if mach > LOSSY_SHOCK && result.reynolds.is_some() {
        result.warnings.push(format!(
            "the Mach number reaches {mach:.2}, and the loss leaves out that of the shock itself"
        ));
    }
    if result.exit.as_ref().is_some_and(|exit| exit.mach > 1.0) {
        breaches.push(Breach::SupersonicExit);
    }
    breaches
}

fn warn_of_two_phases(Setting { fluid, total, .. }: &Setting, result: &mut CascadeResult) {
    let Some(&CascadePoint { pressure, x, .. }) = least_by(&result.surface, |point| point.pressure)
    else {
        return;
    };
    let entry = fluid
        .at_ps(pressure, total.entropy, total)
        .ok()
        .and_then(|state| dome::entry(fluid, &state));
    result.warnings.extend(entry.map(|entry| format!("at x = {x:.5} the flow runs {entry}")));
    if pressure < 0.0 {
        result.warnings.push(format!(
            "the pressure falls below zero at x = {x:.5}, so a liquid would cavitate"
        ));
    }
}

fn wakes(result: &mut CascadeResult) -> Vec<Breach> {
    let mut breaches =
        Vec::from_iter((result.blocked > WIDEST_BASE).then_some(Breach::WideBase(result.blocked)));
    match (&result.loss, result.reynolds) {
        (Some(loss), Some(_)) if loss.entropy_rise < 0.0 => breaches.push(Breach::NegativeLoss),
        (Some(CascadeLoss { viscous: Some(mixing), .. }), None)
            if mixing.zeta > EULER_MIXING + 0.6 * result.blocked =>
        {
            breaches.push(Breach::InviscidSeparation(mixing.zeta));
            result.status = Status::Stalled;
        }
        _ => {}
    }
    breaches
}

/// In a flow without loss, the torque of the pressure is the change of swirl.
fn imbalance(setting: &Setting, result: &CascadeResult) -> Option<Breach> {
    let is_ideal = result.method == CascadeMethod::Potential
        && result.reynolds.is_none()
        && result.peak_mach? < 1.0;
    let (far, near, geometry) =
        (result.swirl_change?, result.swirl_change_by_pressure?, &setting.geometry);
    let least = 0.2 * result.inlet.as_ref()?.velocity * geometry.sheet.radius(geometry.extent()[0]);
    let misfit = (far - near).abs() / far.abs().max(least);
    (is_ideal && misfit > WORST_BALANCE).then_some(Breach::Imbalance(misfit))
}

fn separations(result: &mut CascadeResult) -> Vec<Breach> {
    let (mut breaches, is_integral) = (Vec::new(), !result.method.has_volumes());
    for layer in &result.layers {
        let end = result
            .surface
            .iter()
            .rfind(|point| (point.blade, point.side) == (layer.blade, layer.side));
        let closes =
            end.and_then(|point| point.skin_friction).is_some_and(|friction| friction > 0.0);
        if layer.separated_fraction > LONGEST_SEPARATION[usize::from(closes)] {
            let side = if layer.side == Side::Suction { "suction" } else { "pressure" };
            let breach = Breach::Separation { side, fraction: layer.separated_fraction };
            match is_integral {
                true => breaches.push(breach),
                false => result
                    .warnings
                    .push(format!("{breach}, which a turbulence model gives only roughly")),
            }
            if is_integral || !closes {
                result.status = Status::Stalled;
            }
        }
    }
    breaches
}
