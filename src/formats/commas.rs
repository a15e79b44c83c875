//! Lists that are typed with decimal commas, and so have twice the values that were meant.

use super::tree::{Content, Node, Place};

/// Neighbours that differ by this share of the larger one are far apart.
const SWING: f64 = 0.3;

/// Why a list may be one, if it may. `text` is that of the file.
pub(super) fn doubt(list: &Node, text: &str) -> Option<String> {
    let Content::Items(items) = &list.content else { return None };
    let number = |item: &Node| match item.content {
        Content::Number(number) => Some(number),
        _ => None,
    };
    let values: Vec<f64> = items.iter().map(number).collect::<Option<_>>()?;
    let sign = if is_zigzag(&values) {
        "zigzag"
    } else if is_typed_in_pairs(items, &values, text) {
        "are typed as if some belonged together"
    } else {
        return None;
    };
    let shown: Vec<String> = values.iter().take(6).map(f64::to_string).collect();
    Some(format!(
        "the {} values {}{} {sign}; if a comma is meant as a decimal comma, write a point",
        values.len(),
        shown.join(", "),
        if values.len() > 6 { ", ..." } else { "" },
    ))
}

/// Up and down at every step, with whole numbers where the decimals would be.
fn is_zigzag(values: &[f64]) -> bool {
    let is_far = |a: f64, b: f64| (a - b).abs() > SWING * a.abs().max(b.abs());
    values.len() >= 4
        && values.iter().all(|value| value.fract() == 0.0)
        && values.windows(3).all(|v| {
            (v[1] - v[0]) * (v[2] - v[1]) < 0.0 && is_far(v[0], v[1]) && is_far(v[1], v[2])
        })
}

/// Whether digits stand close on both sides of a comma, where the other commas have a space.
fn is_typed_in_pairs(items: &[Node], values: &[f64], text: &str) -> bool {
    let source = |item: &Node| match item.place {
        Place::File(start) => Some((start, text.get(start..start + item.length)?)),
        Place::Setting(_) => None,
    };
    let Some(sources) = items.iter().map(source).collect::<Option<Vec<_>>>() else { return false };
    let is_digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let decimals: Vec<Option<&str>> = (sources.windows(2))
        .map(|pair| {
            let [(start, whole), (next, part)] = [pair[0], pair[1]];
            let is_close = next == start + whole.len() + 1;
            (is_close && is_digits(whole.trim_start_matches('-')) && is_digits(part))
                .then_some(part)
        })
        .collect();
    if decimals.iter().flatten().any(|part| part.len() > 1 && part.starts_with('0')) {
        return true;
    }
    match decimals[..] {
        [_] if !text.contains(", ") => false,
        // As in 0,3 and 35,5, but not 4,2.
        [Some(part)] => part.len() == 1 && part != "0" && !(1.0..10.0).contains(&values[0].abs()),
        _ => {
            let is_monotone = values.is_sorted() || values.iter().rev().is_sorted();
            let is_chain = decimals.windows(2).any(|pair| pair[0].and(pair[1]).is_some());
            decimals.iter().any(Option::is_some) && !is_chain && !is_monotone
        }
    }
}
