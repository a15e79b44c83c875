//! One speed line of a map: its ends, and the points between them.

use super::map_point::{Mapper, vanes};
use super::map_readings::at_speed;
use super::map_targets::{Expansions, Targets};
use super::performance::choke::unchoked;
use super::performance::ends::{Ends, HighEnd};
use crate::flow::SpeedLineSolver;
use crate::machine::Machine;
use crate::numerics::{fractions, least_by};
use crate::results::{MapChoke, MapLine, MapPoint, Method, PointCause, rpm};

/// A point without a solution is tried again this many steps to either side.
const NUDGES: [f64; 2] = [-0.35, 0.35];

/// A point, with its place from 0 to 1 along its line.
type Placed = (f64, MapPoint);

impl MapLine {
    /// Adds a reason why the line, or an end of it, is missing. A lost solution outranks other causes.
    fn lacks(&mut self, cause: PointCause, why: String) {
        if self.cause != Some(PointCause::NotConverged) {
            self.cause = Some(cause);
        }
        self.message =
            self.message.take().into_iter().chain([why]).reduce(|a, b| format!("{a}; and {b}"));
    }

    fn take_ends(&mut self, machine: &Machine, method: Method, ends: &Ends) {
        if let Some(end) = &ends.limit {
            self.choke = choke(machine, method, end);
            if self.choke.is_none() {
                let (cause, why) = unchoked(machine, end);
                self.lacks(cause, why);
            }
        }
        match &ends.onset {
            Some(Ok(onset)) => self.stall = Some(onset.result(machine, method)),
            Some(Err(why)) => {
                self.lacks(why.cause(), format!("no stall was found: {}", why.message(machine)))
            }
            None => {}
        }
        self.front_stall.clone_from(&ends.front_stall);
        self.limit_load.clone_from(&ends.limit_load);
    }
}

fn choke(machine: &Machine, method: Method, end: &HighEnd) -> Option<MapChoke> {
    let (limit, end) = end.as_ref().ok()?;
    let ratio = end.total_pressure_ratio();
    Some(MapChoke {
        mass_flow: end.mass_flow,
        pressure_ratio_tt: if machine.is_compressor() { ratio } else { ratio.recip() },
        component: limit.name(machine)?.into(),
        method,
    })
}

impl Mapper<'_> {
    /// The line at a fraction of the file's speed, with `count` points. `expansions` are a turbine's.
    pub fn speed_line(
        self,
        machine: &Machine,
        speed_fraction: f64,
        count: usize,
        expansions: Option<Expansions>,
    ) -> (MapLine, Vec<MapPoint>) {
        let shaft_speed = speed_fraction * machine.shafts[0].speed;
        let mut summary = MapLine {
            speed_rpm: rpm(shaft_speed),
            speed_percent: (1e8 * speed_fraction).round() / 1e6,
            stall: None,
            choke: None,
            message: None,
            cause: None,
            front_stall: Vec::new(),
            limit_load: None,
            vanes: Vec::new(),
        };
        let machine = match at_speed(machine, shaft_speed) {
            Ok(machine) => machine,
            Err(why) => {
                summary.lacks(PointCause::Speed, why);
                return (summary, Vec::new());
            }
        };
        summary.vanes = vanes(&machine);
        let points = self.method.with_line(&machine, self.monitor, |line, _| {
            let ends = Ends::find(&machine, line, self.method);
            summary.take_ends(&machine, self.method.of_line(), &ends);
            let targets = match expansions {
                Some(own) => Some(Targets::of_turbine(&machine, line, own, speed_fraction)),
                None => Targets::of_compressor(line, &ends, count),
            };
            targets.map_or(Vec::new(), |targets| {
                let points = self.points(&machine, line, &targets, count);
                self.afresh_near_separation(&machine, line, &targets, points)
            })
        });
        if points.is_empty() && summary.message.is_none() {
            summary.lacks(PointCause::Speed, "at this speed the rotors put no work in".into());
        }
        (summary, points)
    }

    /// Where a line's points lie is the map's own choice, so one without a solution is moved. At an end
    /// the line is shortened. A point that fails all round stays, with its message.
    fn points(
        self,
        machine: &Machine,
        line: &mut dyn SpeedLineSolver,
        targets: &Targets,
        count: usize,
    ) -> Vec<Placed> {
        let mut at = |place: f64| (place, self.point(machine, line, targets.at(place)));
        let is_solved = |(_, point): &Placed| point.overall.is_some();
        // The solver was last at the far end.
        let mut points: Vec<_> =
            fractions(count).rev().take_while(|_| !self.monitor.must_stop()).map(&mut at).collect();
        points.reverse();
        if let Some(first) = points.iter().position(is_solved) {
            points.truncate(1 + points.iter().rposition(is_solved).unwrap_or(first));
            points.drain(..first);
            while (2..count).contains(&points.len()) && !self.monitor.must_stop() {
                let width = |&k: &usize| ((points[k - 1].0 - points[k].0) * 1e6).round();
                let widest = least_by((1..points.len()).rev(), width).unwrap_or(1);
                points.insert(widest, at(0.5 * (points[widest - 1].0 + points[widest].0)));
            }
            for k in 1..points.len() - 1 {
                let (place, step) = (
                    points[k].0,
                    (points[k].0 - points[k - 1].0).min(points[k + 1].0 - points[k].0),
                );
                if !is_solved(&points[k])
                    && let Some(moved) =
                        NUDGES.iter().map(|nudge| at(place + nudge * step)).find(is_solved)
                {
                    points[k] = moved;
                }
            }
        }
        points
    }

    /// Where a flow separates it can have two solutions, and the way to it picks one. So these points
    /// are solved again as `run` would solve them.
    fn afresh_near_separation(
        self,
        machine: &Machine,
        line: &mut dyn SpeedLineSolver,
        targets: &Targets,
        points: Vec<Placed>,
    ) -> Vec<MapPoint> {
        let separated: Vec<bool> =
            points.iter().map(|(_, point)| point.cause == Some(PointCause::Separation)).collect();
        let again = |(k, (place, point)): (usize, Placed)| {
            if !separated[k.saturating_sub(1)..separated.len().min(k + 2)].contains(&true) {
                return point;
            }
            line.forget();
            Some(self.point(machine, line, targets.at(place)))
                .filter(|own| own.overall.is_some())
                .unwrap_or(point)
        };
        points.into_iter().enumerate().map(again).collect()
    }
}
