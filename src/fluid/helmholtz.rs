//! Reference equations of state: the Helmholtz energy as a sum of terms.

use super::equation::{Equation, Properties};
use serde::Deserialize;

/// A term with an exponent below this changes no digit.
const NEGLIGIBLE: f64 = -55.0;

/// The reduced Helmholtz energy α(τ, δ), with τ = T_red / T and δ = ρ / ρ_red.
#[derive(Debug, Clone, Deserialize)]
pub(super) struct Helmholtz {
    pub gas_constant: f64,
    reducing_temperature: f64,
    reducing_density: f64,
    ideal: Ideal,
    residual: Residual,
}

/// ln δ + (`log_tau` + `tau_log_tau` τ) ln τ, and the sums that follow.
#[derive(Debug, Clone, Default, Deserialize)]
struct Ideal {
    log_tau: f64,
    tau_log_tau: f64,
    /// n τ^t, as [n, t].
    power: Vec<[f64; 2]>,
    /// n ln(c + d exp(t τ)), as [n, t, c, d].
    planck: Vec<[f64; 4]>,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
struct Residual {
    power: Vec<Power>,
    /// n δ^d τ^t exp(-η (δ - ε)² - β (τ - γ)²), as [n, d, t, η, ε, β, γ].
    gaussian: Vec<[f64; 7]>,
    /// n δ^d τ^t exp(-g δ^l - k τ^m), as [n, d, t, g, l, k, m].
    exponential: Vec<[f64; 7]>,
    /// n δ^d τ^t exp(η (δ - ε)² + 1/(β (τ - γ)² + b)), as [n, d, t, η, ε, β, γ, b].
    gao: Vec<[f64; 8]>,
    /// The critical terms of Span and Wagner, as [n, a, b, β, A, B, C, D].
    critical: Vec<[f64; 8]>,
}

/// n δ^d τ^t exp(-δ^l), from [n, d, t, l]. There is no exponential where l is 0.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(from = "[f64; 4]")]
struct Power {
    term: [f64; 4],
    /// d and l, and t in eighths where it is a whole number of them, so that products of a few
    /// powers serve in place of an exponential.
    whole: [usize; 2],
    eighths: Option<usize>,
}

impl From<[f64; 4]> for Power {
    fn from(term @ [_, d, t, l]: [f64; 4]) -> Self {
        let fits = (0.0..64.0).contains(&t) && (8.0 * t).fract() == 0.0;
        Self { term, whole: [d as usize, l as usize], eighths: fits.then_some((8.0 * t) as usize) }
    }
}

/// 1, x, x² and so on.
fn powers<const N: usize>(x: f64) -> [f64; N] {
    let mut powers = [1.0; N];
    for k in 1..N {
        powers[k] = if k == 1 { x } else { powers[k / 2] * powers[k - k / 2] };
    }
    powers
}

/// τ^i δ^j times the (i, j)-th derivative of α.
#[derive(Debug, Default, Clone, Copy)]
struct Derivatives {
    a00: f64,
    a10: f64,
    a01: f64,
    a20: f64,
    a11: f64,
    a02: f64,
}

impl Derivatives {
    /// Adds a product of a function of τ and one of δ, given the first and second derivatives of
    /// its logarithm by ln τ and by ln δ.
    fn add_product(&mut self, value: f64, by_tau: [f64; 2], by_delta: [f64; 2]) {
        self.a00 += value;
        self.a10 += value * by_tau[0];
        self.a01 += value * by_delta[0];
        self.a20 += value * (by_tau[0] * (by_tau[0] - 1.0) + by_tau[1]);
        self.a11 += value * by_tau[0] * by_delta[0];
        self.a02 += value * (by_delta[0] * (by_delta[0] - 1.0) + by_delta[1]);
    }

    fn add_critical(&mut self, term: &[f64; 8], tau: f64, delta: f64) {
        let &[n, a, b, beta, big_a, big_b, big_c, big_d] = term;
        // The term's derivatives are 0/0 on the critical isochore, where their limit is meant.
        let x = if (delta - 1.0).abs() < 1e-10 { 1e-10 } else { delta - 1.0 };
        let (q, y) = (x * x, tau - 1.0);
        let exponent = -big_c * q - big_d * y * y;
        if exponent < NEGLIGIBLE {
            return;
        }
        let (k, ln_q) = (1.0 / beta, q.ln());
        let (qk, qa) = ((0.5 * k * ln_q).exp(), (a * ln_q).exp());
        let theta = big_a * qk - y;
        let (theta_x, theta_xx) = (big_a * k * qk / x, big_a * k * (k - 1.0) * qk / q);
        let distance = theta * theta + big_b * qa;
        let by_x = (2.0 * theta * theta_x + 2.0 * a * big_b * qa / x) / distance;
        let by_xx = 2.0
            * (theta_x * theta_x + theta * theta_xx + a * (2.0 * a - 1.0) * big_b * qa / q)
            / distance;
        let by_y = -2.0 * theta / distance;

        let value = n * delta * (b * distance.ln() + exponent).exp();
        let log_t = tau * (b * by_y - 2.0 * big_d * y);
        let log_tt = tau * tau * (b * (2.0 / distance - by_y * by_y) - 2.0 * big_d);
        let log_d = delta * (b * by_x - 2.0 * big_c * x);
        let log_dd = delta * delta * (b * (by_xx - by_x * by_x) - 2.0 * big_c);
        self.add_product(value, [log_t, log_t + log_tt], [1.0 + log_d, log_d + log_dd]);
        self.a11 += value * tau * delta * b * (-2.0 * theta_x / distance - by_x * by_y);
    }
}

impl Helmholtz {
    /// The ideal gas whose cv is Σ c Tⁿ, from terms [c, n].
    pub fn of_heat_capacity(gas_constant: f64, cv: &[[f64; 2]]) -> Self {
        const DATUM: f64 = 288.15;
        let mut ideal = Ideal::default();
        for &[c, n] in cv {
            match c * DATUM.powf(n) / gas_constant {
                reduced if n == 0.0 => ideal.log_tau += reduced,
                reduced => ideal.power.push([-reduced / (n * (n + 1.0)), -n]),
            }
        }
        Self {
            gas_constant,
            reducing_temperature: DATUM,
            reducing_density: 1.0,
            ideal,
            residual: Residual::default(),
        }
    }

    pub fn ideal_gas(&self) -> Self {
        Self { ideal: self.ideal.clone(), residual: Residual::default(), ..*self }
    }

    pub fn with_gas_constant(&self, gas_constant: f64) -> Self {
        Self { gas_constant, ..self.clone() }
    }

    fn derivatives(&self, tau: f64, delta: f64) -> Derivatives {
        let (ln_tau, ln_delta) = (tau.ln(), delta.ln());
        let (log_tau, linear) = (self.ideal.log_tau, self.ideal.tau_log_tau * tau);
        let mut sum = Derivatives {
            a00: ln_delta + (log_tau + linear) * ln_tau,
            a10: log_tau + linear * (1.0 + ln_tau),
            a01: 1.0,
            a20: linear - log_tau,
            a11: 0.0,
            a02: -1.0,
        };
        for &[n, t] in &self.ideal.power {
            sum.add_product(n * (t * ln_tau).exp(), [t, 0.0], [0.0; 2]);
        }
        for &[n, t, c, d] in &self.ideal.planck {
            let e = d * (t * tau).exp();
            let share = e / (c + e);
            sum.a00 += n * (c + e).ln();
            sum.a10 += n * t * tau * share;
            sum.a20 += n * (t * tau).powi(2) * share * c / (c + e);
        }
        let (of_delta, mut decays) = (powers::<16>(delta), [f64::NAN; 7]);
        decays[0] = 1.0;
        let of_tau = [tau.sqrt().sqrt().sqrt(), tau, tau.powi(8)].map(powers::<8>);
        for &Power { term: [n, d, t, l], whole: [rise, fall], eighths } in &self.residual.power {
            if decays[fall].is_nan() {
                decays[fall] = (-of_delta[fall]).exp();
            }
            let warmth = eighths.map_or_else(
                || (t * ln_tau).exp(),
                |k| of_tau[0][k % 8] * of_tau[1][k / 8 % 8] * of_tau[2][k / 64 % 8],
            );
            let slope = l * of_delta[fall];
            sum.add_product(
                n * warmth * of_delta[rise] * decays[fall],
                [t, 0.0],
                [d - slope, -l * slope],
            );
        }
        for &[n, d, t, eta, epsilon, beta, gamma] in &self.residual.gaussian {
            let (x, y) = (delta - epsilon, tau - gamma);
            let exponent = d * ln_delta + t * ln_tau - eta * x * x - beta * y * y;
            if exponent < NEGLIGIBLE {
                continue;
            }
            let value = n * exponent.exp();
            sum.add_product(
                value,
                [t - 2.0 * beta * tau * y, -2.0 * beta * tau * (y + tau)],
                [d - 2.0 * eta * delta * x, -2.0 * eta * delta * (x + delta)],
            );
        }
        for &[n, d, t, g, l, k, m] in &self.residual.exponential {
            let (x, y) = (g * delta.powf(l), k * tau.powf(m));
            let value = n * (d * ln_delta + t * ln_tau - x - y).exp();
            sum.add_product(value, [t - m * y, -m * m * y], [d - l * x, -l * l * x]);
        }
        for &[n, d, t, eta, epsilon, beta, gamma, b] in &self.residual.gao {
            let (x, y) = (delta - epsilon, tau - gamma);
            let bump = (beta * y * y + b).recip();
            let slope = -2.0 * beta * y * bump * bump;
            let second_derivative = 2.0 * beta * bump * bump * (4.0 * beta * y * y * bump - 1.0);
            sum.add_product(
                n * (d * ln_delta + t * ln_tau + eta * x * x + bump).exp(),
                [t + tau * slope, tau * (slope + tau * second_derivative)],
                [d + 2.0 * eta * delta * x, 2.0 * eta * delta * (x + delta)],
            );
        }
        for term in &self.residual.critical {
            sum.add_critical(term, tau, delta);
        }
        sum
    }
}

impl Equation for Helmholtz {
    /// With Aij = τ^i δ^j ∂^(i+j)α/∂τ^i∂δ^j: p = ρ R T A01, h = R T (A10 + A01), s = R (A10 - A00)
    /// and cv = -R A20. `Fluid::source` names the paper of each fluid's α.
    fn properties(&self, temperature: f64, density: f64) -> Properties {
        let a = self
            .derivatives(self.reducing_temperature / temperature, density / self.reducing_density);
        let (r, rt) = (self.gas_constant, self.gas_constant * temperature);
        Properties {
            temperature,
            density,
            pressure: density * rt * a.a01,
            enthalpy: rt * (a.a10 + a.a01),
            entropy: r * (a.a10 - a.a00),
            cv: -r * a.a20,
            pressure_by_temperature: density * r * (a.a01 - a.a11),
            pressure_by_density: rt * (2.0 * a.a01 + a.a02),
        }
    }
}
