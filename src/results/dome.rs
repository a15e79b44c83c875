//! How near a fluid is to two phases.

use crate::fluid::Nearness;
use serde::Serialize;

/// How near the fluid is to the two-phase dome. Margins are negative inside it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct DomeMargin {
    /// Whether it is inside.
    pub inside: bool,
    /// The superheat of a vapour or the subcooling of a liquid, K. `None` above the critical pressure.
    pub temperature_margin: Option<f64>,
    /// The fraction by which the pressure may still fall without loss before the fluid saturates.
    /// `None` if it never would, and for a mixture.
    pub pressure_margin: Option<f64>,
    /// The vapour's share of the mass, where two phases are in equilibrium.
    pub quality: Option<f64>,
    /// In a machine, the place that is nearest or deepest, in words.
    pub place: Option<String>,
}

impl DomeMargin {
    pub(crate) fn new(nearness: &Nearness, place: Option<String>) -> Self {
        let Nearness { inside, temperature_margin, pressure_margin, quality, .. } = *nearness;
        Self { inside, temperature_margin, pressure_margin, quality, place }
    }
}
