//! The figures from which a model of a fluid is built, and why they may not suit it.

use super::helmholtz::Helmholtz;
use crate::numerics::{fractions, lerp};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Constants {
    pub molar_mass: f64,
    pub critical_temperature: f64,
    pub critical_pressure: f64,
    pub critical_density: Option<f64>,
    pub acentric_factor: Option<f64>,
    /// At one atmosphere.
    pub boiling_temperature: Option<f64>,
}

/// The thin gas's cv, as terms [c, n] of Σ c Tⁿ with n ≥ 0.
#[derive(Debug, Clone)]
pub(crate) struct HeatCapacity(pub Vec<[f64; 2]>);

#[derive(Debug, Clone, Copy, thiserror::Error)]
pub(crate) enum Unfit {
    #[error("this model needs `{0}`")]
    Missing(&'static str),
    #[error("cv is not positive at {0:.0} K")]
    HeatCapacity(f64),
    #[error("with these constants the model has no two-phase dome near the critical point")]
    NoDome,
}

impl HeatCapacity {
    pub(super) fn gas(
        &self,
        gas_constant: f64,
        [coldest, hottest]: [f64; 2],
    ) -> Result<Helmholtz, Unfit> {
        let cv = |t: f64| self.0.iter().map(|[c, n]| c * t.powf(*n)).sum::<f64>();
        match fractions(101).map(|x| lerp(coldest, hottest, x)).find(|&t| cv(t) <= 0.0) {
            Some(temperature) => Err(Unfit::HeatCapacity(temperature)),
            None => Ok(Helmholtz::of_heat_capacity(gas_constant, &self.0)),
        }
    }
}
