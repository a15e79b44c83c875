//! The result of a fluid case. Its fields are the JSON keys, in SI units.

use super::{DomeMargin, Status};
use serde::Serialize;

/// What is known of a fluid at one state.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FluidResult {
    /// The fluid's name.
    pub name: String,
    /// Where a reference equation comes from, as CoolProp cites it.
    pub source: Option<String>,
    /// `Solved` if all that was asked for was found.
    pub status: Status,
    /// What was not found, and why.
    pub message: Option<String>,
    /// Its keys stand at the top of the JSON.
    #[serde(flatten)]
    pub state: Option<FluidProperties>,
    /// The fluid's critical point, where it has one.
    pub critical: Option<SaturatedStates>,
    /// At the state's temperature, if that is below the critical one.
    pub saturation: Option<SaturatedStates>,
    /// With the state as the total state.
    pub choke: Option<FluidChoke>,
    /// With the state as the static state ahead of it.
    pub shock: Option<FluidShock>,
    /// What deserves doubt.
    pub warnings: Vec<String>,
}

/// In SI units per unit mass. A figure that is infinite or has no meaning is `None`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FluidProperties {
    /// K.
    pub temperature: f64,
    /// Pa.
    pub pressure: f64,
    /// kg/m³.
    pub density: f64,
    /// On the fluid's own datum.
    pub enthalpy: f64,
    /// On the fluid's own datum.
    pub entropy: f64,
    /// On the fluid's own datum.
    pub internal_energy: f64,
    /// At constant pressure.
    pub cp: Option<f64>,
    /// At constant volume.
    pub cv: f64,
    /// m/s.
    pub sound_speed: Option<f64>,
    /// Z = p / (ρ R T).
    pub compressibility: Option<f64>,
    /// Γ.
    pub fundamental_derivative: Option<f64>,
    /// Pa s.
    pub viscosity: f64,
    /// The correlation or estimate that gave it.
    pub viscosity_source: String,
    /// How near the state is to two phases.
    pub dome: Option<DomeMargin>,
}

/// A point of the saturation line.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SaturatedStates {
    /// K.
    pub temperature: f64,
    /// Pa; the dew pressure of a blend.
    pub pressure: f64,
    /// kg/m³.
    pub liquid_density: f64,
    /// kg/m³.
    pub vapour_density: f64,
}

/// The static state at which an isentropic flow has its greatest mass flux.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FluidChoke {
    /// Pa.
    pub pressure: f64,
    /// K.
    pub temperature: f64,
    /// kg/m³.
    pub density: f64,
    /// m/s.
    pub velocity: f64,
    /// kg/(m² s).
    pub mass_flux: f64,
    /// Γ.
    pub fundamental_derivative: Option<f64>,
}

/// The static state behind a normal shock.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FluidShock {
    /// Pa. It is below that ahead of an expansion shock.
    pub pressure: f64,
    /// K.
    pub temperature: f64,
    /// kg/m³.
    pub density: f64,
    /// m/s.
    pub velocity: f64,
    /// Behind the shock.
    pub mach: f64,
    /// J/(kg K).
    pub entropy_rise: f64,
    /// Behind over ahead. `None` if a total state is out of the fluid's range.
    pub total_pressure_ratio: Option<f64>,
}
