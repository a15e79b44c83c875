//! One writer at a time. The system frees the lock of a process that is killed.

use super::disk;
use crate::error::{Error, InputError};
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// An empty file that exists while it is held, or after a kill until it is next held.
pub(crate) struct Lock {
    path: PathBuf,
    file: Option<File>,
    /// False on a file system that has no locks, where nothing could be written otherwise.
    pub(super) is_enforced: bool,
}

fn open(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    // Shared for reading and writing only, so that nobody removes it while another has it open.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 3);
    match disk::open(path, options.clone().write(true).create(true).truncate(false)) {
        // In a shared folder it may be another user's.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            options.read(true).open(path).map_err(|_| error)
        }
        opened => opened,
    }
}

/// Its last holder may have removed the file since it was opened.
#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let both = file.metadata().ok().zip(path.metadata().ok());
    both.is_some_and(|(own, there)| (own.dev(), own.ino()) == (there.dev(), there.ino()))
}

#[cfg(not(unix))]
fn is_at(_: &File, _: &Path) -> bool {
    true
}

impl Lock {
    /// `None` if another holds it.
    pub fn take(folder: &Path, name: &str) -> Result<Option<Self>, Error> {
        let path = folder.join(name);
        disk::create_folder(folder)?;
        if path.symlink_metadata().is_ok_and(|own| !own.is_file() || own.len() > 0) {
            let cause = "this is in the way of bladerow's lock on the folder";
            return Err(InputError::new(path.display(), cause, "give it another name").into());
        }
        let file = match open(&path) {
            // Windows's sharing violation: its last holder is just removing it.
            Err(error) if cfg!(windows) && error.raw_os_error() == Some(32) => return Ok(None),
            opened => opened.map_err(disk::failed(folder))?,
        };
        let is_enforced = match file.try_lock() {
            Err(TryLockError::WouldBlock) => return Ok(None),
            Ok(()) if !is_at(&file, &path) => return Ok(None),
            locked => locked.is_ok(),
        };
        Ok(Some(Self { path, file: Some(file), is_enforced }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Windows removes it only once it is closed, and Unix must do so while it is held.
        let held = self.file.take().filter(|_| cfg!(unix));
        if held.as_ref().is_none_or(|file| is_at(file, &self.path)) {
            // One that stays is taken over by the next writer.
            let _ = disk::remove(&self.path);
        }
    }
}
