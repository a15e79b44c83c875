//! Text files as people save them.

use crate::error::InputError;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

/// No input file may be larger than this many mebibytes.
pub(super) const LARGEST_MIB: usize = 8;

pub(super) fn too_large(origin: impl std::fmt::Display) -> InputError {
    InputError::new(
        origin,
        format!("the file is larger than {LARGEST_MIB} MiB"),
        "check that it is the right file, or use fewer points",
    )
}

/// The text of a file, whatever its encoding and line ends.
pub(super) fn read(path: &Path) -> Result<String, InputError> {
    of_bytes(path, &bytes(path)?)
}

pub(super) fn bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    let limit = LARGEST_MIB << 20;
    std::fs::File::open(path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| {
            InputError::new(path.display(), format!("cannot be read: {error}"), "check the path")
        })?;
    if bytes.len() > limit {
        return Err(too_large(path.display()));
    }
    Ok(bytes)
}

pub(super) fn of_bytes(path: &Path, bytes: &[u8]) -> Result<String, InputError> {
    let text = decode(bytes);
    if text.contains('\0') {
        return Err(InputError::new(
            path.display(),
            "this is not a text file",
            "save it as plain text, or a table as CSV or .xlsx",
        ));
    }
    Ok(text)
}

fn decode(bytes: &[u8]) -> String {
    // Without a byte-order mark, UTF-16 shows itself by the zero halves of its Latin letters.
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).take(100).filter(|&&b| b == 0).count();
    let many = bytes.len().min(200) / 4;
    let encoding: &Encoding = match std::str::from_utf8(bytes) {
        _ if zeros(1) > many => UTF_16LE,
        _ if zeros(0) > many => UTF_16BE,
        Ok(_) => UTF_8,
        Err(_) => WINDOWS_1252,
    };
    tidy(&encoding.decode(bytes).0)
}

/// Undoes what editors and word processors do to plain text.
pub(crate) fn tidy(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').replace("\r\n", "\n");
    let plain = |c: char| match c {
        '\r' => '\n',
        '\u{a0}' | '\u{202f}' => ' ',
        '\u{2212}' => '-',
        other => other,
    };
    text.chars().map(plain).collect()
}

/// A number with the signs, digits and spaces of ASCII in place of their look-alikes.
pub(super) fn plain_number(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let plain = |c: char| match c {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        '\u{2019}' => '\'',
        // The full-width forms.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        other => other,
    };
    text.chars().map(plain).collect()
}
