//! A closed or full output never panics, and the exit status stays true.

use super::{program, status};
use std::process::Stdio;

/// Each command, its exit status, and that if its output is lost.
const CASES: [(&str, i32, i32); 9] = [
    ("run missing.ron", 2, 2),
    ("run missing.ron --json", 2, 2),
    ("run --unknown", 2, 2),
    ("--help", 0, 1),
    ("--version", 0, 1),
    ("example", 0, 1),
    ("completions bash", 0, 1),
    ("run eckardt-o --method meanline --mass-flow 99 --json", 3, 1),
    ("choke eckardt-o --method meanline --out .", 0, 1),
];

fn check(output: fn() -> Stdio, is_lost: bool) {
    for (line, usual, lost) in CASES {
        let folder = tempfile::tempdir().unwrap();
        let command = || program(folder.path(), line);
        let both = status(command().stdout(output()).stderr(output()));
        assert_eq!(both, Some(if is_lost { lost } else { usual }), "{line}");
        assert_eq!(folder.path().join("choke.json").exists(), line.starts_with("choke"));
        assert_eq!(status(command().stderr(output())), Some(usual), "{line}");
    }
}

#[test]
fn a_reader_that_has_gone_changes_no_status() {
    check(|| std::io::pipe().unwrap().1.into(), false);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_output_is_a_result_that_was_not_written() {
    check(|| std::fs::File::options().write(true).open("/dev/full").unwrap().into(), true);
}
