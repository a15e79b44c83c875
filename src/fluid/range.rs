//! The temperatures and pressures within which an equation of state holds.

use super::{FluidError, State};
use crate::numerics::lerp;
use serde::Deserialize;
use std::fmt;

/// A state on a limit must survive the rounding of a flash.
const SLACK: f64 = 1.0 + 1e-9;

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
        if (coldest / SLACK..=hottest * SLACK).contains(&temperature)
            && pressure <= highest_pressure * SLACK
        {
            return Ok(());
        }
        Err(FluidError::OutOfRange { temperature, pressure, coldest, hottest, highest_pressure })
    }
}

/// A state at which an equation still holds, but with a greater uncertainty than it has in its
/// normal range. It is displayed as a warning.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct BeyondNormalRange {
    pub temperature: f64,
    pub pressure: f64,
    pub normal: NormalRange,
}

/// In K and Pa.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct NormalRange {
    pub equation: &'static str,
    pub coldest: f64,
    pub hottest: f64,
    pub highest_pressure: f64,
}

impl NormalRange {
    pub(super) fn beyond(
        self,
        &State { temperature, pressure, .. }: &State,
    ) -> Option<BeyondNormalRange> {
        let is_normal = (self.coldest / SLACK..=self.hottest * SLACK).contains(&temperature)
            && pressure <= self.highest_pressure * SLACK;
        (!is_normal).then_some(BeyondNormalRange { temperature, pressure, normal: self })
    }
}

impl fmt::Display for BeyondNormalRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let NormalRange { equation, coldest, hottest, highest_pressure } = self.normal;
        write!(
            f,
            "{:.1} K and {:.2} MPa is outside the normal range of {equation} ({coldest} to \
             {hottest} K, and up to {} MPa), so the properties are less certain",
            self.temperature,
            self.pressure / 1e6,
            highest_pressure / 1e6
        )
    }
}
