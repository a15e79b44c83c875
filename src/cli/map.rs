//! `bladerow map`.

use super::options::{Common, Method};
use super::progress::monitored;
use anyhow::Result;
use bladerow::{MapPlan, Progress, Report};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// Percentages of the file's speed [default: the measured ones, or 50,60,70,80,90,100,105,110]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = percentage, conflicts_with = "points")]
    speeds: Vec<f64>,
    /// On each speed line [default: 25]
    #[arg(long, value_name = "N", conflicts_with = "points")]
    points_per_line: Option<usize>,
    /// Solve the rows of this table, CSV or .xlsx: a speed, a flow or a pressure ratio, and any inlet state
    #[arg(long, value_name = "CSV")]
    points: Option<PathBuf>,
    /// Lay the rows of this table over the plots
    #[arg(long, value_name = "CSV")]
    measured: Option<PathBuf>,
    /// The mass flow that the plots show
    #[arg(long, value_parser = ["corrected", "physical"], default_value = "corrected")]
    flow: String,
    /// The speed that counts as 100%, in rpm or with a unit [default: the file's]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    speed: Option<String>,
    /// For the through-flow, from 3 to 129 [default: the file's, or 11]
    #[arg(long, value_name = "N")]
    streamlines: Option<String>,
    /// How to solve each point
    #[arg(long, value_enum, default_value = "meanline")]
    method: Method,
    #[command(flatten)]
    pub common: Common,
}

/// With or without its sign.
pub fn percentage(text: &str) -> Result<f64, String> {
    let number = text.trim().strip_suffix('%').unwrap_or(text);
    number.trim().parse().map_err(|_| "give percentages, as in 70,85,100 or 70%,85%,100%".into())
}

impl Arguments {
    fn plan(&self) -> Result<MapPlan> {
        let mut plan = MapPlan::default();
        if !self.speeds.is_empty() {
            plan = plan.with_speeds(&self.speeds)?;
        }
        if let Some(count) = self.points_per_line {
            plan = plan.with_points_per_line(count)?;
        }
        if let Some(path) = &self.points {
            plan = plan.with_points(path)?;
        }
        if let Some(path) = &self.measured {
            plan = plan.with_measured(path)?;
        }
        Ok(if self.flow == "physical" { plan.with_physical_flow() } else { plan })
    }
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let settings = [
        ("operating_point.speed", arguments.speed.as_ref()),
        ("solver.streamlines", arguments.streamlines.as_ref()),
    ];
    let (machine, plan) = (arguments.common.open(&settings)?.machine()?, arguments.plan()?);
    let is_count =
        |own: &Progress| matches!(own, Progress::Points { .. } | Progress::SpeedLines { .. });
    let result =
        monitored(is_count, |monitor| monitor.map(&machine, &plan, arguments.method.into()))?;
    let solved = result.points.iter().any(|point| point.overall.is_some());
    arguments.common.deliver(
        &result,
        &result,
        solved.then_some(|| Report::of_map(&machine, &plan, &result)),
    )?;
    Ok(ExitCode::SUCCESS)
}
