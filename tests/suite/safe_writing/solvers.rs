//! Rows of an earlier solver are kept, and never pass for today's.

use super::{MARK, TABLE, contents, edit, refusal, sweep};
use crate::file;
use bladerow::StageFile;
use std::path::Path;

const VERSION: &str = env!("CARGO_PKG_VERSION");

fn with_clearance(clearance: &str) -> StageFile {
    file("eckardt-o", &[("components.impeller.clearance", clearance)])
}

/// Rows that today's solver does not give: they are of one clearance, and the mark has another.
fn of_other_models(folder: &Path, vary: &str) -> StageFile {
    sweep(&with_clearance("0.372"), vary, folder, false).unwrap();
    edit(&folder.join(MARK), |own| own.replace("clearance: 0.372", "clearance: 0.5"));
    with_clearance("0.5")
}

#[test]
fn a_finished_table_of_other_models_opens_with_a_warning() {
    let (folder, vary) = (tempfile::tempdir().unwrap(), "operating_point.mass_flow=0,5,6");
    let file = of_other_models(folder.path(), vary);
    let before = contents(folder.path());
    let result = sweep(&file, vary, folder.path(), false).unwrap();
    // The first point has no machine, and so is the same by any model.
    assert!(result.warnings[0].contains("2 other figures, first row 2"), "{result}");
    assert!(result.to_string().contains(&result.warnings[0]) && contents(folder.path()) == before);
    assert!(sweep(&file, vary, folder.path(), true).unwrap().warnings.is_empty());
}

#[test]
fn an_unfinished_table_of_other_models_goes_on_and_names_the_solver_of_each_row() {
    let (folder, vary) = (tempfile::tempdir().unwrap(), "operating_point.mass_flow=5..6:4");
    let (here, path) = (folder.path(), folder.path().join(TABLE));
    let file = of_other_models(here, vary);
    let stored = std::fs::read_to_string(&path).unwrap();
    edit(&path, |own| own[..own.len() - 100].into());
    let result = sweep(&file, vary, here, false).unwrap();
    let whose = format!("rows 1 to 3 by {VERSION}, rows 4 to 4 by {VERSION} (2)");
    assert!(result.warnings.len() == 2 && result.warnings[1].contains(&whose), "{result}");
    let now = std::fs::read_to_string(&path).unwrap();
    let kept = stored.lines().zip(["solved_by", VERSION, VERSION, VERSION]);
    assert!(now.starts_with(&kept.map(|(own, by)| format!("{own},{by}\n")).collect::<String>()));
    assert!(now.ends_with(&format!(",{VERSION} (2)\n")) && now.lines().count() == 5);
    assert_eq!(sweep(&file, vary, here, false).unwrap().warnings, result.warnings);
    edit(&path, |own| own.replace(" (2)", ""));
    assert!(refusal(here, || sweep(&file, vary, here, false)).contains("line 5"));
}

#[test]
fn another_version_is_no_cause_for_a_refusal_but_a_newer_format_is() {
    let (folder, file) = (tempfile::tempdir().unwrap(), file("eckardt-o", &[]));
    let again = || sweep(&file, "operating_point.mass_flow=5,20", folder.path(), false);
    let first = serde_json::json!(again().unwrap());
    edit(&folder.path().join(MARK), |own| own.replacen(VERSION, "0.0.1", 1));
    assert_eq!(serde_json::json!(again().unwrap()), first);
    edit(&folder.path().join(MARK), |own| own.replacen("\"format\":2", "\"format\":3", 1));
    assert!(refusal(folder.path(), again).contains("newer"));
}
