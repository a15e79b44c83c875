//! Four-sided cells and the faces between them, with the areas that they have on the stream surface.

use crate::numerics::Point;
use std::collections::HashMap;

/// A cell is thin if it is this many times as long as it is thick.
const THIN: f64 = 3.0;

/// Anticlockwise, each with its node. Side k runs from corner k to the next.
pub(super) type Quad = [(usize, Point); 4];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Wall,
    Inlet,
    Exit,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Cell {
    pub centre: Point,
    pub radius: f64,
    pub volume: f64,
    /// The area of a square cell's face at this volume. It scales the cell's equations.
    pub area: f64,
    /// The sum of its faces' areas, and of their moments, on which a uniform pressure would act.
    pub closure: Point,
    /// ∫ b dr dθ, on which the centrifugal force acts.
    pub flare: f64,
}

/// The gradient is the sum of these weights times each neighbour's excess over the cell.
pub(super) type Stencil = [(u32, Point); 4];

#[derive(Debug, Clone, Copy)]
pub(super) struct Face {
    /// The lesser first. The normal points to the second.
    pub cells: [u32; 2],
    pub normal: Point,
    /// From each cell's centre to the middle of the face.
    pub arms: [Point; 2],
    /// How far the face lies from the first centre to the second.
    pub share: f64,
    pub area: f64,
    pub radius: f64,
    /// One over the true distance between the centres, along the normal.
    pub nearness: f64,
}

/// A face with one cell. Its normal points out of the flow.
#[derive(Debug, Clone, Copy)]
pub(super) struct BoundaryFace {
    pub kind: Kind,
    pub cell: usize,
    pub ends: [Point; 2],
    pub normal: Point,
    pub arm: Point,
    pub area: f64,
    pub radius: f64,
}

#[derive(Debug)]
pub(super) struct Mesh {
    pub cells: Vec<Cell>,
    /// A wall without slip counts as a neighbour. Its number follows those of the cells.
    pub stencils: Vec<Stencil>,
    /// In the order of their first cells.
    pub faces: Vec<Face>,
    pub boundary_faces: Vec<BoundaryFace>,
}

impl BoundaryFace {
    pub fn middle(&self) -> Point {
        self.ends[0].lerp(self.ends[1], 0.5)
    }

    /// The true distance from the cell's centre.
    pub fn depth(&self) -> f64 {
        self.arm.dot(self.normal) * self.radius
    }
}

/// Least squares, in which every neighbour has the same say however far it is.
fn stencil(own: usize, neighbours: &[(usize, Point)]) -> Stencil {
    let sum = |part: fn(Point) -> f64| -> f64 {
        neighbours.iter().map(|&(_, way)| part(way) / way.dot(way)).sum()
    };
    let (xx, xy, yy) = (sum(|d| d.x * d.x), sum(|d| d.x * d.y), sum(|d| d.y * d.y));
    // A cell whose neighbours lie in one line has no gradient across it.
    let (xx, yy) = (xx + 1e-13, yy + 1e-13);
    let weight = |&(other, d): &(usize, Point)| {
        let scale = (d.dot(d) * (xx * yy - xy * xy)).recip();
        (other as u32, Point::new(yy * d.x - xy * d.y, xx * d.y - xy * d.x) * scale)
    };
    std::array::from_fn(|k| neighbours.get(k).map_or((own as u32, Point::default()), weight))
}

impl Mesh {
    /// Sides that have the same nodes are one face, even a pitch apart. `sheet` gives the
    /// radius and the thickness at an x. `kind` is asked for every
    /// other side, by its number and its middle.
    pub fn new(
        quads: &[Quad],
        sheet: impl Fn(f64) -> [f64; 2],
        is_viscous: bool,
        kind: impl Fn(usize, Point) -> Kind,
    ) -> Self {
        let cell = |quad: &Quad| {
            let [a, b, c, d] = quad.map(|corner| corner.1);
            let (centre, size) = ((a + b + c + d) * 0.25, 0.5 * (c - a).cross(d - b));
            let [radius, thickness] = sheet(centre.x);
            let (volume, area) =
                (size * radius * radius * thickness, size.sqrt() * radius * thickness);
            Cell { centre, radius, volume, area, ..Cell::default() }
        };
        let mut cells: Vec<Cell> = quads.iter().map(cell).collect();
        let (mut faces, mut sides, mut waiting) = (Vec::new(), Vec::new(), HashMap::new());
        let mut neighbours = vec![Vec::new(); cells.len()];
        for (index, k) in (0..quads.len()).flat_map(|index| (0..4).map(move |k| (index, k))) {
            let [(from, a), (to, b)] = [k, (k + 1) % 4].map(|k| quads[index][k]);
            if from == to {
                continue;
            }
            let (middle, normal, own) = (a.lerp(b, 0.5), -(b - a).left().unit(), &mut cells[index]);
            let [radius, thickness] = sheet(middle.x);
            let area = a.distance(b) * radius * thickness;
            own.closure = own.closure + Point::new(normal.x, normal.y * radius) * area;
            own.flare += (b.y - a.y) * (radius - own.radius) * sheet(own.centre.x)[1];
            let (arm, kind) = (middle - own.centre, kind(k, middle));
            let side = BoundaryFace { kind, cell: index, ends: [a, b], normal, arm, area, radius };
            let Some((place, other_k)) = waiting.remove(&(to, from)) else {
                waiting.insert((from, to), (sides.len(), k));
                sides.push(Some(side));
                continue;
            };
            let first: BoundaryFace = sides[place].take().expect("a side is joined once");
            let share = first.arm.length() / (first.arm.length() + arm.length());
            let straight = first.arm - arm;
            // A thin cell's neighbour along a curved wall lies far off its line, but the flow curves too.
            let is_thin = (k + 2) % 4 == other_k && straight.length() > THIN * a.distance(b);
            let ways = match is_thin {
                true => [first.arm * share.recip(), arm * (1.0 - share).recip()],
                false => [straight, -straight],
            };
            neighbours[first.cell].push((index, ways[0]));
            neighbours[index].push((first.cell, ways[1]));
            faces.push(Face {
                cells: [first.cell as u32, index as u32],
                normal: first.normal,
                arms: [first.arm, arm],
                share,
                area,
                radius,
                nearness: (straight.dot(first.normal).max(0.1 * straight.length()) * radius)
                    .recip(),
            });
        }
        faces.sort_by_key(|face| face.cells);
        let boundary_faces: Vec<BoundaryFace> = sides.into_iter().flatten().collect();
        for (k, wall) in boundary_faces.iter().enumerate() {
            if is_viscous && wall.kind == Kind::Wall {
                neighbours[wall.cell].push((cells.len() + k, wall.arm));
            }
        }
        let stencils = neighbours.iter().enumerate().map(|(own, all)| stencil(own, all)).collect();
        Self { cells, stencils, faces, boundary_faces }
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &BoundaryFace> + Clone {
        self.boundary_faces.iter().filter(move |face| face.kind == kind)
    }
}
