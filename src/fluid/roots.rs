//! Roots of an equation of state for any pair of properties, by Newton's method in ln T and ln ρ.

use super::Given;
use super::equation::Properties;
use super::real::RealFluid;
use super::saturation::Start;
use super::seeds::{Cell, Seeds};
use crate::numerics::{lerp, roots};

impl RealFluid {
    /// The share of a step that is safe. A thin gas may change its density by any factor.
    fn safe_share(&self, here: &Properties, (by_t, by_rho): (f64, f64)) -> f64 {
        let reach = match here.density / self.rho_c {
            _ if by_rho.abs() < 0.4 => 0.4,
            reduced if by_rho > 0.0 => (0.3 / reduced).ln().max(0.4),
            reduced => (1.0 / reduced).clamp(0.4, 10.0),
        };
        1f64.min(0.4 / by_t.abs()).min(reach / by_rho.abs())
    }

    /// The stable root that is reached from `here`. It may lie in the dome or out of range.
    pub fn newton(&self, given: Given, mut here: Properties) -> Option<Properties> {
        for _ in 0..40 {
            let (by_t, by_rho) = here.step(given);
            let size = by_t.abs() + by_rho.abs();
            if size < 1e-13 {
                return here.is_stable().then_some(here);
            }
            if !size.is_finite() || here.temperature < 0.3 * self.range.coldest {
                return None;
            }
            let full = self.safe_share(&here, (by_t, by_rho));
            let mut trials = [1.0, 0.5, 0.2, 0.05, 0.01].into_iter().map(|part| {
                let temperature = here.temperature * (part * full * by_t).exp();
                self.equation.properties(temperature, here.density * (part * full * by_rho).exp())
            });
            here = trials.find(Properties::is_stable)?;
            // The error after a step is about the square of the step.
            if size < 3e-8 {
                return Some(here);
            }
        }
        None
    }

    /// The root on an isotherm between two densities. Without the upper one it is sought upwards.
    pub fn on_isotherm(
        &self,
        pressure: f64,
        temperature: f64,
        low: f64,
        high: Option<f64>,
    ) -> Option<Properties> {
        let at = |ln_density: f64| self.equation.properties(temperature, ln_density.exp());
        let (mut low, mut step) = (low.ln(), 0.1);
        let high = high.map(f64::ln).or_else(|| {
            for _ in 0..200 {
                let trial = (low + step).max((0.1 * self.rho_c).ln());
                match at(trial) {
                    there if !there.entropy.is_finite() => step *= 0.3,
                    there if there.pressure >= pressure => return Some(trial),
                    _ => low = trial,
                }
            }
            None
        })?;
        let excess = |x: f64| (at(x).pressure / pressure - 1.0).asinh();
        roots::bracketed(excess, low, high, 1e-14).map(at)
    }

    /// The gas root and the liquid root of an equation whose dome is not known. Between them its
    /// isotherm can have stable-looking loops, so each is sought from its own end.
    pub fn outer_roots(&self, pressure: f64, temperature: f64) -> [Option<Properties>; 2] {
        let at = |reduced: f64| self.equation.properties(temperature, reduced * self.rho_c);
        let from = |start: f64, step: f64| {
            let (mut last, mut stiffness) = (start, f64::INFINITY);
            for reduced in (1..90).map(|k| start + f64::from(k) * step).take_while(|&x| x > 0.0) {
                let here = at(reduced);
                // Both branches soften on their way to a spinodal.
                if !here.is_stable()
                    || temperature < 0.9 * self.t_c && here.pressure_by_density > stiffness
                {
                    let mut closer = (1..10)
                        .map(|k| lerp(last, reduced, 0.1 * f64::from(k)))
                        .take_while(|&x| at(x).is_stable());
                    return closer
                        .find(|&x| (at(x).pressure - pressure) * step >= 0.0)
                        .map(|x| [last, x]);
                }
                if (here.pressure - pressure) * step >= 0.0 {
                    return Some([last, reduced]);
                }
                (last, stiffness) = (reduced, here.pressure_by_density);
            }
            None
        };
        [from(1e-25, 0.05), from(4.0, -0.05)].map(|ends| {
            let [a, b] = ends?.map(|reduced| reduced * self.rho_c);
            self.on_isotherm(pressure, temperature, a.min(b), Some(a.max(b)))
        })
    }

    /// A seed that would lie in the dome is moved to its edge.
    fn seed(&self, cell: Cell) -> Option<&Properties> {
        self.seeds.get(cell, |temperature, delta| {
            let mut density = self.rho_c * delta;
            if let Some(dome) = self.dome().and_then(|dome| dome.rough(temperature)) {
                let [liquid, vapour] = dome.density;
                density =
                    if density < self.rho_c { density.min(vapour) } else { density.max(liquid) };
            }
            let seed = self.equation.properties(temperature, density);
            (seed.is_stable() && seed.pressure < 3.0 * self.range.highest_pressure).then_some(seed)
        })
    }

    /// Where a search may begin, the likeliest first.
    pub fn starts(&self, given: Given) -> [Start; 3] {
        match self.dome().map_or(Start::Dense, |dome| dome.side_of(given)) {
            Start::Liquid => [Start::Liquid, Start::Dense, Start::Thin],
            Start::Dense => [Start::Dense, Start::Liquid, Start::Thin],
            Start::Thin => [Start::Thin, Start::Liquid, Start::Dense],
        }
    }

    /// A start near `given`. Newton's steps from seed to seed find it without a new evaluation.
    pub fn nearest_seed(&self, given: Given, start: Start) -> Option<Properties> {
        let (reduced_temperature, reduced) = match start {
            Start::Liquid => (0.85, 2.3),
            Start::Dense => (1.1, 0.5),
            Start::Thin => (0.85, 1e-3),
        };
        let mut place = self.seeds.cell((reduced_temperature * self.t_c).ln(), reduced);
        let mut here = self.seed(place).or_else(|| self.seed((place.0, 0)))?;
        for _ in 0..10 {
            let (by_t, by_rho) = here.step(given);
            let share = self.safe_share(here, (0.5 * by_t, by_rho));
            let next = self.seeds.cell(
                here.temperature.ln() + share * by_t,
                here.density / self.rho_c * (share * by_rho).exp(),
            );
            let Some(there) = self.seed(next).filter(|_| next != place) else { break };
            (place, here) = (next, there);
            if by_t.abs() + by_rho.abs() < 0.15 {
                break;
            }
        }
        Some(*here)
    }

    /// The vapour of a heavy molecule can have the entropy and enthalpy of a hot liquid. From a
    /// gas too thin to feel the dome, the steps to it are nearly exact.
    pub fn thin_seed(&self, given: Given) -> Properties {
        let thin = |temperature: f64| self.equation.properties(temperature, 1e-15 * self.rho_c);
        (0..4).fold(thin(self.t_c), |here, _| {
            thin(here.temperature * here.step(given).0.clamp(-0.4, 0.4).exp())
        })
    }

    /// Starts from all over the range, the likeliest first, for when the nearest seed fails.
    pub fn other_seeds(&self, given: Given) -> Vec<Properties> {
        let distance = |seed: &Properties| {
            let (by_t, by_rho) = seed.step(given);
            (4.0 * by_t).powi(2) + by_rho.powi(2)
        };
        let seeds = Seeds::cells().filter_map(|cell| self.seed(cell));
        let mut seeds: Vec<_> = seeds.map(|seed| (distance(seed), seed)).collect();
        seeds.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        seeds.dedup_by(|a, b| a.0 == b.0);
        seeds.into_iter().take(8).map(|(_, seed)| *seed).collect()
    }
}
