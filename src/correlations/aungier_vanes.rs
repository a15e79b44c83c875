//! Aungier's vaned diffusers and return vanes (1990 and 1993). They were checked against an open
//! program's statement of his book of 2000, which has no splitters.
//!
//! The swirl is towards +θ. Each loss is a square of velocities: over that of the inlet's velocity,
//! it is total pressure over the inlet's total less static pressure.

use super::aungier_impeller::choking_coefficient;
use super::caps::rectified;
use super::{Cap, Caps, Triangle, churchill};
use crate::geometry::Cascade;
use std::f64::consts::TAU;

/// A passage that diverges by more than this many degrees starts to separate.
const GREATEST_DIVERGENCE: f64 = 11.0;

const EXIT_OPEN: Cap = Cap { term: "fraction of the exit that the vanes leave open", limit: 0.3 };
const BLOCKAGE: Cap = Cap { term: "blockage at the diffuser's exit", limit: 0.5 };

/// Radial vanes with the flow through them. Pairs are the inlet and the exit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Vanes {
    pub blade: Cascade,
    pub counts: [f64; 2],
    /// With splitters counted by their length.
    pub effective_count: f64,
    pub widths: [f64; 2],
    /// The throat's area over the annulus at the inlet.
    pub throat_fraction: f64,
    /// Hydraulic, of one passage.
    pub throat_diameter: f64,
    pub roughness: f64,
    pub inlet: Triangle,
    pub exit: Triangle,
    pub throat_speed: f64,
    /// The mass flow over that which would choke the contracted throat.
    pub choke_fraction: f64,
    pub viscosity: f64,
}

/// How far a diffuser's passage is beyond its limits. Each factor is 1 within them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Overload {
    /// The passage's equivalent angle 2θc, in degrees.
    divergence: f64,
    /// Cθ, for divergence.
    wide: f64,
    /// CL, for a loading beyond a third.
    loaded: f64,
}

impl Vanes {
    /// Carter's rule, and its slope against incidence.
    pub fn deviation(&self) -> f64 {
        let Cascade { angles: [leading, trailing], solidity, camber_position, .. } = self.blade;
        let camber = leading - trailing;
        let design = camber
            * (0.92 * camber_position.powi(2) + 0.002 * trailing.to_degrees().abs())
            / (solidity.sqrt() - 0.002 * camber.to_degrees()).max(0.3);
        let slope = (((1.5 - (90.0 - leading.to_degrees()) / 60.0).powi(2) - 3.3) * solidity).exp();
        design + slope.min(1.0) * (self.inlet.angle() - leading)
    }

    /// The normal width of one passage at each edge.
    fn gaps(&self) -> [f64; 2] {
        let radii = [self.inlet.radius, self.exit.radius];
        [0, 1].map(|edge| TAU * radii[edge] * self.blade.angles[edge].cos() / self.counts[edge])
    }

    /// The mean difference of velocity between the two sides of a vane.
    fn delta_v(&self) -> f64 {
        TAU * (self.inlet.swirl() - self.exit.swirl()).abs()
            / (self.effective_count * self.blade.camber_length)
    }

    /// The meridional velocity at the exit, inside the vanes.
    fn vm_inside(&self, caps: Caps) -> f64 {
        self.exit.meridional / caps.at_least(EXIT_OPEN, 1.0 - self.blade.edges[1] / self.gaps()[1])
    }

    /// 4 cf V̄² L/d as in a pipe, and 5.142 cf L/d: the boundary layers' thickness over the half-width.
    fn pipe_friction(&self) -> (f64, f64) {
        let (Self { inlet, exit, .. }, gap) = (self, self.gaps()[1]);
        let diameter = 0.5 * self.throat_diameter + gap * self.widths[1] / (gap + self.widths[1]);
        let mean_square =
            0.5 * (inlet.speed().max(self.throat_speed).powi(2) + exit.speed().powi(2));
        let kinematic = 2.0 * self.viscosity / (inlet.density + exit.density);
        let cf = churchill::fanning(mean_square.sqrt(), diameter, kinematic, self.roughness);
        let lengths = self.blade.camber_length / diameter;
        (4.0 * cf * mean_square * lengths, 5.142 * cf * lengths)
    }

    /// That of return vanes, whose flow is fully developed. The book takes the plain mean of the
    /// speeds, where this takes their root mean square.
    pub fn friction_loss(&self) -> f64 {
        self.pipe_friction().0
    }

    /// That of a diffuser, whose boundary layers may not yet fill it.
    pub fn developing_friction_loss(&self) -> f64 {
        let (loss, developed) = self.pipe_friction();
        loss / developed.min(1.0).sqrt().sqrt()
    }

    /// The inflow angle of least loss lies between the vane's and the throat's. This is the book's
    /// form for a diffuser short of stall; it has others beyond stall and for return vanes.
    pub fn incidence_loss(&self) -> f64 {
        let best_cosine = (self.blade.angles[0].cos() * self.throat_fraction.min(1.0)).sqrt();
        0.8 * (self.inlet.speed() - self.inlet.meridional / best_cosine).powi(2)
    }

    /// The sudden contraction at the noses.
    pub fn nose_loss(&self) -> f64 {
        let blocked = self.counts[0] * self.blade.edges[0] / (TAU * self.inlet.radius);
        (blocked * self.inlet.speed()).powi(2)
    }

    /// The diffusion ahead of the throat, as far as it exceeds the `incidence` loss. This follows the
    /// impeller; the book adds the diffusion from the velocity of least loss.
    pub fn entrance_diffusion_loss(&self, incidence: f64) -> f64 {
        let v1 = self.inlet.speed();
        rectified(0.8 * (v1 - self.throat_speed).max(0.0).powi(2) - incidence, 1e-3 * v1 * v1)
    }

    pub fn choking_loss(&self) -> f64 {
        let v1 = self.inlet.speed();
        0.5 * choking_coefficient(self.choke_fraction) * v1 * v1
    }

    /// From blade to blade, in return vanes.
    pub fn loading_loss(&self) -> f64 {
        self.delta_v() * self.delta_v() / 6.0
    }

    pub fn overload(&self, caps: Caps) -> Overload {
        let (blade, gaps, v1) = (&self.blade, self.gaps(), self.inlet.speed());
        let first = gaps[0] - blade.edges[0];
        let last = self.counts[1] / self.counts[0] * (gaps[1] - blade.edges[1]);
        let spread = (last * self.widths[1] / self.widths[0] - first) * self.counts[0]
            / self.effective_count;
        let divergence = 2.0 * (0.5 * spread / blade.camber_length).atan().to_degrees().max(0.0);
        let v2 = self.vm_inside(caps).hypot(self.exit.tangential);
        let loading = self.delta_v() / (v1 - v2).max(0.2 * v1);
        let [wide, loaded] = [divergence / GREATEST_DIVERGENCE, 3.0 * loading]
            .map(|x| 1.0 + rectified(x - 1.0, 0.1));
        Overload { divergence, wide, loaded }
    }

    /// The sudden expansion behind the blockage B = [K1 + K2 (C̄R² − 1)] L/w at a diffuser's exit.
    pub fn blockage_loss(
        &self,
        Overload { divergence, wide, loaded }: Overload,
        caps: Caps,
    ) -> f64 {
        let (blade, vm2) = (&self.blade, self.vm_inside(caps));
        let cr = 0.5
            * (self.inlet.meridional * blade.angles[1].cos() / (vm2 * blade.angles[0].cos()) + 1.0);
        let k1 = 0.2 * (1.0 - 1.0 / (wide * loaded));
        let k2 = divergence / (125.0 * wide) * (1.0 - divergence / (22.0 * wide));
        let slender = blade.camber_length / self.gaps()[1] * self.effective_count / self.counts[1];
        let blockage = caps.saturated(BLOCKAGE, (k1 + k2 * (cr * cr - 1.0).max(0.0)) * slender);
        ((1.0 / (1.0 - blockage) - 1.0) * vm2.hypot(self.exit.tangential)).powi(2)
    }

    /// The mixing of the wakes, if the flow has separated at this speed.
    fn wake_loss(&self, separation_speed: f64, caps: Caps) -> f64 {
        let vm2 = self.vm_inside(caps);
        let excess = separation_speed * separation_speed - self.exit.tangential.powi(2) - vm2 * vm2;
        ((vm2 * vm2 + rectified(excess, 0.05 * vm2 * vm2)).sqrt() - self.exit.meridional).powi(2)
    }

    /// A diffuser's flow separates at V1/(1 + 2 Cθ).
    pub fn diffuser_wake_loss(&self, overload: Overload, caps: Caps) -> f64 {
        self.wake_loss(self.inlet.speed() / (1.0 + 2.0 * overload.wide), caps)
    }

    /// That of return vanes separates at half of its peak velocity.
    pub fn return_wake_loss(&self, caps: Caps) -> f64 {
        let v1 = self.inlet.speed();
        let peak = (0.5 * (v1 + self.exit.speed()) + self.delta_v()).max(v1);
        self.wake_loss(0.5 * peak, caps)
    }
}
