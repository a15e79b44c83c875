//! The speeds of a map, and its tables of points.

use super::table::Table;
use super::units::Kind;
use super::value::Read;
use crate::cases::{MapPlan, Reading};
use crate::error::{Error, InputError};
use std::path::Path;

const MOST_LINES: usize = 100;
const MOST_POINTS: usize = 100_000;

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

    /// In place of speed lines, one point for each row of a table with the columns `speed_rpm` and
    /// one of `mass_flow_kg_s`, `pressure_ratio_tt` and `pressure_ratio_ts`.
    pub fn with_points(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let (table, points) = readings(path.as_ref()).map_err(Error::Input)?;
        if let Some(row) = points
            .iter()
            .position(|point| point.mass_flow.is_none() && point.pressure_ratio == [None; 2])
        {
            let remedy = "give it a mass_flow_kg_s, pressure_ratio_tt or pressure_ratio_ts";
            return Err(Error::Input(table.error_in_row(row, "nothing fixes this point", remedy)));
        }
        Ok(Self { points, ..self })
    }

    /// Measurements for the plots, from a table with those columns and any of `efficiency_tt`,
    /// `efficiency_ts`, `torque_N_m` and `corrected_mass_flow_kg_s`.
    pub fn with_measured(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let (table, measured) = readings(path.as_ref()).map_err(Error::Input)?;
        let values = |r: &Reading| {
            [r.mass_flow.or(r.corrected_mass_flow), r.torque]
                .iter()
                .chain(&r.pressure_ratio)
                .chain(&r.efficiency)
                .flatten()
                .count()
        };
        if measured.iter().all(|reading| values(reading) < 2) {
            let remedy = "name two or more of the columns mass_flow_kg_s, pressure_ratio_tt, pressure_ratio_ts, efficiency_tt, efficiency_ts and torque_N_m";
            return Err(Error::Input(table.error_in_row(0, "no row has a point to plot", remedy)));
        }
        Ok(Self { measured, ..self })
    }

    /// Plots against the physical mass flow, in place of the corrected one.
    pub fn with_physical_flow(self) -> Self {
        Self { physical: true, ..self }
    }
}

fn readings(path: &Path) -> Read<(Table, Vec<Reading>)> {
    let table = Table::read(path, &["speed_rpm"], 1.0)?;
    let speeds = table.numbers("speed_rpm", Kind::SPEED)?;
    if speeds.len() > MOST_POINTS {
        return Err(table.error_in_row(
            MOST_POINTS,
            format!("there are more than {MOST_POINTS} rows"),
            "split the table",
        ));
    }
    let (ratio, efficiency, any) =
        (Kind::pure(1.0, 1e5), Kind::pure(-10.0, 1.5), Kind::pure(-1e9, 1e9));
    let columns = [
        ("mass_flow", Kind::MASS_FLOW),
        ("corrected_mass_flow", Kind::MASS_FLOW),
        ("pressure_ratio_tt", ratio),
        ("pressure_ratio_ts", ratio),
        ("efficiency_tt", efficiency),
        ("efficiency_ts", efficiency),
        ("torque_N_m", any),
    ];
    let columns = columns
        .iter()
        .map(|(name, kind)| table.optional_numbers(name, *kind))
        .collect::<Read<Vec<_>>>()?;
    let reading = |(row, shaft_speed): (usize, f64)| Reading {
        shaft_speed,
        mass_flow: columns[0][row],
        corrected_mass_flow: columns[1][row],
        pressure_ratio: [columns[2][row], columns[3][row]],
        efficiency: [columns[4][row], columns[5][row]],
        torque: columns[6][row],
    };
    Ok((table, speeds.into_iter().enumerate().map(reading).collect()))
}
