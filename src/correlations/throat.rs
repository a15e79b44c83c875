//! How much passes a throat that is not uniformly sonic, and how a gauged exit comes to that limit.

/// The exponent with which the flux of a gauged row goes over from that of its low-speed exit angle
/// to its throat's limit.
pub(crate) const SHARPNESS: i32 = 8;

/// The choking flow of a curved passage over the one-dimensional one. The `unevenness` is the
/// variance of the logarithm of the velocity across the passage. Near its peak
/// the mass flux falls by (γ + 1)/2 of that, and the Grüneisen parameter stands for γ − 1.
pub(crate) fn discharge_coefficient(gruneisen: f64, unevenness: f64) -> f64 {
    1.0 / (1.0 + (1.0 + 0.5 * gruneisen) * unevenness)
}
