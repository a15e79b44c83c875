//! Inverse design: the camber that gives a wanted surface velocity, or a wanted r·Vθ.
//!
//! The analysis itself is the model, so a design is as good as the method that it is made with, and
//! gives its own target back when it is analysed.

mod camber;
mod case;
mod result;
mod row;
mod section;
mod suction;
mod swirl;

pub use case::InverseCase;
pub use result::{InverseCurve, InverseResult, InverseTarget};

use crate::results::CascadeMethod;
use case::Task;

/// Finds the blade, on all threads. A target that no blade meets is a result too: it has the
/// nearest blade found. `method` serves for a wanted velocity.
pub fn inverse(case: &InverseCase, method: CascadeMethod) -> InverseResult {
    match &case.0 {
        Task::Profile(case, wanted) => section::of_profile(case, wanted, method),
        Task::Section(draft, case, wanted) => section::of_row(draft, case, wanted, method),
        Task::Swirl(draft) => swirl::design(draft),
    }
}
