//! A flow as it is given: by mass, by volume, or by the volume that it would have on a standard day.

use crate::fluid::{Fluid, State};

/// Pa. Standard volumes are taken at it, and gauge pressures count from it.
pub(crate) const ATMOSPHERE: f64 = 101_325.0;

/// In kg/s or m³/s.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum FlowRate {
    Mass(f64),
    /// At the inlet's total state.
    Volume(f64),
    /// At one atmosphere and this temperature.
    Standard {
        volume: f64,
        temperature: f64,
    },
}

/// The conditions of a standard volume, for a message.
pub(crate) fn standard_conditions(temperature: f64) -> String {
    format!("{temperature:.2} K and {ATMOSPHERE} Pa")
}

impl FlowRate {
    /// The mass flow, or why there is none.
    pub fn mass(self, fluid: &Fluid, inlet: &State) -> Result<f64, String> {
        match self {
            Self::Mass(flow) => Ok(flow),
            Self::Volume(volume) => Ok(volume * inlet.density),
            Self::Standard { volume, temperature } => {
                // A liquid has hundreds of times the density of the thin gas.
                let is_gas = |state: &State| {
                    let thin = |gas_constant: f64| ATMOSPHERE / (gas_constant * temperature);
                    fluid.gas_constant().is_some_and(|own| state.density < 1.2 * thin(own))
                };
                let state = fluid.at_pt(ATMOSPHERE, temperature).ok().filter(is_gas);
                state.map(|state| volume * state.density).ok_or_else(|| {
                    format!(
                        "a standard volume is that of a gas at {}, and {} is none there",
                        standard_conditions(temperature),
                        fluid.name()
                    )
                })
            }
        }
    }
}
