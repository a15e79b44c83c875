//! What every kind of file starts with: its tag, its format, its name and its unit of length.

use crate::formats::units::Dimension;
use crate::formats::value::{Read, Record, Value};

/// The newest version of the file that this program reads.
const FORMAT: usize = 2;

/// Checks the tag and the version before the keys, since a newer file has keys that are unknown.
pub(super) fn open<'a>(
    root: &Value<'a>,
    tag: &'static str,
    keys: &[&str],
) -> Read<(Record<'a>, String, Option<String>)> {
    if let Some(version) = root.peek("format") {
        let number = version.count(1..=1_000_000)?;
        if number > FORMAT {
            return Err(version.error(
                format!("format {number} is newer than this program, which reads format {FORMAT}"),
                "install a newer bladerow",
            ));
        }
        root.context.format.set(number);
    }
    if root.choice(&["Machine", "Channel", "Duty"])? != tag {
        return Err(root.error(
            format!("this is not a {tag} file"),
            "use `bladerow run` for a Machine, `bladerow channel` for a Channel and `bladerow design` for a Duty",
        ));
    }
    let file = root.record(
        &[&["format", "name", "notes", "fluid", "two_phase", "length_unit"], keys].concat(),
    )?;
    file.get("format")
        .ok_or_else(|| root.error("`format` is missing", format!("add `format: {FORMAT},`")))?;
    match file.get("length_unit") {
        Some(unit) => root.context.length_unit.set(unit.unit(Dimension::Length)?),
        None => file.took("length_unit", "m"),
    }
    let name = file.get("name").map(|name| name.name()).transpose()?.unwrap_or_else(|| tag.into());
    let notes = file.get("notes").map(|notes| notes.text().map(String::from)).transpose()?;
    Ok((file, name, notes))
}
