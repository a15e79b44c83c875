//! Impellers and radial-inflow rotors from principal dimensions. One is the other run backwards.

use super::bezier::Bezier;
use super::chain::Outline;
use super::control::{ControlCurve, Join};
use super::patch::{Patch, StreamSurface};
use super::profile::Profile;
use super::shaping::{Shaping, offsets};
use super::spanwise::Spanwise;
use super::walls::Walls;
use super::{GeometryError, SPANS, chord_nodes, span_of};
use crate::numerics::{Cubic, Point, fractions, lerp, simpson};
use std::f64::consts::TAU;

/// How far each inner control point of a wall lies towards the corner. A circle has 0.55; a
/// little more leaves the ends straighter, as built wheels have them.
const FULLNESS: f64 = 0.65;
/// The widest throat that a blade which holds its angle has, over the eye's area times the cosine of
/// that angle. The coordinates of Krain's impeller give 0.83, and those of NASA's HECC 0.95.
const WIDEST_THROAT: f64 = 0.98;

/// The eye is the inner end and the rim the outer end. Angles are for rotation towards +θ.
#[derive(Debug, Clone)]
pub(crate) struct Wheel {
    /// The flow enters at the rim.
    pub inflow: bool,
    /// The eye's ends on the hub and the shroud, as an impeller has them. The first lies at z = 0.
    pub eye: [Point; 2],
    /// The angle between the meridional flow and the axis at the eye.
    pub eye_cone: f64,
    /// The tangent of the blade angle at the eye, against span.
    pub eye_slope: Cubic,
    pub rim_radius: f64,
    pub rim_width: f64,
    pub rim_angle: Spanwise,
    /// The radius from which the blade bends towards its angle at the rim, if not all along.
    pub bend_radius: Option<f64>,
    pub rim_lean: Spanwise,
    /// The angle between the meridional flow and the axis at the rim.
    pub rim_cone: f64,
    /// Along the hub.
    pub axial_length: f64,
    /// The magnitude of the θ that a blade covers.
    pub wrap: Option<f64>,
    /// The blade keeps the eye's angle for as long as its throat needs, and does not unbend at once.
    pub holds_eye_angle: bool,
    pub shaping: Shaping,
    /// The inner control points of the hub and the shroud, as fractions of the way between their ends.
    pub curves: [Option<Vec<Point>>; 2],
    /// Walls that take the place of the generated ones.
    pub contours: Option<Walls>,
    /// The sign of the shaft's speed.
    pub rotation: f64,
}

impl Wheel {
    /// The control points of the hub (0) or the shroud (1), from the eye of an impeller.
    fn polygon(&self, side: usize) -> Result<Vec<Point>, GeometryError> {
        let [first, last] = [self.eye_cone, self.rim_cone].map(Point::from_angle);
        let across = last.left() * self.rim_width;
        let hub_end = Point::new(self.axial_length, self.rim_radius - 0.5 * across.r());
        let (start, end) = (self.eye[side], if side == 0 { hub_end } else { hub_end + across });
        let (chord, turn) = (end - start, first.cross(last));
        let legs = [chord.cross(last) / turn, first.cross(chord) / turn];
        let is_bend = turn.abs() > 1e-3 && legs[0] > 0.0 && legs[1] > 0.0;
        if chord.r() <= 0.0 || !is_bend && self.eye_cone == 0.0 {
            return Err(GeometryError::Unusable(
                "no smooth wall joins the eye to the rim",
                "the rim must lie outside the eye, and `axial_length` must exceed the rim's \
                 width; a cone needs more length still",
            ));
        }
        let inner = match &self.curves[side] {
            Some(fractions) => {
                let [from, to] = if self.inflow { [end, start] } else { [start, end] };
                let place = |p: &Point| Point::new(from.lerp(to, p.x).x, from.lerp(to, p.y).y);
                let mut points: Vec<Point> = fractions.iter().map(place).collect();
                if self.inflow {
                    points.reverse();
                }
                points
            }
            None if is_bend => {
                let corner = end - last * legs[1];
                vec![start.lerp(corner, FULLNESS), end.lerp(corner, FULLNESS)]
            }
            None if turn.abs() <= 1e-3 => Vec::new(),
            None => {
                vec![start + first * (chord.length() / 3.0), end - last * (chord.length() / 3.0)]
            }
        };
        Ok([start].into_iter().chain(inner).chain([end]).collect())
    }

    /// The inner control points of the generated walls, as `curves` would give them. `None` for a
    /// wall that is straight or given.
    pub fn own_curves(&self) -> [Option<Vec<Point>>; 2] {
        [0, 1].map(|side| {
            let mut points = self.polygon(side).ok().filter(|_| self.contours.is_none())?;
            if self.inflow {
                points.reverse();
            }
            let (start, chord) = (points[0], points[points.len() - 1] - points[0]);
            let share = |&p: &Point| Point::new((p - start).x / chord.x, (p - start).y / chord.y);
            let inner = &points[1..points.len() - 1];
            (!inner.is_empty() && chord.x.abs() > 1e-6 * chord.y.abs())
                .then(|| inner.iter().map(share).collect())
        })
    }

    pub(super) fn outline(&self) -> Result<Outline, GeometryError> {
        let wall = |side: usize| {
            let points = self.polygon(side)?;
            let points = match points[..] {
                [a, b, c, d] => {
                    let curve = Bezier::cubic([a, b, c, d]);
                    fractions(65).map(|t| curve.point(t)).collect()
                }
                _ => ControlCurve { join: Join::Bezier, points }.samples(),
            };
            let backwards = points.iter().rev().map(|p| Point::new(-p.z(), p.r()));
            Ok(if self.inflow { backwards.collect() } else { points })
        };
        let [hub, shroud] = match &self.contours {
            Some(walls) => walls.both().map(|wall| wall.knots().to_vec()),
            None => [wall(0)?, wall(1)?],
        };
        let outward = [self.eye_cone, self.rim_cone].map(Point::from_angle);
        let inward = [1, 0].map(|k| Point::new(outward[k].z(), 0.0 - outward[k].r()));
        let outline = Outline::between(hub, shroud, if self.inflow { inward } else { outward });

        let (eye, rim) = match self.inflow {
            true => (&outline.trailing, &outline.leading),
            false => (&outline.leading, &outline.trailing),
        };
        let misfits = [
            eye[0].r() - self.eye[0].r(),
            eye[SPANS - 1].r() - self.eye[1].r(),
            rim[SPANS / 2].r() - self.rim_radius,
            rim[0].distance(rim[SPANS - 1]) - self.rim_width,
        ];
        if misfits.iter().any(|misfit| misfit.abs() > 0.01 * self.rim_width) {
            return Err(GeometryError::Unusable(
                "the ends of `walls` do not agree with the inlet and exit dimensions",
                "start both walls at the leading edge and end them at the trailing edge",
            ));
        }
        Ok(outline)
    }

    /// θ at the chord nodes of a stream surface. The blade angle falls away from the eye at once if
    /// `hold` is 0, as a parabola at 1 and as a cubic at 2. The shroud keeps that law; the other sections
    /// add a bump that gives them its wrap, so that the eye's edge is radial.
    fn camber(&self, patch: &Patch, j: usize, hold: f64) -> Vec<f64> {
        let chord = chord_nodes();
        let from_eye = |u: f64| if self.inflow { 1.0 - u } else { u };
        let swept = |surface: &StreamSurface, slope: &dyn Fn(f64) -> f64| {
            let rate = |&u: &f64| slope(from_eye(u)) * surface.conformal.slope(u);
            Cubic::smooth(&chord, &chord.iter().map(rate).collect::<Vec<_>>()).integral()
        };
        let [early, late] = [hold.min(1.0), (hold - 1.0).max(0.0)];
        let fading = |x: f64| (1.0 - x).powi(2) * (1.0 + x * (1.0 + early + 3.0 * late * x));
        let bump = |x: f64| x * lerp(1.0, x, early) * (1.0 - x).powi(2);
        let natural = |surface: &StreamSurface, span: f64| {
            let (eye, rim) = (self.eye_slope.at(span).atan(), self.rim_angle.at(span));
            let late = |x: f64, from: f64| {
                let reached = (surface.point(from_eye(x)).r() - from)
                    / (surface.point(from_eye(1.0)).r() - from);
                eye * fading(x) + rim * reached.max(0.0)
            };
            swept(surface, &|x| {
                self.bend_radius.map_or(lerp(rim, eye, fading(x)), |from| late(x, from)).tan()
            })
        };
        let shroud_wrap = natural(&patch.surfaces[SPANS - 1], 1.0).at(1.0);
        let wrap = self.wrap.map_or(shroud_wrap, |wrap| -wrap);
        let leaned = offsets(&self.rim_lean, self.rim_width / self.rim_radius);

        let (surface, span) = (&patch.surfaces[j], span_of(j));
        let rake = self.rotation * (leaned.at(span) - leaned.at(1.0));
        let (start, end) = if self.inflow { (rake, wrap) } else { (0.0, wrap + rake) };
        let (base, bump) = (natural(surface, span), swept(surface, &bump));
        let amount = (end - start - base.at(1.0)) / bump.at(1.0);
        let theta = |&u: &f64| self.rotation * (start + base.at(u) + amount * bump.at(u));
        chord.iter().map(theta).collect()
    }

    /// An estimate of the throat's area over the eye's times the cosine of its blade angle.
    fn openness(&self, patch: &Patch, count: usize, hold: f64) -> f64 {
        let (pitch, thickness) = (TAU / count as f64, &self.shaping.thickness);
        let (eye, edge) =
            if self.inflow { (1.0, &thickness.trailing) } else { (0.0, &thickness.leading) };
        let areas = [0, SPANS / 2, SPANS - 1].map(|j| {
            let (surface, sheet, span) = (&patch.surfaces[j], &patch.sheets[j], span_of(j));
            let nodes = surface.conformal.values().iter().zip(self.camber(patch, j, hold));
            let line: Vec<Point> = nodes.map(|(&x, theta)| Point::new(x, theta)).collect();
            let end = Point::along(&line, eye * (line.len() - 1) as f64);
            let [a, b] = [-pitch, pitch].map(|by| (end + Point::new(0.0, by)).nearest_on(&line));
            let (foot, width) = if a.1 < b.1 { a } else { b };
            let middle = surface.chord_at.at(0.5 * (end.x + Point::along(&line, foot).x));
            let by_cosine = pitch * surface.radius(eye) / self.eye_slope.at(span).hypot(1.0);
            [
                (width * surface.radius(middle) - edge.at(span)) * sheet.at(middle),
                by_cosine * sheet.at(eye),
            ]
        });
        simpson(&areas.map(|own| own[0])) / simpson(&areas.map(|own| own[1]))
    }

    /// The least `hold` that keeps the throat within `WIDEST_THROAT`.
    fn hold(&self, patch: &Patch, count: usize) -> f64 {
        if !self.holds_eye_angle || self.shaping.laws.camber.is_some() {
            return 0.0;
        }
        let excess = |hold: f64| self.openness(patch, count, hold) - WIDEST_THROAT;
        let mut before = excess(0.0);
        if before <= 0.0 {
            return 0.0;
        }
        for hold in [1.0, 2.0] {
            let here = excess(hold);
            if here <= 0.0 {
                return hold + here / (before - here);
            }
            before = here;
        }
        2.0
    }

    pub(super) fn profiles(
        &self,
        patch: &Patch,
        count: usize,
    ) -> Result<Vec<Profile>, GeometryError> {
        let hold = self.hold(patch, count);
        let profile =
            |(j, surface)| self.shaping.profile(surface, j, || Ok(self.camber(patch, j, hold)));
        let profiles = patch.surfaces.iter().enumerate().map(profile).collect::<Result<_, _>>()?;
        Ok(self.shaping.stacked(profiles, self.shaping.leaned(patch)))
    }
}
