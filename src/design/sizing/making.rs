//! Thicknesses and gaps that can be made, where the duty does not fix them.

use super::check::Check;
use crate::cases::Duty;

/// Of an edge that is milled or finely cast.
const LEAST_THICKNESS: f64 = 0.5e-3;
/// Of a pump's blade, which is cast in sand.
const LEAST_CAST_THICKNESS: f64 = 3e-3;
const LEAST_CLEARANCE: f64 = 0.3e-3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Making {
    least: f64,
    fixed: Option<f64>,
    clearance: Option<f64>,
}

impl Making {
    pub fn of_vanes(duty: &Duty) -> Self {
        let is_cast = duty.is_liquid();
        let least = if is_cast { LEAST_CAST_THICKNESS } else { LEAST_THICKNESS };
        Self { least, fixed: None, clearance: None }
    }

    pub fn of_rotor(duty: &Duty) -> Self {
        Self {
            fixed: duty.build.thickness,
            clearance: duty.build.clearance,
            ..Self::of_vanes(duty)
        }
    }

    /// Of a blade that is a plate, for that which its size suggests.
    pub fn plate(&self, usual: f64) -> f64 {
        self.fixed.unwrap_or(usual.max(self.least))
    }

    /// The greatest of an aerofoil, which needs room to taper to its edges.
    pub fn body(&self, usual: f64) -> f64 {
        self.fixed.unwrap_or(usual.max(2.0 * self.least))
    }

    /// Of an aerofoil's edge.
    pub fn edge(&self, usual: f64) -> f64 {
        usual.max(self.least).min(self.fixed.map_or(f64::INFINITY, |body| 0.5 * body))
    }

    pub fn clearance(&self, usual: f64) -> f64 {
        self.clearance.unwrap_or(usual.max(LEAST_CLEARANCE))
    }
}

/// No correlation holds for blades that are mostly gap.
pub(super) fn clearance_check(clearance: f64, height: f64) -> Check {
    Check::most(
        "clearance",
        clearance,
        0.25 * height,
        "Give a smaller `clearance`, or raise the speed",
    )
}

/// A wheel's blades crowd at the hub of its eye. `angle` is theirs there.
pub(super) fn blockage_check(blades: usize, thickness: f64, hub_radius: f64, angle: f64) -> Check {
    let blocked = blades as f64 * thickness / (std::f64::consts::TAU * hub_radius * angle.cos());
    Check::most("blade_blockage", blocked, 0.55, "Give fewer `blades`, or a smaller `thickness`")
}
