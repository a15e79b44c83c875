//! The body-fitted grid as finite volumes, and the way from one such grid to a finer one.

use super::mesh::{BoundaryFace, Kind, Mesh, Quad};
use super::residual::Unknowns;
use crate::geometry::CascadeGeometry;
use crate::numerics::{Point, lerp};
use crate::solvers::cascade::Failure;
use crate::solvers::cascade::grid::{Fineness, Finest, Grid, Layering};
use std::array::from_fn;

const FINEST: Finest = Finest { nose: 4e-4, trailing_edge: 3e-3 };
/// The longest cell between two blocks, over the pitch.
const OUTER_CELL: f64 = 0.06;
/// In pitches.
const SETTLING: f64 = 0.3;

pub(super) struct OGrid {
    pub grid: Grid,
    pub mesh: Mesh,
    /// For each blade, the faces of its wall anticlockwise from the trailing edge,
    /// among the boundary faces.
    pub walls: Vec<Vec<usize>>,
}

/// The x whose radius and thickness the grid has at an x. They level off behind the blades, since a
/// wake would not survive the rise of pressure in a long diffuser.
pub(super) fn settled(geometry: &CascadeGeometry) -> impl Fn(f64) -> f64 + use<> {
    let (back, reach) = (geometry.extent()[1], SETTLING * geometry.pitch);
    move |x| x.min(back) + reach * ((x - back).max(0.0) / reach).tanh()
}

impl OGrid {
    /// A viscous flow has the height of its `first` cell on the wall, over the chord.
    pub fn new(
        geometry: &CascadeGeometry,
        refinement: f64,
        first: Option<f64>,
    ) -> Result<Self, Failure> {
        let layering = Layering::Graded(first.map(|first| first * geometry.blades[0].chord));
        let grid = Grid::new(
            geometry,
            Fineness { refinement, finest: FINEST, outer_cell: OUTER_CELL, layering },
        )?;
        let quads: Vec<Quad> =
            grid.cells.iter().map(|cell| cell.corners.map(|own| (own.node, own.point))).collect();
        let front = geometry.extent()[0];
        let kind = |side: usize, middle: Point| match side {
            3 => Kind::Wall,
            _ if middle.x < front => Kind::Inlet,
            _ => Kind::Exit,
        };
        let settled = settled(geometry);
        let sheet =
            |x: f64| [geometry.sheet.radius(settled(x)), geometry.sheet.thickness(settled(x))];
        let mesh = Mesh::new(&quads, sheet, first.is_some(), kind);
        let mut o_grid = Self { walls: vec![Vec::new(); geometry.blades.len()], grid, mesh };
        let mut wetted: Vec<(usize, usize, f64)> = Vec::new();
        for (index, face) in
            o_grid.mesh.boundary_faces.iter().enumerate().filter(|(_, own)| own.kind == Kind::Wall)
        {
            let (blade, label) = o_grid.label(face.cell);
            let [from, to] = o_grid.grid.wetted[blade];
            wetted.extend((from < label && label < to).then_some((blade, index, label)));
        }
        wetted.sort_by(|a, b| a.2.total_cmp(&b.2));
        wetted.into_iter().for_each(|(blade, index, _)| o_grid.walls[blade].push(index));
        Ok(o_grid)
    }

    /// The x of its inlet and its exit, as `settled` has them.
    pub fn planes(&self, geometry: &CascadeGeometry) -> [f64; 2] {
        let settled = settled(geometry);
        let x = |kind| self.mesh.of_kind(kind).next().map_or(0.0, |face| settled(face.middle().x));
        [Kind::Inlet, Kind::Exit].map(x)
    }

    /// A cell's blade, and how far round it the cell stands. That is the same on every grid.
    pub fn label(&self, cell: usize) -> (usize, f64) {
        (self.grid.cells[cell].blade, self.grid.labels[cell / self.grid.layers])
    }

    pub fn wall(&self, blade: usize) -> impl DoubleEndedIterator<Item = &BoundaryFace> + Clone {
        self.walls[blade].iter().map(|&index| &self.mesh.boundary_faces[index])
    }

    /// The true distance of each cell from its blade, which is the nearest one.
    pub fn distances(&self) -> Vec<f64> {
        let (cells, layers) = (&self.grid.cells, self.grid.layers);
        let strips = cells.len() / layers;
        let distance = |index: usize| {
            let (own, strip) = (&self.mesh.cells[index], index / layers);
            let near =
                (strip.saturating_sub(6)..(strip + 7).min(strips)).map(|k| &cells[k * layers]);
            let gaps = near.filter(|foot| foot.blade == cells[index].blade).map(|foot| {
                own.centre.nearest_on(&[foot.corners[0].point, foot.corners[3].point]).1
            });
            gaps.fold(f64::INFINITY, f64::min) * own.radius
        };
        (0..cells.len()).map(distance).collect()
    }

    /// How far each cell of a strip lies along it, from the wall.
    fn heights(&self, strip: usize) -> Vec<f64> {
        let range = strip * self.grid.layers..(strip + 1) * self.grid.layers;
        let middle = |cell: usize, [a, b]: [usize; 2]| {
            self.grid.cells[cell].corners[a].point.lerp(self.grid.cells[cell].corners[b].point, 0.5)
        };
        let (foot, head) = (middle(range.start, [0, 3]), middle(range.end - 1, [1, 2]));
        self.mesh.cells[range]
            .iter()
            .map(|cell| cell.centre.distance(foot) / head.distance(foot))
            .collect()
    }

    /// The `values` of another grid round the same blades, on this one.
    pub fn taken_from(&self, other: &Self, values: &[Unknowns]) -> Vec<Unknowns> {
        let layers = other.grid.layers;
        let mut strips: Vec<((usize, f64), usize)> = (0..other.grid.labels.len())
            .map(|strip| (other.label(strip * layers), strip))
            .collect();
        strips.sort_by(|a, b| a.0.0.cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)));
        let between = |a: Unknowns, b: Unknowns, share: f64| {
            from_fn(|k| lerp(a[k], b[k], share.clamp(0.0, 1.0)))
        };
        let of_strip = |strip: usize| {
            let (blade, label) = self.label(strip * self.grid.layers);
            let own = &strips[strips.partition_point(|own| own.0.0 < blade)
                ..strips.partition_point(|own| own.0.0 <= blade)];
            let next = own.partition_point(|own| own.0.1 < label).clamp(1, own.len() - 1);
            let sides = [own[next - 1], own[next]]
                .map(|((_, label), strip)| (label, strip, other.heights(strip)));
            self.heights(strip).into_iter().map(move |height| {
                let [a, b] = sides.each_ref().map(|(_, strip, heights)| {
                    let j = heights.partition_point(|&own| own < height).clamp(1, layers - 1);
                    let share = (height - heights[j - 1]) / (heights[j] - heights[j - 1]);
                    between(values[strip * layers + j - 1], values[strip * layers + j], share)
                });
                between(a, b, (label - sides[0].0) / (sides[1].0 - sides[0].0))
            })
        };
        (0..self.grid.labels.len()).flat_map(of_strip).collect()
    }
}
