//! The commands: their JSON, their exit status and their files.

use crate::safe_writing::contents;
use serde_json::Value;
use std::path::Path;

fn command(folder: &Path, line: &[&str]) -> (i32, String, String) {
    let output = assert_cmd::cargo::cargo_bin_cmd!("bladerow")
        .current_dir(folder)
        .args(line)
        .output()
        .unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

fn json(line: &[&str]) -> (i32, Value) {
    let (status, out, _) = command(Path::new("."), &[line, &["--json", "--no-files"]].concat());
    (status, serde_json::from_str(&out).unwrap())
}

#[test]
fn the_json_has_the_keys_that_scripts_rely_on() {
    for name in ["run", "choke"] {
        let (status, result) = json(&[
            name,
            "machines/katsanis-radial-turbine.ron",
            "--speed",
            "5000 rad/s",
            "--mass-flow",
            "0.43",
        ]);
        assert_eq!(
            (status, &result["status"], &result["choke"]["row"]),
            (0, &"solved".into(), &"rotor".into())
        );
        for key in [
            "speed_rpm",
            "mass_flow",
            "pressure_ratio_tt",
            "pressure_ratio_ts",
            "efficiency_tt",
            "efficiency_ts",
            "power",
            "torque",
        ] {
            assert!(result["overall"][key].as_f64().unwrap() > 0.0);
        }
        for key in [
            "/choke/mass_flow",
            "/rows/0/surfaces/0/span",
            "/rows/0/surfaces/0/m/1",
            "/rows/0/surfaces/0/w_suction/1",
            "/rows/0/surfaces/0/w_pressure/1",
        ] {
            assert!(result.pointer(key).unwrap().is_number());
        }
        assert!(result["warnings"].is_array());
    }
    let (status, result) = json(&["channel", "chanel-sample"]);
    assert!(
        status == 0
            && result["choking_mass_flow"].as_f64() > result["mass_flow"].as_f64()
            && result["velocity"][2][0].is_number()
    );
}

#[test]
fn exit_statuses_tell_bad_input_from_no_solution() {
    let (status, result) = json(&["run", "katsanis-radial-turbine", "--mass-flow", "0.9"]);
    assert_eq!(
        (status, &result["status"], &result["overall"]),
        (3, &"choked".into(), &Value::Null)
    );
    let largest = format!("{:.5}", result["choke"]["mass_flow"].as_f64().unwrap());
    assert!(
        ["rotor", &largest].iter().all(|word| result["message"].as_str().unwrap().contains(word))
    );
    for line in [
        &["run", "missing.ron"][..],
        &["run", "eckardt-o", "--speed", "fast"],
        &["check", "eckardt-o", "--set", "blade=3"],
        &["channel", "eckardt-o"],
    ] {
        let (status, result) = json(line);
        assert!(status == 2 && result["error"]["remedy"].is_string());
    }
}

#[test]
fn a_printed_example_checks_and_runs_and_failures_leave_its_results_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (here, results) = (folder.path(), folder.path().join("output/mine"));
    std::fs::write(here.join("mine.ron"), command(here, &["example", "katsanis-radial-turbine"]).1)
        .unwrap();
    assert!(command(here, &["check", "mine.ron"]).1.contains("Defaults taken"));
    assert_eq!(command(here, &["run", "mine.ron", "--threads", "2"]).0, 0);
    let first = contents(&results);
    for name in [
        "report.html",
        "result.json",
        "rows.csv",
        "meridional.svg",
        "row-01-surface-velocity.png",
        "check-flow-path.png",
    ] {
        assert!(first[name].len() > 300);
    }
    assert_eq!(command(here, &["run", "mine.ron", "--mass-flow", "9"]).0, 3);
    assert_eq!(command(here, &["run", "mine.ron", "--mass-flow", "NaN"]).0, 2);
    assert!(contents(&results) == first);
    assert_eq!(command(here, &["run", "mine.ron", "--threads", "1"]).0, 0);
    assert!(contents(&results) == first);
}

#[test]
fn only_files_that_bladerow_wrote_are_replaced_or_removed() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    std::fs::write(here.join("rows.csv"), "mine").unwrap();
    let (status, _, error) = command(here, &["run", "kofskey-one-stage", "--out", "."]);
    assert!(status == 2 && error.contains("--force") && contents(here).len() == 1);
    std::fs::write(here.join("notes.txt"), "mine").unwrap();
    assert_eq!(command(here, &["run", "kofskey-one-stage", "--out", ".", "--force"]).0, 0);
    assert_eq!(command(here, &["run", "katsanis-radial-turbine", "--out", "."]).0, 0);
    assert!(here.join("notes.txt").exists() && !here.join("row-02-profiles.png").exists());
    std::fs::write(here.join("rows.csv"), "edited").unwrap();
    assert_eq!(command(here, &["run", "katsanis-radial-turbine", "--out", "."]).0, 2);
    assert_eq!(std::fs::read(here.join("rows.csv")).unwrap(), b"edited");
}

#[test]
fn a_flag_that_would_do_nothing_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for line in [
        "export eckardt-o --format stl --row impeller",
        "export eckardt-o --format npss --mass-flow 5",
        "sweep eckardt-o --vary components.1.blades=18,19 --vary components.impeller.blades=20,21",
    ] {
        assert_eq!(command(folder.path(), &line.split(' ').collect::<Vec<_>>()).0, 2, "{line}");
    }
    assert!(contents(folder.path()).is_empty());
}

#[test]
fn a_speed_may_be_a_percentage_of_the_files() {
    let run = |flags: &[&str]| json(&[&["run", "eckardt-o", "--method=meanline"], flags].concat());
    let wanted = run(&["--speed", "12600"]);
    assert_eq!(wanted.0, 0);
    assert_eq!(run(&["--speed", "90%"]), wanted);
    assert_eq!(run(&["--set", "operating_point.speed=\"90 %\""]), wanted);
    assert_eq!(run(&["--set", "operating_point.speed=25200", "--speed", "50%"]), wanted);
    for bad in ["%", "fast%", "NaN%", "1e308%", "90%%"] {
        assert_eq!(run(&["--speed", bad]).0, 2, "{bad}");
    }
    let saved = |name, key| crate::file(name, &[(key, "50%")]).text().unwrap();
    assert!(saved("eckardt-o", "operating_point.speed").contains("speed: 7000,"));
    // Half of 5390 rad/s.
    assert!(saved("katsanis-radial-turbine", "operating_point.speed").contains("speed: 25735.354"));
    let mut file = crate::file("eckardt-o", &[]);
    file.remove("operating_point.speed");
    assert!(file.set("operating_point.speed", "90%").unwrap_err().to_string().contains("no speed"));
}

#[test]
fn a_users_text_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let names =
        ["name=\"../<script>&\"", "notes=\"<script>\"", "components.0.name=\"=1+1,<script>\""];
    let line = [
        "run",
        "katsanis-radial-turbine",
        "--out",
        ".",
        "--set",
        names[0],
        "--set",
        names[1],
        "--set",
        names[2],
    ];
    assert_eq!(command(folder.path(), &line).0, 0);
    for (name, bytes) in contents(folder.path()) {
        let text = String::from_utf8_lossy(&bytes);
        assert!(
            !(name.ends_with(".html") || name.ends_with(".svg")) || !text.contains("<script"),
            "{name}"
        );
        assert!(name != "rows.csv" || text.contains("\n\"'=1+1,<script>\","));
    }
}

#[test]
fn the_stage_file_in_the_manual_solves() {
    let manual = include_str!("../../docs/stage-file.md");
    let text = manual.split("```ron").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(crate::run(&crate::machine(text, &[])).status, bladerow::Status::Solved);
}
