//! Writing one file so that a failure spoils nothing.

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
    let folder = Path::new(".").join(path.parent().unwrap_or(Path::new("")));
    let attempt = || {
        std::fs::create_dir_all(&folder)?;
        let staging = tempfile::Builder::new().prefix(".bladerow-").tempdir_in(&folder)?;
        std::fs::write(staging.path().join("new"), content)?;
        std::fs::rename(staging.path().join("new"), path)
    };
    attempt().map_err(|source| Error::Output { path: path.into(), source })
}
