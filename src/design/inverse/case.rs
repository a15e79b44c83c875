//! The input of an inverse design, and the checks that it must pass.

use super::result::ORIGIN;
use super::row::RowDraft;
use super::suction::{COVER, UNCOVERED, covered};
use super::swirl;
use crate::cases::CascadeCase;
use crate::cases::cascade::Source;
use crate::error::{Error, InputError};
use crate::formats::StageFile;
use crate::formats::wanted::{self, Wanted};
use std::path::Path;

/// A blade to start from, and what it is to do.
#[derive(Debug, Clone)]
pub struct InverseCase(pub(super) Task);

#[derive(Debug, Clone)]
pub(super) enum Task {
    Profile(Box<CascadeCase>, Wanted),
    Section(RowDraft, Box<CascadeCase>, Wanted),
    Swirl(RowDraft),
}

/// The wanted velocity, if there is one, and the other settings.
type Split<'a> = (Option<Wanted>, Vec<(&'a str, &'a str)>);

fn split<'a>(settings: &[(&'a str, &'a str)]) -> Result<Split<'a>, Error> {
    let (own, rest): (Vec<_>, Vec<_>) = settings.iter().partition(|(key, _)| *key == "wanted");
    Ok((own.last().map(|(_, path)| wanted::read(Path::new(path))).transpose()?, rest))
}

fn refused(cause: &str, remedy: &str) -> Error {
    InputError::new(ORIGIN, cause, remedy).into()
}

/// With the warnings on what is `wanted`.
fn single(mut case: CascadeCase, wanted: Option<&Wanted>) -> Result<CascadeCase, Error> {
    case.warnings.extend(wanted.iter().flat_map(|own| own.warnings.clone()));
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
        let case = single(CascadeCase::of_profile(path, &rest)?, Some(&wanted))?;
        if let Source::Profile(setting) = &case.source
            && covered(&wanted, &setting.geometry).is_none()
        {
            return Err(refused(UNCOVERED, COVER));
        }
        Ok(Self(Task::Profile(Box::new(case), wanted)))
    }

    /// The `row` of a stage file. With `wanted` and the keys of [`CascadeCase::of_row`], the target is
    /// the velocity on one section. Without, it is the row's own `exit_flow: Swirl` and `swirl_distribution`.
    pub fn of_row(file: &StageFile, settings: &[(&str, &str)]) -> Result<Self, Error> {
        let (wanted, rest) = split(settings)?;
        let case = single(CascadeCase::of_row(&file.machine()?, &rest)?, wanted.as_ref())?;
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
            None if swirl::target(&draft).is_none() => Err(refused(
                "the row does not say what r·Vθ is wanted",
                "give it `exit_flow: Swirl(...)` and a `swirl_distribution` such as [0, 0.4, 0.75, 0.94, 1]; or give a velocity with --wanted",
            )),
            None => Ok(Self(Task::Swirl(draft))),
        }
    }
}
