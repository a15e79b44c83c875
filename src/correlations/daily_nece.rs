//! Daily and Nece's enclosed disk, as commonly quoted. The `gap` is over the radius.

/// The torque coefficient for both sides of a smooth enclosed disk, on ½ρω²r⁵: the
/// greatest of the four regimes.
pub(crate) fn disk_torque(reynolds: f64, gap: f64) -> f64 {
    let (root, apart) = (reynolds.sqrt(), gap.powf(0.1));
    let regimes = [
        std::f64::consts::TAU / (gap * reynolds),
        3.7 * apart / root,
        0.08 / (gap.powf(1.0 / 6.0) * root.sqrt()),
        0.102 * apart / reynolds.powf(0.2),
    ];
    regimes.into_iter().fold(0.0, f64::max)
}

/// The core's speed over the disk's without leakage (Aungier 1995, eq. 35).
pub(crate) fn core_swirl(gap: f64) -> f64 {
    0.46 / (1.0 + gap)
}
