//! Measures and limits of blade loading, after de Haller and Lieblein.

/// The de Haller number W₂/W₁ below which the end walls of an axial row are likely to separate.
pub(crate) const LEAST_DE_HALLER: f64 = 0.65;
/// The diffusion factor above which an axial row is likely to stall.
pub(crate) const GREATEST_DIFFUSION_FACTOR: f64 = 0.6;
/// The ratio of peak to exit velocity above which a blade surface is likely to separate
/// (Aungier 1995, eq. 13, after Lieblein).
pub(crate) const GREATEST_SURFACE_DIFFUSION: f64 = 2.0;
/// The blade loading (Ws − Wp)/W under which impellers are commonly kept. It is practice, and no
/// published limit. At 2 the flow on the pressure surface stops.
pub(crate) const GREATEST_IMPELLER_LOADING: f64 = 1.0;

/// Lieblein's diffusion factor, in the form that allows for a change of radius.
pub(crate) fn diffusion_factor(
    speeds: [f64; 2],
    swirl_change: f64,
    radii: [f64; 2],
    solidity: f64,
) -> f64 {
    1.0 - speeds[1] / speeds[0]
        + swirl_change.abs() / ((radii[0] + radii[1]) * solidity * speeds[0])
}

/// (Ws − Wp)/W averaged along a camber line of this `length`, from the circulation of one blade.
pub(crate) fn mean_blade_loading(
    speeds: [f64; 2],
    swirl_change: f64,
    blades: f64,
    length: f64,
) -> f64 {
    std::f64::consts::TAU * swirl_change / (blades * length * 0.5 * (speeds[0] + speeds[1]))
}
