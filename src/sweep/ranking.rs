//! How much each key moves each figure: a least-squares plane, summed up point by point.

use super::Sensitivity;
use crate::results::Overall;
use faer::Mat;
use faer::linalg::solvers::Solve;

type Figure = fn(&Overall) -> Option<f64>;

type Slope = (usize, f64, f64);

pub(crate) const FIGURES: [(&str, Figure); 4] = [
    ("efficiency_tt", |own| own.efficiency_tt),
    ("pressure_ratio_tt", |own| Some(own.pressure_ratio_tt)),
    ("mass_flow", |own| Some(own.mass_flow)),
    ("power", |own| Some(own.power)),
];

/// The means of the keys and of one figure, which comes last, and the sums of their products about them.
#[derive(Debug, Clone, Default)]
struct Moments {
    count: f64,
    means: Vec<f64>,
    products: Vec<Vec<f64>>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Ranking([Moments; 4]);

impl Moments {
    fn add(&mut self, values: &[f64]) {
        self.means.resize(values.len(), 0.0);
        self.products.resize(values.len(), vec![0.0; values.len()]);
        self.count += 1.0;
        let steps: Vec<f64> =
            values.iter().zip(&self.means).map(|(value, mean)| value - mean).collect();
        for (i, step) in steps.iter().enumerate() {
            self.means[i] += step / self.count;
            self.products[i]
                .iter_mut()
                .zip(&steps)
                .for_each(|(sum, other)| *sum += step * other * (1.0 - self.count.recip()));
        }
    }

    /// The index of each key that varies, with its slope and its standardised slope; and the share
    /// of the variance that the plane explains.
    fn fit(&self) -> Option<(Vec<Slope>, f64)> {
        let last = self.means.len().checked_sub(1)?;
        let spread = |k: usize| self.products[k][k].sqrt();
        let varies = |&k: &usize| spread(k) > 1e-7 * self.means[k].abs() * self.count.sqrt();
        let keys: Vec<usize> = (0..last).filter(varies).collect();
        // A plane fits one more point than it has slopes, whatever they are.
        if !varies(&last) || keys.is_empty() || self.count <= (keys.len() + 1) as f64 {
            return None;
        }
        let correlation = |i: usize, j: usize| self.products[i][j] / (spread(i) * spread(j));
        let matrix = Mat::from_fn(keys.len(), keys.len(), |i, j| {
            correlation(keys[i], keys[j]) + 1e-12 * f64::from(i == j)
        });
        let effects = matrix
            .partial_piv_lu()
            .solve(Mat::from_fn(keys.len(), 1, |i, _| correlation(keys[i], last)));
        let slopes: Vec<_> = keys
            .iter()
            .enumerate()
            .map(|(i, &k)| (k, effects[(i, 0)] * spread(last) / spread(k), effects[(i, 0)]))
            .collect();
        let explained: f64 =
            slopes.iter().map(|&(k, _, effect)| effect * correlation(k, last)).sum();
        explained.is_finite().then_some((slopes, explained))
    }
}

impl Ranking {
    /// A key whose values are no numbers counts as constant.
    pub fn add(&mut self, numbers: &[Option<f64>], overall: &Overall) {
        for (moments, (_, figure)) in self.0.iter_mut().zip(FIGURES) {
            if let Some(value) = figure(overall) {
                moments.add(
                    &numbers
                        .iter()
                        .map(|own| own.unwrap_or(0.0))
                        .chain([value])
                        .collect::<Vec<_>>(),
                );
            }
        }
    }

    pub fn ranked(&self, keys: &[String]) -> Vec<Sensitivity> {
        let of_figure = |(moments, (figure, _)): (&Moments, (&str, Figure))| {
            let (mut slopes, explained) = moments.fit().unwrap_or_default();
            slopes.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));
            let each = |(k, slope, effect): (usize, f64, f64)| Sensitivity {
                figure: figure.into(),
                key: keys[k].clone(),
                slope,
                effect,
                explained,
            };
            slopes.into_iter().map(each).collect::<Vec<_>>()
        };
        self.0.iter().zip(FIGURES).flat_map(of_figure).collect()
    }
}
