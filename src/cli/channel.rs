//! `bladerow channel`.

use super::options::Common;
use super::output::exit_status;
use anyhow::Result;
use bladerow::{Report, StageFile};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// Through one passage, in kg/s or with a unit
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    mass_flow: Option<String>,
    /// In rpm or with a unit
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    speed: Option<String>,
    /// Which solution [default: the file's, or subsonic]
    #[arg(long, value_parser = ["subsonic", "supersonic", "choked"], ignore_case = true)]
    branch: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let file = arguments.common.open(&[
        ("operating_point.mass_flow", arguments.mass_flow.as_ref()),
        ("operating_point.speed", arguments.speed.as_ref()),
        ("operating_point.branch", arguments.branch.as_ref()),
    ])?;
    solve(&file, &arguments.common)
}

pub fn solve(file: &StageFile, common: &Common) -> Result<ExitCode> {
    let result = bladerow::channel(&file.channel()?);
    let solved = result.velocity.is_some();
    common.deliver(&result, &result, solved.then_some(|| Report::of_channel(&result)))?;
    Ok(exit_status(solved))
}
