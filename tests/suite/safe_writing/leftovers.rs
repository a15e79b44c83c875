//! What the first release left when it was killed. It moved the ledger first, and then the files.

use super::{contents, refusal};
use bladerow::{Method, Report};
use std::fs;
use std::path::Path;

const LEDGER: &str = ".bladerow-files";

fn report(speed: &str) -> Report {
    let machine = crate::machine("eckardt-o", &[("operating_point.speed", speed)]);
    Report::of_choke(&bladerow::run(&machine, Method::Meanline))
}

/// A folder in which the `moved` files of a second run have left their staging.
fn killed(staging: &str, moved: &[&str]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let (here, staging) = (folder.path(), folder.path().join(staging));
    report("14000").write(here, false).unwrap();
    let saved = |folder: &Path| folder.join(LEDGER).metadata().unwrap().modified().unwrap();
    // The clock of a file system may be coarse.
    while !staging.exists() || saved(&staging) <= saved(here) {
        report("13000").write(&staging, false).unwrap();
    }
    moved.iter().for_each(|name| fs::rename(staging.join(name), here.join(name)).unwrap());
    folder
}

#[test]
fn a_folder_that_was_left_mixed_is_mended() {
    let (whole, last) = (tempfile::tempdir().unwrap(), report("12000"));
    last.write(whole.path(), false).unwrap();
    let folders = [
        killed(".bladerow-x7KqP2", &[]),
        killed(".bladerow-x7KqP2", &[LEDGER]),
        killed(".bladerow-aqueix", &[LEDGER, "choke.json"]),
    ];
    for folder in folders {
        last.write(folder.path(), false).unwrap();
        assert!(contents(folder.path()) == contents(whole.path()));
    }
}

#[test]
fn a_file_that_was_edited_since_is_not() {
    let folder = killed(".bladerow-x7KqP2", &[LEDGER]);
    let (here, last) = (folder.path(), report("12000"));
    fs::write(here.join("choke.csv"), "edited").unwrap();
    assert!(last.write(here, false).is_err());
    assert!(refusal(here, || last.write(here, false)).contains("choke.csv"));
    assert_eq!(contents(here)["choke.csv"], b"edited");
}

#[test]
fn a_saved_file_clears_stagings_and_no_folder_of_the_users() {
    let folder = killed(".bladerow-backup", &[]);
    let here = folder.path();
    let files = [".bladerow-Zr81bQ/new", ".bladerow-k3Xa9T/notes.txt", ".bladerow-old/new"];
    for path in files.map(|name| here.join(name)) {
        fs::create_dir(path.parent().unwrap()).and_then(|()| fs::write(&path, "text")).unwrap();
    }
    crate::file("eckardt-o", &[]).save(here.join("mine.ron"), false).unwrap();
    assert!(!here.join(".bladerow-Zr81bQ").exists());
    for kept in [files[1], files[2], ".bladerow-backup/choke.csv"] {
        assert!(here.join(kept).exists(), "{kept}");
    }
}
