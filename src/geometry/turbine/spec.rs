//! What a turbine section is to be, and the proportions that it takes unasked.

use crate::geometry::lay_off::EdgeShape;

/// Blades in a plane cascade. Angles are the blades' at the inlet and the exit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PlaneCascade {
    pub angles: [f64; 2],
    pub pitch: f64,
    /// From edge to edge, along the meridional direction.
    pub width: f64,
    pub stagger: Option<f64>,
}

/// One section, mirrored so that its exit angle is positive and its suction side the lower one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spec {
    pub cascade: PlaneCascade,
    /// The thicknesses at the two edges.
    pub edges: [f64; 2],
    pub nose: EdgeShape,
    pub thickness: f64,
    pub is_thickness_stated: bool,
    /// The fraction of the suction side's length at which the blade is thickest.
    pub position: f64,
    pub throat: Option<f64>,
    pub wedges: [Option<f64>; 2],
    pub uncovered_turning: Option<f64>,
}

impl PlaneCascade {
    /// By how much of the pitch a passage between thin blades is wider at its inlet than at its exit.
    pub fn convergence(&self) -> f64 {
        self.angles[0].cos() - self.angles[1].cos()
    }

    /// Of a Turbine section that states none. It grows with the turning.
    pub fn usual_thickness(&self) -> f64 {
        let chord = self.width / self.stagger.unwrap_or_else(|| self.rough_stagger()).cos();
        let turning = (self.angles[1] - self.angles[0]).abs().to_degrees();
        (chord * (0.04 + 0.0014 * turning).clamp(0.06, 0.22)).min(0.35 * self.pitch)
    }

    /// It leaves the inlet wider than the throat, where it can.
    pub fn usual_nose(&self, greatest: f64) -> f64 {
        (0.4 * self.convergence() * self.pitch).clamp(0.3 * greatest, 0.5 * greatest)
    }

    /// A blade that turns the flow far is thickest at its crown.
    pub fn usual_crest(&self) -> f64 {
        0.3 + 0.15 * self.impulse()
    }

    /// From 0 in a nozzle with an axial inlet to 1 in a blade that turns its flow to the mirror image.
    pub fn impulse(&self) -> f64 {
        (-self.angles[0] / self.angles[1]).clamp(0.0, 1.0)
    }

    /// That of a thin blade whose front is an arc and whose back is straight.
    pub fn rough_stagger(&self) -> f64 {
        let [inlet, exit] = self.angles;
        let back = (self.pitch * (exit.sin() * exit.cos()).abs() / self.width).min(0.8);
        (back * exit.tan() + (1.0 - back) * (0.5 * (inlet + exit)).tan()).atan()
    }
}
