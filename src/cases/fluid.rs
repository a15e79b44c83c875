//! A fluid by itself, and what is asked about it.

use crate::fluid::{Fluid, Given};

/// A state of a fluid, and whether its choking flow or a shock is wanted too.
#[derive(Debug, Clone)]
pub struct FluidCase {
    pub(crate) fluid: Fluid,
    pub(crate) given: Option<Given>,
    /// By itself it asks for the saturated states.
    pub(crate) temperature: Option<f64>,
    pub(crate) choke: bool,
    /// The Mach number ahead of a normal shock.
    pub(crate) shock: Option<f64>,
    /// What in the input may not be what was meant.
    pub(crate) warnings: Vec<String>,
}
