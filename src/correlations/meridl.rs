//! The empirical rule of MERIDL: Katsanis and McNally, NASA TN D-8430.

/// The fraction of the chord over which the flow leaves the camber surface near an edge
/// (appendix F).
pub(crate) fn edge_zone(solidity: f64) -> f64 {
    crate::numerics::lerp(0.5, 1.0 / 6.0, ((solidity - 0.5) / 1.5).clamp(0.0, 1.0))
}
