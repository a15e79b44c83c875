//! A sweep knows every table that any of its points reads.

use super::{refusal, sweep};
use crate::file;
use bladerow::{Method, SweepPlan};
use std::path::Path;

fn save(folder: &Path, name: &str, temperature: u32) {
    let text = format!("span,T0\n0,{temperature}\n1,{temperature}\n");
    std::fs::write(folder.join(name), text).unwrap();
}

fn source(name: &str) -> String {
    format!(r#"(file:"{name}",span:"span",value:"T0")"#)
}

#[test]
fn a_changed_table_is_refused_by_name_wherever_it_is_named() {
    let key = "inlet.total_temperature";
    for (own, vary, changed) in [
        ("a.csv", format!("{key}={};{}", source("a.csv"), source("b.csv")), "b.csv"),
        ("a.csv", format!("{key}.file=a.csv,../in/b.csv"), "b.csv"),
        ("a.csv", format!("{key}.FILE=a.csv,bare"), "bare"),
        ("a.csv", format!("{key}.file=a.csv,missing.csv"), "missing.csv"),
        ("b.csv", "operating_point.mass_flow=99,5".into(), "b.csv"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let [tables, out] = ["in", "out"].map(|name| folder.path().join(name));
        std::fs::create_dir(&tables).unwrap();
        ["a.csv", "b.csv", "bare"].iter().for_each(|name| save(&tables, name, 300));
        let file = file("eckardt-o", &[(key, &source(own))]).in_folder(&tables);
        let ratio = |force| {
            let result = sweep(&file, &vary, &out, force)?;
            Ok(result.points[1].overall.as_ref().map(|own| own.pressure_ratio_tt))
        };
        let first = ratio(false).unwrap();
        save(&tables, "unread.csv", 1);
        save(&tables, "a.csv", 300);
        assert_eq!(ratio(false).unwrap(), first);
        save(&tables, changed, 350);
        let message = refusal(&out, || ratio(false));
        assert!(message.contains(&format!("{changed} has changed")), "{message}");
        assert!(ratio(true).unwrap().unwrap() < first.unwrap_or(2.0) - 0.1, "{vary}");
    }
}

#[test]
fn a_table_that_changes_during_a_sweep_gives_no_row() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    save(here, "a.csv", 300);
    let file = file("eckardt-o", &[("inlet.total_temperature", &source("a.csv"))]).in_folder(here);
    let plan = SweepPlan::grid(&["mixing=1,2"]).unwrap();
    let change = |_, _| {
        save(here, "a.csv", 350);
        true
    };
    let outcome = bladerow::sweep(&file, &plan, Method::Meanline, Some((here, false)), change);
    assert!(outcome.unwrap_err().to_string().contains("a.csv: this table has changed"));
    assert_eq!(std::fs::read_to_string(here.join(super::TABLE)).unwrap().lines().count(), 1);
}

#[test]
fn a_setting_makes_another_sweep_and_a_comment_does_not() {
    let folder = tempfile::tempdir().unwrap();
    let again = |file| sweep(&file, "operating_point.mass_flow=5,6", folder.path(), false);
    let first = again(file("eckardt-o", &[])).unwrap();
    let text = format!("// Checked.\n{}", bladerow::example("eckardt-o").unwrap());
    let commented = again(bladerow::StageFile::parse("copy", &text).unwrap()).unwrap();
    assert_eq!(commented.signature, first.signature);
    let message = refusal(folder.path(), || again(file("eckardt-o", &[("mixing", "2")])));
    assert!(message.contains("a setting has changed"));
}
