//! The normal shock in any fluid.

use super::{Fluid, FluidError, Given, State};
use crate::numerics::roots;

/// Below this Mach number a shock is weak.
const WEAK: f64 = 1.02;

/// The flow behind a normal shock.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shock {
    pub state: State,
    pub speed: f64,
}

impl Fluid {
    /// The Rankine-Hugoniot conditions for a real gas, as in Passmann, aus der Wiesche and Joos
    /// (2017). With ε = 1 - ρ1/ρ2 they are:
    ///
    /// ```text
    /// u2 = u1 (1 - ε)      p2 = p1 + ρ1 u1² ε      e2 = e1 + (p1 + p2) ε / (2 ρ1)
    /// ```
    ///
    /// The shock is the first state along the Rayleigh line that keeps the energy too.
    /// Being the first, it meets the entropy condition whatever the sign of Γ.
    ///
    /// With `expands` the line is followed towards lower density. That ends in a shock only where
    /// Γ is negative; elsewhere it gives `None`.
    pub(crate) fn shock(
        &self,
        ahead: &State,
        speed: f64,
        expands: bool,
    ) -> Result<Option<Shock>, FluidError> {
        let mach = speed / ahead.sound_speed;
        let behind = |epsilon: f64, near: &State| {
            let mean_pressure = ahead.pressure + 0.5 * ahead.density * speed * speed * epsilon;
            let energy = ahead.internal_energy() + mean_pressure * epsilon / ahead.density;
            self.find(Given::DensityEnergy(ahead.density / (1.0 - epsilon), energy), Some(near))
        };
        // Dividing by ε drops the root at which nothing happens.
        let excess = |epsilon: f64, state: &State| {
            (state.pressure - ahead.pressure) / (ahead.density * speed * speed * epsilon) - 1.0
        };

        let (mut epsilon, mut last, mut obstacle) = (0.0, *ahead, None);
        let (mut good, mut caution) = (0.0, 1.0);
        for _ in 0..600 {
            let step = caution
                * (1.0 - epsilon)
                * (0.1 * (mach - 1.0) + 0.2 * f64::abs(epsilon)).min(0.04);
            let trial = epsilon + if expands { -step } else { step };
            match behind(trial, &last) {
                Ok(state) if excess(trial, &state) >= 0.0 => {
                    let misfit = |x: f64| match x {
                        0.0 => mach.powi(-2) - 1.0,
                        _ => behind(x, &last).map_or(f64::NAN, |state| excess(x, &state)),
                    };
                    let unknown = FluidError::NoState(Given::TemperatureDensity(
                        state.temperature,
                        state.density,
                    ));
                    let root = roots::bracketed(misfit, good, trial, 1e-13)
                        .ok_or(obstacle.unwrap_or(unknown))?;
                    return Ok(Some(Shock {
                        state: behind(root, &last)?,
                        speed: speed * (1.0 - root),
                    }));
                }
                Ok(state) => (epsilon, good, last) = (trial, trial, state),
                Err(_) if expands => break,
                // The shock may lie just short of the obstacle.
                Err(_) if caution > 1e-3 => caution *= 0.25,
                // Only its end need be a single phase, so the search goes on across the dome.
                Err(error @ FluidError::TwoPhase { .. }) => {
                    (epsilon, caution, obstacle) =
                        (epsilon + 0.02 * (1.0 - epsilon), 1e-3, Some(error))
                }
                Err(error) => return Err(obstacle.unwrap_or(error)),
            }
            if epsilon == good && obstacle.take().is_some() {
                caution = 1.0;
            }
            if epsilon < -5.0 {
                break;
            }
        }
        obstacle.map_or(Ok(None), Err)
    }

    /// The entropy rise of a normal shock in a gas, by secants from the law of a perfect gas.
    /// It is zero in a subsonic flow.
    pub(crate) fn shock_entropy_rise(&self, ahead: &State, mach: f64) -> Result<f64, FluidError> {
        // In an incompressible fluid the law below would be infinity times zero.
        if mach <= 1.0 {
            return Ok(0.0);
        }
        let fundamental_derivative = 1.0 + 0.5 * ahead.gruneisen;
        // The weakest shocks are lost in rounding, and obey the cubic law: T Δs = a² (M² - 1)³/(6 Γ²).
        if mach < WEAK {
            return Ok(ahead.sound_speed.powi(2) * (mach * mach - 1.0).powi(3)
                / (6.0 * fundamental_derivative * fundamental_derivative * ahead.temperature)
                / (1.0 + 4.5 * (mach - 1.0)));
        }
        let (squared, mut near) = ((mach * ahead.sound_speed).powi(2), *ahead);
        let mut misfit = |epsilon: f64| {
            near = self.at_ph(
                ahead.pressure + ahead.density * squared * epsilon,
                ahead.enthalpy + squared * epsilon * (1.0 - 0.5 * epsilon),
                &near,
            )?;
            Ok(((1.0 - ahead.density / near.density) / epsilon - 1.0, near.entropy))
        };
        let mut last = (1.0 - mach.powi(-2)) / fundamental_derivative;
        let (mut before, mut epsilon) = (misfit(last)?.0, 1.001 * last);
        for _ in 0..20 {
            let (here, entropy) = misfit(epsilon)?;
            if here.abs() < 1e-11 || here == before {
                return Ok(entropy - ahead.entropy);
            }
            let step = (here * (last - epsilon) / (here - before))
                .clamp(-0.5 * epsilon, 0.5 * (1.0 - epsilon));
            (last, before, epsilon) = (epsilon, here, epsilon + step);
        }
        let shock = self.shock(ahead, mach * ahead.sound_speed, false)?;
        Ok(shock.map_or(0.0, |shock| shock.state.entropy - ahead.entropy))
    }
}
