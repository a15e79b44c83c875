//! The quasi-3D loop: the through-flow and the blade-to-blade flow, brought to agree.
//!
//! The through-flow keeps its own rules, and each pass adds what they still lack to a correction.
//! So it answers a change of velocity as the blades would, which a prescribed r·Vθ would not.

mod choking;
mod correction;
mod exchange;
mod inside;
mod outcome;
mod passes;
mod slice;
mod warnings;

pub(super) use passes::Loop;
pub(super) use warnings::work_warnings;
