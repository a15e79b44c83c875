//! The hub and the shroud, and the lines that cross from one to the other.

use super::{GeometryError, SPANS, spans};
use crate::numerics::{Cubic, Curve, Point, fractions, least_by, lerp, roots};

#[derive(Debug, Clone)]
pub(crate) struct Walls {
    pub hub: Curve,
    pub shroud: Curve,
}

/// A line from hub to shroud that bounds a component.
#[derive(Debug, Clone)]
pub(crate) struct Edge {
    /// The arc lengths at which it meets the hub and the shroud.
    pub feet: [f64; 2],
    /// Its points at equal steps of span.
    pub points: Vec<Point>,
}

/// A cut across the flow path.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Plane {
    Axial(f64),
    Radial(f64),
}

impl Edge {
    pub fn middle(&self) -> Point {
        self.points[SPANS / 2]
    }

    pub fn height(&self) -> f64 {
        Point::arc_lengths(&self.points)[SPANS - 1]
    }

    /// z and r against span.
    pub fn splines(&self) -> [Cubic; 2] {
        spanwise_splines(&self.points)
    }

    fn bow(&self, index: usize, span: f64) -> Point {
        self.points[index] - self.points[0].lerp(self.points[SPANS - 1], span)
    }
}

impl Walls {
    pub fn both(&self) -> [&Curve; 2] {
        [&self.hub, &self.shroud]
    }

    /// The radii of the hub and the shroud at a value of z, if they reach it.
    pub fn radii_at(&self, z: f64) -> Option<[f64; 2]> {
        let edge = self.cut(Plane::Axial(z), [0.0; 2]).ok()?;
        Some([0, SPANS - 1].map(|j| edge.points[j].r()))
    }

    pub(super) fn straight_edge(&self, feet: [f64; 2]) -> Edge {
        let (hub, shroud) = (self.hub.point(feet[0]), self.shroud.point(feet[1]));
        Edge { feet, points: spans().map(|span| hub.lerp(shroud, span)).collect() }
    }

    /// The edge through `points`, which already start and end on the walls.
    pub(super) fn edge_on(&self, points: Vec<Point>) -> Edge {
        Edge { feet: [self.hub.nearest(points[0]), self.shroud.nearest(points[SPANS - 1])], points }
    }

    /// The edge along a curve, cut back or extended to the walls.
    pub(super) fn edge_along(&self, points: &[Point]) -> Result<Edge, GeometryError> {
        let curve = Curve::through(points).ok_or(GeometryError::Folded(points[0]))?;
        let [from, to] = self.meet(|s| curve.point(s), curve.length())?;
        Ok(self.edge_on(spans().map(|span| curve.point(lerp(from, to, span))).collect()))
    }

    /// Where a line of this `length` that runs from near the hub to near the shroud meets each.
    pub(super) fn meet(
        &self,
        line: impl Fn(f64) -> Point,
        length: f64,
    ) -> Result<[f64; 2], GeometryError> {
        // A blade may stop short of a wall by a clearance or a fillet, but not by more than this.
        let reach = 0.25 * length;
        let meet = |wall: &Curve, end: f64, beyond: f64| {
            let offset = |s: f64| wall.offset(line(s));
            roots::bracketed(offset, end + beyond, 0.5 * length, 1e-12 * length)
                .ok_or(GeometryError::OffTheWalls(line(end)))
        };
        let feet = [meet(&self.hub, 0.0, -reach)?, meet(&self.shroud, length, reach)?];
        if feet[0] < feet[1] { Ok(feet) } else { Err(GeometryError::Folded(line(0.0))) }
    }

    /// The first crossing of `plane` at or after the arc lengths `from`.
    pub(super) fn cut(&self, plane: Plane, from: [f64; 2]) -> Result<Edge, GeometryError> {
        let feet = [crossing(&self.hub, plane, from[0])?, crossing(&self.shroud, plane, from[1])?];
        Ok(self.straight_edge(feet))
    }

    /// The line with these `feet` whose bow is a `fraction` of the way from one edge's to the other's.
    pub(super) fn line_between(
        &self,
        inlet: &Edge,
        exit: &Edge,
        feet: [f64; 2],
        fraction: f64,
    ) -> Vec<Point> {
        let straight = self.straight_edge(feet).points.into_iter().zip(spans()).enumerate();
        straight.map(|(i, (p, s))| p + inlet.bow(i, s).lerp(exit.bow(i, s), fraction)).collect()
    }

    /// Refuses walls that cross, touch, reach the axis or are swapped between two edges.
    pub(super) fn check(&self, from: [f64; 2], to: [f64; 2]) -> Result<(), GeometryError> {
        let mut gaps = Vec::new();
        for (side, wall) in self.both().into_iter().enumerate() {
            let (other, sign) = if side == 0 { (&self.shroud, -1.0) } else { (&self.hub, 1.0) };
            let points = fractions(49).map(|t| wall.point(lerp(from[side], to[side], t)));
            gaps.extend(points.map(|point| (point, sign * other.offset(point))));
        }
        if let Some(&(point, _)) = gaps.iter().find(|(point, _)| point.r() <= 0.0) {
            return Err(GeometryError::OnAxis(point));
        }
        if gaps.iter().all(|(_, gap)| *gap < 0.0) {
            return Err(GeometryError::SwappedWalls);
        }
        match least_by(gaps, |(_, gap)| *gap) {
            Some((point, gap)) if gap <= 1e-6 * point.r() => {
                Err(GeometryError::CrossedWalls(point))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn crossing(wall: &Curve, plane: Plane, from: f64) -> Result<f64, GeometryError> {
    let beyond = |s: f64| match plane {
        Plane::Axial(z) => wall.point(s).z() - z,
        Plane::Radial(r) => wall.point(s).r() - r,
    };
    let slack = 1e-6 * wall.length();
    let steps: Vec<f64> =
        fractions(401).map(|t| lerp(from - slack, wall.length() + slack, t)).collect();
    let found = steps.windows(2).find_map(|s| roots::bracketed(beyond, s[0], s[1], 1e-7 * slack));
    found.ok_or(GeometryError::PlaneMissed)
}

/// z and r of a line as splines of span.
pub(super) fn spanwise_splines(points: &[Point]) -> [Cubic; 2] {
    [Point::z, Point::r].map(|part| Cubic::over_unit(points.iter().map(|&p| part(p))))
}

/// The first place where two successive lines do not enclose flow that runs from one to the other.
pub(super) fn fold(before: &[Point], after: &[Point]) -> Option<Point> {
    (1..before.len()).find_map(|j| {
        let corners = [before[j - 1], after[j - 1], after[j], before[j]];
        let convex = (0..4).all(|k| {
            let [a, b, c] = [0, 1, 2].map(|step| corners[(k + step) % 4]);
            (b - a).cross(c - b) > 0.0
        });
        (!convex).then_some(before[j])
    })
}
