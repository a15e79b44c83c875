//! An equation of state with its range, its dome and its viscosity.

use super::State;
use super::dew::DewLine;
use super::equation::Equation;
use super::range::{NormalRange, Range};
use super::saturation::{Dome, Saturated};
use super::seeds::Seeds;
use super::viscosity::Viscosity;
use crate::numerics::{fractions, lerp};
use std::sync::{Arc, OnceLock};

/// A mixture is shallow while its density is within this factor of one phase's: 20% wetness.
const SHALLOW: f64 = 1.25;
/// Or while the two densities are within this factor of each other, within about 7% of the
/// critical temperature. There the phases hardly slip, whatever their shares.
const ALIKE: f64 = 7.0;
/// The table's saturation pressure is good to this fraction, and its densities to the next.
pub(super) const PRESSURE_DOUBT: f64 = 2e-3;
pub(super) const DENSITY_DOUBT: f64 = 0.01;

/// Where the single phase ends.
#[derive(Debug)]
pub(super) enum Boundary {
    None,
    Dome(Arc<Dome>),
    Dew(DewLine),
}

#[derive(Debug)]
pub(super) struct RealFluid {
    pub equation: Box<dyn Equation>,
    pub boundary: Boundary,
    pub range: Range,
    /// The part of that in which the equation is at its best, if it has such a part.
    pub normal_range: Option<NormalRange>,
    pub viscosity: Viscosity,
    pub source: Option<String>,
    /// The critical temperature and density, or figures that play their part.
    pub t_c: f64,
    pub rho_c: f64,
    pub seeds: Seeds,
    nonclassical: OnceLock<bool>,
}

/// Where a root of the equation lies.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Side {
    Outside,
    Inside,
    /// Too near the saturation line for its table to tell.
    Doubtful,
}

impl RealFluid {
    pub fn new(
        equation: impl Equation + 'static,
        boundary: Boundary,
        range: Range,
        viscosity: Viscosity,
        [t_c, rho_c]: [f64; 2],
    ) -> Self {
        let (equation, seeds) = (Box::new(equation), Seeds::new(&range));
        Self {
            equation,
            boundary,
            range,
            viscosity,
            normal_range: None,
            source: None,
            t_c,
            rho_c,
            seeds,
            nonclassical: OnceLock::new(),
        }
    }

    pub fn gas_constant(&self) -> f64 {
        self.equation.properties(self.t_c, 1e-12 * self.rho_c).pressure_by_density / self.t_c
    }

    pub fn dome(&self) -> Option<&Dome> {
        match &self.boundary {
            Boundary::Dome(dome) => Some(dome),
            _ => None,
        }
    }

    pub fn may_have_loops(&self, temperature: f64) -> bool {
        matches!(self.boundary, Boundary::Dew(DewLine::Envelope(..)))
            && temperature < 1.15 * self.t_c
    }

    /// Whether the fluid is a dense mixture, so near its phase boundary that an estimate of that may mislead.
    pub fn is_near_estimate(&self, state: &State) -> bool {
        self.may_have_loops(state.temperature) && state.density > 0.6 * self.rho_c
    }

    /// By the table alone. `margin` widens the band of doubt.
    pub fn side(&self, temperature: f64, pressure: f64, density: f64, margin: f64) -> Side {
        let (past, doubt) = match &self.boundary {
            Boundary::None => return Side::Outside,
            Boundary::Dew(line) => (
                line.margin(temperature, pressure).map_or(-1.0, |clear| -clear / temperature),
                0.1 * margin,
            ),
            Boundary::Dome(dome) => {
                let Some((saturation, [liquid, vapour])) = dome.edge(temperature) else {
                    let clear = temperature >= dome.critical.temperature * (1.0 + 0.02 * margin)
                        || pressure > dome.critical.pressure * (1.0 + margin);
                    return if clear { Side::Outside } else { Side::Doubtful };
                };
                let past = match 2.0 * density > liquid + vapour {
                    _ if density < liquid * (1.0 - DENSITY_DOUBT)
                        && density > vapour * (1.0 + DENSITY_DOUBT) =>
                    {
                        return Side::Inside;
                    }
                    true if dome.blend => 1.0 - density / liquid,
                    true => 1.0 - pressure / saturation,
                    false => pressure / saturation - 1.0,
                };
                (past, PRESSURE_DOUBT + margin)
            }
        };
        match past {
            past if past <= -doubt => Side::Outside,
            past if past > doubt => Side::Inside,
            _ => Side::Doubtful,
        }
    }

    pub fn is_shallow_mist(&self, temperature: f64, pressure: f64) -> bool {
        match &self.boundary {
            Boundary::Dew(line) => {
                line.margin(temperature, pressure).is_none_or(|margin| -margin <= line.deepest())
            }
            _ => true,
        }
    }

    /// Whether the table alone shows that a mixture is inside the dome, and not too deep.
    pub fn is_shallow_mixture(&self, temperature: f64, density: f64) -> bool {
        self.dome().and_then(|dome| dome.edge(temperature)).is_some_and(|(_, [liquid, vapour])| {
            let is_inside = density < liquid * (1.0 - PRESSURE_DOUBT)
                && density > vapour * (1.0 + PRESSURE_DOUBT);
            is_inside && is_shallow([liquid, vapour], density)
        })
    }

    pub fn equilibrium_at(&self, state: &State) -> Option<Saturated> {
        self.dome().filter(|_| state.cp.is_infinite())?.exact(&*self.equation, state.temperature)
    }

    /// By central differences of fourth order along the isentrope's tangent.
    pub fn fundamental_derivative(&self, state: &State) -> Option<f64> {
        const STEP: f64 = 2e-5;
        let ln_sound = |steps: f64| {
            let temperature = state.temperature * (steps * STEP * state.gruneisen).exp();
            let density = state.density * (steps * STEP).exp();
            let there = match self.dome().filter(|_| state.cp.is_infinite()) {
                Some(dome) => dome
                    .exact(&*self.equation, temperature)
                    .map(|edge| edge.mixture(&*self.equation, edge.quality(density))),
                None => Some(self.equation.properties(temperature, density)),
            };
            there.map_or(f64::NAN, |there| there.state().sound_speed.ln())
        };
        let slope = (8.0 * (ln_sound(1.0) - ln_sound(-1.0)) - ln_sound(2.0) + ln_sound(-2.0))
            / (12.0 * STEP);
        slope.is_finite().then_some(1.0 + slope)
    }

    /// Whether Γ comes near zero in the vapour, so that an isentrope may be sonic more than once.
    pub fn is_nonclassical(&self) -> bool {
        let is_low = |share: f64| {
            let edge = self.dome()?.rough(self.t_c * lerp(0.93, 0.998, share))?;
            let vapour = self.equation.properties(edge.temperature, edge.density[1]).state();
            Some(self.fundamental_derivative(&vapour)? < 0.1)
        };
        *self.nonclassical.get_or_init(|| fractions(12).any(|share| is_low(share) == Some(true)))
    }

    pub fn viscosity(&self, state: &State) -> f64 {
        let main_phase = self
            .equilibrium_at(state)
            .map(|edge| edge.density[usize::from(!edge.is_liquid_side(state.density))]);
        self.viscosity.at(state.temperature, main_phase.unwrap_or(state.density))
    }
}

pub(super) fn is_shallow([liquid, vapour]: [f64; 2], density: f64) -> bool {
    density < SHALLOW * vapour || liquid < SHALLOW * density || liquid < ALIKE * vapour
}
