//! The dead air behind a blunt trailing edge.

/// The dead air behind a base closes within this many of its widths: so gently that it adds little
/// drag to that of the base pressure.
pub(super) const DEAD_AIR: f64 = 8.0;

/// The base's pressure less that beside it, over the dynamic pressure there.
pub(super) const BASE_PRESSURE: f64 = -0.12;
