//! Grid sequencing: the march on one grid, and the way of its flow to the next.

use super::boundary::Boundary;
use super::goal::Goals;
use super::march::{Effort, Watch, march};
use super::medium::Medium;
use super::o_grid::OGrid;
use super::outcome::Outcome;
use super::residual::{Residual, SECOND_ORDER, Unknowns};
use super::start;
use super::transition::Transition;
use super::turbulence::Turbulence;
use crate::cases::cascade::Viscous;
use crate::solvers::cascade::{Failure, Solution};
use crate::solvers::finite_volume::spalart_allmaras::Site;

/// The height of the cells on a wall, in units of the friction there.
const WALL_CELL: f64 = 2.0;
/// And the most that it may be, over the chord.
const MAX_WALL_CELL: f64 = 4e-4;
/// Beyond this fraction of the chord from a laminar wall, the wakes that pass are turbulent.
const LAMINAR: f64 = 0.05;

/// A flow on a grid.
pub(super) struct Level {
    o_grid: OGrid,
    values: Vec<Unknowns>,
    boundary: Boundary,
    turbulence: Option<Turbulence>,
}

pub(super) struct Solver<'a> {
    goals: &'a Goals<'a>,
    medium: &'a Medium,
    reference_speed: f64,
    watch: Watch<'a>,
}

impl<'a> Solver<'a> {
    /// With the first guess of the flow on `o_grid`.
    pub fn start(
        goals: &'a Goals<'a>,
        medium: &'a Medium,
        o_grid: OGrid,
        watch: Watch<'a>,
    ) -> (Self, Level) {
        let (values, velocities) = start::along_the_blades(goals, medium, &o_grid.mesh);
        let fastest = goals.guess().map(|own| own.length()).into_iter().fold(0.0, f64::max);
        let solver = Self { goals, medium, reference_speed: fastest / medium.units.speed, watch };
        (solver, Level { o_grid, values, boundary: goals.boundary(velocities), turbulence: None })
    }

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
    pub fn march(&self, level: &mut Level, order: f64, effort: Effort) -> bool {
        self.goals.restart();
        let (mut values, mut residual) = (level.values.clone(), self.residual(level, order));
        let is_steady = march(&mut residual, &mut values, (self.goals, effort), self.watch);
        (level.boundary, level.values) = (residual.boundary, values);
        is_steady
    }

    /// The flow of `coarse` on another grid. A `viscous` one takes its transition from that flow.
    pub fn carried(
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
        let residual = self.residual(coarse, SECOND_ORDER);
        let exit = self.goals.exit(&residual)?;
        let factor = viscous.reynolds.map_or(1.0, |wanted| ends.reynolds(&exit) / wanted);
        let (reynolds, chord) = (ends.reynolds(&exit) / factor, ends.geometry.chord());
        // The one-seventh law's friction, at the faster end.
        let faster =
            (self.reference_speed * self.medium.units.speed / exit.velocity.length()).max(1.0);
        let first = WALL_CELL / (faster * reynolds * (0.013 * reynolds.powf(-1.0 / 7.0)).sqrt());
        let o_grid = OGrid::new(ends.geometry, refinement, Some(first.min(MAX_WALL_CELL)))?;
        let transition = Transition::new(self.goals, &coarse.o_grid, &residual, viscous, factor);
        let sites = o_grid.distances().into_iter().enumerate().map(|(cell, distance)| {
            let outside = (distance / (LAMINAR * chord) - 1.0).clamp(0.0, 1.0);
            Site {
                distance,
                intermittency: transition.intermittency(o_grid.label(cell)).max(outside),
            }
        });
        let unit =
            coarse.turbulence.as_ref().map_or(1e-3 * self.reference_speed * chord, |own| own.unit);
        let turbulence = Some(Turbulence { factor, unit, sites: sites.collect() });
        let mut level = Level {
            values: o_grid.taken_from(&coarse.o_grid, &coarse.values),
            o_grid,
            boundary,
            turbulence,
        };
        if coarse.turbulence.is_none() {
            let mut values = level.values.clone();
            start::add_layers(
                &self.residual(&level, SECOND_ORDER),
                &mut values,
                0.1 * chord * reynolds.powf(-0.2),
            );
            level.values = values;
        }
        Ok(level)
    }

    /// Marches on the last grid, to a solution or to the proof that the passage is choked.
    pub fn finish(&self, mut level: Level, effort: Effort) -> Result<Solution, Failure> {
        let goals = self.goals;
        // A flow that was only slow to answer can seem choked, so that is tried once more.
        for _ in 0..2 {
            let is_steady = self.march(&mut level, SECOND_ORDER, effort);
            let residual = self.residual(&level, SECOND_ORDER);
            let outcome = Outcome { goals, o_grid: &level.o_grid, residual: &residual };
            match (goals.is_short() && !goals.is_supersonic, is_steady) {
                (true, _) if outcome.is_cut_off() => {
                    let (flow, viscous) = (goals.inflow(&residual).0, level.turbulence.is_some());
                    return Err(Failure::Choked { flow, viscous });
                }
                (true, true) => {}
                (false, true) => return outcome.solution(),
                (_, false) => break,
            }
        }
        Err(Failure::Unsteady)
    }
}
