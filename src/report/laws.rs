//! Fitted laws as text for the terminal.

use super::summary::warnings;
use super::table::{Table, fixed};
use crate::design::{FittedRow, LawsResult};
use std::fmt::{self, Display, Formatter};

impl Display for LawsResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: the blades as laws\n", self.name)?;
        let row = |row: &FittedRow| {
            let change = |[old, new]: [f64; 2]| fixed(new - old, 2);
            vec![
                row.name.clone(),
                row.laws[0].chord_fraction.len().to_string(),
                row.laws.iter().filter(|own| own.blade == 0).count().to_string(),
                fixed(100.0 * row.deviation, 3),
                fixed(100.0 * row.rms_deviation, 3),
                fixed(1e3 * row.distance, 3),
                change(row.throat_area.map(|area| 100.0 * area / row.throat_area[0])),
                change(row.inlet_angle),
                change(row.exit_angle),
            ]
        };
        let heading = vec![
            "row",
            "points",
            "spans",
            "greatest miss\n% of chord",
            "rms miss\n% of chord",
            "greatest\nmm",
            "throat\nchange, %",
            "inlet angle\nchange, deg",
            "exit angle\nchange, deg",
        ];
        writeln!(f, "{}", Table { heading, rows: self.rows.iter().map(row).collect() })?;
        warnings(f, &self.warnings)
    }
}
