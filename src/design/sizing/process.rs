//! The states on the way through a machine that is being sized.

use crate::cases::Duty;
use crate::fluid::{FluidError, State};

/// What the solvers tell the sizing.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tune {
    pub efficiency: f64,
    /// On a compressor's work, and on a turbine's flow areas.
    pub scale: f64,
}

/// The total states from the inlet to the exit, at the efficiency that is assumed.
pub(super) struct Process<'a> {
    pub duty: &'a Duty,
    pub scale: f64,
    /// The magnitudes of the change of enthalpy, without loss and with it.
    pub head: f64,
    pub work: f64,
    exit: State,
}

impl<'a> Process<'a> {
    fn exit_pressure(duty: &Duty) -> f64 {
        duty.inlet.pressure * duty.pressure_ratio.powi(if duty.kind.compresses() { 1 } else { -1 })
    }

    pub fn isentropic_head(duty: &Duty) -> Result<f64, FluidError> {
        let ideal = duty.fluid.at_ps(Self::exit_pressure(duty), duty.inlet.entropy, &duty.inlet)?;
        Ok((ideal.enthalpy - duty.inlet.enthalpy).abs())
    }

    pub fn new(duty: &'a Duty, Tune { efficiency, scale }: Tune) -> Result<Self, FluidError> {
        let head = Self::isentropic_head(duty)?;
        let rise = if duty.kind.compresses() { head / efficiency } else { -head * efficiency };
        // Three tenths of what a turbine's static efficiency lacks leave as speed.
        let leaving = if duty.to_static { 0.3 * (head + rise) } else { 0.0 };
        let moving = duty.fluid.at_ph(
            Self::exit_pressure(duty),
            duty.inlet.enthalpy + rise - leaving,
            &duty.inlet,
        )?;
        Ok(Self {
            duty,
            scale,
            head,
            work: rise.abs(),
            exit: duty.fluid.total(&moving, (2.0 * leaving).sqrt())?,
        })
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
