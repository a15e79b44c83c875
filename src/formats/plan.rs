//! The speeds of a map, and its tables of points.

use super::readings::{self, Purpose};
use super::table::Table;
use crate::cases::{MapPlan, Reading};
use crate::error::{Error, InputError};
use std::path::Path;

const MOST_LINES: usize = 100;

impl Default for MapPlan {
    /// Eight speed lines from 50% to 110% of the file's speed, or those of any measurements, with 25 points each.
    fn default() -> Self {
        Self {
            speeds: Vec::new(),
            points_per_line: 25,
            points: Vec::new(),
            measured: Vec::new(),
            physical: false,
            warnings: Vec::new(),
        }
    }
}

impl MapPlan {
    /// Speed lines at these percentages of the file's speed.
    pub fn with_speeds(self, percentages: &[f64]) -> Result<Self, Error> {
        if !(1..=MOST_LINES).contains(&percentages.len())
            || !percentages.iter().all(|percent| (2.0..=300.0).contains(percent))
        {
            let remedy = format!(
                "give 1 to {MOST_LINES} percentages of the file's speed, each from 2 to 300, as in 70,85,100"
            );
            return Err(InputError::new("the speeds", "these cannot be a map's", remedy).into());
        }
        let mut speeds: Vec<f64> = percentages.iter().map(|percent| percent / 100.0).collect();
        speeds.sort_by(f64::total_cmp);
        speeds.dedup();
        Ok(Self { speeds, ..self })
    }

    /// This many points on each speed line.
    pub fn with_points_per_line(self, count: usize) -> Result<Self, Error> {
        match count {
            4..=1000 => Ok(Self { points_per_line: count, ..self }),
            _ => Err(InputError::new(
                "the points of a line",
                format!("{count} is out of range"),
                "give from 4 to 1000",
            )
            .into()),
        }
    }

    /// In place of speed lines, one point for each row of a table with a speed, such as `speed_rpm`;
    /// a flow or a pressure ratio, such as `mass_flow_kg_s`; and any inlet state of its own.
    pub fn with_points(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let (table, points) =
            readings::read(path.as_ref(), Purpose::Points).map_err(Error::Input)?;
        if let Some(row) =
            points.iter().position(|point| !point.has_flow() && point.pressure_ratio == [None; 2])
        {
            let remedy = "give it a mass_flow_kg_s, corrected_mass_flow_kg_s, volume_flow_m3_s, pressure_ratio_tt or pressure_ratio_ts";
            return Err(refusal(&table, row, "nothing fixes this point", remedy));
        }
        Ok(Self { points, ..self.warned("the points", &table) })
    }

    /// Measurements for the plots, from a table with those columns and any of `efficiency_tt`,
    /// `efficiency_ts` and `torque_N_m`.
    pub fn with_measured(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let (table, measured) =
            readings::read(path.as_ref(), Purpose::Measured).map_err(Error::Input)?;
        let values = |r: &Reading| {
            let others = r.pressure_ratio.iter().chain(&r.efficiency).chain([&r.torque]);
            usize::from(r.has_flow()) + others.flatten().count()
        };
        if measured.iter().all(|reading| values(reading) < 2) {
            let remedy = "name two or more of the columns mass_flow_kg_s, pressure_ratio_tt, pressure_ratio_ts, efficiency_tt, efficiency_ts and torque_N_m";
            return Err(refusal(&table, 0, "no row has a point to plot", remedy));
        }
        Ok(Self { measured, ..self.warned("the measurements", &table) })
    }

    /// Plots against the physical mass flow, in place of the corrected one.
    pub fn with_physical_flow(self) -> Self {
        Self { physical: true, ..self }
    }

    /// With the warnings of a table, in place of those of any that it replaces.
    fn warned(mut self, subject: &str, table: &Table) -> Self {
        self.warnings.retain(|warning| !warning.starts_with(subject));
        self.warnings.extend(table.warnings().iter().map(|own| format!("{subject}: {own}")));
        self
    }
}

/// A cell without a value, or a column whose name or unit is not known, is the likely cause.
fn refusal(table: &Table, row: usize, cause: &str, remedy: &str) -> Error {
    let cause = [vec![cause.into()], table.warnings()].concat().join("; ");
    Error::Input(table.error_in_row(row, cause, remedy))
}
