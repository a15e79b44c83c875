//! `bladerow run`.

use super::options::{Common, Method, OperatingPoint};
use super::output::exit_status;
use super::progress::monitored;
use anyhow::Result;
use bladerow::{Machine, Progress, Report, RunResult, StageFile};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    point: OperatingPoint,
    /// From 3 to 129 [default: the file's, or 11]
    #[arg(long, value_name = "N")]
    streamlines: Option<String>,
    /// How to solve the flow
    #[arg(long, value_enum, default_value = "throughflow")]
    method: Method,
    #[command(flatten)]
    pub common: Common,
}

impl Arguments {
    pub fn open(&self) -> Result<StageFile> {
        let mut file = self.point.open(&self.common)?;
        // A channel has no streamlines to count.
        if let Some(count) = self.streamlines.as_ref().filter(|_| !file.is_channel()) {
            file.set("solver.streamlines", count)?;
        }
        Ok(file)
    }

    pub fn solve(&self, machine: &Machine) -> Result<RunResult> {
        let is_pass = |own: &Progress| matches!(own, Progress::Pass { .. });
        Ok(monitored(is_pass, |monitor| monitor.run(machine, self.method.into()))?)
    }
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let file = arguments.open()?;
    if file.is_channel() {
        return super::channel::solve(&file, &arguments.common);
    }
    let machine = file.machine()?;
    let result = arguments.solve(&machine)?;
    let solved = result.overall.is_some();
    arguments.common.deliver(
        &result,
        &result,
        solved.then_some(|| Report::of_run(&machine, &result)),
    )?;
    Ok(exit_status(solved))
}
