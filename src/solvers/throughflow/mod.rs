//! The meridional flow on quasi-orthogonals, by streamline curvature (Katsanis, NASA TN D-2546, 1964)
//! or by the stream function (Katsanis and McNally, NASA TN D-8430, 1977).
//!
//! The positions of the streamlines, their velocities, the state behind each row and the mass flow
//! are all unknowns of one system, which Newton's method solves. `docs/theory.md` has the equations.

mod choke;
mod closure;
mod condition;
mod continuation;
mod equations;
mod exit;
mod exit_angle;
mod field;
mod grid;
mod guess;
mod node;
mod predicted;
mod residuals;
mod row_tables;
mod solution;
mod solved;
mod speed_line;
mod stream_function;
mod surface;
mod system;
mod thermo;
mod walk;

pub(crate) use continuation::SpeedLine;
pub(crate) use grid::{Grid, Scheme};
pub(crate) use surface::surface_velocities;

use crate::flow::Cause;

/// Why a trial flow could not be evaluated, or Newton's method gave up.
#[derive(Debug, Clone, Copy, PartialEq)]
struct StationFailure {
    /// Each is `None` unless it is known.
    station: Option<usize>,
    span: Option<f64>,
    cause: Cause,
}

impl StationFailure {
    const NOT_CONVERGED: Self = Self { station: None, span: None, cause: Cause::NotConverged };

    fn at_station(station: usize, cause: Cause) -> Self {
        Self { station: Some(station), span: None, cause }
    }

    fn at(station: usize, span: f64, cause: Cause) -> Self {
        Self { station: Some(station), span: Some(span), cause }
    }
}
