//! The fluids against CoolProp (`references/fluids`), the papers, and each other's inverses.

mod gerg;
mod papers;
mod reference;
mod round_trip;

use super::*;
use std::collections::HashMap;

/// A row of a reference table.
struct Row(HashMap<String, String>);

impl Row {
    fn fluid(&self) -> Fluid {
        Substance::find(&self.0["fluid"]).unwrap().fluid()
    }

    fn get(&self, key: &str) -> f64 {
        self.0[key].parse().unwrap()
    }

    /// Asserts that a value is within a fraction of the table's.
    #[track_caller]
    fn expect(&self, key: &str, value: f64, tolerance: f64) {
        assert!(
            (value / self.get(key) - 1.0).abs() <= tolerance,
            "{key} is {value} for {:?}",
            self.0
        );
    }
}

fn rows(table: &str) -> Vec<Row> {
    csv::Reader::from_reader(table.as_bytes())
        .into_deserialize()
        .map(|row| Row(row.unwrap()))
        .collect()
}

fn parse(text: &str) -> Fluid {
    Fluid::parse(text).unwrap_or_else(|error| panic!("{error}"))
}
