//! The temperatures and pressures within which an equation of state holds.

use super::FluidError;
use crate::numerics::lerp;
use serde::Deserialize;

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Range {
    pub coldest: f64,
    pub hottest: f64,
    pub highest_pressure: f64,
    /// Temperatures and pressures of the melting line.
    pub melting: Vec<[f64; 2]>,
}

impl Range {
    pub fn new([coldest, hottest]: [f64; 2], highest_pressure: f64) -> Self {
        Self { coldest, hottest, highest_pressure, melting: Vec::new() }
    }

    pub fn highest_pressure_at(&self, temperature: f64) -> f64 {
        match self.melting.partition_point(|row| row[0] < temperature) {
            i if i == self.melting.len() => self.highest_pressure,
            0 => self.melting[0][1],
            i => {
                let ([cold, low], [warm, high]) = (self.melting[i - 1], self.melting[i]);
                lerp(low, high, (temperature - cold) / (warm - cold))
            }
        }
    }

    pub fn check(&self, temperature: f64, pressure: f64) -> Result<(), FluidError> {
        let (coldest, hottest, highest_pressure) =
            (self.coldest, self.hottest, self.highest_pressure_at(temperature));
        // A state on a limit must survive the rounding of a flash.
        let slack = 1.0 + 1e-9;
        if (coldest / slack..=hottest * slack).contains(&temperature)
            && pressure <= highest_pressure * slack
        {
            return Ok(());
        }
        Err(FluidError::OutOfRange { temperature, pressure, coldest, hottest, highest_pressure })
    }
}
