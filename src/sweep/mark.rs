//! The hidden file beside a sweep's table: a line of JSON that says whose it is, and then a checksum
//! for each row. A checksum is written before its row, so a row without one is the user's.

use super::columns;
use super::signature::Signature;
use crate::error::{Error, InputError};
use crate::formats::store::checksum;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

pub(super) const MARK: &str = ".bladerow-sweep";
pub(super) const TABLE: &str = "points.csv";
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The first release's mark is format 1.
const FORMAT: usize = 2;
/// No line that bladerow writes is longer, in bytes.
pub(super) const LONGEST: u64 = 1 << 26;

/// A stretch of rows that one solver gave.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Part {
    /// The index of its first row.
    pub from: usize,
    pub version: String,
    /// How many of the columns there were then.
    pub width: usize,
    /// Its rows were stored without checksums, and got them only when they were next opened.
    pub is_adopted: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Mark {
    format: usize,
    pub parts: Vec<Part>,
    /// They are only ever added to.
    pub columns: Vec<String>,
    pub signature: Signature,
}

/// What a folder has under the mark's name.
pub(super) enum Found {
    Nothing,
    Current(Box<Mark>),
    /// The first release's text.
    Released(String),
    Foreign,
}

/// The line of the mark for a row as it was first written.
pub(super) fn seal(row: &[u8]) -> String {
    checksum(row) + "\n"
}

/// The first line, and a reader of the rest.
pub(super) fn open(folder: &Path) -> std::io::Result<(String, BufReader<File>)> {
    let (mut reader, mut first) = (BufReader::new(File::open(folder.join(MARK))?), String::new());
    reader.by_ref().take(LONGEST).read_line(&mut first)?;
    Ok((first, reader))
}

impl Found {
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(MARK);
        let Ok(found) = path.symlink_metadata() else { return Ok(Self::Nothing) };
        let Some(Ok((mut text, rest))) = found.is_file().then(|| open(folder)) else {
            return Ok(Self::Foreign);
        };
        let document: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
        if document["format"].as_u64().is_some_and(|format| format > FORMAT as u64) {
            let remedy = "install a newer bladerow, or choose another folder with --out";
            let cause = "this sweep was stored by a newer release";
            return Err(InputError::new(path.display(), cause, remedy).into());
        }
        Ok(match serde_json::from_value::<Mark>(document) {
            Ok(mark) if mark.is_sound() => Self::Current(Box::new(mark)),
            // The first release could be killed between making its mark and filling it.
            _ if text.is_empty() => Self::Nothing,
            _ if text.starts_with(|own: char| own.is_ascii_digit())
                && text.contains(" [(\"")
                && rest.take(LONGEST).read_to_string(&mut text).is_ok() =>
            {
                Self::Released(text)
            }
            _ => Self::Foreign,
        })
    }
}

impl Mark {
    pub fn new(signature: Signature) -> Self {
        let columns = columns::completed(columns::released());
        let part =
            Part { from: 0, version: VERSION.into(), width: columns.len(), is_adopted: false };
        Self { format: FORMAT, parts: vec![part], columns, signature }
    }

    /// For the table of a folder that the first release wrote.
    pub fn adopted(signature: Signature, version: &str) -> Self {
        let columns = columns::released();
        let part =
            Part { from: 0, version: version.into(), width: columns.len(), is_adopted: true };
        Self { format: FORMAT, parts: vec![part], columns, signature }
    }

    fn is_sound(&self) -> bool {
        self.parts.first().is_some_and(|first| first.from == 0)
            && self.parts.is_sorted_by(|a, b| a.from < b.from)
            && self.parts.iter().all(|part| part.width <= self.columns.len())
    }

    pub fn line(&self) -> String {
        serde_json::to_string(self).expect("a mark holds only numbers and text") + "\n"
    }

    /// The index of the part that has this row.
    pub fn part_of(&self, row: usize) -> usize {
        self.parts.partition_point(|part| part.from <= row) - 1
    }

    /// What the table calls a part's solver. Two builds of one version may differ.
    pub fn solver(&self, part: usize) -> String {
        let version = &self.parts[part].version;
        match self.parts[..part].iter().filter(|own| own.version == *version).count() {
            0 => version.clone(),
            earlier => format!("{version} ({})", earlier + 1),
        }
    }

    /// The mark under which this program adds rows after the first `rows`, of which there are some.
    /// They start a part of their own, unless the last one's solver `agrees` and is of this version.
    pub fn continued(&self, rows: usize, agrees: bool) -> Self {
        let mut next = Self { columns: columns::completed(self.columns.clone()), ..self.clone() };
        next.parts.retain(|part| part.from < rows);
        let is_ours = |last: &Part| {
            agrees
                && !last.is_adopted
                && last.version == VERSION
                && last.width == next.columns.len()
        };
        if !next.parts.last().is_some_and(is_ours) {
            if !next.columns.iter().any(|column| column == columns::SOLVED_BY) {
                next.columns.push(columns::SOLVED_BY.into());
            }
            let width = next.columns.len();
            next.parts.push(Part { from: rows, version: VERSION.into(), width, is_adopted: false });
        }
        next
    }
}
