//! The settings that make up for what the files leave out.

use crate::error::InputError;
use crate::formats::stage::cascade::series;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};

pub(super) const KEYS: [&str; 14] = [
    "name",
    "fluid",
    "total_pressure",
    "total_temperature",
    "length_unit",
    "blades",
    "speed",
    "height",
    "clearance",
    "inlet_angle",
    "mass_flow",
    "exit_pressure",
    "pressure_ratio",
    "pressure_ratio_ts",
];

/// The settings, and what was taken for those that are missing.
pub(super) struct Flags<'a> {
    pub record: Record<'a>,
    pub notes: Vec<String>,
}

impl Flags<'_> {
    pub fn missing(&self, key: &str, what: &str) -> Box<InputError> {
        let remedy = format!("give it with --{}", key.replace('_', "-"));
        InputError::new("the import", format!("the files do not give {what}"), remedy).into()
    }

    /// One for each row.
    pub fn each(&self, key: &str, kind: Kind, rows: usize) -> Read<Option<Vec<f64>>> {
        let Some(value) = self.record.get(key) else { return Ok(None) };
        match series(&value, kind)? {
            numbers if numbers.len() == rows => Ok(Some(numbers)),
            _ => Err(value.error(
                format!("the files have {rows} rows"),
                "give one value for each, with commas between",
            )),
        }
    }

    /// A unit such as `mm`, or a length.
    pub fn unit(&self) -> Read<Option<f64>> {
        let unit = |value: Value| {
            value.unit(Kind::LENGTH.dimension).or_else(|_| value.number(Kind::LENGTH))
        };
        self.record.get("length_unit").map(unit).transpose()
    }

    /// The total pressure and temperature.
    pub fn totals(&mut self) -> Read<[f64; 2]> {
        let mut take = |key: &str, kind: Kind, usual: f64, unit: &str| {
            let given = self.record.optional(key, kind)?;
            if given.is_none() {
                self.notes.push(format!(
                    "the {} is taken as {usual} {unit}; --{} changes it",
                    key.replace('_', " "),
                    key.replace('_', "-")
                ));
            }
            Read::Ok(given.unwrap_or(usual))
        };
        Ok([
            take("total_pressure", Kind::PRESSURE, 101_325.0, "Pa")?,
            take("total_temperature", Kind::TEMPERATURE, 288.15, "K")?,
        ])
    }
}
