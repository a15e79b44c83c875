//! Tables of numbers as spreadsheets save them.

use super::messages::Read;
use super::units::{Conversion, Kind};
use super::{quoted, text};
use crate::error::InputError;
use std::path::Path;

/// The heading must be among this many first rows.
const TITLE_ROWS: usize = 50;

pub(super) struct Table {
    origin: String,
    heading: Vec<String>,
    heading_line: usize,
    /// Each with its line.
    rows: Vec<(usize, Vec<String>)>,
    decimal_comma: bool,
    length_unit: f64,
}

/// What follows `name` in a heading such as `z_mm`, `Z (mm)` or `z [mm]`, if it is that column.
fn suffix<'a>(heading: &'a str, name: &str) -> Option<&'a str> {
    let (start, rest) = heading.split_at_checked(name.len())?;
    let same = start.replace([' ', '-'], "_").eq_ignore_ascii_case(&name.replace([' ', '-'], "_"));
    (same && (rest.is_empty() || rest.starts_with(['_', ' ', '(', '[', '/']))).then_some(rest)
}

impl Table {
    /// The heading is the first row that has all of `columns`, whatever the separator.
    pub fn read(path: &Path, columns: &[&str], length_unit: f64) -> Read<Self> {
        let origin = path.display().to_string();
        let remedy =
            format!("start the table with a row that names the columns {}", columns.join(", "));
        Self::parse(&origin, &text::read(path)?, columns, length_unit)?
            .ok_or_else(|| InputError::new(origin, "no heading was found", remedy).into())
    }

    /// `None` if the text has no such heading.
    pub fn parse(
        origin: &str,
        text: &str,
        columns: &[&str],
        length_unit: f64,
    ) -> Read<Option<Self>> {
        for delimiter in [b',', b';', b'\t', b'|', b' '] {
            let mut reader = csv::ReaderBuilder::new();
            reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
            let mut rows =
                reader.from_reader(text.as_bytes()).into_records().flatten().map(|record| {
                    let cells = record.iter().filter(|cell| delimiter != b' ' || !cell.is_empty());
                    (
                        record.position().map_or(0, |p| p.line() as usize),
                        cells.map(String::from).collect::<Vec<_>>(),
                    )
                });
            let is_heading = |cells: &[String]| {
                columns.iter().all(|name| cells.iter().any(|cell| suffix(cell, name).is_some()))
            };
            let Some((heading_line, heading)) =
                rows.by_ref().take(TITLE_ROWS).find(|(_, cells)| is_heading(cells))
            else {
                continue;
            };
            let is_data = |cells: &[String]| {
                !cells.iter().all(String::is_empty)
                    && !cells[0].starts_with('#')
                    && cells != heading
            };
            let rows: Vec<_> = rows.filter(|(_, cells)| is_data(cells)).collect();
            let table = Self {
                origin: origin.into(),
                heading,
                heading_line,
                rows,
                decimal_comma: delimiter != b',',
                length_unit,
            };
            let ragged = table.rows.iter().find(|(_, cells)| {
                cells.iter().skip(table.heading.len()).any(|cell| !cell.is_empty())
            });
            return match ragged {
                Some((line, _)) => Err(table.error(
                    *line,
                    "this row has more cells than the heading",
                    "with decimal commas, separate the cells by semicolons",
                )),
                None if table.rows.is_empty() => Err(table.error(
                    heading_line,
                    "there are no rows under the heading",
                    "check that the file is whole",
                )),
                None => Ok(Some(table)),
            };
        }
        Ok(None)
    }

    fn error(
        &self,
        line: usize,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Box<InputError> {
        Box::new(InputError { line: Some(line), ..InputError::new(&self.origin, cause, remedy) })
    }

    pub fn error_in_row(
        &self,
        row: usize,
        cause: impl Into<String>,
        remedy: &str,
    ) -> Box<InputError> {
        self.error(self.rows[row].0, cause, remedy)
    }

    fn column(&self, name: &str) -> Read<(usize, &str)> {
        let mut found: Vec<_> = self
            .heading
            .iter()
            .enumerate()
            .filter_map(|(i, cell)| Some((i, suffix(cell, name)?)))
            .collect();
        found.sort_by_key(|(_, rest)| rest.len());
        match found[..] {
            [only] => Ok(only),
            [exact @ (_, ""), (_, other), ..] if !other.is_empty() => Ok(exact),
            [] => Err(self.error(
                self.heading_line,
                format!("there is no column {}", quoted(name)),
                "add it to the heading",
            )),
            _ => Err(self.error(
                self.heading_line,
                format!("more than one column could be {}", quoted(name)),
                "rename the others",
            )),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.heading.iter().any(|cell| suffix(cell, name).is_some())
    }

    /// The cells of a column in lower case. None may be empty.
    pub fn words(&self, name: &str) -> Read<Vec<String>> {
        let (index, _) = self.column(name)?;
        let word = |(line, cells): &(usize, Vec<String>)| match cells.get(index) {
            Some(cell) if !cell.is_empty() => Ok(cell.to_lowercase()),
            _ => Err(self.error(
                *line,
                format!("the cell under {} is empty", quoted(name)),
                "fill it in, or remove the row",
            )),
        };
        self.rows.iter().map(word).collect()
    }

    /// Keeps the rows whose cell under `name` is `wanted`, and says whether any are left.
    pub fn select(&mut self, name: &str, wanted: &str) -> Read<bool> {
        let mut words = self.words(name)?.into_iter();
        self.rows.retain(|_| words.next() == Some(wanted.to_lowercase()));
        Ok(!self.rows.is_empty())
    }

    /// In SI. The unit is the one that ends the heading, or else that of a bare number.
    pub fn numbers(&self, name: &str, kind: Kind) -> Read<Vec<f64>> {
        self.words(name)?;
        Ok(self.optional_numbers(name, kind)?.into_iter().flatten().collect())
    }

    /// The same, with `None` for an empty cell or a missing column.
    pub fn optional_numbers(&self, name: &str, kind: Kind) -> Read<Vec<Option<f64>>> {
        if !self.has(name) {
            return Ok(vec![None; self.rows.len()]);
        }
        let (index, rest) = self.column(name)?;
        let bare = Conversion { factor: kind.dimension.bare(self.length_unit), zero: 0.0 };
        let conversion = match rest.trim_matches(['_', ' ', '(', ')', '[', ']', '-']) {
            "" => name
                .rsplit_once(['_', '(', '['])
                .and_then(|(_, last)| kind.dimension.unit(last).ok())
                .unwrap_or(bare),
            unit => kind
                .dimension
                .unit(unit)
                .map_err(|(cause, remedy)| self.error(self.heading_line, cause, remedy))?,
        };
        let number = |cell: &String, line: &usize| {
            let plain = if self.decimal_comma { cell.replace(',', ".") } else { cell.clone() };
            let value = plain.parse::<f64>().map_err(|_| {
                (format!("{} is not a number", quoted(cell)), "write a plain number".to_string())
            });
            let value = value.and_then(|number| kind.check(conversion.apply(number)));
            value.map_err(|(cause, remedy)| self.error(*line, format!("{name}: {cause}"), remedy))
        };
        let cell = |(line, cells): &(usize, Vec<String>)| {
            cells
                .get(index)
                .filter(|cell| !cell.is_empty())
                .map(|cell| number(cell, line))
                .transpose()
        };
        self.rows.iter().map(cell).collect()
    }
}
