//! Mending a folder after a writer was killed in it.

use super::checksum::state;
use super::ledger::{self, Entry, LEDGER};
use super::lock::Lock;
use super::staging::{Change, PREFIX, SINGLE, Staging};
use crate::error::Error;
use std::fs::{self, Metadata};
use std::path::Path;
use std::time::Duration;

/// The first release put six random letters or digits after this, and took no lock.
const RELEASED_PREFIX: &str = ".bladerow-";
/// A live writer changes its staging far more often than this.
const QUIET: Duration = Duration::from_secs(1);

/// Under the `lock`, no staging of this release has a live writer. `names` are about to be written.
pub(super) fn mend(folder: &Path, lock: &Lock, names: &[&str]) -> Result<(), Error> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let folders = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    for entry in folders.collect::<Vec<_>>() {
        let (name, staging) = (entry.file_name(), Staging { folder, path: entry.path() });
        let random = |prefix: &str| {
            let rest = name.to_str()?.strip_prefix(prefix)?;
            (rest.len() == 6 && rest.bytes().all(|own| own.is_ascii_alphanumeric())).then_some(rest)
        };
        if random(PREFIX).is_some() && (lock.is_enforced || is_abandoned(&staging.path)) {
            staging.finish()?;
        } else if let Some(rest) = random(RELEASED_PREFIX) {
            mend_released(&staging, is_like_a_name(rest), names)?;
        }
    }
    Ok(())
}

/// Without a lock, only time tells.
fn is_abandoned(path: &Path) -> bool {
    let changed = || path.metadata().and_then(|own| own.modified()).ok();
    let Some(before) = changed() else { return false };
    std::thread::sleep(QUIET.saturating_sub(before.elapsed().unwrap_or_default()));
    changed() == Some(before)
}

/// A word or a date, as in `.bladerow-backup`. Random letters are so one time in 300.
fn is_like_a_name(text: &str) -> bool {
    let is_word = text[1..].bytes().all(|own| own.is_ascii_lowercase())
        && text.matches(|own| "aeiouAEIOU".contains(own)).count() >= 2;
    is_word || text.bytes().all(|own| own.is_ascii_digit())
}

fn is_older(file: &Metadata, than: &Metadata) -> bool {
    // Moving a file, or copying it with its dates, changes only this time.
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        if (file.ctime(), file.ctime_nsec()) >= (than.ctime(), than.ctime_nsec()) {
            return false;
        }
    }
    file.modified().ok().zip(than.modified().ok()).is_some_and(|(file, than)| file < than)
}

/// The names in a folder, if all are of plain files.
fn plain_files(path: &Path) -> Option<Vec<String>> {
    let name = |entry: std::io::Result<fs::DirEntry>| {
        let entry = entry.ok()?;
        entry.file_type().ok()?.is_file().then(|| entry.file_name().into_string().ok())?
    };
    fs::read_dir(path).ok()?.map(name).collect()
}

/// The first release moved the ledger first, and then the files. If the `staged` ones are those of
/// the ledger, it had found what they replace to be its own, and that still holds of older files.
fn rest_of_run(staging: &Staging, staged: &[String], listed: &[Entry]) -> Option<Vec<Change>> {
    let ledger = staging.folder.join(LEDGER).symlink_metadata().ok()?;
    let mut plan = Vec::new();
    for name in staged {
        listed.iter().find(|entry| entry.name == *name && entry.is_intact(&staging.path))?;
        let target = staging.folder.join(name);
        let found = state(&target);
        let is_free = target.symlink_metadata().map_or(true, |own| is_older(&own, &ledger));
        if is_free && found != state(&staging.path.join(name)) {
            plan.push(Change { name: name.clone(), found, is_removal: false });
        }
    }
    Some(plan)
}

/// A folder that holds anything but bladerow's files is the user's. So is one whose name looks
/// chosen, unless a run is plainly half in it.
fn mend_released(staging: &Staging, is_named: bool, names: &[&str]) -> Result<(), Error> {
    let Some(staged) = plain_files(&staging.path) else { return Ok(()) };
    let [listed, planned] =
        [staging.folder, &staging.path].map(|own| ledger::read(own).unwrap_or_default());
    let is_known = |name: &String| {
        [LEDGER, SINGLE].iter().chain(names).any(|own| own == name)
            || listed.iter().chain(&planned).any(|entry| entry.name == *name)
    };
    if !staged.iter().all(is_known) {
        return Ok(());
    }
    let plan = rest_of_run(staging, &staged, &listed).unwrap_or_default();
    let is_a_copy = is_named && !staged.is_empty() && plan.iter().all(|own| own.found.is_none());
    if !is_a_copy && is_abandoned(&staging.path) {
        staging.carry_out(&plan)?;
        staging.clear();
    }
    Ok(())
}
