//! Profiles without a heading: the forms of Selig, Lednicer and MISES, and plain columns of numbers.

use super::file::ProfileFile;
use super::outline;
use crate::error::InputError;
use crate::formats::messages::Read;
use crate::formats::quoted;
use crate::numerics::{Point, bounds};

/// The numbers of a line, or `None` if it has anything else.
pub(in crate::formats) fn numbers(line: &str) -> Option<Vec<f64>> {
    let cells = |commas: bool| {
        line.split(move |c: char| c.is_whitespace() || c == ';' || (commas && c == ','))
            .filter(|cell| !cell.is_empty())
    };
    // A comma is a decimal one if something else separates the numbers.
    let is_decimal = cells(false).count() > 1
        && cells(false).all(|cell| !cell.ends_with(',') && !cell.starts_with(','));
    let number = |cell: &str| {
        cell.trim_matches('"')
            .replace(',', ".")
            .replace(['d', 'D'], "e")
            .parse()
            .ok()
            .filter(|x: &f64| x.abs() < 1e12)
    };
    cells(!is_decimal).map(number).collect()
}

/// Whether a line only says which side follows.
pub(super) fn names_a_side(line: &str) -> bool {
    const WORDS: [&str; 8] =
        ["upper", "lower", "top", "bottom", "suction", "pressure", "side", "surface"];
    let mut words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.all(|word| WORDS.iter().any(|own| own.eq_ignore_ascii_case(word)))
}

/// The numbers of each line below the titles.
fn rows(origin: &str, lines: &[(usize, String)]) -> Read<Vec<Vec<f64>>> {
    let lines = (lines.iter())
        .map(|(index, line)| (*index, line.split(['|', '#']).next().unwrap_or("").trim()))
        .filter(|(_, line)| !names_a_side(line));
    let is_title =
        |(_, line): &(usize, &str)| numbers(line).is_none_or(|numbers| numbers.len() < 2);
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for (index, line) in lines.skip_while(is_title) {
        // The first line may be that of MISES, so the second tells how many columns there are.
        let fits = |numbers: &Vec<f64>| match (rows.get(1).map(Vec::len), numbers.len()) {
            (None, count) => (2..=5).contains(&count),
            (Some(wide @ 4..), count) => count == wide,
            (_, count) => (2..=3).contains(&count),
        };
        let cause = || format!("{} is not a point like those above it", quoted(line));
        let remedy = "write x and y on each line, or name the columns in a heading";
        let refused =
            || InputError { line: Some(index), ..InputError::new(origin, cause(), remedy) };
        let is_sane = |numbers: &Vec<f64>| numbers.iter().all(|x| x.abs() < 1e6);
        rows.push(numbers(line).filter(fits).filter(is_sane).ok_or_else(refused)?);
    }
    Ok(rows)
}

pub(super) fn read(origin: &str, lines: &[(usize, String)]) -> Read<ProfileFile> {
    let rows = rows(origin, lines)?;
    let points =
        |rows: &[Vec<f64>]| rows.iter().map(|row| Point::new(row[0], row[1])).collect::<Vec<_>>();
    let Some((first, rest)) = rows.split_first() else {
        let remedy =
            "give a CSV with the columns x and y, or a Selig, Lednicer or MISES blade file";
        return Err(InputError::new(origin, "there are no points", remedy).into());
    };
    let refused = |cause: &str| {
        let remedy = "add a heading that names the columns, such as `n x y` or `x y_upper y_lower`";
        Box::new(InputError::new(origin, cause, remedy))
    };
    let is_numbered = rest.iter().any(|row| row.len() > 2)
        && is_count(&rows.iter().map(|row| row[0]).collect::<Vec<_>>());
    Ok(match first[..] {
        [_, _, _, ..] if rest.len() > 2 && rest.iter().all(|row| row.len() == first.len()) => {
            let column = |k: usize| rows.iter().map(|row| row[k]).collect();
            of_columns(&(0..first.len()).map(column).collect::<Vec<_>>()).map_err(refused)?
        }
        _ if rest.iter().any(|row| row.len() > 3) || is_numbered && rest.len() > 7 => {
            return Err(refused("the lines do not all have the same columns"));
        }
        [_, _, _, _, pitch] => {
            let blades = rest
                .split(|row| row[0] == 999.0)
                .filter(|rows| !rows.is_empty())
                .map(points)
                .collect::<Vec<_>>();
            ProfileFile {
                blades: if blades.is_empty() { vec![Vec::new()] } else { blades },
                pitch: Some(pitch),
                ..ProfileFile::default()
            }
        }
        [upper, lower]
            if upper >= 2.0
                && lower >= 2.0
                && upper.fract() == 0.0
                && upper + lower == rest.len() as f64 =>
        {
            let mut all = points(rest);
            all[..upper as usize].reverse();
            ProfileFile { blades: vec![all], ..ProfileFile::default() }
        }
        _ => {
            ProfileFile { blades: vec![outline::as_loop(points(&rows))], ..ProfileFile::default() }
        }
    })
}

fn is_constant(values: &[f64]) -> bool {
    values.iter().all(|&value| value == values[0])
}

/// From one edge to the other, but for a turn round the nose.
fn runs_one_way(x: &[f64]) -> bool {
    let travel: f64 = x.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
    (x[x.len() - 1] - x[0]).abs() > 0.8 * travel
}

/// Whether they count the points, perhaps anew on the second side or with a few left out.
fn is_count(values: &[f64]) -> bool {
    let breaks = values.windows(2).filter(|pair| (pair[1] - pair[0]).abs() != 1.0).count();
    breaks <= 1 + values.len() / 5 && values.iter().all(|value| value.fract() == 0.0)
}

/// Whether one lies above the other, and the two draw together at an end.
fn are_sides(first: &[f64], second: &[f64]) -> bool {
    let gaps: Vec<f64> = first.iter().zip(second).map(|(a, b)| a - b).collect();
    let (least, most) = bounds(gaps.iter().copied());
    let widest = most.max(-least);
    most.min(-least) < 0.01 * widest && gaps[0].abs().max(gaps[gaps.len() - 1].abs()) < 0.7 * widest
}

/// Three to five columns, whose shapes must tell what they are.
fn of_columns(columns: &[Vec<f64>]) -> Result<ProfileFile, &'static str> {
    let line = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(&x, &y)| Point::new(x, y)).collect();
    let (points, taken) = match columns {
        [n, a, b] if is_count(n) && runs_one_way(n) && are_sides(a, b) => {
            return Err("the first column may number the points, or be the x of two sides");
        }
        [n, x, y] if is_count(n) => (outline::as_loop(line(x, y)), None),
        [n, rest @ ..] if is_count(n) && !(rest.len() == 3 && rest[1] == *n) => {
            return of_columns(rest);
        }
        [x, upper, lower] if runs_one_way(x) && are_sides(upper, lower) => {
            (outline::of_sides(line(x, upper), line(x, lower)), Some("x and the y of each side"))
        }
        [x1, y1, x2, y2] if runs_one_way(x1) && runs_one_way(x2) => {
            (outline::of_sides(line(x1, y1), line(x2, y2)), Some("the x and y of each side"))
        }
        [x, y, z] | [x, z, y] | [z, x, y] if is_constant(z) => (outline::as_loop(line(x, y)), None),
        [x, y, _] => (outline::as_loop(line(x, y)), Some("x, y and one that is not used")),
        _ => return Err("it is not clear which columns are x and y"),
    };
    let warnings =
        taken.map(|taken| format!("the columns have no heading, and are taken as {taken}"));
    Ok(ProfileFile {
        blades: vec![points],
        warnings: Vec::from_iter(warnings),
        ..ProfileFile::default()
    })
}
