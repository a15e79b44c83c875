//! The Euler and Navier-Stokes equations, by finite volumes. `docs/cascade.md` has the method.
//!
//! Inside this module speeds and densities are in the units of `medium::Units`.

mod balance;
mod boundary;
mod flux;
mod goal;
mod march;
mod medium;
mod mesh;
mod outcome;
mod rings;
mod search;
mod start;
#[cfg(test)]
mod tests;
mod transition;
mod turbulence;

use super::ends::Ends;
use super::{Failure, Problem, Solution};
use crate::cases::cascade::{Setting, Viscous};
use balance::{Residual, Unknowns};
use boundary::Boundary;
use goal::Goals;
use march::{Effort, march};
use medium::Medium;
use mesh::Kind;
use outcome::Outcome;
use rings::OGrid;
use transition::Transition;
use turbulence::Turbulence;

/// Each grid but the last only gives the next its start.
const FIRST: Effort = Effort { courant: 5.0, tolerance: 1e-3, steps: 80, slack: 100.0 };
const ROUGH: Effort = Effort { courant: 20.0, tolerance: 5e-5, steps: 120, slack: 10.0 };
const LAST: Effort = Effort { courant: 20.0, tolerance: 2e-6, steps: 150, slack: 1.0 };
/// The coarse grid's refinement.
const COARSE: f64 = 0.5;
/// The height of the cells on a wall, in units of the friction there.
const WALL_CELL: f64 = 2.0;

/// Beyond this share of the chord from a laminar wall, the wakes that pass are turbulent.
const LAMINAR: f64 = 0.05;

/// A flow on a grid.
struct Level {
    rings: OGrid,
    values: Vec<Unknowns>,
    boundary: Boundary,
    turbulence: Option<Turbulence>,
}

struct Solver<'a> {
    goals: &'a Goals<'a>,
    medium: &'a Medium,
    speed: f64,
    watch: &'a dyn Fn(f64),
}

impl Solver<'_> {
    fn balance<'l>(&'l self, level: &'l Level, order: f64) -> Residual<'l> {
        let mut balance = Residual {
            mesh: &level.rings.mesh,
            medium: self.medium,
            boundary: level.boundary,
            turbulence: level.turbulence.clone(),
            spin: self.goals.ends.setting.shaft_speed / self.medium.units.speed,
            speed: self.speed,
            order,
            locals: Vec::new(),
            slopes: Vec::new(),
            means: Default::default(),
        };
        balance.residuals(level.values.iter().copied(), &mut Vec::new());
        balance
    }

    /// Whether it reached the steady flow.
    fn march(&self, level: &mut Level, order: f64, effort: Effort) -> bool {
        self.goals.restart();
        let (mut values, mut balance) = (level.values.clone(), self.balance(level, order));
        let is_steady = march(&mut balance, &mut values, (self.goals, effort), self.watch);
        (level.boundary, level.values) = (balance.boundary, values);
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
            let rings = OGrid::new(ends.lattice, refinement, None)?;
            return Ok(Level {
                values: rings.taken_from(&coarse.rings, &coarse.values),
                rings,
                boundary,
                turbulence: None,
            });
        };
        let balance = self.balance(coarse, 1.0);
        let exit = self.goals.exit(&balance)?;
        let factor = viscous.reynolds.map_or(1.0, |wanted| ends.reynolds(&exit) / wanted);
        let (reynolds, chord) = (ends.reynolds(&exit) / factor, ends.lattice.chord());
        // The one-seventh law's friction, at the faster end.
        let faster = (self.speed * self.medium.units.speed / exit.velocity.length()).max(1.0);
        let first = WALL_CELL / (faster * reynolds * (0.013 * reynolds.powf(-1.0 / 7.0)).sqrt());
        let rings = OGrid::new(ends.lattice, refinement, Some(first.min(4e-4)))?;
        let transition = Transition::new(self.goals, &coarse.rings, &balance, viscous, factor);
        let places = rings.distances().into_iter().enumerate().map(|(cell, distance)| {
            let outside = (distance / (LAMINAR * chord) - 1.0).clamp(0.0, 1.0);
            [distance, transition.share(rings.label(cell)).max(outside)]
        });
        let unit = coarse.turbulence.as_ref().map_or(1e-3 * self.speed * chord, |own| own.unit);
        let turbulence = Some(Turbulence { factor, unit, places: places.collect() });
        let mut level = Level {
            values: rings.taken_from(&coarse.rings, &coarse.values),
            rings,
            boundary,
            turbulence,
        };
        if coarse.turbulence.is_none() {
            let mut values = level.values.clone();
            start::add_layers(
                &self.balance(&level, 1.0),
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
    let (medium, lattice) = (Medium::new(problem.setting)?, &problem.setting.lattice);
    let ends = Ends::with(problem, medium.gas.clone())?;

    let rings = OGrid::new(lattice, COARSE * problem.refinement.min(1.5), None)?;
    let settled = rings::settled(lattice);
    let x =
        |kind: Kind| rings.mesh.of_kind(kind).next().map_or(0.0, |face| settled(face.middle().x));
    let goals = Goals::new(&ends, problem.back, medium.units, [Kind::Inlet, Kind::Exit].map(x))?;
    let (values, velocities) = start::along_the_blades(&goals, &medium, &rings.mesh);
    let speed =
        goals.guess().map(|own| own.length()).into_iter().fold(0.0, f64::max) / medium.units.speed;
    let solver = Solver { goals: &goals, medium: &medium, speed, watch };
    let mut level = Level { rings, values, boundary: goals.boundary(velocities), turbulence: None };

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
        let balance = solver.balance(&level, 1.0);
        let outcome = Outcome { goals: &goals, rings: &level.rings, balance: &balance };
        match (goals.is_short() && !goals.is_supersonic, is_steady) {
            (true, _) if outcome.is_cut_off() => {
                return Err(Failure::Choked {
                    flow: goals.inflow(&balance).0,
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
