//! The ways in which a row's throat is stated.

use super::spanwise::Spanwise;

#[derive(Debug, Clone)]
pub(crate) enum MeasuredThroat {
    /// The opening; a single value is the one at mid-span.
    Width(Spanwise),
    Area(f64),
    /// Over the computed one.
    Scale(f64),
}
