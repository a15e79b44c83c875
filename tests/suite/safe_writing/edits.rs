//! What a user wrote or edited stays, unless `--force` is given.

use super::{EDITS, MARK, TABLE, contents, edit, program, refusal, status, sweep, with_cell};
use crate::file;
use std::fs;

const FLOWS: &str = "operating_point.mass_flow=5..6:5";

#[test]
fn an_edited_table_is_refused_whether_the_sweep_was_finished_or_not() {
    let (file, folder) = (file("eckardt-o", &[]), tempfile::tempdir().unwrap());
    let (folder, path) = (folder.path(), folder.path().join(TABLE));
    sweep(&file, FLOWS, folder, false).unwrap();
    let whole = contents(folder);
    for change in EDITS {
        for lines in [6, 5] {
            edit(&path, |own| change(&own.split_inclusive('\n').take(lines).collect::<String>()));
            let message = refusal(folder, || sweep(&file, FLOWS, folder, false));
            assert!(message.contains(TABLE) && message.contains("--force"), "{message}");
            sweep(&file, FLOWS, folder, true).unwrap();
            assert!(contents(folder) == whole);
        }
    }
    // An edited last row is no half-written one, though it has lost its line end.
    edit(&path, |own| with_cell(own, 4, "efficiency_tt", |_| "0.99".into()).trim_end().into());
    assert!(refusal(folder, || sweep(&file, FLOWS, folder, false)).contains("line 6"));
}

#[test]
fn a_table_that_is_saved_during_the_sweep_gets_no_more_rows() {
    let (file, folder) = (file("eckardt-o", &[]), tempfile::tempdir().unwrap());
    let (plan, path) = (bladerow::SweepPlan::grid(&[FLOWS]).unwrap(), folder.path().join(TABLE));
    let save = |_, _| fs::write(&path, "mine").is_ok();
    let method = bladerow::Method::Meanline;
    let error = bladerow::sweep(&file, &plan, method, Some((folder.path(), false)), save);
    assert!(error.unwrap_err().to_string().contains("while the sweep was writing"));
    assert_eq!(fs::read(&path).unwrap(), b"mine");
}

#[test]
fn an_edited_plot_stops_a_new_sweep_before_it_starts() {
    let folder = tempfile::tempdir().unwrap();
    let (here, file) = (folder.path(), file("eckardt-o", &[]));
    let line = format!("sweep eckardt-o --vary {FLOWS} --out .");
    assert_eq!(status(&mut program(here, &line)), Some(0));
    fs::remove_file(here.join(TABLE)).unwrap();
    edit(&here.join("trade-offs.svg"), |own| own.replace("Eckardt", "Our"));
    assert!(refusal(here, || sweep(&file, "mixing=1,2", here, false)).contains("trade-offs.svg"));
    sweep(&file, "mixing=1,2", here, true).unwrap();
    assert!(contents(here).keys().eq([".bladerow-files", MARK, TABLE]));
}

#[test]
fn a_users_file_under_a_hidden_name_stays() {
    for name in [MARK, ".bladerow-files", ".bladerow-lock"] {
        let (file, folder) = (file("eckardt-o", &[]), tempfile::tempdir().unwrap());
        fs::write(folder.path().join(name), "my notes\n").unwrap();
        assert!(
            refusal(folder.path(), || sweep(&file, FLOWS, folder.path(), false)).contains(name)
        );
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_the_users_and_is_never_written_through() {
    let line = format!("sweep eckardt-o --vary {FLOWS} --out out");
    for name in [TABLE, MARK, "variants.json", ".bladerow-files"] {
        let folder = tempfile::tempdir().unwrap();
        let here = folder.path();
        let (link, kept) = (here.join("out").join(name), here.join("kept"));
        assert_eq!(status(&mut program(here, &line)), Some(0));
        fs::rename(&link, &kept).unwrap();
        std::os::unix::fs::symlink(&kept, &link).unwrap();
        let before = fs::read(&kept).unwrap();
        assert!(status(&mut program(here, &line)) == Some(2) && link.is_symlink(), "{name}");
        let forced = status(&mut program(here, &format!("{line} --vary mixing=1 --force")));
        assert!(forced == Some(0) && !link.is_symlink() && fs::read(&kept).unwrap() == before);
    }
}
