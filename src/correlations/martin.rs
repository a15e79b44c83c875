//! Martin's formula for a labyrinth seal, as commonly quoted.

/// The mass flux through a straight labyrinth, with a typical product of
/// contraction and carry-over. `ratio` is the pressure behind it over that ahead.
pub(crate) fn labyrinth(pressure: f64, density: f64, ratio: f64, teeth: f64) -> f64 {
    const DISCHARGE: f64 = 0.8;
    let ratio = ratio.clamp(0.25, 1.0);
    DISCHARGE * (pressure * density * (1.0 - ratio * ratio) / (teeth - ratio.ln())).sqrt()
}
