//! Aungier's rules for the exit of a turbine row. The deviation is as TurboFlow states it, and the
//! supersonic expansion is unchecked for a divergent passage.

use super::caps::rectified;
use std::f64::consts::FRAC_PI_2;

/// The cosine of the least exit angle that an opening can set.
pub(crate) const WIDEST_GAUGING: f64 = 0.98;

/// The cosine of the exit angle at low speed, from that of the gauging angle.
pub(crate) fn low_speed_cosine(gauging: f64) -> f64 {
    let raised = 1.0 + (1.0 - gauging) * (gauging.min(1.0).asin() / FRAC_PI_2).powi(2);
    (gauging * raised).min(WIDEST_GAUGING)
}

/// The loss behind a supersonic exit. It vanishes at the Mach number for which the passage is
/// shaped, whose exit opening is `divergence` times its throat.
pub(crate) fn expansion_loss(mach: f64, divergence: f64) -> f64 {
    let adapted = 1.0 + (1.3 * rectified(divergence - 1.05, 0.05)).sqrt();
    (mach - 1.0).max(0.0) * (mach - adapted).abs() / (mach * mach).max(1.0)
}
