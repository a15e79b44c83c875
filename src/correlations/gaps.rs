//! The flow in clearances, in seals and beside disks.

/// What leaks over the tips of open blades.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TipLeak {
    pub pressure_difference: f64,
    pub speed: f64,
    /// Over the row's mass flow.
    pub flow_fraction: f64,
}

/// Aungier 1995, eqs. 39 to 41. The blades' `torque` acts on their meridional `area`, at a mean `radius`.
pub(crate) fn tip_leak(
    torque: f64,
    [area, radius]: [f64; 2],
    gap_area: f64,
    density: f64,
    mass_flow: f64,
) -> TipLeak {
    let pressure_difference = torque.abs() / (area * radius);
    let speed = 0.816 * (2.0 * pressure_difference / density).sqrt();
    TipLeak { pressure_difference, speed, flow_fraction: density * gap_area * speed / mass_flow }
}

/// Daily and Nece's torque coefficient for both sides of a smooth enclosed disk, on ½ρω²r⁵: the
/// greatest of their four regimes. `gap` is over the radius.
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

/// The mass flux through a straight labyrinth by Martin's formula, with a typical product of
/// contraction and carry-over. `ratio` is the pressure behind it over that ahead.
pub(crate) fn labyrinth(pressure: f64, density: f64, ratio: f64, teeth: f64) -> f64 {
    const DISCHARGE: f64 = 0.8;
    let ratio = ratio.clamp(0.25, 1.0);
    DISCHARGE * (pressure * density * (1.0 - ratio * ratio) / (teeth - ratio.ln())).sqrt()
}
