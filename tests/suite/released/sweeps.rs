//! A grid and a hypercube by the first release. Of each it finished one folder, and was killed in another.

use super::{copy_of, frozen, program};
use crate::safe_writing::{EDITS, edit, refusal, with_cell};
use bladerow::{Error, Method, StageFile, SweepPlan, SweepResult};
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

fn grid(folder: &Path, file: &StageFile) -> Result<SweepResult, Error> {
    bladerow::sweep(
        file,
        &SweepPlan::grid(&VARY)?,
        Method::Meanline,
        Some((folder, false)),
        |_, _| true,
    )
}

fn turbine() -> StageFile {
    StageFile::read(frozen(FILE)).unwrap()
}

/// The file and the mark get another loss, so that every stored figure is unlike today's.
fn under_other_models(folder: &Path) -> StageFile {
    let change = |text: &str| text.replace("\"2.5 psi\"", "\"2.6 psi\"");
    edit(&folder.join(".bladerow-sweep"), change);
    StageFile::parse(FILE, &change(&turbine().text().unwrap())).unwrap()
}

/// This file has its losses predicted, so later models move its figures.
#[test]
fn a_hypercube_keeps_every_row_and_warns_if_the_solver_has_changed() {
    let vary = [
        "operating_point.mass_flow=2.5..7.5",
        "operating_point.speed=12000..15000rpm",
        "components.impeller.blades=18,20",
    ];
    let file = StageFile::read(frozen("eckardt-o.ron")).unwrap();
    let sweep = |seed, folder: &Path, force| {
        let plan = SweepPlan::hypercube(&vary, 80, seed)?;
        bladerow::sweep(&file, &plan, Method::Meanline, Some((folder, force)), |_, _| true)
    };
    for (name, rows) in [("sweeps/hypercube-finished", 80), ("sweeps/hypercube-unfinished", 64)] {
        let (stored, copy) = (table(&frozen(name)), copy_of(&frozen(name)));
        assert!(
            refusal(copy.path(), || sweep(8, copy.path(), false)).contains("other keys or values")
        );
        let (result, now) = (sweep(7, copy.path(), false).unwrap(), table(copy.path()));
        assert_eq!((stored.len(), now.len(), result.points.len()), (rows, 80, 80));
        for ((old, new), point) in stored.iter().zip(&now).zip(&result.points) {
            assert!(old.iter().all(|(column, cell)| new[column] == *cell));
            assert_eq!(point.overall.as_ref().map(|own| own.power), old["power"].parse().ok());
        }
        assert_eq!(json!(sweep(7, copy.path(), false).unwrap()), json!(result));
        sweep(7, copy.path(), true).unwrap();
        let is_same = |(old, today): (&Row, Row)| {
            let [a, b] = [old, &today].map(|row| row["power"].parse().unwrap_or(0.0f64));
            old["status"] == today["status"] && (a - b).abs() <= 1e-6 * a
        };
        assert!(stored.iter().zip(table(copy.path())).all(is_same) || !result.warnings.is_empty());
    }
}

#[test]
fn an_edit_is_refused_and_nothing_is_erased() {
    for name in ["sweeps/finished", "sweeps/unfinished"] {
        for change in EDITS {
            let copy = copy_of(&frozen(name));
            edit(&copy.path().join("points.csv"), change);
            assert!(refusal(copy.path(), || grid(copy.path(), &turbine())).contains("--force"));
        }
    }
}

#[test]
fn an_edited_figure_shows_even_when_the_models_have_moved() {
    for (name, row, column) in [
        ("sweeps/unfinished", 1, "efficiency_tt"),
        ("sweeps/unfinished", 1, "efficiency_ts"),
        ("sweeps/unfinished", 1, "power"),
        ("sweeps/unfinished", 0, "torque"),
        ("sweeps/finished", 1, "pressure_ratio_tt"),
    ] {
        let copy = copy_of(&frozen(name));
        let more = |cell: &str| (1.01 * cell.parse::<f64>().unwrap()).to_string();
        edit(&copy.path().join("points.csv"), |table| with_cell(table, row, column, more));
        let file = under_other_models(copy.path());
        assert!(refusal(copy.path(), || grid(copy.path(), &file)).contains("points.csv"));
    }
}

#[test]
fn rows_of_other_models_are_given_with_a_warning_and_told_from_new_ones() {
    for (name, warnings) in [("sweeps/finished", 1), ("sweeps/unfinished", 2)] {
        let (stored, copy) = (table(&frozen(name)), copy_of(&frozen(name)));
        let result = grid(copy.path(), &under_other_models(copy.path())).unwrap();
        let now = table(copy.path());
        assert_kept(&stored, &now, &json!(result.points));
        let whose = format!("rows 1 to {} of points.csv are given as bladerow 0.1.0", stored.len());
        assert!(result.warnings.len() == warnings && result.warnings[0].starts_with(&whose));
        let is_old = |row: &&Row| row.get("solved_by").is_none_or(|own| own == "0.1.0");
        assert_eq!(now.iter().filter(is_old).count(), stored.len());
    }
}

#[test]
fn a_half_written_row_is_cut_off_whatever_the_models() {
    let whole = super::text(&frozen("sweeps/finished/points.csv"));
    let ends: Vec<usize> = whole.match_indices('\n').map(|own| own.0).collect();
    // In the values, in the figures, and in the message of a choked point.
    for length in [ends[2] + 4, ends[2] + 90, ends[10] - 9] {
        let copy = copy_of(&frozen("sweeps/unfinished"));
        std::fs::write(copy.path().join("points.csv"), &whole[..length]).unwrap();
        let result = grid(copy.path(), &under_other_models(copy.path())).unwrap();
        let kept = &table(&frozen("sweeps/finished"))[..whole[..length].lines().count() - 2];
        assert_kept(kept, &table(copy.path()), &json!(result.points));
    }
}

#[test]
fn a_table_that_was_saved_after_the_sweep_is_named() {
    let copy = copy_of(&frozen("sweeps/finished"));
    let source = r#"(file: "inlet.csv", span: "span", value: "T0_R")"#;
    let change = |text: &str| text.replace("\"592 R\"", source);
    edit(&copy.path().join(".bladerow-sweep"), change);
    let file = StageFile::parse(FILE, &change(&turbine().text().unwrap())).unwrap();
    let (file, path) = (file.in_folder(copy.path()), copy.path().join("inlet.csv"));
    std::fs::write(&path, "span,T0_R\n0,650\n1,650\n").unwrap();
    let later = std::time::SystemTime::now() + std::time::Duration::from_secs(3600);
    std::fs::File::options().write(true).open(&path).unwrap().set_modified(later).unwrap();
    assert!(refusal(copy.path(), || grid(copy.path(), &file)).contains("inlet.csv has changed"));
}
