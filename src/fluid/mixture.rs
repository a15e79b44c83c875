//! The parts of a mixture, and what the ideal and the real one both take from them.

use super::tangent_plane::Species;
use super::viscosity::{Chung, Viscosity};
use super::{Constants, Substance};

/// A substance and its mole fraction.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Part {
    pub substance: &'static Substance,
    pub fraction: f64,
}

pub(super) fn mean(parts: &[Part], value: impl Fn(&Constants) -> f64) -> f64 {
    parts.iter().map(|part| part.fraction * value(&part.substance.constants)).sum()
}

pub(super) fn viscosity(parts: &[Part], dense: Option<Chung>) -> Viscosity {
    let each = |part: &Part| {
        (part.fraction, part.substance.constants.molar_mass, part.substance.real.viscosity.clone())
    };
    Viscosity::Mixture(parts.iter().map(each).collect(), dense)
}

pub(super) fn listed(parts: &[Part]) -> String {
    let each =
        |part: &Part| format!("{} {}%", part.substance.name, (1e6 * part.fraction).round() / 1e4);
    parts.iter().map(each).collect::<Vec<_>>().join(", ")
}

pub(super) fn species(parts: &[Part]) -> Vec<Species> {
    let each = |&Part { substance, fraction }: &Part| Species {
        name: substance.name,
        constants: substance.constants,
        fraction,
    };
    parts.iter().map(each).collect()
}
