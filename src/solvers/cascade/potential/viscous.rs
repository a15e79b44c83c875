//! The boundary layers and the outer flow, brought to agree.
//!
//! Newton's method finds the forcings at which the layers' edge speeds are those of the outer flow,
//! taken as linear in the mass defects. The outer flow is then solved in full, and so on.

use super::flow::Potential;
use super::newton;
use crate::cases::cascade::Viscous;
use crate::numerics::{bounds, least_by, lerp};
use crate::solvers::cascade::Failure;
use crate::solvers::cascade::edge::{Edge, Edges};
use crate::solvers::cascade::ends::{Deficit, Goal};
use crate::solvers::cascade::layer::{LayerProblem, March, Medium};
use crate::solvers::cascade::solution::Profile;
use faer::linalg::matmul::matmul;
use faer::linalg::solvers::Solve;
use faer::{Accum, Col, Mat, Par};

/// The rms difference of the two speeds at which they agree, over the greatest speed.
const TOLERANCE: f64 = 1e-5;
const MOST_STEPS: usize = 90;

pub(super) struct Layers {
    /// By edge.
    pub profiles: Vec<Profile>,
    pub deficit: Deficit,
    pub reynolds: f64,
}

/// The outer flow's speeds as a linear function of the mass defects.
struct Outer {
    influence: Mat<f64>,
    /// Without any defect.
    speeds: Col<f64>,
    scale: f64,
}

fn column(values: &[f64]) -> Col<f64> {
    Col::from_fn(values.len(), |i| values[i])
}

impl Outer {
    fn follow(&mut self, flow: &Potential) {
        self.speeds = column(&flow.outer_speeds()) - &self.influence * column(&flow.defects);
    }

    fn misfits(&self, march: &March) -> Col<f64> {
        column(&march.speeds) - &self.speeds - &self.influence * column(&march.defects)
    }

    fn misfit(&self, march: &March) -> f64 {
        self.misfits(march).norm_l2() / (self.scale * (march.speeds.len() as f64).sqrt())
    }

    /// One damped Newton step. `None` if no march succeeds along it.
    fn improve(&self, problem: &LayerProblem, march: &March) -> Option<March> {
        let count = march.speeds.len();
        let defects = Mat::from_fn(count, count, |by, of| {
            (march.slopes[(by, of)] - f64::from(by == of)) / problem.stiffness[of]
        });
        let mut matrix = march.slopes.transpose().to_owned();
        matmul(&mut matrix, Accum::Add, &self.influence, defects.transpose(), -1.0, Par::Seq);
        let step = matrix.partial_piv_lu().solve(self.misfits(march));

        // No defect may much more than double, nor fall by more than half.
        let (changes, floor) =
            (defects.transpose() * &step, 0.02 * bounds(march.defects.iter().map(|m| m.abs())).1);
        let strain = |i: usize| {
            let growth = -changes[i] * march.defects[i].signum() / (march.defects[i].abs() + floor);
            (growth / 1.2).max(-growth / 0.5)
        };
        let (longest, before) =
            (bounds((0..count).map(strain)).1.max(1.0).recip(), self.misfit(march));
        let mut best: Option<(f64, March)> = None;
        for share in [1.0, 0.5, 0.2, 0.06].map(|share| share * longest) {
            let forcing = (0..count).map(|i| march.forcing[i] - share * step[i]).collect();
            let Ok(next) = March::new(problem, forcing, Some(march)) else { continue };
            let misfit = self.misfit(&next);
            if misfit < before {
                return Some(next);
            }
            // Transition that moves by a station can raise the misfit on the way to the solution.
            best = best
                .filter(|(least, _)| *least < 0.7 * misfit || share < 0.3 * longest)
                .or(Some((misfit, next)));
        }
        best.map(|(_, next)| next)
    }
}

/// The arcs of the trips. The suction side is the one that the blades' force points to.
fn trips(flow: &Potential, fractions: [f64; 2]) -> Vec<[f64; 2]> {
    let upper_sucks = flow.exit_swirl() < flow.ends.swirl(flow.inlet_speed()).0;
    let [upper, lower] = if upper_sucks { fractions } else { [fractions[1], fractions[0]] };
    let arcs = |(own, blade): (&Edges, &crate::geometry::Aerofoil)| {
        let (edges, [front, back]) = (&flow.edges[own.wall.clone()], blade.extent());
        let nose = least_by(0..edges.len(), |&i| edges[i].place.x).unwrap_or(0);
        let reach = |fraction: f64, side: Vec<&Edge>| {
            let x = lerp(front, back, fraction);
            let [before, after] = *side.windows(2).find(|pair| pair[1].place.x > x)? else {
                return None;
            };
            Some(lerp(
                after.arc,
                before.arc,
                ((after.place.x - x) / (after.place.x - before.place.x)).min(1.0),
            ))
        };
        [
            reach(upper, edges[..=nose].iter().rev().collect()).unwrap_or(f64::NEG_INFINITY),
            reach(lower, edges[nose..].iter().collect()).unwrap_or(f64::INFINITY),
        ]
    };
    flow.blades.iter().zip(&flow.ends.geometry.blades).map(arcs).collect()
}

fn deficit(flow: &Potential, profiles: &[Profile]) -> Deficit {
    let ends = || flow.blades.iter().map(|own| own.wake.end - 1);
    let (x, mass) = (
        flow.edges[flow.blades[0].wake.end - 1].place.x,
        ends().map(|i| flow.defects[i]).sum::<f64>(),
    );
    // With its mass defect fixed, a wake keeps ρU²(θ + δ*) as the outer flow evens out.
    let speeds = flow.outer_speeds();
    let momentum =
        |i: usize| flow.defects[i] * speeds[i] * (1.0 + profiles[i].shape_factor.recip());
    Deficit { x, mass, momentum: ends().map(momentum).sum() }
}

pub(super) fn couple(flow: &mut Potential, viscous: Viscous) -> Result<Layers, Failure> {
    let (ends, mut goal) = (flow.ends, flow.ends.goal);
    let (edges, blades, trips) =
        (flow.edges.clone(), flow.blades.clone(), trips(flow, viscous.trips));
    let influence = flow.influence(goal).ok_or(Failure::NotConverged(None))?;
    let mut outer = Outer {
        speeds: column(&flow.outer_speeds()),
        scale: bounds(flow.speeds().iter().map(|u| u.abs())).1,
        influence,
    };
    let exit = |flow: &Potential, wakes| {
        ends.exit(ends.mass_flow(flow.inlet_speed()).0, flow.exit_swirl(), wakes)
    };
    // The local law must not act over less than the thickness of the layers at the nose.
    let shortest = 0.3 * ends.geometry.chord()
        / viscous.reynolds.unwrap_or(ends.reynolds(&exit(flow, None)?)).sqrt();
    let interaction_slope = |edge: &Edge| {
        let density = ends.gas.density(ends.gas.level(edge.radius, 0.0)).0;
        0.8 / (density * edge.thickness * edge.length.max(shortest))
    };
    let stiffness: Vec<f64> = edges.iter().map(interaction_slope).collect();

    let (mut march, mut wakes, mut steps) = (None::<March>, None, 0);
    loop {
        let exit = exit(flow, wakes)?;
        let ideal = ends.gas.speed_by_pressure(exit.radius, exit.state.pressure);
        let reynolds = viscous.reynolds.unwrap_or(ends.reynolds(&exit));
        let medium = Medium {
            gas: &ends.gas,
            viscosity: ends.reynolds(&exit) / reynolds,
            critical_amplification: Medium::critical(viscous.turbulence),
        };
        let problem = LayerProblem {
            medium,
            edges: &edges,
            blades: &blades,
            trips: &trips,
            stiffness: &stiffness,
        };
        let forcing =
            march.as_ref().map_or_else(|| flow.outer_speeds(), |march| march.forcing.clone());
        let mut here = March::new(&problem, forcing, march.as_ref())
            .map_err(|index| Failure::Layers(edges[index].place))?;

        // The mixing of the wakes changes the pressure, so the outer flow must aim beside it.
        let off = if let Goal::Exit(wanted) = ends.goal { wanted / ideal - 1.0 } else { 0.0 };
        let misfit = outer.misfit(&here).max(off.abs());
        if let Some(deficit) = wakes.filter(|_| misfit < TOLERANCE) {
            return Ok(Layers { profiles: here.profiles(), deficit, reynolds });
        }
        let stuck = |march: &March| {
            let misfits = outer.misfits(march);
            Failure::Layers(
                edges[least_by(0..edges.len(), |&i| -misfits[i].abs()).unwrap_or(0)].place,
            )
        };
        for _ in 0..12 {
            steps += 1;
            here = outer
                .improve(&problem, &here)
                .filter(|_| steps <= MOST_STEPS)
                .ok_or_else(|| stuck(&here))?;
            if outer.misfit(&here) < (0.03 * misfit).max(0.3 * TOLERANCE) {
                break;
            }
        }
        let (lost, is_transonic) = (
            stuck(&here),
            edges
                .iter()
                .zip(&here.speeds)
                .any(|(edge, &speed)| ends.gas.mach(edge.radius, speed) > 0.95),
        );
        goal = goal.times(1.0 + off);
        displace(flow, goal, &here.defects).ok_or(lost)?;
        if is_transonic && misfit > 30.0 * TOLERANCE {
            outer.influence = flow.influence(goal).ok_or(lost)?;
        }
        outer.follow(flow);
        (wakes, march) = (Some(deficit(flow, &here.profiles())), Some(here));
    }
}

/// Solves the outer flow with these mass defects, or with as much of their change as it takes.
fn displace(flow: &mut Potential, goal: Goal, defects: &[f64]) -> Option<()> {
    let (values, before) = (flow.values.clone(), flow.defects.clone());
    [1.0, 0.4, 0.1].into_iter().find_map(|share| {
        flow.values.clone_from(&values);
        flow.defects =
            before.iter().zip(defects).map(|(&old, &new)| lerp(old, new, share)).collect();
        flow.converge(goal, 10.0 * newton::TOLERANCE, 12)
    })
}
