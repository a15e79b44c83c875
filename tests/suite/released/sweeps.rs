//! Two folders of one sweep by the first release. It finished one, and was killed in the other.

use super::{copy_of, frozen, program};
use bladerow::{Method, StageFile, SweepPlan};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;

const FILE: &str = "katsanis-radial-turbine.ron";
const VARY: [&str; 3] = [
    "components.rotor.blades=11,13,15",
    "operating_point.speed=47000..55000 rpm:5",
    "operating_point.mass_flow=0.3..0.62:5",
];
const POINTS: usize = 75;

/// Cells go by the name of their column, as a later release may add columns.
type Row = BTreeMap<String, String>;

fn table(folder: &Path) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(folder.join("points.csv")).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

/// The points of the sweep in `folder`, and how many were done when it began to solve, if it did.
fn resume(folder: &Path) -> (Value, Option<usize>) {
    let (file, plan) = (StageFile::read(frozen(FILE)).unwrap(), SweepPlan::grid(&VARY).unwrap());
    let mut start = None;
    let progress = |done, count| {
        start = start.or((done < count).then_some(done));
        true
    };
    let result = bladerow::sweep(&file, &plan, Method::Meanline, Some((folder, false)), progress);
    (json!(result.unwrap_or_else(|error| panic!("{error}")).points), start)
}

fn assert_kept(stored: &[Row], now: &[Row], points: &Value) {
    assert_eq!((now.len(), points.as_array().unwrap().len()), (POINTS, POINTS));
    for (k, row) in stored.iter().enumerate() {
        let point = &points[k];
        for (column, cell) in row {
            assert_eq!(now[k].get(column), Some(cell), "{column} in row {k}");
            let place = VARY.iter().position(|vary| vary.starts_with(&format!("{column}=")));
            match (place, point.get(column)) {
                (Some(place), _) => assert_eq!(point["values"][place], *cell),
                (_, Some(own)) => assert_eq!(own.as_str().unwrap_or(""), cell),
                _ => assert_eq!(point["overall"][column].as_f64(), cell.parse().ok(), "{column}"),
            }
        }
    }
}

#[test]
fn a_finished_sweep_opens_with_every_row_and_solves_none_again() {
    let (stored, copy) = (table(&frozen("sweeps/finished")), copy_of(&frozen("sweeps/finished")));
    let (points, start) = resume(copy.path());
    assert_eq!((stored.len(), start), (POINTS, None));
    assert_kept(&stored, &table(copy.path()), &points);
}

/// The command also replaces the plots, which it may only if it knows them for its own.
#[test]
fn the_command_takes_a_finished_folder_for_its_own() {
    let (stored, copy) = (table(&frozen("sweeps/finished")), copy_of(&frozen("sweeps/finished")));
    let words = ["sweep", FILE, "--json", "--out", copy.path().to_str().unwrap()];
    let vary = VARY.iter().flat_map(|vary| ["--vary", vary]);
    let output = program(&frozen(""), words.into_iter().chain(vary));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_kept(&stored, &table(copy.path()), &result["points"]);
}

/// The file prescribes its loss and its exit flow, so no correlation can move the new rows.
#[test]
fn an_unfinished_sweep_keeps_its_rows_and_ends_as_the_finished_one() {
    let copy = copy_of(&frozen("sweeps/unfinished"));
    let stored = table(copy.path());
    let (points, start) = resume(copy.path());
    assert_eq!((stored.len(), start), (64, Some(64)));
    let now = table(copy.path());
    assert_kept(&stored, &now, &points);
    for (finished, row) in table(&frozen("sweeps/finished")).iter().zip(&now).skip(stored.len()) {
        for (column, cell) in finished {
            match (cell.parse::<f64>(), row[column].parse::<f64>()) {
                (Ok(a), Ok(b)) => assert!((a - b).abs() <= 1e-5 * a.abs() + 1e-8, "{column}: {b}"),
                // A message may be put in other words.
                _ if column == "message" => assert_eq!(cell.is_empty(), row[column].is_empty()),
                _ => assert_eq!(*cell, row[column], "{column}"),
            }
        }
    }
}
