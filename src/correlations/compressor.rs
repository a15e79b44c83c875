//! Axial compressor cascades: Lieblein's correlations (NASA SP-36) in the fits of Aungier's book,
//! as recalled, with Howell's wall losses.
//!
//! The inlet angle is positive and the row turns the flow towards zero. Losses are total pressure
//! over the inlet's total less static pressure. The data are for solidities from 0.4 to 2.5 and
//! inlet angles up to 70°.

use super::Source::*;
use super::{Losses, Triangle, deviation, friction, gaps, saturated};
use crate::geometry::Cascade;
use std::f64::consts::FRAC_PI_2;

/// The factor on the incidence of a circular-arc blade, against that of the 65 series.
const SHAPE: f64 = 0.7;

/// The share of a throat that boundary layers and shocks leave open at choke.
pub(crate) const THROAT: f64 = 0.96;

/// The incidences of least loss, and at which the loss has doubled towards choke and stall.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bucket {
    pub design: f64,
    pub choke: f64,
    pub stall: f64,
}

pub(crate) fn bucket(blade: &Cascade, mach: f64) -> Bucket {
    let (metal, solidity) =
        (blade.angles[0].to_degrees().clamp(5.0, 75.0), blade.solidity.min(2.5));
    let (camber, thickness) =
        ((blade.angles[0] - blade.angles[1]).to_degrees().max(0.0), blade.thickness / blade.chord);
    let flat = metal.powf(0.914 + solidity.powi(3) / 160.0)
        / (5.0 + 46.0 * (-2.3 * solidity).exp())
        - 0.1 * solidity.powi(3) * ((metal - 70.0) / 4.0).exp();
    let slope = 0.025 * solidity
        - 0.06
        - (metal / 90.0).powf(1.0 + 1.2 * solidity) / (1.5 + 0.43 * solidity);
    let design =
        SHAPE * (10.0 * thickness).powf(0.28 / (0.1 + thickness.powf(0.3))) * flat + slope * camber;
    let to_stall = (10.3 + (2.92 - (metal + design + 8.0) / 15.6) * camber / 8.2).max(3.0);
    let to_choke = (9.0
        - (1.0 - (30.0 / (metal + design - 8.0).max(20.0)).powf(0.48)) * camber / 4.176)
        .max(3.0);
    let [choke, stall] = [
        design - to_choke / (1.0 + 0.5 * mach.powi(3)),
        design + to_stall / (1.0 + 0.5 * (SHAPE * mach).powi(3)),
    ];
    // The range closes unevenly as the Mach number rises, and the least loss moves with it.
    let least = choke + (stall - choke) * to_choke / (to_choke + to_stall);
    // A transonic inflow enters best nearly along the suction surface, so thick blades want more incidence.
    let wedge = (1.1 * (blade.thickness - blade.edges[0]) / blade.chord).atan().to_degrees();
    let x = ((mach - 0.6) / 0.4).clamp(0.0, 1.0);
    let shift = (wedge - least) * x * x * (3.0 - 2.0 * x);
    let [design, choke, stall] = [least, choke, stall].map(|angle| (angle + shift).to_radians());
    Bucket { design, choke, stall }
}

/// Carter's rule, with Lieblein's slope against incidence.
pub(crate) fn deviation(blade: &Cascade, bucket: &Bucket, inlet: &Triangle) -> f64 {
    let ([leading, trailing], solidity) = (blade.angles, blade.solidity);
    let design = deviation::carter(leading, trailing, solidity, blade.camber_position) - trailing;
    let slope = (1.0
        + (solidity + 0.25 * solidity.powi(4)) * (leading.to_degrees().max(0.0) / 53.0).powf(2.5))
        / (3.1 * solidity).exp();
    design + slope.min(1.0) * (inlet.angle() - leading - bucket.design)
}

/// The blade's own boundary layers, at the best incidence and away from it. Towards stall the loss
/// of the `walls` grows with them.
pub(crate) fn profile(
    blade: &Cascade,
    bucket: &Bucket,
    [inlet, exit]: [&Triangle; 2],
    viscosity: f64,
    roughness: f64,
    walls: f64,
) -> Losses {
    let (best, leaving) = (blade.angles[0] + bucket.design, exit.angle());
    let turning = (best.tan() - leaving.tan()).max(0.0);
    let speed_ratio = best.cos() / leaving.cos();
    let diffusion = saturated(
        ((1.12 + 0.61 * best.cos().powi(2) / blade.solidity * turning) / speed_ratio - 1.0)
            .max(0.0),
        1.3,
    );
    let momentum = 0.004 * (1.0 + 3.1 * diffusion * diffusion + 0.4 * diffusion.powi(8));
    let reynolds = inlet.density * inlet.speed() * blade.chord / viscosity;
    let least = 2.0 * momentum * blade.solidity / leaving.cos()
        * saturated(speed_ratio, 1.5).powi(2)
        * friction::reynolds_factor(reynolds, roughness / blade.chord, [-0.5, -0.2]);
    let incidence = inlet.angle() - blade.angles[0] - bucket.design;
    let rise = match incidence
        / (if incidence > 0.0 { bucket.stall } else { bucket.choke } - bucket.design)
    {
        x if incidence > 0.0 && x > 1.0 => 2.0 * x - 1.0,
        x if x > 2.0 => 4.0 * x - 4.0,
        x => x * x,
    };
    let growing = if incidence > 0.0 { least + walls } else { least };
    // Far outside the bucket the flow has left the blade, and loses its velocity normal to it.
    let beyond = (incidence.abs() - (bucket.stall - bucket.choke)).clamp(0.0, FRAC_PI_2);
    Losses::of([
        (Friction, least),
        (Incidence, saturated(growing * rise, 0.3) + 0.8 * beyond.sin().powi(2)),
    ])
}

/// Howell's annulus and secondary drag, and the loss of what leaks over the tips.
pub(crate) fn walls(
    blade: &Cascade,
    [inlet, exit]: [&Triangle; 2],
    height: f64,
    clearance: f64,
) -> Losses {
    let (pitch, speed) = (blade.pitch(), inlet.speed());
    let meridional = 0.5 * (inlet.meridional + exit.meridional);
    let mean = meridional.hypot(0.5 * (inlet.tangential + exit.tangential));
    let turned = (inlet.swirl() - exit.swirl()).abs() * 2.0 / (inlet.radius + exit.radius);
    let drag = 0.02 * pitch / height
        + 0.018 * saturated(2.0 * turned / (blade.solidity * mean), 2.0).powi(2);
    // For one blade, at unit radius.
    let mass_flow = inlet.density * inlet.meridional * pitch * height;
    let tip = gaps::tip_leak(
        mass_flow * turned,
        [height * blade.length, 1.0],
        clearance * blade.chord,
        0.5 * (inlet.density + exit.density),
        mass_flow,
    );
    // The stagger stands for the mean flow angle, or a slow streamline would lose ever more.
    Losses::of([
        (
            EndWall,
            saturated(drag * blade.solidity * (mean / speed).powi(2) / blade.stagger.cos(), 0.5),
        ),
        (
            Clearance,
            saturated(
                2.0 * tip.flow_fraction * tip.pressure_difference / (inlet.density * speed * speed),
                0.5,
            ),
        ),
    ])
}

/// The blockage of the end walls behind a row. It grows with the staggered spacing and the
/// clearance, as Smith (1970) found, and half of any excess from `upstream` is left.
pub(crate) fn blockage(blade: &Cascade, height: f64, clearance: f64, upstream: f64) -> f64 {
    let own =
        saturated((0.13 * blade.pitch() * blade.stagger.cos() + 2.0 * clearance) / height, 0.2);
    own.max(0.5 * (upstream + own))
}
