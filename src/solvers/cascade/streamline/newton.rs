//! Newton's method on all the streamlines at once.

use super::equations::constants;
use super::passage::Passage;
use crate::numerics::{Dual, SparseRows, Tape};
use std::ops::Range;

/// Of the length of a step, over the pitch.
const TOLERANCE: f64 = 1e-7;
const MAX_FACTORISATIONS: usize = 40;
const MAX_HALVINGS: i32 = 8;
/// The same factors serve for as long as each step is under this share of the last.
const QUICK: f64 = 0.2;

impl Passage<'_> {
    pub fn newton(&self, mut values: Vec<f64>) -> Option<Vec<f64>> {
        let rest = self.stations[self.stations.len() - 1].unknowns.end..self.size;
        let panels: Vec<Range<usize>> =
            self.stations.iter().map(|station| station.unknowns.clone()).chain([rest]).collect();
        let length = |step: &[f64]| {
            step[..self.size - 1].iter().map(|part| part * part).sum::<f64>().sqrt()
                / self.ends.geometry.pitch
        };
        let mut tape = Tape::default();
        for _ in 0..MAX_FACTORISATIONS {
            tape.clear();
            let residuals = self.residuals(
                &values
                    .iter()
                    .enumerate()
                    .map(|(i, &value)| tape.unknown(i, value))
                    .collect::<Vec<_>>(),
            )?;
            let mut matrix = SparseRows::default();
            residuals.iter().for_each(|&residual| matrix.push(residual));
            let factors = matrix.factor(&panels)?;
            let correction = |residuals: Vec<Dual>| {
                factors.solve(residuals.iter().map(|residual| -residual.value).collect())
            };
            let mut step = correction(residuals);
            loop {
                let trial = |damping: f64| {
                    let moved: Vec<f64> = values
                        .iter()
                        .zip(&step)
                        .map(|(value, step)| value + damping * step)
                        .collect();
                    let next = correction(self.residuals(&constants(&moved))?);
                    (length(&next) < length(&step).max(1e-9)).then_some((moved, next))
                };
                let (moved, next) =
                    (0..MAX_HALVINGS).find_map(|halvings| trial(0.5f64.powi(halvings)))?;
                let is_quick = length(&next) < QUICK * length(&step);
                (values, step) = (moved, next);
                if length(&step) < TOLERANCE {
                    return Some(values);
                }
                if !is_quick {
                    break;
                }
            }
        }
        None
    }
}
