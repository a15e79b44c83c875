//! Spalart and Allmaras's model, in the form SA-noft2 of NASA's Turbulence Modeling Resource, with an
//! intermittency on its production.

const CB1: f64 = 0.1355;
pub(super) const CB2: f64 = 0.622;
pub(super) const SIGMA: f64 = 2.0 / 3.0;
pub(super) const KARMAN: f64 = 0.41;
const DESTRUCTION: f64 = CB1 / (KARMAN * KARMAN) + (1.0 + CB2) / SIGMA;
/// The ν̃ of the inflow, over its own.
pub(super) const INFLOW: f64 = 3.0;

/// What the model needs beside the flow.
#[derive(Debug, Clone)]
pub(super) struct Turbulence {
    /// On the fluid's viscosity, to give the Reynolds number that was asked for.
    pub factor: f64,
    /// The ν̃ that counts as 1 among the unknowns.
    pub unit: f64,
    /// For each cell, the true distance from the wall, and the share of the time that it is turbulent.
    pub places: Vec<[f64; 2]>,
}

/// The eddy viscosity over the working one, from the `ratio` of that to the fluid's.
#[inline(always)]
pub(super) fn damping(ratio: f64) -> f64 {
    let cubed = ratio.max(0.0).powi(3);
    cubed / (cubed + 7.1 * 7.1 * 7.1)
}

/// The rate at which ν̃ is made, less that at which the wall destroys it.
#[inline(always)]
pub(super) fn source(
    nu_tilde: f64,
    ratio: f64,
    vorticity: f64,
    [distance, share]: [f64; 2],
) -> f64 {
    let rate = nu_tilde / (KARMAN * distance).powi(2);
    let more = rate * (1.0 - ratio / (1.0 + ratio * damping(ratio)));
    // Allmaras's bound keeps the modified vorticity above zero.
    let modified = vorticity
        + if more >= -0.7 * vorticity {
            more
        } else {
            vorticity * (0.49 * vorticity + 0.9 * more) / (-0.5 * vorticity - more)
        };
    let r = (rate / (modified + 1e-30)).min(10.0);
    let g = r + 0.3 * (r.powi(6) - r);
    let wall = g * (65.0 / (g.powi(6) + 64.0)).sqrt().cbrt();
    nu_tilde * (share * CB1 * modified - DESTRUCTION * wall * KARMAN * KARMAN * rate)
}
