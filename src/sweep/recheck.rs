//! Whether today's solver gives the rows that are stored. Its version alone does not tell.

use super::SweepPoint;
use super::columns;
use super::mark::{Part, TABLE, VERSION};
use super::stored::{Row, Stored};
use crate::error::Error;
use crate::results::Method;
use rayon::prelude::*;
use serde_json::json;

/// Two solutions of one point agree to this, whatever the processor or the order of the arithmetic.
const TOLERANCE: f64 = 1e-7;
/// A message tells of the end of a speed line, where the pressure is far less sharply known.
const END_TOLERANCE: f64 = 1e-2;

/// How the rows of one part of a table compare.
#[derive(Default)]
pub(super) struct Tally {
    rows: usize,
    compared: usize,
    statuses: usize,
    figures: usize,
    first: Option<usize>,
}

impl Tally {
    pub fn agrees(&self) -> bool {
        self.first.is_none()
    }
}

fn is_of_this_release(part: &Part) -> bool {
    part.version == VERSION && !part.is_adopted
}

/// How many rows of a part are solved again: about a second's worth, and more of another release's.
fn sample(method: Method, part: &Part) -> usize {
    match (method, is_of_this_release(part)) {
        (Method::Meanline, true) => 64,
        (Method::Meanline, false) => 10_000,
        (Method::Quasi3d, _) => 2,
        (_, true) => 4,
        (_, false) => 32,
    }
}

pub(super) fn distance(new: f64, old: f64) -> f64 {
    (new - old).abs() / old.abs().max(1.0)
}

fn numbers(point: &SweepPoint) -> Vec<f64> {
    let message = point.message.as_deref().unwrap_or_default();
    let words = message.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
    words.filter_map(|word| word.trim_end_matches('.').parse().ok()).collect()
}

/// The wording of a message is no part of a point. One without a solution has only the figures in it.
fn has_same_figures(today: &SweepPoint, stored: &SweepPoint, names: &[String]) -> bool {
    if today.overall.is_none() && stored.overall.is_none() {
        let now = numbers(today);
        let is_there = |old: &f64| now.iter().any(|&new| distance(new, *old) <= END_TOLERANCE);
        return numbers(stored).iter().all(is_there);
    }
    let [new, old] = [today, stored].map(|point| json!(point.overall));
    names.iter().filter(|name| columns::is_figure(name)).all(|name| {
        match (new[name].as_f64(), old[name].as_f64()) {
            (Some(new), Some(old)) => distance(new, old) <= TOLERANCE,
            (new, old) => new == old,
        }
    })
}

/// Solves an even choice of each part's rows again, and shows each to `inspect` with today's point.
pub(super) fn compare(
    stored: &Stored,
    rows: usize,
    mut inspect: impl FnMut(&Row, &SweepPoint) -> Result<(), Error>,
) -> Result<Vec<Tally>, Error> {
    let (mark, variants) = (&stored.mark, stored.variants);
    let starts: Vec<usize> = mark.parts.iter().map(|part| part.from).collect();
    let end = |part: usize| starts.get(part + 1).map_or(rows, |&next| next.min(rows));
    let sizes: Vec<usize> =
        (0..starts.len()).take_while(|&k| starts[k] < rows).map(|k| end(k) - starts[k]).collect();
    let mut tallies: Vec<_> =
        sizes.iter().map(|&rows| Tally { rows, ..Tally::default() }).collect();
    let mut settle = |batch: &mut Vec<Row>| {
        let solved: Vec<_> = batch.par_iter().map(|row| variants.solve(row.index)).collect();
        for (row, today) in batch.drain(..).zip(solved) {
            let (today, part) = (today?, mark.part_of(row.index));
            inspect(&row, &today)?;
            let names = &mark.columns[..mark.parts[part].width];
            let (tally, is_same) =
                (&mut tallies[part], has_same_figures(&today, &row.point, names));
            tally.compared += 1;
            tally.figures += usize::from(!is_same);
            tally.statuses += usize::from(today.status != row.point.status);
            tally.first = tally.first.or((tally.figures + tally.statuses > 0).then_some(row.index));
        }
        Ok::<_, Error>(())
    };
    let mut batch = Vec::new();
    stored.read(|row| {
        let part = mark.part_of(row.index);
        let (place, size) = (row.index - starts[part], end(part).saturating_sub(starts[part]));
        // The golden ratio's multiples fall in step with no grid.
        let share = (place as f64 * 0.618_033_988_749_895).fract() * size as f64;
        if row.index < rows && share < sample(variants.method, &mark.parts[part]) as f64 {
            batch.push(row);
        }
        if batch.len() < 256 { Ok(()) } else { settle(&mut batch) }
    })?;
    settle(&mut batch)?;
    Ok(tallies)
}

/// What a reader must know of a table that has, or will have, all its rows under this mark.
pub(super) fn warnings(stored: &Stored, tallies: &[Tally]) -> Vec<String> {
    let (mark, count) = (&stored.mark, stored.variants.plan.count());
    let span = |k: usize| {
        let end = mark.parts.get(k + 1).map_or(count, |next| next.from);
        format!("rows {} to {end}", mark.parts[k].from + 1)
    };
    let tables: Vec<&str> = mark.signature.tables.names().collect();
    let warning = |(k, (part, tally)): (usize, (&Part, &Tally))| {
        let Tally { compared, statuses, figures, .. } = tally;
        let finding = match tally.first {
            Some(first) => format!(
                "{statuses} now have another status and {figures} other figures, first row {}",
                first + 1
            ),
            None if is_of_this_release(part) || *compared == tally.rows => return None,
            None => "all agree, but the others may not".into(),
        };
        let doubt = match (part.is_adopted, tables.is_empty()) {
            (false, _) => String::new(),
            (true, true) => " They had no checksums, so an edit cannot be ruled out.".into(),
            (true, false) => format!(
                " They had no checksums, so an edit or a change of {} cannot be ruled out.",
                tables.join(" or ")
            ),
        };
        Some(format!(
            "{} of {TABLE} are given as bladerow {} stored them. Of {compared} that were solved \
             again, {finding}.{doubt} For today's results, use another folder or --force",
            span(k),
            mark.solver(k)
        ))
    };
    let mut warnings: Vec<_> =
        mark.parts.iter().zip(tallies).enumerate().filter_map(warning).collect();
    if !warnings.is_empty() && mark.parts.len() > 1 {
        let whose: Vec<String> =
            (0..mark.parts.len()).map(|k| format!("{} by {}", span(k), mark.solver(k))).collect();
        warnings.push(format!(
            "the table, the best point and the sensitivities mix solvers: {}. The column {} \
             names each row's",
            whose.join(", "),
            columns::SOLVED_BY
        ));
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::{Overall, Status};

    /// The last digits of a stored point differ from one processor to the next.
    #[test]
    fn a_row_is_todays_within_solver_tolerance_and_no_further() {
        let point =
            |status, message, overall| SweepPoint { values: vec![], status, message, overall };
        let solved = |factor: f64| {
            point(Status::Solved, None, Some(Overall { power: 4e5 * factor, ..Overall::default() }))
        };
        let choked = |factor: f64| {
            point(Status::Choked, Some(format!("the most is {} kg/s.", 7.0 * factor)), None)
        };
        for (factor, is_same) in [(1.0 + 1e-9, true), (1.03, false)] {
            for [today, stored] in [[1.0, factor].map(solved), [1.0, factor].map(choked)] {
                assert_eq!(has_same_figures(&today, &stored, &columns::released()), is_same);
            }
        }
    }
}
