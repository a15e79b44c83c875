//! What a release promises: a program written against it keeps working, and a file that it stored
//! opens whole. Additions pass these tests. A removal, a new name or a new type does not.
//!
//! The lists here and the files in `tests/format-1` are added to, and never edited.

mod blades;
mod drift;
mod fields;
mod files;
mod flags;
mod functions;
mod keys;
mod sweeps;
mod traits;
mod variants;

use serde_json::Value;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const FROZEN: &str = "tests/format-1";

/// `PhantomData` is never coerced, so a type that only dereferences to the wanted one is refused.
fn type_of<T>(_: &T) -> PhantomData<T> {
    PhantomData
}

fn frozen(name: &str) -> PathBuf {
    Path::new(FROZEN).join(name)
}

fn text(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|own| own.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{} is empty", folder.display());
    paths
}

/// A copy of a frozen folder, in which the program may write.
fn copy_of(folder: &Path) -> tempfile::TempDir {
    fn copy(from: &Path, to: &Path) {
        for path in entries(from) {
            let target = to.join(path.file_name().unwrap());
            if path.is_dir() {
                std::fs::create_dir(&target).unwrap();
                copy(&path, &target);
            } else {
                std::fs::copy(&path, &target).unwrap();
            }
        }
    }
    let temporary = tempfile::tempdir().unwrap();
    copy(folder, temporary.path());
    temporary
}

fn program<'a>(folder: &Path, words: impl IntoIterator<Item = &'a str>) -> Output {
    Command::new(env!("CARGO_BIN_EXE_bladerow")).current_dir(folder).args(words).output().unwrap()
}

/// Every number in `value`, with a path in which an item of a list goes by its name if it has one.
fn numbers(path: &str, value: &Value) -> Vec<(String, f64)> {
    let item = |(index, own): (usize, &Value)| {
        let name = own["name"].as_str().or(own["source"].as_str());
        numbers(&format!("{path}[{}]", name.map_or(index.to_string(), String::from)), own)
    };
    match value {
        Value::Object(fields) => {
            fields.iter().flat_map(|(key, own)| numbers(&format!("{path}.{key}"), own)).collect()
        }
        Value::Array(items) => items.iter().enumerate().flat_map(item).collect(),
        _ => value.as_f64().map(|number| (path.into(), number)).into_iter().collect(),
    }
}

/// The lines of a record, each `name = numbers`, that `found` lacks or misses by more than the
/// `tolerance` of that name and number.
fn departures(
    record: &Path,
    found: &[(String, Vec<f64>)],
    tolerance: impl Fn(&str, f64) -> f64,
) -> Vec<String> {
    let depart = |line: &str| {
        let (name, values) = line.split_once(" = ").unwrap();
        let recorded: Vec<f64> = values.split(' ').map(|own| own.parse().unwrap()).collect();
        let now = found.iter().find(|own| own.0 == name).map_or(&[][..], |own| &own.1);
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance(name, *a);
        let is_same = now.len() == recorded.len() && recorded.iter().zip(now).all(is_near);
        (!is_same).then(|| format!("{}: {line}, but now {now:?}", record.display()))
    };
    let lines = text(record);
    assert!(!lines.is_empty(), "{} is empty", record.display());
    lines.lines().filter_map(depart).collect()
}

#[track_caller]
fn assert_none(faults: &[String]) {
    let first = faults[..faults.len().min(40)].join("\n");
    assert!(faults.is_empty(), "{} faults:\n{first}", faults.len());
}
