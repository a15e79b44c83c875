//! The result of a sweep.

use super::SweepPlan;
use crate::results::{Method, Overall, Status};
use serde::Serialize;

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
    /// Where stored rows may not be those that this version gives.
    pub warnings: Vec<String>,
    /// A checksum of the input: the file, its tables, the plan and the method.
    pub signature: String,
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

impl SweepResult {
    pub(super) fn new(name: String, method: Method, plan: &SweepPlan, signature: String) -> Self {
        Self {
            name,
            method,
            keys: plan.keys().map(String::from).collect(),
            count: plan.count(),
            solved: 0,
            stalled: 0,
            best: None,
            sensitivities: Vec::new(),
            warnings: Vec::new(),
            signature,
            points: Vec::new(),
            shown: Vec::new(),
            first_failure: None,
        }
    }

    pub(super) fn take(&mut self, plan: &SweepPlan, index: usize, point: SweepPoint) {
        if let Some(overall) = &point.overall {
            if point.status != Status::Stalled {
                let most = self.best.as_ref().and_then(|best| best.overall.as_ref()?.efficiency_tt);
                if overall.efficiency_tt > most {
                    self.best = Some(point.clone());
                }
            }
            self.solved += 1;
            self.stalled += usize::from(point.status == Status::Stalled);
            // The golden ratio's multiples fall in step with no grid.
            if (index as f64 * 0.618_033_988_749_895).fract() * (self.count as f64) < SHOWN as f64 {
                self.shown.push((plan.numbers(index), point.clone()));
            }
        }
        if point.overall.is_none() && self.first_failure.is_none() {
            self.first_failure.clone_from(&point.message);
        }
        self.points.extend(plan.keeps_points.then_some(point));
    }
}
