//! `bladerow design`.

use super::options::Common;
use super::output::exit_status;
use super::progress::monitored;
use anyhow::Result;
use bladerow::Report;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.help("The duty file, or the name of a built-in duty")))]
#[command(mut_arg("out", |out| out.help("Taken like any command's, but a design writes only its stage file")))]
pub struct Arguments {
    /// Where to write the stage file
    #[arg(long, value_name = "FILE", required_unless_present = "no_files")]
    to: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

pub fn execute(Arguments { to, common }: &Arguments) -> Result<ExitCode> {
    to.iter().try_for_each(|to| common.output.check_free(to))?;
    let duty = common.open(&[])?.duty()?;
    let result = monitored(|_| false, |monitor| monitor.design(&duty))?;
    let mut summary = result.to_string();
    if let Some((file, to)) = result.file().zip(to.as_ref()) {
        file.save(to, common.output.force)?;
        summary += &format!("The machine is in {}\n", to.display());
    }
    common.deliver(&result, summary, None::<fn() -> Report>)?;
    Ok(exit_status(result.file().is_some()))
}
