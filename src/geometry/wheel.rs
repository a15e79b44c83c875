//! Impellers and radial-inflow rotors from principal dimensions. One is the other run backwards.

use super::axial::{TOO_THICK, offsets};
use super::bezier::Bezier;
use super::chain::Outline;
use super::patch::{Patch, StreamSurface};
use super::profile::{Profile, Thickness};
use super::spanwise::Spanwise;
use super::walls::Walls;
use super::{GeometryError, SPANS, chord_nodes, spans};
use crate::numerics::{Cubic, Point, fractions, lerp};

/// How far each inner control point of a wall lies towards the corner. A circle has 0.55; a
/// little more leaves the ends straighter, as built wheels have them.
const FULLNESS: f64 = 0.65;

/// The eye is the axial end and the rim the outer end. Angles are for rotation towards +θ.
#[derive(Debug, Clone)]
pub(crate) struct Wheel {
    /// The flow enters at the rim.
    pub inflow: bool,
    pub eye_radii: [f64; 2],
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
    pub thickness: Thickness,
    /// Walls that take the place of the generated ones.
    pub contours: Option<Walls>,
    /// The sign of the shaft's speed.
    pub rotation: f64,
}

impl Wheel {
    pub(super) fn outline(&self) -> Result<Outline, GeometryError> {
        let tangent = Point::from_angle(self.rim_cone);
        let across = tangent.left() * self.rim_width;
        let hub_end = Point::new(self.axial_length, self.rim_radius - 0.5 * across.r());
        let wall = |side: usize, end: Point| {
            let start = Point::new(0.0, self.eye_radii[side]);
            let corner = end - tangent * ((end.r() - start.r()) / tangent.r());
            if end.r() <= start.r() || corner.z() <= 0.0 {
                return Err(GeometryError::Unusable(
                    "no smooth wall joins the eye to the rim",
                    "the rim must lie outside the eye, and `axial_length` must exceed the rim's \
                     width; a cone needs more length still",
                ));
            }
            let (b, c) = (start.lerp(corner, FULLNESS), end.lerp(corner, FULLNESS));
            let curve = Bezier::cubic([start, b, c, end]);
            let mut points: Vec<Point> = fractions(65).map(|t| curve.point(t)).collect();
            if self.inflow {
                points = points.iter().rev().map(|p| Point::new(-p.z(), p.r())).collect();
            }
            Ok(points)
        };
        let [hub, shroud] = match &self.contours {
            Some(walls) => walls.both().map(|wall| wall.knots().to_vec()),
            None => [wall(0, hub_end)?, wall(1, hub_end + across)?],
        };
        let axial = Point::new(1.0, 0.0);
        let inward = Point::new(tangent.z(), -tangent.r());
        let tangents = if self.inflow { [inward, axial] } else { [axial, tangent] };
        let outline = Outline::between(hub, shroud, tangents);

        let (eye, rim) = match self.inflow {
            true => (&outline.trailing, &outline.leading),
            false => (&outline.leading, &outline.trailing),
        };
        let misfits = [
            eye[0].r() - self.eye_radii[0],
            eye[SPANS - 1].r() - self.eye_radii[1],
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

    /// The blade angle falls away from the eye as a cubic, slowly at first. The shroud keeps that law; the other
    /// sections add a bump that gives them its wrap, so that the eye's edge is radial.
    pub(super) fn profiles(&self, patch: &Patch) -> Result<Vec<Profile>, GeometryError> {
        let chord = chord_nodes();
        let from_eye = |u: f64| if self.inflow { 1.0 - u } else { u };
        let swept = |surface: &StreamSurface, slope: &dyn Fn(f64) -> f64| {
            let rate = |&u: &f64| slope(from_eye(u)) * surface.conformal.slope(u);
            Cubic::smooth(&chord, &chord.iter().map(rate).collect::<Vec<_>>()).integral()
        };
        let fading = |x: f64| (1.0 - x).powi(2) * (1.0 + x);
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

        let profile = |(surface, span): (&StreamSurface, f64)| {
            let rake = self.rotation * (leaned.at(span) - leaned.at(1.0));
            let (start, end) = if self.inflow { (rake, wrap) } else { (0.0, wrap + rake) };
            let (base, bump) = (natural(surface, span), swept(surface, &|x| x * (1.0 - x).powi(2)));
            let amount = (end - start - base.at(1.0)) / bump.at(1.0);
            let theta = |&u: &f64| self.rotation * (start + base.at(u) + amount * bump.at(u));
            let camber: Vec<f64> = chord.iter().map(theta).collect();
            Profile::round_edged(surface, &camber, &self.thickness, span).ok_or(TOO_THICK)
        };
        patch.surfaces.iter().zip(spans()).map(profile).collect()
    }
}
