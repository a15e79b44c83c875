//! From what a designer wants to a geometry that has it.

mod inverse;
mod sizing;

pub use inverse::{InverseCase, InverseCurve, InverseResult, InverseTarget, inverse};
pub use sizing::{DesignChoice, DesignResult, design};
