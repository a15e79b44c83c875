//! The two-phase dome of a pure fluid: a table for speed, and Maxwell's conditions for accuracy.

use super::Given;
use super::equation::{Equation, Properties};
use crate::numerics::{Cubic, fractions, lerp, roots};

const ROWS: usize = 48;

/// Saturated states against √(1 - T/Tc), in which the dome is smooth up to its top.
#[derive(Debug)]
pub(super) struct Dome {
    pub critical: Saturated,
    /// A pseudo-pure fluid boils over a range of pressure, so the table is all there is.
    pub blend: bool,
    ln_pressure: Cubic,
    /// It differs from that only in a blend.
    ln_bubble_pressure: Cubic,
    ln_density: [Cubic; 2],
    enthalpy: [Cubic; 2],
    entropy: [Cubic; 2],
}

/// Pairs are the liquid, then the vapour.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Saturated {
    pub temperature: f64,
    pub pressure: f64,
    pub density: [f64; 2],
    pub enthalpy: [f64; 2],
    pub entropy: [f64; 2],
}

/// Newton's method cannot cross the dome, so it must begin on the right side of it.
#[derive(Debug, Clone, Copy)]
pub(super) enum Start {
    Liquid,
    Dense,
    Thin,
}

impl Saturated {
    fn of(phases: [Properties; 2]) -> Self {
        Self {
            temperature: phases[1].temperature,
            pressure: phases[1].pressure,
            density: phases.map(|phase| phase.density),
            enthalpy: phases.map(|phase| phase.enthalpy),
            entropy: phases.map(|phase| phase.entropy),
        }
    }

    pub fn encloses(&self, density: f64) -> bool {
        density < self.density[0] && density > self.density[1]
    }

    /// Whether a density is nearer to the liquid's than to the vapour's, by volume.
    pub fn is_liquid_side(&self, density: f64) -> bool {
        2.0 * density > self.density[0] + self.density[1]
    }

    /// The vapour's share of the mass at a mean density.
    pub fn quality(&self, density: f64) -> f64 {
        lever(density.recip(), self.density.map(f64::recip))
    }

    /// The quality that one of the given properties asks for, and how far the other is then off.
    fn fit(&self, given: Given) -> (f64, f64) {
        let mixed = |[liquid, vapour]: [f64; 2], quality| lerp(liquid, vapour, quality);
        match given {
            Given::PressureTemperature(..) => (f64::NAN, f64::NAN),
            Given::PressureEntropy(p, s) => (lever(s, self.entropy), (self.pressure / p).ln()),
            Given::PressureEnthalpy(p, h) => (lever(h, self.enthalpy), (self.pressure / p).ln()),
            Given::TemperatureEntropy(t, s) => (lever(s, self.entropy), self.temperature - t),
            Given::TemperatureDensity(t, d) => (self.quality(d), self.temperature - t),
            Given::EnthalpyEntropy(h, s) => {
                let gibbs = self.enthalpy[1] - self.temperature * self.entropy[1];
                (lever(s, self.entropy), gibbs + self.temperature * s - h)
            }
            Given::DensityEnergy(d, e) => {
                (self.quality(d), mixed(self.enthalpy, self.quality(d)) - self.pressure / d - e)
            }
        }
    }

    /// Both phases together, with the derivatives of a mixture that stays in equilibrium.
    pub(super) fn mixture(&self, equation: &dyn Equation, quality: f64) -> Properties {
        let (temperature, volume) = (self.temperature, self.density.map(f64::recip));
        let clapeyron = (self.entropy[1] - self.entropy[0]) / (volume[1] - volume[0]);
        let cv = self.density.map(|density| {
            let phase = equation.properties(temperature, density);
            let lag = (clapeyron - phase.pressure_by_temperature) / density;
            phase.cv + temperature * lag * lag / phase.pressure_by_density
        });
        let mixed = |[liquid, vapour]: [f64; 2]| lerp(liquid, vapour, quality);
        Properties {
            temperature,
            density: mixed(volume).recip(),
            pressure: self.pressure,
            enthalpy: mixed(self.enthalpy),
            entropy: mixed(self.entropy),
            cv: mixed(cv),
            pressure_by_temperature: clapeyron,
            pressure_by_density: 0.0,
        }
    }
}

fn lever(value: f64, [liquid, vapour]: [f64; 2]) -> f64 {
    (value - liquid) / (vapour - liquid)
}

impl Dome {
    /// From rows of temperature, pressure, liquid and vapour density, the critical point first.
    pub fn new(equation: &dyn Equation, rows: &[[f64; 4]], blend: bool) -> Self {
        let saturated = |&[temperature, pressure, liquid, vapour]: &[f64; 4]| Saturated {
            pressure,
            ..Saturated::of(
                [liquid, vapour].map(|density| equation.properties(temperature, density)),
            )
        };
        let rows: Vec<Saturated> = rows.iter().map(saturated).collect();
        let x: Vec<f64> =
            rows.iter().map(|row| (1.0 - row.temperature / rows[0].temperature).sqrt()).collect();
        let column = |f: &dyn Fn(&Saturated) -> f64| {
            Cubic::smooth(&x, &rows.iter().map(f).collect::<Vec<_>>())
        };
        Self {
            critical: rows[0],
            blend,
            ln_pressure: column(&|row| row.pressure.ln()),
            ln_bubble_pressure: column(&|row| match blend {
                true => equation
                    .properties(row.temperature, row.density[0])
                    .pressure
                    .max(row.pressure)
                    .ln(),
                false => row.pressure.ln(),
            }),
            ln_density: [0, 1].map(|k| column(&|row| row.density[k].ln())),
            enthalpy: [0, 1].map(|k| column(&|row| row.enthalpy[k])),
            entropy: [0, 1].map(|k| column(&|row| row.entropy[k])),
        }
    }

    /// The dome that a simple equation has of its own, down to `coldest` or as far as it has one.
    /// Its critical point must be within 15% of `t_c`, and its densities below `densest`.
    pub fn traced(equation: &dyn Equation, [coldest, t_c]: [f64; 2], densest: f64) -> Option<Self> {
        // Steps in density that are even in a liquid, and reach down to a thin vapour.
        let isotherm = |t: f64| {
            fractions(200).skip(1).map(move |x| equation.properties(t, 0.97 * densest * x * x))
        };
        let softest = |t: f64| {
            let rough = isotherm(t)
                .take(170)
                .min_by(|a, b| a.pressure_by_density.total_cmp(&b.pressure_by_density))?;
            let softness =
                |density| Ok::<_, ()>(-equation.properties(t, density).pressure_by_density);
            roots::summit(softness, rough.density, 0.002 * rough.density).ok()?
        };
        let critical = roots::bracketed(
            |t| softest(t).map_or(-1.0, |s| s.1),
            0.85 * t_c,
            1.15 * t_c,
            1e-11 * t_c,
        )?;
        let top = equation.properties(critical, softest(critical)?.0);

        let row = |t: f64| {
            let at = |ln_density: f64| equation.properties(t, ln_density.exp());
            let mut grid: Vec<f64> =
                isotherm(t).map(|p| p.density.ln()).chain([top.density.ln()]).collect();
            grid.sort_by(f64::total_cmp);
            let unstable = |x: &f64| at(*x).pressure_by_density <= 0.0;
            let first = grid.iter().position(unstable).filter(|&i| i > 0)?;
            let past = first.max(grid.iter().position(|&x| x > top.density.ln())?);
            let past = past + grid[past..].iter().position(|x| !unstable(x))?;
            let end = grid[past..].iter().take_while(|x| !unstable(x)).last().copied()?;
            let spinodal = |i: usize| {
                roots::bracketed(|x| at(x).pressure_by_density, grid[i - 1], grid[i], 1e-13)
            };
            let (vapour, liquid) = (spinodal(first)?, spinodal(past)?);
            let phases = |ln_pressure: f64| {
                let excess = |x: f64| (at(x).pressure / ln_pressure.exp() - 1.0).asinh();
                let root = |from, to| roots::bracketed(excess, from, to, 1e-14).map(at);
                Some([root(liquid, end)?, root(-60.0, vapour)?])
            };
            let highest = at(vapour).pressure.min(at(end).pressure).ln();
            let lowest = at(liquid).pressure.max(1e-12 * top.pressure).ln();
            let excess =
                |x| phases(x).map_or(f64::NAN, |[l, v]| l.gibbs_energy() - v.gibbs_energy());
            let [from, to] = [1e-3, 0.999].map(|share| lerp(lowest, highest, share));
            let [liquid, vapour] = phases(roots::bracketed(excess, from, to, 1e-13)?)?;
            Some([t, vapour.pressure, liquid.density, vapour.density])
        };
        let temperatures = fractions(ROWS + 1).skip(2).map(|x| lerp(critical, coldest, x.powi(3)));
        let below = temperatures.map(row).skip_while(Option::is_none).map_while(|row| row);
        let rows: Vec<_> =
            [[critical, top.pressure, top.density, top.density]].into_iter().chain(below).collect();
        (rows.len() > ROWS / 2).then(|| Self::new(equation, &rows, false))
    }

    pub fn coldest(&self) -> f64 {
        self.row(*self.ln_pressure.knots().last().unwrap_or(&0.0)).temperature
    }

    fn row(&self, x: f64) -> Saturated {
        Saturated {
            temperature: self.critical.temperature * (1.0 - x * x),
            pressure: self.ln_pressure.at(x).exp(),
            density: self.ln_density.each_ref().map(|table| table.at(x).exp()),
            enthalpy: self.enthalpy.each_ref().map(|table| table.at(x)),
            entropy: self.entropy.each_ref().map(|table| table.at(x)),
        }
    }

    /// From the table. `None` above the critical temperature.
    pub fn rough(&self, temperature: f64) -> Option<Saturated> {
        let x = (1.0 - temperature / self.critical.temperature).sqrt();
        (x > 0.0).then(|| Saturated { temperature, ..self.row(x) })
    }

    /// The pressure and both densities from the table, which is all that a quick test needs.
    pub fn edge(&self, temperature: f64) -> Option<(f64, [f64; 2])> {
        let x = (1.0 - temperature / self.critical.temperature).sqrt();
        (x > 0.0).then(|| {
            (
                self.ln_pressure.at(x).exp(),
                self.ln_density.each_ref().map(|table| table.at(x).exp()),
            )
        })
    }

    /// With equal pressures and Gibbs energies. Within a millionth of the critical temperature
    /// rounding hides those, and the table is the better.
    pub fn exact(&self, equation: &dyn Equation, temperature: f64) -> Option<Saturated> {
        let rough = self.rough(temperature)?;
        let mut phases = rough.density.map(|density| equation.properties(temperature, density));
        if self.blend || temperature > (1.0 - 1e-6) * self.critical.temperature {
            return Some(rough);
        }
        for _ in 0..12 {
            let [liquid, vapour] = phases;
            let gibbs = liquid.gibbs_energy() - vapour.gibbs_energy();
            let shift = (liquid.density * gibbs - liquid.pressure + vapour.pressure)
                / (liquid.density - vapour.density);
            let steps =
                [(shift - gibbs) / liquid.pressure_by_density, shift / vapour.pressure_by_density];
            phases = [0, 1]
                .map(|k| equation.properties(temperature, phases[k].density * steps[k].exp()));
            if steps[0].abs() + steps[1].abs() < 1e-7 {
                let apart = phases[0].density - phases[1].density
                    > 0.5 * (rough.density[0] - rough.density[1]);
                return Some(if apart { Saturated::of(phases) } else { rough });
            }
        }
        Some(rough)
    }

    /// A guess at the side on which `given` lies. Below the critical entropy or enthalpy it is a
    /// liquid, unless it lies under the boiling line, as the vapour of a heavy molecule can.
    pub fn side_of(&self, given: Given) -> Start {
        let under = |known: &Cubic, value: f64, other: &Cubic, level: f64| match known
            .values()
            .partition_point(|&edge| edge > value)
        {
            0 => Start::Dense,
            row if other.values().get(row).is_some_and(|&edge| level < edge) => Start::Thin,
            _ => Start::Liquid,
        };
        match given {
            Given::EnthalpyEntropy(h, s) => under(&self.entropy[0], s, &self.enthalpy[0], h),
            Given::PressureEntropy(p, s) => under(&self.entropy[0], s, &self.ln_pressure, p.ln()),
            Given::PressureEnthalpy(p, h) => under(&self.enthalpy[0], h, &self.ln_pressure, p.ln()),
            Given::TemperatureEntropy(t, s)
                if self.rough(t).is_some_and(|edge| s > edge.entropy[0]) =>
            {
                Start::Thin
            }
            Given::TemperatureEntropy(_, s) if s < self.critical.entropy[0] => Start::Liquid,
            Given::DensityEnergy(density, _) if density > self.critical.density[0] => Start::Liquid,
            _ => Start::Dense,
        }
    }

    /// The roots of `f` along the table, from the top of the dome down.
    fn crossings(&self, f: impl Fn(f64) -> f64) -> impl Iterator<Item = f64> {
        let knots = self.ln_pressure.knots();
        let values: Vec<f64> = knots.iter().map(|&x| f(x.max(1e-5))).collect();
        (1..knots.len())
            .filter(move |&i| values[i - 1] * values[i] <= 0.0)
            .filter_map(move |i| roots::bracketed(&f, knots[i - 1].max(1e-5), knots[i], 1e-9))
    }

    /// The saturation temperature from the table; `None` above the critical pressure.
    pub fn temperature(&self, pressure: f64, liquid: bool) -> Option<f64> {
        let (wanted, line) =
            (pressure.ln(), if liquid { &self.ln_bubble_pressure } else { &self.ln_pressure });
        let x = self.crossings(|x| line.at(x) - wanted).next()?;
        Some(self.row(x).temperature)
    }

    /// The pressures at which an isentrope meets the saturation line.
    pub fn pressures_on_isentrope(&self, entropy: f64) -> impl Iterator<Item = f64> {
        let on = move |k: usize| self.crossings(move |x| self.entropy[k].at(x) - entropy);
        on(0)
            .map(|x| self.ln_bubble_pressure.at(x))
            .chain(on(1).map(|x| self.ln_pressure.at(x)))
            .map(f64::exp)
    }

    /// Where an expansion from this enthalpy first meets the saturation line: the saturated phase
    /// by itself, and as the edge of a mixture.
    pub fn entry(
        &self,
        equation: &dyn Equation,
        enthalpy: f64,
        entropy: f64,
    ) -> Option<[Properties; 2]> {
        let on = |k: usize| {
            let x = self
                .crossings(|x| self.entropy[k].at(x) - entropy)
                .find(|&x| self.enthalpy[k].at(x) < enthalpy)?;
            Some((k, x))
        };
        let (k, mut x) = [0, 1].into_iter().filter_map(on).min_by(|a, b| a.1.total_cmp(&b.1))?;
        for _ in 0..8 {
            let edge = self.exact(equation, self.critical.temperature * (1.0 - x * x))?;
            let step = (entropy - edge.entropy[k]) / self.entropy[k].slope(x);
            if step.abs() < 1e-11 {
                return Some([
                    equation.properties(edge.temperature, edge.density[k]),
                    edge.mixture(equation, k as f64),
                ]);
            }
            x += step;
        }
        None
    }

    /// The two phases and the quality by the table, with some room in the quality for its errors.
    pub fn rough_equilibrium(&self, given: Given) -> Option<(Saturated, f64)> {
        // A liquid that barely boils has a false root just warmer than the true one, so the search
        // starts between them, where its isentrope meets the boiling line.
        let warmest = match given {
            Given::EnthalpyEntropy(_, s) => self.crossings(|x| self.entropy[0].at(x) - s).next(),
            _ => None,
        };
        let from = warmest.unwrap_or(0.0);
        let rows = self.crossings(move |x| self.row(x.max(from)).fit(given).1).map(|x| self.row(x));
        rows.map(|row| (row, row.fit(given).0)).find(|(_, quality)| (-0.05..1.05).contains(quality))
    }

    /// The two phases and the quality that have the `given` properties, if there are such.
    pub fn equilibrium(&self, equation: &dyn Equation, given: Given) -> Option<(Saturated, f64)> {
        let (rough, _) = self.rough_equilibrium(given)?;
        let (saturated, quality) = self.lever_near(equation, given, rough.temperature)?;
        (0.0..=1.0).contains(&quality).then_some((saturated, quality))
    }

    /// The same from a temperature near the wanted one, and for any quality, by secants that
    /// start with the table's slope.
    pub fn lever_near(
        &self,
        equation: &dyn Equation,
        given: Given,
        mut temperature: f64,
    ) -> Option<(Saturated, f64)> {
        let rough = |temperature: f64| Some(self.rough(temperature)?.fit(given).1);
        let nudge = 1e-3 * (self.critical.temperature - temperature);
        let (mut slope, mut before) =
            ((rough(temperature)? - rough(temperature - nudge)?) / nudge, None);
        for _ in 0..30 {
            let saturated = self.exact(equation, temperature)?;
            let (quality, misfit) = saturated.fit(given);
            if let Some((last, last_misfit)) =
                before.filter(|&(last, _): &(f64, f64)| (temperature - last).abs() > 1e-9 * last)
            {
                slope = (misfit - last_misfit) / (temperature - last);
            }
            let step = -misfit / slope;
            if step.abs() < 1e-12 * temperature {
                return Some((saturated, quality));
            }
            before = Some((temperature, misfit));
            temperature +=
                step.max(-0.05 * temperature).min(0.7 * (self.critical.temperature - temperature));
        }
        None
    }
}
