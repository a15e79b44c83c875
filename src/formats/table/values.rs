//! The numbers of a column, in SI.

use super::Table;
use super::cells::Cell;
use super::heading::{Column, unit_in};
use super::number::{self, Written};
use crate::formats::messages::Read;
use crate::formats::quoted;
use crate::formats::units::{Conversion, Dimension, Kind, Quantity};

impl Table {
    /// The one that the heading gives, or the row under it.
    pub fn unit(&self, column: Column, dimension: Dimension) -> Read<Option<Conversion>> {
        let own = Some(column.unit).filter(|unit| !unit.is_empty());
        let below = Some(self.heading.unit_below(column.index)).filter(|unit| !unit.is_empty());
        let [own, under] = [own.or(unit_in(column.name, dimension)), below].map(|unit| {
            unit.map(|unit| dimension.unit(unit)).transpose().map_err(|(cause, remedy)| {
                self.error_in_heading(format!("{}: {cause}", self.title(column)), remedy)
            })
        });
        match (own?, under?) {
            (Some(own), Some(under)) if own != under => Err(self.error_in_heading(
                format!(
                    "{} has another unit beneath it, {}",
                    self.title(column),
                    quoted(below.unwrap_or(""))
                ),
                "keep one of the two",
            )),
            (own, under) => Ok(own.or(under)),
        }
    }

    /// In SI. The unit is the cell's own, the column's, or else that of a bare number.
    pub fn numbers(&self, name: &str, kind: Kind) -> Read<Vec<f64>> {
        Ok(self.filled(self.need(name, kind)?, kind)?.iter().map(|own| own.value).collect())
    }

    /// Of a column that has a number in every row.
    pub fn filled(&self, column: Column, kind: Kind) -> Read<Vec<Quantity>> {
        let values = self.quantities(column, kind)?.into_iter().zip(&self.rows);
        values.map(|(value, row)| value.ok_or_else(|| self.empty_cell(row, column))).collect()
    }

    /// With `None` for a cell that is empty or says that it has no value, and for a missing column.
    pub fn optional(&self, name: &str, kind: Kind) -> Read<Vec<Option<Quantity>>> {
        match self.column(name, kind)? {
            Some(column) => self.quantities(column, kind),
            None => Ok(vec![None; self.rows.len()]),
        }
    }

    /// The same, for a column that the table can do without. One that is only like it in name, and
    /// does not hold such numbers, is something else.
    pub fn extra(&self, name: &str, kind: Kind) -> Read<Vec<Option<Quantity>>> {
        let notes = self.notes();
        self.optional(name, kind).or_else(|error| {
            if !self.heading.named(name).is_empty() {
                return Err(error);
            }
            self.notes.replace(notes);
            let line = error.line.map_or(String::new(), |line| format!(" for line {line}"));
            self.note(format!("a column is left out{line}: {}", error.cause));
            Ok(vec![None; self.rows.len()])
        })
    }

    pub fn quantities(&self, column: Column, kind: Kind) -> Read<Vec<Option<Quantity>>> {
        self.used.borrow_mut().insert(column.index);
        let title = self.title(column);
        let bare = Conversion::plain(kind.dimension.bare(self.length_unit));
        let usual = self.unit(column, kind.dimension)?.unwrap_or(bare);
        if let Some(name) = column.doubted {
            self.note(format!("the column {title} is taken as `{name}`; rename it if it is not"));
        }
        let cells = || self.rows.iter().map(|row| (row.line, row.cells.get(column.index)));
        if let Some((line, Some(cell))) =
            cells().find(|own| own.1.is_some_and(Cell::is_placeholder))
        {
            self.note(format!(
                "{title}: {}, as on line {line}, is taken as empty",
                quoted(&cell.text)
            ));
        }
        let quantity = |cell: &Cell| {
            let (written, unit) = number::parse(cell).ok_or_else(|| {
                (format!("{} is not a number", quoted(&cell.text)), "write a plain number".into())
            })?;
            let conversion = if unit.is_empty() { usual } else { kind.dimension.unit(unit)? };
            let is_rpm = kind.dimension == Dimension::Speed && conversion == bare;
            let quantity = conversion.apply(self.settled(written, cell, column, is_rpm)?);
            if let Some(note) = quantity.basis.note() {
                self.note(format!("{title}: {note}"));
            }
            kind.check(quantity.value).map(|_| quantity)
        };
        let read = |(line, cell): (usize, Option<&Cell>)| {
            let given = cell.filter(|cell| !cell.text.is_empty() && !cell.is_placeholder());
            let value = given.map(quantity).transpose();
            value.map_err(|(cause, remedy)| self.error(line, format!("{title}: {cause}"), remedy))
        };
        cells().map(read).collect()
    }

    /// The other numbers of the table say what the mark in one such as 14.000 means.
    fn settled(
        &self,
        written: Written,
        cell: &Cell,
        column: Column,
        is_rpm: bool,
    ) -> Result<f64, (String, String)> {
        let (mark, as_decimal, as_thousands) = match written {
            Written::Clear(value, _) => return Ok(value),
            Written::Ambiguous { mark, as_decimal, as_thousands } => {
                (mark, as_decimal, as_thousands)
            }
        };
        let (own, whole) = (self.marks.0[column.index], self.marks.1);
        let noun = if mark == '.' { "point" } else { "comma" };
        match whole.count() {
            _ if own.has(mark) => Ok(as_decimal),
            _ if own.count() == 1 && whole.count() < 2 => Ok(as_thousands),
            1 if whole.has(mark) => Ok(as_decimal),
            1 => {
                // As a decimal, a speed would be absurd.
                if !is_rpm {
                    self.note(format!("{}: the {noun} is taken as a separator of thousands, and not as a decimal {noun}", self.title(column)));
                }
                Ok(as_thousands)
            }
            // Decimals are the likelier, except in a speed.
            0 if !is_rpm => {
                self.note(format!(
                    "{}: the {noun} is taken as a decimal {noun}, and not as a separator of thousands",
                    self.title(column)
                ));
                Ok(as_decimal)
            }
            _ => Err((
                format!(
                    "{} is {as_decimal} if its {noun} is a decimal {noun}, and {as_thousands} if it is a separator of thousands",
                    quoted(&cell.text)
                ),
                "write the numbers without separators of thousands, and with one kind of decimal mark".into(),
            )),
        }
    }
}
