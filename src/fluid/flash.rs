//! The flash: which root of an equation of state is the state of the fluid.

use super::equation::Properties;
use super::real::{Boundary, DENSITY_DOUBT, PRESSURE_DOUBT, RealFluid, Side, is_shallow};
use super::{FluidError, Given, State, TwoPhase};
use crate::numerics::least_by;

/// A metastable fluid lasts until this share of it would be the other phase in equilibrium.
const WILSON_LINE: f64 = 0.06;
/// Where the two densities are within this factor, the spinodal is so near that it is the limit.
const NEAR_CRITICAL: f64 = 10.0;

impl RealFluid {
    /// The equation has roots inside the dome and past its range that look like any other, so
    /// each root is judged, and the search goes on from elsewhere until one stands.
    pub fn state(
        &self,
        given: Given,
        near: Option<&State>,
        two_phase: TwoPhase,
    ) -> Result<State, FluidError> {
        let mut refusal = None;
        let mut judged = |root: Option<Properties>| match self.judge(root?, given, two_phase)? {
            Err(error @ FluidError::OutOfRange { .. }) => {
                refusal.get_or_insert(error);
                None
            }
            outcome => Some(outcome),
        };
        let outcome = match given {
            Given::PressureTemperature(pressure, temperature) => {
                self.range.check(temperature, pressure)?;
                judged(self.at_pressure_and_temperature(pressure, temperature)).or_else(|| {
                    self.dome()
                        .filter(|dome| dome.blend)
                        .and_then(|dome| dome.rough(temperature))
                        .map(|_| Err(two_phases(temperature, pressure, false, false)))
                })
            }
            Given::TemperatureDensity(temperature, density) => judged(
                Some(self.equation.properties(temperature, density)).filter(Properties::is_stable),
            )
            .or_else(|| self.mixed(given, two_phase)),
            _ => {
                let was_mixed = near.is_some_and(|near| near.cp.is_infinite());
                if let Some(outcome) = was_mixed.then(|| self.mixed(given, two_phase)).flatten() {
                    return outcome;
                }
                let near =
                    near.map(|near| self.equation.properties(near.temperature, near.density));
                let mut from = |start: Option<Properties>| {
                    judged(self.newton(given, start.filter(Properties::is_stable)?))
                };
                from(near)
                    .or_else(|| {
                        self.starts(given)
                            .into_iter()
                            .find_map(|start| from(self.nearest_seed(given, start)))
                    })
                    .or_else(|| self.mixed(given, two_phase))
                    .or_else(|| from(Some(self.thin_seed(given))))
                    .or_else(|| {
                        self.other_seeds(given).into_iter().find_map(|seed| from(Some(seed)))
                    })
            }
        };
        outcome.unwrap_or(Err(refusal.unwrap_or(FluidError::NoState(given))))
    }

    /// The density is bracketed on the side of the dome that the pressure names.
    fn at_pressure_and_temperature(&self, pressure: f64, temperature: f64) -> Option<Properties> {
        const THINNEST: f64 = 1e-25;
        match self.dome().and_then(|dome| dome.exact(&*self.equation, temperature)) {
            Some(dome) if pressure <= dome.pressure => {
                self.on_isotherm(pressure, temperature, THINNEST, Some(dome.density[1] * 1.001))
            }
            Some(dome) => self.on_isotherm(pressure, temperature, dome.density[0] * 0.999, None),
            None if self.may_have_loops(temperature) => least_by(
                self.outer_roots(pressure, temperature).into_iter().flatten(),
                Properties::gibbs_energy,
            ),
            None => self.on_isotherm(pressure, temperature, THINNEST, None),
        }
    }

    /// `None` for a root that is no state of the fluid, not even a metastable one.
    pub fn judge(
        &self,
        root: Properties,
        given: Given,
        two_phase: TwoPhase,
    ) -> Option<Result<State, FluidError>> {
        let Properties { temperature, pressure, density, .. } = root;
        if let Err(error) = self.range.check(temperature, pressure) {
            return Some(Err(error));
        }
        if !root.is_stable() {
            return None;
        }
        if self.may_have_loops(temperature) && density > 0.1 * self.rho_c {
            let mut outer = self.outer_roots(pressure, temperature).into_iter().flatten();
            outer.find(|outer| (outer.density / density - 1.0).abs() < 1e-6)?;
        }
        let state = if pressure > 0.0 { Ok(root.state()) } else { Err(FluidError::Vacuum) };
        let dome = match &self.boundary {
            _ if self.side(temperature, pressure, density, 0.0) == Side::Outside => {
                return Some(state);
            }
            Boundary::Dome(dome) => dome,
            _ if two_phase == TwoPhase::Metastable
                && self.is_shallow_mist(temperature, pressure) =>
            {
                return Some(state);
            }
            _ => {
                return Some(Err(two_phases(
                    temperature,
                    pressure,
                    density > self.rho_c,
                    two_phase != TwoPhase::Refuse,
                )));
            }
        };
        let edge = dome.exact(&*self.equation, temperature)?;
        let [liquid, vapour] = edge.density;
        if density >= liquid * (1.0 - 1e-12) || density <= vapour * (1.0 + 1e-12) {
            return Some(state);
        }
        let is_liquid = edge.is_liquid_side(density);
        let from = if is_liquid { liquid } else { vapour };
        // From the edge to the spinodal the fluid only softens. The equation's wild loops lie beyond.
        let stiffest = 2.0 * self.equation.properties(temperature, from).pressure_by_density;
        let mut between = [0.3, 0.6, 0.85, 1.0].into_iter().map(|share| {
            self.equation.properties(temperature, from * (density / from).powf(share))
        });
        let beyond = if is_liquid { pressure < edge.pressure } else { pressure > edge.pressure };
        if !between.all(|state| state.is_stable() && state.pressure_by_density < stiffest)
            || !(beyond || dome.blend || (density / from - 1.0).abs() < DENSITY_DOUBT)
        {
            return None;
        }
        // A heavy vapour can be supercooled to the entropy of a stable liquid, which is then the state.
        let thermal = edge.pressure / vapour;
        let on_edge = (pressure - edge.pressure).abs() / density < PRESSURE_DOUBT * thermal
            || dome.blend && (density / from - 1.0).abs() < PRESSURE_DOUBT;
        let relaxed = dome
            .rough_equilibrium(given)
            .map(|(edge, quality)| (edge, if is_liquid { quality } else { 1.0 - quality }));
        let shallow = on_edge || {
            let (edge, other_phase) = relaxed.filter(|(_, other_phase)| *other_phase < 0.9)?;
            other_phase < WILSON_LINE || edge.density[0] < NEAR_CRITICAL * edge.density[1]
        };
        match two_phase {
            TwoPhase::Refuse => Some(Err(two_phases(temperature, pressure, is_liquid, false))),
            TwoPhase::Metastable if shallow => Some(state),
            TwoPhase::Metastable => Some(Err(two_phases(temperature, pressure, is_liquid, true))),
            // On the line itself rounding can leave the quality just outside its range.
            TwoPhase::Equilibrium => self
                .mixed(given, two_phase)
                .or(((density / from - 1.0).abs() < 1e-6).then_some(state)),
        }
    }

    /// `None` if the given properties are not those of two phases.
    fn mixed(&self, given: Given, two_phase: TwoPhase) -> Option<Result<State, FluidError>> {
        let (edge, quality) = self.dome()?.equilibrium(&*self.equation, given)?;
        let mixture = edge.mixture(&*self.equation, quality);
        let is_liquid = quality < 0.5;
        let refused = |deep| Err(two_phases(edge.temperature, edge.pressure, is_liquid, deep));
        Some(match two_phase {
            TwoPhase::Refuse => refused(false),
            TwoPhase::Equilibrium if is_shallow(edge.density, mixture.density) => {
                Ok(mixture.state())
            }
            TwoPhase::Equilibrium => refused(true),
            TwoPhase::Metastable => {
                let start = self
                    .equation
                    .properties(edge.temperature, edge.density[usize::from(!is_liquid)]);
                let root = self.newton(given, start);
                root.and_then(|root| self.judge(root, given, two_phase)).unwrap_or(refused(true))
            }
        })
    }
}

fn two_phases(temperature: f64, pressure: f64, liquid: bool, deep: bool) -> FluidError {
    FluidError::TwoPhase { temperature, pressure, liquid, deep }
}
