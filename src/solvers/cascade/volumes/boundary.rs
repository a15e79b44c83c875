//! The inlet and the exit. Only their mean flows are held, and the waves of a steady supersonic
//! flow pass out through them, after Giles's conditions in a local form.

use super::flux::{P, Primitives, RHO, WX, velocity};
use super::medium::Medium;
use super::mesh::{BoundaryFace, Kind, Mesh};
use crate::numerics::{Point, within};

#[derive(Debug, Clone, Copy)]
pub(super) enum Inlet {
    Angle(f64),
    /// Wθ. A supersonic inflow then finds its own angle.
    Tangential(f64),
    /// The meridional flow is supersonic, so nothing can change it. The function gives the velocity
    /// from the place and from this one.
    Given(fn(Point, Point) -> Point, Point),
}

/// The means over the inlet and the exit.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Means {
    pub inlet: Point,
    pub exit_angle: f64,
    pub exit_flow: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Boundary {
    pub inlet: Inlet,
    /// The exit is a throttle: it has this pressure at this flow, which rises with the flow at this rate.
    pub pressure: f64,
    pub flow: f64,
    pub stiffness: f64,
    /// The Mach numbers at the two ends. They lag by a step, as they only say which waves there are.
    pub machs: [Point; 2],
}

impl Means {
    pub fn new(mesh: &Mesh, of: impl Fn(usize) -> Primitives) -> Self {
        let mean = |kind: Kind, value: &dyn Fn(&Primitives) -> Point| {
            let parts = mesh.of_kind(kind).map(|face| (value(&of(face.cell)), face.area));
            let (sum, area) = parts.fold((Point::default(), 0.0), |(sum, all), (own, area)| {
                (sum + own * area, all + area)
            });
            (sum * f64::recip(area), area)
        };
        let (exit, area) =
            mean(Kind::Exit, &|own| Point::new(velocity(own).angle(), own[RHO] * own[WX]));
        Self { inlet: mean(Kind::Inlet, &velocity).0, exit_angle: exit.x, exit_flow: exit.y * area }
    }
}

impl Boundary {
    pub fn exit_pressure(&self, means: &Means) -> f64 {
        let rise = self.stiffness * (means.exit_flow - self.flow) / self.pressure;
        self.pressure * (1.0 + 0.15 * (rise / 0.15).tanh())
    }

    /// The inlet, after Giles's non-reflecting conditions (as commonly quoted, and unchecked). The
    /// state that enters has no loss, and keeps the wave Δp - ρ a Δu that runs upstream from `inside`.
    /// In a supersonic flow its angle follows its speed as in a simple wave: |dβ| = √(M² - 1) dW/W.
    pub fn entering(
        &self,
        medium: &Medium,
        face: &BoundaryFace,
        inside: &Primitives,
        sound: f64,
        means: &Means,
    ) -> Primitives {
        let mean_angle = match self.inlet {
            Inlet::Given(at, velocity) => {
                return medium.isentropic(face.radius, at(face.middle(), velocity));
            }
            Inlet::Angle(angle) => angle,
            Inlet::Tangential(tangential) => {
                tangential.atan2(means.inlet.x.max(0.1 * tangential.abs()))
            }
        };
        let (mach, rho_a) = (self.machs[0], inside[RHO] * sound);
        let turn_rate =
            -(mach.dot(mach) - 1.0).max(0.0).sqrt() * mach.y.signum() / means.inlet.length();
        let (mut speed, mut state) = (velocity(inside).length(), *inside);
        for _ in 0..4 {
            let direction =
                Point::from_angle(mean_angle + turn_rate * (speed - means.inlet.length()));
            state = medium.isentropic(face.radius, direction * speed);
            let excess = state[P] - inside[P] - rho_a * (state[WX] - inside[WX]);
            let slope =
                state[RHO] * speed + rho_a * (direction.x - direction.y * turn_rate * speed);
            speed = within(speed + excess / slope, 0.5 * speed, speed + 0.3);
        }
        state
    }

    /// The exit, after the same conditions: the state `inside`, with the one acoustic wave that
    /// comes in. That wave ties the pressure's departure from the mean to the flow angle's.
    pub fn beyond(
        &self,
        face: &BoundaryFace,
        inside: &Primitives,
        sound: f64,
        means: &Means,
    ) -> Primitives {
        let (mach, own) = (self.machs[1], velocity(inside));
        let excess = mach.dot(mach) - 1.0;
        let weight = 0.1 + if excess > 0.0 { excess.sqrt() * mach.y.abs() } else { -excess };
        let turned = inside[RHO] * own.dot(own) * (own.angle() - means.exit_angle);
        let wave = -(weight * (inside[P] - self.exit_pressure(means)) + mach.y * turned)
            / (weight + mach.y * mach.y);
        // No wave comes in against a supersonic flow.
        let wave = within(wave, -0.7 * inside[P], 3.0 * inside[P])
            * (6.0 - 5.0 * own.dot(face.normal) / sound).clamp(0.0, 1.0);
        let outside = own - face.normal * (wave / (inside[RHO] * sound));
        [inside[P] + wave, outside.x, outside.y, inside[RHO] + wave / (sound * sound)]
    }
}
