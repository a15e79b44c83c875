//! The effect of Reynolds number and roughness on a blade's profile loss.

/// Kacker and Okapuu's three bands: 1 from a chord Reynolds number of 2e5 to 1e6, and a power of it
/// below and above. Once the roughness shows, at 100 on its own height, the loss falls no further.
pub(crate) fn profile_factor(
    reynolds: f64,
    roughness_over_chord: f64,
    [laminar, turbulent]: [f64; 2],
) -> f64 {
    let smooth = |reynolds: f64| match reynolds {
        low if low < 2e5 => (low / 2e5).powf(laminar),
        high if high > 1e6 => (high / 1e6).powf(turbulent),
        _ => 1.0,
    };
    smooth(reynolds.min(100.0 / roughness_over_chord))
}
