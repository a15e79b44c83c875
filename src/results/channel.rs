//! The result of a channel case. Its fields are the JSON keys, in SI units.

use super::Status;
use serde::Serialize;

/// The flow through one passage cross-section. Mass flows are for that one passage.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ChannelResult {
    /// The case's name.
    pub name: String,
    /// How the case ended.
    pub status: Status,
    /// Why there is no solution, or no choking flow.
    pub message: Option<String>,
    /// `None` where there is no solution.
    pub mass_flow: Option<f64>,
    /// The greatest flow that passes.
    pub choking_mass_flow: Option<f64>,
    /// Relative velocities at hub, mean and tip, each as suction, mid-channel and pressure.
    pub velocity: Option<[[f64; 3]; 3]>,
    /// The share of the flow between the hub and each tenth of the span, from 0 to 1.
    pub mass_fraction: Vec<f64>,
    /// What deserves doubt.
    pub warnings: Vec<String>,
}
