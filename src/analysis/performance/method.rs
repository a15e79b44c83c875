//! The solver behind each method.

use super::choke;
use crate::flow::{Corrections, Flow, SpeedLineSolver};
use crate::machine::Machine;
use crate::progress::Monitor;
use crate::results::Method;
use crate::solvers::throughflow::Scheme;
use crate::solvers::{meanline, throughflow};

impl Method {
    /// Gives `job` the machine's speed line, and the grid if the method has one. For the
    /// quasi-3D loop they are those of the through-flow from which it starts.
    pub(crate) fn with_line<T>(
        self,
        machine: &Machine,
        monitor: &Monitor,
        job: impl FnOnce(&mut dyn SpeedLineSolver, Option<&throughflow::Grid>) -> T,
    ) -> T {
        if self == Self::Meanline {
            return job(&mut meanline::SpeedLine::new(machine), None);
        }
        let scheme =
            if self == Self::StreamFunction { Scheme::StreamFunction } else { Scheme::Curvature };
        let grid = throughflow::Grid::new(machine, scheme, Corrections::default());
        on_grid(&grid, monitor, |line| job(line, Some(&grid)))
    }
}

/// The through-flow takes its first guesses from the mean line, and its throats from the channel solution.
pub(crate) fn on_grid<T>(
    grid: &throughflow::Grid,
    monitor: &Monitor,
    job: impl FnOnce(&mut dyn SpeedLineSolver) -> T,
) -> T {
    let mut mean = meanline::SpeedLine::new(grid.machine);
    let choking_flows = |flow: &Flow| choke::choking_flows(grid.machine, flow);
    job(&mut throughflow::SpeedLine::new(grid, &choking_flows, &mut mean, monitor))
}
