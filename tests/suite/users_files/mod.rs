//! Files as people save and type them, and the slips that `check` warns of.

mod imports;
mod outlines;
mod slips;
mod tables;
mod units;
mod workbooks;

use bladerow::{MapPlan, MapResult, Method};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

fn fixture(name: &str) -> PathBuf {
    Path::new("tests/users-files").join(name)
}

fn text(name: &str) -> String {
    std::fs::read_to_string(fixture(name)).unwrap()
}

fn saved(content: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    file
}

/// The rows of a table, solved for Eckardt's impeller O.
fn points(table: impl AsRef<[u8]>) -> Result<MapResult, String> {
    let plan = MapPlan::default().with_points(saved(table)).map_err(|error| error.to_string())?;
    Ok(bladerow::map(&crate::machine("eckardt-o", &[]), &plan, Method::Meanline, |_, _| {}))
}

/// The speed and the mass flow of the first point are these.
#[track_caller]
fn assert_first(result: &MapResult, speed: f64, flow: f64) {
    let own = result.points[0].overall.as_ref().unwrap_or_else(|| panic!("{result}"));
    let errors = [own.speed_rpm / speed - 1.0, own.mass_flow / flow - 1.0];
    assert!(crate::largest(errors) < 1e-4, "{} rpm and {} kg/s", own.speed_rpm, own.mass_flow);
}

fn mentions(warnings: &[String], words: &str) -> bool {
    warnings.iter().any(|warning| warning.contains(words))
}
