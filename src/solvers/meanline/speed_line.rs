//! A speed line as a chain of segments. Along the first the mass flow rises until something
//! chokes. Along each later one the row that choked last expands further, or takes a shock, until a
//! row behind it chokes too. So every point is the root of a function of one variable.

use super::exit::ChokedMode;
use super::march::{March, Setting, Stop};
use crate::flow::{Cause, Flow, Limit, NoSolution, Obstacle, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::numerics::{lerp, roots};

/// The end of a segment is found to this fraction of its variable.
const END_TOLERANCE: f64 = 1e-8;
/// A segment that ends with less margin than this has choked.
const CHOKED: f64 = 0.02;
/// The least mass flow that is tried, over the greatest.
const LEAST_FLOW: f64 = 0.02;

#[derive(Debug)]
struct LineSegment {
    /// The choked row whose mode varies; `None` where the mass flow does.
    row: Option<usize>,
    /// The variable at the two ends.
    range: [f64; 2],
    end: March,
    /// What lies just beyond the end.
    stop: Stop,
    /// It is only the piece around a point sought, and `stop` does not lie at its end.
    cut: bool,
}

/// The mean line of one machine at one speed.
#[derive(Debug)]
pub(crate) struct SpeedLine<'m> {
    machine: &'m Machine,
    segments: Vec<LineSegment>,
}

/// A march with a different value of one variable.
fn varied(machine: &Machine, base: &March, row: Option<usize>, value: f64) -> Result<March, Stop> {
    let mut setting = base.setting.clone();
    let Some(index) = row else {
        return March::new(machine, Setting { mass_flow: value, ..setting });
    };
    setting.choked_modes[index] = match setting.choked_modes[index] {
        Some(ChokedMode::Speed(_)) => Some(ChokedMode::Speed(value)),
        _ => Some(ChokedMode::Shock(value)),
    };
    March::resumed(machine, setting, Some(base), index)
}

impl LineSegment {
    /// Closes in on the end, from a value that passes and one that does not. The segment is cut at
    /// a march that is `far_enough`.
    fn between(
        machine: &Machine,
        row: Option<usize>,
        start: f64,
        good: (f64, March),
        bad: (f64, Stop),
        far_enough: &dyn Fn(&March) -> bool,
    ) -> Self {
        let (from, limits) = (row.unwrap_or(0), [good.0, bad.0]);
        let (mut good, mut stop) = (good, bad.1);
        let known = [good.1.margin(from), stop.margin];
        let tolerance = if stop.margin > -1.0 { END_TOLERANCE } else { 1e-6 };
        let margin = |value: f64| match limits.iter().position(|&limit| limit == value) {
            Some(k) => known[k],
            None => match varied(machine, &good.1, row, value) {
                Ok(march) => {
                    let margin = march.margin(from);
                    good = (value, march);
                    // A throat that is as good as choked ends the search.
                    if margin < 0.1 * END_TOLERANCE || far_enough(&good.1) { 0.0 } else { margin }
                }
                Err(beyond) => {
                    stop = beyond;
                    // Without a margin to go by, this makes the step a bisection.
                    if beyond.margin > -1.0 { beyond.margin } else { -good.1.margin(from) }
                }
            },
        };
        roots::bracketed(margin, limits[0], limits[1], tolerance * limits[1]);
        let cut = far_enough(&good.1);
        Self { row, range: [if cut { limits[0] } else { start }, good.0], end: good.1, stop, cut }
    }

    /// The flow comes down from more than the inlet passes. Low flows can fail too, so not from below.
    fn first(machine: &Machine) -> Result<Self, Obstacle> {
        let (inlet, area) =
            (&machine.inlet.reference, machine.components[0].mean_path.inlet().area);
        let mut mass_flow = 0.55
            * inlet.density
            * area
            * inlet.sound_speed.min((4.0 * inlet.pressure / inlet.density).sqrt());
        let at = |mass_flow: f64| March::unchoked(machine, mass_flow);
        let (mut good, mut bad) = (None, None::<(f64, Stop)>);
        for _ in 0..90 {
            match at(mass_flow) {
                Ok(march) => {
                    good = Some((mass_flow, march));
                    mass_flow *= 1.3;
                }
                Err(stop) => {
                    bad = Some((mass_flow, stop));
                    mass_flow *= if stop.margin > -1.0 {
                        0.995 / (1.0 - stop.margin.max(-0.25))
                    } else {
                        0.8
                    };
                }
            }
            if let Some((good, bad)) = bad.and_then(|bad| Some((good.take()?, bad))) {
                return Ok(Self::between(machine, None, 0.0, good, bad, &|_| false));
            }
        }
        // The cause at a middling flow says more than that at a vanishing one.
        let middling = [0.1, 0.3].into_iter().find_map(|share| {
            at(share * inlet.density * area * inlet.sound_speed.min(100.0)).err()
        });
        Err(middling.or(bad.map(|bad| bad.1)).expect("no machine passes every flow").obstacle)
    }

    /// The row that chokes at the end of this segment, if one does.
    fn choked(&self) -> Option<usize> {
        let from = self.row.unwrap_or(0);
        (self.stop.obstacle.cause == Cause::Sonic && self.end.margin(from) < CHOKED)
            .then(|| self.end.tightest(from))
    }

    /// The segment after this one. Its end is costly to find, so it is cut once `far_enough`.
    fn next(&self, machine: &Machine, far_enough: &dyn Fn(&March) -> bool) -> Option<Self> {
        let index = self.choked()?;
        let mut base = self.end.clone();
        let state = base.edges[index].state;
        let choked_mode = base.choked_mode(machine, index)?;
        let (start, mut step) = match choked_mode {
            ChokedMode::Speed(speed) => (speed, 0.15 * speed),
            ChokedMode::Shock(_) => {
                (0.0, 0.1 * state.pressure / (state.density * state.temperature))
            }
        };
        base.setting.choked_modes[index] = Some(choked_mode);
        let mut good = (start, varied(machine, &base, Some(index), start).ok()?);
        for _ in 0..40 {
            match varied(machine, &base, Some(index), good.0 + step) {
                Ok(end) if far_enough(&end) => {
                    let range = [good.0, good.0 + step];
                    return Some(Self { row: Some(index), range, end, stop: self.stop, cut: true });
                }
                Ok(march) => (good, step) = ((good.0 + step, march), 1.3 * step),
                Err(stop) => {
                    return Some(Self::between(
                        machine,
                        Some(index),
                        start,
                        good.clone(),
                        (good.0 + step, stop),
                        far_enough,
                    ));
                }
            }
        }
        None
    }

    /// From 1 at the start to 0 at the end, where the pressure goes as the root of the margin.
    fn at(&self, machine: &Machine, distance: f64) -> Result<March, Stop> {
        let fraction = if self.cut { distance } else { distance * distance };
        varied(machine, &self.end, self.row, lerp(self.range[1], self.range[0], fraction))
    }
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

    fn by_pressure(&mut self, target: Target) -> Result<Flow, Box<NoSolution>> {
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
            Target::Throttle(throttle) | Target::MassFlow(throttle) => {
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
                    let choked = index > 0 || segment.stop.obstacle.cause == Cause::Sonic;
                    return Err(NoSolution::Ended {
                        obstacle: segment.stop.obstacle,
                        last: self.flow(&segment.end)?,
                        choked,
                    }
                    .into());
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
            let distance = (here.0 + step).min(to);
            let march = match segment.at(machine, distance) {
                Ok(march) => march,
                Err(stop) => {
                    (obstacle, step) = (Some(stop.obstacle), 0.3 * step);
                    continue;
                }
            };
            let there = (distance, gap(&march));
            if there.1 > 0.0 && here.1 <= 0.0 {
                return self.refine(segment, gap, here, there);
            }
            if first && there.1 < here.1 {
                // The pressure has peaked, perhaps above the target, between the last points.
                let height = |distance: f64| {
                    segment.at(machine, distance.clamp(0.0, to)).map(|march| gap(&march))
                };
                if let Ok(Some(peak)) = roots::summit(height, here.0, 0.3 * step) {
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
                choked: false,
            })
            .into())
    }

    fn refine(
        &self,
        segment: &LineSegment,
        gap: &dyn Fn(&March) -> f64,
        a: (f64, f64),
        b: (f64, f64),
    ) -> Result<March, Box<NoSolution>> {
        let (mut found, mut obstacle) =
            (segment.end.clone(), Obstacle { cause: Cause::NotConverged, ..segment.stop.obstacle });
        let misfit = |distance: f64| match [a, b].into_iter().find(|end| end.0 == distance) {
            Some(end) => end.1,
            None => match segment.at(self.machine, distance) {
                Ok(march) => {
                    found = march;
                    if gap(&found).abs() < 1e-9 { 0.0 } else { gap(&found) }
                }
                Err(stop) => {
                    obstacle = stop.obstacle;
                    f64::NAN
                }
            },
        };
        roots::bracketed(misfit, a.0, b.0, 1e-11);
        match gap(&found).abs() < 1e-6 {
            true => Ok(found),
            false => {
                Err(NoSolution::Ended { obstacle, last: self.flow(&found)?, choked: false }.into())
            }
        }
    }
}

impl SpeedLineSolver for SpeedLine<'_> {
    fn limit(&mut self) -> Result<(Limit, Flow), Box<NoSolution>> {
        let machine = self.machine;
        let segment = self.start()?;
        let limit = match segment
            .choked()
            .filter(|&index| segment.end.choked_mode(machine, index).is_some())
        {
            Some(index) => Limit::Row(index),
            None if segment.stop.obstacle.cause == Cause::Sonic => {
                Limit::Annulus(segment.stop.obstacle.place)
            }
            None => Limit::Other(segment.stop.obstacle),
        };
        Ok((limit, self.flow(&self.segments[0].end)?))
    }

    fn solve(&mut self, target: Target) -> Result<Flow, Box<NoSolution>> {
        let Target::MassFlow(mass_flow) = target else { return self.by_pressure(target) };
        let stop = match March::unchoked(self.machine, mass_flow) {
            Ok(march) => return self.flow(&march),
            Err(stop) => stop,
        };
        Err(match self.limit()? {
            (Limit::Other(obstacle), last) if mass_flow > last.mass_flow => {
                NoSolution::Ended { obstacle, last, choked: false }
            }
            (limit, last) if mass_flow > last.mass_flow => NoSolution::TooMuchFlow(limit, last),
            (_, last) => NoSolution::Ended { obstacle: stop.obstacle, last, choked: false },
        }
        .into())
    }
}
