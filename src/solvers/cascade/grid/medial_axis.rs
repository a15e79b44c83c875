//! The medial axes between blades: the places that are equally far from two of them.
//!
//! Straight lines from a medial axis to its nearest wall points are normal to both walls and cannot
//! cross, whatever the stagger and the turning.

use super::wall::{Foot, Wall};
use crate::numerics::{Point, least_by, lerp, roots};
use crate::solvers::cascade::Failure;

/// The greatest ratio of two cells that follow each other.
const STEEPEST: f64 = 1.5;
const MOST_STEPS: usize = 20_000;
/// An axis has a corner where its foot leaps across a deep hollow, and short steps can circle there.
/// After this many in a row that get nowhere, it takes one of this share of the pitch.
const STUCK: (usize, f64) = (200, 0.004);

/// A place on a medial axis, and its feet on the blade below and the blade above.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    pub point: Point,
    pub counts: [f64; 2],
}

/// It runs downstream. Blades are numbered on through the pitches.
#[derive(Debug)]
pub(super) struct MedialAxis {
    pub blades: [usize; 2],
    pub marks: Vec<Mark>,
    /// The axis that split to give this one.
    pub parent: Option<usize>,
}

pub(super) struct Survey<'a> {
    pub walls: &'a [Wall<'a>],
    pub pitch: f64,
    /// The x of the grid's inlet and exit.
    pub planes: [f64; 2],
    pub refinement: f64,
    /// Of the cells along a medial axis.
    pub longest: f64,
}

/// A count on a wall, taken as many times round as brings it nearest to another.
pub(super) fn unwound(count: f64, near: f64, wall: &Wall) -> f64 {
    count + wall.total * ((near - count) / wall.total).round()
}

impl Survey<'_> {
    pub fn wall(&self, blade: usize) -> &Wall<'_> {
        &self.walls[blade % self.walls.len()]
    }

    /// From the first pitch to that of a blade.
    pub fn shift(&self, blade: usize) -> Point {
        Point::new(0.0, self.pitch * (blade / self.walls.len()) as f64)
    }

    fn foot(&self, blade: usize, point: Point) -> Foot {
        self.wall(blade).foot(point - self.shift(blade))
    }

    /// Each after its parent, with marks one cell apart. `first` is the blade that starts first.
    pub fn axes(&self, first: usize) -> Result<Vec<MedialAxis>, Failure> {
        let (mut axes, count, mut below) = (Vec::new(), self.walls.len(), first);
        let nose = self.wall(first).point(0.5 * self.wall(first).total);
        let reach = 4.0 * (self.planes[1] - self.planes[0])
            + 20.0 * (nose.y - self.wall(first).point(0.0).y).abs();
        while below < first + count {
            let meeting = |above: usize| {
                let at = |y: f64| Point::new(self.planes[0], y);
                let gap =
                    |y: f64| self.foot(below, at(y)).distance - self.foot(above, at(y)).distance;
                Some((
                    above,
                    at(roots::bracketed(gap, nose.y - reach, nose.y + reach, 1e-9 * self.pitch)?),
                ))
            };
            let (above, start) =
                least_by((below + 1..=first + count).filter_map(meeting), |(_, point)| point.y)
                    .ok_or(Failure::Grid(nose))?;
            self.trace([below, above], start, None, &mut axes)?;
            below = above;
        }
        Ok(axes)
    }

    fn cells(&self, from: &Mark, to: &Mark) -> f64 {
        let along = from.point.distance(to.point) / self.longest;
        let [below, above] = [0, 1].map(|k| to.counts[k] - from.counts[k]);
        // The largest of the three decides, but without a kink.
        (along.powi(4) + below.powi(4) + above.powi(4)).sqrt().sqrt()
    }

    fn trace(
        &self,
        blades: [usize; 2],
        start: Point,
        parent: Option<usize>,
        axes: &mut Vec<MedialAxis>,
    ) -> Result<(), Failure> {
        let mut feet = blades.map(|blade| self.foot(blade, start));
        let mut marks = vec![Mark { point: start, counts: feet.map(|foot| foot.count) }];
        let (least, mut step) = (1e-6 * self.pitch, 0.02 * self.pitch);
        let third = loop {
            let here = marks[marks.len() - 1];
            if marks.len() > MOST_STEPS {
                return Err(Failure::Grid(here.point));
            }
            let is_stuck = marks.len() > STUCK.0
                && here.point.distance(marks[marks.len() - STUCK.0].point)
                    < 0.5 * STUCK.1 * self.pitch;
            if is_stuck {
                step = STUCK.1 * self.pitch;
            }
            let mut point =
                here.point - (feet[0].direction - feet[1].direction).left().unit() * step;
            let mut there = feet;
            for _ in 0..8 {
                there = blades.map(|blade| self.foot(blade, point));
                let (rise, gap) = (
                    there[0].direction - there[1].direction,
                    there[0].distance - there[1].distance,
                );
                point = point - rise * (gap / rise.dot(rise));
                if gap.abs() < 0.003 * step + least {
                    break;
                }
            }
            let counts =
                [0, 1].map(|k| unwound(there[k].count, here.counts[k], self.wall(blades[k])));
            let mark = Mark {
                point,
                counts: [counts[0].min(here.counts[0]), counts[1].max(here.counts[1])],
            };
            let is_nearer = |blade: usize| self.foot(blade, point).distance < there[0].distance;
            let (third, ends) = (
                (blades[0] + 1..blades[1]).find(|&blade| is_nearer(blade)),
                point.x > self.planes[1],
            );
            let cells = self.cells(&here, &mark);
            if !cells.is_finite() {
                return Err(Failure::Grid(here.point));
            }
            if step > least && !is_stuck && (third.is_some() || ends || cells > 0.7) {
                step *= 0.4;
                continue;
            }
            let count = self.walls.len();
            let outside = [(blades[0] + count - 1, self.pitch), (blades[1] + 1, 0.0)];
            if count > 1
                && outside.iter().any(|&(blade, rise)| {
                    self.foot(blade, point + Point::new(0.0, rise)).distance
                        < 0.99 * there[0].distance
                })
            {
                return Err(Failure::ShortSplitter);
            }
            marks.push(mark);
            if third.is_some() || ends {
                break third;
            }
            (feet, step) = (there, step * (0.45 / cells).clamp(0.7, 2.0));
        };
        let (end, own) = (marks[marks.len() - 1].point, Some(axes.len()));
        axes.push(MedialAxis { blades, marks: self.spaced(&marks), parent });
        third.map_or(Ok(()), |third| {
            self.trace([blades[0], third], end, own, axes)?;
            self.trace([third, blades[1]], end, own, axes)
        })
    }

    /// Marks at equal steps of the cell count.
    fn spaced(&self, marks: &[Mark]) -> Vec<Mark> {
        let mut total = vec![0.0];
        marks.windows(2).for_each(|pair| {
            total.push(total[total.len() - 1] + self.cells(&pair[0], &pair[1]) + 1e-12)
        });
        let whole = total[total.len() - 1];
        let count = (whole * self.refinement).round().max(1.0) as usize;
        let mark = |share: f64| {
            let i = total.partition_point(|&t| t < share * whole).clamp(1, total.len() - 1);
            let (a, b, t) = (
                marks[i - 1],
                marks[i],
                (share * whole - total[i - 1]) / (total[i] - total[i - 1]),
            );
            Mark {
                point: a.point.lerp(b.point, t),
                counts: [0, 1].map(|k| lerp(a.counts[k], b.counts[k], t)),
            }
        };
        let mut spaced: Vec<Mark> = crate::numerics::fractions(count + 1).map(mark).collect();
        spread(&mut spaced, self.refinement);
        spaced
    }
}

/// Where a hollow wall focuses its normals, many marks fall on one place. This parts them.
fn spread(marks: &mut [Mark], refinement: f64) {
    let line: Vec<Point> = marks.iter().map(|mark| mark.point).collect();
    let before = Point::arc_lengths(&line);
    for (mark, arc) in marks.iter_mut().zip(graded(before.clone(), refinement)) {
        let i = before.partition_point(|&at| at < arc).clamp(1, line.len() - 1);
        mark.point = line[i - 1].lerp(line[i], (arc - before[i - 1]) / (before[i] - before[i - 1]));
    }
}

/// Rising values, moved until no step is much longer than the one beside it.
pub(super) fn graded(mut values: Vec<f64>, refinement: f64) -> Vec<f64> {
    let (least, mut is_uneven) = (1.0 / (1.0 + STEEPEST.powf(refinement.recip())), true);
    while std::mem::take(&mut is_uneven) {
        for i in 1..values.len() - 1 {
            let span = values[i + 1] - values[i - 1];
            let share = (values[i] - values[i - 1]) / span;
            if (share - 0.5).abs() > 0.503 - least {
                values[i] = values[i - 1] + span * share.clamp(least, 1.0 - least);
                is_uneven = true;
            }
        }
    }
    values
}
