//! Lieblein's correlations for axial compressor cascades (NASA SP-36), in the fits of Aungier,
//! *Axial-Flow Compressors*, 2003. Numbers in brackets are that book's equations.
//!
//! The inlet angle is positive and the row turns the flow towards zero. Losses are total pressure
//! over the inlet's total less static pressure. The data are for solidities from 0.4 to 2.5 and
//! inlet angles up to 70°.

use super::{Cap, Caps, Triangle, carter, reynolds};
use crate::geometry::{Cascade, Series};
use std::f64::consts::FRAC_PI_2;

/// From this Mach number, and over this much more, the bucket moves to its transonic place.
const TRANSONIC_ONSET: f64 = 0.6;
const TRANSONIC_WIDTH: f64 = 0.4;
/// The least half-width of the bucket at low speed, in degrees.
const LEAST_RANGE: f64 = 3.0;

const DIFFUSION: Cap = Cap { term: "equivalent diffusion factor less one", limit: 1.3 };
const VELOCITY_RATIO: Cap = Cap { term: "velocity ratio in the profile loss", limit: 1.5 };
const INCIDENCE: Cap = Cap { term: "incidence loss coefficient", limit: 0.3 };

/// The incidences of least loss, and at which the loss has doubled towards choke and stall.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bucket {
    pub design: f64,
    pub choke: f64,
    pub stall: f64,
}

/// The factor Ksh on the incidence of a section, against that of the 65 series. None is published for
/// a controlled-diffusion section, whose front is most like that series'.
fn shape_factor(series: Series) -> f64 {
    match series {
        Series::Arcs => 0.7,
        Series::Naca65 | Series::ControlledDiffusion => 1.0,
        Series::C4 => 1.1,
    }
}

/// The design incidence at low speed, i* = Ksh Kt (i0*)10 + n θ, from the inlet's blade angle κ1,
/// the camber θ, the solidity σ and the thickness over the chord. Angles are in degrees.
fn design_incidence(kappa1: f64, theta: f64, sigma: f64, thickness: f64, k_sh: f64) -> f64 {
    let i0 = kappa1.powf(0.914 + sigma.powi(3) / 160.0) / (5.0 + 46.0 * (-2.3 * sigma).exp())
        - 0.1 * sigma.powi(3) * ((kappa1 - 70.0) / 4.0).exp();
    let n = 0.025 * sigma - 0.06 - (kappa1 / 90.0).powf(1.0 + 1.2 * sigma) / (1.5 + 0.43 * sigma);
    k_sh * (10.0 * thickness).powf(0.28 / (0.1 + thickness.powf(0.3))) * i0 + n * theta
}

/// The ranges Rc and Rs from the design's inlet angle β1 to choke and to stall, at low speed and in
/// degrees. The angle at each end is taken 8° from β1, where the book iterates.
fn ranges(beta1: f64, theta: f64) -> [f64; 2] {
    let to_choke = 9.0 - (1.0 - (30.0 / (beta1 - 8.0).max(20.0)).powf(0.48)) * theta / 4.176;
    let to_stall = 10.3 + (2.92 - (beta1 + 8.0) / 15.6) * theta / 8.2;
    [to_choke, to_stall].map(|range| range.max(LEAST_RANGE))
}

/// The loss bucket at an inlet Mach number. `transonic_incidence` is the fitted constant.
pub(crate) fn bucket(blade: &Cascade, mach: f64, transonic_incidence: f64) -> Bucket {
    let (kappa1, sigma) = (blade.angles[0].to_degrees().clamp(5.0, 75.0), blade.solidity.min(2.5));
    let theta = (blade.angles[0] - blade.angles[1]).to_degrees().max(0.0);
    let k_sh = shape_factor(blade.series);
    let design = design_incidence(kappa1, theta, sigma, blade.thickness / blade.chord, k_sh);
    let [to_choke, to_stall] = ranges(kappa1 + design, theta);
    // The range closes unevenly as the Mach number rises, and the least loss moves with it.
    let choke = design - to_choke / (1.0 + 0.5 * mach.powi(3));
    let stall = design + to_stall / (1.0 + 0.5 * (k_sh * mach).powi(3));
    let least = choke + (stall - choke) * to_choke / (to_choke + to_stall);
    // A transonic inflow enters best nearly along the suction surface, so thick blades want more.
    let wedge = transonic_incidence * (blade.thickness - blade.edges[0]) / blade.chord;
    let x = ((mach - TRANSONIC_ONSET) / TRANSONIC_WIDTH).clamp(0.0, 1.0);
    let shift = (wedge.atan().to_degrees() - least) * x * x * (3.0 - 2.0 * x);
    let [design, choke, stall] = [least, choke, stall].map(|angle| (angle + shift).to_radians());
    Bucket { design, choke, stall }
}

/// The slope ∂δ/∂i of the deviation at the design incidence.
fn deviation_slope(kappa1: f64, sigma: f64) -> f64 {
    let growth = (sigma + 0.25 * sigma.powi(4)) * (kappa1.to_degrees().max(0.0) / 53.0).powf(2.5);
    ((1.0 + growth) / (3.1 * sigma).exp()).min(1.0)
}

/// Carter's rule at the design incidence, and Lieblein's slope away from it.
pub(crate) fn deviation(blade: &Cascade, bucket: &Bucket, inlet: &Triangle) -> f64 {
    let ([kappa1, kappa2], sigma) = (blade.angles, blade.solidity);
    let design = carter::exit_angle(kappa1, kappa2, sigma, blade.camber_position) - kappa2;
    design + deviation_slope(kappa1, sigma) * (inlet.angle() - kappa1 - bucket.design)
}

/// The profile loss ω* at the design incidence (6-36, 6-39, 6-46), with K1 = 0.004 and K2 = 1, for
/// flow angles β1 and β2 at one radius and one meridional velocity.
fn design_loss([beta1, beta2]: [f64; 2], sigma: f64, caps: Caps) -> f64 {
    let (turning, w2_over_w1) = ((beta1.tan() - beta2.tan()).max(0.0), beta1.cos() / beta2.cos());
    let d_eq = (1.12 + 0.61 * beta1.cos().powi(2) / sigma * turning) / w2_over_w1;
    let excess = caps.saturated(DIFFUSION, (d_eq - 1.0).max(0.0));
    let momentum = 0.004 * (1.0 + 3.1 * excess * excess + 0.4 * excess.powi(8));
    2.0 * momentum * sigma / beta2.cos() * caps.saturated(VELOCITY_RATIO, w2_over_w1).powi(2)
}

/// The least loss of the blade's own boundary layers, at its Reynolds number and roughness.
pub(crate) fn profile_loss(
    blade: &Cascade,
    bucket: &Bucket,
    [inlet, exit]: [&Triangle; 2],
    viscosity: f64,
    roughness: f64,
    caps: Caps,
) -> f64 {
    let reynolds = inlet.density * inlet.speed() * blade.chord / viscosity;
    design_loss([blade.angles[0] + bucket.design, exit.angle()], blade.solidity, caps)
        * reynolds::profile_factor(reynolds, roughness / blade.chord, [-0.5, -0.2])
}

/// What is lost beyond the `least` profile loss: a parabola in ξ, the incidence over the bucket's
/// half-width, and its tangents beyond ξ = 1 and ξ = −2. Towards stall the `end_wall` loss grows too.
pub(crate) fn incidence_loss(
    blade: &Cascade,
    bucket: &Bucket,
    inlet: &Triangle,
    least: f64,
    end_wall: f64,
    caps: Caps,
) -> f64 {
    let incidence = inlet.angle() - blade.angles[0] - bucket.design;
    let (end, growing) =
        if incidence > 0.0 { (bucket.stall, least + end_wall) } else { (bucket.choke, least) };
    let rise = match incidence / (end - bucket.design) {
        xi if incidence > 0.0 && xi > 1.0 => 2.0 * xi - 1.0,
        xi if xi > 2.0 => 4.0 * xi - 4.0,
        xi => xi * xi,
    };
    // Far outside the bucket the flow has left the blade, and loses its velocity normal to it.
    let beyond = (incidence.abs() - (bucket.stall - bucket.choke)).clamp(0.0, FRAC_PI_2);
    caps.saturated(INCIDENCE, growing * rise) + 0.8 * beyond.sin().powi(2)
}
