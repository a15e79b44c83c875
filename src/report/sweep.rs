//! A sweep as text for the terminal, and as a whole folder.

use super::Report;
use super::table::{Table, digits, fixed};
use crate::error::Error;
use crate::formats::StageFile;
use crate::progress::Monitor;
use crate::results::Method;
use crate::sweep::{SweepPlan, SweepResult};
use std::fmt::{self, Display, Formatter};
use std::path::Path;

impl Monitor<'_> {
    /// [`sweep`](Self::sweep) into a folder, and then [`Report::of_sweep`] beside its table. No other
    /// sweep can take the folder in between.
    pub fn sweep_and_report(
        &self,
        file: &StageFile,
        plan: &SweepPlan,
        method: Method,
        folder: impl AsRef<Path>,
        force: bool,
    ) -> Result<SweepResult, Error> {
        let folder = folder.as_ref();
        let (result, claim) = self.sweep_and_hold(file, plan, method, Some((folder, force)))?;
        let report = Report::of_sweep(&result);
        match claim.filter(|_| report.failure.is_none()) {
            Some(claim) => claim.report(&result.signature, &report.files)?,
            None => report.write(folder, force)?,
        }
        Ok(result)
    }
}

impl Display for SweepResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {} of {} points have a solution", self.name, self.solved, self.count)?;
        self.warnings.iter().try_for_each(|warning| writeln!(f, "warning: {warning}."))?;
        if self.stalled > 0 {
            writeln!(f, "Stalled, and left out of what follows: {} of them.", self.stalled)?;
        }
        if let Some((best, efficiency)) =
            self.best.as_ref().and_then(|best| Some((best, best.overall.as_ref()?.efficiency_tt?)))
        {
            let values: Vec<String> = self
                .keys
                .iter()
                .zip(&best.values)
                .map(|(key, value)| format!("{key} = {value}"))
                .collect();
            writeln!(
                f,
                "The best efficiency is {} tt, at {}.",
                fixed(efficiency, 4),
                values.join(", ")
            )?;
        }
        if let Some(message) = &self.first_failure {
            writeln!(f, "The first that has none: {message}.")?;
        }
        let rows: Vec<Vec<String>> = (self.sensitivities.iter())
            .map(|own| {
                vec![
                    format!("{} by {}", own.figure, own.key),
                    fixed(own.effect, 2),
                    digits(own.slope, 3),
                    fixed(100.0 * own.explained, 0),
                ]
            })
            .collect();
        if rows.is_empty() {
            return Ok(());
        }
        write!(f, "\n{}", Table { heading: vec!["", "effect", "slope", "explained\n%"], rows })?;
        let is_left = |key: &&String| self.sensitivities.iter().all(|own| own.key != **key);
        self.keys.iter().filter(is_left).try_for_each(|key| {
            writeln!(
                f,
                "{key} is not ranked: that takes plain numbers which differ between these points."
            )
        })
    }
}
