//! The sheets of an .xlsx workbook.

use super::cells::{Cell, Row};
use crate::error::InputError;
use crate::formats::messages::Read;
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use std::io::{Cursor, Read as _};
use std::path::Path;

/// A small file can unpack to any size, and one far cell or one shared text can stand for millions.
const LARGEST_MIB: u64 = 64;
const MOST_CELLS: usize = 2_000_000;

pub(super) struct Sheet {
    pub name: String,
    pub rows: Vec<Row>,
}

enum Fault {
    TooLarge,
    Unreadable(String),
}

impl Fault {
    fn of(error: impl std::fmt::Display) -> Self {
        Self::Unreadable(error.to_string().chars().filter(|c| !c.is_control()).take(80).collect())
    }
}

pub(super) fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Those that are not hidden.
pub(super) fn sheets(path: &Path, bytes: &[u8]) -> Read<Vec<Sheet>> {
    check_size(bytes).and_then(|()| read(bytes)).map_err(|fault| {
        let (cause, remedy) = match fault {
            Fault::TooLarge => (
                format!("the workbook holds more than {LARGEST_MIB} MiB or {MOST_CELLS} cells"),
                "copy the table to a workbook of its own, or save it as CSV",
            ),
            Fault::Unreadable(why) => (
                format!("this cannot be read as an .xlsx workbook: {why}"),
                "save it again as .xlsx, or as CSV",
            ),
        };
        InputError::new(path.display(), cause, remedy).into()
    })
}

/// By unpacking it, since the sizes that an archive states may be false.
fn check_size(bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(Fault::of)?;
    let mut room = LARGEST_MIB << 20;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(Fault::of)?.take(room + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(Fault::of)?;
        room = room.checked_sub(size).ok_or(Fault::TooLarge)?;
    }
    Ok(())
}

fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Fault> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|error: XlsxError| Fault::of(error))?;
    let shown = (book.sheets_metadata().iter()).filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let names: Vec<String> = shown.map(|sheet| sheet.name.clone()).collect();
    let (mut sheets, mut count, mut size) = (Vec::new(), 0, 0);
    for name in names {
        let (mut reader, mut rows) =
            (book.worksheet_cells_reader(&name).map_err(Fault::of)?, Vec::<Row>::new());
        while let Some((given, style)) = reader.next_cell_with_style_id().map_err(Fault::of)? {
            let format = reader.styles().get(style).and_then(|own| own.number_format.as_ref());
            let is_share = format.is_some_and(|own| scales_by_hundred(&own.format_code));
            let Some(cell) = cell(given.get_value(), is_share) else { continue };
            let (line, column) =
                (given.get_position().0 as usize + 1, given.get_position().1 as usize);
            if rows.last().is_none_or(|row| row.line != line) {
                rows.push(Row { line, cells: Vec::new() });
            }
            let last = rows.len() - 1;
            let cells = &mut rows[last].cells;
            let width = cells.len().max(column + 1);
            (count, size) = (count + width - cells.len(), size + cell.text.len() as u64);
            if count > MOST_CELLS || size > LARGEST_MIB << 20 {
                return Err(Fault::TooLarge);
            }
            cells.resize(width, Cell::default());
            cells[column] = cell;
        }
        sheets.push(Sheet { name, rows });
    }
    Ok(sheets)
}

/// A per-cent sign does so in a number format, unless it is quoted.
fn scales_by_hundred(format: &str) -> bool {
    format.replace("\\%", "").split('"').step_by(2).any(|part| part.contains('%'))
}

/// A number that is shown in per cent keeps its sign, or a heading's would apply to it again.
fn cell(value: &DataRef, is_share: bool) -> Option<Cell> {
    let exact = |number: f64| {
        let text = if is_share { format!("{}%", 100.0 * number) } else { number.to_string() };
        Cell { text, is_exact: true }
    };
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => exact(*number as f64),
        DataRef::Float(number) => exact(*number),
        DataRef::String(text) => Cell::typed(text),
        DataRef::SharedString(text) => Cell::typed(text),
        DataRef::Bool(flag) => Cell::typed(&flag.to_string()),
        DataRef::Error(error) => Cell::typed(&error.to_string()),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            Cell::typed("a date")
        }
    })
}
