//! A designed machine, or why there is none.

use super::check::Refusal;
use crate::cases::Duty;
use crate::formats::StageFile;
use crate::results::{Overall, Status};
use serde::Serialize;

/// A designed machine. Its fields are the JSON keys: SI units, but degrees and rpm.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct DesignResult {
    /// The duty's.
    pub name: String,
    /// `Solved`, or `Failed` if no machine was found within the limits.
    pub status: Status,
    /// Why none was.
    pub message: Option<String>,
    /// The limit that is in the way: a key of the duty's `limits`, or one of the method's own.
    pub limit: Option<String>,
    /// `None`, like all that follows, if there is no machine.
    pub stages: Option<usize>,
    /// The greatest of any rotor.
    pub tip_speed: Option<f64>,
    /// That of the largest rotor.
    pub diameter: Option<f64>,
    /// By the through-flow.
    pub overall: Option<Overall>,
    /// A compressor's, by the through-flow.
    pub stall_margin: Option<f64>,
    /// The same.
    pub choke_margin: Option<f64>,
    /// What the search chose.
    pub choices: Vec<DesignChoice>,
    /// What deserves doubt.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(super) file: Option<StageFile>,
}

/// One of the numbers from which a machine is sized.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct DesignChoice {
    pub name: String,
    pub value: f64,
}

impl DesignResult {
    /// The stage file, if there is a machine.
    pub fn file(&self) -> Option<&StageFile> {
        self.file.as_ref()
    }

    pub(super) fn failed(duty: &Duty, Refusal { limit, message }: Refusal) -> Self {
        Self {
            name: duty.name.clone(),
            status: Status::Failed,
            message: Some(message),
            limit: Some(limit.into()),
            stages: None,
            tip_speed: None,
            diameter: None,
            overall: None,
            stall_margin: None,
            choke_margin: None,
            choices: Vec::new(),
            warnings: Vec::new(),
            file: None,
        }
    }
}
