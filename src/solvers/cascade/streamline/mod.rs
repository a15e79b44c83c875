//! Wilkinson's streamline-curvature method (ARC R&M 3704, 1970), solved by Newton's method.
//!
//! The stations are lines of constant x. Each stream tube passes its share of the flow, and no
//! absolute circulation is left round any point of a streamline. That holds on the stagnation
//! streamlines too, which so find their own shape, and at the trailing edges, where it is Kutta's
//! condition.

mod equations;
mod layout;

use super::ends::{Ends, Goal};
use super::{Failure, Problem, Solution};
use crate::numerics::{Dual, Point, SparseRows, Tape};
use std::ops::Range;

/// One blade, or its stagnation streamline, at a station.
#[derive(Debug, Clone, Copy)]
enum Divider {
    /// y of its +y side and of the other.
    Solid([f64; 2]),
    /// The index of its y, and the width of the dead air.
    Free(usize, f64),
}

struct Station {
    x: f64,
    dividers: Vec<Divider>,
    /// The streamlines between the dividers come first.
    unknowns: Range<usize>,
}

struct Passage<'a> {
    ends: &'a Ends<'a>,
    stations: Vec<Station>,
    /// The fractions of a passage's flow at its streamlines.
    shares: Vec<f64>,
    /// For each blade, the stations of its two edges.
    edges: Vec<[usize; 2]>,
    /// After the stations' unknowns: the share of the flow above each splitter, and the inlet speed.
    size: usize,
}

impl Passage<'_> {
    fn newton(&self, mut values: Vec<f64>) -> Option<Vec<f64>> {
        let rest = self.stations[self.stations.len() - 1].unknowns.end..self.size;
        let panels: Vec<Range<usize>> =
            self.stations.iter().map(|station| station.unknowns.clone()).chain([rest]).collect();
        let length = |step: &[f64]| {
            step[..self.size - 1].iter().map(|part| part * part).sum::<f64>().sqrt()
                / self.ends.lattice.pitch
        };
        let mut tape = Tape::default();
        for _ in 0..40 {
            tape.clear();
            let residuals = self.residuals(
                &values
                    .iter()
                    .enumerate()
                    .map(|(i, &value)| tape.unknown(i, value))
                    .collect::<Vec<_>>(),
            )?;
            let mut matrix = SparseRows::default();
            residuals.iter().for_each(|&residual| matrix.push(residual));
            let factors = matrix.factor(&panels)?;
            let correction = |residuals: Vec<Dual>| {
                factors.solve(residuals.iter().map(|residual| -residual.value).collect())
            };
            let mut step = correction(residuals);
            // The same factors serve for as long as each step is much shorter than the last.
            loop {
                let trial = |share: f64| {
                    let moved: Vec<f64> = values
                        .iter()
                        .zip(&step)
                        .map(|(value, step)| value + share * step)
                        .collect();
                    let next = correction(self.residuals(&constants(&moved))?);
                    (length(&next) < length(&step).max(1e-9)).then_some((moved, next))
                };
                let (moved, next) = (0..8).find_map(|halvings| trial(0.5f64.powi(halvings)))?;
                let is_quick = length(&next) < 0.2 * length(&step);
                (values, step) = (moved, next);
                if length(&step) < 1e-7 {
                    return Some(values);
                }
                if !is_quick {
                    break;
                }
            }
        }
        None
    }

    fn solution(&self, values: &[f64]) -> Result<Solution, Failure> {
        let (ends, count) = (self.ends, self.shares.len() - 1);
        let (lines, tubes) = self.flow(&constants(values)).ok_or(Failure::NotConverged(None))?;
        let x = |i: usize| 0.5 * (self.stations[i].x + self.stations[i + 1].x);
        let outline = |(blade, edges): (usize, &[usize; 2])| {
            let under = (blade + self.edges.len() - 1) % self.edges.len();
            let point = |i: usize, side: usize| {
                let [near, far] = [
                    [blade * count, blade * count + 1],
                    [under * count + count - 1, under * count + count - 2],
                ][side]
                    .map(|j| tubes[i][j]);
                let speed =
                    near.speed + (near.speed - far.speed) * near.width / (near.width + far.width);
                let y = [i, i + 1].map(|i| {
                    if let Divider::Solid(faces) = self.stations[i].dividers[blade] {
                        faces[side]
                    } else {
                        f64::NAN
                    }
                });
                let step = [-1.0, 1.0][side] * (self.stations[i + 1].x - self.stations[i].x);
                Ok((
                    ends.surface_point(Point::new(x(i), 0.5 * (y[0] + y[1])), speed.value.abs())?,
                    step,
                ))
            };
            let along = edges[0]..edges[1];
            along.clone().rev().map(|i| point(i, 0)).chain(along.map(|i| point(i, 1))).collect()
        };
        let cell = |(i, j): (usize, usize)| {
            let (line, radius) = (j + j / count, ends.lattice.sheet.radius(x(i)));
            [(i, line), (i + 1, line), (i + 1, line + 1), (i, line + 1)].map(|(station, line)| {
                let beside = [
                    line.saturating_sub(j / count + 1).max(j - j % count),
                    (line - j / count).min(j - j % count + count - 1),
                ];
                let round = [station.saturating_sub(1), station.min(tubes.len() - 1)]
                    .map(|i| beside.map(|j| tubes[i][j].speed.value));
                let speed = 0.25 * round.as_flattened().iter().sum::<f64>();
                (
                    Point::new(self.stations[station].x, lines[station][line].value),
                    [speed, ends.gas.mach(radius, speed)],
                )
            })
        };
        let field: Vec<_> = (0..tubes.len())
            .flat_map(|i| (0..tubes[0].len()).map(move |j| (i, j)))
            .map(cell)
            .collect();
        if let Some((place, _)) = field.iter().flatten().find(|(_, [_, mach])| *mach > 1.0) {
            return Err(Failure::Sonic(*place));
        }
        let speed = values[self.size - 1];
        let exit =
            ends.exit(ends.mass_flow(speed).0, Self::swirl(&tubes[tubes.len() - 1]).value, None)?;
        let outlines = self.edges.iter().enumerate().map(outline);
        let solution = ends.solution(speed, exit, outlines.collect::<Result<_, Failure>>()?)?;
        let sonic = solution.sides.iter().flatten().flatten().find(|point| point.mach > 1.0);
        match sonic {
            Some(point) => Err(Failure::Sonic(point.place)),
            None => Ok(Solution { field, ..solution }),
        }
    }
}

fn constants<'t>(values: &[f64]) -> Vec<Dual<'t>> {
    values.iter().map(|&value| value.into()).collect()
}

pub(crate) fn by_streamlines(problem: &Problem) -> Result<Solution, Failure> {
    let ends = Ends::new(problem)?;
    let (passage, guess) = Passage::new(&ends, problem.refinement);
    let asked = ends.mass_flow(guess[guess.len() - 1]).0;
    let found = passage
        .newton(guess)
        .ok_or(Failure::NotConverged(None))
        .and_then(|values| passage.solution(&values));
    found.map_err(|failure| match (ends.goal, ends.capacity()) {
        (Goal::Inlet(_), Some(most)) if asked > most => {
            Failure::Choked { flow: most, viscous: false }
        }
        _ => failure,
    })
}
