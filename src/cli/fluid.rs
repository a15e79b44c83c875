//! `bladerow fluid`.

use super::options::Output;
use super::output::exit_status;
use anyhow::Result;
use bladerow::{FluidCase, Report, Status};
use std::process::ExitCode;

const MODELS: &str = "\
Simpler models of any of them:  VanDerWaals(MM), RedlichKwong(MM), Aungier(MM), PRSV(MM), MartinHou(MM), Virial(MM)
Mixtures, in mole fractions:    Methane=0.96,Ethane=0.04 (GERG-2008), IdealGas(Air=0.98,Water=0.02)
From constants:                 PerfectGas(gamma: 1.4, gas_constant: 287.05), Incompressible(density: 998)
";

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// A name, a mixture or a model; without it, all are listed
    name: Option<String>,
    /// In K or with a unit; by itself it gives the saturated states
    #[arg(long, value_name = "T", allow_hyphen_values = true, requires = "name")]
    temperature: Option<String>,
    /// In Pa or with a unit
    #[arg(long, value_name = "P", allow_hyphen_values = true, requires = "name")]
    pressure: Option<String>,
    /// With --temperature or --internal-energy
    #[arg(long, value_name = "RHO", requires = "name")]
    density: Option<String>,
    /// With --pressure or --entropy
    #[arg(long, value_name = "H", allow_hyphen_values = true, requires = "name")]
    enthalpy: Option<String>,
    /// With --pressure, --temperature or --enthalpy
    #[arg(long, value_name = "S", allow_hyphen_values = true, requires = "name")]
    entropy: Option<String>,
    /// With --density
    #[arg(long, value_name = "E", allow_hyphen_values = true, requires = "name")]
    internal_energy: Option<String>,
    /// Take the state as a total state, and find where its flow chokes
    #[arg(long, requires = "name")]
    choke: bool,
    /// Take the state as the static state ahead of a normal shock
    #[arg(long, value_name = "MACH", requires = "name")]
    shock: Option<String>,
    /// What a shallow entry into the dome does [default: refuse]
    #[arg(long, value_parser = ["refuse", "metastable", "equilibrium"], ignore_case = true, requires = "name")]
    two_phase: Option<String>,
    #[command(flatten)]
    pub output: Output,
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let Some(name) = &arguments.name else {
        let names: Vec<&str> = bladerow::fluid_names().collect();
        let line = |names: &[&str]| {
            names
                .iter()
                .map(|name| format!("{name:<20}"))
                .collect::<String>()
                .trim_end()
                .to_string()
                + "\n"
        };
        let text = format!("{}\n{MODELS}", names.chunks(5).map(line).collect::<String>());
        arguments.output.deliver(
            "fluid".as_ref(),
            &serde_json::json!({"fluids": names}),
            text,
            None::<fn() -> Report>,
        )?;
        return Ok(ExitCode::SUCCESS);
    };
    let settings = [
        ("fluid", Some(name.as_str())),
        ("temperature", arguments.temperature.as_deref()),
        ("pressure", arguments.pressure.as_deref()),
        ("density", arguments.density.as_deref()),
        ("enthalpy", arguments.enthalpy.as_deref()),
        ("entropy", arguments.entropy.as_deref()),
        ("internal_energy", arguments.internal_energy.as_deref()),
        ("choke", arguments.choke.then_some("true")),
        ("shock", arguments.shock.as_deref()),
        ("two_phase", arguments.two_phase.as_deref()),
    ];
    let settings: Vec<_> =
        settings.into_iter().filter_map(|(key, value)| Some((key, value?))).collect();
    let case = FluidCase::parse(&settings)?;
    let result = bladerow::fluid(&case);
    let words =
        result.name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let folder = words.take(6).collect::<Vec<_>>().join("-").to_lowercase();
    let solved = result.status == Status::Solved;
    arguments.output.deliver(
        folder.as_ref(),
        &result,
        &result,
        solved.then_some(|| Report::of_fluid(&case, &result)),
    )?;
    Ok(exit_status(solved))
}
