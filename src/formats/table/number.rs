//! Numbers with decimal commas and separators of thousands.

use super::cells::{Cell, Row};
use crate::formats::units::Dimension;

/// A number as it is written.
#[derive(Debug, PartialEq)]
pub(super) enum Written {
    /// With its decimal mark, where the number itself shows which that is.
    Clear(f64, Option<char>),
    /// Such as 14.000, whose `mark` may be either.
    Ambiguous { mark: char, as_decimal: f64, as_thousands: f64 },
}

/// Whether any number shows a decimal point, and a decimal comma.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    pub const POINT: Self = Self { point: true, comma: false };

    /// Those of each column.
    pub fn of(rows: &[Row], width: usize) -> Vec<Self> {
        let mut marks = vec![Self::default(); width];
        for (cell, own) in rows.iter().flat_map(|row| row.cells.iter().zip(0..width)) {
            if let Some((Written::Clear(_, Some(mark)), rest)) = parse(cell)
                && !marks[own].has(mark)
                && (rest.is_empty() || Dimension::is_any_unit(rest))
            {
                marks[own] = marks[own].with(Self { point: mark == '.', comma: mark == ',' });
            }
        }
        marks
    }

    pub fn with(self, other: Self) -> Self {
        Self { point: self.point || other.point, comma: self.comma || other.comma }
    }

    pub fn has(self, mark: char) -> bool {
        if mark == '.' { self.point } else { self.comma }
    }

    pub fn count(self) -> usize {
        usize::from(self.point) + usize::from(self.comma)
    }
}

/// Whether `digits` are set apart in threes by one and the same separator.
fn is_grouped(digits: &str) -> bool {
    let Some(separator) = digits.chars().find(|c| !c.is_ascii_digit()) else { return false };
    let fits = |(index, group): (usize, &str)| {
        group.bytes().all(|byte| byte.is_ascii_digit())
            && if index == 0 { (1..=3).contains(&group.len()) } else { group.len() == 3 }
    };
    !digits.starts_with('0') && digits.split(separator).enumerate().all(fits)
}

pub(super) fn is_number(cell: &Cell) -> bool {
    parse(cell).is_some_and(|(_, rest)| rest.is_empty() || Dimension::is_any_unit(rest))
}

/// The number with which a cell starts, and what follows it, which should be a unit.
pub(super) fn parse(cell: &Cell) -> Option<(Written, &str)> {
    let text = cell.text.as_str();
    // The digit in `1/min` is the unit's.
    let head = text.strip_suffix(" 1/min").unwrap_or(text);
    let body = head.strip_prefix(['+', '-']).unwrap_or(head);
    let is_inner = |c: char| c.is_ascii_digit() || ".,' ".contains(c);
    let digits = body[..body.find(|c| !is_inner(c)).unwrap_or(body.len())].trim_end();
    let rest = &text[head.len() - body.len() + digits.len()..];
    let (exponent, unit) = match rest.strip_prefix(['e', 'E', 'd', 'D']) {
        Some(power) if power.trim_start_matches(['+', '-']).starts_with(char::is_numeric) => {
            power.split_at(power.find(|c: char| !"+-0123456789".contains(c)).unwrap_or(power.len()))
        }
        _ => ("", rest),
    };
    let unit = unit.trim();
    if digits.is_empty() || unit.starts_with(['-', ':', '+']) {
        return None;
    }
    let value = |whole: &str, part: &str| {
        let sign = if text.starts_with('-') { "-" } else { "" };
        let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
        let power = if exponent.is_empty() { "0" } else { exponent };
        format!("{sign}{whole}.{part}e{power}").parse::<f64>().ok()
    };
    let is_whole = |whole: &str| whole.bytes().all(|b| b.is_ascii_digit()) || is_grouped(whole);
    let Some(at) = digits.rfind(['.', ',']) else {
        return Some((Written::Clear(value(digits, "").filter(|_| is_whole(digits))?, None), unit));
    };
    let (whole, mark, part) = (&digits[..at], digits.as_bytes()[at] as char, &digits[at + 1..]);
    let written = if cell.is_exact {
        Written::Clear(value(whole, part)?, None)
    } else if whole.contains(mark) {
        let other = if mark == '.' { ',' } else { '.' };
        Written::Clear(value(digits, "").filter(|_| is_grouped(digits))?, Some(other))
    } else if is_grouped(digits) && exponent.is_empty() {
        Written::Ambiguous {
            mark,
            as_decimal: value(whole, part)?,
            as_thousands: value(digits, "")?,
        }
    } else {
        Written::Clear(value(whole, part).filter(|_| is_whole(whole))?, Some(mark))
    };
    Some((written, unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_shows_its_decimal_mark_or_is_ambiguous() {
        let read = |text: &str| parse(&Cell::typed(text)).map(|(written, _)| written);
        for (text, value, mark) in [
            ("14000", 14000.0, None),
            ("14 000", 14000.0, None),
            ("14’000.5", 14000.5, Some('.')),
            ("-1.234,5", -1234.5, Some(',')),
            ("1,234,567", 1234567.0, Some('.')),
            ("0,250", 0.25, Some(',')),
            ("1234.567", 1234.567, Some('.')),
            ("1.400E+04", 14000.0, Some('.')),
            (".5D-1", 0.05, Some('.')),
            ("3. deg", 3.0, Some('.')),
            ("900 1/min", 900.0, None),
        ] {
            assert_eq!(read(text), Some(Written::Clear(value, mark)), "{text}");
        }
        let both = Written::Ambiguous { mark: ',', as_decimal: 14.25, as_thousands: 14250.0 };
        assert_eq!(read("14,250"), Some(both));
        for text in ["", "-", ".", "1 2", "1,2,3", "01.02.2024", "1.23,4", "5 apples", "1e", "inf"]
        {
            assert!(!is_number(&Cell::typed(text)), "{text}");
        }
    }
}
