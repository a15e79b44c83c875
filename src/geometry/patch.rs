//! The part of the meridional plane that a row covers, as a stack of stream surfaces.

use super::walls::{Edge, Walls, fold, spanwise_splines};
use super::{GeometryError, NODES, SPANS, chord_nodes, spans};
use crate::numerics::{Cubic, Point, lerp};

/// A surface of revolution, against the chord fraction.
#[derive(Debug, Clone)]
pub(crate) struct StreamSurface {
    z: Cubic,
    r: Cubic,
    /// The meridional distance m from the leading edge.
    pub distance: Cubic,
    /// ∫dm/r. With θ it spans a plane in which angles are true.
    pub conformal: Cubic,
    /// The chord fraction at a value of `conformal`.
    pub chord_at: Cubic,
}

impl StreamSurface {
    /// From its points at the chord nodes.
    pub(super) fn new(points: &[Point]) -> Result<Self, GeometryError> {
        if let Some(&point) = points.iter().find(|point| point.r() <= 0.0) {
            return Err(GeometryError::OnAxis(point));
        }
        let chord = chord_nodes();
        let [z, r] = [Point::z, Point::r].map(|part| {
            Cubic::smooth(&chord, &points.iter().map(|&p| part(p)).collect::<Vec<_>>())
        });
        let dm_du: Vec<f64> = chord.iter().map(|&u| z.slope(u).hypot(r.slope(u))).collect();
        let rate: Vec<f64> = dm_du.iter().zip(points).map(|(dm_du, p)| dm_du / p.r()).collect();
        let conformal = Cubic::smooth(&chord, &rate).integral();
        if !conformal.values().windows(2).all(|pair| pair[0] < pair[1]) {
            return Err(GeometryError::Folded(points[0]));
        }
        let chord_at = Cubic::smooth(conformal.values(), &chord);
        Ok(Self { z, r, distance: Cubic::smooth(&chord, &dm_du).integral(), conformal, chord_at })
    }

    pub fn point(&self, chord: f64) -> Point {
        Point::new(self.z.at(chord), self.r.at(chord))
    }

    pub fn radius(&self, chord: f64) -> f64 {
        self.r.at(chord)
    }

    /// The derivative of the point by the chord fraction.
    pub fn rate(&self, chord: f64) -> Point {
        Point::new(self.z.slope(chord), self.r.slope(chord))
    }

    pub fn length(&self) -> f64 {
        self.distance.at(1.0)
    }

    /// The radius at a value of `conformal`.
    pub fn radius_at(&self, conformal: f64) -> f64 {
        self.radius(self.chord_at.at(conformal))
    }

    /// The chord fraction of the place nearest to `target`.
    pub(super) fn nearest(&self, target: Point) -> f64 {
        let chord = self.z.knots();
        let points: Vec<Point> = chord.iter().map(|&u| self.point(u)).collect();
        let index = target.nearest_on(&points).0;
        let i = (index as usize).min(NODES - 2);
        lerp(chord[i], chord[i + 1], index - i as f64)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Patch {
    pub surfaces: Vec<StreamSurface>,
    /// For each surface, the normal distance between surfaces per unit span, against chord.
    pub sheets: Vec<Cubic>,
    pub leading: Edge,
    pub trailing: Edge,
}

impl Patch {
    /// The surfaces that divide the passage evenly between two edges.
    pub(super) fn between(
        walls: &Walls,
        leading: &Edge,
        trailing: &Edge,
    ) -> Result<Self, GeometryError> {
        let line = |&chord: &f64| {
            let feet = [0, 1].map(|side| lerp(leading.feet[side], trailing.feet[side], chord));
            walls.line_between(leading, trailing, feet, chord)
        };
        Self::from_lines(walls, &chord_nodes().iter().map(line).collect::<Vec<_>>())
    }

    /// From a hub-to-shroud line at each chord node.
    pub(super) fn from_lines(walls: &Walls, lines: &[Vec<Point>]) -> Result<Self, GeometryError> {
        let coarse: Vec<_> = lines.iter().step_by(4).collect();
        if let Some(point) = coarse.windows(2).find_map(|pair| fold(pair[0], pair[1])) {
            return Err(GeometryError::Folded(point));
        }
        let surfaces = (0..SPANS)
            .map(|j| StreamSurface::new(&lines.iter().map(|line| line[j]).collect::<Vec<_>>()))
            .collect::<Result<Vec<_>, _>>()?;
        let across: Vec<[Cubic; 2]> = lines.iter().map(|line| spanwise_splines(line)).collect();
        let chord = chord_nodes();
        let sheet = |(surface, span): (&StreamSurface, f64)| {
            let normal = |(&u, [z, r]): (&f64, &[Cubic; 2])| {
                surface.rate(u).unit().cross(Point::new(z.slope(span), r.slope(span)))
            };
            Cubic::smooth(&chord, &chord.iter().zip(&across).map(normal).collect::<Vec<_>>())
        };
        Ok(Self {
            sheets: surfaces.iter().zip(spans()).map(sheet).collect(),
            surfaces,
            leading: walls.edge_on(lines[0].clone()),
            trailing: walls.edge_on(lines[NODES - 1].clone()),
        })
    }
}
