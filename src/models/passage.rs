//! Ducts, and the coolant that mixes in them.

use super::{EdgeFlow, Inflow, Known, Outcome};
use crate::correlations::{Source, duct};
use crate::flow::Cause;

impl Inflow<'_> {
    pub(super) fn along_duct(&self) -> Known {
        let state = &self.inlet.state;
        let (by_enthalpy, by_entropy) = state.density_slopes();
        // The local power law, which is exact along a perfect gas's isentrope.
        let exponent = state.gruneisen.max(0.01);
        let density = |rise: f64, lost: f64| {
            let isentropic = (1.0 + exponent * by_enthalpy * rise / state.density)
                .max(0.2)
                .powf(exponent.recip());
            state.density
                * isentropic
                * (by_entropy * lost / (state.temperature * state.density)).max(-2.0).exp()
        };
        let inlet = self.inlet.triangle(0.0, 1.0);
        let (heads, kept) = duct::passage(
            &self.component.mean_path,
            &inlet,
            density,
            self.viscosity,
            self.component.roughness,
        );
        Known::Duct(heads, kept)
    }

    /// The coolant expands to the static pressure of the flow and mixes with it there, keeping
    /// the momentum along the flow and the energy.
    pub(super) fn cooled(&self, mut outcome: Outcome, exit: &EdgeFlow) -> Result<Outcome, Cause> {
        let Some(coolant) = &self.component.coolant else { return Ok(outcome) };
        let (main, flow_fraction) = (
            &self.inlet.state,
            coolant.flow_fraction / (self.component.flow[0] + coolant.flow_fraction),
        );
        if coolant.total.pressure <= main.pressure {
            return Err(Cause::Coolant);
        }
        let jet = self.fluid.at_ps(main.pressure, coolant.total.entropy, &coolant.total)?;
        let along =
            (2.0 * (coolant.total.enthalpy - jet.enthalpy)).max(0.0).sqrt() * coolant.angle.cos();
        let speed = self.inlet.triangle(0.0, 1.0).speed();
        let (mixed_speed, heat) = (
            speed + flow_fraction * (along - speed),
            flow_fraction * (coolant.total.enthalpy - self.total.enthalpy),
        );
        let mixed = self.fluid.at_ph(
            main.pressure,
            self.total.enthalpy + heat - 0.5 * mixed_speed * mixed_speed,
            &exit.state,
        )?;
        // The entropy that the coolant brings with it is no loss.
        outcome.losses[Source::Cooling] = flow_fraction * (coolant.total.entropy - main.entropy);
        outcome.losses[Source::Coolant] =
            mixed.entropy - main.entropy - outcome.losses[Source::Cooling];
        Ok(Outcome { heat, direction: outcome.direction * mixed_speed / speed, ..outcome })
    }
}
