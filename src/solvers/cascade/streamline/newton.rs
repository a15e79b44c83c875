//! Newton's method on all the streamlines at once.

use super::equations::constants;
use super::passage::Passage;
use crate::numerics::{Dual, SparseRows, Tape};
use std::ops::Range;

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
        for _ in 0..40 {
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
            // The same factors serve for as long as each step is much shorter than the last.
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
                let (moved, next) = (0..8).find_map(|halvings| trial(0.5f64.powi(halvings)))?;
                let is_quick = length(&next) < 0.2 * length(&step);
                (values, step) = (moved, next);
                if length(&step) < 1e-7 {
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
