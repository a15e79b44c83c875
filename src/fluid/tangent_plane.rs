//! The temperatures between which a mixture splits in two phases, by Peng and Robinson's equation.

use super::constants::Constants;
use std::f64::consts::SQRT_2;

/// The search for a second phase goes down in steps of this many kelvin.
const TEMPERATURE_STEP: f64 = 4.0;

/// One part of a mixture, with its mole fraction.
#[derive(Debug, Clone, Copy)]
pub(super) struct Species {
    pub name: &'static str,
    pub constants: Constants,
    pub fraction: f64,
}

/// The slope of ln(p/pc) against 1 - Tc/T on Wilson's vapour-pressure line.
pub(super) fn volatility(constants: &Constants) -> f64 {
    5.373 * (1.0 + constants.acentric_factor.unwrap_or(0.0))
}

/// Typical interaction constants of Peng and Robinson's equation, as commonly quoted.
fn interaction(a: &str, b: &str) -> f64 {
    let pair = |one: &str, other: &str| match (one, other) {
        ("Water", "CarbonDioxide" | "HydrogenSulfide") => Some(0.15),
        ("Water", _) => Some(0.5),
        (_, "Water") => None,
        ("CarbonDioxide", "Nitrogen" | "CarbonMonoxide") => Some(0.0),
        ("CarbonDioxide", _) => Some(0.11),
        (_, "CarbonDioxide") => None,
        ("Nitrogen", "Methane" | "Ethane") => Some(0.04),
        ("Nitrogen" | "HydrogenSulfide", _) => Some(0.08),
        ("Methane", "n-Hexane" | "n-Heptane" | "n-Octane" | "n-Nonane" | "n-Decane") => Some(0.035),
        _ => None,
    };
    if a == b { 0.0 } else { pair(a.min(b), a.max(b)).or(pair(a.max(b), a.min(b))).unwrap_or(0.0) }
}

/// A mixture at one pressure.
pub(super) struct Blend {
    constants: Vec<Constants>,
    feed: Vec<f64>,
    /// 1 less the interaction constant of each pair.
    affinity: Vec<Vec<f64>>,
    pressure: f64,
}

impl Blend {
    pub fn new(parts: &[Species], pressure: f64) -> Self {
        let with = |a: &Species| parts.iter().map(|b| 1.0 - interaction(a.name, b.name)).collect();
        Self {
            constants: parts.iter().map(|part| part.constants).collect(),
            feed: parts.iter().map(|part| part.fraction).collect(),
            affinity: parts.iter().map(with).collect(),
            pressure,
        }
    }

    fn mean(&self, value: fn(&Constants) -> f64) -> f64 {
        self.constants
            .iter()
            .zip(&self.feed)
            .map(|(constants, share)| share * value(constants))
            .sum()
    }

    /// The bubble and the dew temperature. A nearly pure fluid turns liquid within one step of
    /// the search, so that counts as the end of the gas too.
    pub fn band(&self) -> Option<[f64; 2]> {
        let subcritical = self.pressure < self.mean(|c| c.critical_pressure);
        let coldest = if subcritical { 0.3 } else { 0.7 } * self.mean(|c| c.critical_temperature);
        let first_below = |top: f64, test: &dyn Fn(f64) -> bool| {
            let mut trials =
                (0..).map(|k| top - f64::from(k) * TEMPERATURE_STEP).take_while(|&t| t > coldest);
            let found = trials.find(|&temperature| test(temperature))?;
            let raised = |here: f64, halvings: i32| {
                Some(here + TEMPERATURE_STEP * 0.5f64.powi(halvings))
                    .filter(|&t| t < top && test(t))
                    .unwrap_or(here)
            };
            Some((1..8).fold(found, raised))
        };
        let hottest = self
            .constants
            .iter()
            .map(|constants| constants.critical_temperature)
            .fold(0.0, f64::max);
        let dew = first_below(
            hottest,
            &|t| matches!(self.test(t), (splits, is_liquid) if splits || is_liquid && subcritical),
        )?;
        Some([first_below(dew, &|t| !self.test(t).0).unwrap_or(0.0), dew])
    }

    /// Whether the mixture splits, by Michelsen's tangent-plane test from a heavier and from a
    /// lighter trial phase, and whether as one phase it would be a liquid.
    fn test(&self, temperature: f64) -> (bool, bool) {
        let (feed, pressure) = (&self.feed, self.pressure);
        // √A and B of each part.
        let pure = |c: &Constants| {
            let (t, p, w) = (
                temperature / c.critical_temperature,
                pressure / c.critical_pressure,
                c.acentric_factor.unwrap_or(0.0),
            );
            let alpha = 1.0 + (0.37464 + w * (1.54226 - 0.26992 * w)) * (1.0 - t.sqrt());
            [(0.457235 * p).sqrt() * alpha.abs() / t, 0.077796 * p / t]
        };
        let pure: Vec<[f64; 2]> = self.constants.iter().map(pure).collect();
        let (in_feed, is_liquid) = fugacities(&pure, &self.affinity, feed);
        let splits = [-1.0, 1.0].into_iter().any(|sign| {
            let ratio = |c: &Constants| {
                (c.critical_pressure / pressure).ln()
                    + volatility(c) * (1.0 - c.critical_temperature / temperature)
            };
            let mut trial: Vec<f64> =
                self.constants.iter().zip(feed).map(|(c, x)| x * (sign * ratio(c)).exp()).collect();
            for _ in 0..30 {
                let there = fugacities(&pure, &self.affinity, &trial).0;
                let next: Vec<f64> =
                    (0..feed.len()).map(|i| feed[i] * (in_feed[i] - there[i]).exp()).collect();
                let moved: f64 =
                    next.iter().zip(&trial).map(|(new, old)| (new / old - 1.0).abs()).sum();
                trial = next;
                if moved < 1e-5 {
                    break;
                }
            }
            trial.iter().sum::<f64>() > 1.0 + 1e-4
        });
        (splits, is_liquid)
    }
}

/// The logarithms of the fugacity coefficients on the stable root, and whether that is a liquid.
fn fugacities(pure: &[[f64; 2]], affinity: &[Vec<f64>], amounts: &[f64]) -> (Vec<f64>, bool) {
    let total: f64 = amounts.iter().sum();
    let mean = |value: &dyn Fn(usize) -> f64| {
        amounts.iter().enumerate().map(|(i, amount)| amount * value(i)).sum::<f64>() / total
    };
    let pulls: Vec<f64> =
        (0..pure.len()).map(|i| pure[i][0] * mean(&|j| affinity[i][j] * pure[j][0])).collect();
    let (a, b) = (mean(&|i| pulls[i]), mean(&|i| pure[i][1]));
    let [c2, c1, c0] = [b - 1.0, a - b * (3.0 * b + 2.0), b * (b * (b + 1.0) - a)];
    // From outside the roots, Newton's method on a cubic goes to the nearest of them.
    let from = |mut z: f64| {
        for _ in 0..60 {
            let step = (((z + c2) * z + c1) * z + c0) / ((3.0 * z + 2.0 * c2) * z + c1);
            z -= step;
            if step.abs() < 1e-11 * z {
                return (z > b).then_some(z);
            }
        }
        None
    };
    let attraction = |z: f64| {
        a / (2.0 * SQRT_2 * b) * ((z + (1.0 + SQRT_2) * b) / (z + (1.0 - SQRT_2) * b)).ln()
    };
    let gibbs = |z: &f64| z - (z - b).ln() - attraction(*z);
    let roots = [b, 1.0 + b].into_iter().filter_map(from);
    let z = roots.min_by(|x, y| gibbs(x).total_cmp(&gibbs(y))).unwrap_or(1.0 + b);
    let (repulsion, attraction) = ((z - b).ln(), attraction(z));
    let coefficient = |([_, own_b], pull): (&[f64; 2], &f64)| {
        own_b / b * (z - 1.0) - repulsion - attraction * (2.0 * pull / a - own_b / b)
    };
    // 3.95 is the equation's critical volume over b.
    (pure.iter().zip(&pulls).map(coefficient).collect(), z < 3.95 * b)
}
