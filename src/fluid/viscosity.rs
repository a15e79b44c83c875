//! Viscosity: a fluid's reference correlation where there is one, and otherwise an estimate.

use serde::Deserialize;

#[derive(Debug, Clone)]
pub(super) enum Viscosity {
    Reference(Formula),
    Chung(Chung),
    Constant(f64),
    Sutherland,
    /// Wilke's rule on the thin gases, each with its mole fraction and molar mass, and for a real
    /// gas the rise with density of a fluid with the mean critical constants.
    Mixture(Vec<(f64, f64, Self)>, Option<Chung>),
}

/// Arithmetic that `scripts/viscosity_formula.py` writes. Steps 0 and 1 are T and ρ.
#[derive(Debug, Clone, Deserialize)]
pub(super) struct Formula {
    source: String,
    steps: Vec<Step>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(untagged)]
enum Step {
    Number(f64),
    Of(Operator, usize, usize),
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Exp,
    Ln,
    Min,
    Above,
}

/// The corresponding-states estimate of Chung and others (1988), without its terms for polar
/// molecules. The constants are as other programs quote them; the paper was not checked.
#[derive(Debug, Clone, Copy)]
pub(super) struct Chung {
    pub molar_mass: f64,
    pub critical_temperature: f64,
    pub critical_density: f64,
    pub acentric_factor: f64,
}

/// Sutherland's law with the constants of air.
pub(super) fn sutherland(temperature: f64) -> f64 {
    1.458e-6 * temperature * temperature.sqrt() / (temperature + 110.4)
}

impl Formula {
    fn at(&self, temperature: f64, density: f64) -> f64 {
        let mut values = Vec::with_capacity(self.steps.len() + 2);
        values.extend([temperature, density]);
        for step in &self.steps {
            values.push(match *step {
                Step::Number(number) => number,
                Step::Of(operator, a, b) => operator.apply(values[a], values[b]),
            });
        }
        values[values.len() - 1]
    }
}

impl Operator {
    fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => a.powf(b),
            Self::Exp => a.exp(),
            Self::Ln => a.ln(),
            Self::Min => a.min(b),
            Self::Above => f64::from(a > b),
        }
    }
}

impl Chung {
    /// Chung and others (1988), unchecked: a kinetic part ηk and a dense part ηp, in T* = 1.2593 T/Tc
    /// and y = ρ/(6 ρc). Ωv is the collision integral.
    fn at(&self, temperature: f64, density: f64) -> f64 {
        const CONSTANTS: [[f64; 2]; 10] = [
            [6.32402, 50.4119],
            [0.0012102, -0.0011536],
            [5.28346, 254.209],
            [6.62263, 38.0957],
            [19.7454, 7.63034],
            [-1.89992, -12.5367],
            [24.2745, 3.44945],
            [0.79716, 1.11764],
            [-0.23816, 0.067695],
            [0.068629, 0.34793],
        ];
        let e = CONSTANTS.map(|[simple, slope]| simple + slope * self.acentric_factor);
        let (t_star, y) = (
            1.2593 * temperature / self.critical_temperature,
            (density / self.critical_density / 6.0).max(1e-12),
        );
        let omega_v = 1.16145 * t_star.powf(-0.14874)
            + 0.52487 * (-0.7732 * t_star).exp()
            + 2.16178 * (-2.43787 * t_star).exp();
        let g1 = (1.0 - 0.5 * y) / (1.0 - y).powi(3);
        let g2 = (-e[0] * (-e[3] * y).exp_m1() / y + g1 * (e[1] * (e[4] * y).exp() + e[2]))
            / (e[0] * e[3] + e[1] + e[2]);
        let eta_k = t_star.sqrt() / omega_v
            * (1.0 - 0.2756 * self.acentric_factor)
            * (g2.recip() + e[5] * y);
        let eta_p = e[6] * y * y * g2 * (e[7] + e[8] / t_star + e[9] / (t_star * t_star)).exp();
        // The correlation is in g/mol, cm³/mol and µP.
        let volume = 1e6 * self.molar_mass / self.critical_density;
        36.344e-7 * (eta_k + eta_p) * (1e3 * self.molar_mass * self.critical_temperature).sqrt()
            / volume.powf(2.0 / 3.0)
    }
}

/// One part of a mixture, with its mole fraction x and its viscosity μ.
struct ThinGas {
    x: f64,
    molar_mass: f64,
    mu: f64,
}

/// Wilke's rule, as commonly quoted, and unchecked: μ = Σi xi μi / Σj xj φij, with
/// φij = (1 + √(μi/μj) (Mj/Mi)^(1/4))² / √(8 (1 + Mi/Mj)).
fn wilke(parts: &[ThinGas]) -> f64 {
    let x_phi = |i: &ThinGas, j: &ThinGas| {
        let root = 1.0 + (i.mu / j.mu * (j.molar_mass / i.molar_mass).sqrt()).sqrt();
        j.x * root * root / (8.0 * (1.0 + i.molar_mass / j.molar_mass)).sqrt()
    };
    parts.iter().map(|i| i.x * i.mu / parts.iter().map(|j| x_phi(i, j)).sum::<f64>()).sum()
}

impl Viscosity {
    pub fn at(&self, temperature: f64, density: f64) -> f64 {
        const THIN: f64 = 1e-9;
        match self {
            Self::Reference(formula) => formula.at(temperature, density),
            Self::Chung(chung) => chung.at(temperature, density),
            Self::Constant(value) => *value,
            Self::Sutherland => sutherland(temperature),
            Self::Mixture(parts, dense) => {
                // A trace of a heavy component is far below the range of its own correlation.
                let thin = |(share, mass, part): &(f64, f64, Self)| {
                    let own = part.at(temperature, THIN);
                    let mu = if own > 0.0 { own } else { sutherland(temperature) };
                    ThinGas { x: *share, molar_mass: *mass, mu }
                };
                let parts: Vec<ThinGas> = parts.iter().map(thin).collect();
                let rise = dense.map_or(0.0, |chung| {
                    chung.at(temperature, density) - chung.at(temperature, THIN)
                });
                wilke(&parts) + rise
            }
        }
    }

    pub fn source(&self) -> String {
        match self {
            Self::Reference(formula) => format!("reference correlation, {}", formula.source),
            Self::Chung(_) => "estimate by Chung's method".into(),
            Self::Constant(_) => "constant".into(),
            Self::Sutherland => "Sutherland's law for air".into(),
            Self::Mixture(_, None) => "estimate by Wilke's rule".into(),
            Self::Mixture(..) => "estimate by Wilke's rule and Chung's method".into(),
        }
    }
}
