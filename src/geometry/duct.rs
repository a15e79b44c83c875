//! Quasi-orthogonals for a duct: nearly normal to the walls, and closer together in bends and
//! near blade rows.

use super::walls::{Edge, Walls, spanwise_splines};
use crate::numerics::{Cubic, Curve, Point, fractions, lerp, running_integral};

/// Growth of the spacing with distance from a row.
const GROWTH: f64 = 0.35;
/// The most that a wall may turn between stations, in radians.
const LARGEST_TURN: f64 = 0.12;

/// One wall, against the fraction of the way along the middle of the duct.
struct Side {
    arc: Cubic,
    gap: Cubic,
    turn: Cubic,
    length: f64,
}

impl Side {
    /// In a bend the middle of the duct is longer than the inner wall by half the gap times the
    /// turn. Measuring both walls by that length pairs points that face each other.
    fn new(wall: &Curve, other: &Curve, from: f64, to: f64, outward: f64) -> Self {
        let widest = other.offset(wall.point(from)).abs();
        let count = (12.0 * (to - from) / widest).clamp(8.0, 240.0) as usize;
        let arc: Vec<f64> = fractions(count).map(|t| lerp(from, to, t)).collect();
        let gap: Vec<f64> = arc.iter().map(|&s| other.offset(wall.point(s)).abs()).collect();
        let tangent =
            |i: usize| wall.point(arc[i] + 0.5 * gap[i]) - wall.point(arc[i] - 0.5 * gap[i]);
        let (mut middle, mut turned) = (vec![0.0; count], vec![0.0; count]);
        for i in 1..count {
            let (step, turn) = (arc[i] - arc[i - 1], tangent(i - 1).angle_to(tangent(i)));
            middle[i] = middle[i - 1] + (step + outward * 0.5 * gap[i] * turn).max(0.3 * step);
            turned[i] = turned[i - 1] + turn.abs();
        }
        let length = middle[count - 1];
        let fraction: Vec<f64> = middle.iter().map(|m| m / length).collect();
        let [arc, gap, turn] = [arc, gap, turned].map(|values| Cubic::monotone(&fraction, &values));
        Self { arc, gap, turn, length }
    }
}

/// The lines after `inlet`, up to and including `exit`, each with its fraction of the duct's length.
///
/// `neighbours` is the station spacing in the rows before and after, infinite where there is none.
pub(crate) fn duct_lines(
    walls: &Walls,
    [inlet, exit]: [&Edge; 2],
    neighbours: [f64; 2],
    refinement: usize,
) -> Vec<(f64, [Cubic; 2])> {
    let sides = [
        Side::new(&walls.hub, &walls.shroud, inlet.feet[0], exit.feet[0], -1.0),
        Side::new(&walls.shroud, &walls.hub, inlet.feet[1], exit.feet[1], 1.0),
    ];
    let length = 0.5 * (sides[0].length + sides[1].length);
    let feet = |fraction: f64| [sides[0].arc.at(fraction), sides[1].arc.at(fraction)];

    let along: Vec<f64> = fractions(201).collect();
    let mut spacing: Vec<f64> = (along.iter())
        .map(|&fraction| {
            let gap = sides[0].gap.at(fraction).min(sides[1].gap.at(fraction));
            let curvature =
                sides[0].turn.slope(fraction).max(sides[1].turn.slope(fraction)) / length;
            let radius = walls.shroud.point(feet(fraction)[1]).r();
            let open = (0.4 * gap).max(0.04 * radius).min(0.25 * length);
            open.min((LARGEST_TURN / curvature.max(1e-12)).max(0.1 * gap)).max(length / 150.0)
        })
        .collect();
    let last = spacing.len() - 1;
    if neighbours.iter().all(|spacing| spacing.is_finite()) && length < inlet.height() {
        spacing.fill(0.5 * length);
    }
    spacing[0] = spacing[0].min(neighbours[0]);
    spacing[last] = spacing[last].min(neighbours[1]);
    let growth = GROWTH * length / last as f64;
    for i in 0..last {
        spacing[i + 1] = spacing[i + 1].min(spacing[i] + growth);
    }
    for i in (0..last).rev() {
        spacing[i] = spacing[i].min(spacing[i + 1] + growth);
    }

    let density: Vec<f64> = spacing.iter().map(|spacing| length / spacing).collect();
    let count = running_integral(&along, &density);
    let intervals = (count[last].round() as usize).max(2) * refinement;
    let fraction_at = Cubic::monotone(&count, &along);
    let lines = fractions(intervals + 1).skip(1).map(|t| {
        let fraction = fraction_at.at(t * count[last]);
        let points: Vec<Point> = walls.line_between(inlet, exit, feet(fraction), fraction);
        (fraction, spanwise_splines(&points))
    });
    lines.collect()
}
