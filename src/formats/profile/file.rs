//! What a profile file holds, in whichever form.

use crate::formats::units::Kind;
use crate::numerics::Point;

/// A profile may be in any unit, so long as its pitch is in the same.
pub(in crate::formats) const COORDINATE: Kind = Kind { range: [-1e6, 1e6], ..Kind::COORDINATE };

#[derive(Debug, Default)]
pub(in crate::formats) struct ProfileFile {
    /// The points round each blade.
    pub blades: Vec<Vec<Point>>,
    /// Their second coordinate is θ, and not a length.
    pub by_angle: bool,
    /// They are fractions of a chord.
    pub by_chord: bool,
    /// The pitch that a MISES file gives.
    pub pitch: Option<f64>,
    /// What in the file may not be what was meant.
    pub warnings: Vec<String>,
}
