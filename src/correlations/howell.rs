//! The walls of an axial compressor row: Howell's drag coefficients, as commonly quoted, and the
//! leak over its tips. Losses are total pressure over the inlet's total less static pressure.

use super::tip_leakage::tip_leak;
use super::{Cap, Caps, Triangle};
use crate::geometry::Cascade;

const LIFT: Cap = Cap { term: "lift coefficient in the secondary drag", limit: 2.0 };
const END_WALL: Cap = Cap { term: "end-wall loss coefficient", limit: 0.5 };
const CLEARANCE: Cap = Cap { term: "clearance loss coefficient", limit: 0.5 };

/// The change of Vθ at the mean radius.
fn turning([inlet, exit]: [&Triangle; 2]) -> f64 {
    (inlet.swirl() - exit.swirl()).abs() * 2.0 / (inlet.radius + exit.radius)
}

/// The annulus drag, CDa = 0.02 s/h, and the secondary drag, CDs = 0.018 CL².
pub(crate) fn end_wall_loss(
    blade: &Cascade,
    edges: [&Triangle; 2],
    height: f64,
    caps: Caps,
) -> f64 {
    let [inlet, exit] = edges;
    let meridional = 0.5 * (inlet.meridional + exit.meridional);
    let w_mean = meridional.hypot(0.5 * (inlet.tangential + exit.tangential));
    let lift = caps.saturated(LIFT, 2.0 * turning(edges) / (blade.solidity * w_mean));
    let drag = 0.02 * blade.pitch() / height + 0.018 * lift.powi(2);
    // The stagger stands for the mean flow angle, or a slow streamline would lose ever more.
    let loss = drag * blade.solidity * (w_mean / inlet.speed()).powi(2) / blade.stagger.cos();
    caps.saturated(END_WALL, loss)
}

/// The leak of Aungier 1995, eqs. 25 and 39 to 41, through a gap as long as the chord. His is as
/// long as the blade is meridionally.
pub(crate) fn clearance_loss(
    blade: &Cascade,
    edges: [&Triangle; 2],
    height: f64,
    clearance: f64,
    caps: Caps,
) -> f64 {
    let ([inlet, exit], w1) = (edges, edges[0].speed());
    // For one blade, at unit radius.
    let mass_flow = inlet.density * inlet.meridional * blade.pitch() * height;
    let tip = tip_leak(
        mass_flow * turning(edges),
        [height * blade.length, 1.0],
        clearance * blade.chord,
        0.5 * (inlet.density + exit.density),
        mass_flow,
    );
    let loss = 2.0 * tip.flow_fraction * tip.pressure_difference / (inlet.density * w1 * w1);
    caps.saturated(CLEARANCE, loss)
}
