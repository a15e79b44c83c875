//! A folder of the first release. It has no checksums, so an edit must show in other ways.

use super::SweepPoint;
use super::columns;
use super::mark::{MARK, Mark, VERSION};
use super::ranking::Ranking;
use super::recheck::distance;
use super::signature::Signature;
use super::stored::{Row, Stored};
use super::variants::Variants;
use crate::error::Error;
use crate::results::{Method, Overall, Status};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::time::Duration;

/// Gathers the evidence on a released table as its rows go by.
pub(super) struct Audit {
    /// The first point, as the mark has it.
    first: Value,
    /// The folder's `variants.json`, if it is intact.
    summary: Value,
    /// Whether the summary's best point is in the table. If not, it is of an earlier sweep.
    is_summarised: bool,
    ranking: Ranking,
    /// The rows with a solution, and those of them that are stalled.
    counts: [usize; 2],
    columns: BTreeMap<String, Agreement>,
}

/// How one column compares with today's, in the rows whose other figures are today's.
#[derive(Default)]
struct Agreement {
    same: usize,
    other: usize,
    first_other: Option<usize>,
}

/// The mark that a released `text` stands for. It has a line for the version, the method and the
/// plan; a line for the first point; and the file.
pub(super) fn open(
    text: &str,
    variants: &Variants,
    today: &Signature,
    summary: Option<Vec<u8>>,
) -> Option<(Mark, Audit)> {
    let [head, first, file] = text.splitn(3, '\n').collect::<Vec<_>>().try_into().ok()?;
    let [version, method, plan] = head.splitn(3, ' ').collect::<Vec<_>>().try_into().ok()?;
    let method = match method {
        "Meanline" => Method::Meanline,
        "Throughflow" => Method::Throughflow,
        "StreamFunction" => Method::StreamFunction,
        "Quasi3d" => Method::Quasi3d,
        _ => return None,
    };
    let is_same_plan = plan == variants.plan.released_signature();
    let plan = if is_same_plan { today.plan.clone() } else { plan.into() };
    let signature = Signature { method, plan, tables: today.tables.clone(), file: file.into() };
    let audit = Audit {
        first: serde_json::from_str(first).ok()?,
        summary: serde_json::from_slice(&summary.unwrap_or_default()).unwrap_or_default(),
        is_summarised: false,
        ranking: Ranking::default(),
        counts: [0; 2],
        columns: BTreeMap::new(),
    };
    Some((Mark::adopted(signature, version), audit))
}

/// The relations that the first release's figures keep among themselves, whatever the machine.
fn is_consistent(own: &Overall) -> bool {
    let work = own.work.abs();
    let is_quotient = |quotient: Option<f64>, a: Option<f64>, b: f64| {
        let is = |own: f64, wanted: f64| (own.abs() - wanted).abs() <= 1e-10 * wanted;
        quotient.zip(a).is_none_or(|(own, a)| is(own, a / b) || is(own, b / a))
    };
    let has_bleed = own.exit_mass_flow != own.mass_flow;
    let ratio = own.velocity_ratio.zip(own.work_coefficient).map(|(nu, psi)| 2.0 * psi * nu * nu);
    let imbalance = (own.power / own.mass_flow - work).abs() / work.max(1e6);
    is_quotient(own.efficiency_tt, own.isentropic_head, work)
        && (has_bleed || is_quotient(own.polytropic_efficiency_tt, own.polytropic_head, work))
        && is_quotient(own.efficiency_ts, ratio, 1.0)
        && (own.efficiency_tt.is_none() || imbalance <= 1e-9 + 10.0 * own.energy_imbalance)
}

/// Whether each figure in a stored JSON `point` is that of a row.
fn has_figures_of(row: &SweepPoint, point: &Value) -> bool {
    let own = json!(row.overall);
    let figures = point["overall"].as_object();
    figures.map_or(own.is_null(), |figures| figures.iter().all(|(name, old)| own[name] == *old))
}

impl Audit {
    /// Refuses a row that the first release cannot have written.
    pub fn check(&mut self, stored: &Stored, row: &Row) -> Result<(), Error> {
        let point = &row.point;
        // An exponent's plus sign came and went with the JSON library.
        let plain =
            |line: &[u8]| line.iter().copied().filter(|&own| own != b'+').collect::<Vec<_>>();
        let has_form = plain(&columns::row(point, &stored.mark.columns, "")) == plain(&row.line)
            && point.message.is_none() == (point.status == Status::Solved)
            && (point.overall.is_some() || matches!(point.status, Status::Choked | Status::Failed));
        let is_as_marked =
            || json!(point.status) == self.first["status"] && has_figures_of(point, &self.first);
        if !has_form
            || !point.overall.as_ref().is_none_or(is_consistent)
            || row.index == 0 && !is_as_marked()
        {
            return Err(stored.edited(Some(row.index), "this row is not as bladerow wrote it"));
        }
        let Some(overall) = &point.overall else { return Ok(()) };
        let best = &self.summary["best"];
        self.is_summarised |= best["values"] == json!(point.values)
            && best["overall"]["work"] == overall.work
            && best["overall"]["mass_imbalance"] == overall.mass_imbalance;
        self.counts[0] += 1;
        match point.status {
            Status::Stalled => self.counts[1] += 1,
            _ => self.ranking.add(&stored.variants.plan.numbers(row.index), overall),
        }
        Ok(())
    }

    /// Sets a row beside `today`'s. A new model moves most figures of a row, and an edit a few.
    pub fn compare(&mut self, stored: &Stored, row: &Row, today: &SweepPoint) -> Result<(), Error> {
        let [old, new] = [&row.point, today].map(|point| json!(point.overall));
        let gap = |name: &String| {
            let (old, new) = (old[name].as_f64()?.abs(), new[name].as_f64()?.abs());
            // The sign of a head and the sense of a ratio are conventions.
            let turned = if name.starts_with("pressure_ratio") { new.recip() } else { new };
            Some(distance(new, old).min(distance(turned, old)))
        };
        let names = stored.mark.columns.iter().filter(|name| !name.ends_with("imbalance"));
        let gaps: Vec<_> = names.filter_map(|name| Some((name, gap(name)?))).collect();
        let beyond = |limit: f64| gaps.iter().filter(|own| own.1 > limit).count();
        if beyond(1e-9) <= 3 {
            for &(name, gap) in &gaps {
                let column = self.columns.entry(name.clone()).or_default();
                column.same += usize::from(gap <= 1e-9);
                column.other += usize::from(gap > 1e-6);
                column.first_other = column.first_other.or((gap > 1e-6).then_some(row.index));
            }
        }
        let has_moved = beyond(1e-4) > 3 || old.is_null() != new.is_null();
        match has_moved.then(|| newer_table(stored, row)).flatten() {
            Some(table) => Err(stored.edited(
                Some(row.index),
                &format!("this row is not of this sweep: the table {table} has changed"),
            )),
            None => Ok(()),
        }
    }

    /// Refuses a table of this many `rows` that disagrees with itself or with its summary.
    pub fn conclude(&self, stored: &Stored, rows: usize) -> Result<(), Error> {
        // A figure that is now defined in another way differs in most rows.
        let lone = self.columns.iter().find(|(_, own)| own.other > 0 && own.other <= own.same);
        if let Some((name, own)) = lone {
            let cause = format!("{name} has been edited, as only it differs from the solver's");
            return Err(stored.edited(own.first_other, &cause));
        }
        let keys: Vec<String> = stored.variants.plan.keys().map(String::from).collect();
        let (summary, count) = (&self.summary, stored.variants.plan.count());
        if !self.is_summarised || rows < count || summary["count"] != count {
            return Ok(());
        }
        let ranked = self.ranking.ranked(&keys);
        let is_reproduced = |old: &Value| {
            let is_near =
                |new: f64| old["explained"].as_f64().is_some_and(|old| distance(new, old) < 1e-9);
            ranked.iter().any(|new| old["figure"] == new.figure && is_near(new.explained))
        };
        let mut planes = summary["sensitivities"].as_array().into_iter().flatten();
        let agrees = summary["solved"] == self.counts[0]
            && summary["stalled"] == self.counts[1]
            && planes.all(is_reproduced);
        let cause = "this has been edited, as it no longer gives the figures of variants.json";
        agrees.then_some(()).ok_or_else(|| stored.edited(None, cause))
    }
}

/// A table that a row reads, and that was saved after the sweep began.
fn newer_table(stored: &Stored, row: &Row) -> Option<String> {
    let saved = |path: &std::path::Path| path.metadata().and_then(|own| own.modified()).ok();
    // Where new models can explain the row, the dates that copying a project gives must not count.
    let slack = if stored.mark.parts[0].version == VERSION { 0 } else { 60 };
    let begun = saved(&stored.folder.join(MARK))? + Duration::from_secs(slack);
    let file = stored.variants.changed(&row.point.values).ok()?;
    let mut paths = file.tables().into_iter().map(|name| file.table_path(&name));
    paths.find(|path| saved(path) > Some(begun)).map(|path| path.display().to_string())
}
