//! The hidden folder in which files are made whole before they take their places.
//!
//! Until it holds a plan, nothing outside it has changed, and it can be thrown away. From then on
//! any writer can carry the plan out, so a kill leaves the old files or leads to the new ones.

use super::checksum::state;
use super::disk::{self, NewFile};
use super::ledger::{LEDGER, is_plain};
use crate::error::Error;
use serde::{Deserialize, Serialize};
use std::fs;
use std::path::{Path, PathBuf};

pub(super) const PREFIX: &str = ".bladerow-staging-";
const PLAN: &str = ".plan";
/// A single file on its way, under a name that the first release used too.
pub(super) const SINGLE: &str = "new";

/// One name of the folder that is to change.
#[derive(Serialize, Deserialize)]
pub(super) struct Change {
    pub name: String,
    /// What may be replaced. Anything else was put there since, by the user.
    pub found: Option<String>,
    /// Otherwise the staged file of that name takes its place.
    pub is_removal: bool,
}

pub(super) struct Staging<'a> {
    pub folder: &'a Path,
    pub path: PathBuf,
}

impl<'a> Staging<'a> {
    /// Does a `job` in a new one, which is then cleared unless its plan is half done.
    pub fn with<T>(
        folder: &'a Path,
        job: impl FnOnce(&Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let staging = Self { folder, path: disk::create_unique_folder(folder, PREFIX)? };
        let outcome = job(&staging);
        if outcome.is_ok() || !staging.path.join(PLAN).exists() {
            staging.clear();
        }
        outcome
    }

    pub fn add(&self, name: &str, content: &[u8]) -> Result<(), Error> {
        disk::create(&self.path.join(name), &self.folder.join(name), |file| file.add(content))
    }

    /// Fills a file here, and moves it to `target` in one step.
    pub fn put(
        &self,
        target: &Path,
        fill: impl FnOnce(&mut NewFile) -> Result<(), Error>,
    ) -> Result<(), Error> {
        disk::create(&self.path.join(SINGLE), target, fill)?;
        disk::rename(&self.path.join(SINGLE), target)
    }

    /// Returns the names that were left alone, as the user had changed them meanwhile.
    pub fn commit(&self, plan: &[Change]) -> Result<Vec<String>, Error> {
        let text = serde_json::to_vec(plan).expect("a plan holds only text");
        self.put(&self.path.join(PLAN), |file| file.add(&text))?;
        self.carry_out(plan)
    }

    /// Can be done again after a kill, as a file that has moved is no longer here.
    pub fn carry_out(&self, plan: &[Change]) -> Result<Vec<String>, Error> {
        let mut left = Vec::new();
        for change in plan.iter().filter(|change| is_plain(&change.name)) {
            let (staged, target) = (self.path.join(&change.name), self.folder.join(&change.name));
            if !change.is_removal && !staged.exists() {
                continue;
            }
            match state(&target) {
                now @ Some(_) if now != change.found => left.push(change.name.clone()),
                _ if change.is_removal => disk::remove(&target)?,
                _ => disk::rename(&staged, &target)?,
            }
        }
        Ok(left)
    }

    /// Ends the work of a writer that was killed. The ledger changes last, so if it is no longer the
    /// one that was found, the plan is done or a later run has overtaken it.
    pub fn finish(&self) -> Result<(), Error> {
        let text = fs::read(self.path.join(PLAN)).unwrap_or_default();
        let plan: Vec<Change> = serde_json::from_slice(&text).unwrap_or_default();
        if plan.last().is_some_and(|last| last.found == state(&self.folder.join(LEDGER))) {
            self.carry_out(&plan)?;
        }
        self.clear();
        Ok(())
    }

    /// What cannot be removed does no harm, and the next writer tries again.
    pub fn clear(&self) {
        let entries = fs::read_dir(&self.path).into_iter().flatten().flatten();
        let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        // A plan must not outlive its files, and a ledger is the proof that they are bladerow's.
        paths.sort_by_key(|path| (!path.ends_with(PLAN), path.ends_with(LEDGER)));
        let emptied = paths.iter().try_for_each(|path| disk::remove(path));
        let _ = emptied.and_then(|()| disk::remove_folder(&self.path));
    }
}
