//! What each cell gains and loses: mass, meridional and angular momentum, and ν̃.
//! They are conserved on the rotating stream surface, after Chima (RVCQ3D user's manual, version 303).
//! The rothalpy is the same everywhere, so there is no equation for the energy.

use super::boundary::{Boundary, Means};
use super::flux::{self, P, Primitives, RHO, velocity};
use super::medium::{Medium, Properties};
use super::mesh::{BoundaryFace, Cell, Face, Kind, Mesh};
use super::turbulence::Turbulence;
use crate::numerics::{Point, lerp};
use crate::solvers::finite_volume::entropy_fix::LEAST_MACH;
use crate::solvers::finite_volume::limiter::van_albada;
use crate::solvers::finite_volume::spalart_allmaras::{self, INFLOW_CHI, SIGMA};
use std::array::from_fn;

/// The pressure, the two parts of the velocity and ν̃; or the cell's equations.
pub(super) type Unknowns = [f64; 4];
/// Along x and along y.
pub(super) type Slopes = [Primitives; 2];

/// Changes from cell to cell under this share of the flow's own are not limited.
const SMOOTH: f64 = 0.02;
/// The factors on the slopes in the reconstruction.
pub(super) const FIRST_ORDER: f64 = 0.0;
pub(super) const SECOND_ORDER: f64 = 1.0;

/// A cell's state.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct CellState {
    pub primitives: Primitives,
    pub sound: f64,
    pub viscosity: f64,
    pub eddy: f64,
    /// Over `Turbulence::unit`.
    pub nu_tilde: f64,
}

pub(super) struct Residual<'a> {
    pub mesh: &'a Mesh,
    pub medium: &'a Medium,
    pub boundary: Boundary,
    pub turbulence: Option<Turbulence>,
    pub shaft_speed: f64,
    /// The speed at the faster end.
    pub reference_speed: f64,
    /// `FIRST_ORDER` or `SECOND_ORDER`.
    pub order: f64,
    /// These are of the last `evaluate`.
    pub states: Vec<CellState>,
    pub slopes: Vec<Slopes>,
    pub means: Means,
}

#[inline(always)]
fn along(slopes: &Slopes, arm: Point) -> Primitives {
    from_fn(|k| slopes[0][k] * arm.x + slopes[1][k] * arm.y)
}

impl Residual<'_> {
    #[inline(always)]
    pub fn state(&self, index: usize, &[pressure, x, y, nu_tilde]: &Unknowns) -> CellState {
        let cell = &self.mesh.cells[index];
        let level = 0.5 * ((self.shaft_speed * cell.radius).powi(2) - x * x - y * y);
        let Properties { density, sound, viscosity } = self.medium.at(pressure, level);
        let state =
            CellState { primitives: [pressure, x, y, density], sound, ..CellState::default() };
        let Some(Turbulence { factor, unit, sites }) = &self.turbulence else { return state };
        let (viscosity, eddy) = (factor * viscosity, density * nu_tilde * unit);
        CellState {
            viscosity,
            eddy: sites[index].intermittency * eddy * spalart_allmaras::fv1(eddy / viscosity),
            nu_tilde,
            ..state
        }
    }

    /// The flux through an area, with the angular momentum in place of the tangential one.
    #[inline(always)]
    fn through(&self, [mass, x, y]: [f64; 3], area: f64, radius: f64) -> Unknowns {
        [mass * area, x * area, (y + self.shaft_speed * radius * mass) * radius * area, 0.0]
    }

    /// What leaves each of a face's cells: Roe's flux between the limited states on its two sides,
    /// less the viscous stress. Without `slopes` it is of the first order.
    #[inline(always)]
    pub fn face_flux(
        &self,
        face: &Face,
        [a, b]: [&CellState; 2],
        slopes: Option<[&Slopes; 2]>,
    ) -> [Unknowns; 2] {
        let (mut left, mut right) = (a.primitives, b.primitives);
        let mut step: Primitives = from_fn(|k| right[k] - left[k]);
        if let Some(slopes) = slopes {
            let (least, densities) = (SMOOTH * self.reference_speed, left[RHO] * right[RHO]);
            let head = (least * self.reference_speed).powi(2) * densities;
            let epsilon_squared = [head, least * least, least * least, head];
            let (first, second) = (along(slopes[0], face.arms[0]), along(slopes[1], face.arms[1]));
            let change = |whole: Primitives, share: f64| {
                let ahead = step.map(|step| step * share);
                van_albada(from_fn(|k| 2.0 * whole[k] - ahead[k]), ahead, epsilon_squared)
            };
            let changes = [change(first, face.share), change(second, face.share - 1.0)];
            let order = self.order;
            left = from_fn(|k| left[k] + order * changes[0][k]);
            right = from_fn(|k| right[k] + order * changes[1][k]);
            (left[RHO], right[RHO]) =
                (left[RHO].max(0.2 * a.primitives[RHO]), right[RHO].max(0.2 * b.primitives[RHO]));
            step = from_fn(|k| step[k] + second[k] - first[k]);
        }
        let mut flux = flux::roe_flux(&left, &right, 0.5 * (a.sound + b.sound), face.normal);
        let mut carried = [0.0; 2];
        if let Some(Turbulence { unit, .. }) = self.turbulence {
            // What the two cells' own slopes leave of the step adds to their mean.
            let gradient = |k: usize| {
                let mean = slopes.map_or(Point::default(), |[a, b]| {
                    Point::new(a[0][k] + b[0][k], a[1][k] + b[1][k]) * (0.5 / face.radius)
                });
                mean + face.normal * (step[k] * face.nearness)
            };
            let viscosity = lerp(a.viscosity, b.viscosity, face.share);
            let stress = flux::strain([gradient(1), gradient(2)], face.normal)
                * (viscosity + lerp(a.eddy, b.eddy, face.share));
            (flux[1], flux[2]) = (flux[1] - stress.x, flux[2] - stress.y);
            let [first, second] = [a, b].map(|own| own.primitives[RHO] * own.nu_tilde * unit);
            let at_face = lerp(first, second, face.share);
            let diffusion = |own: f64| {
                spalart_allmaras::diffusivity(viscosity, at_face, own) * face.nearness / SIGMA
            };
            let rise = (b.nu_tilde - a.nu_tilde) * face.area;
            carried = [
                (flux[0].min(0.0) - diffusion(first)) * rise,
                (flux[0].max(0.0) + diffusion(second)) * rise,
            ];
        }
        let [mass, x, y, _] = self.through(flux, face.area, face.radius);
        [[mass, x, y, carried[0]], [-mass, -x, -y, carried[1]]]
    }

    /// The pressure on a wall, and the shear that it puts on the flow.
    pub fn wall_stress(
        &self,
        face: &BoundaryFace,
        own: &CellState,
        slopes: &Slopes,
    ) -> (f64, Point) {
        if self.turbulence.is_some() {
            return (
                own.primitives[P],
                velocity(&own.primitives) * (-own.viscosity / face.depth()),
            );
        }
        let change = along(slopes, face.arm);
        let inside: Primitives = from_fn(|k| own.primitives[k] + self.order * change[k]);
        let (speed, into) = (velocity(&inside), velocity(&inside).dot(face.normal));
        let sound = (speed.dot(speed) + (LEAST_MACH * own.sound).powi(2)).sqrt().min(own.sound);
        (inside[P] + own.primitives[RHO] * sound * into, Point::default())
    }

    /// What leaves a cell through a boundary face.
    pub fn boundary_flux(&self, face: &BoundaryFace, own: &CellState, slopes: &Slopes) -> Unknowns {
        let change = along(slopes, face.arm);
        let mut inside: Primitives = from_fn(|k| own.primitives[k] + self.order * change[k]);
        (inside[P], inside[RHO]) =
            (inside[P].max(0.5 * own.primitives[P]), inside[RHO].max(0.5 * own.primitives[RHO]));
        let flux = match face.kind {
            Kind::Wall => {
                let (pressure, shear) = self.wall_stress(face, own, slopes);
                let force = face.normal * pressure - shear;
                [0.0, force.x, force.y]
            }
            Kind::Inlet => flux::euler_flux(
                &self.boundary.entering(self.medium, face, &inside, own.sound, &self.means),
                face.normal,
            ),
            Kind::Exit => {
                let beyond = self.boundary.beyond(face, &inside, own.sound, &self.means);
                flux::roe_flux(&inside, &beyond, own.sound, face.normal)
            }
        };
        let mut out = self.through(flux, face.area, face.radius);
        if let Some(Turbulence { unit, .. }) = self.turbulence {
            let inflow = INFLOW_CHI * own.viscosity / (own.primitives[RHO] * unit);
            out[3] = match face.kind {
                Kind::Wall => own.viscosity * own.nu_tilde * face.area / (SIGMA * face.depth()),
                _ => out[0].min(0.0) * (inflow - own.nu_tilde),
            };
        }
        out
    }

    /// What a cell loses within itself: to the pressure on the stream sheet, the centrifugal force
    /// and the source of ν̃.
    #[inline(always)]
    pub fn source(&self, index: usize, own: &CellState, slopes: &Slopes) -> Unknowns {
        let (cell, [pressure, _, y, density]) = (&self.mesh.cells[index], own.primitives);
        let made = self.turbulence.as_ref().map_or(0.0, |Turbulence { unit, sites, .. }| {
            let (nu_tilde, vorticity) =
                (own.nu_tilde * unit, (slopes[0][2] - slopes[1][1]) / cell.radius);
            let chi = density * nu_tilde / own.viscosity;
            spalart_allmaras::source(nu_tilde, chi, vorticity.abs(), sites[index])
                * density
                * cell.volume
                / unit
        });
        let centrifugal = density * (y + self.shaft_speed * cell.radius).powi(2) * cell.flare;
        [0.0, -pressure * cell.closure.x - centrifugal, -pressure * cell.closure.y, -made]
    }

    /// A cell's sums as fluxes of about one, with the tangential momentum in the blades' frame.
    #[inline(always)]
    pub fn scaled(&self, cell: &Cell, [mass, x, angular, nu_tilde]: Unknowns) -> Unknowns {
        let (y, scale) =
            (angular / cell.radius - self.shaft_speed * cell.radius * mass, cell.area.recip());
        [mass, x, y, nu_tilde].map(|sum| sum * scale)
    }

    fn find_slopes(&mut self) {
        let slopes = |(stencil, own): (&super::mesh::Stencil, &CellState)| {
            stencil.iter().fold([[0.0; 4]; 2], |[x, y]: Slopes, &(other, weight)| {
                let rise: Primitives =
                    from_fn(|k| self.states[other as usize].primitives[k] - own.primitives[k]);
                [from_fn(|k| x[k] + weight.x * rise[k]), from_fn(|k| y[k] + weight.y * rise[k])]
            })
        };
        self.slopes.clear();
        self.slopes.extend(self.mesh.stencils.iter().zip(&self.states).map(slopes));
    }

    /// Fills `sums` with each cell's net outflow, which is zero in a steady flow.
    pub fn evaluate(&mut self, values: impl Iterator<Item = Unknowns>, sums: &mut Vec<Unknowns>) {
        let (mesh, mut states) = (self.mesh, std::mem::take(&mut self.states));
        states.clear();
        states.extend(values.enumerate().map(|(cell, own)| self.state(cell, &own)));
        for face in &mesh.boundary_faces {
            let [pressure, .., density] = states[face.cell].primitives;
            states.push(CellState {
                primitives: [pressure, 0.0, 0.0, density],
                ..CellState::default()
            });
        }
        (self.means, self.states) = (Means::new(mesh, |cell| states[cell].primitives), states);
        self.find_slopes();

        let (states, slopes) = (&self.states, &self.slopes);
        sums.clear();
        sums.extend((0..slopes.len()).map(|i| self.source(i, &states[i], &slopes[i])));
        let mut add = |cell: usize, out: Unknowns| (0..4).for_each(|k| sums[cell][k] += out[k]);
        for face in &mesh.faces {
            let [a, b] = face.cells.map(|cell| cell as usize);
            let out =
                self.face_flux(face, [&states[a], &states[b]], Some([&slopes[a], &slopes[b]]));
            add(a, out[0]);
            add(b, out[1]);
        }
        for face in &mesh.boundary_faces {
            add(face.cell, self.boundary_flux(face, &states[face.cell], &slopes[face.cell]));
        }
        sums.iter_mut().zip(&mesh.cells).for_each(|(sum, cell)| *sum = self.scaled(cell, *sum));
    }

    /// The sum of all that leaves through one kind of boundary, and its area.
    pub fn total(&self, kind: Kind) -> (Unknowns, f64) {
        self.mesh.of_kind(kind).fold(([0.0; 4], 0.0), |(sum, area), face| {
            let out = self.boundary_flux(face, &self.states[face.cell], &self.slopes[face.cell]);
            (from_fn(|k| sum[k] + out[k]), area + face.area)
        })
    }
}
