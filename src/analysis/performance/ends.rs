//! The ends of a speed line. `run` and `map` find them by the same steps, and so they agree.

use super::front_stall;
use super::stability::can_stall;
use super::stall::{self, NoOnset, Onset};
use crate::flow::{Cause, Flow, Limit, NoSolution, Obstacle, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::results::{FrontStall, LimitLoad, Method};
use crate::solvers::meanline;

/// An expansion that no turbine reaches.
const BOUNDLESS: f64 = 1e6;

/// The end of high flow, or why no flow could be solved.
pub(crate) type HighEnd = Result<(Limit, Flow), Box<NoSolution>>;

/// Each is `None` if it was not sought, or the machine has no such end.
#[derive(Default)]
pub(crate) struct Ends {
    pub limit: Option<HighEnd>,
    pub onset: Option<Result<Onset, NoOnset>>,
    pub front_stall: Vec<FrontStall>,
    pub limit_load: Option<LimitLoad>,
}

impl Ends {
    pub fn for_stall(machine: &Machine, line: &mut dyn SpeedLineSolver, method: Method) -> Self {
        let onset = can_stall(machine).then(|| stall::find(machine, line, method));
        Self { onset, ..Self::default() }
    }

    /// Choke and stall.
    pub fn for_margins(machine: &Machine, line: &mut dyn SpeedLineSolver, method: Method) -> Self {
        let limit = machine.can_choke().then(|| line.limit());
        Self { limit, ..Self::for_stall(machine, line, method) }
    }

    pub fn find(machine: &Machine, line: &mut dyn SpeedLineSolver, method: Method) -> Self {
        let mut ends = Self::for_margins(machine, line, method);
        if let Some(flows) = ends.least_flow().zip(ends.most_flow()) {
            ends.front_stall = front_stall::find(machine, line, flows.into());
        }
        Self { limit_load: mean_limit_load(machine), ..ends }
    }

    /// The lowest flow that is known to be stable.
    pub fn least_flow(&self) -> Option<&Flow> {
        match self.onset.as_ref()? {
            Ok(onset) => Some(&onset.flow),
            Err(NoOnset::NotReached(last, _)) => Some(last),
            Err(_) => None,
        }
    }

    pub fn most_flow(&self) -> Option<&Flow> {
        self.limit.as_ref()?.as_ref().ok().map(|(_, end)| end)
    }
}

/// The through-flow would take longer to find it than all the rest of a run.
pub(crate) fn mean_limit_load(machine: &Machine) -> Option<LimitLoad> {
    let beyond = (machine.can_choke() && !machine.is_compressor())
        .then(|| meanline::SpeedLine::new(machine).solve(Target::PressureRatioTs(BOUNDLESS)))?;
    limit_load(machine, Method::Meanline, &*beyond.err()?)
}

/// The limit load, if that is why a point has no solution.
pub(crate) fn limit_load(machine: &Machine, method: Method, why: &NoSolution) -> Option<LimitLoad> {
    let NoSolution::Ended { obstacle: Obstacle { place, cause }, last } = why else { return None };
    let is_limit = matches!(cause, Cause::LimitLoad | Cause::Sonic | Cause::RunawayLoss)
        && !machine.is_compressor();
    Some(LimitLoad {
        component: machine.components[place.filter(|_| is_limit)?.component].name.clone(),
        pressure_ratio_ts: last.expansion(),
        method,
    })
}
