//! Where the boundary layers turn turbulent, from the pressure on the walls.
//!
//! Thwaites's method gives the laminar layer. It turns at Abu-Ghannam and Shaw's Reynolds number, or
//! at Mayle's distance behind a separation. All three are as commonly quoted, and unchecked.

use super::flux::velocity;
use super::goal::Goals;
use super::o_grid::OGrid;
use super::residual::Residual;
use crate::cases::cascade::Viscous;
use crate::numerics::{least_by, lerp};

/// The turbulence is switched on over this share of the way round a blade.
const RAMP: f64 = 0.012;
/// Thwaites's λ at separation.
const SEPARATION: f64 = -0.09;
/// So many stations from the stagnation point are too slow to be judged.
const STAGNANT_STATIONS: usize = 4;

/// For each blade, the labels between which its wall is laminar.
#[derive(Debug, Clone)]
pub(super) struct Transition(Vec<[f64; 2]>);

#[derive(Clone, Copy)]
struct Station {
    label: f64,
    x: f64,
    length: f64,
    speed: f64,
    kinematic: f64,
    /// The flow at the wall, along the way round the blade.
    onwards: f64,
}

/// The free stream ahead of the blades.
#[derive(Clone, Copy)]
struct Inflow {
    speed: f64,
    turbulence: f64,
}

/// Abu-Ghannam and Shaw's Reθ at the start of transition (as commonly quoted, and unchecked), from
/// the turbulence `tu` in per cent and Thwaites's λ.
fn abu_ghannam_shaw(tu: f64, lambda: f64) -> f64 {
    let (tu, lambda) = (tu.min(6.9), lambda.clamp(-0.1, 0.1));
    let f = 6.91
        + if lambda < 0.0 {
            12.75 * lambda + 63.64 * lambda * lambda
        } else {
            2.48 * lambda - 12.27 * lambda * lambda
        };
    163.0 + (f * (1.0 - tu / 6.91)).exp()
}

/// Mayle's Reynolds number on the distance from a laminar separation to transition in its bubble
/// (as commonly quoted, and unchecked).
fn mayle(re_theta: f64) -> f64 {
    300.0 * re_theta.powf(0.7)
}

/// The label at which a side turns turbulent. Its stations run from the stagnation point.
///
/// The layer is Thwaites's (as commonly quoted, and unchecked): θ² = 0.45 ν U⁻⁶ ∫U⁵ ds, and
/// λ = (θ²/ν) dU/ds.
fn onset(side: &[Station], inflow: Inflow, trip: f64, is_resolved: bool) -> Option<f64> {
    let (mut integral, mut s, mut bubble_end) = (0.0, 0.0, f64::INFINITY);
    let nose = least_by(0..side.len(), |&i| side[i].x)?;
    for (i, own) in side.iter().enumerate() {
        let (before, after) = (&side[i.saturating_sub(1)], &side[(i + 1).min(side.len() - 1)]);
        let (u, nu) = (own.speed, own.kinematic);
        s += 0.5 * (before.length + own.length);
        integral += 0.5 * (before.speed.powi(5) * before.length + u.powi(5) * own.length);
        let theta_squared = 0.45 * nu * integral / u.powi(6);
        let du_ds =
            (after.speed - before.speed) / (0.5 * (before.length + after.length) + own.length);
        let (lambda, re_theta) = (theta_squared * du_ds / nu, theta_squared.sqrt() * u / nu);
        // The mean of the inlet's turbulence and what an acceleration leaves of it.
        let tu = 50.0 * inflow.turbulence * (1.0 + (inflow.speed / u).min(1.0));
        let is_reversed = is_resolved && own.onwards * side[2.min(i)].onwards < 0.0;
        if i >= STAGNANT_STATIONS && (lambda < SEPARATION || is_reversed) {
            bubble_end = bubble_end.min(s + mayle(re_theta) * nu / u);
        }
        let is_natural = i >= STAGNANT_STATIONS && re_theta > abu_ghannam_shaw(tu, lambda);
        if is_natural || s >= bubble_end || i >= nose && own.x >= trip {
            return Some(own.label);
        }
    }
    None
}

impl Transition {
    /// From a flow on `o_grid`, whose viscosity is `factor` times the fluid's.
    pub fn new(
        goals: &Goals,
        o_grid: &OGrid,
        residual: &Residual,
        viscous: Viscous,
        factor: f64,
    ) -> Self {
        let (ends, gas, units) = (goals.ends, &goals.ends.gas, goals.units);
        let inflow = Inflow {
            speed: residual.means.inlet.length() * units.speed,
            turbulence: viscous.turbulence,
        };
        let upper_sucks = residual.total(super::mesh::Kind::Wall).0[2] > 0.0;
        let trips = if upper_sucks { viscous.trips } else { [viscous.trips[1], viscous.trips[0]] };
        let of_blade = |(blade, aerofoil): (usize, &crate::geometry::Aerofoil)| {
            let station = |face: &super::mesh::BoundaryFace| {
                let own = &residual.states[face.cell];
                let pressure = residual.wall_stress(face, own, &residual.slopes[face.cell]).0;
                let speed = gas
                    .speed_by_pressure(face.radius, pressure * units.pressure())
                    .max(1e-3 * inflow.speed);
                let level = gas.level(face.radius, speed);
                Station {
                    label: o_grid.label(face.cell).1,
                    x: face.middle().x,
                    length: face.ends[0].distance(face.ends[1]) * face.radius,
                    speed,
                    kinematic: factor * gas.viscosity(level) / gas.density(level).0,
                    onwards: velocity(&own.primitives).dot(face.ends[0] - face.ends[1]),
                }
            };
            let (all, [front, back]) =
                (o_grid.wall(blade).map(station).collect::<Vec<_>>(), aerofoil.extent());
            let ahead = (0..all.len()).filter(|&i| all[i].x < lerp(front, back, 0.3));
            let still = least_by(ahead, |&i| all[i].speed).unwrap_or(0);
            let sides = [all[..=still].iter().rev().copied().collect(), all[still..].to_vec()];
            [0, 1].map(|k| {
                let side: &Vec<Station> = &sides[k];
                let trip = lerp(front, back, trips[k]);
                onset(side, inflow, trip, residual.turbulence.is_some())
                    .unwrap_or(side[side.len() - 1].label)
            })
        };
        Self(ends.geometry.blades.iter().enumerate().map(of_blade).collect())
    }

    /// The share of the time that the layer is turbulent.
    pub fn intermittency(&self, (blade, label): (usize, f64)) -> f64 {
        let [from, to] = self.0[blade];
        ((from - label).max(label - to) / RAMP).clamp(0.0, 1.0)
    }
}
