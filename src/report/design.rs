//! A designed or an imported machine as text for the terminal.

use super::summary::warnings;
use super::table::{Table, digits, fixed};
use crate::design::DesignResult;
use crate::formats::ImportResult;
use std::fmt::{self, Display, Formatter};

impl Display for DesignResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", self.name, self.status)?;
        self.message.iter().try_for_each(|message| writeln!(f, "  {message}."))?;
        let Some(overall) = &self.overall else { return Ok(()) };
        let margin = |fraction: f64| format!("{}% by the through-flow", fixed(100.0 * fraction, 1));
        let figures = [
            ("stages", self.stages.map(|count| count.to_string())),
            ("speed", Some(format!("{} rpm", digits(overall.speed_rpm, 5)))),
            ("rotor diameter", self.diameter.map(|own| format!("{} mm", digits(1e3 * own, 4)))),
            ("tip speed", self.tip_speed.map(|own| format!("{} m/s", digits(own, 3)))),
            ("mass flow", Some(format!("{} kg/s", digits(overall.mass_flow, 4)))),
            (
                "pressure ratio",
                Some(format!(
                    "{} tt, {} ts",
                    digits(overall.pressure_ratio_tt, 4),
                    digits(overall.pressure_ratio_ts, 4)
                )),
            ),
            (
                "efficiency",
                overall
                    .efficiency_tt
                    .zip(overall.efficiency_ts)
                    .map(|(tt, ts)| format!("{} tt, {} ts", fixed(tt, 3), fixed(ts, 3))),
            ),
            ("power", Some(format!("{} kW", digits(overall.power / 1e3, 4)))),
            ("stall margin", self.stall_margin.map(margin)),
            ("choke margin", self.choke_margin.map(margin)),
        ];
        let figures =
            figures.into_iter().filter_map(|(name, figure)| Some(vec![name.into(), figure?]));
        let choices =
            self.choices.iter().map(|own| vec![own.name.replace('_', " "), digits(own.value, 3)]);
        write!(f, "\n{}", Table { heading: Vec::new(), rows: figures.collect() })?;
        write!(f, "\n{}", Table { heading: Vec::new(), rows: choices.collect() })?;
        warnings(f, &self.warnings)
    }
}

impl Display for ImportResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.description)?;
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))
    }
}
