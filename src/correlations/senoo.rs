//! The stall of vaneless diffusers, after Senoo and Kinoshita.

/// The least angle from the tangent at which a vaneless diffuser is stable, from its width over
/// its inlet radius. It is a rough line through the trend that they found.
pub(crate) fn stall_angle(width_ratio: f64) -> f64 {
    (8.0 + 45.0 * width_ratio.min(0.25)).to_radians()
}
