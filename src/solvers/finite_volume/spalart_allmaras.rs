//! Spalart and Allmaras's model, in the form SA-noft2 of NASA's Turbulence Modeling Resource, with an
//! intermittency γ on its production:
//!
//! ```text
//! Dν̃/Dt = γ cb1 S̃ ν̃ - cw1 fw (ν̃/d)² + (∇·((ν + ν̃) ∇ν̃) + cb2 |∇ν̃|²) / σ
//! ```

const CB1: f64 = 0.1355;
const CB2: f64 = 0.622;
pub(crate) const SIGMA: f64 = 2.0 / 3.0;
pub(crate) const KAPPA: f64 = 0.41;
const CV1: f64 = 7.1;
const CW1: f64 = CB1 / (KAPPA * KAPPA) + (1.0 + CB2) / SIGMA;
const CW2: f64 = 0.3;
/// cw3⁶, with cw3 = 2.
const CW3_6: f64 = 64.0;
const R_LIMIT: f64 = 10.0;
/// Of the bound on S̃: c2, c3, c2² and c3 - 2 c2.
const C2: f64 = 0.7;
const C3: f64 = 0.9;
const C2_SQUARED: f64 = 0.49;
const C3_LESS_2_C2: f64 = -0.5;
/// χ = ν̃/ν of the inflow.
pub(crate) const INFLOW_CHI: f64 = 3.0;

/// What the model must know of a cell beside its flow.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Site {
    /// d, the true distance from the nearest wall.
    pub distance: f64,
    /// γ, the share of the time that the flow is turbulent.
    pub intermittency: f64,
}

/// The eddy viscosity over ν̃.
#[inline(always)]
pub(crate) fn fv1(chi: f64) -> f64 {
    let chi_cubed = chi.max(0.0).powi(3);
    chi_cubed / (chi_cubed + CV1 * CV1 * CV1)
}

/// The production of ν̃ less its destruction. `omega` is the magnitude of the vorticity.
#[inline(always)]
pub(crate) fn source(nu_tilde: f64, chi: f64, omega: f64, site: Site) -> f64 {
    let wall_rate = nu_tilde / (KAPPA * site.distance).powi(2);
    let fv2 = 1.0 - chi / (1.0 + chi * fv1(chi));
    let s_bar = wall_rate * fv2;
    // Allmaras's bound keeps S̃ above zero.
    let s_tilde = omega
        + if s_bar >= -C2 * omega {
            s_bar
        } else {
            omega * (C2_SQUARED * omega + C3 * s_bar) / (C3_LESS_2_C2 * omega - s_bar)
        };
    let r = (wall_rate / (s_tilde + 1e-30)).min(R_LIMIT);
    let g = r + CW2 * (r.powi(6) - r);
    let fw = g * ((1.0 + CW3_6) / (g.powi(6) + CW3_6)).sqrt().cbrt();
    nu_tilde * (site.intermittency * CB1 * s_tilde - CW1 * fw * KAPPA * KAPPA * wall_rate)
}

/// σ times the diffusivity of ν̃ at a face, as the cell on one side sees it: μ + (1 + cb2) ρν̃ at the
/// face, less cb2 ρν̃ in the cell. This form holds the term in |∇ν̃|² too.
#[inline(always)]
pub(crate) fn diffusivity(mu: f64, at_face: f64, in_cell: f64) -> f64 {
    (mu + (1.0 + CB2) * at_face - CB2 * in_cell).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In wall units ν̃ = κ d and the shear stress is 1, so the diffusion is (1 + cb2) κ²/σ.
    #[test]
    fn the_terms_balance_in_the_law_of_the_wall() {
        for distance in [1.0, 10.0, 30.0, 1e3] {
            let chi = KAPPA * distance;
            let omega = (1.0 + chi * fv1(chi)).recip();
            let made = source(chi, chi, omega, Site { distance, intermittency: 1.0 });
            assert!((made + (1.0 + CB2) * KAPPA * KAPPA / SIGMA).abs() < 1e-12, "{distance}");
        }
    }
}
