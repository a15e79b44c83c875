//! The islands of efficiency between a compressor's speed lines.

use crate::numerics::{Cubic, Point, bounds, fractions, least_by, lerp};
use crate::report::figure::{INK, Panel, Stroke};

/// A place on the map, and the efficiency there.
pub(super) type Corner = (Point, f64);

/// The contours, in points below the highest. They crowd where a designer looks.
const DEPTHS: [f64; 10] = [26.0, 20.0, 15.0, 11.0, 8.0, 5.0, 3.0, 2.0, 1.0, 0.0];
/// The highest contour lies at least this far below the peak, so that its island can be seen.
const LEAST_ISLAND: f64 = 0.002;
/// The cells on either side of a line's best efficiency, and between two lines.
const CELLS: [usize; 2] = [14, 4];

/// A line at even steps on either side of its best efficiency, so that cells follow the ridge.
fn resampled(line: &[Corner]) -> Vec<Corner> {
    let places: Vec<f64> = (0..line.len()).map(|k| k as f64).collect();
    let points: Vec<Point> = line.iter().map(|corner| corner.0).collect();
    let values: Vec<f64> = line.iter().map(|corner| corner.1).collect();
    let (efficiency, last) = (Cubic::monotone(&places, &values), places[places.len() - 1]);
    let best = least_by(0..values.len(), |&k| -values[k]).unwrap_or(0) as f64;
    let side = |from: f64, to: f64| fractions(CELLS[0] + 1).map(move |x| lerp(from, to, x));
    let places = side(0.0, best).chain(side(best, last).skip(1));
    places.map(|place| (Point::along(&points, place), efficiency.at(place))).collect()
}

/// The `lines`, and more between them.
fn mesh(lines: &[Vec<Corner>]) -> Vec<Vec<Corner>> {
    let lines: Vec<Vec<Corner>> = lines.iter().map(|line| resampled(line)).collect();
    let places: Vec<f64> = (0..lines.len()).map(|k| k as f64).collect();
    let across = |k: usize| {
        let (points, values): (Vec<Point>, Vec<f64>) = lines.iter().map(|line| line[k]).unzip();
        (points, Cubic::monotone(&places, &values))
    };
    let columns: Vec<_> = (0..lines[0].len()).map(across).collect();
    let row = |k: usize| {
        let place = k as f64 / CELLS[1] as f64;
        columns
            .iter()
            .map(|(points, values)| (Point::along(points, place), values.at(place)))
            .collect()
    };
    (0..=(lines.len() - 1) * CELLS[1]).map(row).collect()
}

/// Where a `level` crosses the edge between two corners.
fn crossing(a: Corner, b: Corner, level: f64) -> Option<Point> {
    ((a.1 < level) != (b.1 < level)).then(|| a.0.lerp(b.0, (level - a.1) / (b.1 - a.1)))
}

/// Shades the panel, draws the contours beneath its lines, and labels each. `lines` go by rising speed.
pub(super) fn add(panel: &mut Panel, lines: &[Vec<Corner>]) {
    let best = bounds(lines.iter().flatten().map(|corner| corner.1)).1;
    if lines.len() < 2 {
        return;
    }
    let highest = (100.0 * (best - LEAST_ISLAND)).floor();
    let contours = DEPTHS.map(|depth| (highest - depth) / 100.0);
    panel.levels = contours.into_iter().chain([(100.0 * best).floor() / 100.0 + 0.01]).collect();
    let (mesh, above) = (mesh(lines), std::mem::take(&mut panel.lines));
    for pair in mesh.windows(2) {
        for (low, high) in pair[0].windows(2).zip(pair[1].windows(2)) {
            for triangle in [[low[0], low[1], high[1]], [low[0], high[1], high[0]]] {
                panel.shade(&triangle);
                for level in contours {
                    let ends =
                        (0..3).filter_map(|k| crossing(triangle[k], triangle[(k + 1) % 3], level));
                    let ends: Vec<Point> = ends.collect();
                    if !ends.is_empty() {
                        panel.line(ends, INK, Stroke::Thin, "");
                    }
                }
            }
        }
    }
    panel.lines.extend(above);
    label(panel, &mesh, &contours);
}

/// Each label stands midway between two speed lines, as far from the others as it can.
fn label(panel: &mut Panel, mesh: &[Vec<Corner>], contours: &[f64]) {
    let [width, height] = panel.ranges().map(|(low, high)| high - low);
    let apart = |a: Point, b: Point| (2.0 * (a.x - b.x) / width).hypot((a.y - b.y) / height);
    let marks = panel
        .lines
        .iter()
        .filter(|line| matches!(line.stroke, Stroke::Marks(_) | Stroke::Dots | Stroke::Limit(_)));
    let mut taken: Vec<Point> = marks.flat_map(|line| line.points.clone()).collect();
    for &level in contours.iter().rev() {
        let on_rows = |first: usize, step: usize| {
            let edges = mesh.iter().skip(first).step_by(step).flat_map(|row| row.windows(2));
            let places = edges.filter_map(|edge| crossing(edge[0], edge[1], level));
            least_by(places, |&place| -bounds(taken.iter().map(|&other| apart(place, other))).0)
        };
        if let Some(place) = on_rows(CELLS[1] / 2, CELLS[1]).or_else(|| on_rows(0, 1)) {
            taken.push(place);
            panel.tags.push((place, format!("{level:.2}")));
        }
    }
}
