//! Churchill's friction factor (1977), as commonly quoted.

/// The Fanning factor of a pipe, laminar, transitional or turbulent.
pub(crate) fn fanning(speed: f64, diameter: f64, kinematic_viscosity: f64, roughness: f64) -> f64 {
    let reynolds = (speed * diameter / kinematic_viscosity).max(1.0);
    let turbulent =
        (2.457 * ((7.0 / reynolds).powf(0.9) + 0.27 * roughness / diameter).ln()).powi(16);
    if reynolds > 2e4 {
        return 2.0 / turbulent.sqrt().sqrt().sqrt();
    }
    2.0 * ((8.0 / reynolds).powi(12) + (turbulent + (37_530.0 / reynolds).powi(16)).powf(-1.5))
        .powf(1.0 / 12.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    /// Hagen and Poiseuille's law, and two readings of Moody's chart.
    #[test]
    fn pipe_friction_follows_moody() {
        assert_relative_eq!(fanning(1e3, 1.0, 1.0, 0.0), 0.016, max_relative = 1e-3);
        assert_relative_eq!(4.0 * fanning(1e5, 1.0, 1.0, 0.0), 0.0180, max_relative = 0.015);
        assert_relative_eq!(4.0 * fanning(1e7, 1.0, 1.0, 1e-3), 0.0197, max_relative = 0.015);
    }
}
