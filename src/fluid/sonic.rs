//! The state of greatest mass flux on an isentropic expansion.

use super::{Fluid, FluidError, Given, State, TwoPhase};
use crate::numerics::roots;

/// The scan ends when the flux has fallen to this share of its peak.
const PAST_THE_PEAK: f64 = 0.85;

impl Fluid {
    /// The state at which a flow with this total enthalpy and entropy has its greatest mass flux.
    /// `None` in an incompressible fluid.
    ///
    /// Its `sound_speed` is the speed of the flow. The two differ only where the flow chokes on
    /// the saturation line, at which the speed of sound jumps from above the flow's to below it.
    pub(crate) fn sonic(
        &self,
        total_enthalpy: f64,
        entropy: f64,
        near: &State,
    ) -> Result<Option<State>, FluidError> {
        if near.sound_speed.is_infinite() {
            return Ok(None);
        }
        let mut near = *near;
        let mixes = self
            .real()
            .filter(|real| self.two_phase == TwoPhase::Equilibrium && !real.is_nonclassical());
        if let Some(entry) =
            mixes.and_then(|real| real.dome()?.entry(&*real.equation, total_enthalpy, entropy))
        {
            let [single, mixed] = entry.map(|side| side.state());
            let speed = (2.0 * (total_enthalpy - single.enthalpy)).sqrt();
            if speed > mixed.sound_speed && speed < single.sound_speed {
                return Ok(Some(State { sound_speed: speed, ..mixed }));
            }
            // The search must start on the side of the jump that has the root.
            if near.cp.is_infinite() != (speed < mixed.sound_speed) {
                let side = if speed < mixed.sound_speed { mixed } else { single };
                near = State {
                    enthalpy: side.enthalpy + 0.1 * (speed * speed - side.sound_speed.powi(2)),
                    ..side
                };
            }
        }
        let near = &near;
        let is_unique = !self.real().is_some_and(|real| real.is_nonclassical());
        match is_unique.then(|| self.sonic_near(total_enthalpy, entropy, near)).flatten() {
            Some(state) => Ok(Some(state)),
            None => self.sonic_by_scan(total_enthalpy, entropy, near).map(Some),
        }
    }

    /// Refuses a mass `flux` that the flow could reach only inside the dome.
    pub(crate) fn check_dry_at(
        &self,
        flux: f64,
        total_enthalpy: f64,
        entropy: f64,
    ) -> Result<(), FluidError> {
        let real = self.real().filter(|_| self.two_phase == TwoPhase::Refuse);
        match real.and_then(|real| {
            real.dome()?
                .entry(&*real.equation, total_enthalpy, entropy)
                .map(|[edge, _]| (edge, real.rho_c))
        }) {
            Some((edge, dense))
                if flux > edge.density * (2.0 * (total_enthalpy - edge.enthalpy)).sqrt() =>
            {
                Err(FluidError::TwoPhase {
                    temperature: edge.temperature,
                    pressure: edge.pressure,
                    liquid: edge.density > dense,
                    deep: false,
                })
            }
            _ => Ok(()),
        }
    }

    /// The subsonic state at which the flow has this mass `flux`, and its speed. `None` if it
    /// chokes first. The flux is concave in the speed, so Newton's method rises to it from below.
    pub(crate) fn passing(
        &self,
        flux: f64,
        total_enthalpy: f64,
        entropy: f64,
        near: &State,
    ) -> Result<Option<(State, f64)>, FluidError> {
        let mut state = self.at_hs(total_enthalpy, entropy, near)?;
        let mut speed = flux / state.density;
        for _ in 0..60 {
            state = self.at_hs(total_enthalpy - 0.5 * speed * speed, entropy, &state)?;
            let (lack, room) =
                (flux / state.density - speed, 1.0 - (speed / state.sound_speed).powi(2));
            if lack.abs() <= 1e-11 * speed {
                return Ok(Some((state, speed)));
            }
            if room <= 0.0 {
                break;
            }
            speed += (lack / room).min(0.2 * state.sound_speed);
        }
        Ok(None)
    }

    /// h + a²/2 rises with h at the rate Γ, which the secant learns.
    fn sonic_near(&self, total_enthalpy: f64, entropy: f64, near: &State) -> Option<State> {
        let excess = |s: &State| s.enthalpy + 0.5 * s.sound_speed.powi(2) - total_enthalpy;
        let mut rate = 1.0 + 0.5 * near.gruneisen;
        let mut state = self.at_hs(near.enthalpy, entropy, near).ok()?;
        for _ in 0..15 {
            let scale = state.sound_speed.powi(2);
            if excess(&state).abs() < 1e-10 * scale {
                return Some(state);
            }
            let step = (-excess(&state) / rate).clamp(-0.6 * scale, 0.6 * scale);
            let next = self.at_hs(state.enthalpy + step, entropy, &state).ok()?;
            rate = ((excess(&next) - excess(&state)) / step).max(0.05);
            state = next;
        }
        None
    }

    /// Walks down the isentrope, and keeps the best of the places at which it turns supersonic.
    fn sonic_by_scan(
        &self,
        total_enthalpy: f64,
        entropy: f64,
        near: &State,
    ) -> Result<State, FluidError> {
        let speed = |s: &State| (2.0 * (total_enthalpy - s.enthalpy)).max(0.0).sqrt();
        let excess = |s: &State| s.sound_speed - speed(s);
        let flux = |s: &State| s.density * speed(s);
        let (mut here, mut best) = (self.at_hs(total_enthalpy, entropy, near)?, None::<State>);
        let mut caution = 1.0;
        for _ in 0..500 {
            let step = caution
                * (0.04 * here.sound_speed.powi(2)).min(0.15 * here.pressure / here.density);
            let next = match self.at_hs(here.enthalpy - step, entropy, &here) {
                Ok(next) => next,
                Err(error) if caution < 1e-3 || best.is_some() => return best.ok_or(error),
                Err(_) => {
                    caution *= 0.25;
                    continue;
                }
            };
            if excess(&here) > 0.0 && excess(&next) <= 0.0 {
                let at = |enthalpy: f64| self.at_hs(enthalpy, entropy, &here);
                let root = roots::bracketed(
                    |h| at(h).map_or(f64::NAN, |s| excess(&s)),
                    here.enthalpy,
                    next.enthalpy,
                    1e-8 * step,
                );
                let peak = at(root
                    .ok_or(FluidError::NoState(Given::EnthalpyEntropy(next.enthalpy, entropy)))?)?;
                if best.is_none_or(|best| flux(&peak) > flux(&best)) {
                    best = Some(State { sound_speed: speed(&peak), ..peak });
                }
            }
            if let Some(best) = best.filter(|best| flux(&next) < PAST_THE_PEAK * flux(best)) {
                return Ok(best);
            }
            here = next;
        }
        best.ok_or(FluidError::NoState(Given::EnthalpyEntropy(here.enthalpy, entropy)))
    }
}
