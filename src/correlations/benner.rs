//! The secondary and incidence losses of axial turbine cascades by Benner, Sjolander and Moustapha,
//! as TurboFlow states them.
//!
//! The exit angle is positive. Losses are total pressure over the exit's total less static pressure.

use super::kacker_okapuu::mean_flow;
use super::{Cap, Caps, Triangle};
use crate::geometry::Cascade;
use std::f64::consts::FRAC_PI_2;

/// The displacement thickness δ* of the inlet's wall layers over the height, which is seldom known.
const WALL_LAYER: f64 = 0.011;
/// The polynomial turns over beyond this χ, so its tangent goes on from there.
const LAST_CHI: f64 = 5.0;

const PENETRATION: Cap = Cap { term: "depth of the secondary flow over the height", limit: 0.9 };
const SECONDARY: Cap = Cap { term: "secondary loss coefficient", limit: 1.0 };
const INCIDENCE: Cap = Cap { term: "fraction of the kinetic energy lost by incidence", limit: 0.5 };

/// CR = cos α1 / cos α2.
fn convergence_ratio([inlet, exit]: [&Triangle; 2]) -> f64 {
    (inlet.cosine() / exit.cosine()).clamp(0.5, 10.0)
}

/// Z_TE/h: the fraction of the span that the secondary flow fills, where no profile loss counts.
pub(crate) fn penetration_depth(
    blade: &Cascade,
    edges: [&Triangle; 2],
    height: f64,
    caps: Caps,
) -> f64 {
    let ([mean_cosine, turning], aspect) = (mean_flow(edges), height / blade.chord);
    let f_t = 2.0 * blade.pitch() / blade.length * mean_cosine * mean_cosine * turning;
    let depth = 0.1 * f_t.powf(0.79) / (convergence_ratio(edges).sqrt() * aspect.powf(0.55));
    caps.saturated(PENETRATION, depth + 32.7 * WALL_LAYER.powi(2))
}

/// The lesser of the forms for low and for high aspect ratios, which cross at 2.
pub(crate) fn secondary_loss(
    blade: &Cascade,
    edges: [&Triangle; 2],
    height: f64,
    caps: Caps,
) -> f64 {
    let (aspect, layer) = (height / blade.chord, (1.2 * WALL_LAYER).tanh());
    let by_aspect =
        ((0.038 + 0.41 * layer) / aspect.powf(0.55)).min((0.052 + 0.56 * layer) / aspect);
    let stagger = blade.stagger.cos();
    let shape =
        stagger.sqrt() * convergence_ratio(edges) * (edges[1].cosine() / stagger).powf(0.55);
    caps.saturated(SECONDARY, by_aspect / shape)
}

/// χ = (d/s)^−0.05 We^−0.2 (cos β1/cos β2)^−1.4 i. The wedge angle We is guessed from the
/// thickness, unless the section states it.
fn incidence_parameter(blade: &Cascade, inlet: &Triangle) -> f64 {
    let guess = ((blade.thickness - blade.edges[0]) / (0.3 * blade.chord)).atan();
    let half_wedge = blade.inlet_wedge.map_or(guess, |wedge| 0.5 * wedge);
    let wedge = 2.0 * half_wedge.to_degrees().clamp(5.0, 30.0);
    let convergence = blade.angles[0].cos() / blade.angles[1].cos();
    let nose = (blade.edges[0] / blade.pitch()).max(0.01);
    nose.powf(-0.05)
        * wedge.powf(-0.2)
        * convergence.powf(-1.4)
        * (blade.angles[0] - inlet.angle()).to_degrees()
}

/// The kinetic energy Δφ² that is lost at χ.
fn incidence_curve(chi: f64) -> f64 {
    let rising = |x: f64| {
        [3.711e-7, -5.318e-6, 1.106e-5, 9.017e-5, -1.542e-4, -2.506e-4, 1.327e-3, -6.149e-5]
            .iter()
            .fold(0.0, |sum, c| (sum + c) * x)
    };
    match chi {
        ..0.0 => chi * (1.358e-4 * chi - 8.72e-4),
        ..LAST_CHI => rising(chi),
        _ => {
            let rise = rising(LAST_CHI + 0.001) - rising(LAST_CHI - 0.001);
            rising(LAST_CHI) + (chi - LAST_CHI) * rise / 0.002
        }
    }
}

/// The kinetic energy Δφ² that is lost at an incidence. No more can be lost than the velocity normal
/// to the blade, which is little in guide vanes.
pub(crate) fn incidence_loss(blade: &Cascade, [inlet, exit]: [&Triangle; 2], caps: Caps) -> f64 {
    let lost = incidence_curve(incidence_parameter(blade, inlet)).max(0.0);
    let normal = inlet.speed() * (blade.angles[0] - inlet.angle()).abs().min(FRAC_PI_2).sin();
    caps.saturated(INCIDENCE, lost.min((normal / exit.speed()).powi(2)))
}
