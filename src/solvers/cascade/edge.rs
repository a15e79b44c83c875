//! The sides of the cells that lie on a wall or in a wake. They carry the surface speeds, and the
//! displacement that blows into the outer flow.

use super::base::DEAD_AIR;
use super::grid::{Corner, Grid, Outline};
use crate::geometry::{Aerofoil, CascadeGeometry};
use crate::numerics::Point;
use std::ops::Range;

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub blade: usize,
    pub ends: [Corner; 2],
    /// The nodes that its mass defect leaves and reaches. `None` is the grid's exit.
    pub nodes: (usize, Option<usize>),
    pub place: Point,
    pub radius: f64,
    pub thickness: f64,
    /// These are true lengths. The arc runs to its middle, along its wall or its wake.
    pub length: f64,
    pub arc: f64,
    /// The width of the dead air.
    pub gap: f64,
}

/// The edges of one blade. Those of the wall run anticlockwise.
#[derive(Debug, Clone)]
pub(super) struct Edges {
    pub wall: Range<usize>,
    pub wake: Range<usize>,
    /// The true width of the base.
    pub base: f64,
    /// The weights that give each side's speed at one distance from the trailing edge.
    pub trailing: [[(usize, f64); 2]; 2],
    /// What each node blows into the flow, by the mass flux that leaves the base.
    pub dead_air: Vec<(usize, f64)>,
}

pub(super) fn edges(grid: &Grid, geometry: &CascadeGeometry) -> (Vec<Edge>, Vec<Edges>) {
    let mut all = Vec::new();
    let of_blade = |(blade, (outline, aerofoil)): (usize, (&Outline, &Aerofoil))| {
        let (sheet, tail) = (&geometry.sheet, aerofoil.tail().x);
        let (base, start) = (aerofoil.base * sheet.radius(tail), outline.wake[0].node);
        let closing = (DEAD_AIR * aerofoil.base)
            .min(0.7 * aerofoil.tail().distance(outline.wake[outline.wake.len() - 1].point))
            * sheet.radius(tail);
        let wedge = (-aerofoil.tangent(aerofoil.length())).angle_to(aerofoil.tangent(0.0)).abs();
        let [wall, wake] = [(&outline.wall, 0.0), (&outline.wake, base)].map(|(line, base)| {
            let (first, mut reached) = (all.len(), 0.0);
            for pair in line.windows(2) {
                let place = pair[0].point.lerp(pair[1].point, 0.5);
                let (radius, thickness) = (sheet.radius(place.x), sheet.thickness(place.x));
                let length = radius * pair[0].point.distance(pair[1].point);
                let arc = reached + 0.5 * length;
                let closed = if base > 0.0 { (arc / closing).min(1.0) } else { 1.0 };
                // It starts as the wedge of the blade would go on.
                let narrowing = (wedge * closing / base).min(3.0);
                let gap = base * (1.0 + (2.0 - narrowing) * closed) * (1.0 - closed).powi(2);
                all.push(Edge {
                    blade,
                    ends: [pair[0], pair[1]],
                    nodes: (pair[0].node, Some(pair[1].node)),
                    place,
                    radius,
                    thickness,
                    length,
                    arc,
                    gap,
                });
                reached += length;
            }
            first..all.len()
        });
        (all[wall.start].nodes.0, all[wall.end - 1].nodes.1, all[wake.end - 1].nodes.1) =
            (start, Some(start), None);

        let pairs = [[wall.start, wall.start + 1], [wall.end - 1, wall.end - 2]];
        let longer = all[pairs[0][0]].length.max(all[pairs[1][0]].length);
        let trailing = pairs.map(|[last, before]| {
            let share =
                ((longer - all[last].length) / (all[last].length + all[before].length)).min(1.0);
            [(last, 1.0 - share), (before, share)]
        });

        let area = base * sheet.thickness(tail);
        let across: f64 =
            outline.base.windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum();
        let blown = outline.base.windows(2).flat_map(|pair| {
            [0, 1].map(|k| {
                (pair[k].node, 0.5 * area * pair[0].point.distance(pair[1].point) / across)
            })
        });
        let closed = all[wake.clone()].iter().filter(|edge| edge.gap > 0.0).flat_map(|edge| {
            [0, 1].map(|k| (edge.ends[k].node, [1.0, -1.0][k] * area * edge.gap / base))
        });
        let dead_air = blown.chain([(start, -area)]).chain(closed).collect();
        Edges { wall, wake, base, trailing, dead_air }
    };
    let blades = grid.outlines.iter().zip(&geometry.blades).enumerate().map(of_blade).collect();
    (all, blades)
}
