//! Blades and walls that are shaped by sections, laws, control points and a throat.

mod fits;
mod gas_path;
mod laws;
mod refusals;
mod sections;
mod throats;

use crate::{file, machine};
use bladerow::{ExportFormat, Machine, Report, RowDescription, SheetSection, StageFile};

fn stage(rest: &str) -> String {
    format!(
        "Machine(format: 2, fluid: PerfectGas(), length_unit: mm, inlet: (total_pressure: 1e5, total_temperature: 290),
            operating_point: (speed: 9000, mass_flow: 1.5), {rest})"
    )
}

fn first_row(machine: &Machine) -> RowDescription {
    bladerow::describe(machine).components.into_iter().find_map(|own| own.row).unwrap()
}

/// The only component of a machine.
fn row(component: &str, settings: &[(&str, &str)]) -> RowDescription {
    first_row(&machine(&stage(&format!("components: [{component}]")), settings))
}

fn refusal(file: &StageFile) -> String {
    file.machine().expect_err("the file is refused").to_string()
}

fn refused(component: &str, settings: &[(&str, &str)]) -> String {
    refusal(&file(&stage(&format!("components: [{component}]")), settings))
}

/// The main blade's section at the hub (0), mid-span (1) or the shroud (2).
fn section(row: &RowDescription, which: usize) -> &SheetSection {
    let span = 0.5 * which as f64;
    row.sheet.sections.iter().find(|own| own.blade == 0 && own.span == span).unwrap()
}

/// The exported sections of the first row's main blade, each a loop of (x, y, z) in metres.
fn exported(machine: &Machine) -> Vec<Vec<[f64; 3]>> {
    let folder = tempfile::tempdir().unwrap();
    Report::of_geometry(machine, ExportFormat::TurboGrid).unwrap().write(&folder, false).unwrap();
    let text = std::fs::read_to_string(folder.path().join("profile-01.curve")).unwrap();
    let point = |line: &str| {
        let numbers: Vec<f64> =
            line.split(' ').map(|own| own.parse().ok()).collect::<Option<_>>()?;
        numbers.try_into().ok()
    };
    let sections = text.split("# Profile").skip(1).take(11);
    sections.map(|own| own.lines().filter_map(point).collect()).collect()
}
