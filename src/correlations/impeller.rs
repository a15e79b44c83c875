//! Aungier's impeller model (J. Turbomachinery 117, 1995). Numbers in brackets are its equations.
//!
//! It was validated for flow coefficients from 0.009 to 0.15 and pressure ratios up to 3.5. The
//! impeller turns towards +θ, so its angles are negative. The scan of the paper does not settle
//! (7), (21) and (36), which are as recalled from the author's later book. `docs/losses.md` gives
//! the evidence for the departures from (13), (20) and (24).

use super::Source::*;
use super::{Losses, Triangle, friction, gaps, rectified, saturated};
use crate::geometry::Cascade;
use std::f64::consts::{PI, TAU};

/// The inlet shroud velocity over the throat's at which the inducer stalls (18).
pub(crate) const INDUCER_STALL: f64 = 1.75;

/// What the jet's meridional velocity exceeds the mean by, when the wake fills a third of the exit.
const LEAST_JET: f64 = 0.5;

/// Pairs are the inlet and the exit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Impeller {
    /// On the mean stream surface.
    pub blade: Cascade,
    /// Splitters count by their length.
    pub blades: f64,
    pub exit_blades: f64,
    pub widths: [f64; 2],
    /// Inside the blades.
    pub areas: [f64; 2],
    pub exit_open: f64,
    pub throat_diameter: f64,
    /// The change of meridional slope.
    pub turn: f64,
    pub eye_radius: f64,
    /// Zero under a cover.
    pub clearance: f64,
    pub covered: bool,
    /// Beside the disk, over the exit radius.
    pub disk_gap: f64,
    pub roughness: f64,
}

/// What the flow brings to the inducer.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Approach {
    /// At hub, mean and shroud, with the blade angle.
    pub inflows: [(Triangle, f64); 3],
    pub throat_speed: f64,
    pub sonic_speed: f64,
    /// The mass flow over that which would choke the contracted throat.
    pub filled: f64,
    pub viscosity: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Performance {
    /// In J/kg: losses of adiabatic head, and parasitic work.
    pub losses: Losses,
    /// The meridional velocity that sets the work, over the one behind the blades.
    pub distortion: f64,
}

/// The open share of a throat, from the area that the inlet's blade angle leaves over its own:
/// the second limit of (20).
pub(crate) fn contraction(area_ratio: f64) -> f64 {
    (1.0 - (area_ratio - 1.0).powi(2)).max(0.5)
}

/// The loss near choke over the inlet's kinetic energy (21).
pub(crate) fn choking(filled: f64) -> f64 {
    let x = rectified(11.0 - 10.0 / filled, 0.1).min(1.2);
    0.05 * x + x.powi(7)
}

/// The change of the sonic speed's square with that of the flow's, at one total enthalpy. It is that
/// of air, and serves only to move a speed that the fluid gave.
const SONIC_SLOPE: f64 = 1.0 / 6.0;

/// Behind a normal shock, by Prandtl's relation.
fn shocked(flow: Triangle) -> Triangle {
    let left = SONIC_SLOPE + (1.0 - SONIC_SLOPE) / flow.mach().max(1.0).powi(2);
    Triangle { meridional: left * flow.meridional, tangential: left * flow.tangential, ..flow }
}

impl Approach {
    pub fn stall_ratio(&self) -> f64 {
        self.inflows[2].0.speed() / (INDUCER_STALL * self.throat_speed)
    }

    /// Incidence (16), and the entrance diffusion that exceeds it (17, 19).
    fn entrance(&self) -> [f64; 2] {
        let inflows = self.inflows.map(|(flow, angle)| (shocked(flow), angle));
        let each = inflows
            .map(|(flow, angle)| 0.4 * (flow.speed() - flow.meridional / angle.cos()).powi(2));
        let incidence = (each[0] + 10.0 * each[1] + each[2]) / 12.0;
        let [_, mean, shroud] = inflows.map(|(flow, _)| flow.speed());
        let slowed = 0.4 * (mean - self.throat_speed).max(0.0).powi(2);
        let stalled = 0.5 * (shroud - INDUCER_STALL * self.throat_speed).max(0.0).powi(2);
        [incidence, rectified(slowed.max(stalled) - incidence, 1e-3 * mean * mean)]
    }
}

impl Impeller {
    /// `leak` is the flow through a cover's seal over the `mass_flow`.
    pub fn performance(
        &self,
        approach: &Approach,
        exit: &Triangle,
        mass_flow: f64,
        leak: f64,
    ) -> Performance {
        let (inlet, blade, u2) = (&approach.inflows[1].0, &self.blade, exit.blade_speed);
        let meridional = exit.meridional * (1.0 + leak) / self.exit_open;
        let (w1, w2) = (inlet.speed(), meridional.hypot(exit.tangential));
        let work = (exit.swirl() - inlet.swirl()) * u2 / exit.radius;
        let mean_width = 0.5 * (self.widths[0] + self.widths[1]);

        let across =
            2.0 * TAU * (exit.swirl() - inlet.swirl()).abs() / (self.blades * blade.camber_length); // (12)
        let peak = 0.5 * (w1 + w2 + across);
        let separation = saturated(rectified(0.5 * peak / w2 - 1.0, 0.05), 2.0); // (11)

        let exit_gap = self.areas[1] * blade.angles[1].cos() / (self.exit_blades * self.widths[1]);
        let diameter =
            0.5 * self.throat_diameter + exit_gap * self.widths[1] / (exit_gap + self.widths[1]);
        let mean_square = 0.5 * (w1.max(approach.throat_speed).powi(2) + w2 * w2);
        let skin = friction::pipe(
            mean_square.sqrt(),
            diameter,
            2.0 * approach.viscosity / (inlet.density + exit.density),
            self.roughness,
        );
        let friction = 2.0 * skin * mean_square * blade.camber_length / diameter; // (22)
        let bend = (self.turn / blade.length * mean_width * 0.5 * (w1 + w2)).powi(2) / 12.0; // (23)

        let area_ratio =
            self.areas[1] * blade.angles[1].cos() / (self.areas[0] * blade.throat_angle.cos()); // (8)
        let aspect = self.widths[1] / blade.camber_length;
        let spread =
            (0.3 + aspect * aspect) * area_ratio.powi(2) * aspect * exit.density / inlet.density;
        let blockage = saturated(
            (friction + bend) / (w2 * w2) + spread + 0.5 * self.clearance / self.widths[1],
            0.7,
        ); // (7)
        let distortion = 1.0 / (1.0 - blockage);

        let jet = LEAST_JET + rectified(distortion - 1.0 - LEAST_JET, 0.05);
        let wake =
            w2 * (1.0 + separation) - (exit.meridional * (1.0 + leak)).hypot(exit.tangential); // (26)
        let gained = (0.5 * (inlet.blade_speed + u2)).powi(2) - inlet.blade_speed.powi(2);
        let sonic = (approach.sonic_speed.powi(2) + SONIC_SLOPE * gained).sqrt();
        let supercritical = 0.2 * (inlet.mach() * (peak - sonic).max(0.0)).powi(2); // (27, 28)
        let tip = gaps::tip_leak(
            mass_flow * (exit.swirl() - inlet.swirl()),
            [self.blades * mean_width * blade.length, 0.5 * (inlet.radius + exit.radius)],
            self.blades * self.clearance * blade.length,
            exit.density,
            mass_flow,
        );
        let [incidence, diffusion] = approach.entrance();
        let losses = Losses::of([
            (Incidence, incidence),
            (Diffusion, diffusion),
            (Choking, 0.5 * w1 * w1 * choking(approach.filled)),
            (Friction, friction),
            (Loading, across * across / 48.0),
            (Curvature, bend),
            (Mixing, 0.5 * (jet * meridional).powi(2) + 0.5 * wake * wake), // (24, 26)
            (Shock, if supercritical.is_finite() { supercritical } else { 0.0 }),
            (
                Clearance,
                2.0 * tip.flow_fraction * tip.pressure_difference / (inlet.density + exit.density),
            ), // (25)
            (DiskFriction, self.disk_friction(exit, approach.viscosity, mass_flow, leak)),
            (Leakage, leak * work.abs() + 0.5 * tip.flow_fraction * tip.speed * u2), // (9, 10)
            (Recirculation, self.recirculation(approach, exit, w2, work) * u2 * u2),
        ]);
        Performance { losses, distortion: distortion * meridional / exit.meridional }
    }

    /// Coppage's work of the flow that returns into the tip, over U2². It replaces (13).
    fn recirculation(&self, approach: &Approach, exit: &Triangle, leaving: f64, work: f64) -> f64 {
        let (eye, slowed) =
            (self.eye_radius / exit.radius, leaving / approach.inflows[2].0.speed());
        let loading = 0.75 * work.abs()
            / exit.blade_speed.powi(2).max(1e-12)
            / (self.blades / PI * (1.0 - eye).max(0.0) + 2.0 * eye);
        let diffusion = (1.0 - slowed * (1.0 - loading)).max(0.0);
        let slope = (exit.swirl() / exit.radius * self.exit_open / exit.meridional).abs();
        0.02 * diffusion * diffusion * slope.sqrt()
    }

    /// The work of the disk and the cover (9, 35 to 38).
    fn disk_friction(&self, exit: &Triangle, viscosity: f64, mass_flow: f64, leak: f64) -> f64 {
        let (radius, u2) = (exit.radius, exit.blade_speed.max(1e-6));
        let reynolds = exit.density * radius * u2 / viscosity;
        let (torque, free) =
            (0.8 * gaps::disk_torque(reynolds, self.disk_gap), gaps::core_swirl(self.disk_gap));
        let mut sides = 1.0;
        if self.covered {
            let through = leak * mass_flow * reynolds.powf(0.2)
                / (2.0 * PI * exit.density * radius * radius * u2);
            let entering = 1.0 + exit.tangential / u2;
            let core = (free + through * (1.75 * entering - 0.316) / self.disk_gap)
                .clamp(0.0, entering.max(free));
            let surface = self.blade.length * (1.0 - (self.eye_radius / radius).powi(5))
                / (radius - self.eye_radius).max(0.2 * self.blade.length);
            sides += ((1.0 - core) / (1.0 - free)).powi(2) * surface;
        }
        sides * torque * exit.density * u2.powi(3) * radius * radius / (2.0 * mass_flow)
    }
}
