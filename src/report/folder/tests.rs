//! A writer is killed at each of its steps on the disk, and then again while it mends the folder.

use super::write;
use crate::formats::store::{self, disk::STEPS_LEFT};
use crate::{Error, Method, Monitor, Report, StageFile, SweepPlan};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const RELEASED: &str = "tests/format-1/sweeps/duct";
const FLOWS: &str = "operating_point.mass_flow=4.5,20,5,6";

type Contents = BTreeMap<String, Vec<u8>>;
type Job<'a> = &'a dyn Fn(&Path) -> Result<(), Error>;

/// A folder in it counts as an empty file.
fn contents(folder: &Path) -> Contents {
    let entry = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap_or_default())
    };
    folder.read_dir().unwrap().flatten().map(entry).collect()
}

fn folder_with(contents: &Contents) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    contents.iter().for_each(|(name, own)| fs::write(folder.path().join(name), own).unwrap());
    folder
}

fn after(start: &Contents, job: Job) -> Contents {
    let folder = folder_with(start);
    job(folder.path()).unwrap();
    contents(folder.path())
}

fn notes() -> Contents {
    [("notes.txt".into(), "mine".into())].into()
}

/// Whether the job needed all of its `steps`, or more.
fn is_killed(steps: usize, job: Job, folder: &Path) -> bool {
    STEPS_LEFT.set(steps);
    let outcome = job(folder);
    let is_killed = STEPS_LEFT.replace(usize::MAX) == 0;
    assert!(is_killed || outcome.is_ok(), "{outcome:?}");
    is_killed
}

/// Shows `check` the folder after a kill at each step, and counts them.
fn kill_at_each_step(start: &Contents, job: Job, mut check: impl FnMut(&Path, usize)) -> usize {
    let kill = |&steps: &usize| {
        let folder = folder_with(start);
        is_killed(steps, job, folder.path()).then(|| check(folder.path(), steps)).is_some()
    };
    (0..).take_while(kill).count()
}

fn files(names: &[&str], text: &str) -> Vec<(String, Vec<u8>)> {
    names.iter().map(|name| (name.to_string(), format!("{text} {name}").into())).collect()
}

fn example(name: &str) -> StageFile {
    StageFile::parse(name, crate::example(name).unwrap()).unwrap()
}

#[test]
fn a_killed_run_is_undone_or_finished_by_the_next_command() {
    let [old, new] = ["kofskey-one-stage", "eckardt-o"].map(|name| {
        let machine = example(name).machine().unwrap();
        Report::of_run(&machine, &crate::point(&machine, Method::Meanline))
    });
    let map: Job = &|folder| write(folder, "map", &files(&["map.csv"], "a"), false);
    let run: Job = &|folder| new.write(folder, false);
    let start = after(&notes(), &|folder| old.write(folder, false));
    let whole = [after(&start, map), after(&after(&start, run), map)];
    let mut seen = [0; 2];
    kill_at_each_step(&start, run, |folder, steps| {
        map(folder).unwrap();
        let found = contents(folder);
        seen[whole.iter().position(|own| *own == found).unwrap_or_else(|| panic!("{steps}"))] += 1;
    });
    assert!(seen[0] > 10 && seen[1] > 10, "{seen:?}");
}

#[test]
fn a_kill_while_mending_is_mended_too() {
    let start = after(&notes(), &|folder| write(folder, "run", &files(&["a", "b"], "old"), false));
    let second: Job = &|folder| write(folder, "run", &files(&["a", "c"], "new"), false);
    let third: Job = &|folder| write(folder, "run", &files(&["a"], "last"), false);
    let whole = after(&start, third);
    let count = kill_at_each_step(&start, second, |_, first| {
        for steps in 0.. {
            let folder = folder_with(&start);
            is_killed(first, second, folder.path());
            let is_killed = is_killed(steps, third, folder.path());
            third(folder.path()).unwrap();
            assert_eq!(contents(folder.path()), whole, "{first}, {steps}");
            if !is_killed {
                break;
            }
        }
    });
    assert!(count > 15);
}

#[test]
fn an_edit_after_a_kill_outlives_the_mending() {
    let run = |text| move |folder: &Path| write(folder, "run", &files(&["a", "b"], text), false);
    let count = kill_at_each_step(&after(&notes(), &run("old")), &run("new"), |folder, _| {
        fs::write(folder.join("b"), "edited").unwrap();
        assert!(matches!(run("last")(folder), Err(Error::Input(_))));
        assert_eq!(contents(folder)["b"], b"edited");
    });
    assert!(count > 15);
}

#[test]
fn a_single_file_is_whole_and_its_staging_is_cleared() {
    let save =
        |name: &'static str| move |folder: &Path| store::write(&folder.join(name), b"new", true);
    let count = kill_at_each_step(&notes(), &save("notes.txt"), |folder, _| {
        save("other")(folder).unwrap();
        let found = contents(folder);
        assert!(found.len() == 2 && [&b"mine"[..], b"new"].contains(&&found["notes.txt"][..]));
    });
    assert!(count > 5);
}

/// The file of the released sweep, which takes no time to build.
fn duct() -> StageFile {
    let mark = fs::read_to_string(Path::new(RELEASED).join(".bladerow-sweep")).unwrap();
    StageFile::parse("duct", mark.splitn(3, '\n').last().unwrap()).unwrap()
}

/// With a summary that stands for the plots, which are slow to draw.
fn sweep(file: &StageFile, vary: &str, folder: &Path, force: bool) -> Result<(), Error> {
    let (plan, folder) = (SweepPlan::grid(&[vary])?, Some((folder, force)));
    let (result, claim) =
        Monitor::default().sweep_and_hold(file, &plan, Method::Meanline, folder)?;
    claim.unwrap().report(&result.signature, &files(&["variants.json", "plot"], &result.signature))
}

#[test]
fn a_killed_sweep_goes_on_and_never_stands_beside_the_plots_of_another() {
    let file = duct();
    let old: Job = &|folder| sweep(&file, "operating_point.mass_flow=5,5.5", folder, false);
    let new = |force| {
        let file = &file;
        move |folder: &Path| sweep(file, FLOWS, folder, force)
    };
    let (start, whole) = (after(&notes(), old), after(&notes(), &new(false)));
    let count = kill_at_each_step(&start, &new(true), |folder, steps| {
        let found = contents(folder);
        if found.get("points.csv") == start.get("points.csv") {
            return assert!(start.iter().all(|(name, own)| found[name] == *own), "{steps}");
        }
        let is_stale = |name: &str| found.get(name) == start.get(name);
        assert!(
            !found.contains_key("points.csv") || !is_stale("plot") && !is_stale("variants.json")
        );
        for again in (steps % 7..40).step_by(7) {
            is_killed(again, &new(false), folder);
        }
        new(false)(folder).unwrap();
        assert!(contents(folder) == whole, "{steps}");
    });
    assert!(count > 50);
}

#[test]
fn a_released_sweep_loses_no_row_to_a_kill_while_it_is_taken_over() {
    let (file, mut start) = (duct(), contents(Path::new(RELEASED)));
    let table = start.get_mut("points.csv").unwrap();
    table.truncate(table.len() - 80);
    let job: Job = &|folder| sweep(&file, FLOWS, folder, false);
    let whole = after(&start, job);
    assert!(String::from_utf8_lossy(&whole["points.csv"]).contains("solved_by"));
    let count = kill_at_each_step(&start, job, |folder, steps| {
        job(folder).unwrap();
        assert!(contents(folder) == whole, "{steps}");
    });
    assert!(count > 40);
}
