//! The two fluids with closed forms: the perfect gas and the incompressible liquid.

use super::{FluidError, Given, State};

/// Entropy is zero at this temperature and pressure.
const DATUM: (f64, f64) = (288.15, 101_325.0);

#[derive(Debug, Clone, Copy)]
pub(crate) struct PerfectGas {
    pub gamma: f64,
    pub gas_constant: f64,
    /// Without it the viscosity is that of air.
    pub viscosity: Option<f64>,
}

impl PerfectGas {
    pub(super) fn state(&self, given: Given) -> Result<State, FluidError> {
        let (r, cp) = (self.gas_constant, self.gamma * self.gas_constant / (self.gamma - 1.0));
        let (pressure, temperature, entropy) = match given {
            Given::PressureTemperature(p, t) => {
                (p, t, cp * (t / DATUM.0).ln() - r * (p / DATUM.1).ln())
            }
            Given::PressureEnthalpy(p, h) => {
                return self.state(Given::PressureTemperature(p, h / cp));
            }
            Given::DensityEnergy(d, e) => {
                return self.state(Given::TemperatureDensity(e / (cp - r), d));
            }
            Given::TemperatureDensity(t, d) => {
                return self.state(Given::PressureTemperature(d * r * t, t));
            }
            Given::TemperatureEntropy(t, s) => {
                return self.state(Given::EnthalpyEntropy(cp * t, s));
            }
            Given::EnthalpyEntropy(h, s) => {
                let t = h / cp;
                (DATUM.1 * ((cp * (t / DATUM.0).ln() - s) / r).exp(), t, s)
            }
            Given::PressureEntropy(p, s) => {
                (p, DATUM.0 * ((s + r * (p / DATUM.1).ln()) / cp).exp(), s)
            }
        };
        physical(
            given,
            State {
                pressure,
                temperature,
                density: pressure / (r * temperature),
                enthalpy: cp * temperature,
                entropy,
                sound_speed: (self.gamma * r * temperature).sqrt(),
                cp,
                gruneisen: self.gamma - 1.0,
            },
        )
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Incompressible {
    pub density: f64,
    pub specific_heat: f64,
    pub viscosity: f64,
}

impl Incompressible {
    pub(super) fn state(&self, given: Given) -> Result<State, FluidError> {
        let c = self.specific_heat;
        let heat = |entropy: f64| c * DATUM.0 * (entropy / c).exp_m1();
        let (pressure, entropy) = match given {
            Given::PressureTemperature(p, t) => (p, c * (t / DATUM.0).ln()),
            Given::EnthalpyEntropy(h, s) => (self.density * (h - heat(s)), s),
            Given::PressureEntropy(p, s) => (p, s),
            // These pairs leave the pressure open.
            Given::DensityEnergy(..)
            | Given::TemperatureDensity(..)
            | Given::TemperatureEntropy(..) => return Err(FluidError::NoState(given)),
            Given::PressureEnthalpy(p, h) => {
                (p, c * ((h - p / self.density) / (c * DATUM.0)).ln_1p())
            }
        };
        physical(
            given,
            State {
                pressure,
                temperature: DATUM.0 + heat(entropy) / c,
                density: self.density,
                enthalpy: heat(entropy) + pressure / self.density,
                entropy,
                sound_speed: f64::INFINITY,
                cp: c,
                gruneisen: 0.0,
            },
        )
    }
}

fn physical(given: Given, state: State) -> Result<State, FluidError> {
    if state.pressure <= 0.0 || state.temperature <= 0.0 {
        Err(FluidError::Vacuum)
    } else if (state.pressure + state.temperature).is_finite() {
        Ok(state)
    } else {
        Err(FluidError::NoState(given))
    }
}
