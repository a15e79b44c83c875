//! Rows of cells, and how a text is cut into them.

use crate::formats::text;

/// The separators that are tried, in this order.
pub(super) const DELIMITERS: [u8; 5] = *b",;\t| ";

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Cell {
    pub text: String,
    /// A workbook held it as a number, so its point is a decimal one.
    pub is_exact: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Row {
    /// Counted from 1.
    pub line: usize,
    pub cells: Vec<Cell>,
}

impl Cell {
    pub fn typed(text: &str) -> Self {
        let text = text.trim();
        // The reader leaves the quotes of a cell that starts with a space.
        let text = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        Self { text: text::plain_number(text.trim()).into(), is_exact: false }
    }

    /// Whether it stands for a value that is not known.
    pub fn is_placeholder(&self) -> bool {
        let words = ["n/a", "na", "n.a.", "nan", "null", "none", "—"];
        !self.text.is_empty() && self.text.bytes().all(|byte| byte == b'-')
            || words.iter().any(|word| word.eq_ignore_ascii_case(&self.text))
            || self.is_error()
    }

    /// As a spreadsheet shows a formula that fails.
    fn is_error(&self) -> bool {
        let errors = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
        errors.contains(&self.text.as_str())
    }
}

impl Row {
    pub fn text(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| &cell.text)
    }

    /// The cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn is_comment(&self) -> bool {
        self.text(0).starts_with('#') && !self.cells[0].is_error()
    }

    /// Whether it is empty, a comment, or the fence of a table that was copied from Markdown.
    pub fn is_idle(&self) -> bool {
        self.width() == 0 || self.is_comment() || self.text(0).starts_with("```")
    }
}

pub(super) fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(delimiter).has_headers(false).flexible(true);
    reader.from_reader(text.as_bytes()).into_records().flatten().map(move |record| {
        // A record's place is that of any empty lines before it.
        let line = record.position().map_or(0, |place| {
            let rest = text.as_bytes().iter().skip(place.byte() as usize);
            place.line() as usize + rest.take_while(|&&byte| byte == b'\n').count()
        });
        let mut cells: Vec<Cell> = record.iter().map(Cell::typed).collect();
        if delimiter == b' ' {
            cells.retain(|cell| !cell.text.is_empty());
        }
        Row { line, cells }
    })
}
