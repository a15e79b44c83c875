//! Damped Newton iteration, with Broyden's update between factorisations.

use super::StationFailure;
use super::equations::{Condition, Equations, System};
use crate::numerics::Factors;

/// The largest scaled residual of a converged flow.
pub(super) const TOLERANCE: f64 = 1e-9;
/// Rounding in the fluid's states can keep a slow flow from `TOLERANCE`; it must still meet this.
const ROUNDING_TOLERANCE: f64 = 2e-8;

/// A step that had to be cut to less than this has lost its way.
const LEAST_DAMPING: f64 = 0.004;
/// Old factors serve while each step is at most this fraction of the one before.
const GOOD_CONTRACTION: f64 = 0.45;

#[derive(Debug)]
pub(super) struct Newton<'g> {
    pub system: System<'g>,
    /// The residual at which the next solve stops.
    pub tolerance: f64,
    /// The factorisations after which it gives up.
    pub max_factorisations: usize,
    /// The latest factors, and the kind of condition that they were made for.
    factors: Option<(Factors, Condition)>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn moved(values: &[f64], step: &[f64], share: f64) -> Vec<f64> {
    values.iter().zip(step).map(|(value, step)| value + share * step).collect()
}

fn correction(factors: &Factors, equations: &Equations) -> Vec<f64> {
    factors.solve(equations.residuals.iter().map(|r| -r).collect())
}

impl<'g> Newton<'g> {
    pub fn new(system: System<'g>) -> Self {
        Self { system, tolerance: TOLERANCE, max_factorisations: 30, factors: None }
    }

    /// `close` says that the start is near the last solution, whose factors may then still serve.
    pub fn solve(
        &mut self,
        start: &[f64],
        condition: Condition,
        close: bool,
    ) -> Result<Vec<f64>, StationFailure> {
        let mut values = start.to_vec();

        let mut factors = self.factors.take();
        if let Some((old, _)) = factors.as_ref().filter(|(_, made)| close && made.0 == condition.0)
        {
            let mut equations = self.system.evaluate(&values, condition, false)?;
            self.broyden_steps(old, &mut values, &mut equations, condition);
            if equations.worst.0 < self.tolerance {
                self.factors = factors;
                return Ok(values);
            }
        }

        let (mut damping, mut cuts, mut obstacle) = (1.0f64, 0, None);
        for round in 1.. {
            let mut equations = self.system.evaluate(&values, condition, true)?;
            let lost = obstacle.unwrap_or(equations.failure());
            let gradients = equations.gradients.take().unwrap_or_default();
            drop(factors.take());
            let fresh = gradients.factor(&self.system.grid.panels()).ok_or(lost)?;
            let before = equations.worst.0;

            if self.broyden_steps(&fresh, &mut values, &mut equations, condition) == 0
                && before >= self.tolerance.max(ROUNDING_TOLERANCE)
            {
                let step = correction(&fresh, &equations);
                damping = (3.0 * damping).min(self.max_step(&values, &step));
                obstacle = None;
                loop {
                    let trial = moved(&values, &step, damping);
                    match self.system.evaluate(&trial, condition, false) {
                        Ok(there) => {
                            let next = correction(&fresh, &there);
                            // A throat that chokes puts a kink in the equations, which a step must be
                            // allowed to cross even if the old factors disapprove.
                            let gain = (dot(&next, &next) / dot(&step, &step)).sqrt();
                            if gain < 1.0 - 0.25 * damping || (damping < 0.1 && gain < 1.5) {
                                (values, equations) = (trial, there);
                                break;
                            }
                        }
                        Err(failure) => obstacle = Some(failure),
                    }
                    damping *= 0.4;
                    if damping < LEAST_DAMPING {
                        return Err(obstacle.unwrap_or(lost));
                    }
                }
                cuts += usize::from(damping < 0.1);
            } else {
                damping = 1.0;
            }
            factors = Some((fresh, condition));
            if equations.worst.0 < self.tolerance
                || before.max(equations.worst.0) < ROUNDING_TOLERANCE
            {
                break;
            }
            if round == self.max_factorisations || 5 * cuts > self.max_factorisations {
                return Err(obstacle.unwrap_or(equations.failure()));
            }
        }
        self.factors = factors;
        Ok(values)
    }

    /// Takes full steps with one set of factors for as long as they contract well, and counts them.
    fn broyden_steps(
        &mut self,
        factors: &Factors,
        values: &mut Vec<f64>,
        equations: &mut Equations,
        condition: Condition,
    ) -> usize {
        let mut steps = vec![correction(factors, equations)];
        while equations.worst.0 >= self.tolerance && steps.len() < 30 {
            let step = &steps[steps.len() - 1];
            if self.max_step(values, step) < 1.0 {
                break;
            }
            let trial = moved(values, step, 1.0);
            let Ok(there) = self.system.evaluate(&trial, condition, false) else { break };
            let mut next = correction(factors, &there);
            for pair in steps.windows(2) {
                next = moved(&next, &pair[1], dot(&pair[0], &next) / dot(&pair[0], &pair[0]));
            }
            let size = dot(step, step);
            let contraction = (dot(&next, &next) / size).sqrt();
            if contraction.is_nan() || contraction > 0.75 {
                break;
            }
            let stretch = 1.0 / (1.0 - dot(step, &next) / size);
            (*values, *equations) = (trial, there);
            steps.push(next.iter().map(|v| v * stretch).collect());
            if contraction > GOOD_CONTRACTION {
                break;
            }
        }
        steps.len() - 1
    }

    /// The share of a step, up to all of it, that keeps the streamlines apart and the flow forwards.
    fn max_step(&self, values: &[f64], step: &[f64]) -> f64 {
        let (grid, mut max_step) = (self.system.grid, 1.0f64);
        let n = grid.streamlines();
        for station in &grid.stations {
            let (values, step) = (&values[station.unknowns..], &step[station.unknowns..]);
            let span = |of: &[f64], j: usize, wall: f64| match j {
                0 => 0.0,
                j if j == n - 1 => wall,
                j => of[n + j - 1],
            };
            for j in 0..n {
                max_step = max_step.min(0.6 * values[n / 2].max(values[j].abs()) / step[j].abs());
            }
            for j in 1..n {
                let narrowing = span(step, j - 1, 0.0) - span(step, j, 0.0);
                if narrowing > 0.0 {
                    max_step = max_step
                        .min(0.7 * (span(values, j, 1.0) - span(values, j - 1, 1.0)) / narrowing);
                }
            }
        }
        max_step
    }
}
