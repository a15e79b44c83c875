//! What can go wrong other than a flow without a solution, which is a result.

use crate::progress::Cancelled;
use std::fmt;
use std::path::PathBuf;

/// A failure to read the input or to write the results, or a job that was stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input cannot be used.
    #[error(transparent)]
    Input(Box<InputError>),
    /// A result could not be written.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Output {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// A [`Monitor`](crate::Monitor) stopped the job.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// What is wrong with the input, where, and how to mend it.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct InputError {
    /// The file, or the setting, that is at fault.
    pub origin: String,
    /// The line in that file, counted from 1.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
    /// What to do about it.
    pub remedy: String,
    /// The faulty line, with a mark under the place.
    #[serde(skip)]
    pub(crate) excerpt: Option<String>,
}

impl InputError {
    pub(crate) fn new(
        origin: impl fmt::Display,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        Self {
            origin: origin.to_string(),
            line: None,
            cause: cause.into(),
            remedy: remedy.into(),
            excerpt: None,
        }
    }

    /// Points at the byte `offset` of `text`.
    pub(crate) fn at(self, text: &str, offset: usize) -> Self {
        const SHOWN: usize = 70;
        let start = text[..offset].rfind('\n').map_or(0, |i| i + 1);
        let line = text[..start].matches('\n').count() + 1;
        let column = text[start..offset].chars().count();
        let hidden = column.saturating_sub(SHOWN);
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let source = text[start..].lines().next().unwrap_or("");
        let shown: String = source.chars().skip(hidden).take(SHOWN + 40).map(printable).collect();
        let excerpt = format!("{line:>5} | {shown}\n      | {}^", " ".repeat(column - hidden));
        Self { line: Some(line), excerpt: Some(excerpt), ..self }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => writeln!(f, "{}, line {line}: {}", self.origin, self.cause)?,
            None => writeln!(f, "{}: {}", self.origin, self.cause)?,
        }
        if let Some(excerpt) = &self.excerpt {
            writeln!(f, "{excerpt}")?;
        }
        write!(f, "  fix: {}", self.remedy)
    }
}

impl std::error::Error for InputError {}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::Input(Box::new(error))
    }
}
