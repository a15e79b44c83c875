//! FNV-1a, which is the same on every platform and in every release.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

const START: u64 = 0xCBF2_9CE4_8422_2325;

fn continued(hash: u64, bytes: &[u8]) -> u64 {
    bytes.iter().fold(hash, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}

/// Always 16 characters.
pub(crate) fn checksum(content: &[u8]) -> String {
    format!("{:016x}", continued(START, content))
}

/// `None` if this is no file that can be read.
pub(crate) fn checksum_of_file(path: &Path) -> Option<String> {
    let attempt = || -> io::Result<String> {
        let (mut reader, mut hash) = (BufReader::new(File::open(path)?), START);
        while let bytes @ [_, ..] = reader.fill_buf()? {
            let length = bytes.len();
            hash = continued(hash, bytes);
            reader.consume(length);
        }
        Ok(format!("{hash:016x}"))
    };
    // A pipe or a device may never end.
    path.is_file().then(attempt)?.ok()
}

/// What stands under a name, if anything does. A link never passes for the file that it leads to.
pub(super) fn state(path: &Path) -> Option<String> {
    let is_file = path.symlink_metadata().ok()?.is_file();
    Some(is_file.then(|| checksum_of_file(path)).flatten().unwrap_or("no file".into()))
}
