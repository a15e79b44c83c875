//! What a machine that is yet to be designed must do.

use crate::fluid::{Fluid, State};

/// The kind of machine that a duty asks for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum MachineKind {
    CentrifugalCompressor,
    AxialCompressor,
    AxialTurbine,
    RadialTurbine,
}

/// A fluid, a flow and a pressure ratio, with the limits within which a machine is to give them.
#[derive(Debug, Clone)]
pub struct Duty {
    pub(crate) name: String,
    pub(crate) kind: MachineKind,
    pub(crate) fluid: Fluid,
    /// The lines that give the fluid, for the stage file.
    pub(crate) fluid_lines: String,
    pub(crate) inlet: State,
    pub(crate) mass_flow: f64,
    pub(crate) pressure_ratio: f64,
    /// The ratio is of a turbine's total to its static pressure.
    pub(crate) to_static: bool,
    pub(crate) shaft_speed: Option<f64>,
    pub(crate) stages: Option<usize>,
    pub(crate) limits: Limits,
    /// What in the input may not be what was meant.
    pub(crate) warnings: Vec<String>,
}

/// The margins are the least, and the others the most.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub tip_speed: f64,
    pub shaft_speed: f64,
    pub diameter: f64,
    pub stall_margin: f64,
    pub choke_margin: f64,
}

impl MachineKind {
    pub const ALL: [(&str, Self); 4] = [
        ("CentrifugalCompressor", Self::CentrifugalCompressor),
        ("AxialCompressor", Self::AxialCompressor),
        ("AxialTurbine", Self::AxialTurbine),
        ("RadialTurbine", Self::RadialTurbine),
    ];

    pub fn compresses(self) -> bool {
        matches!(self, Self::CentrifugalCompressor | Self::AxialCompressor)
    }
}
