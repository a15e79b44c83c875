//! Tables of numbers as spreadsheets save them.

mod cells;
mod heading;
mod number;
mod source;
mod values;
mod workbook;

pub(super) use heading::Column;
pub(super) use source::Source;

use super::messages::Read;
use super::quoted;
use super::units::{Dimension, Kind};
use crate::error::InputError;
use cells::Row;
use heading::Heading;
use number::Marks;
use source::Found;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::Path;

/// Messages name no more columns than this.
const COLUMNS_SHOWN: usize = 12;

pub(super) struct Table {
    origin: String,
    heading: Heading,
    rows: Vec<Row>,
    /// The decimal marks that each column shows, and those of all that have a known name.
    marks: (Vec<Marks>, Marks),
    length_unit: f64,
    used: RefCell<BTreeSet<usize>>,
    notes: RefCell<Vec<String>>,
}

impl Table {
    /// The heading is the row that has all of `columns`, whatever the separator. Bars set apart
    /// names of which one will do.
    pub fn read(path: &Path, columns: &[&str], length_unit: f64) -> Read<Self> {
        Self::of(&Source::read(path)?, columns, length_unit)?.ok_or_else(|| {
            let names: Vec<&str> = columns.iter().filter_map(|own| own.split('|').next()).collect();
            let cause = format!("no heading was found that has {}", names.join(" and "));
            let remedy = "start the table with a row that names its columns so";
            InputError::new(path.display(), cause, remedy).into()
        })
    }

    /// `None` if the source has no such heading.
    pub fn of(source: &Source, columns: &[&str], length_unit: f64) -> Read<Option<Self>> {
        let Some(Found { heading, rows, delimiter, notes }) = source.find(columns) else {
            return Ok(None);
        };
        let marks = Marks::of(&rows, heading.names.cells.len());
        // Another column may hold labels, dates or times, whose marks say nothing.
        let known = heading.known().into_iter().map(|index| marks[index]);
        let whole = match known.fold(Marks::default(), Marks::with) {
            shown if shown.count() == 0 && delimiter == Some(b',') => Marks::POINT,
            shown => shown,
        };
        let table = Self {
            origin: source.origin.clone(),
            heading,
            rows,
            marks: (marks, whole),
            length_unit,
            used: RefCell::default(),
            notes: RefCell::new(notes),
        };
        table.check_rows(delimiter).map(|()| Some(table))
    }

    fn check_rows(&self, delimiter: Option<u8>) -> Read<()> {
        let width = self.heading.names.cells.len();
        let Some(last) = self.rows.last() else {
            let cause = "there are no rows under the heading";
            return Err(self.error_in_heading(cause, "check that the file is whole"));
        };
        if let Some(row) = self.rows.iter().find(|row| row.width() > width) {
            let remedy = match delimiter {
                Some(b',') => {
                    "with decimal commas or commas between thousands, separate the cells by semicolons"
                }
                Some(b' ') => {
                    "with spaces in a cell or between thousands, separate the cells by semicolons"
                }
                _ => "give every column a heading",
            };
            return Err(self.error(row.line, "this row has more cells than the heading", remedy));
        }
        if let Some(mark) = delimiter.map(char::from).filter(|&mark| mark != ' ')
            && last.cells.iter().any(|cell| {
                cell.text
                    .split('\n')
                    .skip(1)
                    .any(|own| own.contains(mark) && own.starts_with(char::is_numeric))
            })
        {
            let cause = "a quote is not closed, so the rows below it are part of its cell";
            return Err(self.error(last.line, cause, "close the quote, or remove it"));
        }
        if let Some(row) =
            self.rows.iter().find(|row| delimiter == Some(b' ') && row.width() < width)
        {
            self.note(format!(
                "line {} has fewer cells than the heading, and the last ones are taken as empty; to leave out another, put - in its place",
                row.line
            ));
        }
        Ok(())
    }

    pub fn limit_rows(&self, most: usize) -> Read<()> {
        self.rows.get(most).map_or(Ok(()), |row| {
            Err(self.error(row.line, format!("there are more than {most} rows"), "use fewer rows"))
        })
    }

    fn error(
        &self,
        line: usize,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Box<InputError> {
        Box::new(InputError { line: Some(line), ..InputError::new(&self.origin, cause, remedy) })
    }

    pub fn error_in_heading(
        &self,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Box<InputError> {
        self.error(self.heading.names.line, cause, remedy)
    }

    pub fn error_in_row(
        &self,
        row: usize,
        cause: impl Into<String>,
        remedy: &str,
    ) -> Box<InputError> {
        self.error(self.rows[row].line, cause, remedy)
    }

    /// Records something that was taken for granted.
    pub fn note(&self, note: String) {
        if !self.notes.borrow().contains(&note) {
            self.notes.borrow_mut().push(note);
        }
    }

    /// What was taken for granted in the columns that were read.
    pub fn notes(&self) -> Vec<String> {
        self.notes.borrow().clone()
    }

    /// Names the columns that hold something and were not read.
    pub fn unused(&self) -> Option<String> {
        let is_unused = |&index: &usize| {
            !self.used.borrow().contains(&index)
                && self.rows.iter().any(|row| !row.text(index).is_empty())
        };
        let name = |index: usize| match self.heading.names.text(index) {
            "" => format!("number {}", index + 1),
            name => quoted(name),
        };
        let mut names: Vec<String> =
            (0..self.heading.names.cells.len()).filter(is_unused).map(name).collect();
        if names.len() > COLUMNS_SHOWN {
            let more = format!("and {} more", names.len() - COLUMNS_SHOWN);
            names.splice(COLUMNS_SHOWN.., [more]);
        }
        match &names[..] {
            [] => None,
            [only] => Some(format!("the column {only} is not used")),
            _ => Some(format!("the columns {} are not used", names.join(", "))),
        }
    }

    /// The notes, and the columns that were not read.
    pub fn warnings(&self) -> Vec<String> {
        self.notes().into_iter().chain(self.unused()).collect()
    }

    /// A column as messages call it.
    pub fn title(&self, column: Column) -> String {
        quoted(self.heading.names.text(column.index))
    }

    /// Of columns with one name, that without a unit; or the first, if they differ only in their units.
    fn one_of<'a>(&self, found: &[Column<'a>], dimension: Option<Dimension>) -> Read<Column<'a>> {
        let first = *found.iter().find(|own| own.unit.is_empty()).unwrap_or(&found[0]);
        let has_unit = |own: &Column| dimension.is_some_and(|of| of.find(own.unit).is_some());
        let is_rival = |other: &Column| {
            let units = [other, &first].map(|own| (own.unit, self.heading.unit_below(own.index)));
            other.index != first.index
                && (units[0] == units[1] || !first.unit.is_empty() && !has_unit(&first))
        };
        match found.iter().any(is_rival) {
            true => Err(self.error_in_heading(
                format!("more than one column could be {}", quoted(first.name)),
                "rename the others",
            )),
            false => Ok(first),
        }
    }

    fn required<'a>(&'a self, name: &'a str, dimension: Option<Dimension>) -> Read<Column<'a>> {
        match &self.heading.meant(name, dimension)[..] {
            [] => Err(self.error_in_heading(
                format!("there is no column {}", quoted(name)),
                "add it to the heading",
            )),
            found => self.one_of(found, dimension),
        }
    }

    /// All that have this name or another for the same, and no unit but one of this kind.
    pub fn columns<'a>(&'a self, name: &'a str, kind: Kind) -> Vec<Column<'a>> {
        self.heading.find(name, kind.dimension)
    }

    /// The one of those to read.
    pub fn column<'a>(&'a self, name: &'a str, kind: Kind) -> Read<Option<Column<'a>>> {
        let found = self.columns(name, kind);
        (!found.is_empty()).then(|| self.one_of(&found, Some(kind.dimension))).transpose()
    }

    /// The same, of a column that must be there.
    pub fn need<'a>(&'a self, name: &'a str, kind: Kind) -> Read<Column<'a>> {
        self.required(name, Some(kind.dimension))
    }

    /// The first of `names` that a column has with a unit of this kind.
    pub fn first<'n>(&self, names: &[&'n str], kind: Kind) -> Option<&'n str> {
        names.iter().copied().find(|name| !self.columns(name, kind).is_empty())
    }

    /// Whether a column has this name, whatever follows it.
    pub fn has(&self, name: &str) -> bool {
        !self.heading.meant(name, None).is_empty()
    }

    /// Leaves a column out of the warning of those that are unused.
    pub fn pass_over(&self, name: &str) {
        let columns = self.heading.named(name).into_iter().filter(|own| own.unit.is_empty());
        self.used.borrow_mut().extend(columns.map(|column| column.index));
    }

    fn empty_cell(&self, row: &Row, column: Column) -> Box<InputError> {
        let cause = match row.text(column.index) {
            "" => format!("the cell under {} is empty", self.title(column)),
            text => format!("{}: {} is not a number", self.title(column), quoted(text)),
        };
        self.error(row.line, cause, "fill it in, or remove the row")
    }

    /// The cells of a column in lower case. None may be empty.
    pub fn words(&self, name: &str) -> Read<Vec<String>> {
        let column = self.required(name, None)?;
        self.used.borrow_mut().insert(column.index);
        let word = |row: &Row| match row.text(column.index) {
            "" => Err(self.empty_cell(row, column)),
            text => Ok(text.to_lowercase()),
        };
        self.rows.iter().map(word).collect()
    }

    /// Keeps the rows whose cell under `name` is `wanted`, and says whether any are left.
    pub fn select(&mut self, name: &str, wanted: &str) -> Read<bool> {
        let mut words = self.words(name)?.into_iter();
        self.rows.retain(|_| words.next() == Some(wanted.to_lowercase()));
        Ok(!self.rows.is_empty())
    }
}
