//! Axial rows on one mean radius, with a free vortex between them.

use super::check::Check;
use crate::formats::writer::AxialEdge;
use crate::numerics::fractions;
use std::f64::consts::TAU;

/// The flow between two rows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub mean: f64,
    pub height: f64,
    pub axial: f64,
    /// At the mean radius.
    pub tangential: f64,
}

impl Gap {
    pub fn new(mean: f64, volume_flow: f64, axial: f64, tangential: f64) -> Self {
        Self { mean, height: volume_flow / (TAU * mean * axial), axial, tangential }
    }

    pub fn radius(&self, span: f64) -> f64 {
        self.mean + (span - 0.5) * self.height
    }

    /// In the frame of a row that turns at this `shaft_speed`.
    pub fn angle(&self, span: f64, shaft_speed: f64) -> f64 {
        let radius = self.radius(span);
        (self.tangential * self.mean / radius - shaft_speed * radius).atan2(self.axial)
    }

    /// An edge of a row, with the blade angle against span.
    pub fn edge(&self, angle: impl Fn(f64) -> f64, thickness: f64) -> AxialEdge {
        AxialEdge {
            hub_radius: self.radius(0.0),
            shroud_radius: self.radius(1.0),
            angle: fractions(5).map(angle).collect(),
            thickness,
        }
    }
}

/// The mean radius at which an annulus of this area has this ratio of hub to tip.
pub(super) fn mean_radius(area: f64, ratio: f64) -> f64 {
    (area * (1.0 + ratio) / (2.0 * TAU * (1.0 - ratio))).sqrt()
}

/// The longest blades must not be too twisted, and the shortest not all clearance.
pub(super) fn height_checks([longest, shortest]: [&Gap; 2], least: f64) -> [Check; 3] {
    let ratio = |gap: &Gap| gap.radius(0.0) / gap.radius(1.0);
    [
        Check::least("hub_to_tip_ratio", ratio(longest), least, "Lower the speed"),
        Check::most(
            "hub_to_tip_ratio",
            ratio(shortest),
            0.95,
            "Raise the speed, or choose a radial machine",
        ),
        Check::least("blade_height", shortest.height, 0.003, "Choose a radial machine"),
    ]
}
