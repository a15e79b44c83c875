//! What the turbulence model needs of one grid beside the flow on it.

use crate::solvers::finite_volume::spalart_allmaras::Site;

#[derive(Debug, Clone)]
pub(super) struct Turbulence {
    /// On the fluid's viscosity, to give the Reynolds number that was asked for.
    pub factor: f64,
    /// The ν̃ that counts as 1 among the unknowns.
    pub unit: f64,
    /// By cell.
    pub sites: Vec<Site>,
}
