//! A folder that one sweep holds, from before its first row until its plots are written.

use super::mark::{Found, MARK, TABLE};
use crate::error::{Error, InputError};
use crate::formats::store::{Folder, Lock, disk};
use std::fs::{File, TryLockError};
use std::path::Path;

/// What the folder's ledger calls the writer of the summary and the plots.
pub(crate) const COMMAND: &str = "sweep";
pub(crate) const SUMMARY: &str = "variants.json";
/// It is apart from the folder's own lock, so that other commands can write during a sweep.
const LOCK: &str = ".bladerow-sweep-lock";

pub(crate) struct Claim<'a> {
    pub(super) folder: &'a Path,
    pub(super) force: bool,
    _lock: Lock,
}

impl<'a> Claim<'a> {
    pub fn take(folder: &'a Path, force: bool) -> Result<Self, Error> {
        let table = folder.join(TABLE);
        // The first release locks the table itself.
        let is_locked = |file: File| {
            let locked = file.try_lock_shared();
            let _ = file.unlock();
            matches!(locked, Err(TryLockError::WouldBlock))
        };
        match Lock::take(folder, LOCK)? {
            Some(lock) if !(table.is_file() && File::open(&table).is_ok_and(is_locked)) => {
                Ok(Self { folder, force, _lock: lock })
            }
            _ => {
                let remedy = "wait for it, or choose another folder with --out";
                Err(InputError::new(table.display(), "another sweep is writing this", remedy)
                    .into())
            }
        }
    }

    pub(super) fn has_table(&self) -> bool {
        self.folder.join(TABLE).symlink_metadata().is_ok()
    }

    /// The refusal of a file, and `why` it is not of this sweep.
    pub(super) fn in_the_way(&self, name: &str, why: &str) -> Error {
        let path = self.folder.join(name);
        let remedy = match path.is_dir() {
            true => "choose another folder with --out",
            false => "choose another folder with --out, or start again with --force",
        };
        let cause = format!("this is in the way, and is not of this sweep: {why}");
        InputError::new(path.display(), cause, remedy).into()
    }

    /// Writes the summary and the plots of the sweep with this `signature`, and never
    /// beside the table of another.
    pub fn report(&self, signature: &str, files: &[(String, Vec<u8>)]) -> Result<(), Error> {
        let names: Vec<&str> = files.iter().map(|(name, _)| name.as_str()).collect();
        let folder = Folder::open(self.folder, &names)?;
        let is_anothers = self.has_table()
            && match Found::read(self.folder)? {
                Found::Current(mark) => mark.signature.digest() != signature,
                Found::Released(_) => true,
                Found::Nothing | Found::Foreign => false,
            };
        if is_anothers && !self.force {
            return Err(self.in_the_way(TABLE, "it has other points than this result"));
        } else if is_anothers {
            [TABLE, MARK].iter().try_for_each(|name| disk::remove(&self.folder.join(name)))?;
        }
        folder.write(COMMAND, files, self.force)
    }
}
