//! The first-order Jacobian of an implicit step, by differences, and its incomplete factors.

use super::flux::{Primitives, WX, WY};
use super::residual::{CellState, Residual, Unknowns};
use crate::numerics::{Block, BlockFactors, Link};
use std::array::from_fn;

/// Of an unknown, to take a difference.
pub(super) const PERTURBATION: f64 = 1e-7;

/// The change of a cell's content by its unknowns, over its step of time. `growth` is the rate at
/// which turbulence feeds itself, which an implicit step must not outrun.
#[derive(Clone, Copy)]
pub(super) struct Inertia {
    primitives: Primitives,
    inverse_a2: f64,
    rate: f64,
    growth: f64,
}

impl Inertia {
    fn new(own: &CellState, cfl: f64, growth: f64) -> Self {
        let rate = (own.primitives[WX].hypot(own.primitives[WY]) + own.sound) / cfl;
        Self { primitives: own.primitives, inverse_a2: own.sound.powi(-2), rate, growth }
    }

    #[inline(always)]
    pub fn times(&self, change: Unknowns) -> Unknowns {
        let ([_, x, y, density], mass) = (self.primitives, change[0] * self.inverse_a2 * self.rate);
        let moved = change.map(|change| change * density * self.rate);
        [mass, moved[1] + x * mass, moved[2] + y * mass, moved[3] + self.growth * change[3]]
    }
}

/// The factors of the first-order Jacobian with the inertia in it.
pub(super) fn factors(
    residual: &Residual,
    values: &[Unknowns],
    cfl: f64,
) -> (BlockFactors<4>, Vec<Inertia>) {
    let (mesh, states) = (residual.mesh, &residual.states);
    let count = if residual.turbulence.is_some() { 4 } else { 3 };
    let perturb = |(cell, own): (usize, &Unknowns)| -> [CellState; 4] {
        from_fn(|j| residual.state(cell, &from_fn(|k| own[k] + PERTURBATION * f64::from(j == k))))
    };
    let perturbed: Vec<[CellState; 4]> = values.iter().enumerate().map(perturb).collect();
    let slope = |cell: usize, after: Unknowns, before: Unknowns| -> [f32; 4] {
        let rise = residual.scaled(&mesh.cells[cell], from_fn(|k| after[k] - before[k]));
        rise.map(|rise| (rise * PERTURBATION.recip()) as f32)
    };
    let (mut diagonal, mut inertias) = (Vec::<Block<4>>::new(), Vec::new());
    for (cell, slopes) in residual.slopes.iter().enumerate() {
        let before = residual.source(cell, &states[cell], slopes);
        let mut block: Block<4> =
            from_fn(|j| slope(cell, residual.source(cell, &perturbed[cell][j], slopes), before));
        let growth = -block[3][3].min(0.0);
        block[3][3] += growth;
        let held = f64::from(growth) / (1.0 + cfl / 100.0);
        let inertia = Inertia::new(&states[cell], cfl, held);
        for (j, column) in block.iter_mut().enumerate() {
            let more = Inertia { growth: 0.0, ..inertia }.times(from_fn(|k| f64::from(j == k)));
            (0..4).for_each(|k| column[k] += more[k] as f32);
        }
        diagonal.push(block);
        inertias.push(inertia);
    }
    let mut add = |cell: usize, j: usize, column: [f32; 4]| {
        (0..4).for_each(|k| diagonal[cell][j][k] += column[k]);
    };
    for face in &mesh.boundary_faces {
        let (cell, level) = (face.cell, [[0.0; 4]; 2]);
        let before = residual.boundary_flux(face, &states[cell], &level);
        for (j, own) in perturbed[cell].iter().enumerate().take(count) {
            add(cell, j, slope(cell, residual.boundary_flux(face, own, &level), before));
        }
    }
    let mut links = Vec::with_capacity(mesh.faces.len());
    for face in &mesh.faces {
        let [a, b] = face.cells.map(|cell| cell as usize);
        let before = residual.face_flux(face, [&states[a], &states[b]], None);
        let mut link =
            Link { rows: face.cells, upper: Default::default(), lower: Default::default() };
        for (j, (first, second)) in perturbed[a].iter().zip(&perturbed[b]).take(count).enumerate() {
            let after = residual.face_flux(face, [first, &states[b]], None);
            add(a, j, slope(a, after[0], before[0]));
            link.lower[j] = slope(b, after[1], before[1]);
            let after = residual.face_flux(face, [&states[a], second], None);
            add(b, j, slope(b, after[1], before[1]));
            link.upper[j] = slope(a, after[0], before[0]);
        }
        links.push(link);
    }
    (BlockFactors::new(diagonal, links), inertias)
}
