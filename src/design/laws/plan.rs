//! Which rows are to become laws, and how closely.

use crate::error::{Error, InputError};
use crate::geometry::FitLimits;

/// What a refusal names as its origin.
pub(super) const ORIGIN: &str = "the laws";

/// By default every row, within 0.1% of its chord, by at most 10 control points at 7 spans.
#[derive(Debug, Clone)]
pub struct LawsPlan {
    pub(super) row: Option<String>,
    pub(super) limits: FitLimits,
}

impl Default for LawsPlan {
    fn default() -> Self {
        Self { row: None, limits: FitLimits { points: 10, spans: 7, tolerance: 1e-3 } }
    }
}

impl LawsPlan {
    /// Only the row of this name.
    pub fn with_row(self, name: &str) -> Self {
        Self { row: Some(name.into()), ..self }
    }

    /// The most control points of a law, from 2 to 20, and the most spans, from 1 to 11.
    pub fn with_most(self, points: usize, spans: usize) -> Result<Self, Error> {
        if !(2..=20).contains(&points) || !(1..=11).contains(&spans) {
            let cause = format!("{points} points at {spans} spans are too few or too many");
            return Err(
                InputError::new(ORIGIN, cause, "give 2 to 20 points, and 1 to 11 spans").into()
            );
        }
        Ok(Self { limits: FitLimits { points, spans, ..self.limits }, ..self })
    }

    /// The distance from the old surface that is near enough, over the chord.
    pub fn with_tolerance(self, tolerance: f64) -> Result<Self, Error> {
        if !(1e-5..=0.05).contains(&tolerance) {
            let cause =
                format!("a tolerance of {}% of the chord is out of range", 100.0 * tolerance);
            return Err(InputError::new(ORIGIN, cause, "give from 0.001% to 5%").into());
        }
        Ok(Self { limits: FitLimits { tolerance, ..self.limits }, ..self })
    }
}
