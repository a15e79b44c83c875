//! The flow at a node, with its derivatives by the unknowns.

use super::thermo::Thermo;
use super::{Cause, StationFailure};
use crate::geometry::BladeLine;
use crate::numerics::{Dual, Point};

/// A vector in the meridional plane.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Vector<'t> {
    pub z: Dual<'t>,
    pub r: Dual<'t>,
}

/// What a streamline carries unchanged through a lossless duct. Enthalpy and entropy are measured
/// from the inlet's, so that their differences keep every digit.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Carried<'t> {
    pub swirl: Dual<'t>,
    pub enthalpy: Dual<'t>,
    pub entropy: Dual<'t>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Node<'t> {
    pub span: Dual<'t>,
    pub place: Vector<'t>,
    pub tangent: Vector<'t>,
    /// d(tangent)/dm.
    pub curvature: Vector<'t>,
    /// The distance between the neighbouring nodes on the streamline.
    pub reach: Dual<'t>,
    pub meridional: Dual<'t>,
    /// The kinetic energy that a separated node lacks; zero or negative.
    pub defect: Dual<'t>,
    pub carried: Carried<'t>,
    pub thermo: Thermo<'t>,
}

/// A node of the stream function's fixed mesh.
#[derive(Debug, Clone, Copy)]
pub(super) struct MeshNode<'t> {
    pub span: f64,
    pub place: Vector<'t>,
    /// The fraction of the mass flow between it and the hub.
    pub stream: Dual<'t>,
    pub meridional: Dual<'t>,
    pub defect: Dual<'t>,
}

/// The nodes of every station.
pub(super) type Field<'t> = Vec<Vec<Node<'t>>>;

pub(super) type Mesh<'t> = Vec<Vec<MeshNode<'t>>>;

impl<'t> Vector<'t> {
    pub fn minus(self, other: Self) -> Self {
        Self { z: self.z - other.z, r: self.r - other.r }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { z: self.z + other.z, r: self.r + other.r }
    }

    pub fn times(self, factor: Dual<'t>) -> Self {
        Self { z: self.z * factor, r: self.r * factor }
    }

    pub fn dot(self, other: Self) -> Dual<'t> {
        self.z * other.z + self.r * other.r
    }

    pub fn cross(self, other: Self) -> Dual<'t> {
        self.z * other.r - self.r * other.z
    }

    pub fn length(self) -> Dual<'t> {
        self.z.hypot(self.r)
    }

    pub fn left(self) -> Self {
        Self { z: -self.r, r: self.z }
    }

    pub fn unit(self) -> Self {
        self.times(self.length().recip())
    }

    pub fn value(self) -> Point {
        Point::new(self.z.value, self.r.value)
    }
}

impl<'t> Node<'t> {
    /// Wθ in a frame that turns at `shaft_speed`.
    pub fn tangential(&self, shaft_speed: f64) -> Dual<'t> {
        self.carried.swirl / self.place.r - self.place.r * shaft_speed
    }

    /// The total enthalpy in that frame, had the streamline gone to `radius` in it.
    pub fn relative_enthalpy(&self, shaft_speed: f64, radius: Dual<'t>) -> Dual<'t> {
        if shaft_speed == 0.0 {
            return self.carried.enthalpy;
        }
        self.carried.enthalpy - self.carried.swirl * shaft_speed
            + (radius * shaft_speed).squared() * 0.5
    }

    pub fn failure(&self, station: usize, cause: Cause) -> StationFailure {
        StationFailure::at(station, self.span.value, cause)
    }
}

/// tan β of the camber surface, along the streamline through a node.
pub(super) fn camber_slope<'t>(line: &BladeLine, node: &Node<'t>) -> Dual<'t> {
    let [by_z, by_r] = [0, 1].map(|k| node.span.look_up(&line.gradient[k]));
    node.place.r * (by_z * node.tangent.z + by_r * node.tangent.r)
}

pub(super) fn area_mean_pressure<'t>(nodes: &[Node<'t>]) -> Dual<'t> {
    let (mut force, mut area) = (Dual::default(), Dual::default());
    for pair in nodes.windows(2) {
        let width = pair[1].place.minus(pair[0].place).length();
        for node in pair {
            force = force + node.thermo.pressure() * node.place.r * width;
            area = area + node.place.r * width;
        }
    }
    force / area
}
