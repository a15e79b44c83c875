//! How a point ended.

use serde::{Deserialize, Serialize};

/// How an operating point ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The flow converged, and nothing is choked.
    Solved,
    /// Something is choked. At a given pressure there is still a solution; above the choking
    /// mass flow there is none.
    Choked,
    /// The flow converged, but lies beyond stall, or has a region in which the meridional flow separates.
    Stalled,
    /// There is no solution, for another reason than choking.
    Failed,
}
