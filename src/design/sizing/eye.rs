//! An impeller's inlet.

use super::check::Check;
use super::process::Process;
use crate::cases::Duty;
use crate::fluid::FluidError;
use crate::numerics::{fractions, least_by, lerp};
use std::f64::consts::PI;

pub(super) struct Eye {
    pub radii: [f64; 2],
    pub axial: f64,
    /// The same at every radius.
    pub tangential: f64,
    pub sound_speed: f64,
    shaft_speed: f64,
}

impl Eye {
    /// The one with the least relative speed at its shroud, widened by a `factor`. It comes after a
    /// fraction `done` of the work, and its inflow has the angle `preswirl`.
    pub fn new(
        process: &Process,
        [done, preswirl]: [f64; 2],
        (hub, shaft_speed, tip_speed): (f64, f64, f64),
        factor: f64,
    ) -> Result<Self, FluidError> {
        let total = process.state(done, done, 0.0)?;
        let at = |axial: f64| {
            let state = process.state(done, done, axial / preswirl.cos())?;
            let shroud = (hub * hub + process.mass_flow / (PI * state.density * axial)).sqrt();
            Ok(Self {
                radii: [hub, shroud],
                axial,
                tangential: axial * preswirl.tan(),
                sound_speed: state.sound_speed,
                shaft_speed,
            })
        };
        let speeds =
            fractions(40).map(|t| lerp(0.12, 0.55, t) * tip_speed.min(1.2 * total.sound_speed));
        let speed = |axial: f64| at(axial).map_or(f64::INFINITY, |eye: Self| eye.speed(1.0));
        let best = least_by(speeds, |&axial| speed(axial)).unwrap_or(0.3 * tip_speed);
        at(best / (factor * factor))
    }

    pub fn radius(&self, span: f64) -> f64 {
        lerp(self.radii[0], self.radii[1], span)
    }

    /// Of the relative flow, against the rotation.
    pub fn angle(&self, span: f64) -> f64 {
        (self.shaft_speed * self.radius(span) - self.tangential).atan2(self.axial)
    }

    /// Relative.
    pub fn speed(&self, span: f64) -> f64 {
        self.axial / self.angle(span).cos()
    }

    /// Pfleiderer's rule for the suction head that a pump needs, 1.2 V²/2 + 0.2 W²/2 as commonly
    /// quoted, against that which its inlet has. An incompressible fluid boils at no pressure.
    pub fn cavitation_check(&self, Duty { fluid, inlet, .. }: &Duty) -> Check {
        let margin = fluid.nearness(inlet).and_then(|own| own.pressure_margin).unwrap_or(1.0);
        let needed =
            0.6 * self.axial.hypot(self.tangential).powi(2) + 0.1 * self.speed(1.0).powi(2);
        let remedy = "It will cavitate: lower the speed, or raise the inlet's pressure";
        Check::most("needed_suction_head", needed, margin * inlet.pressure / inlet.density, remedy)
    }
}
