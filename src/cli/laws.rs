//! `bladerow laws`.

use super::options::Common;
use anyhow::{Context, Result};
use bladerow::{LawsPlan, Report};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// Only this row [default: every row]
    #[arg(long, value_name = "NAME")]
    row: Option<String>,
    /// The most control points of a law
    #[arg(long, value_name = "N", default_value_t = 10)]
    points: usize,
    /// The most spans at which a law is given
    #[arg(long, value_name = "N", default_value_t = 7)]
    spans: usize,
    /// The distance from the present blade that is near enough, in per cent of its chord
    #[arg(long, value_name = "PERCENT", default_value = "0.1")]
    tolerance: String,
    /// Where to write the stage file with the laws
    #[arg(long, value_name = "FILE", required_unless_present = "no_files")]
    to: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let Arguments { row, points, spans, tolerance, to, common } = arguments;
    to.iter().try_for_each(|to| common.output.check_free(to))?;
    let percent: f64 =
        tolerance.trim().trim_end_matches('%').trim().parse().ok().with_context(|| {
            format!("--tolerance {tolerance:?} is no percentage\n  fix: write it as 0.1 or 0.1%")
        })?;
    let plan = LawsPlan::default().with_most(*points, *spans)?.with_tolerance(percent / 100.0)?;
    let plan = row.iter().fold(plan, |plan, name| plan.with_row(name));
    let result = bladerow::laws(&common.open(&[])?, &plan)?;
    let mut summary = result.to_string();
    if let Some(to) = to {
        result.save(to, common.output.force)?;
        summary += &format!("The machine is in {}\n", to.display());
    }
    common.deliver(&result, summary, Some(|| Report::of_laws(&result)))?;
    Ok(ExitCode::SUCCESS)
}
