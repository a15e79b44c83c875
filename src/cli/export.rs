//! `bladerow export`.

use super::map::percentage;
use super::options::{Common, Method, OperatingPoint};
use super::output::exit_status;
use super::progress::monitored;
use anyhow::Result;
use bladerow::{CascadeCase, ExportFormat, Machine, MapPlan, Report};
use bladerow::{Monitor, Progress};
use std::process::ExitCode;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Walls and rows for NUMECA's AutoGrid
    Geomturbo,
    /// Walls and rows as curves for Ansys TurboGrid
    Turbogrid,
    /// One pitch of each row as closed solids, in mm
    Stl,
    /// The section of --row at --span, with its stream surface and inflow
    Mises,
    /// The meridional flow
    Vtk,
    /// Spanwise boundary conditions for CFD, as CSV
    Boundaries,
    /// The map as R-line tables for NPSS
    Npss,
    /// The map as beta tables for GasTurb and GSP
    Gasturb,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// What to write
    #[arg(long, value_enum, ignore_case = true)]
    format: Format,
    /// For mises: the row
    #[arg(long, value_name = "NAME", required_if_eq("format", "mises"))]
    row: Option<String>,
    /// For mises: where the stream surface meets that row [default: 0.5]
    #[arg(long, value_name = "FRACTION")]
    span: Option<String>,
    /// For a map: percentages of the file's speed [default: 50,60,70,80,90,100,105,110]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = percentage)]
    speeds: Vec<f64>,
    /// How to solve the flow [default: meanline for a map, and otherwise throughflow]
    #[arg(long, value_enum)]
    method: Option<Method>,
    #[command(flatten)]
    point: OperatingPoint,
    #[command(flatten)]
    pub common: Common,
}

impl Arguments {
    /// A flag that the format does not use would seem to have had an effect.
    fn check(&self) -> Result<()> {
        let is_map = matches!(self.format, Format::Npss | Format::Gasturb);
        let is_flow = matches!(self.format, Format::Vtk | Format::Boundaries);
        let is_section = matches!(self.format, Format::Mises);
        let has_target = self.point.target.flags().iter().any(|(_, value)| value.is_some());
        let idle = [
            ("--row", self.row.is_some() && !is_section),
            ("--span", self.span.is_some() && !is_section),
            ("--speeds", !self.speeds.is_empty() && !is_map),
            ("--method", self.method.is_some() && !is_map && !is_flow),
            ("a mass flow or a pressure", has_target && !is_flow && !is_section),
        ];
        match idle.iter().find(|(_, is_idle)| *is_idle) {
            Some((flag, _)) => {
                anyhow::bail!("this format has no use for {flag}\n  fix: leave it out")
            }
            None => Ok(()),
        }
    }

    /// The files, or why there is no solution to write; and the warnings.
    fn report(
        &self,
        machine: &Machine,
        monitor: &Monitor,
    ) -> Result<(Result<Report, String>, Vec<String>)> {
        let geometry = |format| {
            let report = Report::of_geometry(machine, format)?;
            let warnings = report.warnings().to_vec();
            Ok((Ok(report), warnings))
        };
        let flow = |format| {
            let result =
                monitor.point(machine, self.method.unwrap_or(Method::Throughflow).into())?;
            Ok(match result.overall {
                Some(_) => (
                    Ok(Report::of_flow(&result, format)?),
                    result.message.into_iter().chain(result.warnings).collect(),
                ),
                None => (Err(result.message.unwrap_or_default()), Vec::new()),
            })
        };
        let map = |format| {
            let plan = if self.speeds.is_empty() {
                MapPlan::default()
            } else {
                MapPlan::default().with_speeds(&self.speeds)?
            };
            let result =
                monitor.map(machine, &plan, self.method.unwrap_or(Method::Meanline).into())?;
            let notes = result.lines.iter().filter_map(|line| {
                Some(format!("at {:.0}% speed {}", line.speed_percent, line.message.as_ref()?))
            });
            let warnings = notes.chain(result.warnings.iter().cloned()).collect();
            Ok((
                Report::of_cycle_map(machine, &result, format)?
                    .ok_or("fewer than two speed lines have a solution".into()),
                warnings,
            ))
        };
        match self.format {
            Format::Geomturbo => geometry(ExportFormat::GeomTurbo),
            Format::Turbogrid => geometry(ExportFormat::TurboGrid),
            Format::Stl => geometry(ExportFormat::Stl),
            Format::Vtk => flow(ExportFormat::Vtk),
            Format::Boundaries => flow(ExportFormat::Boundaries),
            Format::Npss => map(ExportFormat::Npss),
            Format::Gasturb => map(ExportFormat::GasTurb),
            Format::Mises => {
                let settings = [
                    ("row", self.row.as_deref().unwrap_or("")),
                    ("span", self.span.as_deref().unwrap_or("0.5")),
                ];
                Ok((Report::of_section(&CascadeCase::of_row(machine, &settings)?)?, Vec::new()))
            }
        }
    }
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    arguments.check()?;
    let machine = arguments.point.open(&arguments.common)?.machine()?;
    let is_count = |own: &Progress| matches!(own, Progress::SpeedLines { .. });
    let (report, warnings) = monitored(is_count, |monitor| arguments.report(&machine, monitor))?;
    let (names, message) = (
        report.iter().flat_map(Report::names).map(String::from).collect::<Vec<_>>(),
        report.as_ref().err(),
    );
    let status = if report.is_ok() { "solved" } else { "failed" };
    let result = serde_json::json!({"status": status, "message": message, "files": names, "warnings": warnings});
    let notes = warnings.iter().map(|warning| format!("warning: {warning}"));
    let summary: String = names
        .iter()
        .cloned()
        .chain(message.map(|own| format!("failed: {own}")))
        .chain(notes)
        .map(|line| line + "\n")
        .collect();
    let solved = report.is_ok();
    arguments.common.deliver(&result, summary, report.ok().map(|report| || report))?;
    Ok(exit_status(solved))
}
