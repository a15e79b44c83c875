//! The wave speeds of Roe's flux, kept from vanishing, and its scaling for a low Mach number.

/// The scaling for a low Mach number stops at this one, or the implicit steps would not converge.
pub(crate) const LEAST_MACH: f64 = 0.2;

/// The squares of the least speeds: of the acoustic waves over a², and of the convected ones over
/// W² and over a².
const ACOUSTIC_FLOOR: f64 = 0.0025;
const CONVECTED_FLOOR: f64 = 1e-3;
const STAGNANT_FLOOR: f64 = 1e-6;

/// The magnitudes of the eigenvalues at a face.
#[derive(Debug, Clone, Copy)]
pub(crate) struct WaveSpeeds {
    /// |u - a|.
    pub backward: f64,
    /// |u + a|.
    pub forward: f64,
    /// |u|, of the entropy and the shear waves.
    pub convected: f64,
    /// On the jump of u in the acoustic waves. At a low Mach number the whole jump would make a
    /// false pressure.
    pub low_mach_factor: f64,
}

impl WaveSpeeds {
    /// The entropy fix |λ| → √(λ² + δ²). `u` is the normal velocity and `delta_u` its jump,
    /// `w_squared` the square of the whole velocity and `a` the speed of sound.
    ///
    /// δ is the same for a compression and an expansion, since where Γ < 0 it is the expansion that
    /// is a shock.
    #[inline(always)]
    pub fn new(u: f64, delta_u: f64, w_squared: f64, a: f64) -> Self {
        let delta_squared = 0.5 * delta_u * delta_u + ACOUSTIC_FLOOR * a * a;
        // As one array the four roots are vector operations.
        let [backward, forward, convected, mach] = [
            (u - a).powi(2) + delta_squared,
            (u + a).powi(2) + delta_squared,
            u * u + 0.25 * delta_u * delta_u + CONVECTED_FLOOR * w_squared + STAGNANT_FLOOR * a * a,
            w_squared * (a * a).recip() + LEAST_MACH * LEAST_MACH,
        ]
        .map(f64::sqrt);
        Self { backward, forward, convected, low_mach_factor: mach.min(1.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sonic_wave_keeps_a_speed_whether_it_compresses_or_expands() {
        let [compression, expansion] = [-0.2, 0.2].map(|jump| WaveSpeeds::new(1.0, jump, 1.0, 1.0));
        assert!(compression.backward > 0.1 && compression.backward == expansion.backward);
        assert!((compression.forward - 2.0).abs() < 0.01 && compression.low_mach_factor == 1.0);
    }
}
