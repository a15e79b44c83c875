//! A sweep as text for the terminal.

use super::table::{Table, digits, fixed};
use crate::sweep::SweepResult;
use std::fmt::{self, Display, Formatter};

impl Display for SweepResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {} of {} points have a solution", self.name, self.solved, self.count)?;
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
