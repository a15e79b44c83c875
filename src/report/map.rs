//! A map as text for the terminal.

use super::summary::warnings;
use super::table::{Table, digits, fixed, or_dash};
use crate::numerics::least_by;
use crate::results::{MapLine, MapPoint, MapResult, Status};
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
                .filter_map(|point| point.overall.as_ref());
            let best = least_by(own, |overall| -overall.efficiency_tt.unwrap_or(0.0));
            let end = |end: Option<(f64, &String)>| {
                end.map_or("-".into(), |(flow, name)| format!("{} in {name}", digits(flow, 4)))
            };
            vec![
                format!("{}%", line.speed_percent),
                digits(line.speed_rpm, 5),
                or_dash(best.and_then(|best| best.efficiency_tt), |v| fixed(v, 4)),
                or_dash(best.map(|best| best.mass_flow), |v| digits(v, 4)),
                or_dash(best.map(|best| best.pressure_ratio_tt), |v| fixed(v, 3)),
                end(line.stall.as_ref().map(|stall| (stall.mass_flow, &stall.component))),
                end(line.choke.as_ref().map(|choke| (choke.mass_flow, &choke.component))),
            ]
        };
        let heading = vec![
            "speed",
            "\nrpm",
            "best\neff. tt",
            "at flow\nkg/s",
            "and ratio\ntt",
            "stall\nkg/s",
            "choke\nkg/s",
        ];
        Table { heading, rows: self.lines.iter().enumerate().map(row).collect() }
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
            "{} ({}): {} points; {}\n",
            self.name,
            self.fluid,
            self.points.len(),
            counts.join(", ")
        )?;
        writeln!(
            f,
            "{}",
            if self.lines.is_empty() { self.point_table() } else { self.line_table() }
        )?;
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
