//! One loop round a blade, from its two sides in any order; and whether that loop is whole.

use crate::numerics::{Point, bounds, least_by};

/// Ends that lie this share of the chord apart along the blade are doubted, and refused.
const DOUBTED_GAP: f64 = 0.01;
const WIDEST_GAP: f64 = 0.05;
/// The same across the blade, where the gap is an open edge.
const WIDEST_BASE: f64 = 0.3;
/// An open edge is doubted if it is wider than these shares of the chord and of the mean thickness.
const DOUBTED_BASE: [f64; 2] = [0.03, 0.4];

/// The ends of an outline, apart by this share of its chord.
pub(in crate::formats) enum Gap {
    /// Both sides may have lost their last points.
    Blunt(f64),
    Doubtful(f64),
    TooWide(f64),
}

fn chord(points: &[Point]) -> f64 {
    let farthest = |from: Point| least_by(points.iter().copied(), |own| -own.distance(from));
    let one = points.first().and_then(|&first| farthest(first));
    one.and_then(|one| Some(one.distance(farthest(one)?))).unwrap_or(0.0)
}

/// Each side may run either way.
pub(super) fn of_sides(mut first: Vec<Point>, second: Vec<Point>) -> Vec<Point> {
    if let (&[a, .., b], &[c, .., d]) = (&first[..], &second[..])
        && a.distance(c) + b.distance(d) < a.distance(d) + b.distance(c)
    {
        first.reverse();
    }
    [first, second].concat()
}

/// Points that jump back to where they began, and set out again, are one side after the other.
pub(super) fn as_loop(mut points: Vec<Point>) -> Vec<Point> {
    let chord = chord(&points);
    let step = |k: usize| points[k].distance(points[k - 1]);
    let is_return = |&k: &usize| {
        let [again, end] = [k, points.len() - 1].map(|k| points[k].distance(points[0]));
        step(k) > 0.7 * chord && again < 0.2 * chord && end > again + 1e-3 * chord
    };
    if let Some(k) = (3..points.len()).find(is_return) {
        points[..k].reverse();
    }
    points
}

/// `None` if the ends meet, or have between them no more than one more step or a thin open edge.
pub(in crate::formats) fn gap(points: &[Point]) -> Option<Gap> {
    let (chord, mut points) = (chord(points), points.to_vec());
    points.dedup();
    // So few points have a message of their own.
    let &[first, second, _, _, _, _, .., before, last] = &points[..] else { return None };
    let across = last - first;
    let (share, beside) =
        (across.length() / chord, first.distance(second).max(last.distance(before)));
    let along = (first - second).unit() + (last - before).unit();
    // An edge is cut square to the blade, or along y.
    let is_edge = along.length() > 0.5
        && (along.unit().dot(across.unit()).abs() < 0.7 || across.unit().x.abs() < 0.1);
    let longest = bounds(points.windows(2).map(|pair| pair[0].distance(pair[1]))).1;
    let area =
        0.5 * points.windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first)).sum::<f64>();
    let is_blunt = share > DOUBTED_BASE[0].max(DOUBTED_BASE[1] * area.abs() / (chord * chord));
    if is_edge && is_blunt && share < WIDEST_BASE {
        Some(Gap::Blunt(share))
    } else if share < DOUBTED_GAP
        || is_edge && share < WIDEST_BASE
        || across.length() < 1.5 * beside
    {
        None
    } else if across.length() < 1.2 * longest || share < WIDEST_GAP {
        Some(Gap::Doubtful(share))
    } else {
        Some(Gap::TooWide(share))
    }
}
