//! Fluid states with their derivatives by the unknowns.

use crate::fluid::{Fluid, FluidError, State};
use crate::numerics::Dual;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Thermo<'t> {
    pub state: State,
    enthalpy: Dual<'t>,
    entropy: Dual<'t>,
}

impl<'t> Thermo<'t> {
    pub fn new(
        fluid: &Fluid,
        enthalpy: Dual<'t>,
        entropy: Dual<'t>,
        near: &State,
    ) -> Result<Self, FluidError> {
        Ok(Self { state: fluid.at_hs(enthalpy.value, entropy.value, near)?, enthalpy, entropy })
    }

    fn property(&self, value: f64, (by_enthalpy, by_entropy): (f64, f64)) -> Dual<'t> {
        Dual::of_two(value, (self.enthalpy, by_enthalpy), (self.entropy, by_entropy))
    }

    pub fn density(&self) -> Dual<'t> {
        self.property(self.state.density, self.state.density_slopes())
    }

    pub fn temperature(&self) -> Dual<'t> {
        self.property(self.state.temperature, self.state.temperature_slopes())
    }

    pub fn pressure(&self) -> Dual<'t> {
        let State { pressure, density, temperature, .. } = self.state;
        self.property(pressure, (density, -density * temperature))
    }

    /// Nothing depends on a low Mach number, so there it comes without a gradient.
    pub fn mach(&self, velocity: Dual<'t>) -> Dual<'t> {
        let mach = velocity.value / self.state.sound_speed;
        if mach < 0.7 { mach.into() } else { velocity / self.sound_speed() }
    }

    /// Its derivative takes a ∝ √T. That is exact only in a perfect gas, but it affects the rate
    /// of convergence alone, and saves the fluid a third derivative.
    pub fn sound_speed(&self) -> Dual<'t> {
        let State { sound_speed, temperature, .. } = self.state;
        self.temperature().chain(sound_speed, 0.5 * sound_speed / temperature)
    }
}

/// The greatest mass flux of a flow, and the state at which it is reached.
///
/// `None` where the fluid cannot reach that state: it is incompressible, or it would condense or
/// leave its range first. The channel solution reports why.
pub(super) fn sonic_flux<'t>(
    fluid: &Fluid,
    total_enthalpy: Dual<'t>,
    entropy: Dual<'t>,
    near: &mut State,
) -> Option<Dual<'t>> {
    let sonic = fluid.sonic(total_enthalpy.value, entropy.value, near).ok().flatten()?;
    *near = sonic;
    // The flux is at its maximum, so a shift of the sonic point does not change it.
    let (flux, speed) = (sonic.density * sonic.sound_speed, sonic.sound_speed);
    let by_entropy = speed * sonic.density_slopes().1;
    Some(Dual::of_two(flux, (total_enthalpy, sonic.density / speed), (entropy, by_entropy)))
}
