//! Where a second phase appears, for fluids whose equation of state cannot tell.

use super::constants::Constants;
use super::saturation::Dome;
use super::tangent_plane::{Blend, Species, volatility};
use crate::numerics::lerp;
use std::sync::{Arc, OnceLock};

/// A mixture's dew line is kept at pressures that rise from 100 Pa by this step in their logarithm.
const PRESSURE_STEP: f64 = 0.1;
const PRESSURES: usize = 140;
/// How many kelvin a real gas may be supercooled.
const SUPERCOOLING: f64 = 30.0;

#[derive(Debug)]
pub(super) enum DewLine {
    Saturation(Arc<Dome>),
    /// Wilson's vapour pressure.
    Estimated(Constants),
    /// An ideal mixture, in which each part condenses at its own partial pressure. Each has
    /// its mole fraction.
    Partial(Vec<(f64, Arc<Dome>)>),
    /// By a stability test with Peng and Robinson's equation.
    Envelope(Vec<Species>, Vec<OnceLock<Option<[f64; 2]>>>),
}

fn estimated(constants: &Constants, pressure: f64) -> Option<f64> {
    let reduced = (pressure / constants.critical_pressure).ln();
    (reduced < 0.0)
        .then(|| constants.critical_temperature / (1.0 - reduced / volatility(constants)))
}

/// Below the triple point the line is continued straight in ln p against 1/T.
fn saturation(dome: &Dome, pressure: f64) -> Option<f64> {
    let (top, foot) = (dome.critical, dome.rough(dome.coldest())?);
    if pressure > foot.pressure {
        return dome.temperature(pressure.min(0.999 * top.pressure), false);
    }
    let slope =
        (foot.enthalpy[1] - foot.enthalpy[0]) * foot.density[1] * foot.temperature / foot.pressure;
    Some((foot.temperature.recip() - (pressure / foot.pressure).ln() / slope).recip())
}

impl DewLine {
    pub fn envelope(parts: Vec<Species>) -> Self {
        Self::Envelope(parts, vec![OnceLock::new(); PRESSURES])
    }

    /// A trace of moisture hardly changes the gas that carries it, however cold that gets.
    pub fn deepest(&self) -> f64 {
        if matches!(self, Self::Partial(_)) { f64::INFINITY } else { SUPERCOOLING }
    }

    /// How many kelvin a state is clear of two phases. `None` where no temperature gives two.
    pub fn margin(&self, temperature: f64, pressure: f64) -> Option<f64> {
        let dew = match self {
            Self::Saturation(dome) => saturation(dome, pressure),
            Self::Estimated(constants) => estimated(constants, pressure),
            Self::Partial(parts) => parts
                .iter()
                .filter_map(|(fraction, dome)| saturation(dome, fraction * pressure))
                .reduce(f64::max),
            Self::Envelope(parts, known) => {
                let place =
                    ((pressure / 100.0).ln() / PRESSURE_STEP).max(0.0).min((PRESSURES - 2) as f64);
                let node = |i: usize| {
                    *known[i].get_or_init(|| {
                        Blend::new(parts, 100.0 * (i as f64 * PRESSURE_STEP).exp()).band()
                    })
                };
                let [bubble, dew] = match (node(place as usize), node(place as usize + 1)) {
                    (Some(low), Some(high)) => [0, 1].map(|k| lerp(low[k], high[k], place.fract())),
                    (low, high) => low.or(high)?,
                };
                return Some((temperature - dew).max(bubble - temperature));
            }
        };
        Some(temperature - dew?)
    }
}
