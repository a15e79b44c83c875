//! What a machine that is yet to be designed must do.

use crate::fluid::{Fluid, FluidError, State};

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
    /// What depends on the machine's efficiency is only a first estimate.
    pub(crate) point: DutyPoint,
    /// The power, if that fixes the mass flow.
    pub(crate) power: Option<f64>,
    /// What fixes the pressure ratio, if that is not known beforehand.
    pub(crate) rise: Option<Rise>,
    /// The ratio is of a turbine's total to its static pressure.
    pub(crate) to_static: bool,
    pub(crate) shaft_speed: Option<f64>,
    pub(crate) stages: Option<usize>,
    pub(crate) limits: Limits,
    pub(crate) build: Build,
    /// What in the input may not be what was meant.
    pub(crate) warnings: Vec<String>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct DutyPoint {
    pub mass_flow: f64,
    pub pressure_ratio: f64,
}

/// A figure from which only a solved machine gives the total pressure ratio. Each is a magnitude.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Rise {
    Work(f64),
    PolytropicHead(f64),
    /// A compressor's static one.
    ExitPressure(f64),
}

/// What a duty fixes of the hardware. The sizing chooses the rest.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Build {
    /// The full blades of each rotor.
    pub blades: Option<usize>,
    /// Those of each stator, nozzle or vaned diffuser.
    pub vanes: Option<usize>,
    /// The greatest of a rotor's blades.
    pub thickness: Option<f64>,
    /// At a rotor's tips, or in the seal of its cover.
    pub clearance: Option<f64>,
    pub splitters: Option<bool>,
    pub cover: Option<bool>,
    pub vaned_diffuser: Option<bool>,
    /// The flow angle behind inlet guide vanes at their mean radius, with the rotation.
    pub guide_vanes: Option<f64>,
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

impl Duty {
    /// Whether the inlet's fluid is a liquid.
    pub(crate) fn is_liquid(&self) -> bool {
        self.inlet.sound_speed.is_infinite()
            || self.fluid.nearness(&self.inlet).is_some_and(|own| own.liquid)
    }

    pub(crate) fn exit_pressure(&self, pressure_ratio: f64) -> f64 {
        self.inlet.pressure * pressure_ratio.powi(if self.kind.compresses() { 1 } else { -1 })
    }

    /// The magnitude of the isentropic change of enthalpy over a pressure ratio.
    pub(crate) fn head(&self, pressure_ratio: f64) -> Result<f64, FluidError> {
        let (inlet, pressure) = (&self.inlet, self.exit_pressure(pressure_ratio));
        Ok((self.fluid.at_ps(pressure, inlet.entropy, inlet)?.enthalpy - inlet.enthalpy).abs())
    }

    /// The inverse of [`head`](Self::head).
    pub(crate) fn pressure_ratio(&self, head: f64) -> Result<f64, FluidError> {
        let (inlet, sign) = (&self.inlet, if self.kind.compresses() { 1.0 } else { -1.0 });
        let exit = self.fluid.at_hs(inlet.enthalpy + sign * head, inlet.entropy, inlet)?;
        Ok((exit.pressure / inlet.pressure).powf(sign))
    }

    /// The magnitude of the work for each unit of isentropic head.
    pub(crate) fn work_per_head(&self, efficiency: f64) -> f64 {
        if self.kind.compresses() { efficiency.recip() } else { efficiency }
    }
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
