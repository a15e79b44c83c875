//! A quantity along the chord, given by control points at some spans.

use super::control::{ControlCurve, Join, weights};
use super::spanwise::Spanwise;
use super::{chord_nodes, spans};
use crate::numerics::{Cubic, Point, fractions};

const SAMPLES: usize = 65;

/// The law at one span. Its points are (chord fraction, value), and rise in the first.
#[derive(Debug, Clone)]
pub(crate) struct LawLine {
    pub span: f64,
    pub curve: ControlCurve,
    /// What the section is moved by from the stacking line.
    pub theta: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Law {
    /// Against the chord fraction, on each stream surface.
    pub(super) values: Vec<Cubic>,
    pub(super) thetas: Vec<f64>,
}

/// What each point of a law adds to it, for each unit of its value, at each chord node.
pub(super) fn influences(join: Join, chords: &[f64]) -> Vec<Vec<f64>> {
    let (count, nodes) = (chords.len(), chord_nodes());
    let samples: Vec<Vec<f64>> = match join {
        Join::Spline => (0..count).map(|k| unit(count, k)).collect(),
        _ => fractions(SAMPLES.max(4 * count)).map(|t| weights(join, count, t)).collect(),
    };
    let place = |weights: &Vec<f64>| weights.iter().zip(chords).map(|(w, x)| w * x).sum();
    let places: Vec<f64> = samples.iter().map(place).collect();
    let influence = |k: usize| {
        let curve = Cubic::smooth(&places, &samples.iter().map(|own| own[k]).collect::<Vec<_>>());
        nodes.iter().map(|&u| curve.at(u)).collect()
    };
    (0..count).map(influence).collect()
}

fn unit(count: usize, k: usize) -> Vec<f64> {
    (0..count).map(|i| f64::from(i == k)).collect()
}

/// The share of each of the lines at these spans, on each stream surface. A smooth spline joins
/// them, and they are held beyond the first and the last.
pub(super) fn shares(given: &[f64]) -> Vec<Vec<f64>> {
    let count = given.len();
    let spline = |k: usize| match count {
        1 => Cubic::constant(1.0),
        _ => Cubic::smooth(given, &unit(count, k)),
    };
    let splines: Vec<Cubic> = (0..count).map(spline).collect();
    let held = spans().map(|span| span.clamp(given[0], given[count - 1]));
    held.map(|span| splines.iter().map(|own| own.at(span)).collect()).collect()
}

impl Law {
    /// The `lines` rise in span. Where they have no point at an edge, `ends` has its value.
    pub fn new(lines: &[LawLine], ends: [Option<&Spanwise>; 2]) -> Self {
        let (nodes, shares) =
            (chord_nodes(), shares(&lines.iter().map(|line| line.span).collect::<Vec<_>>()));
        let mut sums = vec![vec![0.0; nodes.len()]; shares.len()];
        for (i, line) in lines.iter().enumerate() {
            let points = |span: f64| {
                let [first, last] =
                    [0, 1].map(|k| ends[k].map(|end| Point::new(k as f64, end.at(span))));
                first.into_iter().chain(line.curve.points.iter().copied()).chain(last)
            };
            let chords: Vec<f64> = points(0.0).map(|point| point.x).collect();
            let influences = influences(line.curve.join, &chords);
            for ((sum, shares), span) in sums.iter_mut().zip(&shares).zip(spans()) {
                for (point, influence) in points(span).zip(&influences) {
                    let value = shares[i] * point.y;
                    sum.iter_mut().zip(influence).for_each(|(sum, own)| *sum += value * own);
                }
            }
        }
        let theta = |shares: &Vec<f64>| shares.iter().zip(lines).map(|(w, l)| w * l.theta).sum();
        Self {
            values: sums.iter().map(|sum| Cubic::smooth(&nodes, sum)).collect(),
            thetas: shares.iter().map(theta).collect(),
        }
    }

    fn spanwise(&self, of: impl Fn(&Cubic) -> f64) -> Spanwise {
        Spanwise::even(&self.values.iter().map(of).collect::<Vec<_>>())
    }

    /// That of a blade on a cylinder, whose angles this law gives.
    pub fn stagger(&self) -> Spanwise {
        self.spanwise(|line| {
            let slopes: Vec<f64> = line.values().iter().map(|angle| angle.tan()).collect();
            Cubic::smooth(line.knots(), &slopes).integral().at(1.0).atan()
        })
    }

    pub fn at_chord(&self, chord: f64) -> Spanwise {
        self.spanwise(|line| line.at(chord))
    }
}
