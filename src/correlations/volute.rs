//! Volutes, after Weber and Koronowski (1986). A compressor's was checked against an open program's
//! statement of Aungier's book of 2000, and a turbine's is unchecked. Losses are T ds in J/kg.

use super::Source::*;
use super::{Losses, Triangle, churchill};
use std::f64::consts::PI;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Volute {
    /// The section that holds the whole flow, and the radius of its centre.
    pub area: f64,
    pub radius: f64,
    /// At the flange.
    pub flange_area: f64,
    pub roughness: f64,
}

impl Volute {
    /// Along the mean path, which is half a turn, at the `speed` in the full section.
    fn friction(&self, ring_radius: f64, speed: f64, kinematic_viscosity: f64) -> f64 {
        let (length, diameter) =
            (0.5 * PI * (ring_radius + self.radius), (4.0 * self.area / PI).sqrt());
        2.0 * churchill::fanning(speed, diameter, kinematic_viscosity, self.roughness)
            * speed
            * speed
            * length
            / diameter
    }

    /// A compressor's collector. The meridional velocity is lost, and so is part of any mismatch of
    /// the swirl with the section.
    pub fn collecting(&self, inlet: &Triangle, mass_flow: f64, viscosity: f64) -> Losses {
        let [speed, flange] =
            [self.area, self.flange_area].map(|area| mass_flow / (inlet.density * area));
        let (free, weight) = (inlet.swirl().abs() / self.radius, self.radius / inlet.radius);
        let mismatch = if free > speed {
            0.25 * (free * free - speed * speed)
        } else {
            0.5 * (speed - free).powi(2)
        };
        Losses::of([
            (Mixing, 0.5 * inlet.meridional.powi(2)),
            (Incidence, weight * mismatch),
            (Friction, self.friction(inlet.radius, speed, viscosity / inlet.density)),
            (Diffusion, 0.5 * (speed - flange).max(0.0).powi(2)),
        ])
    }

    /// A turbine's volute: the loss, and the r·Vθ that it delivers. The swirl coefficient and the
    /// loss of 0.1 of the exit's kinetic energy are typical values, as commonly quoted.
    pub fn distributing(
        &self,
        speed: f64,
        exit_radius: f64,
        kinematic_viscosity: f64,
    ) -> (Losses, f64) {
        let swirl = 0.95 * self.radius * speed;
        (
            Losses::of([
                (Friction, self.friction(exit_radius, speed, kinematic_viscosity)),
                (Mixing, 0.05 * (swirl / exit_radius).powi(2)),
            ]),
            swirl,
        )
    }
}
