//! The rear of a turbine section: its throat, its uncovered back and its trailing edge.
//!
//! The centre of the trailing edge's circle lies on y = 0, and the next blade a pitch below.

use super::spec::{PlaneCascade, Spec};
use crate::geometry::misfit::Misfit;
use crate::numerics::{Point, roots};
use std::f64::consts::FRAC_PI_2;

/// The share of the uncovered turning that the back has made, on average. An arc has a half; with
/// more, the back straightens towards the trailing edge.
const EARLY: f64 = 0.64;
/// The shares between which the back has no sharp bend.
const EARLY_RANGE: [f64; 2] = [0.25, 0.85];
/// A slow flow turns less than the gauging angle, the more so the wider the throat. So an unstated
/// throat is narrower than pitch × cos β by this times cos β.
const CLOSING: f64 = 0.055;
/// In degrees: the thinnest wedge that is chosen unasked, how far a stated throat may turn the tail
/// from the exit angle, and the steepest side.
const LEAST_WEDGE: f64 = 2.0;
const MOST_DRAG: f64 = 6.0;
const STEEPEST: f64 = 87.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Tail {
    pub centre: Point,
    pub radius: f64,
    /// Where the throat meets the suction side, and that side's angle there.
    pub throat: (Point, f64),
    /// The angles at which the suction and the pressure side meet the circle.
    pub angles: [f64; 2],
}

impl Tail {
    fn of(spec: &Spec, opening: f64, throat_angle: f64, angles: [f64; 2]) -> Self {
        let radius = 0.5 * spec.edges[1];
        let centre = Point::new(spec.cascade.width - radius, 0.0);
        let foot = centre - Point::new(0.0, spec.cascade.pitch)
            + Point::from_angle(throat_angle).left() * (opening + radius);
        Self { centre, radius, throat: (foot, throat_angle), angles }
    }

    /// Where the suction side (0) or the pressure side (1) meets the circle.
    pub fn end(&self, side: usize) -> Point {
        let outwards = if side == 0 { -self.radius } else { self.radius };
        self.centre + Point::from_angle(self.angles[side]).left() * outwards
    }

    /// How far the back's mean direction is from that of a back with this share of `early` turning.
    fn misfit(&self, early: f64) -> f64 {
        let (foot, angle) = self.throat;
        (self.end(0) - foot).angle() - angle - early * (self.angles[0] - angle)
    }

    pub fn new(spec: &Spec) -> Result<Self, Misfit> {
        let PlaneCascade { angles: [_, exit], pitch, .. } = spec.cascade;
        let opening = spec.throat.map_or_else(|| opening(spec), Ok)?;
        let gauging = (opening / pitch).min(1.0).acos();
        let with = |back: f64, turning: f64| Self::of(spec, opening, back - turning, [back; 2]);
        let solved = |tail: &dyn Fn(f64) -> Self, [low, high]: [f64; 2]| {
            let found = roots::bracketed(|x| tail(x).misfit(EARLY), low, high, 1e-9);
            found.map(tail).ok_or(Misfit::Tail)
        };
        let turnings = [0.5, 35.0].map(f64::to_radians);
        let mut tail = match (spec.wedges[1], spec.uncovered_turning) {
            (Some(wedge), Some(turning)) => with(exit + 0.5 * wedge, turning),
            (None, Some(turning)) => {
                solved(&|back| with(back, turning), [gauging - 0.3, gauging + 0.3])?
            }
            (Some(wedge), None) => solved(&|turning| with(exit + 0.5 * wedge, turning), turnings)?,
            (None, None) => {
                // A wider wedge leaves more turning to the back, and so eases the crown.
                let widest = 4.0 - spec.cascade.impulse();
                let half_wedge = (0.2 * (FRAC_PI_2 - gauging)).to_degrees().clamp(1.5, widest);
                solved(&|turning| with(gauging + half_wedge.to_radians(), turning), turnings)?
            }
        };
        // The sides straddle the exit angle, as far as the passage then still narrows to the throat.
        let back = tail.angles[0];
        tail.angles[1] = match spec.wedges[1] {
            Some(wedge) => back - wedge,
            None => (2.0 * exit - back).max(tail.throat.1).min(back - LEAST_WEDGE.to_radians()),
        };
        let is_sound = tail.misfit(EARLY_RANGE[0]) > 0.0
            && tail.misfit(EARLY_RANGE[1]) < 0.0
            && (tail.bisector() - exit).abs() < MOST_DRAG.to_radians()
            && back < STEEPEST.to_radians();
        is_sound.then_some(tail).ok_or(Misfit::Tail)
    }

    pub fn bisector(&self) -> f64 {
        0.5 * (self.angles[0] + self.angles[1])
    }
}

/// That with which a slow flow leaves at the `exit` angle.
pub(crate) fn usual_opening(pitch: f64, exit: f64) -> f64 {
    pitch * exit.cos() * (1.0 - CLOSING * exit.cos())
}

/// The throat of a section that states none.
pub(super) fn opening(spec: &Spec) -> Result<f64, Misfit> {
    let PlaneCascade { angles: [_, exit], pitch, .. } = spec.cascade;
    let (Some(wedge), Some(turning)) = (spec.wedges[1], spec.uncovered_turning) else {
        return Ok(usual_opening(pitch, exit));
    };
    let back = exit + 0.5 * wedge;
    let misfit = |opening: f64| Tail::of(spec, opening, back - turning, [back; 2]).misfit(EARLY);
    roots::bracketed(misfit, 0.02 * pitch, 0.98 * pitch, 1e-10 * pitch).ok_or(Misfit::Tail)
}
