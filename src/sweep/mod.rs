//! Many variants of one stage file. Each point stands alone, so their order and the threads do not matter.

mod journal;
mod plan;
mod ranking;
mod result;
mod signature;
mod variants;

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
/// from them. The flag beside it starts again, and replaces a table of another sweep.
pub fn sweep(
    file: &StageFile,
    plan: &SweepPlan,
    method: Method,
    folder: Option<(&Path, bool)>,
    mut progress: impl FnMut(usize, usize) -> bool,
) -> Result<SweepResult, Error> {
    let variants =
        Variants { file, plan, method, known: file.machine()?, monitor: &Monitor::default() };
    solve(&variants, folder, |done, count| {
        let cause = format!("it was stopped after {done} of {count} points");
        let stopped = || InputError::new("the sweep", cause, "run it again to go on").into();
        progress(done, count).then_some(()).ok_or_else(stopped)
    })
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
        let variants = Variants { file, plan, method, known: file.machine()?, monitor: self };
        solve(&variants, folder, |done, total| Ok(self.report(Progress::Points { done, total })?))
    }
}

/// `go_on` is asked before each batch of points.
fn solve(
    variants: &Variants,
    folder: Option<(&Path, bool)>,
    mut go_on: impl FnMut(usize, usize) -> Result<(), Error>,
) -> Result<SweepResult, Error> {
    variants.check()?;
    let (plan, count) = (variants.plan, variants.plan.count());
    let (mut result, mut ranking) =
        (SweepResult::new(variants.known.name.clone(), variants.method, plan), Ranking::default());
    let mut journal = match folder {
        Some((folder, force)) => {
            Some(Journal::open(folder, &Signature::new(variants)?, &result.keys, force)?)
        }
        None => None,
    };
    let mut take = |index: usize, point: SweepPoint| {
        if let Some(overall) = point.overall.as_ref().filter(|_| point.status != Status::Stalled) {
            ranking.add(&plan.numbers(index), overall);
        }
        result.take(plan, index, point);
    };
    let mut done = match &mut journal {
        Some(journal) => {
            journal.replay(|index| (index < count).then(|| variants.values(index)), &mut take)?
        }
        None => 0,
    };
    let batch =
        rayon::current_num_threads() * if variants.method == Method::Meanline { 64 } else { 2 };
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
        journal.as_mut().map_or(Ok(()), |journal| journal.add(&rows.concat()))?;
        for point in points {
            take(done, point);
            done += 1;
        }
    }
    Ok(SweepResult { sensitivities: ranking.ranked(&result.keys), ..result })
}
