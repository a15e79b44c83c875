//! A machine in other programs' formats. `docs/exchange.md` describes each.

mod curves;
mod files;
mod flow;
mod maps;
mod mises;
mod stl;

use super::Report;
use crate::cases::CascadeCase;
use crate::error::Error;
use crate::machine::Machine;
use crate::results::{MapResult, RunResult};
use files::{Files, refused};

/// A form in which a machine can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// The walls and every row, for NUMECA's AutoGrid.
    GeomTurbo,
    /// The same, as curves for Ansys TurboGrid.
    TurboGrid,
    /// The blades of one pitch of each row, as closed solids.
    Stl,
    /// One section with its stream surface and inflow.
    Mises,
    /// The meridional flow.
    Vtk,
    /// The flow along the span at the ends of the machine and of each row.
    Boundaries,
    /// The map, for NPSS.
    Npss,
    /// The map, for GasTurb and GSP.
    GasTurb,
}

/// Format 1 scales the openings of a row to its stated throat, and leaves the blades as they are.
fn other_throats(machine: &Machine) -> Vec<String> {
    let scales = machine.rows().map(|(index, row)| (index, row.passages.throat_scale));
    let warning = |(index, scale): (usize, f64)| {
        format!(
            "{}: these are not the blades that are analysed, whose throat is {scale:.3} times theirs. With `format: 2` the throat shapes the blades",
            machine.components[index].name
        )
    };
    scales.filter(|(_, scale)| (scale - 1.0).abs() > 2e-3).map(warning).collect()
}

impl Report {
    /// Each format has its own entry in a folder's list, so that one does not remove another.
    fn of_files(format: ExportFormat, files: Files) -> Self {
        Self { command: format!("export {format:?}"), files, failure: None, warnings: Vec::new() }
    }

    /// The geometry, as `GeomTurbo`, `TurboGrid` or `Stl`.
    pub fn of_geometry(machine: &Machine, format: ExportFormat) -> Result<Self, Error> {
        if machine.rows().next().is_none() {
            return Err(refused("the machine has no blades", "add a row"));
        }
        let report = Self::of_files(
            format,
            match format {
                ExportFormat::GeomTurbo => curves::geomturbo(machine),
                ExportFormat::TurboGrid => curves::turbogrid(machine),
                ExportFormat::Stl => stl::rows(machine)?,
                _ => {
                    return Err(refused(
                        "this format holds more than a geometry",
                        "choose GeomTurbo, TurboGrid or Stl",
                    ));
                }
            },
        );
        Ok(Self { warnings: other_throats(machine), ..report })
    }

    /// What a user of the exported files should know.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A solved through-flow, as `Vtk` or `Boundaries`.
    pub fn of_flow(result: &RunResult, format: ExportFormat) -> Result<Self, Error> {
        if result.stations.first().is_none_or(|station| station.points.len() < 2) {
            return Err(refused(
                "there is no flow along the span",
                "solve the point by the through-flow",
            ));
        }
        Ok(Self::of_files(
            format,
            match format {
                ExportFormat::Vtk => flow::vtk(result),
                ExportFormat::Boundaries => flow::boundaries(result),
                _ => {
                    return Err(refused(
                        "this format holds no meridional flow",
                        "choose Vtk or Boundaries",
                    ));
                }
            },
        ))
    }

    /// The speed lines of a map, as `Npss` or `GasTurb`. `None` if fewer than two are whole.
    /// `Npss` is refused if the machine's own point, which is its design point, has no solution.
    pub fn of_cycle_map(
        machine: &Machine,
        result: &MapResult,
        format: ExportFormat,
    ) -> Result<Option<Self>, Error> {
        let table = maps::Table::new(machine, result);
        Ok(match format {
            ExportFormat::Npss => match table {
                Some(table) => Some(table.npss(&table.design_point(machine, result.method)?)),
                None => None,
            },
            ExportFormat::GasTurb => table.map(|table| table.gasturb()),
            _ => return Err(refused("this format holds no map", "choose Npss or GasTurb")),
        }
        .map(|files| Self::of_files(format, files)))
    }

    /// The section of a row as `Mises` files. The inner error says why its through-flow has no solution.
    pub fn of_section(case: &CascadeCase) -> Result<Result<Self, String>, Error> {
        let section = crate::analysis::section_of(case)
            .ok_or_else(|| refused("the case is not a row's", "build it with `of_row`"))?;
        let files = section.and_then(|section| mises::files(case, &section));
        Ok(files.map(|files| Self::of_files(ExportFormat::Mises, files)))
    }

    /// The names of the files.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|(name, _)| name.as_str())
    }
}
