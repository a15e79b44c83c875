//! First estimates of the loads on a rotor.

use crate::flow::Flow;
use crate::machine::{Component, Family, Row};
use crate::numerics::{fractions, simpson};
use std::f64::consts::PI;

/// The speed of the fluid beside a disk, over the disk's.
const CORE_SWIRL: f64 = 0.5;

/// The force on a rotor towards +z, from the pressures round it and the momentum through it. Each
/// face of its disk has the pressure of the hub beside it, less that of the swirling fluid, down
/// to the axis. There is no shaft, seal or balance piston.
pub(crate) fn thrust(flow: &Flow, index: usize, component: &Component) -> f64 {
    let edge = |k: usize| {
        let (station, plane) =
            (flow.ranges[index][k], [component.mean_path.inlet(), component.mean_path.exit()][k]);
        let (points, pressure) = (&flow.points[station], flow.means[station].pressure);
        let [hub, shroud] = plane.ends.map(|end| PI * end.r().powi(2));
        let spun = 0.25
            * points[0].state.density
            * (CORE_SWIRL * component.shaft_speed() * plane.ends[0].r()).powi(2);
        let momentum = flow.mass_flow
            * component.flow[0]
            * flow.mass_mean(station, |point| point.meridional * point.slope.cos());
        (
            (points[0].state.pressure - spun) * hub + pressure * (shroud - hub) + momentum,
            shroud,
            points[points.len() - 1].state.pressure,
        )
    };
    let [(front, first, before), (back, last, after)] = [0, 1].map(edge);
    let Some(cover) = component.row.as_ref().and_then(|row| row.fittings.cover) else {
        return front - back + 0.5 * (before + after) * (last - first);
    };
    // A cover has the exit's pressure, less that of the swirl, as far in as its seal.
    let (seal, exit) = (PI * cover.seal_radius.powi(2), &flow.points[flow.ranges[index][1]]);
    let spun = 0.25
        * exit[exit.len() - 1].state.density
        * (CORE_SWIRL * component.shaft_speed()).powi(2)
        * (last - seal)
        / PI;
    front - back + before * (seal - first) + (after - spun) * (last - seal)
}

/// The annulus of a rotor's axial end times the square of its speed, in m² rpm².
pub(crate) fn an2(component: &Component, row: &Row) -> f64 {
    let plane = if row.family == Family::Impeller {
        component.mean_path.inlet()
    } else {
        component.mean_path.exit()
    };
    plane.area * crate::results::rpm(row.shaft_speed).powi(2)
}

/// The mean centrifugal stress where a blade meets its hub. In a wheel it is that of a radial
/// fibre at the axial end, without the stress of bending or of the disk.
pub(crate) fn root_stress(component: &Component, row: &Row) -> Option<f64> {
    let end = match row.family {
        Family::Impeller => Some((0, component.mean_path.inlet())),
        Family::RadialTurbine => Some((1, component.mean_path.exit())),
        _ => None,
    };
    let section =
        |span: f64| end.map_or(row.cascades.at(span).area, |(k, _)| row.cascades.at(span).edges[k]);
    let middle = &component.mean_path.0[component.mean_path.0.len() / 2];
    let [hub, tip] = end.map_or(middle, |(_, plane)| plane).ends.map(|end| end.r());
    let loads: Vec<f64> =
        fractions(11).map(|span| section(span) * (hub + span * (tip - hub))).collect();
    (section(0.0) > 0.0 && tip > hub).then(|| {
        row.fittings.material_density * row.shaft_speed.powi(2) * simpson(&loads) * (tip - hub)
            / section(0.0)
    })
}
