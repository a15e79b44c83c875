//! Oh, Yoon and Chung's set of impeller losses (1997), as TurboFlow states it. The incidence loss and
//! the weights of the mean velocity are unchecked.
//!
//! Losses are of adiabatic head, and works are parasitic; both are in J/kg. The exit's velocities are
//! those behind the blades.

use super::impeller::{Impeller, ImpellerFlow, Inducer};
use super::{Cap, Caps, churchill, coppage};
use std::f64::consts::PI;

/// The middle of the range from 0.5 to 0.7 that is quoted for it.
const F_INC: f64 = 0.6;

const RISE: Cap = Cap { term: "ratio (r₂ − r₁ₛ)/r₂ in the clearance loss", limit: 0.05 };
const RECIRCULATION: Cap =
    Cap { term: "recirculation's work over the square of the tip speed", limit: 0.3 };

/// f_inc ΔWθ²/2, where ΔWθ is what the mean inflow must lose to follow the blade.
pub(crate) fn incidence_loss(inducer: &Inducer) -> f64 {
    let inflow = inducer.mean();
    0.5 * F_INC * (inflow.tangential - inflow.meridional * inducer.blade_angles[1].tan()).powi(2)
}

/// Coppage's 0.05 D² U2².
pub(crate) fn loading_loss(impeller: &Impeller, flow: &ImpellerFlow) -> f64 {
    0.05 * (coppage::diffusion_factor(impeller, flow, flow.exit.speed()) * flow.exit.blade_speed)
        .powi(2)
}

/// 2 cf (L/d) W̄², with W̄ = (V1s + V2 + W1s + 2 W1h + 3 W2)/8 and the friction factor of a pipe.
pub(crate) fn friction_loss(impeller: &Impeller, flow: &ImpellerFlow) -> f64 {
    let (hub, shroud, exit) = (flow.inducer.hub(), flow.inducer.shroud(), &flow.exit);
    let [v1s, v2] = [shroud, exit].map(|edge| edge.meridional.hypot(edge.swirl() / edge.radius));
    let w_mean = (v1s + v2 + shroud.speed() + 2.0 * hub.speed() + 3.0 * exit.speed()) / 8.0;
    let (diameter, density) = (impeller.hydraulic_diameter(), 0.5 * (hub.density + exit.density));
    let cf = churchill::fanning(w_mean, diameter, flow.viscosity / density, impeller.roughness);
    2.0 * cf * impeller.blade.camber_length / diameter * w_mean * w_mean
}

/// 0.6 (ε/b2) Vθ2 √{4π (r1s² − r1h²) Vθ2 Vm1 / [b2 Z (r2 − r1s)(1 + ρ2/ρ1)]}.
pub(crate) fn clearance_loss(impeller: &Impeller, flow: &ImpellerFlow, caps: Caps) -> f64 {
    if impeller.clearance == 0.0 {
        return 0.0;
    }
    let (inlet, exit, b2) = (flow.inducer.mean(), &flow.exit, impeller.widths[1]);
    let [r1h, r1s] = [flow.inducer.hub().radius, flow.inducer.shroud().radius];
    let (v_theta2, rise) =
        ((exit.swirl() / exit.radius).abs(), caps.at_least(RISE, 1.0 - r1s / exit.radius));
    let squared = 4.0 * PI * (r1s * r1s - r1h * r1h).abs() * v_theta2 * inlet.meridional
        / (b2 * impeller.blades * rise * exit.radius * (1.0 + exit.density / inlet.density));
    0.6 * impeller.clearance / b2 * v_theta2 * squared.sqrt()
}

/// Johnston and Dean's ½ Vm2² [e/(1 − e)]², for a wake that fills the fraction e of an exit as wide as
/// its diffuser. The `jet_excess` is e/(1 − e).
pub(crate) fn mixing_loss(flow: &ImpellerFlow, jet_excess: f64) -> f64 {
    0.5 * (jet_excess * flow.exit.meridional).powi(2)
}

/// f ρ̄ r2² U2³/(4ṁ), with f = 2.67 Re^−0.5 while it is laminar and then 0.0622 Re^−0.2. The change is
/// where the two meet, at Re = 2.8e5; at the published 3e5 it would be a step.
pub(crate) fn disk_friction(flow: &ImpellerFlow) -> f64 {
    let (exit, u2) = (&flow.exit, flow.exit.blade_speed.max(1e-6));
    let reynolds = exit.density * u2 * exit.radius / flow.viscosity;
    let f = (2.67 / reynolds.sqrt()).max(0.0622 / reynolds.powf(0.2));
    let density = 0.5 * (flow.inducer.mean().density + exit.density);
    f * density * exit.radius.powi(2) * u2.powi(3) / (4.0 * flow.mass_flow)
}

/// 8e-5 sinh(3.5 α2³) D² U2².
pub(crate) fn recirculation(impeller: &Impeller, flow: &ImpellerFlow, caps: Caps) -> f64 {
    let (exit, d) = (&flow.exit, coppage::diffusion_factor(impeller, flow, flow.exit.speed()));
    let alpha2 = (exit.swirl() / exit.radius / exit.meridional).atan().max(0.0);
    caps.saturated(RECIRCULATION, 8e-5 * (3.5 * alpha2.powi(3)).sinh() * d * d)
        * exit.blade_speed.powi(2)
}
