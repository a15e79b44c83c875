//! Many variants of one stage file. Each point stands alone, so their order and the threads do not matter.

mod claim;
mod columns;
mod journal;
mod mark;
mod plan;
mod ranking;
mod recheck;
mod released;
mod result;
mod signature;
mod stored;
mod tables;
mod variants;

pub(crate) use claim::{COMMAND, Claim, SUMMARY};
pub use plan::SweepPlan;
pub(crate) use ranking::FIGURES;
pub use result::{Sensitivity, SweepPoint, SweepResult};

use crate::error::{Error, InputError};
use crate::formats::StageFile;
use crate::progress::{Monitor, Progress};
use crate::results::{Method, Status};
use journal::Journal;
use ranking::Ranking;
use rayon::prelude::*;
use signature::Signature;
use std::path::Path;
use variants::Variants;

/// Solves every variant, on all threads. `progress` is given the points done and their number, and
/// stops the sweep by returning false.
///
/// With a `folder`, rows go to its `points.csv` as they come, and a sweep that was stopped goes on
/// from them. The flag beside it starts again, and replaces a table that was edited or is of
/// another sweep.
pub fn sweep(
    file: &StageFile,
    plan: &SweepPlan,
    method: Method,
    folder: Option<(&Path, bool)>,
    mut progress: impl FnMut(usize, usize) -> bool,
) -> Result<SweepResult, Error> {
    let go_on = |done, count| {
        let cause = format!("it was stopped after {done} of {count} points");
        let stopped = || InputError::new("the sweep", cause, "run it again to go on").into();
        progress(done, count).then_some(()).ok_or_else(stopped)
    };
    Ok(solve(file, plan, method, folder, &Monitor::default(), go_on)?.0)
}

impl Monitor<'_> {
    /// [`sweep`] under this monitor. The folder of a sweep that is stopped keeps the rows that were done.
    pub fn sweep(
        &self,
        file: &StageFile,
        plan: &SweepPlan,
        method: Method,
        folder: Option<(&Path, bool)>,
    ) -> Result<SweepResult, Error> {
        Ok(self.sweep_and_hold(file, plan, method, folder)?.0)
    }

    /// The same, and the folder stays this sweep's.
    pub(crate) fn sweep_and_hold<'a>(
        &self,
        file: &StageFile,
        plan: &SweepPlan,
        method: Method,
        folder: Option<(&'a Path, bool)>,
    ) -> Result<(SweepResult, Option<Claim<'a>>), Error> {
        let go_on = |done, total| Ok(self.report(Progress::Points { done, total })?);
        solve(file, plan, method, folder, self, go_on)
    }
}

/// `go_on` is asked before each batch of points.
fn solve<'a>(
    file: &StageFile,
    plan: &SweepPlan,
    method: Method,
    folder: Option<(&'a Path, bool)>,
    monitor: &Monitor,
    mut go_on: impl FnMut(usize, usize) -> Result<(), Error>,
) -> Result<(SweepResult, Option<Claim<'a>>), Error> {
    // The tables are summed before they are read, so that no change can slip in between.
    let (signature, count) = (Signature::new(file, plan, method), plan.count());
    let variants = Variants { file, plan, method, known: file.machine()?, monitor };
    let signature = variants.check().and(signature)?;
    let claim = folder.map(|(folder, force)| Claim::take(folder, force)).transpose()?;
    let mut result =
        SweepResult::new(variants.known.name.clone(), method, plan, signature.digest());
    let mut ranking = Ranking::default();
    let mut take = |index: usize, point: SweepPoint| {
        if let Some(overall) = point.overall.as_ref().filter(|_| point.status != Status::Stalled) {
            ranking.add(&plan.numbers(index), overall);
        }
        result.take(plan, index, point);
    };
    let journal =
        claim.as_ref().map(|claim| Journal::open(claim, &variants, &signature, &mut take));
    let mut journal = journal.transpose()?;
    let mut done = journal.as_ref().map_or(0, |journal| journal.rows);
    let batch = rayon::current_num_threads() * if method == Method::Meanline { 64 } else { 2 };
    while done < count {
        go_on(done, count)?;
        let solve = |index: usize| {
            let point = variants.solve(index).ok()?;
            Some((journal.as_ref().map_or(Vec::new(), |journal| journal.row(&point)), point))
        };
        let solved: Vec<_> =
            (done..count.min(done + batch)).into_par_iter().with_max_len(1).map(solve).collect();
        // If the batch was stopped, the rows ahead of the first that is missing still count.
        let (rows, points): (Vec<Vec<u8>>, Vec<SweepPoint>) =
            solved.into_iter().map_while(|own| own).unzip();
        if let Some(table) = signature.tables.changed(file).map(|name| file.table_path(name)) {
            let cause = "this table has changed while the sweep was reading it";
            let remedy = "put it back to go on, or start again with --force";
            return Err(InputError::new(table.display(), cause, remedy).into());
        }
        journal.as_mut().map_or(Ok(()), |journal| journal.add(&rows))?;
        for point in points {
            take(done, point);
            done += 1;
        }
    }
    let warnings = journal.map(|journal| journal.warnings).unwrap_or_default();
    Ok((SweepResult { sensitivities: ranking.ranked(&result.keys), warnings, ..result }, claim))
}
