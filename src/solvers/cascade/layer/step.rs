//! One step of a boundary layer: the integral equations between two stations, solved together with
//! a local law by which the layer's displacement changes its own edge speed.

use super::closure::{
    Closure, Regime, WAKE_LAG, amplification, critical_amplification, initial_root_ctau,
};
use crate::numerics::lerp;
use crate::solvers::cascade::gas::Gas;
use nalgebra::{Matrix4, Matrix4x5, Vector4};
use std::array::from_fn;

/// The unknowns at a station, by the indices below.
pub(super) type Values = [f64; 4];

pub(super) const LN_THETA: usize = 0;
/// ln(Hk − 1).
const LN_HK: usize = 1;
/// The amplification n if the layer is laminar, and otherwise ln √Cτ.
pub(super) const THIRD: usize = 2;
pub(super) const LN_UE: usize = 3;

const DIFFERENCE: f64 = 1e-7;
/// Of Newton's step at a station, over its limits.
const TOLERANCE: f64 = 1e-5;
const MAX_STEPS: usize = 40;

#[derive(Debug, Clone, Copy)]
pub(super) struct Station {
    /// From the stagnation point.
    pub arc: f64,
    pub radius: f64,
    pub thickness: f64,
    pub gap: f64,
}

#[derive(Debug, Clone, Copy)]
pub(in crate::solvers::cascade) struct Medium<'a> {
    pub gas: &'a Gas,
    /// The factor on the fluid's viscosity.
    pub viscosity: f64,
    /// The amplification at transition.
    n_crit: f64,
}

/// The layer at a station, with all that follows from its values.
#[derive(Debug, Clone, Copy)]
pub(super) struct Layer {
    pub regime: Regime,
    pub values: Values,
    pub station: Station,
    pub theta: f64,
    pub hk: f64,
    pub speed: f64,
    pub density: f64,
    pub re_theta: f64,
    mach_squared: f64,
    pub closure: Closure,
}

/// U = `forcing` + `stiffness` × the mass defect.
#[derive(Debug, Clone, Copy)]
pub(super) struct InteractionLaw {
    pub forcing: f64,
    pub stiffness: f64,
}

/// A layer, and its slopes by the values of the one before and by the forcing.
pub(super) struct Step {
    pub layer: Layer,
    pub slopes: [Values; 5],
}

impl<'a> Medium<'a> {
    pub fn new(gas: &'a Gas, viscosity: f64, turbulence: f64) -> Self {
        Self { gas, viscosity, n_crit: critical_amplification(turbulence) }
    }
}

impl Layer {
    pub fn new(medium: &Medium, regime: Regime, station: Station, values: Values) -> Self {
        let (theta, hk, speed) =
            (values[LN_THETA].exp(), 1.0 + values[LN_HK].exp(), values[LN_UE].exp());
        let level = medium.gas.level(station.radius, speed);
        let (density, slope) = medium.gas.density(level);
        let re_theta = density * speed * theta / (medium.viscosity * medium.gas.viscosity(level));
        let mach_squared = speed * speed * slope / density;
        let root_ctau = if regime == Regime::Laminar { 0.0 } else { values[THIRD].exp() };
        let closure = Closure::new(regime, hk, re_theta, mach_squared, root_ctau);
        Self { regime, values, station, theta, hk, speed, density, re_theta, mach_squared, closure }
    }

    pub fn defect(&self) -> f64 {
        self.density * self.speed * self.theta * self.closure.h * self.station.thickness
    }

    /// The values with which it would go on as a turbulent one.
    pub fn turbulent_values(&self) -> Values {
        let mut values = self.values;
        if self.regime == Regime::Laminar {
            values[THIRD] = initial_root_ctau(self.hk, self.re_theta, self.mach_squared).ln();
        }
        values
    }

    /// The amplification at an arc further on.
    fn amplified(&self, medium: &Medium, arc: f64) -> f64 {
        self.values[THIRD]
            + (arc - self.station.arc) / self.theta
                * amplification(self.hk, self.re_theta, medium.n_crit)
    }

    /// The share of the way to an arc at which a laminar layer turns, by itself or at a `trip`.
    fn transition(&self, medium: &Medium, arc: f64, trip: f64) -> f64 {
        let free = (medium.n_crit - self.values[THIRD])
            / (self.amplified(medium, arc) - self.values[THIRD]);
        free.min((trip - self.station.arc) / (arc - self.station.arc)).max(0.0)
    }
}

/// The equations of momentum, kinetic energy and shear lag between two layers of one regime, after
/// Drela and Giles (AIAA Journal 25, 1987; unchecked), with the stream sheet's b:
///
/// ```text
/// d ln θ   + (H + 2) d ln Ue + d ln(ρe b)   = (Cf/2) ds/θ
/// d ln H*  + (2 H**/H* + 1 - H) d ln Ue     = (2 CD/H* - Cf/2) ds/θ
/// d ln √Cτ + d ln Ue = (3.73/(1 + Us) (√Cτ,eq - √Cτ)/δ + (d ln Ue/ds)eq) ds
/// ```
fn integral_equations(a: &Layer, b: &Layer) -> [f64; 3] {
    let (length, ln_speed_ratio) =
        (b.station.arc - a.station.arc, b.values[LN_UE] - a.values[LN_UE]);
    // The weight moves downstream where the shape jumps, or relaxes within the step.
    let jump = (b.values[LN_HK] - a.values[LN_HK]).powi(2) * 5.0 / b.hk.powi(2);
    let stiff = if a.regime == Regime::Laminar { 0.0 } else { (length / (60.0 * a.theta)).powi(2) };
    let downstream_weight = 1.0 - 0.5 * (-jump).exp() / (1.0 + stiff);
    let mean = |weight: f64, value: fn(&Layer) -> f64| lerp(value(a), value(b), weight);
    // This form of ∫ds/θ is exact near the stagnation point, and needs no knowledge of its place.
    let transit = length / a.speed
        * if ln_speed_ratio == 0.0 { 1.0 } else { ln_speed_ratio / ln_speed_ratio.exp_m1() };
    let along = |weight: f64, value: fn(&Closure) -> f64| {
        let [first, second] = [a, b].map(|layer| value(&layer.closure) * layer.speed / layer.theta);
        lerp(first, second, weight) * transit
    };
    let h = mean(0.5, |layer| layer.closure.h + layer.station.gap / layer.theta);
    let ln_rho_b_ratio = (b.density * b.station.thickness / (a.density * a.station.thickness)).ln();
    let momentum =
        b.values[LN_THETA] - a.values[LN_THETA] + (h + 2.0) * ln_speed_ratio + ln_rho_b_ratio
            - 0.5 * along(0.5, |closure| closure.cf);
    let heated = 2.0 * mean(0.5, |layer| layer.closure.h_star_star / layer.closure.h_star);
    let energy = (b.closure.h_star / a.closure.h_star).ln()
        + (heated + 1.0 - h) * ln_speed_ratio
        + along(downstream_weight, |closure| 0.5 * closure.cf - closure.dissipation);
    if a.regime == Regime::Laminar {
        return [momentum, energy, 0.0];
    }
    let growth = mean(downstream_weight, |layer| {
        let (closure, lag) =
            (&layer.closure, if layer.regime == Regime::Wake { WAKE_LAG } else { 1.0 });
        let relaxing = 3.73 / (1.0 + closure.u_s)
            * (closure.root_ctau_eq - lag * layer.values[THIRD].exp())
            / closure.delta_over_theta;
        (relaxing - closure.slowing_eq) / layer.theta
    });
    [momentum, energy, b.values[THIRD] - a.values[THIRD] + ln_speed_ratio - length * growth]
}

fn residuals(medium: &Medium, a: &Layer, b: &Layer, trip: f64, law: InteractionLaw) -> Values {
    let [momentum, energy, third] = match (a.regime, b.regime) {
        (Regime::Laminar, Regime::Laminar) => {
            let [momentum, energy, _] = integral_equations(a, b);
            [momentum, energy, b.values[THIRD] - a.amplified(medium, b.station.arc)]
        }
        (Regime::Laminar, _) => {
            let share = a.transition(medium, b.station.arc, trip).min(1.0);
            let between =
                |value: fn(&Station) -> f64| lerp(value(&a.station), value(&b.station), share);
            let station = Station {
                arc: between(|s| s.arc),
                radius: between(|s| s.radius),
                thickness: between(|s| s.thickness),
                gap: 0.0,
            };
            let last = Layer::new(
                medium,
                Regime::Laminar,
                station,
                from_fn(|k| lerp(a.values[k], b.values[k], share)),
            );
            let (ahead, behind) = (
                integral_equations(a, &last),
                integral_equations(
                    &Layer::new(medium, b.regime, station, last.turbulent_values()),
                    b,
                ),
            );
            from_fn(|k| ahead[k] + behind[k])
        }
        _ => integral_equations(a, b),
    };
    let pushed = law.stiffness * b.defect();
    [momentum, energy, third, (b.speed - pushed - law.forcing) / a.speed]
}

/// The slopes of a function of some values, by each of them.
pub(super) fn slopes(
    values: Values,
    here: Values,
    function: impl Fn(Values) -> Values,
) -> [Values; 4] {
    from_fn(|k| {
        let there = function(from_fn(|i| values[i] + if i == k { DIFFERENCE } else { 0.0 }));
        from_fn(|i| (there[i] - here[i]) / DIFFERENCE)
    })
}

/// The layer at the next station. `guess` is what it was there in an earlier march.
pub(super) fn step(
    medium: &Medium,
    before: &Layer,
    station: Station,
    trip: f64,
    law: InteractionLaw,
    guess: Option<&Layer>,
) -> Option<Step> {
    let turns =
        before.regime == Regime::Laminar && before.transition(medium, station.arc, trip) < 1.0;
    let regime = if turns { Regime::Turbulent } else { before.regime };
    let at = |values: Values| {
        residuals(medium, before, &Layer::new(medium, regime, station, values), trip, law)
    };
    let newton = |mut values: Values| {
        for round in 0..MAX_STEPS {
            let here = at(values);
            let factors = Matrix4::from(slopes(values, here, at)).lu();
            let change = factors.solve(&Vector4::from(here))?;
            let limits = [0.5, 0.3, if regime == Regime::Laminar { 1e9 } else { 0.7 }, 0.3];
            let size = (0..4).map(|k| change[k].abs() / limits[k]).sum::<f64>();
            // Shorter steps break a cycle over a kink of the closure.
            let share = size.recip().min(if round < MAX_STEPS / 2 { 1.0 } else { 0.6 });
            values = from_fn(|k| values[k] - share * change[k]);
            if size < TOLERANCE {
                return Some((values, factors));
            }
        }
        None
    };
    let carried = if turns { before.turbulent_values() } else { before.values };
    let others = [0.0, -0.7, 0.7]
        .map(|more| [carried[LN_THETA], carried[LN_HK] + more, carried[THIRD], carried[LN_UE]]);
    let (values, factors) = guess
        .filter(|guess| guess.regime == regime)
        .map(|guess| guess.values)
        .into_iter()
        .chain(others)
        .find_map(newton)?;

    let layer = Layer::new(medium, regime, station, values);
    let from = |values: Values| {
        residuals(
            medium,
            &Layer::new(medium, before.regime, before.station, values),
            &layer,
            trip,
            law,
        )
    };
    let [a, b, c, d] =
        slopes(before.values, from(before.values), from).map(|column| column.map(|slope| -slope));
    let by_forcing = [0.0, 0.0, 0.0, before.speed.recip()];
    let slopes = factors.solve(&Matrix4x5::from([a, b, c, d, by_forcing]))?;
    Some(Step { layer, slopes: slopes.into() })
}
