//! A part of a speed line along which one variable rises: the mass flow, or the mode of a choked row.

use super::exit::ChokedMode;
use super::march::{March, Stop};
use crate::flow::{Cause, Obstacle};
use crate::machine::Machine;
use crate::numerics::{lerp, roots};

/// The end of a segment is found to this fraction of its variable.
const END_TOLERANCE: f64 = 1e-8;
/// A segment that ends with less margin than this has choked.
const CHOKED: f64 = 0.02;

#[derive(Debug, Clone)]
pub(super) struct LineSegment {
    /// The choked row whose mode varies; `None` where the mass flow does.
    pub row: Option<usize>,
    /// The variable at the two ends.
    range: [f64; 2],
    pub end: March,
    /// What lies just beyond the end.
    pub stop: Stop,
    /// It is only the piece around a point sought, and `stop` does not lie at its end.
    pub cut: bool,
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
            None => match good.1.varied(machine, row, value) {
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
        // An exit that chokes while it is still far from sonic does so by its own loss.
        if stop.obstacle.cause == Cause::Sonic
            && stop.obstacle.place.is_some_and(|at| at.chord_fraction == 1.0)
            && good.1.margin(from) >= CHOKED
        {
            stop.obstacle.cause = Cause::RunawayLoss;
        }
        Self { row, range: [if cut { limits[0] } else { start }, good.0], end: good.1, stop, cut }
    }

    /// The flow comes down from more than the inlet passes. Low flows can fail too, so not from below.
    pub fn first(machine: &Machine) -> Result<Self, Obstacle> {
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
    pub fn choked(&self) -> Option<usize> {
        let from = self.row.unwrap_or(0);
        (matches!(self.stop.obstacle.cause, Cause::Sonic | Cause::Throat)
            && self.end.margin(from) < CHOKED)
            .then(|| self.end.tightest(from))
    }

    /// The segment after this one. Its end is costly to find, so it is cut once `far_enough`.
    pub fn next(&self, machine: &Machine, far_enough: &dyn Fn(&March) -> bool) -> Option<Self> {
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
        let mut good = (start, base.varied(machine, Some(index), start).ok()?);
        for _ in 0..40 {
            match base.varied(machine, Some(index), good.0 + step) {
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
    pub fn at(&self, machine: &Machine, distance: f64) -> Result<March, Stop> {
        let fraction = if self.cut { distance } else { distance * distance };
        self.end.varied(machine, self.row, lerp(self.range[1], self.range[0], fraction))
    }
}
