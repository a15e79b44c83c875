//! From a duty to a stage file: velocity triangles size it, the mean line improves it, and the
//! through-flow trims it. `docs/design.md` has the rules.

mod annulus;
mod axial;
mod axial_compressor;
mod axial_turbine;
mod centrifugal;
mod check;
mod diffuser;
mod eye;
mod guide_vanes;
mod loading;
mod making;
mod process;
mod radial_turbine;
mod result;
mod search;
mod sizer;
mod sketch;
mod steps;
mod trial;
mod tune;
mod wheel;

pub use result::{DesignChoice, DesignResult};

use crate::cases::{Duty, MachineKind};
use crate::numerics::least_by;
use crate::progress::{Cancelled, Monitor};
use check::{Refusal, penalty};
use sizer::Sizer;
use trial::{Bias, Task};

/// The numbers of stages that are searched in full before a duty is refused.
const MOST_SEARCHES: usize = 3;

/// A number of stages that gave no machine.
struct Failure {
    stages: usize,
    /// How far its usual velocity triangles are from the limits; zero if any are within them.
    distance: f64,
    refusal: Refusal,
}

/// Sizes a machine for a duty, on all threads. A duty that none meets is a result too: its `limit`
/// says what is in the way.
pub fn design(duty: &Duty) -> DesignResult {
    Monitor::default().design(duty).expect("the default monitor stops nothing")
}

impl Monitor<'_> {
    /// [`design`] under this monitor.
    pub fn design(&self, duty: &Duty) -> Result<DesignResult, Cancelled> {
        self.finish(
            best_machine(duty, self).unwrap_or_else(|refusal| DesignResult::failed(duty, refusal)),
        )
    }
}

fn best_machine(duty: &Duty, monitor: &Monitor) -> Result<DesignResult, Refusal> {
    let (mut failures, mut searches) = (Vec::new(), 0);
    // 1. Choose the number of stages.
    for task in stage_counts(duty, monitor)? {
        let stages = task.stages;
        // 2. Find velocity triangles that are within the limits.
        let (distance, refusal) = match steps::feasible(&task) {
            Err(refusal) => (distance_from_limits(&task), refusal),
            // 3. Improve them by the mean line, and trim the best by the through-flow.
            Ok(start) => match steps::design(task, &start) {
                Ok(result) => return Ok(result),
                Err(refusal) => {
                    searches += 1;
                    (0.0, refusal)
                }
            },
        };
        failures.push(Failure { stages, distance, refusal });
        if searches == MOST_SEARCHES {
            break;
        }
    }
    Err(nearest_miss(failures))
}

fn most_stages(kind: MachineKind) -> usize {
    match kind {
        MachineKind::CentrifugalCompressor => centrifugal::MOST_STAGES,
        MachineKind::AxialCompressor => axial_compressor::MOST_STAGES,
        MachineKind::AxialTurbine => axial_turbine::MOST_STAGES,
        MachineKind::RadialTurbine => 1,
    }
}

fn sizer(duty: &Duty, stages: usize) -> Sizer {
    let mut sizer = match duty.kind {
        MachineKind::CentrifugalCompressor => centrifugal::sizer(duty, stages),
        MachineKind::AxialCompressor => axial_compressor::sizer(),
        MachineKind::AxialTurbine => axial_turbine::sizer(),
        MachineKind::RadialTurbine => radial_turbine::sizer(),
    };
    if duty.shaft_speed.is_some() {
        sizer.variables[0] = sizer.variables[0].fixed_at(sizer.variables[0].usual);
    }
    sizer
}

/// In the order of trial: upwards from the least number that the usual choices need. Fewer are
/// tried only if no more will do.
fn stage_counts<'a>(duty: &'a Duty, monitor: &'a Monitor<'a>) -> Result<Vec<Task<'a>>, Refusal> {
    let most = most_stages(duty.kind);
    if duty.stages.is_some_and(|stages| stages > most) {
        let message = format!("this kind of machine is designed with at most {most} stages");
        return Err(Refusal { limit: "stages", message });
    }
    let mut tasks: Vec<Task> = duty
        .stages
        .map_or(1..=most, |stages| stages..=stages)
        .map(|stages| Task {
            duty,
            sizer: sizer(duty, stages),
            stages,
            bias: Bias::default(),
            monitor,
        })
        .collect();
    let is_easy = |task: &Task| task.usual_sketch().is_ok_and(|sketch| sketch.is_easy());
    let first = tasks.iter().position(is_easy).unwrap_or(0);
    tasks[..first].reverse();
    tasks.rotate_left(first);
    Ok(tasks)
}

fn distance_from_limits(task: &Task) -> f64 {
    task.usual_sketch().map_or(f64::INFINITY, |sketch| penalty(&sketch.checks))
}

fn nearest_miss(failures: Vec<Failure>) -> Refusal {
    let Failure { stages, refusal, .. } =
        least_by(failures, |own| own.distance).expect("a number of stages was tried");
    let message = format!(
        "no machine was found for this duty. With {stages} stage{}, {}",
        if stages == 1 { "" } else { "s" },
        refusal.message
    );
    Refusal { message, ..refusal }
}
