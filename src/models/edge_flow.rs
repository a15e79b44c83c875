//! The flow at one edge of a component.

use crate::correlations::Triangle;
use crate::flow::{Flow, FlowPoint};
use crate::fluid::{Fluid, FluidError, State};

/// On a streamline, or on average.
#[derive(Debug, Clone, Copy)]
pub(crate) struct EdgeFlow {
    pub state: State,
    pub radius: f64,
    pub meridional: f64,
    /// r·Vθ.
    pub swirl: f64,
}

impl EdgeFlow {
    pub fn of(point: &FlowPoint) -> Self {
        Self {
            state: point.state,
            radius: point.place.r(),
            meridional: point.meridional,
            swirl: point.swirl,
        }
    }

    pub fn new(
        fluid: &Fluid,
        [total_enthalpy, entropy]: [f64; 2],
        [radius, meridional, swirl]: [f64; 3],
        near: &State,
    ) -> Result<Self, FluidError> {
        let kinetic = 0.5 * (meridional * meridional + (swirl / radius).powi(2));
        Ok(Self {
            state: fluid.at_hs(total_enthalpy - kinetic, entropy, near)?,
            radius,
            meridional,
            swirl,
        })
    }

    /// From the velocity in a frame that turns at `shaft_speed`.
    pub fn of_relative(
        state: State,
        radius: f64,
        [meridional, tangential]: [f64; 2],
        shaft_speed: f64,
    ) -> Self {
        Self { state, radius, meridional, swirl: radius * (tangential + shaft_speed * radius) }
    }

    /// The mass average at a station.
    pub fn mean(fluid: &Fluid, flow: &Flow, station: usize) -> Result<Self, FluidError> {
        let mean = |value: fn(&FlowPoint) -> f64| flow.mass_mean(station, value);
        let carried = [mean(|p| p.total_enthalpy), mean(|p| p.state.entropy)];
        Self::new(
            fluid,
            carried,
            [mean(|p| p.place.r()), mean(|p| p.meridional), mean(|p| p.swirl)],
            &flow.points[station][0].state,
        )
    }

    /// In a frame that turns at `shaft_speed`, with θ multiplied by `sign`.
    pub(super) fn triangle(&self, shaft_speed: f64, sign: f64) -> Triangle {
        Triangle {
            radius: self.radius,
            blade_speed: sign * shaft_speed * self.radius,
            meridional: self.meridional,
            tangential: sign * (self.swirl / self.radius - shaft_speed * self.radius),
            density: self.state.density,
            sound_speed: self.state.sound_speed,
        }
    }

    /// In a frame that turns at `shaft_speed`, had the flow gone to `radius` in it.
    pub fn total_enthalpy(&self, shaft_speed: f64, radius: f64) -> f64 {
        let absolute = self.state.enthalpy
            + 0.5 * (self.meridional.powi(2) + (self.swirl / self.radius).powi(2));
        absolute - shaft_speed * self.swirl + 0.5 * (shaft_speed * radius).powi(2)
    }
}
