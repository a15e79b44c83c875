//! Wiesner's slip at the exit of an impeller.

/// Wiesner's slip factor, with the terms for a conical exit and for a large radius ratio that
/// Aungier gives (J. Turbomachinery 117, 1995, eqs. 3 to 5).
///
/// `radius_ratio` is inlet over exit, and `cone` the meridional slope at the exit. The form of
/// eq. 5 could not be checked, because the scan of the paper does not settle it.
pub(crate) fn slip_factor(backsweep: f64, blades: f64, radius_ratio: f64, cone: f64) -> f64 {
    let factor = 1.0 - cone.sin().abs() * backsweep.cos().sqrt() / blades.powf(0.7);
    let from_tangent = 90.0 - backsweep.abs().to_degrees();
    let least = (19.0 + 0.2 * from_tangent).to_radians().sin();
    let limit = (factor - least) / (1.0 - least);
    if radius_ratio <= limit || limit >= 1.0 {
        return factor;
    }
    let excess = (radius_ratio.min(1.0) - limit) / (1.0 - limit);
    factor * (1.0 - excess.powf((from_tangent / 10.0).sqrt()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::FRAC_PI_2;

    #[test]
    fn twenty_radial_blades_give_eckardts_measured_work() {
        // Eckardt measured a work coefficient of 0.88 on impeller O.
        assert!((slip_factor(0.0, 20.0, 0.46, FRAC_PI_2) - 0.88).abs() < 0.005);
        assert!(slip_factor(0.0, 20.0, 0.85, FRAC_PI_2) < 0.85);
    }
}
