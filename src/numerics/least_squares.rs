//! Levenberg and Marquardt's method, for residuals that are costly, a little noisy, and may not exist.

use super::dot;
use faer::linalg::solvers::{Solve, SolveLstsq};
use faer::{Col, Mat};
use rayon::prelude::*;

const MOST_ROUNDS: usize = 15;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Fit {
    /// Of a finite difference. It must stand well clear of the noise.
    pub step: f64,
    /// The most that a parameter may change in one round.
    pub reach: f64,
    /// The length of the residuals at which there is no more to gain.
    pub enough: f64,
}

fn length(values: &[f64]) -> f64 {
    dot(values, values).sqrt()
}

/// The factors on the columns of `rows` whose sum comes nearest to `values`.
pub(crate) fn linear_fit(rows: &[Vec<f64>], values: &[f64]) -> Vec<f64> {
    let matrix = Mat::from_fn(rows.len(), rows[0].len(), |i, j| rows[i][j]);
    matrix.qr().solve_lstsq(Col::from_fn(values.len(), |i| values[i])).iter().copied().collect()
}

impl Fit {
    /// The best parameters found, and the rounds that it took. `None` if the start has no residuals.
    pub fn least(
        self,
        mut values: Vec<f64>,
        residuals: impl Fn(&[f64]) -> Option<Vec<f64>> + Sync,
    ) -> Option<(Vec<f64>, usize)> {
        let (mut here, mut damping, mut rounds) = (residuals(&values)?, 1e-4, 0);
        while rounds < MOST_ROUNDS && length(&here) > self.enough {
            rounds += 1;
            let slopes = |k: usize| {
                let found = [self.step, -self.step].into_iter().find_map(|step| {
                    let mut moved = values.clone();
                    moved[k] += step;
                    Some(
                        residuals(&moved)?
                            .iter()
                            .zip(&here)
                            .map(|(new, old)| (new - old) / step)
                            .collect(),
                    )
                });
                found.unwrap_or_else(|| vec![0.0; here.len()])
            };
            let columns: Vec<Vec<f64>> =
                (0..values.len()).into_par_iter().with_max_len(1).map(slopes).collect();
            let normal =
                Mat::from_fn(values.len(), values.len(), |i, j| dot(&columns[i], &columns[j]));
            let size = (0..values.len()).map(|i| normal[(i, i)]).sum::<f64>() / values.len() as f64;
            let before = length(&here);

            // The same slopes serve for as long as the residuals fall.
            let mut refusals = 0;
            for _ in 0..12 {
                let damped = Mat::from_fn(values.len(), values.len(), |i, j| {
                    normal[(i, j)] + f64::from(i == j) * damping * size
                });
                let step = damped
                    .partial_piv_lu()
                    .solve(Col::from_fn(values.len(), |i| dot(&columns[i], &here)));
                let share = (self.reach / step.norm_max()).min(1.0);
                let trial: Vec<f64> =
                    values.iter().enumerate().map(|(i, value)| value - share * step[i]).collect();
                let there = trial
                    .iter()
                    .all(|value| value.is_finite())
                    .then(|| residuals(&trial))
                    .flatten();
                match there.filter(|there| length(there) < length(&here)) {
                    Some(there) => {
                        let is_slow = length(&there) > 0.9 * length(&here);
                        (values, here, damping) = (trial, there, (0.2 * damping).max(1e-7));
                        if is_slow {
                            break;
                        }
                    }
                    None if length(&here) < before || refusals == 5 => break,
                    None => (refusals, damping) = (refusals + 1, (10.0 * damping).max(1e-3)),
                }
            }
            if length(&here) > 0.97 * before {
                break;
            }
        }
        Some((values, rounds))
    }
}
