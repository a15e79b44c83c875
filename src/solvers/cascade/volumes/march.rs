//! The way to the steady flow: implicit steps in a false time, which lengthen until they are Newton's.
//!
//! GMRES finds each step from differences of the residuals. The first-order Jacobian preconditions it.

use super::residual::{CellState, Residual, Unknowns};
use crate::numerics::{Block, BlockFactors, Krylov, Link, within};
use std::array::from_fn;

const PERTURBATION: f64 = 1e-7;
/// The share of a step's residual that may be left, and the most products to spend on it.
const LINEAR: (f64, usize) = (0.1, 30);

/// A shock can only move through a rise of the residual, so a step may multiply it by this.
const WORST_RISE: f64 = 2.5;

/// What keeps the ends of the flow at their goals.
pub(super) trait Trim {
    /// Moves the boundary towards its goals, and returns how far off they were, over their tolerance.
    fn trim(&self, residual: &mut Residual) -> f64;
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    /// The first step, in the times that a wave needs to cross a cell.
    pub cfl: f64,
    /// Of the rms residual, over the typical speed.
    pub tolerance: f64,
    pub steps: usize,
    /// On the tolerance of the goals.
    pub slack: f64,
}

fn rms(values: impl ExactSizeIterator<Item = Unknowns>) -> f64 {
    let count = values.len() as f64;
    (values.flatten().map(|value| value * value).sum::<f64>() / count).sqrt()
}

/// The change of a cell's content by its unknowns, over its step of time. `growth` is the rate at
/// which turbulence feeds itself, which an implicit step must not outrun.
#[derive(Clone, Copy)]
struct Inertia {
    primitives: [f64; 4],
    inverse_a2: f64,
    rate: f64,
    growth: f64,
}

impl Inertia {
    fn new(own: &CellState, cfl: f64, growth: f64) -> Self {
        let rate = (own.primitives[1].hypot(own.primitives[2]) + own.sound) / cfl;
        Self { primitives: own.primitives, inverse_a2: own.sound.powi(-2), rate, growth }
    }

    #[inline(always)]
    fn times(&self, change: Unknowns) -> Unknowns {
        let ([_, x, y, density], mass) = (self.primitives, change[0] * self.inverse_a2 * self.rate);
        let moved = change.map(|change| change * density * self.rate);
        [mass, moved[1] + x * mass, moved[2] + y * mass, moved[3] + self.growth * change[3]]
    }
}

/// The factors of the first-order Jacobian with the inertia in it.
fn factors(residual: &Residual, values: &[Unknowns], cfl: f64) -> (BlockFactors, Vec<Inertia>) {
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
    let (mut diagonal, mut inertias) = (Vec::<Block>::new(), Vec::new());
    for (cell, slopes) in residual.slopes.iter().enumerate() {
        let before = residual.source(cell, &states[cell], slopes);
        let mut block: Block =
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
        let mut link = Link { rows: face.cells, upper: Block::default(), lower: Block::default() };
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

/// The share of its change that a cell can take and stay physical, and the change that it takes.
fn bounded(own: &Unknowns, change: [f32; 4], speed: f64) -> (f64, Unknowns) {
    let [pressure, x, y, nu_tilde] = change.map(f64::from);
    let strain = (pressure.abs() / (0.3 * own[0])).max(x.hypot(y) / (0.3 * speed));
    let share = strain.max(1.0).recip();
    let nu_tilde = within(share * nu_tilde, -0.8 * own[3], 2.0 * own[3] + 0.03);
    (share, [share * pressure, share * x, share * y, nu_tilde])
}

/// Marches `values` to the steady flow, and says whether they got there. `watch` is given each
/// residual. The `residual` is left with the last flow.
pub(super) fn march(
    residual: &mut Residual,
    values: &mut Vec<Unknowns>,
    (trim, effort): (&dyn Trim, Effort),
    watch: &dyn Fn(f64),
) -> bool {
    let (mut krylov, mut cfl) = (Krylov::default(), effort.cfl);
    let (mut before, mut after) = (Vec::new(), Vec::new());
    residual.evaluate(values.iter().copied(), &mut before);
    for _ in 0..effort.steps {
        let (size, boundary) = (rms(before.iter().copied()), residual.boundary);
        let off = trim.trim(residual);
        watch(size / residual.reference_speed);
        if size < effort.tolerance * residual.reference_speed && off < effort.slack {
            residual.boundary = boundary;
            return true;
        }
        residual.evaluate(values.iter().copied(), &mut before);
        let (factors, inertias) = factors(residual, values, cfl);
        let multiply = |direction: &[f32], product: &mut [f32]| {
            let changes = || direction.as_chunks::<4>().0.iter().map(|own| own.map(f64::from));
            let reach = 0.1 * PERTURBATION / rms(changes());
            let moved = values.iter().zip(changes());
            residual
                .evaluate(moved.map(|(own, by)| from_fn(|k| own[k] + reach * by[k])), &mut after);
            let rate = reach.recip();
            for (i, (out, change)) in
                product.as_chunks_mut::<4>().0.iter_mut().zip(changes()).enumerate()
            {
                let held = inertias[i].times(change);
                *out = from_fn(|k| ((after[i][k] - before[i][k]) * rate + held[k]) as f32);
            }
        };
        let side = before.iter().flatten().map(|&sum| -sum as f32).collect();
        let (step, left) =
            krylov.solve(side, LINEAR, multiply, |own| factors.solve(own.as_chunks_mut().0));
        let pairs = values.iter().zip(step.as_chunks::<4>().0);
        let (shares, changes): (Vec<f64>, Vec<Unknowns>) =
            pairs.map(|(own, &change)| bounded(own, change, residual.reference_speed)).unzip();
        let least = shares.into_iter().fold(1.0, f64::min);

        // A step is judged by the residual of the unsteady equations, which it was to remove.
        let start = rms(before.iter().copied());
        let moved = |share: f64| {
            let pairs = values.iter().zip(&changes);
            pairs.map(move |(own, change)| from_fn(|k| own[k] + share * change[k]))
        };
        let mut ratio = f64::NAN;
        let taken = [1.0, 0.5, 0.2].into_iter().find(|&share| {
            residual.evaluate(moved(share), &mut after);
            let unsteady =
                after.iter().zip(&inertias).zip(&changes).map(|((own, inertia), change)| {
                    let held = inertia.times(*change);
                    from_fn(|k| own[k] + share * held[k])
                });
            ratio = rms(unsteady) / start;
            ratio < WORST_RISE
        });
        cfl *= match taken {
            None => 0.15,
            Some(share) if share < 0.4 || left > 0.7 => 0.5,
            Some(share) if share < 1.0 || least < 0.3 => 0.85,
            _ if ratio > 1.0 => 1.0,
            _ if left > 0.3 || ratio > 0.9 => 1.15,
            _ => 2.0,
        };
        cfl = cfl.min(1e5).min(0.3 * residual.reference_speed / start);
        if taken.is_none() {
            residual.boundary = boundary;
            residual.evaluate(values.iter().copied(), &mut before);
        }
        if let Some(share) = taken {
            *values = moved(share).collect();
            std::mem::swap(&mut before, &mut after);
        }
        if cfl < 0.01 {
            break;
        }
    }
    false
}
