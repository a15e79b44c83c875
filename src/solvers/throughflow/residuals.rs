//! The residuals of the equations as they are assembled, and what is kept from one trial to the next.

use super::StationFailure;
use crate::flow::Cause;
use crate::fluid::State;
use crate::numerics::{Dual, SparseRows, newton};

/// The last states found, from which the next are sought.
#[derive(Debug, Clone)]
pub(super) struct Memory {
    pub nodes: Vec<State>,
    /// For each component and streamline, at the exit and at the throat.
    pub sonic: Vec<[State; 2]>,
}

/// The residuals, where the largest is, and on request their gradients.
#[derive(Debug, Default)]
pub(super) struct Residuals {
    values: Vec<f64>,
    pub gradients: Option<SparseRows>,
    pub largest: f64,
    /// The station and the span.
    place: Option<(usize, f64)>,
}

impl Residuals {
    pub fn new(with_gradients: bool) -> Self {
        Self { gradients: with_gradients.then(SparseRows::default), ..Self::default() }
    }

    pub fn add(&mut self, residual: Dual, station: usize, span: f64) {
        self.add_at(residual, Some((station, span)));
    }

    /// An equation of the whole machine has no `place`.
    pub fn add_at(&mut self, residual: Dual, place: Option<(usize, f64)>) {
        let size = if residual.value.is_nan() { f64::INFINITY } else { residual.value.abs() };
        if size > self.largest {
            (self.largest, self.place) = (size, place);
        }
        self.values.push(residual.value);
        if let Some(gradients) = &mut self.gradients {
            gradients.push(residual);
        }
    }

    pub fn unconverged(&self) -> StationFailure {
        let (station, span) = self.place.unzip();
        StationFailure { station, span, cause: Cause::NotConverged }
    }

    pub fn for_newton(self) -> newton::Residuals<StationFailure> {
        newton::Residuals {
            unconverged: self.unconverged(),
            largest: self.largest,
            values: self.values,
        }
    }
}
