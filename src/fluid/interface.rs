//! `Fluid`: what a solver may ask of any model.

use super::nearness::Nearness;
use super::range::BeyondNormalRange;
use super::real::RealFluid;
use super::saturation::Saturated;
use super::simple::{Incompressible, PerfectGas};
use super::state::{FluidError, Given, State, TwoPhase};
use super::table::Table;
use super::viscosity;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub(super) enum Model {
    Perfect(PerfectGas),
    Incompressible(Incompressible),
    Real(Arc<RealFluid>),
}

/// A working fluid. Cloning it is cheap.
///
/// ```
/// use bladerow::{Fluid, Given};
/// let co2 = Fluid::parse("CO2")?;
/// let inlet = co2.state(Given::PressureTemperature(9e6, 320.0))?;
/// let exit = co2.state(Given::PressureEntropy(20e6, inlet.entropy))?;
/// assert!(exit.temperature > inlet.temperature);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Fluid {
    pub(super) name: String,
    pub(super) model: Model,
    pub(super) two_phase: TwoPhase,
    pub(super) table: Option<Arc<Table>>,
    /// The built-in fluid that a simpler equation stands for, or that is most of an ideal mixture.
    pub(super) reference: Option<Arc<RealFluid>>,
}

impl Fluid {
    pub(super) fn new(name: impl Into<String>, model: Model) -> Self {
        Self { name: name.into(), model, two_phase: TwoPhase::Refuse, table: None, reference: None }
    }

    pub(super) fn real(&self) -> Option<&RealFluid> {
        match &self.model {
            Model::Real(real) => Some(real),
            _ => None,
        }
    }

    /// The name that results give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The state that has the `given` properties.
    pub fn state(&self, given: Given) -> Result<State, FluidError> {
        self.find(given, None)
    }

    /// The same fluid, with tables that make states around this one much faster to find from
    /// their enthalpy and entropy. Each part of the tables is built when it is first needed.
    pub fn tabulated(&self, around: &State) -> Self {
        Self {
            table: self.real().map(|real| Arc::new(Table::new(real, around, self.two_phase))),
            ..self.clone()
        }
    }

    /// Γ = 1 + (ρ/a)(∂a/∂ρ) at constant entropy. `None` in an incompressible fluid.
    pub fn fundamental_derivative(&self, state: &State) -> Option<f64> {
        match &self.model {
            Model::Perfect(gas) => Some(0.5 * (gas.gamma + 1.0)),
            Model::Incompressible(_) => None,
            Model::Real(real) => real.fundamental_derivative(state),
        }
    }

    /// The dynamic viscosity in Pa s. A mixture of two phases has that of its main phase.
    pub fn viscosity(&self, state: &State) -> f64 {
        match &self.model {
            Model::Perfect(gas) => {
                gas.viscosity.unwrap_or_else(|| viscosity::sutherland(state.temperature))
            }
            Model::Incompressible(liquid) => liquid.viscosity,
            Model::Real(real) => real.viscosity(state),
        }
    }

    /// Where the viscosity comes from.
    pub(crate) fn viscosity_source(&self) -> String {
        match &self.model {
            Model::Perfect(PerfectGas { viscosity: None, .. }) => "Sutherland's law for air".into(),
            Model::Real(real) => real.viscosity.source(),
            _ => "constant".into(),
        }
    }

    /// p / (ρ T) of the thin gas. `None` in an incompressible fluid.
    pub(crate) fn gas_constant(&self) -> Option<f64> {
        match &self.model {
            Model::Perfect(gas) => Some(gas.gas_constant),
            Model::Incompressible(_) => None,
            Model::Real(real) => Some(real.gas_constant()),
        }
    }

    /// Where a reference equation comes from.
    pub(crate) fn source(&self) -> Option<&str> {
        self.real()?.source.as_deref()
    }

    /// `None` if the fluid has no single saturation line on which two phases could be in equilibrium.
    pub(crate) fn with_two_phase(&self, two_phase: TwoPhase) -> Option<Self> {
        let unmixable = self.real().is_some_and(|real| real.dome().is_none_or(|dome| dome.blend));
        (two_phase != TwoPhase::Equilibrium || !unmixable).then(|| Self {
            two_phase,
            table: None,
            ..self.clone()
        })
    }

    /// `None` where the fluid has no dome.
    pub(crate) fn nearness(&self, state: &State) -> Option<Nearness> {
        self.real()?.nearness(state)
    }

    /// Both phases at a temperature, if it is between the triple and the critical point.
    pub(crate) fn saturated(&self, temperature: f64) -> Option<Saturated> {
        let real = self.real().filter(|real| temperature >= real.range.coldest)?;
        real.dome()?.exact(&*real.equation, temperature)
    }

    pub(crate) fn critical_point(&self) -> Option<Saturated> {
        Some(self.real()?.dome()?.critical)
    }

    /// The least and greatest temperature of the equation of state.
    pub(crate) fn temperature_range(&self) -> Option<[f64; 2]> {
        self.real().map(|real| [real.range.coldest, real.range.hottest])
    }

    /// The state of least entropy that the equation of state has at a temperature.
    pub(crate) fn densest(&self, temperature: f64) -> Option<State> {
        self.at_pt(self.real()?.range.highest_pressure_at(temperature), temperature).ok()
    }

    /// For a simpler model of a built-in fluid, its molar density over that of the reference
    /// equation at the same pressure and temperature.
    pub(crate) fn density_over_real(&self, state: &State) -> Option<Result<f64, FluidError>> {
        let (real, own) = (self.reference.as_ref()?, self.gas_constant()?);
        let given = Given::PressureTemperature(state.pressure, state.temperature);
        Some(
            real.state(given, None, TwoPhase::Refuse)
                .map(|truth| state.density * own / (truth.density * real.gas_constant())),
        )
    }

    /// `None` within the normal range of GERG-2008, and in every other fluid.
    pub(crate) fn beyond_normal_range(&self, state: &State) -> Option<BeyondNormalRange> {
        self.real()?.normal_range?.beyond(state)
    }

    pub(crate) fn is_near_estimated_boundary(&self, state: &State) -> bool {
        self.real().is_some_and(|real| real.is_near_estimate(state))
    }

    /// A state `near` the wanted one only makes the search faster.
    pub(super) fn find(&self, given: Given, near: Option<&State>) -> Result<State, FluidError> {
        match &self.model {
            Model::Perfect(gas) => gas.state(given),
            Model::Incompressible(liquid) => liquid.state(given),
            Model::Real(real) => {
                let table = self.table.as_ref();
                match table.and_then(|table| table.state(real, given, near)) {
                    Some(state) => Ok(state),
                    None => real.state(given, near, self.two_phase),
                }
            }
        }
    }

    pub(crate) fn at_pt(&self, pressure: f64, temperature: f64) -> Result<State, FluidError> {
        self.find(Given::PressureTemperature(pressure, temperature), None)
    }

    pub(crate) fn at_hs(
        &self,
        enthalpy: f64,
        entropy: f64,
        near: &State,
    ) -> Result<State, FluidError> {
        self.find(Given::EnthalpyEntropy(enthalpy, entropy), Some(near))
    }

    pub(crate) fn at_ps(
        &self,
        pressure: f64,
        entropy: f64,
        near: &State,
    ) -> Result<State, FluidError> {
        self.find(Given::PressureEntropy(pressure, entropy), Some(near))
    }

    pub(crate) fn at_ph(
        &self,
        pressure: f64,
        enthalpy: f64,
        near: &State,
    ) -> Result<State, FluidError> {
        self.find(Given::PressureEnthalpy(pressure, enthalpy), Some(near))
    }

    /// The state reached by bringing a flow at `speed` to rest without loss.
    pub(crate) fn total(&self, moving: &State, speed: f64) -> Result<State, FluidError> {
        self.at_hs(moving.enthalpy + 0.5 * speed * speed, moving.entropy, moving)
    }
}

impl PerfectGas {
    pub fn fluid(self) -> Fluid {
        Fluid::new(
            format!("perfect gas, γ {}, R {:.2} J/(kg K)", self.gamma, self.gas_constant),
            Model::Perfect(self),
        )
    }
}

impl Incompressible {
    pub fn fluid(self) -> Fluid {
        Fluid::new(
            format!("incompressible, {} kg/m³", self.density as f32),
            Model::Incompressible(self),
        )
    }
}
