//! A point as a line of `points.csv`, and back. The varied keys come first, and then the columns here.

use super::SweepPoint;
use crate::results::Overall;
use serde_json::{Map, Value, json};
use std::sync::LazyLock;

/// Only a table whose rows are of more than one solver has it.
pub(super) const SOLVED_BY: &str = "solved_by";

/// Scripts read these by position, so later columns follow them.
const RELEASED: &str = "status,speed_rpm,mass_flow,exit_mass_flow,pressure_ratio_tt,\
    pressure_ratio_ts,efficiency_tt,efficiency_ts,polytropic_efficiency_tt,power,parasitic_power,\
    shaft_power,torque,work,isentropic_head,polytropic_head,corrected_mass_flow,\
    corrected_speed_rpm,flow_coefficient,work_coefficient,velocity_ratio,specific_speed,\
    mass_imbalance,energy_imbalance,message";

/// The keys of `overall`, with null for those that may be missing.
static FIGURES: LazyLock<Map<String, Value>> =
    LazyLock::new(|| json!(Overall::default()).as_object().cloned().unwrap_or_default());

pub(super) fn released() -> Vec<String> {
    RELEASED.split(',').map(String::from).collect()
}

/// With a column for each figure that has none.
pub(super) fn completed(mut columns: Vec<String>) -> Vec<String> {
    let missing: Vec<_> = FIGURES.keys().filter(|name| !columns.contains(name)).cloned().collect();
    columns.extend(missing);
    columns
}

pub(super) fn is_figure(column: &str) -> bool {
    !["status", "message", SOLVED_BY].contains(&column)
}

/// A spreadsheet would take a text that starts like a formula for one.
pub(super) fn guarded(text: &str) -> String {
    let is_formula = text.starts_with(['=', '+', '-', '@'])
        && text.split(' ').next().is_none_or(|word| word.parse::<f64>().is_err());
    format!("{}{}", if is_formula { "'" } else { "" }, text.replace(char::is_control, " "))
}

fn line(values: &[String], rest: impl Iterator<Item = String>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let cells = values.iter().map(|value| guarded(value)).chain(rest);
    writer.write_record(cells).expect("one record is written to memory");
    writer.into_inner().expect("memory can always be flushed")
}

pub(super) fn heading(keys: &[String], columns: &[String]) -> Vec<u8> {
    line(keys, columns.iter().cloned())
}

pub(super) fn row(point: &SweepPoint, columns: &[String], solver: &str) -> Vec<u8> {
    let overall = json!(point.overall);
    let cell = |column: &String| match column.as_str() {
        "status" => json!(point.status).as_str().unwrap_or_default().into(),
        "message" => point.message.clone().unwrap_or_default(),
        SOLVED_BY => solver.into(),
        name => overall[name].as_f64().map_or(String::new(), |own| json!(own).to_string()),
    };
    line(&point.values, columns.iter().map(cell))
}

/// How a row ends that was written before the table had the `later` columns.
pub(super) fn ending(later: &[String], solver: &str) -> String {
    let cells = later.iter().flat_map(|name| [",", if name == SOLVED_BY { solver } else { "" }]);
    cells.chain(["\n"]).collect()
}

pub(super) fn cells(line: &[u8]) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(line);
    let record = reader.byte_records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|cell| String::from_utf8_lossy(cell).into()).collect()
}

/// A figure that must be there and has no cell is not a number, which JSON's values cannot hold.
fn overall(cell: impl Fn(&str) -> Option<f64>) -> Option<Overall> {
    let field = |(name, default): (&String, &Value)| match default {
        Value::Null => (name.clone(), ron::Value::from(cell(name))),
        _ => (name.clone(), ron::Value::from(cell(name).unwrap_or(f64::NAN))),
    };
    ron::Value::Map(FIGURES.iter().map(field).collect()).into_rust().ok()
}

/// `None` unless the line is a row with these `values`.
pub(super) fn point(line: &[u8], values: Vec<String>, columns: &[String]) -> Option<SweepPoint> {
    let cells = cells(line);
    let (given, rest) = cells.split_at_checked(values.len())?;
    if rest.len() != columns.len() || given.iter().zip(&values).any(|(a, b)| *a != guarded(b)) {
        return None;
    }
    let filled = || columns.iter().zip(rest).filter(|(_, cell)| !cell.is_empty());
    let cell = |name: &str| filled().find(|(column, _)| *column == name).map(|own| own.1);
    let overall = match filled().any(|(column, _)| is_figure(column)) {
        true => Some(overall(|name| cell(name)?.parse().ok())?),
        false => None,
    };
    let status = serde_json::from_value(json!(cell("status")?)).ok()?;
    Some(SweepPoint { values, status, message: cell("message").cloned(), overall })
}
