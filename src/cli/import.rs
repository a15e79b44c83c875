//! `bladerow import`.

use super::output::print;
use anyhow::Result;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// A geomTurbo file; TurboGrid's hub, shroud and profile curves; or MISES's blade, ises and stream files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where to write the stage file
    #[arg(long, value_name = "FILE")]
    to: PathBuf,
    /// The machine's name [default: that of the blades' file]
    #[arg(long)]
    name: Option<String>,
    /// The files' unit, such as mm; for MISES its reference length, such as "50 mm"
    #[arg(long, value_name = "UNIT")]
    length_unit: Option<String>,
    /// The main blades of each row
    #[arg(long, value_name = "N,...")]
    blades: Option<String>,
    /// Of each row, in rpm or with a unit; 0 for a stator
    #[arg(long, value_name = "N,...", allow_hyphen_values = true)]
    speed: Option<String>,
    /// Of each row
    #[arg(long, value_name = "GAP,...")]
    clearance: Option<String>,
    /// For MISES: the height of the blades at their leading edge
    #[arg(long, value_name = "H")]
    height: Option<String>,
    /// A name, a mixture or a model [default: Air]
    #[arg(long, value_name = "NAME")]
    fluid: Option<String>,
    /// At the inlet; with an ises file, in the blades' frame [default: 101325 Pa]
    #[arg(long, value_name = "P")]
    total_pressure: Option<String>,
    /// The same [default: 288.15 K]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    total_temperature: Option<String>,
    /// Of the absolute flow at the inlet [default: 0]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    inlet_angle: Option<String>,
    #[command(flatten)]
    target: super::options::Target,
    /// Print one JSON document and nothing else
    #[arg(long)]
    pub json: bool,
    /// Replace a file that is in the way
    #[arg(long)]
    force: bool,
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let flags = [
        ("name", &arguments.name),
        ("length_unit", &arguments.length_unit),
        ("blades", &arguments.blades),
        ("speed", &arguments.speed),
        ("clearance", &arguments.clearance),
        ("height", &arguments.height),
        ("fluid", &arguments.fluid),
        ("total_pressure", &arguments.total_pressure),
        ("total_temperature", &arguments.total_temperature),
        ("inlet_angle", &arguments.inlet_angle),
    ];
    let given = flags
        .into_iter()
        .chain(arguments.target.flags())
        .filter_map(|(key, value)| Some((key, value.as_deref()?)));
    let result = bladerow::import(&arguments.files, &given.collect::<Vec<_>>())?;
    result.file().save(&arguments.to, arguments.force)?;
    print(match arguments.json {
        true => serde_json::to_string_pretty(&result)? + "\n",
        false => format!("{result}The machine is in {}\n", arguments.to.display()),
    });
    Ok(ExitCode::SUCCESS)
}
