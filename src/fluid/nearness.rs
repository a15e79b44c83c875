//! How near a state is to the two-phase dome.

use super::State;
use super::real::{Boundary, RealFluid, Side};

/// How near a state is to the dome. Margins are negative inside it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Nearness {
    /// Superheat or subcooling at the same pressure. `None` above the critical pressure.
    pub temperature_margin: Option<f64>,
    /// The fraction by which the pressure may fall without loss. `None` if that never saturates it.
    pub pressure_margin: Option<f64>,
    pub inside: bool,
    /// It is as dense as a liquid.
    pub liquid: bool,
    /// The vapour's share of the mass, in an equilibrium of two phases.
    pub quality: Option<f64>,
}

impl RealFluid {
    pub fn nearness(&self, state: &State) -> Option<Nearness> {
        let State { temperature, pressure, density, .. } = *state;
        let dome = match &self.boundary {
            Boundary::None => return None,
            Boundary::Dew(line) => {
                let margin = line.margin(temperature, pressure);
                let inside = margin.is_some_and(|margin| margin < 0.0);
                return Some(Nearness {
                    temperature_margin: margin,
                    inside,
                    liquid: density > self.rho_c && temperature < self.t_c,
                    ..Nearness::default()
                });
            }
            Boundary::Dome(dome) => dome,
        };
        let inside = self.side(temperature, pressure, density, 0.0) != Side::Outside
            && dome.exact(&*self.equation, temperature).is_some_and(|edge| edge.encloses(density));
        let quality = self.equilibrium_at(state).map(|edge| edge.quality(density));
        let sign = if inside { -1.0 } else { 1.0 };
        let margins = dome.pressures_on_isentrope(state.entropy).map(|edge| 1.0 - edge / pressure);
        let distance =
            |edge: f64| if quality.is_some() { 0.0 } else { sign * (temperature - edge).abs() };
        Some(Nearness {
            temperature_margin: dome.temperature(pressure, density > self.rho_c).map(distance),
            pressure_margin: margins
                .filter(|margin| sign * margin > -1e-5)
                .min_by(|a, b| a.abs().total_cmp(&b.abs())),
            inside,
            liquid: density > self.rho_c && temperature < self.t_c,
            quality,
        })
    }
}
