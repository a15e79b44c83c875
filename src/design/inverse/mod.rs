//! Inverse design: the camber that gives a wanted surface velocity, or a wanted r·Vθ.
//!
//! The analysis itself is the model, so a design is as good as the method that it is made with, and
//! gives its own target back when it is analysed.

mod row;
mod section;
mod swirl;

use crate::cases::CascadeCase;
use crate::error::{Error, InputError};
use crate::formats::wanted::{self, Wanted};
use crate::formats::{StageFile, text};
use crate::results::{CascadeMethod, CascadeResult, Status};
use row::RowDraft;
use serde::Serialize;
use std::path::Path;

/// A design has met its target if the difference is within this.
const TOLERANCE: f64 = 0.01;

/// A blade to start from, and what it is to do.
#[derive(Debug, Clone)]
pub struct InverseCase(Task);

#[derive(Debug, Clone)]
enum Task {
    Profile(Box<CascadeCase>, Wanted),
    Section(RowDraft, Box<CascadeCase>, Wanted),
    Swirl(RowDraft),
}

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
    geometry: Option<Geometry>,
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
enum Geometry {
    /// The text of a CSV file.
    Profile(String),
    Machine(Box<StageFile>),
}

/// The wanted velocity, if there is one, and the other settings.
type Split<'a> = (Option<Wanted>, Vec<(&'a str, &'a str)>);

fn split<'a>(settings: &[(&'a str, &'a str)]) -> Result<Split<'a>, Error> {
    let (own, rest): (Vec<_>, Vec<_>) = settings.iter().partition(|(key, _)| *key == "wanted");
    Ok((own.last().map(|(_, path)| wanted::read(Path::new(path))).transpose()?, rest))
}

fn refused(cause: &str, remedy: &str) -> Error {
    InputError::new("the inverse design", cause, remedy).into()
}

fn single(case: CascadeCase) -> Result<CascadeCase, Error> {
    match case.is_sweep() {
        true => {
            Err(refused("a blade is designed for one flow", "give one angle and one Mach number"))
        }
        false => Ok(case),
    }
}

impl InverseCase {
    /// A profile file. The keys are those of [`CascadeCase::of_profile`], and `wanted` for the table
    /// of the suction side's velocity.
    pub fn of_profile(path: impl AsRef<Path>, settings: &[(&str, &str)]) -> Result<Self, Error> {
        let (wanted, rest) = split(settings)?;
        let wanted =
            wanted.ok_or_else(|| refused("no velocity is wanted", "give a table with --wanted"))?;
        let case = single(CascadeCase::of_profile(path, &rest)?)?;
        section::check(&case, &wanted)?;
        Ok(Self(Task::Profile(Box::new(case), wanted)))
    }

    /// The `row` of a stage file. With `wanted` and the keys of [`CascadeCase::of_row`], the target is
    /// the velocity on one section. Without, it is the row's own `exit_flow: Swirl` and `swirl_distribution`.
    pub fn of_row(file: &StageFile, settings: &[(&str, &str)]) -> Result<Self, Error> {
        let (wanted, rest) = split(settings)?;
        let case = single(CascadeCase::of_row(&file.machine()?, &rest)?)?;
        let draft = RowDraft::new(file, &case);
        match wanted {
            Some(Wanted { thickness: Some(_), .. }) => Err(refused(
                "a row has the thickness of its stage file",
                "leave the column thickness out",
            )),
            Some(wanted) => Ok(Self(Task::Section(draft, Box::new(case), wanted))),
            None if rest.len() > 1 => Err(refused(
                "without a wanted velocity the whole row is designed",
                "give --wanted, or only --row",
            )),
            None => swirl::check(&draft).map(|()| Self(Task::Swirl(draft))),
        }
    }
}

/// Finds the blade, on all threads. A target that no blade meets is a result too: it has the
/// nearest blade found. `method` serves for a wanted velocity.
pub fn inverse(case: &InverseCase, method: CascadeMethod) -> InverseResult {
    match &case.0 {
        Task::Profile(case, wanted) => section::of_profile(case, wanted, method),
        Task::Section(draft, case, wanted) => section::of_row(draft, case, wanted, method),
        Task::Swirl(draft) => swirl::design(draft),
    }
}

impl InverseResult {
    /// Writes the blade: a profile as CSV, or a row in its whole stage file. A file that is there
    /// already is replaced only if `force` is set.
    pub fn save(&self, path: impl AsRef<Path>, force: bool) -> Result<(), Error> {
        match &self.geometry {
            Some(Geometry::Profile(table)) => text::write(path.as_ref(), table.as_bytes(), force),
            Some(Geometry::Machine(file)) => file.save(path, force),
            None => Err(refused("there is no blade to write", "see the message of the result")),
        }
    }

    fn failed(name: &str, target: InverseTarget, message: String) -> Self {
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

    /// `doubt` is why the blade's own flow cannot be trusted, if it cannot.
    fn judged(name: &str, target: InverseTarget, difference: f64, doubt: Option<String>) -> Self {
        let missed = (difference > TOLERANCE).then(|| {
            format!(
                "no blade was found that meets the target. The nearest differs from it by {:.1}%",
                100.0 * difference
            )
        });
        let message =
            missed.or(doubt.map(|doubt| format!("a blade meets the target, but {doubt}")));
        Self {
            status: if message.is_some() { Status::Failed } else { Status::Solved },
            message,
            difference: Some(difference),
            ..Self::failed(name, target, String::new())
        }
    }
}

/// The second differences of some values, times a weight.
fn bends(values: &[f64], weight: f64) -> impl Iterator<Item = f64> {
    values.windows(3).map(move |three| weight * (three[0] - 2.0 * three[1] + three[2]))
}
