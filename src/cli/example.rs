//! `bladerow example`.

use super::output::print;
use anyhow::{Context, Result};
use bladerow::{duty_names, example, example_names};
use serde_json::json;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// The example to print; without it, all are listed
    name: Option<String>,
    /// Print one JSON document and nothing else
    #[arg(long)]
    pub json: bool,
}

pub fn execute(arguments: &Arguments) -> Result<ExitCode> {
    let names: Vec<&str> = example_names().chain(duty_names()).collect();
    let (text, document) = match &arguments.name {
        None => (names.join("\n") + "\n", json!({"examples": names})),
        Some(name) => {
            let text = example(name.trim_end_matches(".ron")).with_context(|| {
                format!("there is no example {name:?}\n  fix: choose one of {}", names.join(", "))
            })?;
            (text.into(), json!({"name": name, "text": text}))
        }
    };
    print(if arguments.json { format!("{document:#}\n") } else { text });
    Ok(ExitCode::SUCCESS)
}
