//! Reading a sweep's table row by row, and refusing it if any of it is not as bladerow wrote it.

use super::SweepPoint;
use super::columns;
use super::mark::{self, LONGEST, Mark, TABLE};
use super::variants::Variants;
use crate::error::{Error, InputError};
use crate::formats::store::disk::failed;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

pub(super) struct Stored<'a> {
    pub folder: &'a Path,
    pub variants: &'a Variants<'a>,
    pub mark: Mark,
    /// False while the first release's mark is still in the folder.
    pub has_checksums: bool,
}

pub(super) struct Row {
    pub index: usize,
    /// As its solver wrote it, without the cells of later columns.
    pub line: Vec<u8>,
    pub point: SweepPoint,
}

/// How far the whole lines of a table go.
#[derive(Default)]
pub(super) struct Extent {
    pub rows: usize,
    pub bytes: u64,
    /// How many of the mark's columns it has.
    pub width: usize,
    /// What follows the last line's end.
    pub tail: Vec<u8>,
}

fn next_line(reader: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    reader.take(LONGEST).read_until(b'\n', &mut line).map(|_| line)
}

fn without_digits(text: &str) -> String {
    text.replace(|own: char| own.is_ascii_digit(), "")
}

impl Stored<'_> {
    /// The refusal of the table, at the row of this index if that is known.
    pub fn edited(&self, row: Option<usize>, cause: &str) -> Error {
        let remedy = "to keep it, move it away or choose another folder with --out; \
                      or replace it with --force";
        let error = InputError::new(self.folder.join(TABLE).display(), cause, remedy);
        InputError { line: row.map(|index| index + 2), ..error }.into()
    }

    /// The row in a `line` of a table that has `width` columns.
    fn row(&self, index: usize, line: &[u8], width: usize) -> Option<Row> {
        let part = self.mark.part_of(index);
        let (own, later) =
            self.mark.columns[..width].split_at_checked(self.mark.parts[part].width)?;
        let ending = columns::ending(later, &self.mark.solver(part));
        let line = [line.strip_suffix(ending.as_bytes())?, b"\n"].concat();
        let values = (index < self.variants.plan.count()).then(|| self.variants.values(index))?;
        Some(Row { index, point: columns::point(&line, values, own)?, line })
    }

    /// Gives `take` each whole row.
    pub fn read(&self, mut take: impl FnMut(Row) -> Result<(), Error>) -> Result<Extent, Error> {
        let path = self.folder.join(TABLE);
        let failed = failed(&path);
        let mut table = BufReader::new(File::open(&path).map_err(&failed)?);
        let seals = self.has_checksums.then(|| mark::open(self.folder));
        let mut seals = seals.transpose().map_err(&failed)?.map(|own| own.1);

        let keys: Vec<String> = self.variants.plan.keys().map(String::from).collect();
        let heading = |width: usize| columns::heading(&keys, &self.mark.columns[..width]);
        let first = next_line(&mut table).map_err(&failed)?;
        if !first.ends_with(b"\n") && heading(self.mark.columns.len()).starts_with(&first) {
            return Ok(Extent::default());
        }
        // A kill may have come between the mark's new columns and the table's.
        let mut widths = self.mark.parts.iter().map(|part| part.width);
        let width = widths.find(|&width| heading(width) == first).ok_or_else(|| {
            self.edited(None, "this is in the way, and its heading is not as bladerow wrote it")
        })?;
        let (mut rows, mut bytes) = (0, first.len() as u64);
        loop {
            let line = next_line(&mut table).map_err(&failed)?;
            if !line.ends_with(b"\n") {
                return Ok(Extent { rows, bytes, width, tail: line });
            }
            let seal = seals.as_mut().map(next_line).transpose().map_err(&failed)?;
            let is_sealed =
                |row: &Row| seal.is_none_or(|own| own == mark::seal(&row.line).as_bytes());
            let row = self.row(rows, &line, width).filter(is_sealed);
            take(
                row.ok_or_else(|| self.edited(Some(rows), "this row is not as bladerow wrote it"))?,
            )?;
            (rows, bytes) = (rows + 1, bytes + line.len() as u64);
        }
    }

    /// Refuses a last line without an end, unless it is the start of the row that belongs there.
    pub fn check_tail(&self, extent: &Extent) -> Result<(), Error> {
        let is_ours = extent.tail.is_empty()
            || extent.rows < self.variants.plan.count() && self.is_half_written(extent)?;
        let edited = || self.edited(Some(extent.rows), "this line is not as bladerow wrote it");
        is_ours.then_some(()).ok_or_else(edited)
    }

    fn is_half_written(&self, Extent { rows, width, tail, .. }: &Extent) -> Result<bool, Error> {
        let (point, names) = (self.variants.solve(*rows)?, &self.mark.columns[..*width]);
        let solver = self.mark.solver(self.mark.part_of(*rows));
        if columns::row(&point, names, &solver).starts_with(tail) {
            return Ok(true);
        }
        // Another solver's row has other figures and words, but the same form.
        let cells = columns::cells(tail);
        let Some((given, rest)) = cells.split_at_checked(point.values.len()) else {
            return Ok(false);
        };
        let is_message_cut = |text: &str| {
            let (start, mut is_known) = (without_digits(text), false);
            self.read(|row| {
                let whole = without_digits(&row.point.message.unwrap_or_default());
                is_known |= whole.starts_with(&start) && whole != start;
                Ok(())
            })?;
            let is_quote_open = tail.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
            Ok::<_, Error>(is_quote_open || is_known && !text.is_empty())
        };
        let fits = |(name, cell): (&String, &String)| match name.as_str() {
            "status" => {
                ["solved", "choked", "stalled", "failed"].iter().any(|own| own.starts_with(cell))
            }
            "message" => cell.is_empty() || rest[0] != "solved",
            columns::SOLVED_BY => solver.starts_with(cell),
            _ => cell.bytes().all(|own| own.is_ascii_digit() || b"+-.e".contains(&own)),
        };
        let has_form = given.iter().zip(&point.values).all(|(a, b)| *a == columns::guarded(b))
            && names.iter().zip(rest).all(fits);
        // A line with all its cells may be a whole row that an editor saved without its end.
        Ok(has_form
            && match rest.last().filter(|_| rest.len() == names.len()) {
                Some(last) => names[rest.len() - 1] == "message" && is_message_cut(last)?,
                None => rest.len() < names.len(),
            })
    }
}
