//! The one callback through which long solvers report, and by which they are stopped.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

/// What a solver has just done. A job reports the work of the solvers inside it too.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// A step of an iteration that has no end to count towards.
    Iteration,
    /// A step of the finite volumes.
    #[non_exhaustive]
    TimeStep {
        /// Counted from 1.
        step: usize,
        /// The rms residual, over the typical speed.
        residual: f64,
    },
    /// A pass of the quasi-3D loop.
    #[non_exhaustive]
    Pass {
        /// Counted from 1.
        number: usize,
    },
    /// Points of a sweep or of a table.
    #[non_exhaustive]
    Points {
        /// Those that are solved.
        done: usize,
        /// All of them.
        total: usize,
    },
    /// Speed lines of a map.
    #[non_exhaustive]
    SpeedLines {
        /// Those that are solved.
        done: usize,
        /// All of them.
        total: usize,
    },
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Iteration => write!(f, "iterating"),
            Self::TimeStep { step, residual } => write!(f, "step {step}, residual {residual:.1e}"),
            Self::Pass { number } => write!(f, "pass {number}"),
            Self::Points { done, total } => write!(f, "{done} of {total} points"),
            Self::SpeedLines { done, total } => write!(f, "{done} of {total} speed lines"),
        }
    }
}

/// The callback stopped the job, which so has no result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the calculation was stopped")]
#[non_exhaustive]
pub struct Cancelled;

/// Runs the long solvers under a callback, which may be called from any thread. Once that has
/// returned `Break`, the job ends within one step of its solver, and so does every later one.
///
/// ```
/// use bladerow::{MapPlan, Method, Monitor, Progress, StageFile};
/// use std::ops::ControlFlow;
/// let machine = StageFile::parse("example", bladerow::example("eckardt-o").unwrap())?.machine()?;
/// let first_line_only = |progress| match progress {
///     Progress::SpeedLines { done: 1, .. } => ControlFlow::Break(()),
///     _ => ControlFlow::Continue(()),
/// };
/// let map = Monitor::new(&first_line_only).map(&machine, &MapPlan::default(), Method::Meanline);
/// assert!(map.is_err());
/// # Ok::<(), bladerow::Error>(())
/// ```
#[derive(Default)]
pub struct Monitor<'a> {
    callback: Option<&'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)>,
    is_cancelled: AtomicBool,
}

impl fmt::Debug for Monitor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("is_cancelled", &self.is_cancelled).finish_non_exhaustive()
    }
}

impl<'a> Monitor<'a> {
    /// The default monitor has no callback, and never stops a job.
    pub fn new(callback: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { callback: Some(callback), is_cancelled: AtomicBool::new(false) }
    }

    /// A solver that is told to stop may fail in any way, as `finish` discards what comes of it.
    pub(crate) fn report(&self, progress: Progress) -> Result<(), Cancelled> {
        self.finish(())?;
        if self.callback.is_some_and(|callback| callback(progress).is_break()) {
            self.is_cancelled.store(true, Ordering::Relaxed);
        }
        self.finish(())
    }

    pub(crate) fn must_stop(&self) -> bool {
        self.report(Progress::Iteration).is_err()
    }

    /// The result of a job, unless some part of it was stopped.
    pub(crate) fn finish<T>(&self, result: T) -> Result<T, Cancelled> {
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(result) }
    }
}
