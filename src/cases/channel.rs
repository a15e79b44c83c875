//! One cross-section of a blade passage, given as in NASA TN D-6177.

use crate::fluid::Fluid;
use crate::geometry::Spanwise;
use crate::machine::Inlet;

/// What varies linearly from blade to blade.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum CurvatureLaw {
    Curvature,
    /// Needs both walls to bend the same way.
    Radius,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Branch {
    Subsonic,
    Supersonic,
}

/// A passage cross-section and its inflow. A channel file describes one.
#[derive(Debug, Clone)]
pub struct ChannelCase {
    pub(crate) name: String,
    pub(crate) fluid: Fluid,
    pub(crate) inlet: Inlet,
    pub(crate) swirl: Spanwise,
    pub(crate) shaft_speed: f64,
    /// Without it the choked flow is wanted.
    pub(crate) mass_flow: Option<f64>,
    pub(crate) branch: Branch,
    pub(crate) law: CurvatureLaw,
    /// The fraction of the relative total pressure that is lost.
    pub(crate) loss: Spanwise,
    /// The length of the normal from hub to tip.
    pub(crate) height: f64,
    pub(crate) radius: Spanwise,
    pub(crate) slope: Spanwise,
    pub(crate) meridional_curvature: Spanwise,
    pub(crate) angle: Spanwise,
    pub(crate) width: Spanwise,
    /// dβ/ds of the suction and the pressure surface.
    pub(crate) curvature: [Spanwise; 2],
    /// Whether θ rises from the suction surface to the pressure surface, as in the report.
    pub(crate) suction_first: bool,
    /// What in the input may not be what was meant.
    pub(crate) warnings: Vec<String>,
}

impl ChannelCase {
    /// The name that the file gives.
    pub fn name(&self) -> &str {
        &self.name
    }
}
