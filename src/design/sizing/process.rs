//! The states on the way through a machine that is being sized.

use super::tune::{RowTune, Tune};
use crate::cases::Duty;
use crate::fluid::{FluidError, State};

/// The total states from the inlet to the exit, at the efficiency that is assumed.
pub(super) struct Process<'a> {
    pub duty: &'a Duty,
    pub mass_flow: f64,
    pub scale: f64,
    /// The magnitudes of the change of enthalpy, without loss and with it.
    pub head: f64,
    pub work: f64,
    tune: &'a Tune,
    exit: State,
}

impl<'a> Process<'a> {
    pub fn new(duty: &'a Duty, tune: &'a Tune) -> Result<Self, FluidError> {
        let head = duty.head(tune.point.pressure_ratio)?;
        let work = head * duty.work_per_head(tune.efficiency);
        let rise = if duty.kind.compresses() { work } else { -work };
        // Three tenths of what a turbine's static efficiency lacks leave as speed.
        let leaving = if duty.to_static { 0.3 * (head - work) } else { 0.0 };
        let moving = duty.fluid.at_ph(
            duty.exit_pressure(tune.point.pressure_ratio),
            duty.inlet.enthalpy + rise - leaving,
            &duty.inlet,
        )?;
        Ok(Self {
            duty,
            mass_flow: tune.point.mass_flow,
            scale: tune.scale,
            head,
            work,
            tune,
            exit: duty.fluid.total(&moving, (2.0 * leaving).sqrt())?,
        })
    }

    pub fn row(&self, name: &str) -> RowTune {
        self.tune.rows.get(name).copied().unwrap_or_default()
    }

    /// The static state at a velocity, after these fractions of the work and of the loss.
    pub fn state(&self, work: f64, loss: f64, velocity: f64) -> Result<State, FluidError> {
        let (inlet, exit) = (&self.duty.inlet, &self.exit);
        let warming = exit.temperature / inlet.temperature - 1.0;
        let entropy_fraction =
            if warming.abs() > 1e-6 { (warming * loss).ln_1p() / warming.ln_1p() } else { loss };
        self.duty.fluid.at_hs(
            inlet.enthalpy + work * (exit.enthalpy - inlet.enthalpy) - 0.5 * velocity * velocity,
            inlet.entropy + entropy_fraction * (exit.entropy - inlet.entropy),
            inlet,
        )
    }
}
