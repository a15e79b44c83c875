//! Damped Newton iteration on sparse equations, with Broyden's update between factorisations.

use super::{Factors, dot};

/// A step that had to be cut to less than this has lost its way.
const LEAST_DAMPING: f64 = 0.004;
/// A step that is cut to less than this is taken even if it gains nothing, to get past a kink.
const SHORT_STEP: f64 = 0.1;
/// A trial that fails further out than this fraction of the longest step says nothing of what lies near.
const NEARBY: f64 = 0.25;
/// Old factors serve while each step is at most this fraction of the one before.
const GOOD_CONTRACTION: f64 = 0.45;
/// A step after which the next would be longer than this fraction of it is not taken.
const WORST_CONTRACTION: f64 = 0.75;
const MOST_BROYDEN_STEPS: usize = 30;

/// A system F(x) = 0, with its residuals and its unknowns scaled to about one.
pub(crate) trait Equations {
    /// Why F does not exist at some x, or why no root was found.
    type Failure: Copy;

    fn residuals(&mut self, x: &[f64]) -> Result<Residuals<Self::Failure>, Self::Failure>;

    /// With the factors of the Jacobian, unless that is singular.
    fn linearised(&mut self, x: &[f64]) -> Result<Linearised<Self::Failure>, Self::Failure>;

    /// The fraction of a step, up to all of it, that keeps x where F has a meaning.
    fn max_step(&self, _x: &[f64], _step: &[f64]) -> f64 {
        1.0
    }
}

#[derive(Debug)]
pub(crate) struct Residuals<F> {
    pub values: Vec<f64>,
    /// The greatest magnitude among them.
    pub largest: f64,
    /// What to report if the iteration gives up here.
    pub unconverged: F,
}

pub(crate) type Linearised<F> = (Residuals<F>, Option<Factors>);

#[derive(Debug)]
pub(crate) struct Newton {
    /// The largest residual at which a solve stops.
    pub tolerance: f64,
    /// Rounding can keep the residuals from `tolerance`; they must still meet this, twice in a row.
    pub rounding_tolerance: f64,
    pub max_factorisations: usize,
    /// Those of the last solve.
    factors: Option<Factors>,
}

/// Where an iteration stands.
struct Iterate<F> {
    x: Vec<f64>,
    residuals: Residuals<F>,
}

fn moved(x: &[f64], step: &[f64], fraction: f64) -> Vec<f64> {
    x.iter().zip(step).map(|(x, step)| x + fraction * step).collect()
}

fn correction<F>(factors: &Factors, residuals: &Residuals<F>) -> Vec<f64> {
    factors.solve(residuals.values.iter().map(|r| -r).collect())
}

impl Newton {
    pub fn new(tolerance: f64, rounding_tolerance: f64, max_factorisations: usize) -> Self {
        Self { tolerance, rounding_tolerance, max_factorisations, factors: None }
    }

    /// For equations, or a start, so unlike the last that its factors cannot serve.
    pub fn forget_factors(&mut self) {
        self.factors = None;
    }

    pub fn solve<E: Equations>(
        &mut self,
        equations: &mut E,
        start: &[f64],
    ) -> Result<Vec<f64>, E::Failure> {
        let mut x = start.to_vec();
        if let Some(old) = self.factors.take() {
            let mut here = Iterate { residuals: equations.residuals(&x)?, x };
            self.broyden_steps(equations, &old, &mut here);
            if here.residuals.largest < self.tolerance {
                self.factors = Some(old);
                return Ok(here.x);
            }
            x = here.x;
        }

        let (mut damping, mut short_steps, mut obstacle, mut count) = (1.0f64, 0, None, 0);
        loop {
            let (residuals, factors) = equations.linearised(&x)?;
            let (lost, before) = (obstacle.unwrap_or(residuals.unconverged), residuals.largest);
            let (factors, mut here) = (factors.ok_or(lost)?, Iterate { x, residuals });
            if self.broyden_steps(equations, &factors, &mut here) == 0
                && before >= self.tolerance.max(self.rounding_tolerance)
            {
                obstacle = None;
                damping = damped_step(equations, &factors, &mut here, 3.0 * damping, &mut obstacle)
                    .ok_or(obstacle.unwrap_or(lost))?;
                short_steps += usize::from(damping < SHORT_STEP);
            } else {
                damping = 1.0;
            }
            let largest = here.residuals.largest;
            if largest < self.tolerance || before.max(largest) < self.rounding_tolerance {
                self.factors = Some(factors);
                return Ok(here.x);
            }
            count += 1;
            if count == self.max_factorisations || 5 * short_steps > self.max_factorisations {
                return Err(obstacle.unwrap_or(here.residuals.unconverged));
            }
            x = here.x;
        }
    }

    /// Takes full steps with one set of factors for as long as they contract well, and counts them.
    fn broyden_steps<E: Equations>(
        &self,
        equations: &mut E,
        factors: &Factors,
        here: &mut Iterate<E::Failure>,
    ) -> usize {
        let mut steps = vec![correction(factors, &here.residuals)];
        while here.residuals.largest >= self.tolerance && steps.len() < MOST_BROYDEN_STEPS {
            let step = &steps[steps.len() - 1];
            if equations.max_step(&here.x, step) < 1.0 {
                break;
            }
            let x = moved(&here.x, step, 1.0);
            let Ok(residuals) = equations.residuals(&x) else { break };
            let mut next = correction(factors, &residuals);
            for pair in steps.windows(2) {
                next = moved(&next, &pair[1], dot(&pair[0], &next) / dot(&pair[0], &pair[0]));
            }
            let size = dot(step, step);
            let contraction = (dot(&next, &next) / size).sqrt();
            if contraction.is_nan() || contraction > WORST_CONTRACTION {
                break;
            }
            let stretch = 1.0 / (1.0 - dot(step, &next) / size);
            *here = Iterate { x, residuals };
            steps.push(next.iter().map(|v| v * stretch).collect());
            if contraction > GOOD_CONTRACTION {
                break;
            }
        }
        steps.len() - 1
    }
}

/// Takes the largest fraction of Newton's step, up to `most`, after which the next step would be
/// shorter, and returns it. The last nearby trial at which the equations failed leaves its `obstacle`.
fn damped_step<E: Equations>(
    equations: &mut E,
    factors: &Factors,
    here: &mut Iterate<E::Failure>,
    most: f64,
    obstacle: &mut Option<E::Failure>,
) -> Option<f64> {
    let step = correction(factors, &here.residuals);
    let longest = equations.max_step(&here.x, &step);
    let mut damping = most.min(longest);
    loop {
        let x = moved(&here.x, &step, damping);
        match equations.residuals(&x) {
            Ok(residuals) => {
                let next = correction(factors, &residuals);
                let gain = (dot(&next, &next) / dot(&step, &step)).sqrt();
                if gain < 1.0 - 0.25 * damping || (damping < SHORT_STEP && gain < 1.5) {
                    *here = Iterate { x, residuals };
                    return Some(damping);
                }
            }
            Err(failure) if damping <= NEARBY * longest => *obstacle = Some(failure),
            Err(_) => {}
        }
        damping *= 0.4;
        if damping < LEAST_DAMPING {
            return None;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::{Dual, SparseRows, Tape};
    use approx::assert_abs_diff_eq;

    /// x² + y² = 2 and atan(5 (x − y)) = 0, on which undamped steps diverge from afar.
    struct Circle {
        radius_squared: f64,
    }

    impl Equations for Circle {
        type Failure = ();

        fn residuals(&mut self, x: &[f64]) -> Result<Residuals<()>, ()> {
            self.linearised(x).map(|(residuals, _)| residuals)
        }

        fn linearised(&mut self, at: &[f64]) -> Result<Linearised<()>, ()> {
            let (tape, mut rows) = (Tape::default(), SparseRows::default());
            let [x, y] = [0, 1].map(|i| tape.unknown(i, at[i]));
            let all: [Dual; 2] =
                [x.squared() + y.squared() - self.radius_squared, ((x - y) * 5.0).atan()];
            all.into_iter().for_each(|row| rows.push(row));
            let largest = all[0].value.abs().max(all[1].value.abs());
            let residuals =
                Residuals { values: all.map(|row| row.value).into(), largest, unconverged: () };
            Ok((residuals, rows.factor(&[0..1, 1..2])))
        }
    }

    #[test]
    fn damping_reaches_a_root_from_afar() {
        let root = Newton::new(1e-12, 0.0, 30)
            .solve(&mut Circle { radius_squared: 2.0 }, &[2.0, 0.5])
            .unwrap();
        assert_abs_diff_eq!(root[..], [1.0, 1.0][..], epsilon = 1e-11);
    }

    #[test]
    fn equations_without_a_root_fail() {
        assert!(
            Newton::new(1e-12, 0.0, 30)
                .solve(&mut Circle { radius_squared: -1.0 }, &[2.0, 0.5])
                .is_err()
        );
    }
}
