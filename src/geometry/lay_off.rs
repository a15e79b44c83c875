//! A section whose thickness is laid off from its camber line, with edges of a chosen shape.

use super::patch::StreamSurface;
use super::profile::Profile;
use super::{GeometryError, TOO_THICK, chord_nodes};
use crate::numerics::{Cubic, Point, fractions, least_by, lerp};

/// Points along each side before it is brought to the chord nodes.
const POINTS: usize = 91;
/// The power with which an elliptic edge runs out into the sides. A true ellipse has 2, and there
/// its curvature jumps.
const RUN_OUT: i32 = 4;

/// The shape of a leading or trailing edge. `R` is an ellipse's ratio of length to width.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum EdgeShape<R = f64> {
    Round,
    Elliptic(R),
    /// Along θ.
    Cut,
    /// The thickness falls to nothing by its own law, as a square root.
    Tabulated,
}

impl EdgeShape {
    /// The length over which an edge of this `thickness` narrows the blade.
    pub(super) fn length(self, thickness: f64) -> f64 {
        match self {
            Self::Round => 0.5 * thickness,
            Self::Elliptic(ratio) => 0.25 * f64::from(RUN_OUT) * ratio * thickness,
            Self::Cut | Self::Tabulated => 0.0,
        }
    }

    /// The share of the thickness that is left at a `distance` from the tip of an edge of this `length`.
    pub(super) fn share(self, distance: f64, length: f64) -> f64 {
        if distance >= length {
            return 1.0;
        }
        let power = if self == Self::Round { 2 } else { RUN_OUT };
        (1.0 - (1.0 - distance / length).powi(power)).max(0.0).sqrt()
    }
}

/// The blade about its camber line. Its functions take the fraction of the camber line's length.
pub(super) struct Body<'a> {
    /// It takes the blade's own chord fraction first.
    pub thickness: &'a dyn Fn(f64, f64) -> f64,
    /// How far the middle of the blade lies towards +θ from the camber line, over that line's length.
    pub skew: &'a dyn Fn(f64) -> f64,
    pub edges: [EdgeShape; 2],
}

/// The lower and the upper side in the conformal plane, each from the nose.
pub(super) struct Sides {
    pub points: [Vec<Point>; 2],
    /// Whether they meet in a round tip, at the nose and at the tail.
    pub are_rounded: [bool; 2],
}

/// The same loop, parted at its foremost point instead of its nose.
fn parted([lower, upper]: [Vec<Point>; 2], forwards: f64) -> [Vec<Point>; 2] {
    let line: Vec<Point> = lower.iter().rev().chain(&upper[1..]).copied().collect();
    let i = least_by(1..line.len() - 1, |&i| forwards * line[i].x).unwrap_or(1);
    // The vertex of the parabola through the three foremost points.
    let [a, b, c] = [line[i - 1], line[i], line[i + 1]];
    let slopes = [(b.x - a.x) / (b.y - a.y), (c.x - b.x) / (c.y - b.y)];
    let bend = (slopes[1] - slopes[0]) / (c.y - a.y);
    let y = 0.5 * (a.y + b.y - slopes[0] / bend);
    let tip = match (y - a.y) * (y - c.y) < 0.0 && (b.y - a.y) * (b.y - c.y) < 0.0 {
        true => Point::new(a.x + (y - a.y) * (slopes[0] + bend * (y - b.y)), y),
        false => b,
    };
    [
        [tip].into_iter().chain(line[..i].iter().rev().copied()).collect(),
        [tip].into_iter().chain(line[i + 1..].iter().copied()).collect(),
    ]
}

impl Sides {
    /// From its foremost to its rearmost point.
    pub fn between_extremes(mut self) -> Self {
        let reversed = |sides: [Vec<Point>; 2]| sides.map(|side| side.into_iter().rev().collect());
        if self.are_rounded[0] {
            self.points = parted(self.points, 1.0);
        }
        if self.are_rounded[1] {
            self.points = reversed(parted(reversed(self.points), -1.0));
        }
        self
    }

    /// The x of each round tip, and otherwise that of `ends`.
    pub fn extent(&self, ends: [f64; 2]) -> [f64; 2] {
        let side = &self.points[0];
        let tips = [side[0].x, side[side.len() - 1].x];
        [0, 1].map(|k| if self.are_rounded[k] { tips[k] } else { ends[k] })
    }

    /// θ of each side at these x. The error is the x at which a side runs backwards.
    pub fn at(&self, nodes: &[f64]) -> Result<[Vec<f64>; 2], f64> {
        let ends = [nodes[0], nodes[nodes.len() - 1]];
        // Near a round tip θ is smooth in the root of the distance from it.
        let place = |x: f64, [front, back]: [f64; 2]| {
            let from = |k: usize, distance: f64| match self.are_rounded[k] {
                true => (distance / (back - front)).max(0.0).sqrt(),
                false => distance / (back - front),
            };
            from(0, x - front) - from(1, back - x)
        };
        let side = |points: &[Point]| {
            let (places, thetas): (Vec<f64>, Vec<f64>) =
                points.iter().map(|p| (place(p.x, self.extent(ends)), p.y)).unzip();
            let rises = |i: usize| places[i] > places[i - 1];
            if let Some(i) = (1..places.len()).find(|&i| !rises(i)) {
                return Err(points[i].x);
            }
            let line = Cubic::smooth(&places, &thetas);
            Ok(nodes.iter().map(|&x| line.at(place(x, ends))).collect())
        };
        Ok([side(&self.points[0])?, side(&self.points[1])?])
    }
}

impl Profile {
    /// A blade over a `range` of the surface's chord. `camber` is θ at its own chord nodes.
    pub(super) fn laid_off(
        surface: &StreamSurface,
        range: [f64; 2],
        camber: &[f64],
        body: &Body,
    ) -> Result<Self, GeometryError> {
        let chord: Vec<f64> = chord_nodes().iter().map(|&t| lerp(range[0], range[1], t)).collect();
        let nodes: Vec<f64> = chord.iter().map(|&u| surface.conformal.at(u)).collect();
        let (line, ends) = (Cubic::smooth(&nodes, camber), [nodes[0], nodes[nodes.len() - 1]]);
        let sizes = [0.0, 1.0].map(|end| (body.thickness)(end, end));
        let lengths = [0, 1].map(|k| body.edges[k].length(sizes[k]));
        let are_rounded = [0, 1].map(|k| lengths[k] > 0.0 || body.edges[k] == EdgeShape::Tabulated);
        let steps: Vec<f64> = fractions(POINTS)
            .map(|t| 0.5 - 0.5 * (std::f64::consts::PI * t).cos())
            .map(|t| t * (0.3 + 0.7 * t * (3.0 - 2.0 * t)))
            .collect();

        let sides = |[first, last]: [f64; 2]| {
            let centre = |&t: &f64| {
                let x = lerp(first, last, t);
                let ((theta, slope), u) = (line.with_slope(x), surface.chord_at.at(x));
                (Point::new(x, theta), Point::new(1.0, slope).unit(), u, surface.radius(u))
            };
            let centres: Vec<_> = steps.iter().map(centre).collect();
            let mut arc = vec![0.0; POINTS];
            for i in 1..POINTS {
                let (a, b) = (centres[i - 1], centres[i]);
                arc[i] = arc[i - 1] + a.0.distance(b.0) * 0.5 * (a.3 + b.3);
            }
            let length = arc[POINTS - 1];
            if last <= first || sizes[0] + sizes[1] > 1.6 * length {
                return Err(TOO_THICK);
            }
            // A round tail has its thickness at the centre of its circle.
            let tail = if body.edges[1] == EdgeShape::Round { lengths[1] } else { 0.0 };
            let mut points = [Vec::with_capacity(POINTS), Vec::with_capacity(POINTS)];
            for (&(middle, along, u, radius), s) in centres.iter().zip(arc) {
                let own = ((u - range[0]) / (range[1] - range[0])).clamp(0.0, 1.0);
                let thickness = (body.thickness)(own, s / (length - tail));
                if thickness < -1e-9 * length {
                    return Err(GeometryError::NegativeThickness(surface.point(u)));
                }
                let half = 0.5
                    * thickness
                    * body.edges[0].share(s, lengths[0])
                    * body.edges[1].share(length - s, lengths[1]);
                let skew = length * (body.skew)(s / length);
                points[0].push(middle + along.left() * ((skew - half) / radius));
                points[1].push(middle + along.left() * ((skew + half) / radius));
            }
            Ok(Sides { points, are_rounded }.between_extremes())
        };

        // Both sides must reach a cut. A round tip must touch the edge's line, and not cross it.
        let overhang = |k: usize| {
            let lean = line.slope(ends[k]).atan().sin().abs();
            if are_rounded[k] { 0.0 } else { 0.5 * lean * sizes[k] / surface.radius_at(ends[k]) }
        };
        let mut reach = [ends[0] - overhang(0), ends[1] + overhang(1)];
        let mut found = sides(reach)?;
        for _ in 0..4 {
            let extent = found.extent(ends);
            if (0..2).all(|k| (extent[k] - ends[k]).abs() < 2e-5 * (ends[1] - ends[0])) {
                break;
            }
            reach = [0, 1].map(|k| reach[k] + ends[k] - extent[k]);
            found = sides(reach)?;
        }
        let [lower, upper] = found
            .at(&nodes)
            .map_err(|x| GeometryError::CutsItself(surface.point(surface.chord_at.at(x))))?;
        Ok(Self { camber: Cubic::smooth(&chord, camber), lower, upper })
    }
}
