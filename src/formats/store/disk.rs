//! Every step that changes the disk. They are all here so that a test can stop a writer at each.

use crate::error::Error;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

#[cfg(test)]
thread_local! {
    /// The steps that this thread may still take. After them none is taken, not even to clean up.
    pub(crate) static STEPS_LEFT: std::cell::Cell<usize> = const { std::cell::Cell::new(usize::MAX) };
}

fn step() -> io::Result<()> {
    #[cfg(test)]
    STEPS_LEFT.set(STEPS_LEFT.get().checked_sub(1).ok_or(io::Error::other("killed"))?);
    Ok(())
}

pub(crate) fn failed(path: &Path) -> impl Fn(io::Error) -> Error {
    move |source| Error::Output { path: path.into(), source }
}

pub(crate) fn create_folder(path: &Path) -> Result<(), Error> {
    step().and_then(|()| fs::create_dir_all(path)).map_err(failed(path))
}

/// A new folder in `parent`, whose name starts with `prefix`.
pub(super) fn create_unique_folder(parent: &Path, prefix: &str) -> Result<PathBuf, Error> {
    let made = step().and_then(|()| tempfile::Builder::new().prefix(prefix).tempdir_in(parent));
    Ok(made.map_err(failed(parent))?.keep())
}

pub(super) fn open(path: &Path, options: &OpenOptions) -> io::Result<File> {
    step().and_then(|()| options.open(path))
}

pub(super) fn rename(from: &Path, to: &Path) -> Result<(), Error> {
    step().and_then(|()| fs::rename(from, to)).map_err(failed(to))
}

/// A file that is gone already is no error.
pub(crate) fn remove(path: &Path) -> Result<(), Error> {
    match step().and_then(|()| fs::remove_file(path)) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(failed(path)(error)),
        _ => Ok(()),
    }
}

/// Only an empty one.
pub(super) fn remove_folder(path: &Path) -> Result<(), Error> {
    step().and_then(|()| fs::remove_dir(path)).map_err(failed(path))
}

/// Leaves a file that is no longer than that untouched.
pub(crate) fn cut(path: &Path, length: u64) -> Result<(), Error> {
    let attempt = || match fs::metadata(path)?.len() > length {
        true => open(path, OpenOptions::new().write(true))?.set_len(length),
        false => Ok(()),
    };
    attempt().map_err(failed(path))
}

pub(crate) fn append(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let file = open(path, OpenOptions::new().append(true));
    file.and_then(|file| Steps(file).write_all(bytes)).map_err(failed(path))
}

struct Steps(File);

impl Write for Steps {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A kill can come in the middle of a write.
        #[cfg(test)]
        let bytes = if STEPS_LEFT.get() == 1 { &bytes[..bytes.len().div_ceil(2)] } else { bytes };
        step().and_then(|()| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A file that is being filled.
pub(crate) struct NewFile<'a> {
    writer: BufWriter<Steps>,
    /// What messages call it.
    target: &'a Path,
}

impl NewFile<'_> {
    pub fn add(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.writer.write_all(bytes).map_err(failed(self.target))
    }
}

/// Makes a file at `path` that is later to become `target`.
pub(super) fn create(
    path: &Path,
    target: &Path,
    fill: impl FnOnce(&mut NewFile) -> Result<(), Error>,
) -> Result<(), Error> {
    let file = open(path, OpenOptions::new().write(true).create_new(true));
    let mut file = NewFile { writer: BufWriter::new(Steps(file.map_err(failed(target))?)), target };
    fill(&mut file)?;
    file.writer.flush().map_err(failed(target))
}
