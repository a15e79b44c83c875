//! Vaneless passages.

use super::row_model::StallCriterion;
use super::{Direction, EdgeFlow, Inflow, Outcome};
use crate::correlations::{Losses, Source, aungier_vaneless, senoo};

/// The losses along a duct as T ds, and the fraction of r·Vθ that is left. They follow from its inlet.
#[derive(Debug, Clone, Copy)]
pub(super) struct Duct {
    heads: Losses,
    swirl_ratio: f64,
}

impl Duct {
    pub fn new(inflow: &Inflow) -> Self {
        let state = &inflow.inlet.state;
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
        let inlet = inflow.inlet.triangle(0.0, 1.0);
        let (path, k) = (&inflow.component.mean_path, inflow.constants.vaneless_friction);
        let cf = aungier_vaneless::friction_factor(
            &inlet,
            path.inlet().width,
            inflow.viscosity,
            inflow.component.roughness,
            k,
        );
        let (heads, swirl_ratio) = aungier_vaneless::passage(path, &inlet, density, cf);
        Self { heads, swirl_ratio }
    }

    pub fn outcome(&self, inflow: &Inflow, exit: &EdgeFlow, scales: &Losses) -> Outcome {
        let direction = Direction::SwirlRatio(self.swirl_ratio.powf(scales[Source::Friction]));
        inflow.of_heads(self.heads.scaled(scales), exit, direction)
    }
}

/// That of a vaneless diffuser.
pub(super) fn stall(inflow: &Inflow) -> StallCriterion {
    let (plane, inlet) = (inflow.component.mean_path.inlet(), inflow.inlet.triangle(0.0, 1.0));
    StallCriterion {
        ratio: senoo::stall_angle(plane.width / plane.radius()).tan() * inlet.slope().abs(),
        reason: "the flow is too near the tangent",
        ends_line: true,
    }
}
