//! The equations of all the streamlines at once, in the form that Newton's method takes.

use super::passage::Passage;
use crate::numerics::newton::{Equations, Linearised, Newton, Residuals};
use crate::numerics::{Dual, SparseRows, Tape, bounds};
use crate::solvers::cascade::Failure;
use std::ops::Range;

/// Of the residuals, over the typical speed.
const TOLERANCE: f64 = 1e-7;
const MAX_FACTORISATIONS: usize = 40;
const UNCONVERGED: Failure = Failure::NotConverged;

struct System<'a> {
    passage: &'a Passage<'a>,
    /// The size of each unknown, and of the residuals.
    scales: Vec<f64>,
    speed: f64,
    panels: Vec<Range<usize>>,
    tape: Tape,
}

impl System<'_> {
    fn evaluate<'t>(
        &self,
        unknowns: impl Iterator<Item = Dual<'t>>,
    ) -> Result<Vec<Dual<'t>>, Failure> {
        if self.passage.ends.monitor.must_stop() {
            return Err(UNCONVERGED);
        }
        let unknowns: Vec<Dual> =
            unknowns.zip(&self.scales).map(|(own, &scale)| own * scale).collect();
        self.passage.residuals(&unknowns).ok_or(UNCONVERGED)
    }

    fn scaled(&self, residuals: &[Dual]) -> Result<Residuals<Failure>, Failure> {
        let values: Vec<f64> =
            residuals.iter().map(|residual| residual.value / self.speed).collect();
        let largest = bounds(values.iter().map(|value| value.abs())).1;
        let is_number = values.iter().all(|value| value.is_finite());
        is_number
            .then_some(Residuals { values, largest, unconverged: UNCONVERGED })
            .ok_or(UNCONVERGED)
    }
}

impl Equations for System<'_> {
    type Failure = Failure;

    fn residuals(&mut self, x: &[f64]) -> Result<Residuals<Failure>, Failure> {
        self.scaled(&self.evaluate(x.iter().map(|&value| value.into()))?)
    }

    fn linearised(&mut self, x: &[f64]) -> Result<Linearised<Failure>, Failure> {
        self.tape.clear();
        let residuals =
            self.evaluate(x.iter().enumerate().map(|(i, &value)| self.tape.unknown(i, value)))?;
        let mut jacobian = SparseRows::default();
        residuals.iter().for_each(|&residual| jacobian.push(residual / self.speed));
        Ok((self.scaled(&residuals)?, jacobian.factor(&self.panels)))
    }
}

impl Passage<'_> {
    pub fn solve(&self, guess: &[f64]) -> Result<Vec<f64>, Failure> {
        let (places, inlet_speed) =
            (self.stations[self.stations.len() - 1].unknowns.end, guess[self.size - 1]);
        let mut scales = vec![self.ends.geometry.pitch; places];
        scales.resize(self.size - 1, 1.0);
        scales.push(inlet_speed);
        let start: Vec<f64> =
            guess.iter().zip(&scales).map(|(value, scale)| value / scale).collect();
        let stations = self.stations.iter().map(|station| station.unknowns.clone());
        let mut system = System {
            passage: self,
            scales,
            speed: inlet_speed + (self.ends.setting.shaft_speed * self.ends.radii[1]).abs(),
            panels: stations.chain(std::iter::once(places..self.size)).collect(),
            tape: Tape::default(),
        };
        let root = Newton::new(TOLERANCE, 0.0, MAX_FACTORISATIONS).solve(&mut system, &start)?;
        Ok(root.iter().zip(&system.scales).map(|(value, scale)| value * scale).collect())
    }
}
