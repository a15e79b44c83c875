//! Blade-to-blade cases, from a profile or from a section of a row.

mod result;
pub(super) mod section;
pub(super) mod solve;
pub(super) mod validity;
