//! One side of a section: its curvature, and where the roundings of its edges end.

use crate::geometry::outline::trend;
use crate::geometry::patch::StreamSurface;
use crate::numerics::{Point, lerp};

/// An edge's rounding lasts while the side bends outwards by more than this over the length of the
/// camber line, both by itself and against that line. The shoulder of a 4:1 ellipse bends by more.
const ROUNDING: f64 = 4.0;
/// A flank's curvature is taken over this fraction of its length each way. Over less, the crowded
/// nodes near the edges would show the errors of their own interpolation.
const STENCIL: f64 = 0.02;
/// A flank's direction at its end is continued from this fraction of its length.
const END_PART: f64 = 0.06;

pub(crate) struct Side<'a> {
    surface: &'a StreamSurface,
    /// In the conformal plane, at the profile's nodes.
    pub(super) points: Vec<Point>,
    /// 1 if it faces +θ, and -1 if it faces -θ.
    pub(super) facing: f64,
    /// The first and the last node that are clear of the roundings. `None` if those meet.
    pub flank: Option<[usize; 2]>,
}

impl<'a> Side<'a> {
    /// The `camber` line has the same nodes, and this true `length`.
    pub(super) fn new(
        surface: &'a StreamSurface,
        points: Vec<Point>,
        facing: f64,
        (camber, length): (&[Point], f64),
    ) -> Self {
        let is_rounding = |i: usize| {
            let [own, camber] = [&points[..], camber]
                .map(|line| -facing * curvature(surface, [line[i - 1], line[i], line[i + 1]]));
            own.min(own - camber) * length > ROUNDING
        };
        let last = points.len() - 1;
        // Two nodes together, since one alone may be a flat spot in a table of points.
        let start = (1..last / 2).find(|&i| !is_rounding(i) && !is_rounding(i + 1));
        let end = (last / 2 + 1..last).rfind(|&i| !is_rounding(i) && !is_rounding(i - 1));
        // A cut-off edge has no rounding.
        let flank = start.zip(end).map(|(start, end)| {
            [if start == 1 { 0 } else { start }, if end == last - 1 { last } else { end }]
        });
        Self { surface, points, facing, flank }
    }

    /// At each node but the two ends, and positive where the side is convex.
    pub fn curvatures(&self) -> Vec<Option<f64>> {
        let (arc, last) = (Point::arc_lengths(&self.points), self.points.len() - 1);
        let reach = STENCIL * arc[last];
        let at = |i: usize| {
            let [before, after] = match self.flank {
                Some([start, end]) if start < i && i < end => [
                    (start..i).rfind(|&k| arc[i] - arc[k] >= reach).unwrap_or(start),
                    (i + 1..end).find(|&k| arc[k] - arc[i] >= reach).unwrap_or(end),
                ],
                _ => [i - 1, i + 1],
            };
            -self.facing * curvature(self.surface, [before, i, after].map(|k| self.points[k]))
        };
        (0..=last).map(|i| (0 < i && i < last).then(|| at(i))).collect()
    }

    /// Where the flank meets the rounding of the leading (0) or the trailing edge (1). The last node
    /// on a rounding bends the side at its neighbour too, so that is between one and two nodes out.
    pub(super) fn junction(&self, edge: usize) -> Option<Point> {
        let node = self.flank?[edge];
        let is_cut_off = node == 0 || node == self.points.len() - 1;
        let outwards = if is_cut_off { 0.0 } else { [-1.5, 1.5][edge] };
        Some(Point::along(&self.points, node as f64 + outwards))
    }

    /// How far inside this side a point lies, if the nearest place is on the flank.
    pub(super) fn depth(&self, point: Point) -> Option<f64> {
        let ([start, end], (index, _)) = (self.flank?, point.nearest_on_rising(&self.points));
        (start as f64 + 1e-9 < index && index < end as f64 - 1e-9).then(|| {
            let (foot, i) = (Point::along(&self.points, index), index as usize);
            let outwards = self.facing * (self.points[i + 1] - self.points[i]).cross(foot - point);
            true_distance(self.surface, point, foot).copysign(outwards)
        })
    }
}

/// On the stream surface, between two points of the conformal plane that are near each other.
pub(super) fn true_distance(surface: &StreamSurface, a: Point, b: Point) -> f64 {
    a.distance(b) * surface.radius_at(lerp(a.x, b.x, 0.5))
}

/// dr/dm at a place in the conformal plane.
pub(super) fn flare(surface: &StreamSurface, point: Point) -> f64 {
    surface.rate(surface.chord_at.at(point.x)).unit().r()
}

/// dβ/ds + sin α sin β / r: the curvature within the stream surface, which a straight vane lacks.
fn curvature(surface: &StreamSurface, [a, b, c]: [Point; 3]) -> f64 {
    let tangent = ((b - a).unit() * b.distance(c) + (c - b).unit() * a.distance(b)).unit();
    (Point::curvature(a, b, c) + flare(surface, b) * tangent.y) / surface.radius_at(b.x)
}

/// Values against the distance along a line of this `length`, continued from their nearer end to `at`.
pub(super) fn continued(mut values: Vec<Point>, at: f64, length: f64) -> Option<f64> {
    values.sort_by(|a, b| (a.x - at).abs().total_cmp(&(b.x - at).abs()));
    let nearest = values.first()?.x;
    let count = values.partition_point(|own| (own.x - nearest).abs() <= END_PART * length);
    Some(trend(values.get(..count.max(3))?, at))
}
