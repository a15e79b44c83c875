//! The properties of any equation of the form p = RT/(v - b) + Σ f(T) g(v).

use super::equation::{Equation, Properties};
use super::helmholtz::Helmholtz;

/// The exponent of Martin and Hou's E(T) = exp(-k T/Tc).
pub(super) const MARTIN_HOU_DECAY: f64 = 5.475;

/// A function of T/Tc.
#[derive(Debug, Clone, Copy)]
pub(super) enum OfTemperature {
    Power(f64),
    Decay,
}

/// A function of v.
#[derive(Debug, Clone, Copy)]
pub(super) enum OfVolume {
    /// (v - b)⁻ⁿ, as b and n.
    Power(f64, i32),
    /// 1 / ((v + b₁)(v + b₂)).
    Pair(f64, f64),
}

#[derive(Debug)]
pub(super) struct Explicit {
    pub ideal: Helmholtz,
    pub critical_temperature: f64,
    pub covolume: f64,
    pub terms: Vec<(f64, OfTemperature, OfVolume)>,
}

impl Equation for Explicit {
    fn properties(&self, temperature: f64, density: f64) -> Properties {
        let mut sum = self.ideal.properties(temperature, density);
        let (r, v, t) =
            (self.ideal.gas_constant, density.recip(), temperature / self.critical_temperature);
        let (energy, free) = (sum.enthalpy - r * temperature, v - self.covolume);
        let (mut pressure, mut by_volume, mut extra) =
            (r * temperature / free, -r * temperature / (free * free), 0.0);
        sum.pressure_by_temperature = r / free;
        sum.entropy += r * (-self.covolume * density).ln_1p();
        for &(factor, of_temperature, of_volume) in &self.terms {
            // f, T f' and T² f'', then the integral of g from v outwards, g and g'.
            let (value, rate, second_derivative) = match of_temperature {
                OfTemperature::Power(n) => (t.powf(n), n, n * (n - 1.0)),
                OfTemperature::Decay => (
                    (-MARTIN_HOU_DECAY * t).exp(),
                    -MARTIN_HOU_DECAY * t,
                    (MARTIN_HOU_DECAY * t).powi(2),
                ),
            };
            let [f, f1, f2] = [1.0, rate, second_derivative].map(|k| factor * value * k);
            let [integral, g, g1] = match of_volume {
                OfVolume::Power(b, n) => [(v - b) / f64::from(n - 1), 1.0, -f64::from(n) / (v - b)]
                    .map(|k| k * (v - b).powi(-n)),
                OfVolume::Pair(a, b) => {
                    let g = ((v + a) * (v + b)).recip();
                    [((b - a) / (v + a)).ln_1p() / (b - a), g, -(2.0 * v + a + b) * g * g]
                }
            };
            pressure += f * g;
            by_volume += f * g1;
            extra += (f - f1) * integral;
            sum.pressure_by_temperature += f1 * g / temperature;
            sum.entropy -= f1 * integral / temperature;
            sum.cv -= f2 * integral / temperature;
        }
        Properties {
            pressure,
            enthalpy: energy + extra + pressure * v,
            pressure_by_density: -by_volume * v * v,
            ..sum
        }
    }
}
