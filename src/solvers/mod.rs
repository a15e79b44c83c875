//! The methods that solve a flow. They do no I/O, print nothing and do not know of each other.

pub(crate) mod cascade;
pub(crate) mod channel;
mod finite_volume;
pub(crate) mod meanline;
pub(crate) mod throughflow;
