//! The fluid interface and the models behind it. No solver knows which model it has.

mod classical;
mod constants;
mod dew;
mod equation;
mod explicit;
mod flash;
mod gerg;
mod helmholtz;
mod ideal;
mod interface;
mod library;
mod mixture;
mod nearness;
mod range;
mod real;
mod roots;
mod saturation;
mod seeds;
mod shock;
mod simple;
mod sonic;
mod state;
mod table;
mod tangent_plane;
#[cfg(test)]
mod tests;
mod viscosity;

pub(crate) use classical::Classical;
pub(crate) use constants::{Constants, HeatCapacity};
pub(crate) use equation::MOLAR_GAS_CONSTANT;
pub(crate) use gerg::GERG_COMPONENTS;
pub use interface::Fluid;
pub(crate) use library::{Substance, aliases, names};
pub(crate) use mixture::Part;
pub(crate) use nearness::Nearness;
pub(crate) use saturation::Saturated;
pub(crate) use shock::Shock;
pub(crate) use simple::{Incompressible, PerfectGas};
pub(crate) use state::TwoPhase;
pub use state::{FluidError, Given, State};
