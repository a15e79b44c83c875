//! The flow that was asked for, and the trimming of the grid's ends until it is met.
//!
//! The goals stand at the stream sheet's own planes, and the grid ends a pitch from the blades.

use super::boundary::{Boundary, Inlet};
use super::flux::velocity;
use super::march::Trim;
use super::medium::Units;
use super::mesh::Kind;
use super::residual::Residual;
use super::search::Search;
use crate::numerics::{Point, within};
use crate::solvers::cascade::ends::{Ends, Goal};
use crate::solvers::cascade::{Back, Failure, Plane};
use std::cell::Cell;

/// Of the mass flow and the dynamic pressure, and of the inlet angle in radians.
const TOLERANCE: f64 = 1e-4;
/// The throttle's stiffness, in acoustic impedances of the exit.
const STIFFNESS: f64 = 3.0;
/// An exit pressure under this share of the flow's own is not felt: the meridional flow is sonic.
const LIMIT_LOAD: f64 = 0.7;
/// Below this share of the throat's sonic flow, a subsonic inflow is not choked.
const NEARLY_CHOKED: f64 = 0.9;

pub(super) struct Goals<'a> {
    pub ends: &'a Ends<'a>,
    pub units: Units,
    /// The x of the grid's inlet and exit.
    pub planes: [f64; 2],
    mass_flow: Option<f64>,
    /// Mixed out.
    pressure: Option<f64>,
    capacity: Option<f64>,
    search: Cell<Search>,
    pub is_supersonic: bool,
}

impl<'a> Goals<'a> {
    pub fn new(
        ends: &'a Ends<'a>,
        back: Option<Back>,
        units: Units,
        planes: [f64; 2],
    ) -> Result<Self, Failure> {
        let (gas, [inlet, exit]) = (&ends.gas, ends.radii);
        let at_speed = |speed: f64| gas.pressure(gas.level(exit, speed));
        let (mass_flow, pressure, mach) = match (ends.goal, back) {
            (Goal::Exit(speed), _) => (None, Some(at_speed(speed)), 0.0),
            (Goal::Inlet(speed), back) => {
                let (flow, mach) = (ends.mass_flow(speed).0, gas.mach(inlet, speed));
                match back {
                    None => (Some(flow), None, mach),
                    Some(Back::Mach(exit_mach)) => {
                        (None, Some(at_speed(gas.first_at(exit, exit_mach)?)), mach)
                    }
                    Some(Back::Throttle(pressure)) => (Some(flow), Some(pressure), mach),
                }
            }
        };
        let (capacity, search) = (ends.capacity(), Cell::new(Search::START));
        Ok(Self {
            ends,
            units,
            planes,
            mass_flow,
            pressure,
            capacity,
            search,
            is_supersonic: mach > 1.0,
        })
    }

    /// Another grid chokes at another flow.
    pub fn restart(&self) {
        self.search.set(Search::START);
    }

    /// The velocities from which the march starts, at the stream sheet's two planes.
    pub fn guess(&self) -> [Point; 2] {
        let (ends, tangent) = (self.ends, self.ends.geometry.blades[0].tangent);
        let (gas, radius) = (&ends.gas, ends.radii[1]);
        let sonic = gas.first_at(radius, 1.0).unwrap_or(gas.fastest(radius));
        let inlet = ends.guess(match ends.goal {
            Goal::Exit(speed) => Goal::Exit(speed.min(sonic)),
            goal => goal,
        });
        let exit = match self.pressure {
            // A supersonic passage starts only if its shock comes from behind.
            _ if self.is_supersonic => 1.1 * sonic,
            Some(pressure) => gas.speed_by_pressure(radius, pressure),
            None => {
                let flux = ends.mass_flow(inlet).0 / (ends.areas[1] * tangent.x);
                gas.passing(radius, 1.04 * flux, 0.0).unwrap_or(sonic)
            }
        };
        [Point::from_angle(ends.angle) * inlet, tangent * exit]
    }

    /// `velocities` are those at the grid's ends.
    pub fn boundary(&self, [inlet, exit]: [Point; 2]) -> Boundary {
        let (ends, units, sheet) = (self.ends, self.units, &self.ends.geometry.sheet);
        let [first, last] = self.planes.map(|x| sheet.radius(x));
        let inlet = match ends.goal {
            Goal::Exit(_) => Inlet::Angle(inlet.angle()),
            _ if ends.gas.mach(first, inlet.length()) * inlet.unit().x > 1.0 => {
                Inlet::Given(|_, velocity| velocity, inlet * units.speed.recip())
            }
            Goal::Inlet(speed) => {
                Inlet::Tangential(ends.tangential(first, ends.swirl(speed).0) / units.speed)
            }
        };
        let pressure = ends.gas.pressure(ends.gas.level(last, exit.length())) / units.pressure();
        Boundary { inlet, pressure, flow: 0.0, stiffness: 0.0, machs: Default::default() }
    }

    /// The mass flow that enters, and its r·Vθ.
    pub fn inflow(&self, residual: &Residual) -> (f64, f64) {
        let ([mass, _, angular, _], _) = residual.total(Kind::Inlet);
        (-mass * self.units.flux(), angular / mass * self.units.speed)
    }

    /// The uniform velocity that has the inflow's mass and swirl, at the stream sheet's own plane.
    pub fn inlet(&self, residual: &Residual) -> Result<Point, Failure> {
        let ((mass_flow, swirl), ends) = (self.inflow(residual), self.ends);
        match residual.boundary.inlet {
            Inlet::Given(..) => Ok(Point::from_angle(ends.angle) * ends.goal.speed()),
            _ => ends.outer(ends.geometry.sheet.planes[0], mass_flow, swirl),
        }
    }

    pub fn exit(&self, residual: &Residual) -> Result<Plane, Failure> {
        let (([mass, x, angular, _], area), units) = (residual.total(Kind::Exit), self.units);
        let radius = self.ends.geometry.sheet.radius(self.planes[1]);
        let tangential = self.ends.tangential(radius, angular / mass * units.speed);
        let sum = |k: usize| {
            residual
                .mesh
                .of_kind(Kind::Exit)
                .map(|face| residual.states[face.cell].primitives[k] * face.area)
                .sum::<f64>()
        };
        let near = Point::new(sum(1) / area * units.speed, tangential);
        self.ends.mixed(self.planes[1], mass * units.flux(), x / area * units.pressure(), near)
    }

    /// The mass flow that was asked for cannot pass.
    pub fn is_short(&self) -> bool {
        self.search.get().choked.is_some()
    }

    /// The exit pressure that was asked for lies beyond the limit load.
    pub fn is_overloaded(&self, exit: &Plane) -> bool {
        self.mass_flow.is_none()
            && self.pressure.is_some_and(|wanted| exit.state.pressure > 1.005 * wanted)
    }

    /// The inlet for the next step, and how far off it is.
    fn trimmed(&self, residual: &Residual) -> (Inlet, f64) {
        let ends = self.ends;
        match residual.boundary.inlet {
            Inlet::Angle(angle) => {
                let lack = self.inlet(residual).map_or(0.0, |own| ends.angle - own.angle());
                (Inlet::Angle((angle + lack.clamp(-0.03, 0.03)).clamp(-1.53, 1.53)), lack)
            }
            Inlet::Tangential(tangential) => {
                let lack = (ends.swirl(ends.goal.speed()).0 - self.inflow(residual).1)
                    / (ends.geometry.sheet.radius(self.planes[0])
                        * self.units.speed
                        * residual.reference_speed);
                (
                    Inlet::Tangential(
                        tangential + 0.5 * residual.reference_speed * lack.clamp(-0.002, 0.002),
                    ),
                    lack,
                )
            }
            given => (given, 0.0),
        }
    }
}

impl Trim for Goals<'_> {
    fn trim(&self, residual: &mut Residual) -> f64 {
        let (units, mesh, (inlet, turn)) = (self.units, residual.mesh, self.trimmed(residual));
        let machs = [Kind::Inlet, Kind::Exit].map(|kind| {
            let own = mesh.of_kind(kind).map(|face| &residual.states[face.cell]);
            let sum = own.clone().fold(Point::default(), |sum, own| {
                sum + velocity(&own.primitives) * own.sound.recip()
            });
            sum * (own.count() as f64).recip()
        });
        let (present, ([flow, ..], area)) =
            (residual.boundary.exit_pressure(&residual.means), residual.total(Kind::Exit));
        let tangent = self.ends.geometry.blades[0].tangent;
        let mut stiffness = STIFFNESS / (area * tangent.x);
        let exit = self.exit(residual).ok();
        let mixed = exit.map(|exit| exit.state.pressure / units.pressure());
        let lack = |wanted: f64| mixed.map_or(0.0, |mixed| wanted / units.pressure() - mixed);
        let excess = |wanted: f64| flow - wanted / units.flux();
        let head = residual.reference_speed.powi(2).min(present);
        let (change, scale) = match (self.mass_flow, self.pressure) {
            (Some(wanted), None) => {
                let inflow = self.inflow(residual).0;
                let may_choke = self.is_supersonic
                    || self.capacity.is_some_and(|most| inflow > NEARLY_CHOKED * most);
                let search = self.search.get().next(present, inflow - wanted, head, may_choke);
                self.search.set(search);
                stiffness *= f64::from(search.choked.is_none());
                let scale = search.gain * stiffness * flow + f64::MIN_POSITIVE;
                (search.gain * stiffness * excess(wanted), scale)
            }
            (Some(wanted), Some(pressure)) => {
                // A stiffer one makes the shock swing to and fro.
                stiffness *= 0.5;
                (stiffness * excess(wanted) + lack(pressure), 3.0 * head)
            }
            (None, pressure) => {
                stiffness = 0.0;
                let change = pressure.map_or(0.0, lack);
                (
                    if change < 0.0 && mixed.is_some_and(|mixed| present < LIMIT_LOAD * mixed) {
                        0.0
                    } else {
                        change
                    },
                    head,
                )
            }
        };
        let most = 0.04 * head;
        residual.boundary = Boundary {
            inlet,
            pressure: present + within(0.8 * change, -most, most),
            flow: residual.means.exit_flow,
            stiffness,
            machs,
        };
        let leak = 5.0 * (flow * units.flux() / self.inflow(residual).0 - 1.0);
        (change / scale).abs().max(turn.abs()).max(leak.abs()) / TOLERANCE
    }
}
