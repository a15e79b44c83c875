//! The stream function on a fixed mesh, as in MERIDL (NASA TN D-8430).
//!
//! The unknowns of a station are ψ and the meridional velocity at its mesh nodes. Continuity ties
//! the one to the other, and the circulation round each cell is that of the vorticity which the
//! gradients of enthalpy, entropy and swirl call for. The streamlines, which carry those, are
//! found from ψ by interpolation.

use super::StationFailure;
use super::field::Scales;
use super::grid::Grid;
use super::node::{Field, MeshNode, Node, Vector};
use super::residuals::Residuals;
use crate::flow::Cause;
use crate::numerics::Dual;
use std::f64::consts::TAU;

/// The cubic through the four knots nearest to a place, as weights of the values there.
struct Weights<'t> {
    first: usize,
    weights: Vec<Dual<'t>>,
}

impl<'t> Weights<'t> {
    fn new(knots: &[Dual<'t>], place: Dual<'t>) -> Self {
        let count = knots.len().min(4);
        let above = knots.partition_point(|knot| knot.value <= place.value);
        let first = above.saturating_sub(2).min(knots.len() - count);
        let knots = &knots[first..first + count];
        let weight = |k: usize| {
            let others = (0..count).filter(|&m| m != k);
            others.fold(Dual::from(1.0), |all, m| all * (place - knots[m]) / (knots[k] - knots[m]))
        };
        Self { first, weights: (0..count).map(weight).collect() }
    }

    fn of(&self, value: impl Fn(usize) -> Dual<'t>) -> Dual<'t> {
        self.weights.iter().enumerate().map(|(k, &weight)| weight * value(self.first + k)).sum()
    }
}

impl Grid<'_> {
    /// The span, the velocity and the defect of each streamline at one station of the mesh.
    pub(super) fn streamlines_of<'t>(
        &self,
        mesh: &[MeshNode<'t>],
        station: usize,
    ) -> Result<Vec<[Dual<'t>; 3]>, StationFailure> {
        if let Some(pair) =
            mesh.windows(2).find(|pair| pair[1].stream.value <= pair[0].stream.value)
        {
            return Err(StationFailure::at(station, pair[1].span, Cause::Reversed));
        }
        let streams: Vec<Dual> = mesh.iter().map(|node| node.stream).collect();
        let streamline = |j: usize| {
            if j == 0 || j == mesh.len() - 1 {
                return [mesh[j].span.into(), mesh[j].meridional, mesh[j].defect];
            }
            let at = Weights::new(&streams, self.stream[j].into());
            [at.of(|k| mesh[k].span.into()), at.of(|k| mesh[k].meridional), 0.0.into()]
        };
        Ok((0..mesh.len()).map(streamline).collect())
    }

    /// MERIDL's stream-function equation (NASA TN D-8430), as continuity and the circulation round each
    /// cell. Adds those of one station, and returns the flow through it.
    pub(super) fn mesh_equations<'t>(
        &self,
        (mesh, field): (&[Vec<MeshNode<'t>>], &Field<'t>),
        index: usize,
        (mass_flow, scales): (Dual<'t>, Scales),
        residuals: &mut Residuals,
    ) -> Result<f64, StationFailure> {
        let (station, own, lines) = (&self.stations[index], &mesh[index], &field[index]);
        let streams: Vec<Dual> = self.stream.iter().map(|&stream| stream.into()).collect();
        let between: Vec<Weights> =
            own.iter().map(|node| Weights::new(&streams, node.stream)).collect();
        let headings: Vec<Vector> = between
            .iter()
            .map(|at| Vector { z: at.of(|j| lines[j].tangent.z), r: at.of(|j| lines[j].tangent.r) })
            .collect();
        let filling = |line: &Node<'t>| {
            line.thermo.density() * station.open(line.span, line.thermo.mach(line.meridional))
        };
        let fillings: Vec<Dual> = lines.iter().map(filling).collect();
        let flux = |k: usize| {
            let size = between[k].of(|j| fillings[j]) * own[k].meridional * own[k].place.r * TAU;
            headings[k].times(size)
        };
        let (fluxes, mut passed) = ((0..own.len()).map(flux).collect::<Vec<_>>(), 0.0);
        for k in 1..own.len() {
            let tube = fluxes[k - 1].plus(fluxes[k]).cross(own[k].place.minus(own[k - 1].place))
                * (0.5 / station.flow);
            let excess = tube / mass_flow - (own[k].stream - own[k - 1].stream);
            residuals.add(excess / (self.stream[k] - self.stream[k - 1]), index, own[k].span);
            passed += tube.value;
        }
        self.check_tubes(lines, index)?;

        // The ends have no cells beyond them, so the streamlines' own acceleration counts there.
        let is_end = index == 0 || index == mesh.len() - 1;
        let mut driven = vec![Dual::default()];
        for tube in self.forces(field, index) {
            let rise = if is_end { tube.driving + tube.accelerating } else { tube.driving };
            driven.push(driven[driven.len() - 1] + rise);
        }
        let driven: Vec<Dual> = between.iter().map(|at| at.of(|j| driven[j])).collect();
        if is_end {
            let excess = |k: usize| own[k].meridional.squared() * 0.5 + own[k].defect - driven[k];
            for (k, node) in own.iter().enumerate().skip(1) {
                residuals.add((excess(k) - excess(k - 1)) / scales.enthalpy, index, node.span);
            }
            return Ok(passed);
        }
        let (behind, ahead) = (&mesh[index - 1], &mesh[index + 1]);
        let reach = |k: usize| ahead[k].place.minus(behind[k].place).times(0.5.into());
        let along = |k: usize| headings[k].dot(reach(k)) * own[k].meridional;
        for k in 1..own.len() {
            let circulation =
                along(k) - along(k - 1) + across([behind, own], k) - across([own, ahead], k);
            let side = own[k].place.minus(own[k - 1].place);
            let vorticity = circulation * 2.0 / reach(k - 1).plus(reach(k)).cross(side);
            let width = headings[k - 1].plus(headings[k]).cross(side) * 0.5;
            let excess = vorticity * width * own[k - 1].meridional.lerp(own[k].meridional, 0.5)
                + (own[k].defect - own[k - 1].defect)
                - (driven[k] - driven[k - 1]);
            residuals.add(excess / scales.enthalpy, index, own[k].span);
        }
        Ok(passed)
    }
}

/// ∫V·dx from mesh line k − 1 to k, half way between two stations. V lies along the lines of ψ.
fn across<'t>([near, far]: [&Vec<MeshNode<'t>>; 2], k: usize) -> Dual<'t> {
    let (a, b, c, d) = (near[k - 1], near[k], far[k - 1], far[k]);
    let up = b.place.minus(a.place).plus(d.place.minus(c.place));
    let on = c.place.minus(a.place).plus(d.place.minus(b.place));
    let direction = on
        .times(b.stream - a.stream + d.stream - c.stream)
        .minus(up.times(c.stream - a.stream + d.stream - b.stream));
    let speed = (a.meridional + b.meridional + c.meridional + d.meridional) * 0.25;
    direction.dot(up) * speed * 0.5 / direction.length()
}
