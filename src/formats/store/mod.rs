//! Writing files so that no failure, kill or second writer spoils earlier results or a user's work.

mod checksum;
pub(crate) mod disk;
mod folder;
mod ledger;
mod leftovers;
mod lock;
mod staging;

pub(crate) use checksum::{checksum, checksum_of_file};
pub(crate) use folder::Folder;
pub(crate) use lock::Lock;

use crate::error::{Error, InputError};
use std::path::Path;

/// Refuses a path that is taken, unless it is a file and `force` is set.
fn check_free(path: &Path, force: bool) -> Result<(), Error> {
    let remedy = match path.symlink_metadata() {
        _ if path.is_dir() => "name a file, and not a folder",
        Ok(_) if !force => "choose another name, or replace it with --force",
        _ => return Ok(()),
    };
    Err(InputError::new(path.display(), "this exists already", remedy).into())
}

/// Writes a file whole, or not at all.
pub(crate) fn write(path: &Path, content: &[u8], force: bool) -> Result<(), Error> {
    check_free(path, force)?;
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let folder = Folder::open(parent.unwrap_or(Path::new(".")), &[])?;
    // Another writer may have taken the name while this one waited for the folder.
    check_free(path, force)?;
    folder.replace(path, |file| file.add(content))
}
