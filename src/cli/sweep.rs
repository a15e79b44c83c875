//! `bladerow sweep`.

use super::options::{Common, Method};
use super::progress::monitored;
use anyhow::Result;
use bladerow::{Progress, Report, SweepPlan};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// A key of the file and its values: KEY=FROM..TO:COUNT or KEY=A,B,C
    #[arg(long, required = true, value_name = "KEY=VALUES")]
    vary: Vec<String>,
    /// Take a Latin hypercube of this many points in place of the grid
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// Of that hypercube
    #[arg(long, value_name = "N", default_value_t = 0, requires = "samples")]
    seed: u64,
    /// How to solve each point
    #[arg(long, value_enum, default_value = "meanline")]
    method: Method,
    #[command(flatten)]
    pub common: Common,
}

pub fn execute(Arguments { vary, samples, seed, method, common }: &Arguments) -> Result<ExitCode> {
    let plan = samples
        .map_or_else(|| SweepPlan::grid(vary), |count| SweepPlan::hypercube(vary, count, *seed))?;
    let plan = if common.output.json { plan } else { plan.without_points() };
    let (file, folder) = (common.open(&[])?, common.folder());
    let is_count = |own: &Progress| matches!(own, Progress::Points { .. });
    let (method, force) = ((*method).into(), common.output.force);
    let result = monitored(is_count, |monitor| match &folder {
        Some(folder) => monitor.sweep_and_report(&file, &plan, method, folder, force),
        None => monitor.sweep(&file, &plan, method, None),
    })?;
    common.deliver(&result, &result, None::<fn() -> Report>)?;
    folder.inspect(|folder| common.output.point_to(folder));
    Ok(ExitCode::SUCCESS)
}
