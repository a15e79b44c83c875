//! A designed blade, and how well it meets its target.

use crate::error::{Error, InputError};
use crate::formats::{StageFile, store};
use crate::results::{CascadeResult, Status};
use serde::Serialize;
use std::path::Path;

/// What a refusal names as its origin.
pub(super) const ORIGIN: &str = "the inverse design";
/// A design has met its target if the difference is within this.
const TOLERANCE: f64 = 0.01;

/// What a design aims at.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum InverseTarget {
    /// The suction side's speed over the inlet's.
    VelocityRatio,
    /// Its isentropic Mach number.
    Mach,
    /// r·Vθ through a row.
    Swirl,
}

/// A designed blade. Its fields are the JSON keys: SI units, but degrees.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct InverseResult {
    /// The profile's, or the machine's and the row's.
    pub name: String,
    /// `Solved` if the target is met within 1%, and otherwise `Failed`.
    pub status: Status,
    /// Why it is not met.
    pub message: Option<String>,
    /// What the curves show.
    pub target: InverseTarget,
    /// What is left: of a velocity the rms over its mean, and of r·Vθ the largest over the greatest
    /// change. `None` if no blade at all was found.
    pub difference: Option<f64>,
    /// How often the sensitivities were found.
    pub rounds: usize,
    /// The suction side, or each streamline from the hub.
    pub curves: Vec<InverseCurve>,
    /// The flow round a designed section.
    pub cascade: Option<CascadeResult>,
    /// What deserves doubt.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(super) geometry: Option<Geometry>,
}

/// The target along a blade, and the camber that was found there.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct InverseCurve {
    /// At the leading edge of a row.
    pub span: Option<f64>,
    /// The fraction of the axial or meridional chord.
    pub x: Vec<f64>,
    /// The target.
    pub wanted: Vec<f64>,
    /// What the designed blade gives.
    pub found: Vec<f64>,
    /// The camber angle of the blade that the design started from.
    pub start_angle: Vec<f64>,
    /// That of the designed blade.
    pub angle: Vec<f64>,
}

#[derive(Debug, Clone)]
pub(super) enum Geometry {
    /// The text of a CSV file.
    Profile(String),
    Machine(Box<StageFile>),
}

impl InverseResult {
    /// Writes the blade: a profile as CSV, or a row in its whole stage file. A file that is there
    /// already is replaced only if `force` is set.
    pub fn save(&self, path: impl AsRef<Path>, force: bool) -> Result<(), Error> {
        match &self.geometry {
            Some(Geometry::Profile(table)) => store::write(path.as_ref(), table.as_bytes(), force),
            Some(Geometry::Machine(file)) => file.save(path, force),
            None => Err(InputError::new(
                ORIGIN,
                "there is no blade to write",
                "see the message of the result",
            )
            .into()),
        }
    }

    pub(super) fn failed(name: &str, target: InverseTarget, message: String) -> Self {
        Self {
            name: name.into(),
            status: Status::Failed,
            message: Some(message),
            target,
            difference: None,
            rounds: 0,
            curves: Vec::new(),
            cascade: None,
            warnings: Vec::new(),
            geometry: None,
        }
    }

    /// `invalidity` is why the blade's own flow cannot be trusted, if it cannot.
    pub(super) fn judged(
        name: &str,
        target: InverseTarget,
        difference: f64,
        invalidity: Option<String>,
    ) -> Self {
        let missed = (difference > TOLERANCE).then(|| {
            format!(
                "no blade was found that meets the target. The nearest differs from it by {:.1}%",
                100.0 * difference
            )
        });
        let message = missed
            .or(invalidity.map(|invalidity| format!("a blade meets the target, but {invalidity}")));
        Self {
            status: if message.is_some() { Status::Failed } else { Status::Solved },
            message,
            difference: Some(difference),
            ..Self::failed(name, target, String::new())
        }
    }
}
