//! The list of what bladerow wrote in a folder.

use super::checksum::state;
use std::path::Path;

/// It has a command, a checksum and a file name on each line, with tabs between.
pub(super) const LEDGER: &str = ".bladerow-files";

pub(super) struct Entry {
    pub command: String,
    pub checksum: String,
    pub name: String,
}

/// A name that was read from the disk must not lead out of the folder.
pub(super) fn is_plain(name: &str) -> bool {
    Path::new(name).file_name().is_some_and(|plain| plain == name)
}

impl Entry {
    fn parse(line: &str) -> Option<Self> {
        let cells: Vec<String> = line.splitn(3, '\t').map(String::from).collect();
        let [command, checksum, name] = cells.try_into().ok()?;
        Some(Self { command, checksum, name })
    }

    pub fn line(&self) -> String {
        format!("{}\t{}\t{}\n", self.command, self.checksum, self.name)
    }

    /// A file that has been edited is the user's from then on.
    pub fn is_intact(&self, folder: &Path) -> bool {
        state(&folder.join(&self.name)).is_some_and(|own| own == self.checksum)
    }
}

/// `None` if something else has the ledger's name.
pub(super) fn read(folder: &Path) -> Option<Vec<Entry>> {
    let path = folder.join(LEDGER);
    let Ok(found) = path.symlink_metadata() else { return Some(Vec::new()) };
    let text = found.is_file().then(|| std::fs::read_to_string(path))?.ok()?;
    let entries: Vec<Entry> = text.lines().map(Entry::parse).collect::<Option<_>>()?;
    Some(entries.into_iter().filter(|entry| is_plain(&entry.name)).collect())
}
