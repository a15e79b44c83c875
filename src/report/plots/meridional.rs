//! The meridional plane to true scale.

use crate::numerics::{Point, bounds};
use crate::report::figure::{BLUE, Figure, GREY, INK, PALE, Panel, Stroke, round_levels};
use crate::report::render::axes_width;
use crate::results::{PointResult, RunResult, StationResult};

/// More lines than this would hide one another.
const MOST_STREAMLINES: usize = 21;

pub(super) fn panel(title: &str) -> Panel {
    Panel { true_scale: true, ..Panel::new(title, "z, mm", "r, mm") }
}

/// A long machine gets panels one above another, and a compact one gets them in pairs.
pub(super) fn figure(file: &str, title: String, panels: Vec<Panel>) -> Figure {
    let [(left, right), (bottom, top)] = panels[0].ranges();
    let aspect = (top - bottom) / (right - left);
    let columns = if aspect < 0.45 || panels.len() == 1 { 1 } else { 2 };
    let height = 100 + (axes_width(columns) * aspect).clamp(150.0, 560.0) as u32;
    Figure { file: file.into(), section: "Meridional flow", title, columns, height, panels }
}

/// Writes each name a little off the shroud, on the side away from the flow.
pub(super) fn name_rows<'a>(panel: &mut Panel, rows: impl Iterator<Item = (&'a str, [Point; 2])>) {
    let [(left, right), (bottom, top)] = panel.ranges();
    let size = (right - left).max(top - bottom);
    let rows: Vec<_> = rows.collect();
    let is_return = |k: usize| {
        let [hub, shroud] = rows[k].1;
        let is_followed = |next: &(&str, [Point; 2])| next.1[0].z() > shroud.z() + 0.01 * size;
        (shroud - hub).unit().z() > 0.9 && rows.get(k + 1).is_some_and(is_followed)
    };
    // Return channels leave no room beside a row, so the names go above and below the machine.
    let is_folded = (0..rows.len()).any(is_return);
    for &(name, [hub, shroud]) in &rows {
        let away = (shroud - hub).unit();
        let reach = 0.03 + 0.006 * name.chars().count().min(24) as f64 * away.z().abs();
        let place = match is_folded {
            true => Point::new(hub.z(), if away.r() > 0.3 { bottom } else { top }),
            false => shroud + away * (reach * size),
        };
        panel.texts.push((place, name.into()));
    }
}

fn place(point: &PointResult) -> Point {
    Point::new(1e3 * point.z, 1e3 * point.r)
}

fn across(station: &StationResult) -> impl DoubleEndedIterator<Item = Point> {
    station.points.iter().map(place)
}

fn along(result: &RunResult, streamline: usize) -> impl Iterator<Item = Point> {
    result.stations.iter().map(move |station| place(&station.points[streamline]))
}

fn outline(panel: &mut Panel, result: &RunResult) {
    for wall in [0, result.stations[0].points.len() - 1] {
        panel.line(along(result, wall), INK, Stroke::Solid, "");
    }
    for edge in result.rows.iter().flat_map(|row| [&row.inlet, &row.exit]) {
        panel.line(across(&result.stations[edge.station]), INK, Stroke::Thin, "");
    }
}

fn cells(result: &RunResult) -> impl Iterator<Item = ([&PointResult; 4], bool)> {
    result.stations.windows(2).enumerate().flat_map(|(i, pair)| {
        let bladed =
            result.rows.iter().any(|row| (row.inlet.station..row.exit.station).contains(&i));
        let (before, after) = (&pair[0].points, &pair[1].points);
        (1..before.len())
            .map(move |j| ([&before[j - 1], &after[j - 1], &after[j], &before[j]], bladed))
    })
}

/// `value` is told whether the cell is in a row, since an edge has a value in either frame.
fn contours(result: &RunResult, title: &str, value: fn(&PointResult, bool) -> f64) -> Panel {
    let values =
        cells(result).flat_map(|(corners, bladed)| corners.map(|point| value(point, bladed)));
    let mut panel = Panel { levels: round_levels(values), ..panel(title) };
    for (corners, bladed) in cells(result) {
        panel.shade(&corners.map(|point| (place(point), value(point, bladed))));
    }
    outline(&mut panel, result);
    panel
}

pub(super) fn flow(result: &RunResult) -> Figure {
    let mut lines = panel("Streamlines and quasi-orthogonals");
    let count = result.stations[0].points.len();
    for (corners, _) in cells(result).filter(|(_, bladed)| *bladed) {
        lines.areas.push((corners.map(place).into(), PALE));
    }
    if result.stations.len() <= 150 {
        result
            .stations
            .iter()
            .for_each(|station| lines.line(across(station), GREY, Stroke::Thin, ""));
    }
    for streamline in (0..count).step_by(count.div_ceil(MOST_STREAMLINES)) {
        lines.line(along(result, streamline), BLUE, Stroke::Thin, "");
    }
    outline(&mut lines, result);
    let middles = result.rows.iter().map(|row| {
        let points = &result.stations[(row.inlet.station + row.exit.station) / 2].points;
        (row.name.as_str(), [place(&points[0]), place(&points[count - 1])])
    });
    name_rows(&mut lines, middles);

    let compressible = bounds(result.stations[0].points.iter().map(|point| point.mach)).1 > 0.0;
    let speed = match compressible {
        true => contours(result, "Mach number, relative in rotors", |p, bladed| {
            if bladed { p.relative_mach } else { p.mach }
        }),
        false => contours(result, "Velocity, m/s, relative in rotors", |p, bladed| {
            if bladed {
                p.relative_velocity
            } else {
                p.meridional_velocity.hypot(p.tangential_velocity)
            }
        }),
    };
    let meridional =
        contours(result, "Meridional velocity, m/s", |point, _| point.meridional_velocity);
    let pressure = contours(result, "Static pressure, kPa", |point, _| point.pressure / 1e3);
    let reach: Vec<Point> = lines.texts.iter().map(|(at, _)| *at).collect();
    let panels =
        [lines, speed, meridional, pressure].map(|panel| Panel { reach: reach.clone(), ..panel });
    figure("meridional", format!("{}: meridional flow", result.name), panels.into())
}
