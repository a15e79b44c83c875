//! What is measured on a finished blade, however it was given. No solver needs any of it.

mod passage;
mod section;
mod side;

pub(crate) use passage::passage_area;
pub(crate) use section::MeasuredSection;
