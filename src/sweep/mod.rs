//! Many variants of one stage file. Each point stands alone, so their order and the threads do not matter.

mod journal;
mod plan;
mod ranking;

pub use plan::SweepPlan;
pub(crate) use ranking::FIGURES;

use crate::analysis::point;
use crate::error::{Error, InputError};
use crate::formats::StageFile;
use crate::machine::Machine;
use crate::results::{Method, Overall, Status};
use journal::Journal;
use ranking::Ranking;
use rayon::prelude::*;
use serde::Serialize;
use std::path::Path;

/// The plots show at most about this many points.
const SHOWN: usize = 1500;

/// The outcome of a sweep. Its fields are the JSON keys: SI units, but degrees and rpm.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SweepResult {
    /// The machine's.
    pub name: String,
    /// How each point was solved.
    pub method: Method,
    /// Those that were varied.
    pub keys: Vec<String>,
    /// Of all the points.
    pub count: usize,
    /// Those that have an `overall`, stalled and choked ones too.
    pub solved: usize,
    /// Those of them that are stalled.
    pub stalled: usize,
    /// The point of the highest efficiency that is not stalled.
    pub best: Option<SweepPoint>,
    /// For each figure that varies, its keys from the strongest. Stalled points do not count.
    pub sensitivities: Vec<Sensitivity>,
    /// In the order of the plan.
    pub points: Vec<SweepPoint>,
    #[serde(skip)]
    pub(crate) first_failure: Option<String>,
    /// An even choice of the solved points, each with its values as numbers.
    #[serde(skip)]
    pub(crate) shown: Vec<(Vec<Option<f64>>, SweepPoint)>,
}

/// One variant.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SweepPoint {
    /// One for each key, as it was set in the file.
    pub values: Vec<String>,
    /// `Failed` too if the values make no machine.
    pub status: Status,
    /// Why it is not `Solved`.
    pub message: Option<String>,
    /// `None` where there is no solution.
    pub overall: Option<Overall>,
}

/// One slope of the plane that best fits a figure over the sweep.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Sensitivity {
    /// A key of `overall`.
    pub figure: String,
    /// A key that was varied.
    pub key: String,
    /// For a unit of the key, as its values were written.
    pub slope: f64,
    /// The same, in standard deviations of both.
    pub effect: f64,
    /// The share of the figure's variance that the whole plane explains. If it is low, the figure is curved.
    pub explained: f64,
}

/// What the points share.
struct Variants<'a> {
    file: &'a StageFile,
    plan: &'a SweepPlan,
    method: Method,
    known: Machine,
}

impl Variants<'_> {
    fn values(&self, index: usize) -> Vec<String> {
        self.plan.at(index).into_iter().map(|own| own.0).collect()
    }

    fn changed(&self, values: &[String]) -> Result<StageFile, Error> {
        let mut file = self.file.clone();
        self.plan.keys().zip(values).try_for_each(|(key, value)| file.set(key, value))?;
        Ok(file)
    }

    /// Two names of one key, or two targets: the file is then the same without the first.
    fn check_distinct(&self) -> Result<(), Error> {
        let values = self.values(0);
        let whole = self.changed(&values)?.text()?;
        for (k, key) in self.plan.keys().enumerate() {
            let mut other = values.clone();
            other[k] = format!("{:?}", format!("not {}", values[k]));
            if self.changed(&other).and_then(|file| file.text()).is_ok_and(|text| text == whole) {
                let cause = format!("{key:?} has no effect, as a later key takes its place");
                return Err(InputError::new("the sweep", cause, "vary only one of the two").into());
            }
        }
        Ok(())
    }

    fn machine(&self, values: &[String]) -> Result<Machine, Error> {
        let file = self.changed(values)?;
        let all_start = |starts: &[&str]| {
            self.plan
                .keys()
                .all(|key| starts.iter().any(|start| key.to_lowercase().starts_with(start)))
        };
        if all_start(&["operating_point"]) {
            return file.machine_like(&self.known);
        }
        // The tables of a real fluid cost more than a point does.
        let (machine, is_same_fluid) =
            (file.machine()?, all_start(&["operating_point", "components", "walls", "roughness"]));
        Ok(if is_same_fluid {
            Machine { fluid: self.known.fluid.clone(), ..machine }
        } else {
            machine
        })
    }

    fn solve(&self, index: usize) -> SweepPoint {
        let values = self.values(index);
        let (status, message, overall) =
            match self.machine(&values).map(|machine| point(&machine, self.method)) {
                Ok(result) => (result.status, result.message, result.overall),
                Err(Error::Input(input)) => (
                    Status::Failed,
                    Some(format!("there is no machine: {}; {}", input.cause, input.remedy)),
                    None,
                ),
                Err(error) => (Status::Failed, Some(error.to_string()), None),
            };
        SweepPoint {
            values,
            status,
            message: message.map(|own| own.replace(char::is_control, " ")),
            overall,
        }
    }

    /// A key that the file cannot have would fail every point.
    fn check(&self) -> Result<(), Error> {
        let (count, mut first) = (self.plan.count(), None);
        for index in (0..count.min(32)).map(|k| (k * (count - 1) / 31).max(k)) {
            match self.machine(&self.values(index)) {
                Ok(_) => return self.check_distinct(),
                Err(error) => first = first.or(Some(error)),
            }
        }
        first.map_or(Ok(()), Err)
    }
}

impl SweepResult {
    fn take(&mut self, plan: &SweepPlan, ranking: &mut Ranking, index: usize, point: SweepPoint) {
        if let Some(overall) = &point.overall {
            let numbers: Vec<Option<f64>> = plan.at(index).into_iter().map(|own| own.1).collect();
            if point.status != Status::Stalled {
                ranking.add(&numbers, overall);
                let most = self.best.as_ref().and_then(|best| best.overall.as_ref()?.efficiency_tt);
                if overall.efficiency_tt > most {
                    self.best = Some(point.clone());
                }
            }
            self.solved += 1;
            self.stalled += usize::from(point.status == Status::Stalled);
            // The golden ratio's multiples fall in step with no grid.
            if (index as f64 * 0.618_033_988_749_895).fract() * (self.count as f64) < SHOWN as f64 {
                self.shown.push((numbers, point.clone()));
            }
        }
        if point.overall.is_none() && self.first_failure.is_none() {
            self.first_failure.clone_from(&point.message);
        }
        self.points.extend(plan.keeps_points.then_some(point));
    }
}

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
    let (variants, count) = (Variants { file, plan, method, known: file.machine()? }, plan.count());
    variants.check()?;
    let keys: Vec<String> = plan.keys().map(String::from).collect();
    // The first point stands for the tables that the file names, which may have changed.
    let first = serde_json::to_string(&variants.solve(0)).unwrap_or_default();
    let signature = format!(
        "{} {method:?} {}\n{first}\n{}",
        env!("CARGO_PKG_VERSION"),
        plan.signature(),
        file.text()?
    );
    let mut journal = folder
        .map(|(folder, force)| Journal::open(folder, &signature, &keys, force))
        .transpose()?;
    let (best, sensitivities, points, shown) = Default::default();
    let mut result = SweepResult {
        name: variants.known.name.clone(),
        method,
        keys,
        count,
        solved: 0,
        stalled: 0,
        best,
        sensitivities,
        points,
        shown,
        first_failure: None,
    };
    let (mut ranking, mut done) = (Ranking::default(), 0);
    if let Some(journal) = &mut journal {
        journal.replay(
            |index| (index < count).then(|| variants.values(index)),
            |point| {
                result.take(plan, &mut ranking, done, point);
                done += 1;
            },
        )?;
    }
    let batch = rayon::current_num_threads() * if method == Method::Meanline { 64 } else { 2 };
    while done < count {
        if !progress(done, count) {
            return Err(InputError::new(
                "the sweep",
                format!("it was stopped after {done} of {count} points"),
                "run it again to go on",
            )
            .into());
        }
        let solve = |index: usize| {
            let point = variants.solve(index);
            (journal.as_ref().map_or(Vec::new(), |journal| journal.row(&point)), point)
        };
        let (rows, points): (Vec<Vec<u8>>, Vec<SweepPoint>) =
            (done..count.min(done + batch)).into_par_iter().with_max_len(1).map(solve).unzip();
        journal.as_mut().map_or(Ok(()), |journal| journal.add(&rows.concat()))?;
        for point in points {
            result.take(plan, &mut ranking, done, point);
            done += 1;
        }
    }
    Ok(SweepResult { sensitivities: ranking.ranked(&result.keys), ..result })
}
