//! A speed line as a chain of segments. Along the first the mass flow rises until something
//! chokes. Along each later one the row that choked last expands further, or takes a shock, until a
//! row behind it chokes too. So every point is the root of a function of one variable.

use super::fold;
use super::march::March;
use super::segment::LineSegment;
use crate::flow::{
    Cause, Flow, Limit, Neighbour, NoSolution, Obstacle, SLOPE_STEP, SpeedLineSolver,
};
use crate::machine::{Machine, Target};
use crate::numerics::roots;

/// The least mass flow that is tried, over the greatest.
const LEAST_FLOW: f64 = 0.02;

/// The mean line of one machine at one speed.
#[derive(Debug, Clone)]
pub(crate) struct SpeedLine<'m> {
    machine: &'m Machine,
    segments: Vec<LineSegment>,
}

impl<'m> SpeedLine<'m> {
    pub fn new(machine: &'m Machine) -> Self {
        Self { machine, segments: Vec::new() }
    }

    fn flow(&self, march: &March) -> Result<Flow, Box<NoSolution>> {
        march.flow(self.machine).map_err(|obstacle| NoSolution::NoStart(obstacle).into())
    }

    fn start(&mut self) -> Result<&LineSegment, Box<NoSolution>> {
        if self.segments.is_empty() {
            self.segments.push(LineSegment::first(self.machine).map_err(NoSolution::NoStart)?);
        }
        Ok(&self.segments[0])
    }

    /// Follows the segments to a target.
    fn along(&mut self, target: Target) -> Result<Flow, Box<NoSolution>> {
        let (machine, inlet) = (self.machine, self.start()?.end.clone());
        let datum = inlet
            .inlet(machine)
            .map_or(machine.inlet.reference.pressure, |mean| mean.total.pressure);
        let sense = if machine.is_compressor() { 1.0 } else { -1.0 };
        // Positive while the throttle must open further.
        let gap = |march: &March| match target {
            Target::ExitPressure(pressure) => (march.exit.pressure / pressure).ln(),
            Target::PressureRatio(ratio) => {
                (march.exit.total.pressure / datum).ln() - sense * ratio.ln()
            }
            Target::PressureRatioTs(ratio) => {
                (march.exit.pressure / datum).ln() - sense * ratio.ln()
            }
            Target::MassFlow(mass_flow) => (mass_flow / march.setting.mass_flow).ln(),
            Target::Throttle(throttle) => {
                (throttle * march.exit.pressure / march.setting.mass_flow).ln()
            }
        };
        // A turbine's total pressure can pass its least before the limit load.
        let may_dip = matches!(target, Target::PressureRatio(_)) && sense < 0.0;
        let far_enough = |march: &March| !may_dip && gap(march) < 0.0;
        let mut index = 0;
        while gap(&self.segments[index].end) > 0.0 {
            let dip = (index > 0 && may_dip)
                .then(|| self.root(&self.segments[index], &gap, 1.0).ok())
                .flatten();
            if let Some(march) = dip {
                return self.flow(&march);
            }
            if index + 1 == self.segments.len() {
                let segment = &self.segments[index];
                let Some(next) = segment.next(machine, &far_enough) else {
                    return Err(self.ended(segment.stop.obstacle, &segment.end));
                };
                if next.cut {
                    return self.flow(&self.root(&next, &gap, 1.0)?);
                }
                self.segments.push(next);
            }
            index += 1;
        }
        let farthest = if index == 0 { (1.0 - LEAST_FLOW).sqrt() } else { 1.0 };
        self.flow(&self.root(&self.segments[index], &gap, farthest)?)
    }

    /// Walks back along a segment to the first point at which the gap has closed, or past its peak.
    fn root(
        &self,
        segment: &LineSegment,
        gap: &dyn Fn(&March) -> f64,
        to: f64,
    ) -> Result<March, Box<NoSolution>> {
        let (machine, first) = (self.machine, segment.row.is_none());
        let (mut here, mut best) = ((0.0, gap(&segment.end)), (f64::MIN, segment.end.clone()));
        let (mut step, mut obstacle) = (if segment.cut { 1.0 } else { 0.25 }, None);
        while here.0 < to && step > 1e-3 {
            let at = |step: f64| {
                let distance = (here.0 + step).min(to);
                segment.at(machine, distance).map(|march| (distance, march))
            };
            // A fold can fail a march in the midst of sound ones.
            let (distance, march) = match at(step).or_else(|stop| at(1.3 * step).or(Err(stop))) {
                Ok(found) => found,
                Err(stop) => {
                    (obstacle, step) = (Some(stop.obstacle), 0.3 * step);
                    continue;
                }
            };
            let there = (distance, gap(&march));
            if there.1 > 0.0 && here.1 <= 0.0 {
                return self.refine(segment, gap, here, there);
            }
            let has_peaked = there.1 < here.1 - 1e-9;
            if first && (has_peaked || distance == to) {
                // The pressure may peak above the target between the last points.
                let height = |distance: f64| {
                    segment.at(machine, distance.clamp(0.0, to)).map(|march| gap(&march))
                };
                let stride = 0.3 * if has_peaked { step } else { to - here.0 };
                if let Ok(Some(peak)) = roots::summit(height, here.0, stride) {
                    if peak.1 > 0.0 {
                        return self.refine(segment, gap, (0.0, gap(&segment.end)), peak);
                    }
                    best.1 = segment.at(machine, peak.0.clamp(0.0, to)).unwrap_or(best.1);
                }
                return Err(NoSolution::AbovePeak(self.flow(&best.1)?).into());
            }
            if there.1 > best.0 {
                best = (there.1, march);
            }
            (here, step) = (there, if first { step.min(0.15) } else { step });
        }
        // Rounding can leave a hair between two segments.
        if !first && here.1 <= 0.0 && here.1 > -1e-6 {
            return Ok(best.1);
        }
        let last = self.flow(&best.1)?;
        Err(obstacle
            .map_or(NoSolution::AbovePeak(last.clone()), |obstacle| NoSolution::Ended {
                obstacle,
                last,
            })
            .into())
    }

    /// The root between two distances along a segment, each with its gap.
    fn refine(
        &self,
        segment: &LineSegment,
        gap: &dyn Fn(&March) -> f64,
        a: (f64, f64),
        b: (f64, f64),
    ) -> Result<March, Box<NoSolution>> {
        let (machine, mut obstacle) = (self.machine, Obstacle::NOT_CONVERGED);
        // The nearest march on either side of the root.
        let (mut sides, mut latest) = ([None, None], 0);
        let misfit = |distance: f64| match [a, b].into_iter().find(|end| end.0 == distance) {
            Some(end) => end.1,
            None => match segment.at(machine, distance) {
                Ok(march) => {
                    let left = gap(&march);
                    latest = usize::from(left > 0.0);
                    sides[latest] = Some(march);
                    if left.abs() < 1e-9 { 0.0 } else { left }
                }
                Err(stop) => {
                    obstacle = stop.obstacle;
                    f64::NAN
                }
            },
        };
        roots::bracketed(misfit, a.0, b.0, 1e-11);
        if let Some(march) = sides[latest].take_if(|march| gap(march).abs() < 1e-6) {
            return Ok(march);
        }
        let sides = [0, 1].map(|k| {
            (sides[k].take().or_else(|| segment.at(machine, [a, b][k].0).ok()))
                .unwrap_or_else(|| segment.end.clone())
        });
        let at_end = sides.iter().find(|march| gap(march).abs() < 1e-6).cloned();
        match at_end.or_else(|| fold::across(machine, segment.row, &sides, gap)) {
            Some(march) => Ok(march),
            // Both sides pass, so nothing chokes between them.
            None if obstacle.cause.is_choke() => {
                Err(self.ended(Obstacle::NOT_CONVERGED, &sides[1]))
            }
            None => Err(self.ended(obstacle, &sides[1])),
        }
    }

    fn ended(&self, obstacle: Obstacle, last: &March) -> Box<NoSolution> {
        self.flow(last)
            .map_or_else(|other| other, |last| NoSolution::Ended { obstacle, last }.into())
    }
}

impl SpeedLineSolver for SpeedLine<'_> {
    fn limit(&mut self) -> Result<(Limit, Flow), Box<NoSolution>> {
        self.start()?;
        let segment = &self.segments[0];
        let (end, obstacle) = (self.flow(&segment.end)?, segment.stop.obstacle);
        let row =
            segment.choked().filter(|&row| segment.end.choked_mode(self.machine, row).is_some());
        let limit = match (end.limiting_row().into_iter().chain(row).min(), obstacle) {
            (Some(index), _) => Limit::Row(index),
            (_, Obstacle { cause: Cause::Throat, place: Some(at) }) => Limit::Row(at.component),
            (_, Obstacle { cause: Cause::Sonic | Cause::LimitLoad, place: Some(at) }) => {
                Limit::Annulus(at)
            }
            (_, Obstacle { cause: Cause::RunawayLoss, place: Some(at) }) => {
                Limit::Peak(at.component)
            }
            _ => Limit::Other(obstacle),
        };
        Ok((limit, end))
    }

    fn solve(&mut self, target: Target) -> Result<Flow, Box<NoSolution>> {
        let Target::MassFlow(mass_flow) = target else { return self.along(target) };
        let stop = match March::unchoked(self.machine, mass_flow) {
            Ok(march) => return self.flow(&march),
            Err(stop) => stop,
        };
        match self.limit()? {
            (limit, end) if mass_flow > end.mass_flow => Err(NoSolution::beyond(limit, end).into()),
            (_, last) if matches!(stop.obstacle.cause, Cause::Fluid(_)) => {
                Err(NoSolution::Ended { obstacle: stop.obstacle, last }.into())
            }
            (_, last) => self.along(target).map_err(|_| {
                let obstacle = Obstacle { cause: Cause::NotConverged, ..stop.obstacle };
                NoSolution::Ended { obstacle, last }.into()
            }),
        }
    }

    fn throttled(&mut self, flow: &Flow) -> Option<Neighbour> {
        let mass_flow = (1.0 - SLOPE_STEP) * flow.mass_flow;
        let march = March::unchoked(self.machine, mass_flow).ok()?;
        Some(Neighbour { mass_flow, exit_pressure: march.exit.pressure })
    }
}
