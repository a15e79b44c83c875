//! Nothing that a user wrote is lost, and no result is stale or mixed.

mod edits;
mod leftovers;
mod outputs;
mod solvers;
mod tables;
mod writers;

use bladerow::{Error, Method, StageFile, SweepPlan, SweepResult};
use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Stdio};

const TABLE: &str = "points.csv";
const MARK: &str = ".bladerow-sweep";

/// A folder in it counts as an empty file.
pub fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entry = |own: std::fs::DirEntry| {
        (own.file_name().into_string().unwrap(), std::fs::read(own.path()).unwrap_or_default())
    };
    folder.read_dir().unwrap().flatten().map(entry).collect()
}

pub fn edit(path: &Path, change: impl Fn(&str) -> String) {
    let text = std::fs::read_to_string(path).unwrap();
    assert_ne!(change(&text), text);
    std::fs::write(path, change(&text)).unwrap();
}

/// With one cell changed, in the row of this index.
pub fn with_cell(table: &str, row: usize, column: &str, change: impl Fn(&str) -> String) -> String {
    let mut lines: Vec<String> = table.lines().map(String::from).collect();
    let place = lines[0].split(',').position(|own| own == column).unwrap();
    let mut cells: Vec<String> = lines[row + 1].split(',').map(String::from).collect();
    cells[place] = change(&cells[place]);
    lines[row + 1] = cells.join(",");
    lines.join("\n") + "\n"
}

fn with_lines(table: &str, change: impl Fn(&mut Vec<&str>)) -> String {
    let mut lines = table.lines().collect();
    change(&mut lines);
    lines.join("\n") + "\n"
}

/// What people do to a table whose second row is solved.
pub const EDITS: [fn(&str) -> String; 13] = [
    |table| table.replace('\n', ",note\n"),
    |table| with_cell(table, 1, "efficiency_tt", |_| "0.99".into()),
    |table| with_cell(table, 1, "pressure_ratio_tt", |_| "2.5".into()),
    |table| with_cell(table, 1, "status", |_| "stalled".into()),
    |table| with_cell(table, 1, "message", |_| "build this".into()),
    |table| with_lines(table, |lines| lines.swap(1, 2)),
    |table| with_lines(table, |lines| lines.insert(2, "")),
    |table| with_lines(table, |lines| lines.push(lines[1])),
    |table| with_lines(table, |lines| *lines = [&lines[..2], &lines[3..]].concat()),
    |table| table.replace('\n', "\r\n"),
    |table| table.replace(".0,", ","),
    |table| format!("{table}checked by JK"),
    |_| "x,y\n1,2\n".into(),
];

fn sweep(file: &StageFile, vary: &str, folder: &Path, force: bool) -> Result<SweepResult, Error> {
    let plan = SweepPlan::grid(&[vary])?;
    bladerow::sweep(file, &plan, Method::Meanline, Some((folder, force)), |_, _| true)
}

/// The message of a job that must be refused as bad input, and leave the folder as it was.
#[track_caller]
pub fn refusal<T>(folder: &Path, job: impl FnOnce() -> Result<T, Error>) -> String {
    let before = contents(folder);
    let Err(Error::Input(error)) = job() else { panic!("it was not refused") };
    assert!(contents(folder) == before, "{error}");
    error.to_string()
}

fn program(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bladerow"));
    command.current_dir(folder).args(line.split(' ')).stdout(Stdio::null());
    command
}

fn status(command: &mut Command) -> Option<i32> {
    command.output().unwrap().status.code()
}
