//! Blade profiles as tables, and in the forms of Selig, Lednicer and MISES.

mod columns;
mod file;
mod lines;
mod outline;

pub(super) use file::{COORDINATE, ProfileFile};
pub(super) use lines::numbers;

use super::messages::Read;
use super::table::{Source, Table};
use crate::error::InputError;
use crate::numerics::Point;
use outline::Gap;
use std::path::Path;

const MOST_POINTS: usize = 5000;
const MOST_BLADES: usize = 8;

pub(super) fn read(path: &Path) -> Read<ProfileFile> {
    let (origin, mut source) = (path.display().to_string(), Source::read(path)?);
    // MISES files may name their columns in a comment on every line.
    source.keep_of_lines(|line| match line.split('!').next().unwrap_or("") {
        line if line.trim_start().starts_with(['#', '`']) || lines::names_a_side(line) => "",
        line => line,
    });
    let file = match Table::of(&source, &columns::NAMES, 1.0)? {
        Some(table) => columns::read(&table)?,
        None => lines::read(&origin, &source.lines())?,
    };
    if file.blades.len() > MOST_BLADES
        || file.blades.iter().any(|points| points.len() > MOST_POINTS)
    {
        let remedy = format!("give at most {MOST_BLADES} blades of {MOST_POINTS} points each");
        return Err(InputError::new(origin, "there are too many points or blades", remedy).into());
    }
    Ok(file)
}

/// Refuses an outline that is cut short, and warns of one that may be. Its x and y are to one scale.
pub(super) fn check_whole(path: &Path, points: &[Point]) -> Read<Option<String>> {
    let apart = |share: f64| format!("its ends lie {:.0}% of the chord apart", 100.0 * share);
    match outline::gap(points) {
        None => Ok(None),
        Some(Gap::Blunt(share)) => Ok(Some(format!(
            "the outline may be cut short on both sides: {}, across a very blunt edge. If that is meant, repeat its first point at the end",
            apart(share)
        ))),
        Some(Gap::Doubtful(share)) => Ok(Some(format!(
            "the outline may be cut short: {}, and a straight line joins them",
            apart(share)
        ))),
        Some(Gap::TooWide(share)) => Err(InputError::new(
            path.display(),
            format!("the outline does not come back to its start: {}", apart(share)),
            "it may be cut short, so check that both sides are whole. If a straight line is to close it, repeat its first point at the end",
        )
        .into()),
    }
}
