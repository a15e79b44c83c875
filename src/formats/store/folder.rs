//! A folder that one writer holds, and in which it replaces a command's files as one.

use super::checksum::{checksum, state};
use super::disk::NewFile;
use super::ledger::{self, Entry, LEDGER};
use super::leftovers;
use super::lock::Lock;
use super::staging::{Change, Staging};
use crate::error::{Error, InputError};
use std::path::Path;
use std::time::{Duration, Instant};

const LOCK: &str = ".bladerow-lock";
/// Writing takes milliseconds, so a writer that holds the folder for this long is stuck.
const PATIENCE: Duration = Duration::from_secs(10);

pub(crate) struct Folder<'a> {
    path: &'a Path,
    _lock: Lock,
}

fn in_the_way(path: &Path) -> Error {
    let remedy = if path.is_dir() {
        "choose another folder with --out"
    } else {
        "choose another folder with --out, or replace it with --force"
    };
    let cause = "this is in the way, and bladerow did not write it as it now is";
    InputError::new(path.display(), cause, remedy).into()
}

impl<'a> Folder<'a> {
    /// Waits for any other writer, and mends what a killed one left. `names` are about to be written.
    pub fn open(path: &'a Path, names: &[&str]) -> Result<Self, Error> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            if let Some(lock) = Lock::take(path, LOCK)? {
                leftovers::mend(path, &lock, names)?;
                return Ok(Self { path, _lock: lock });
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        let remedy = "wait for it, or choose another folder";
        Err(InputError::new(path.display(), "another bladerow is writing here", remedy).into())
    }

    /// Fills a file, and puts it in the place of whatever has its `path` in this folder.
    pub fn replace(
        &self,
        path: &Path,
        fill: impl FnOnce(&mut NewFile) -> Result<(), Error>,
    ) -> Result<(), Error> {
        Staging::with(self.path, |staging| staging.put(path, fill))
    }

    /// The content of a file, if it is as bladerow wrote it.
    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        ledger::read(self.path)?.iter().find(|own| own.name == name && own.is_intact(self.path))?;
        std::fs::read(self.path.join(name)).ok()
    }

    fn ledger(&self, force: bool) -> Result<Vec<Entry>, Error> {
        let path = self.path.join(LEDGER);
        let replaced = (force && !path.is_dir()).then(Vec::new);
        ledger::read(self.path).or(replaced).ok_or_else(|| in_the_way(&path))
    }

    /// A change of what has this name, which must be bladerow's own unless `force` is set.
    fn claim(&self, name: &str, listed: &[Entry], force: bool) -> Result<Change, Error> {
        let path = self.path.join(name);
        let found = state(&path);
        let is_ours =
            |sum: &String| listed.iter().any(|own| own.name == name && own.checksum == *sum);
        if path.is_dir() || !(force || found.as_ref().is_none_or(is_ours)) {
            return Err(in_the_way(&path));
        }
        Ok(Change { name: name.into(), found, is_removal: false })
    }

    /// Puts `files` in the place of those that the same `command` left here.
    pub fn write(
        &self,
        command: &str,
        files: &[(String, Vec<u8>)],
        force: bool,
    ) -> Result<(), Error> {
        let listed = self.ledger(force)?;
        let claims = files.iter().map(|(name, _)| self.claim(name, &listed, force));
        let mut plan: Vec<Change> = claims.collect::<Result<_, _>>()?;
        let (stale, kept): (Vec<_>, Vec<_>) = (listed.into_iter())
            .filter(|own| files.iter().all(|(name, _)| *name != own.name))
            .partition(|own| own.command == command);
        // A plot of a row that the machine no longer has would pass for a present result.
        let removal =
            |own: Entry| Change { name: own.name, found: Some(own.checksum), is_removal: true };
        plan.extend(stale.into_iter().filter(|own| own.is_intact(self.path)).map(removal));
        let written = files.iter().map(|(name, content)| Entry {
            command: command.into(),
            checksum: checksum(content),
            name: name.clone(),
        });
        self.commit(plan, files, kept.into_iter().chain(written))
    }

    /// Removes every file of a `command`. If that is allowed, `first` is done before it.
    pub fn withdraw(
        &self,
        command: &str,
        force: bool,
        first: impl FnOnce() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (gone, kept): (Vec<_>, Vec<_>) =
            self.ledger(force)?.into_iter().partition(|own| own.command == command);
        let removal =
            |own: &Entry| Ok(Change { is_removal: true, ..self.claim(&own.name, &gone, force)? });
        let plan: Vec<Change> = gone.iter().map(removal).collect::<Result<_, Error>>()?;
        first()?;
        if plan.is_empty() { Ok(()) } else { self.commit(plan, &[], kept.into_iter()) }
    }

    fn commit(
        &self,
        mut plan: Vec<Change>,
        files: &[(String, Vec<u8>)],
        ledger: impl Iterator<Item = Entry>,
    ) -> Result<(), Error> {
        let found = state(&self.path.join(LEDGER));
        plan.push(Change { name: LEDGER.into(), found, is_removal: false });
        let left = Staging::with(self.path, |staging| {
            files.iter().try_for_each(|(name, content)| staging.add(name, content))?;
            staging.add(LEDGER, ledger.map(|own| own.line()).collect::<String>().as_bytes())?;
            staging.commit(&plan)
        })?;
        left.first().map_or(Ok(()), |name| Err(in_the_way(&self.path.join(name))))
    }
}
