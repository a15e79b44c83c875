//! Where long lines cross each other or themselves.

use super::GeometryError;
use super::aerofoil::crossing;
use super::walls::Walls;
use crate::numerics::{Point, bounds};

/// Lines of at most so many points are searched piece by piece.
const SHORT: usize = 8;

fn halves(line: &[Point]) -> [&[Point]; 2] {
    [&line[..=line.len() / 2], &line[line.len() / 2..]]
}

fn meeting(a: &[Point], b: &[Point]) -> Option<Point> {
    let are_apart = [Point::z, Point::r].into_iter().any(|part| {
        let [first, second] = [a, b].map(|line| bounds(line.iter().copied().map(part)));
        first.1 <= second.0 || second.1 <= first.0
    });
    match (a.len().max(b.len()) <= SHORT, a.len() > b.len()) {
        _ if are_apart => None,
        (true, _) => crossing(a, b, |_, _| false),
        (_, true) => halves(a).into_iter().find_map(|half| meeting(half, b)),
        (_, false) => halves(b).into_iter().find_map(|half| meeting(a, half)),
    }
}

fn looping(line: &[Point]) -> Option<Point> {
    let way = *line.last()? - line[0];
    if line.len() < 4 || line.windows(2).all(|pair| (pair[1] - pair[0]).dot(way) > 0.0) {
        return None;
    }
    let [front, back] = halves(line);
    meeting(front, back).or_else(|| looping(front)).or_else(|| looping(back))
}

impl Walls {
    /// Refuses walls that cross anywhere between two pairs of feet, however briefly or far apart
    /// along them.
    pub fn check_crossings(&self, from: [f64; 2], to: [f64; 2]) -> Result<(), GeometryError> {
        let [hub, shroud] = [0, 1].map(|side| {
            let knots = self.both()[side].knots();
            let arc = Point::arc_lengths(knots);
            let [first, last] = [from, to].map(|feet| arc.partition_point(|&s| s < feet[side]));
            &knots[first..last.max(first)]
        });
        if let Some(point) = looping(hub).or_else(|| looping(shroud)) {
            return Err(GeometryError::LoopedWall(point));
        }
        meeting(hub, shroud).map_or(Ok(()), |point| Err(GeometryError::CrossedWalls(point)))
    }
}
