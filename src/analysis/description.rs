//! The geometry that was derived from a stage file.

use super::sheet::sheet;
use crate::geometry::Edge;
use crate::machine::{Component, Machine, Row};
use crate::numerics::Cubic;
use crate::results::{ComponentDescription, Description, EdgeDescription, RowDescription, rpm};

/// The derived geometry of a machine, and the defaults that it took.
pub fn describe(machine: &Machine) -> Description {
    let edge = |edge: &Edge| {
        let [hub, shroud] =
            [edge.points[0], edge.points[edge.points.len() - 1]].map(|p| [p.z(), p.r()]);
        EdgeDescription { hub, shroud }
    };
    let triple = |table: &Cubic| [0.0, 0.5, 1.0].map(|span| table.at(span));
    let row = |row: &Row| RowDescription {
        blades: row.blade.count,
        splitters: row.blade.total_count() - row.blade.count,
        speed_rpm: rpm(row.shaft_speed),
        inlet_angle: triple(&row.blade.angle(0.0)).map(f64::to_degrees),
        exit_angle: triple(&row.blade.angle(1.0)).map(f64::to_degrees),
        length: triple(&row.blade.length()),
        solidity: triple(&row.blade.solidity()),
        throat: triple(&row.passages.throat.width),
        throat_area: row.passages.throat.total_area,
        covered: row.passages.uncovered.is_none(),
        family: row.family.name().into(),
        loss_model: row.loss_model.name().into(),
        exit_flow: row.exit_flow.name().into(),
        sheet: sheet(row),
    };
    let component = |component: &Component| ComponentDescription {
        name: component.name.clone(),
        inlet: edge(&component.inlet),
        exit: edge(&component.exit),
        row: component.row.as_ref().map(row),
    };
    Description {
        name: machine.name.clone(),
        fluid: machine.fluid.name().into(),
        components: machine.components.iter().map(component).collect(),
        defaults: machine.defaults.clone(),
        warnings: machine.warnings.clone(),
    }
}
