//! One blade section on a stream surface, and its construction from camber and thickness.

use super::chord_nodes;
use super::patch::StreamSurface;
use super::spanwise::Spanwise;
use crate::numerics::{Cubic, Point, fractions, lerp, running_integral};

/// θ of the camber line and of both sides, against the row's chord fraction.
#[derive(Debug, Clone)]
pub(crate) struct Profile {
    pub camber: Cubic,
    /// The side that faces -θ, at the knots of `camber`.
    pub lower: Vec<f64>,
    /// The side that faces +θ.
    pub upper: Vec<f64>,
}

/// The thickness of a generated blade, normal to its camber line, before its edges are shaped.
#[derive(Debug, Clone)]
pub(crate) struct Thickness {
    pub leading: Spanwise,
    pub trailing: Spanwise,
    /// Without it the thickness is linear from edge to edge.
    pub greatest: Option<Spanwise>,
    /// The fraction of the camber line's length at which the thickness is greatest.
    pub position: f64,
    /// The final taper over the mean taper behind the thickest point; 2 gives a parabola.
    pub tail_taper: f64,
}

impl Thickness {
    /// Against the fraction of the camber line's length.
    pub(super) fn along(&self, span: f64) -> impl Fn(f64) -> f64 {
        let (leading, trailing) = (self.leading.at(span), self.trailing.at(span));
        let greatest = self.greatest.as_ref().map(|greatest| greatest.at(span));
        move |along| {
            let Some(greatest) = greatest else { return lerp(leading, trailing, along) };
            if along < self.position {
                return lerp(greatest, leading, (1.0 - along / self.position).powi(2));
            }
            let (x, taper) = ((along - self.position) / (1.0 - self.position), self.tail_taper);
            lerp(greatest, trailing, x * x * (3.0 - taper + (taper - 2.0) * x))
        }
    }
}

impl Profile {
    pub fn chord(&self) -> &[f64] {
        self.camber.knots()
    }

    /// The chord fractions of its two edges.
    pub fn range(&self) -> [f64; 2] {
        [self.chord()[0], self.chord()[self.chord().len() - 1]]
    }

    /// The angle that the blade takes up at a chord fraction.
    pub fn thickness(&self, chord: f64) -> f64 {
        let nodes = self.chord();
        if chord < nodes[0] || chord > nodes[nodes.len() - 1] {
            return 0.0;
        }
        let i = nodes.partition_point(|&u| u <= chord).clamp(2, nodes.len() - 2) - 2;
        let local: Vec<f64> = (i..i + 4).map(|k| self.upper[k] - self.lower[k]).collect();
        Cubic::monotone(&nodes[i..i + 4], &local).at(chord)
    }

    /// The camber angle from the meridional direction.
    pub fn angle(&self, surface: &StreamSurface, chord: f64) -> f64 {
        (self.camber.slope(chord) / surface.conformal.slope(chord)).atan()
    }

    /// The lower and the upper side in the conformal plane.
    pub fn sides(&self, surface: &StreamSurface) -> [Vec<Point>; 2] {
        [&self.lower, &self.upper].map(|side| {
            let points = self.chord().iter().zip(side);
            points.map(|(&u, &theta)| Point::new(surface.conformal.at(u), theta)).collect()
        })
    }

    /// The same profile with every θ multiplied by `sign` and then moved by `shift`.
    pub(super) fn moved(&self, sign: f64, shift: f64) -> Self {
        let each = |thetas: &[f64]| thetas.iter().map(|t| sign * t + shift).collect::<Vec<_>>();
        let (lower, upper) =
            if sign > 0.0 { (&self.lower, &self.upper) } else { (&self.upper, &self.lower) };
        let camber = Cubic::smooth(self.chord(), &each(self.camber.values()));
        Self { camber, lower: each(lower), upper: each(upper) }
    }

    /// θ of the centre of area.
    pub(super) fn centroid(&self) -> f64 {
        let total = |f: &dyn Fn(f64, f64) -> f64| {
            let values: Vec<f64> =
                self.lower.iter().zip(&self.upper).map(|(&a, &b)| f(a, b)).collect();
            running_integral(self.chord(), &values)[values.len() - 1]
        };
        // The small weight gives a blade without thickness a centroid too.
        total(&|a, b| (b - a + 1e-12) * 0.5 * (a + b)) / total(&|a, b| b - a + 1e-12)
    }

    /// A blade with cut-off edges, from θ and the angle it takes up at each chord node.
    pub(super) fn from_angles(camber: &[f64], thickness: &[f64]) -> Self {
        let side = |half: f64| camber.iter().zip(thickness).map(|(c, t)| c + half * t).collect();
        Self { camber: Cubic::smooth(&chord_nodes(), camber), lower: side(-0.5), upper: side(0.5) }
    }

    /// A blade whose `thickness` is laid off normal to its `camber` line, both against the chord
    /// fraction. Its edges are cut off along θ. `None` if it is far thicker than it is long.
    pub(super) fn square_edged(
        surface: &StreamSurface,
        camber: &Cubic,
        thickness: &Cubic,
    ) -> Option<Self> {
        let (chord, nodes) = (chord_nodes(), surface.conformal.values());
        let along = |u: f64| Point::new(surface.conformal.slope(u), camber.slope(u)).unit();
        let side = |sign: f64| {
            let point = |u: f64| {
                Point::new(surface.conformal.at(u), camber.at(u))
                    + along(u).left() * (0.5 * sign * thickness.at(u) / surface.radius(u))
            };
            // Where a side folds back, round a nose or in a tight bend, the points are passed over.
            let mut points = Vec::with_capacity(chord.len());
            for next in chord.iter().map(|&u| point(u)) {
                while points.last().is_some_and(|last: &Point| last.x >= next.x) {
                    points.pop();
                }
                points.push(next);
            }
            let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|p| (p.x, p.y)).unzip();
            let line = (x.len() > 1).then(|| Cubic::monotone(&x, &y))?;
            // The side that stops short of an edge runs on to it beside the camber line.
            let height = |&at: &f64| {
                let near = at.clamp(x[0], x[x.len() - 1]);
                let way = along(if at < near { 0.0 } else { 1.0 });
                line.at(near) + (at - near) * way.y / way.x
            };
            Some(nodes.iter().map(height).collect())
        };
        let middle: Vec<f64> = chord.iter().map(|&u| camber.at(u)).collect();
        Some(Self { camber: Cubic::smooth(&chord, &middle), lower: side(-1.0)?, upper: side(1.0)? })
    }

    /// The envelope of circles of the local thickness centred on the camber line, whose θ is
    /// given at the chord nodes. `None` if the edge circles do not fit in the chord.
    pub(super) fn round_edged(
        surface: &StreamSurface,
        camber: &[f64],
        thickness: &Thickness,
        span: f64,
    ) -> Option<Self> {
        let nodes = surface.conformal.values();
        let (line, end) = (Cubic::smooth(nodes, camber), nodes[nodes.len() - 1]);
        let thickness = thickness.along(span);
        let size = |x: f64, along: f64| 0.5 * thickness(along) / surface.radius_at(x);
        let (mut first, mut last) = (0.0, end);
        for _ in 0..8 {
            (first, last) = (size(first, 0.0), end - size(last, 1.0));
        }
        if last - first < 0.2 * end {
            return None;
        }

        let centres: Vec<Point> = (fractions(161).map(|t| lerp(first, last, t)))
            .map(|x| Point::new(x, line.at(x)))
            .collect();
        let arc = Point::arc_lengths(&centres);
        let radii: Vec<f64> =
            centres.iter().zip(&arc).map(|(c, s)| size(c.x, s / arc[arc.len() - 1])).collect();
        let growth = Cubic::smooth(&arc, &radii);

        let mut reach = vec![(f64::INFINITY, f64::NEG_INFINITY); nodes.len()];
        let mut include = |k: usize, y: f64| reach[k] = (reach[k].0.min(y), reach[k].1.max(y));
        for side in [-1.0, 1.0] {
            let envelope: Vec<Point> = (0..centres.len())
                .map(|i| {
                    let along = Point::new(1.0, line.slope(centres[i].x)).unit();
                    let flare = growth.slope(arc[i]).clamp(-0.95, 0.95);
                    let outward = along.left() * (side * (1.0 - flare * flare).sqrt());
                    centres[i] + (outward - along * flare) * radii[i]
                })
                .collect();
            for pair in envelope.windows(2) {
                let (a, b) = (pair[0], pair[1]);
                let from = nodes.partition_point(|&x| x < a.x.min(b.x));
                for k in (from..nodes.len()).take_while(|&k| nodes[k] < a.x.max(b.x)) {
                    include(k, lerp(a.y, b.y, (nodes[k] - a.x) / (b.x - a.x)));
                }
            }
        }
        for i in [0, centres.len() - 1] {
            for (k, x) in nodes.iter().enumerate() {
                let half_width_squared = radii[i].powi(2) - (x - centres[i].x).powi(2);
                if half_width_squared > -1e-9 * end * end {
                    include(k, centres[i].y - half_width_squared.max(0.0).sqrt());
                    include(k, centres[i].y + half_width_squared.max(0.0).sqrt());
                }
            }
        }
        let (lower, upper): (Vec<f64>, Vec<f64>) = reach.into_iter().unzip();
        let whole = lower.iter().all(|theta| theta.is_finite());
        whole.then(|| Self { camber: Cubic::smooth(&chord_nodes(), camber), lower, upper })
    }
}
