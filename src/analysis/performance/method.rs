//! The methods that solve a machine.

use super::choke;
use crate::flow::{Flow, SpeedLineSolver};
use crate::machine::Machine;
use crate::results::Method;
use crate::solvers::throughflow::Scheme;
use crate::solvers::{meanline, throughflow};

impl Method {
    /// Gives `job` the machine's speed line, and the grid if the method has one. For the
    /// quasi-3D loop they are those of the through-flow from which it starts.
    pub(crate) fn with_line<T>(
        self,
        machine: &Machine,
        job: impl FnOnce(&mut dyn SpeedLineSolver, Option<&throughflow::Grid>) -> T,
    ) -> T {
        let mut mean = meanline::SpeedLine::new(machine);
        if self == Self::Meanline {
            return job(&mut mean, None);
        }
        let scheme =
            if self == Self::StreamFunction { Scheme::StreamFunction } else { Scheme::Curvature };
        let grid = throughflow::Grid::new(machine, scheme);
        let choking_flows = |flow: &Flow| choke::choking_flows(machine, flow);
        job(&mut throughflow::SpeedLine::new(&grid, &choking_flows, &mut mean), Some(&grid))
    }
}
