//! The Euler and Navier-Stokes equations, by finite volumes. `docs/cascade.md` has the method.
//!
//! Inside this module speeds and densities are in the units of `medium::Units`.

mod boundary;
mod flux;
mod goal;
mod march;
mod medium;
mod mesh;
mod o_grid;
mod outcome;
mod residual;
mod search;
mod start;
#[cfg(test)]
mod tests;
mod transition;
mod turbulence;

use super::ends::Ends;
use super::{Failure, Problem, Solution};
use crate::cases::cascade::{Setting, Viscous};
use boundary::Boundary;
use goal::Goals;
use march::{Effort, march};
use medium::Medium;
use mesh::Kind;
use o_grid::OGrid;
use outcome::Outcome;
use residual::{Residual, Unknowns};
use transition::Transition;
use turbulence::Turbulence;

/// Each grid but the last only gives the next its start.
const FIRST: Effort = Effort { cfl: 5.0, tolerance: 1e-3, steps: 80, slack: 100.0 };
const ROUGH: Effort = Effort { cfl: 20.0, tolerance: 5e-5, steps: 120, slack: 10.0 };
const LAST: Effort = Effort { cfl: 20.0, tolerance: 2e-6, steps: 150, slack: 1.0 };
/// The coarse grid's refinement.
const COARSE: f64 = 0.5;
/// The height of the cells on a wall, in units of the friction there.
const WALL_CELL: f64 = 2.0;

/// Beyond this fraction of the chord from a laminar wall, the wakes that pass are turbulent.
const LAMINAR: f64 = 0.05;

/// A flow on a grid.
struct Level {
    o_grid: OGrid,
    values: Vec<Unknowns>,
    boundary: Boundary,
    turbulence: Option<Turbulence>,
}

struct Solver<'a> {
    goals: &'a Goals<'a>,
    medium: &'a Medium,
    reference_speed: f64,
    watch: &'a dyn Fn(f64),
}

impl Solver<'_> {
    fn residual<'l>(&'l self, level: &'l Level, order: f64) -> Residual<'l> {
        let mut residual = Residual {
            mesh: &level.o_grid.mesh,
            medium: self.medium,
            boundary: level.boundary,
            turbulence: level.turbulence.clone(),
            shaft_speed: self.goals.ends.setting.shaft_speed / self.medium.units.speed,
            reference_speed: self.reference_speed,
            order,
            states: Vec::new(),
            slopes: Vec::new(),
            means: Default::default(),
        };
        residual.evaluate(level.values.iter().copied(), &mut Vec::new());
        residual
    }

    /// Whether it reached the steady flow.
    fn march(&self, level: &mut Level, order: f64, effort: Effort) -> bool {
        self.goals.restart();
        let (mut values, mut residual) = (level.values.clone(), self.residual(level, order));
        let is_steady = march(&mut residual, &mut values, (self.goals, effort), self.watch);
        (level.boundary, level.values) = (residual.boundary, values);
        is_steady
    }

    /// The flow of `coarse` on another grid. A `viscous` one takes its transition from that flow.
    fn carried(
        &self,
        coarse: &Level,
        refinement: f64,
        viscous: Option<Viscous>,
    ) -> Result<Level, Failure> {
        let (ends, boundary) = (self.goals.ends, coarse.boundary);
        let Some(viscous) = viscous else {
            let o_grid = OGrid::new(ends.geometry, refinement, None)?;
            return Ok(Level {
                values: o_grid.taken_from(&coarse.o_grid, &coarse.values),
                o_grid,
                boundary,
                turbulence: None,
            });
        };
        let residual = self.residual(coarse, 1.0);
        let exit = self.goals.exit(&residual)?;
        let factor = viscous.reynolds.map_or(1.0, |wanted| ends.reynolds(&exit) / wanted);
        let (reynolds, chord) = (ends.reynolds(&exit) / factor, ends.geometry.chord());
        // The one-seventh law's friction, at the faster end.
        let faster =
            (self.reference_speed * self.medium.units.speed / exit.velocity.length()).max(1.0);
        let first = WALL_CELL / (faster * reynolds * (0.013 * reynolds.powf(-1.0 / 7.0)).sqrt());
        let o_grid = OGrid::new(ends.geometry, refinement, Some(first.min(4e-4)))?;
        let transition = Transition::new(self.goals, &coarse.o_grid, &residual, viscous, factor);
        let places = o_grid.distances().into_iter().enumerate().map(|(cell, distance)| {
            let outside = (distance / (LAMINAR * chord) - 1.0).clamp(0.0, 1.0);
            [distance, transition.share(o_grid.label(cell)).max(outside)]
        });
        let unit =
            coarse.turbulence.as_ref().map_or(1e-3 * self.reference_speed * chord, |own| own.unit);
        let turbulence = Some(Turbulence { factor, unit, places: places.collect() });
        let mut level = Level {
            values: o_grid.taken_from(&coarse.o_grid, &coarse.values),
            o_grid,
            boundary,
            turbulence,
        };
        if coarse.turbulence.is_none() {
            let mut values = level.values.clone();
            start::add_layers(
                &self.residual(&level, 1.0),
                &mut values,
                0.1 * chord * reynolds.powf(-0.2),
            );
            level.values = values;
        }
        Ok(level)
    }
}

/// `watch` is given the residual of each step.
pub(crate) fn by_volumes(problem: &Problem, watch: &dyn Fn(f64)) -> Result<Solution, Failure> {
    let rounded = problem.viscous.and_then(|_| problem.setting.lattice.rounded().ok());
    let rounded = rounded.map(|lattice| Setting { lattice, ..problem.setting.clone() });
    let problem = &Problem { setting: rounded.as_ref().unwrap_or(problem.setting), ..*problem };
    let (medium, geometry) = (Medium::new(problem.setting)?, &problem.setting.lattice);
    let ends = Ends::with(problem, medium.gas.clone())?;

    let o_grid = OGrid::new(geometry, COARSE * problem.refinement.min(1.5), None)?;
    let settled = o_grid::settled(geometry);
    let x =
        |kind: Kind| o_grid.mesh.of_kind(kind).next().map_or(0.0, |face| settled(face.middle().x));
    let goals = Goals::new(&ends, problem.back, medium.units, [Kind::Inlet, Kind::Exit].map(x))?;
    let (values, velocities) = start::along_the_blades(&goals, &medium, &o_grid.mesh);
    let speed =
        goals.guess().map(|own| own.length()).into_iter().fold(0.0, f64::max) / medium.units.speed;
    let solver = Solver { goals: &goals, medium: &medium, reference_speed: speed, watch };
    let mut level =
        Level { o_grid, values, boundary: goals.boundary(velocities), turbulence: None };

    solver.march(&mut level, 0.0, FIRST);
    solver.march(&mut level, 1.0, if problem.viscous.is_some() { FIRST } else { ROUGH });
    if problem.viscous.is_some() {
        level = solver.carried(&level, COARSE * problem.refinement, problem.viscous)?;
        solver.march(&mut level, 1.0, ROUGH);
    }
    level = solver.carried(&level, problem.refinement, problem.viscous)?;
    // A flow that was only slow to answer can seem choked, so that is tried once more.
    for _ in 0..2 {
        let is_steady = solver.march(&mut level, 1.0, LAST);
        let residual = solver.residual(&level, 1.0);
        let outcome = Outcome { goals: &goals, o_grid: &level.o_grid, residual: &residual };
        match (goals.is_short() && !goals.is_supersonic, is_steady) {
            (true, _) if outcome.is_cut_off() => {
                return Err(Failure::Choked {
                    flow: goals.inflow(&residual).0,
                    viscous: problem.viscous.is_some(),
                });
            }
            (true, true) => {}
            (false, true) => return outcome.solution(),
            (_, false) => break,
        }
    }
    Err(Failure::Unsteady)
}
