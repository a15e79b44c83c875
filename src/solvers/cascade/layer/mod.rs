//! The boundary layers and the wake of a blade, marched from the stagnation point.
//!
//! The march takes a forcing for each edge, and gives the edge speeds with their slopes by all the
//! forcings. Speeds, forcings and mass defects count along the edges' own directions.

mod closure;
mod step;

pub(super) use step::Medium;

use super::base::BASE_PRESSURE;
use super::edge::{Edge, Edges};
use super::solution::Profile;
use crate::numerics::{least_by, lerp};
use closure::Regime;
use faer::Mat;
use std::array::from_fn;
use step::{InteractionLaw, LN_THETA, LN_UE, Layer, Station, THIRD, Values};

/// θ √(dU/ds / ν) and the shape factor at a stagnation point (Hiemenz).
const HIEMENZ_THETA: f64 = 0.292;
const HIEMENZ_H: f64 = 2.22;

/// A first march does not follow a slowing flow beyond this shape factor.
const FIRST_MARCH_HK: f64 = 8.0;

/// What is the same for every march.
pub(super) struct LayerProblem<'a> {
    pub medium: Medium<'a>,
    pub edges: &'a [Edge],
    pub blades: &'a [Edges],
    /// For each blade, the arc of the trip on the +y side and on the other.
    pub trips: &'a [[f64; 2]],
    /// The slope of each edge's local law.
    pub stiffness: &'a [f64],
}

/// The layers of all the edges.
#[derive(Clone)]
pub(super) struct March {
    layers: Vec<Option<Layer>>,
    pub forcing: Vec<f64>,
    pub speeds: Vec<f64>,
    pub defects: Vec<f64>,
    /// The slope of each speed (a column) by each forcing.
    pub slopes: Mat<f64>,
    /// For each blade, the first edge on the -y side of the stagnation point.
    stagnation: Vec<usize>,
}

/// Where the forcing changes its sign, between the edge `first` and the one before.
#[derive(Clone, Copy)]
struct Stagnation {
    first: usize,
    /// Of the forcing between those two, and that over their distance.
    rise: f64,
    gradient: f64,
    /// Its arc.
    origin: f64,
}

/// A layer with the slopes of its values by all the forcings.
struct Front {
    layer: Layer,
    slopes: Vec<Values>,
}

fn chained(slopes: &[Values], by: &Values) -> Values {
    from_fn(|i| (0..4).map(|k| slopes[k][i] * by[k]).sum())
}

impl March {
    pub fn profiles(&self) -> Vec<Profile> {
        let profile = |layer: &Layer| Profile {
            momentum_thickness: layer.theta,
            shape_factor: layer.closure.h,
            skin_friction: layer.closure.cf,
            turbulent: layer.regime != Regime::Laminar,
        };
        self.layers.iter().flatten().map(profile).collect()
    }

    /// Without an `earlier` march, `forcing` is the inviscid speeds, which the layers follow as far
    /// as they can. An error is the edge at which they could not go on.
    pub fn new(
        problem: &LayerProblem,
        forcing: Vec<f64>,
        earlier: Option<&Self>,
    ) -> Result<Self, usize> {
        let count = forcing.len();
        let mut march = Self {
            layers: vec![None; count],
            forcing,
            speeds: vec![0.0; count],
            defects: vec![0.0; count],
            slopes: Mat::zeros(count, count),
            stagnation: Vec::new(),
        };
        for (blade, own) in problem.blades.iter().enumerate() {
            let (edges, forcing) = (problem.edges, &march.forcing);
            let nose = least_by(own.wall.clone(), |&i| edges[i].place.x).unwrap_or(0);
            let near = edges[earlier.map_or(nose, |earlier| earlier.stagnation[blade])].arc;
            let crossings = (own.wall.start + 3..own.wall.end - 3)
                .filter(|&i| forcing[i - 1] < 0.0 && forcing[i] >= 0.0);
            let first = least_by(crossings, |&i| (edges[i].arc - near).abs()).ok_or(nose)?;
            let rise = forcing[first] - forcing[first - 1];
            let gradient = rise / (edges[first].arc - edges[first - 1].arc);
            let origin = edges[first].arc - forcing[first] / gradient;
            let point = Stagnation { first, rise, gradient, origin };
            march.stagnation.push(first);

            let trips = problem.trips[blade];
            let upper = march.side(
                problem,
                (own.wall.start..first).rev(),
                (point, origin - trips[0]),
                earlier,
            )?;
            let lower =
                march.side(problem, first..own.wall.end, (point, trips[1] - origin), earlier)?;
            let mut front = joined(&problem.medium, [upper, lower], own.base);
            let start = front.layer.station.arc;
            for index in own.wake.clone() {
                march.advance(
                    problem,
                    &mut front,
                    (index, 1.0),
                    start + edges[index].arc,
                    f64::INFINITY,
                    earlier,
                )?;
            }
        }
        Ok(march)
    }

    fn side(
        &mut self,
        problem: &LayerProblem,
        indices: impl Iterator<Item = usize>,
        (point, trip): (Stagnation, f64),
        earlier: Option<&Self>,
    ) -> Result<Front, usize> {
        let (mut front, indices) = (None::<Front>, indices.collect::<Vec<_>>());
        let sign = if indices[1] > indices[0] { 1.0 } else { -1.0 };
        for (k, &index) in indices.iter().enumerate() {
            let arc = sign * (problem.edges[index].arc - point.origin);
            match &mut front {
                Some(front) if k > 1 => {
                    self.advance(problem, front, (index, sign), arc, trip, earlier)?
                }
                _ => {
                    front =
                        Some(self.start(problem, (index, sign), arc, point, earlier.is_none())?)
                }
            }
        }
        front.ok_or(indices[0])
    }

    /// The two edges next to the stagnation point have its similar solution.
    fn start(
        &mut self,
        problem: &LayerProblem,
        (index, sign): (usize, f64),
        arc: f64,
        point: Stagnation,
        is_first: bool,
    ) -> Result<Front, usize> {
        let (edge, medium, forcing) =
            (&problem.edges[index], &problem.medium, sign * self.forcing[index]);
        let level = medium.gas.level(edge.radius, forcing);
        let density = medium.gas.density(level).0;
        let theta = HIEMENZ_THETA
            * (medium.viscosity * medium.gas.viscosity(level) / (density * point.gradient)).sqrt();
        if !theta.is_finite() {
            return Err(index);
        }
        // The speed is the forcing times gain², which thins the layer by the gain.
        let push = problem.stiffness[index] * density * theta * HIEMENZ_H * edge.thickness;
        let gain = if is_first { 1.0 } else { 0.5 * (push + push.hypot(2.0)) };
        let (theta, speed) = (theta / gain, (forcing * gain * gain).max(1e-12));
        let kept = 1.0 - push / gain;
        let station = Station { arc, radius: edge.radius, thickness: edge.thickness, gap: 0.0 };
        let layer = Layer::new(
            medium,
            Regime::Laminar,
            station,
            [theta.ln(), (HIEMENZ_H - 1.0).ln(), 0.0, speed.ln()],
        );
        let mut front = Front { layer, slopes: vec![[0.0; 4]; self.forcing.len()] };
        self.forcing[index] = sign * speed * kept;
        front.slopes[index][LN_UE] = sign / (speed * kept);
        for (edge, side) in [(point.first, 1.0), (point.first - 1, -1.0)] {
            let thickening = -0.5 * side / point.rise;
            let gaining = thickening * push / push.hypot(2.0);
            front.slopes[edge][LN_THETA] += thickening - gaining;
            front.slopes[edge][LN_UE] += 2.0 * gaining;
        }
        self.keep(problem, &front, index, sign);
        Ok(front)
    }

    fn advance(
        &mut self,
        problem: &LayerProblem,
        front: &mut Front,
        (index, sign): (usize, f64),
        arc: f64,
        trip: f64,
        earlier: Option<&Self>,
    ) -> Result<(), usize> {
        let (edge, stiffness) = (&problem.edges[index], problem.stiffness[index]);
        let station =
            Station { arc, radius: edge.radius, thickness: edge.thickness, gap: edge.gap };
        let guess = earlier.and_then(|earlier| earlier.layers[index].as_ref());
        let forced = |forcing: f64| {
            let law = InteractionLaw { forcing, stiffness };
            Some((forcing, step::step(&problem.medium, &front.layer, station, trip, law, guess)?))
        };
        let (given, pushed) = (sign * self.forcing[index], stiffness * front.layer.defect());
        let found = match earlier {
            Some(_) => forced(given),
            // A first march goes on at one speed where the layer would separate far.
            None => forced(given - pushed)
                .filter(|(_, step)| step.layer.hk < FIRST_MARCH_HK || given > front.layer.speed)
                .or_else(|| forced(front.layer.speed - pushed)),
        };
        let (forcing, step) = found.ok_or(index)?;
        self.forcing[index] = sign * forcing;
        front
            .slopes
            .iter_mut()
            .filter(|by| **by != [0.0; 4])
            .for_each(|by| *by = chained(&step.slopes, by));
        (front.layer, front.slopes[index]) = (step.layer, step.slopes[4].map(|slope| sign * slope));
        self.keep(problem, front, index, sign);
        Ok(())
    }

    fn keep(
        &mut self,
        problem: &LayerProblem,
        Front { layer, slopes }: &Front,
        index: usize,
        sign: f64,
    ) {
        let speed = sign * layer.speed;
        (self.layers[index], self.speeds[index]) = (Some(*layer), speed);
        self.defects[index] = (speed - self.forcing[index]) / problem.stiffness[index];
        self.slopes
            .col_as_slice_mut(index)
            .iter_mut()
            .zip(slopes)
            .for_each(|(slope, by)| *slope = speed * by[LN_UE]);
    }
}

/// The wake at the trailing edge.
fn joined(medium: &Medium, sides: [Front; 2], base: f64) -> Front {
    let [a, b] = [&sides[0].layer, &sides[1].layer];
    let station = Station { arc: lerp(a.station.arc, b.station.arc, 0.5), gap: base, ..a.station };
    let merged = |values: [Values; 2]| {
        let [a, b] = [0, 1]
            .map(|k| Layer::new(medium, sides[k].layer.regime, sides[k].layer.station, values[k]));
        let (theta, share) = (a.theta + b.theta, b.theta / (a.theta + b.theta));
        let root_ctau =
            lerp(a.turbulent_values()[THIRD].exp(), b.turbulent_values()[THIRD].exp(), share);
        // The wake carries the base's drag from its start.
        let dragged = theta - 0.5 * BASE_PRESSURE * base;
        [dragged, lerp(a.hk, b.hk, share) - 1.0, root_ctau, lerp(a.speed, b.speed, 0.5)]
            .map(f64::ln)
    };
    let values = merged([a.values, b.values]);
    let by_side = [
        step::slopes(a.values, values, |own| merged([own, b.values])),
        step::slopes(b.values, values, |own| merged([a.values, own])),
    ];
    let slopes = sides[0].slopes.iter().zip(&sides[1].slopes).map(|(first, second)| {
        let parts = [chained(&by_side[0], first), chained(&by_side[1], second)];
        from_fn(|i| parts[0][i] + parts[1][i])
    });
    Front { layer: Layer::new(medium, Regime::Wake, station, values), slopes: slopes.collect() }
}
