//! Writing a report's files so that a failure spoils neither earlier results nor the user's files.

use crate::error::Error;
use crate::formats::store::Folder;
use crate::sweep::{COMMAND, Claim, SUMMARY};
use serde_json::Value;
use std::path::Path;

pub(super) fn write(
    folder: &Path,
    command: &str,
    files: &[(String, Vec<u8>)],
    force: bool,
) -> Result<(), Error> {
    // A sweep's files belong with its table, which another sweep may have replaced or be writing.
    if let Some((_, summary)) = files.iter().find(|own| command == COMMAND && own.0 == SUMMARY) {
        let summary: Value = serde_json::from_slice(summary).unwrap_or_default();
        let signature = summary["signature"].as_str().unwrap_or_default();
        return Claim::take(folder, force)?.report(signature, files);
    }
    let names: Vec<&str> = files.iter().map(|(name, _)| name.as_str()).collect();
    Folder::open(folder, &names)?.write(command, files, force)
}

#[cfg(test)]
mod tests;
