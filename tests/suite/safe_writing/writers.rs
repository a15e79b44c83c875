//! Two writers in one folder, and writers that are killed.

use super::{TABLE, contents, program, refusal, status, sweep};
use crate::file;
use bladerow::{Method, Report, SweepPlan};
use std::path::Path;
use std::process::Command;

#[test]
fn a_second_sweep_is_refused_before_anything_is_removed() {
    let (file, folder) = (file("eckardt-o", &[]), tempfile::tempdir().unwrap());
    let (here, vary) = (folder.path(), "operating_point.mass_flow=5,6");
    let plan = SweepPlan::grid(&[vary]).unwrap();
    let other = bladerow::sweep(&file, &plan, Method::Meanline, None, |_, _| true).unwrap();
    let mut messages = Vec::new();
    let meanwhile = |_, _| {
        for force in [false, true] {
            messages.push(refusal(here, || sweep(&file, vary, here, force)));
            messages.push(refusal(here, || sweep(&file, "mixing=1,2", here, force)));
            messages.push(refusal(here, || Report::of_sweep(&other).write(here, force)));
        }
        // Another command has its own files.
        status(&mut program(here, "check eckardt-o --out .")) == Some(0)
    };
    bladerow::sweep(&file, &plan, Method::Meanline, Some((here, false)), meanwhile).unwrap();
    // The first release holds the table itself.
    let table = std::fs::File::open(here.join(TABLE)).unwrap();
    table.lock().unwrap();
    messages.push(refusal(here, || sweep(&file, vary, here, true)));
    assert_eq!(messages.iter().filter(|own| own.contains("another sweep is writing")).count(), 7);
}

#[test]
fn a_report_is_never_written_beside_the_table_of_another_sweep() {
    let (file, folder) = (file("eckardt-o", &[]), tempfile::tempdir().unwrap());
    let here = folder.path();
    let report = Report::of_sweep(&sweep(&file, "mixing=1,2", here, false).unwrap());
    report.write(here, false).unwrap();
    sweep(&file, "mixing=1,3", here, true).unwrap();
    assert!(!here.join("variants.json").exists());
    assert!(refusal(here, || report.write(here, false)).contains(TABLE));
    report.write(here, true).unwrap();
    assert!(here.join("variants.json").exists() && !here.join(TABLE).exists());
}

#[test]
fn runs_into_one_folder_take_turns() {
    let reports = ["eckardt-o", "kofskey-one-stage"].map(|name| {
        let machine = crate::machine(name, &[]);
        Report::of_run(&machine, &bladerow::point(&machine, Method::Meanline))
    });
    let folder = tempfile::tempdir().unwrap();
    let whole = reports.each_ref().map(|report| {
        report.write(folder.path(), false).unwrap();
        contents(folder.path())
    });
    for _ in 0..10 {
        std::thread::scope(|scope| {
            for report in reports.iter().chain(&reports) {
                scope.spawn(|| report.write(folder.path(), false).unwrap());
            }
        });
        assert!(whole.contains(&contents(folder.path())));
    }
}

/// Kills the program as soon as `is_time`, unless it ends first.
fn kill(mut command: Command, is_time: impl Fn() -> bool) {
    let mut child = command.spawn().unwrap();
    while !is_time() && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    child.kill().and_then(|()| child.wait()).unwrap();
}

#[test]
fn the_program_mends_what_it_left_when_it_was_killed() {
    let has_rows = |out: &Path| out.join(TABLE).metadata().is_ok_and(|own| own.len() > 5000);
    let is_staging = |out: &Path| {
        out.read_dir().into_iter().flatten().flatten().any(|entry| entry.path().is_dir())
    };
    let has_result = |out: &Path| out.join("result.json").exists();
    let (run, sweep) = (
        "run eckardt-o --method meanline",
        "sweep eckardt-o --threads 1 --vary operating_point.mass_flow=4..9:600",
    );
    type Moment = fn(&Path) -> bool;
    let cases: [(_, Moment); 4] =
        [(run, is_staging), (run, has_result), (sweep, is_staging), (sweep, has_rows)];
    for (line, is_time) in cases {
        let folder = tempfile::tempdir().unwrap();
        let into = |name: &str| program(folder.path(), &format!("{line} --out {name}"));
        kill(into("killed"), || is_time(&folder.path().join("killed")));
        let [mended, whole] = ["killed", "whole"].map(|name| {
            assert_eq!(status(&mut into(name)), Some(0));
            contents(&folder.path().join(name))
        });
        assert!(mended == whole, "{line}");
    }
}
