//! From what a designer wants to a geometry that has it.

mod inverse;
mod laws;
mod sizing;

pub use inverse::{InverseCase, InverseCurve, InverseResult, InverseTarget, inverse};
pub use laws::{FittedRow, LawPoints, LawsPlan, LawsResult, SectionDeviation, laws};
pub use sizing::{DesignChoice, DesignResult, design};
