//! Blade-surface velocities from the change of r·Vθ (NASA TN D-8430, appendix G).

use super::grid::Grid;
use crate::flow::Flow;
use crate::numerics::{Cubic, Point};
use std::f64::consts::TAU;

/// The relative velocities along one streamline through a row.
#[derive(Debug, Clone, Default)]
pub(crate) struct SurfaceVelocities {
    /// The meridional distance from the leading edge.
    pub distance: Vec<f64>,
    pub mean: Vec<f64>,
    pub suction: Vec<f64>,
    pub pressure: Vec<f64>,
}

/// The velocity is linear from blade to blade, and the edges carry no load.
pub(crate) fn surface_velocities(
    grid: &Grid,
    flow: &Flow,
    component: usize,
    streamline: usize,
) -> SurfaceVelocities {
    let row = grid.machine.components[component].row.as_ref();
    let (shaft_speed, turning) = row.map_or((0.0, 1.0), |row| (row.shaft_speed, row.turning));
    let points: Vec<_> = grid.range(component).map(|i| flow.points[i][streamline]).collect();
    let distance = Point::arc_lengths(&points.iter().map(|point| point.place).collect::<Vec<_>>());
    let half_load = |(k, i): (usize, usize)| match &grid.stations[i].blade {
        Some(line) if k > 0 && k + 1 < points.len() => {
            let swirls = [k - 1, k, k + 1].map(|k| points[k].swirl);
            let rate = Cubic::smooth(&distance[k - 1..=k + 1], &swirls).slope(distance[k]);
            let gap = TAU * line.open.at(points[k].span) / line.loaded.at(points[k].span);
            0.5 * turning * gap * points[k].angle(shaft_speed).cos() * rate
        }
        _ => 0.0,
    };
    let loads: Vec<f64> = grid.range(component).enumerate().map(half_load).collect();
    let mean: Vec<f64> = points.iter().map(|point| point.velocity(shaft_speed)).collect();
    let side = |sign: f64| mean.iter().zip(&loads).map(|(w, load)| w + sign * load).collect();
    SurfaceVelocities { suction: side(1.0), pressure: side(-1.0), distance, mean }
}
