//! A map as text for the terminal.

use super::ends::front_rows;
use super::summary::warnings;
use super::table::{Table, digits, fixed, or_dash};
use crate::numerics::least_by;
use crate::results::{MapLine, MapPoint, MapResult, Stall, Status};
use std::fmt::{self, Display, Formatter};

/// More single points than this are left to the files.
const POINTS_SHOWN: usize = 40;

impl MapResult {
    fn line_table(&self) -> Table {
        let row = |(index, line): (usize, &MapLine)| {
            let own = self
                .points
                .iter()
                .filter(|point| point.line == Some(index))
                .filter_map(|point| point.overall.as_ref())
                .filter(|overall| overall.efficiency_tt.is_some());
            let best = least_by(own, |overall| -overall.efficiency_tt.unwrap_or(0.0));
            let end = |flow: f64, name: &str| format!("{} in {name}", digits(flow, 4));
            let stall = |stall: &Stall| match stall.at_peak {
                true => format!("{} at the peak", digits(stall.mass_flow, 4)),
                false => end(stall.mass_flow, &stall.component),
            };
            let angles = line
                .vanes
                .iter()
                .map(|own| format!("{} {}", own.component, fixed(own.restagger, 1)));
            [
                Some(format!("{}%", line.speed_percent)),
                Some(digits(line.speed_rpm, 5)),
                Some(angles.collect::<Vec<_>>().join(", ")).filter(|own| !own.is_empty()),
                best.and_then(|best| best.efficiency_tt).map(|v| fixed(v, 4)),
                best.map(|best| digits(best.mass_flow, 4)),
                best.map(|best| fixed(best.pressure_ratio_tt, 3)),
                line.stall.as_ref().map(stall),
                line.choke.as_ref().map(|choke| end(choke.mass_flow, &choke.component)),
                line.limit_load.as_ref().map(|own| end(own.pressure_ratio_ts, &own.component)),
            ]
        };
        let heading = [
            "speed",
            "\nrpm",
            "restagger\ndeg",
            "best\neff. tt",
            "at flow\nkg/s",
            "and ratio\ntt",
            "stall\nkg/s",
            "choke\nkg/s",
            "limit load by the mean line\nratio ts",
        ];
        let rows: Vec<_> = self.lines.iter().enumerate().map(row).collect();
        let used = || (0..heading.len()).filter(|&k| rows.iter().any(|row| row[k].is_some()));
        let cells = |row: &[Option<String>; 9]| {
            used().map(|k| row[k].clone().unwrap_or("-".into())).collect()
        };
        Table {
            heading: used().map(|k| heading[k]).collect(),
            rows: rows.iter().map(cells).collect(),
        }
    }

    fn point_table(&self) -> Table {
        let row = |point: &MapPoint| {
            let figures = point.overall.as_ref().map_or([None; 5], |o| {
                [
                    Some(o.mass_flow),
                    Some(o.pressure_ratio_tt),
                    Some(o.pressure_ratio_ts),
                    o.efficiency_tt,
                    Some(o.torque),
                ]
            });
            [digits(point.speed_rpm, 5), point.status.to_string()]
                .into_iter()
                .chain(figures.map(|figure| or_dash(figure, |v| digits(v, 4))))
                .collect()
        };
        let heading = vec![
            "speed\nrpm",
            "status",
            "flow\nkg/s",
            "ratio\ntt",
            "ratio\nts",
            "eff.\ntt",
            "torque\nN m",
        ];
        Table { heading, rows: self.points.iter().take(POINTS_SHOWN).map(row).collect() }
    }
}

impl Display for MapResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let count =
            |status: Status| self.points.iter().filter(|point| point.status == status).count();
        let counts = [Status::Solved, Status::Choked, Status::Stalled, Status::Failed]
            .map(|status| (count(status), status));
        let counts: Vec<String> = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, status)| format!("{count} {status}"))
            .collect();
        writeln!(
            f,
            "{} ({}), by {}: {} points; {}\n",
            self.name,
            self.fluid,
            self.method.words(),
            self.points.len(),
            counts.join(", ")
        )?;
        writeln!(
            f,
            "{}",
            if self.lines.is_empty() { self.point_table() } else { self.line_table() }
        )?;
        for line in &self.lines {
            if let Some(rows) = front_rows(&line.front_stall) {
                writeln!(f, "At {}% speed front rows stall first: {rows}.", line.speed_percent)?;
            }
        }
        let of_lines = self.lines.iter().filter_map(|line| {
            Some(format!("at {}% speed {}", line.speed_percent, line.message.as_ref()?))
        });
        let doubted: Vec<&String> =
            self.points.iter().filter_map(|point| point.warnings.first()).collect();
        let of_points = doubted.first().map(|first| {
            format!(
                "{} points have warnings, which the JSON lists. The first is: {first}",
                doubted.len()
            )
        });
        warnings(
            f,
            &self.warnings.iter().cloned().chain(of_lines).chain(of_points).collect::<Vec<_>>(),
        )
    }
}
