//! Profiles in a table with a heading.

use super::file::{COORDINATE, ProfileFile};
use super::outline;
use crate::formats::messages::Read;
use crate::formats::table::{Column, Table};
use crate::formats::units::{Basis, Dimension, Kind, Quantity};
use crate::numerics::Point;

/// What the heading must have.
pub(super) const NAMES: [&str; 2] = ["x|x_upper", "y|theta|y_upper"];
const ORDINATE: Kind = Kind { dimension: Dimension::Ordinate, ..COORDINATE };
/// Columns that only count the points.
const COUNTERS: [&str; 8] = ["n", "i", "no", "no.", "nr", "point", "index", "id"];

pub(super) fn read(table: &Table) -> Read<ProfileFile> {
    let file = match sides(table)? {
        Some([first, second]) => {
            let (first, second) = (side(table, first)?, side(table, second)?);
            let by_chord = is_by_chord(table, [&first[..], &second].concat().as_flattened())?;
            let [first, second] = [first, second].map(|own| own.into_iter().map(point).collect());
            let blades = vec![outline::of_sides(first, second)];
            ProfileFile { blades, by_chord, ..ProfileFile::default() }
        }
        None => loops(table)?,
    };
    COUNTERS.iter().for_each(|name| table.pass_over(name));
    Ok(ProfileFile { warnings: table.warnings(), ..file })
}

fn point([x, y]: [Quantity; 2]) -> Point {
    Point::new(x.value, y.value)
}

fn is_by_chord(table: &Table, ordinates: &[Quantity]) -> Read<bool> {
    match ordinates.windows(2).all(|pair| pair[0].basis == pair[1].basis) {
        true => Ok(ordinates.first().is_some_and(|own| own.basis != Basis::Plain)),
        false => Err(table.error_in_heading(
            "x and y are not scaled alike",
            "give both as lengths, or both over the same chord",
        )),
    }
}

/// The columns of x and y for each side, if the two stand side by side.
fn sides(table: &Table) -> Read<Option<[[Column<'_>; 2]; 2]>> {
    let (x, y) = (table.columns("x", ORDINATE), table.columns("y", ORDINATE));
    let is_twice = |own: &[Column]| own.len() == 2 && table.title(own[0]) == table.title(own[1]);
    if is_twice(&y) && !x.is_empty() {
        return Ok(Some([[x[0], y[0]], [x[usize::from(is_twice(&x))], y[1]]]));
    }
    if !y.is_empty() || table.columns("y_upper", ORDINATE).is_empty() {
        return Ok(None);
    }
    let [upper, lower] = match (table.has("x_upper"), is_twice(&x)) {
        (true, _) => [table.need("x_upper", ORDINATE)?, table.need("x_lower", ORDINATE)?],
        (_, true) => [x[0], x[1]],
        _ => [table.need("x", ORDINATE)?; 2],
    };
    Ok(Some([[upper, table.need("y_upper", ORDINATE)?], [lower, table.need("y_lower", ORDINATE)?]]))
}

/// One side may have fewer points than the other.
fn side(table: &Table, [x, y]: [Column; 2]) -> Read<Vec<[Quantity; 2]>> {
    let pairs = table.quantities(x, ORDINATE)?.into_iter().zip(table.quantities(y, ORDINATE)?);
    let point = |(row, pair)| match pair {
        (Some(x), Some(y)) => Some(Ok([x, y])),
        (None, Some(_)) => Some(Err(table.error_in_row(row, "this y has no x", "fill it in"))),
        _ => None,
    };
    pairs.enumerate().filter_map(point).collect()
}

/// A point on each row, with any `blade` and `side` that it belongs to.
fn loops(table: &Table) -> Read<ProfileFile> {
    let by_angle = !table.has("y");
    let x = table.filled(table.need("x", ORDINATE)?, ORDINATE)?;
    let (name, kind) = if by_angle { ("theta", Kind::THETA) } else { ("y", ORDINATE) };
    let y = table.filled(table.need(name, kind)?, kind)?;
    let by_chord = is_by_chord(table, &[&x[..], &y].concat())?;
    let blades =
        if table.has("blade") { table.words("blade")? } else { vec![String::new(); x.len()] };
    // The order of the points is enough, unless the sides take turns.
    let sides = ["side", "surface"].iter().find_map(|name| table.words(name).ok());
    let rows: Vec<usize> = (0..x.len()).collect();
    let blade = |rows: &[usize]| {
        let points = |rows: &[usize]| rows.iter().map(|&k| point([x[k], y[k]])).collect();
        let takes_turns = |sides: &&Vec<String>| {
            let kinds: std::collections::BTreeSet<_> = rows.iter().map(|&k| &sides[k]).collect();
            kinds.len() == 2 && rows.chunk_by(|&a, &b| sides[a] == sides[b]).count() > 4
        };
        match sides.as_ref().filter(takes_turns) {
            Some(sides) => {
                let (first, second): (Vec<usize>, Vec<usize>) =
                    rows.iter().partition(|&&k| sides[k] == sides[rows[0]]);
                outline::of_sides(points(&first), points(&second))
            }
            None => outline::as_loop(points(rows)),
        }
    };
    let blades = rows.chunk_by(|&a, &b| blades[a] == blades[b]).map(blade).collect();
    Ok(ProfileFile { blades, by_angle, by_chord, ..ProfileFile::default() })
}
