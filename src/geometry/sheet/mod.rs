//! What is measured on a finished blade, however it was given. No solver needs any of it.

mod passage;
mod section;
mod side;

pub(crate) use passage::{annulus_area, covered_areas};
pub(crate) use section::MeasuredSection;
