//! A file that may hold a table, and the search for that table among its titles and sheets.

use super::cells::{self, Cell, DELIMITERS, Row};
use super::heading::{Heading, bare_unit};
use super::number;
use super::workbook::{self, Sheet};
use crate::formats::messages::Read;
use crate::formats::units::Dimension;
use crate::formats::{quoted, text};
use std::cmp::Reverse;
use std::path::Path;

/// The heading must be among this many first rows.
const TITLE_ROWS: usize = 50;
/// A wider row is no heading.
const MOST_COLUMNS: usize = 2000;

pub(in crate::formats) struct Source {
    pub(super) origin: String,
    content: Content,
}

enum Content {
    Text(String),
    Sheets(Vec<Sheet>),
}

/// A heading and all that is under it.
pub(super) struct Found {
    pub heading: Heading,
    pub rows: Vec<Row>,
    /// `None` in a workbook.
    pub delimiter: Option<u8>,
    pub notes: Vec<String>,
}

/// How much a row looks like the heading: numbers fit under it, it is no comment, it has the very
/// names that are sought, and so many known ones.
type Likeness = (bool, bool, bool, usize);

/// An entry of `columns` is a name, or several with bars between them, of which one will do.
fn choices(entry: &str) -> impl Iterator<Item = &str> {
    [entry].into_iter().chain(entry.split('|'))
}

fn is_units(row: &Row) -> bool {
    let units = || row.cells.iter().map(|cell| bare_unit(&cell.text));
    let is_value = |unit: &str| unit.starts_with(char::is_numeric) && !Dimension::is_any_unit(unit);
    !row.cells.iter().any(number::is_number)
        && !units().any(is_value)
        && (units().any(Dimension::is_any_unit)
            || row
                .cells
                .iter()
                .any(|cell| cell.text.contains('-') && bare_unit(&cell.text).is_empty()))
}

/// The heading that row `at` would be, and where its values would start.
fn heading_at(rows: &[Row], at: usize, delimiter: Option<u8>) -> (Heading, usize) {
    let mut names = rows[at].clone();
    if delimiter == Some(b' ') {
        // Neither a comment's sign nor a unit in brackets is a column.
        let words = std::mem::take(&mut names.cells).into_iter().skip_while(|own| own.text == "#");
        for word in words {
            match names.cells.last_mut().filter(|_| word.text.starts_with(['(', '['])) {
                Some(last) => last.text += &format!(" {}", word.text),
                None => names.cells.push(word),
            }
        }
    }
    let next = (at + 1..rows.len()).find(|&k| !rows[k].is_idle());
    let texts = |row: &Row| row.cells.iter().map(|cell| cell.text.clone()).collect();
    match next.filter(|&k| is_units(&rows[k])) {
        Some(k) => (Heading { names, units: texts(&rows[k]) }, k + 1),
        None => (Heading { names, units: Vec::new() }, at + 1),
    }
}

/// The row that is most like a heading with all of `columns`.
fn best_heading(
    rows: &[Row],
    columns: &[&str],
    delimiter: Option<u8>,
) -> Option<(Likeness, usize)> {
    let rows = &rows[..rows.len().min(2 * TITLE_ROWS)];
    let likeness = |at: usize| {
        let (heading, start) = heading_at(rows, at, delimiter);
        let has_all = |has: &dyn Fn(&str) -> bool| columns.iter().all(|own| choices(own).any(has));
        let fits = rows[start..].iter().find(|row| !row.is_idle()).is_some_and(|first| {
            first.width() <= heading.names.cells.len() && first.cells.iter().any(number::is_number)
        });
        let is_comment = rows[at].is_comment();
        (has_all(&|name| !heading.meant(name, None).is_empty()) && (fits || !is_comment)).then(
            || {
                let is_strict = has_all(&|name| !heading.named(name).is_empty());
                ((fits, !is_comment, is_strict, heading.known().len()), at)
            },
        )
    };
    let candidates = (0..rows.len().min(TITLE_ROWS)).filter(|&at| rows[at].width() <= MOST_COLUMNS);
    candidates.filter_map(likeness).min_by_key(|(likeness, _)| Reverse(*likeness))
}

fn found(mut rows: Vec<Row>, at: usize, delimiter: Option<u8>) -> Found {
    let (heading, start) = heading_at(&rows, at, delimiter);
    // A heading of two rows may say above what the names below leave out.
    let is_heading = |row: &&Row| {
        row.line + 1 == heading.names.line
            && !row.is_comment()
            && row.cells.iter().skip(1).any(|cell| !cell.text.is_empty())
            && row.cells.len() == heading.names.cells.len()
            && !row.cells.iter().any(number::is_number)
    };
    let above = rows[..at].last().filter(|_| delimiter != Some(b' ')).filter(is_heading).map(|row| {
        format!("line {} is taken for a title; if it belongs to the heading, give each column one name", row.line)
    });
    let top: Vec<Vec<Cell>> = rows.drain(..start).skip(at).map(|row| row.cells).collect();
    // Tables that are joined have their heading again.
    rows.retain(|row| !row.is_idle() && !top.contains(&row.cells));
    Found { heading, rows, delimiter, notes: above.into_iter().collect() }
}

impl Source {
    pub fn read(path: &Path) -> Read<Self> {
        let bytes = text::bytes(path)?;
        let content = match workbook::is_one(&bytes) {
            true => Content::Sheets(workbook::sheets(path, &bytes)?),
            false => Content::Text(text::of_bytes(path, &bytes)?),
        };
        Ok(Self { origin: path.display().to_string(), content })
    }

    /// A text keeps only this part of each line.
    pub fn keep_of_lines(&mut self, part: fn(&str) -> &str) {
        if let Content::Text(text) = &mut self.content {
            *text = text.lines().map(part).collect::<Vec<_>>().join("\n");
        }
    }

    /// Each with its number. A workbook's are those of its fullest sheet, with tabs between the cells.
    pub fn lines(&self) -> Vec<(usize, String)> {
        let line = |row: &Row| {
            (row.line, row.cells.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join("\t"))
        };
        match &self.content {
            Content::Text(text) => (1..).zip(text.lines().map(String::from)).collect(),
            Content::Sheets(sheets) => (sheets.iter().min_by_key(|own| Reverse(own.rows.len())))
                .map_or(Vec::new(), |sheet| sheet.rows.iter().map(line).collect()),
        }
    }

    pub(super) fn find(&self, columns: &[&str]) -> Option<Found> {
        match &self.content {
            Content::Text(text) => {
                let best = |delimiter: u8| {
                    let top: Vec<Row> = cells::rows(text, delimiter).take(2 * TITLE_ROWS).collect();
                    Some((best_heading(&top, columns, Some(delimiter))?, delimiter))
                };
                let ((_, at), delimiter) =
                    DELIMITERS.into_iter().filter_map(best).min_by_key(|own| Reverse(own.0.0))?;
                Some(found(cells::rows(text, delimiter).collect(), at, Some(delimiter)))
            }
            Content::Sheets(sheets) => {
                let mut tables: Vec<_> = (sheets.iter())
                    .filter_map(|sheet| Some((best_heading(&sheet.rows, columns, None)?, sheet)))
                    .collect();
                let has_values = |((likeness, _), _): &((Likeness, usize), &Sheet)| likeness.0;
                tables.sort_by_key(|table| !has_values(table));
                let (((_, at), sheet), others) = tables.split_first()?;
                let note = others.first().filter(|other| has_values(other)).map(|(_, other)| {
                    let [read, left] = [sheet, other].map(|own| quoted(&own.name));
                    format!("only the sheet {read} is read, though {left} has such a table too")
                });
                let mut table = found(sheet.rows.clone(), *at, None);
                table.notes.extend(note);
                Some(table)
            }
        }
    }
}
