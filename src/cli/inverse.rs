//! `bladerow inverse`.

use super::cascade;
use super::output::exit_status;
use super::progress::monitored;
use anyhow::Result;
use bladerow::{InverseCase, Report, Status};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[group(id = "inverse")]
pub struct Arguments {
    /// The suction side's velocity: the columns x (or x_over_cax), and velocity_ratio or mach.
    /// Without it, a row is designed for its own `exit_flow: Swirl` and `swirl_distribution`
    #[arg(long, value_name = "CSV")]
    wanted: Option<String>,
    /// Where to write the designed profile, or the stage file with the designed row
    #[arg(long, value_name = "FILE")]
    to: PathBuf,
    #[command(flatten)]
    pub flow: cascade::Arguments,
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let (flow, output) = (&arguments.flow, &arguments.flow.common.output);
    output.check_free(&arguments.to)?;
    let wanted = arguments.wanted.as_deref().map(|path| ("wanted", path));
    let case = flow.case(
        wanted,
        |path, settings| InverseCase::of_profile(path, settings),
        InverseCase::of_row,
    )?;
    let method = flow.method()?;
    let result = monitored(|_| false, |monitor| monitor.inverse(&case, method))?;
    let has_blade = result.difference.is_some();
    if has_blade {
        result.save(&arguments.to, output.force)?;
    }
    let place = if has_blade {
        format!("The blade is in {}\n", arguments.to.display())
    } else {
        String::new()
    };
    let report = has_blade.then_some(|| Report::of_inverse(&result));
    flow.common.deliver(&result, format_args!("{result}{place}"), report)?;
    Ok(exit_status(result.status == Status::Solved))
}
