//! The classical equations of state, from critical constants. Each is a list of terms for
//! `explicit` to integrate.

use super::Substance;
use super::constants::{Constants, HeatCapacity, Unfit};
use super::dew::DewLine;
use super::equation::MOLAR_GAS_CONSTANT;
use super::explicit::{Explicit, MARTIN_HOU_DECAY, OfTemperature, OfVolume};
use super::helmholtz::Helmholtz;
use super::interface::{Fluid, Model};
use super::range::Range;
use super::real::{Boundary, RealFluid};
use super::saturation::Dome;
use super::viscosity::{Chung, Viscosity};
use std::f64::consts::SQRT_2;
use std::sync::Arc;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Classical {
    VanDerWaals,
    RedlichKwong,
    /// Redlich and Kwong's as Aungier (1995) changed it. The paper was not checked.
    Aungier,
    /// Peng and Robinson's with Stryjek and Vera's temperature function.
    Prsv,
    MartinHou,
    /// Rusak and Virk's, with two constant coefficients.
    Virial,
}

/// Martin and Hou's b, and A, B and C for the powers 2 to 5, in reduced form. The closure is
/// Guardone's as commonly quoted; that paper was not checked.
pub(super) fn martin_hou(
    zc: f64,
    critical_temperature: f64,
    critical_pressure: f64,
    boiling: f64,
) -> (f64, [[f64; 3]; 4]) {
    let decay = |t: f64| (-MARTIN_HOU_DECAY * t).exp();
    let x = (20.533 - 31.883 * zc) / 15.0;
    let (b, y, e) = (1.0 - x, x - 0.5, decay(1.0));
    let [f2, f3, f4, f5] = [(9.0, -3.8, 2), (-17.0, 5.4, 3), (12.0, -3.4, 4), (-3.0, 0.8, 5)]
        .map(|(own, repelled, n)| (own * x + repelled / zc) * x.powi(n - 1));

    // The second virial coefficient is fixed at the Boyle temperature and at one below Tc.
    let boyle = 9.655 / critical_temperature + 2.505308 - 6.492324e-4 * critical_temperature;
    let low = 0.9869 - 0.6751 * zc;
    let [p, q] = [(boyle, -b * boyle / zc), (low, -b * low / zc - (1.0 - zc) * (low / zc).powi(2))]
        .map(|(t, f)| [(decay(t) - e) / (t - 1.0), (f - f2) / (t - 1.0)]);
    let c2 = (p[1] - q[1]) / (p[0] - q[0]);
    let b2 = p[1] - c2 * p[0];

    let c3 = c2 * (x.powi(3) - y.powi(3)) / (y * y - x * x);
    let c5 = -c2 * x.powi(3) - c3 * x * x;
    let b5 = f5 - c5 * e;
    let t = boiling / critical_temperature;
    let k = 36.0 / t - 35.0 + 42.0 * t.ln() - t.powi(6);
    let isochore = (0.315 * k + (critical_pressure / 101_325.0).ln()) / (0.0838 * k - t.ln());
    let b3 = isochore * x.powi(3) - x * x / zc - b2 * x - b5 / (x * x);
    (b, [[f2 - b2 - c2 * e, b2, c2], [f3 - b3 - c3 * e, b3, c3], [f4, 0.0, 0.0], [0.0, b5, c5]])
}

impl Classical {
    fn title(self) -> &'static str {
        match self {
            Self::VanDerWaals => "van der Waals",
            Self::RedlichKwong => "Redlich-Kwong",
            Self::Aungier => "Aungier's Redlich-Kwong",
            Self::Prsv => "PRSV",
            Self::MartinHou => "Martin-Hou",
            Self::Virial => "virial",
        }
    }

    /// With α a function of T/Tc:
    ///
    /// ```text
    /// van der Waals   p = RT/(v - b) - a/v²
    /// Redlich-Kwong   p = RT/(v - b) - a α/(v (v + b))           α = (T/Tc)^(-1/2)
    /// Aungier         p = RT/(v - b + c) - a α/(v (v + b))       α = (T/Tc)^(-n)
    /// PRSV            p = RT/(v - b) - a α/(v² + 2 b v - b²)     α = (1 + m (1 - √(T/Tc)))²
    /// Martin-Hou      p = RT/(v - b) + Σ (A + B T + C exp(-k T/Tc))/(v - b)ⁿ      n = 2 to 5
    /// virial          p = RT (1/v + B/v² + C/v³)
    /// ```
    ///
    /// PRSV and Martin-Hou follow Merle and Cinnella (2019), and the virial gas Rusak and Virk (2021).
    /// Aungier's constants are as commonly quoted, and unchecked.
    fn equation(self, constants: &Constants, ideal: Helmholtz) -> Result<Explicit, Unfit> {
        let (tc, pc) = (constants.critical_temperature, constants.critical_pressure);
        let acentric = constants.acentric_factor.ok_or(Unfit::Missing("acentric_factor"));
        let vc =
            constants.critical_density.map(f64::recip).ok_or(Unfit::Missing("critical_density"));
        // The volume of a perfect gas at the critical point.
        let unit = ideal.gas_constant * tc / pc;
        let attraction = |factor: f64| -factor * pc * unit * unit;
        let (covolume, terms) = match self {
            Self::VanDerWaals => (
                unit / 8.0,
                vec![(attraction(27.0 / 64.0), OfTemperature::Power(0.0), OfVolume::Power(0.0, 2))],
            ),
            Self::RedlichKwong => {
                let b = 0.08664 * unit;
                (b, vec![(attraction(0.42748), OfTemperature::Power(-0.5), OfVolume::Pair(0.0, b))])
            }
            Self::Aungier => {
                let (omega, vc, a, b) = (acentric?, vc?, attraction(0.42747), 0.08664 * unit);
                let c = pc * unit / (pc - a / (vc * (vc + b))) + b - vc;
                (
                    b - c,
                    vec![(
                        a,
                        OfTemperature::Power(-0.4986 - omega * (1.1735 + 0.4754 * omega)),
                        OfVolume::Pair(0.0, b),
                    )],
                )
            }
            Self::Prsv => {
                let (omega, b) = (acentric?, 0.077796 * unit);
                let m = 0.378893 + omega * (1.4897153 + omega * (-0.17131848 + 0.0196554 * omega));
                let of_volume = OfVolume::Pair(b * (1.0 - SQRT_2), b * (1.0 + SQRT_2));
                let powers = [((1.0 + m).powi(2), 0.0), (-2.0 * m * (1.0 + m), 0.5), (m * m, 1.0)];
                (
                    b,
                    powers
                        .map(|(c, n)| {
                            (attraction(0.457235 * c), OfTemperature::Power(n), of_volume)
                        })
                        .into(),
                )
            }
            Self::MartinHou => {
                let (vc, boiling) = (
                    vc?,
                    constants.boiling_temperature.ok_or(Unfit::Missing("boiling_temperature"))?,
                );
                let (b, rows) = martin_hou(vc / unit, tc, pc, boiling);
                let terms = (2..).zip(rows).flat_map(|(n, row)| {
                    let parts = row.into_iter().zip([
                        OfTemperature::Power(0.0),
                        OfTemperature::Power(1.0),
                        OfTemperature::Decay,
                    ]);
                    parts.map(move |(c, of_temperature)| {
                        (c * pc * vc.powi(n), of_temperature, OfVolume::Power(b * vc, n))
                    })
                });
                (b * vc, terms.collect())
            }
            Self::Virial => {
                let terms = [(-unit / 3.0, 2), (unit * unit / 27.0, 3)];
                (
                    0.0,
                    terms
                        .map(|(c, n)| {
                            (c * pc * unit, OfTemperature::Power(1.0), OfVolume::Power(0.0, n))
                        })
                        .into(),
                )
            }
        };
        Ok(Explicit { ideal, critical_temperature: tc, covolume, terms })
    }

    /// The thin gas is that of the built-in fluid it is a model `of`, unless `cv` is given.
    pub fn fluid(
        self,
        of: Option<&'static Substance>,
        constants: &Constants,
        cv: Option<&HeatCapacity>,
    ) -> Result<Fluid, Unfit> {
        let Constants { molar_mass, critical_temperature: t_c, critical_pressure, .. } = *constants;
        let own_range = of.map(|substance| &substance.real.range);
        let span = own_range.map_or([0.4 * t_c, (3.0 * t_c).max(1500.0)], |range| {
            [range.coldest.max(0.35 * t_c), range.hottest.max(1.5 * t_c)]
        });
        let gas_constant = MOLAR_GAS_CONSTANT / molar_mass;
        let ideal = match (cv, of) {
            (Some(cv), _) => cv.gas(gas_constant, span)?,
            (None, Some(substance)) => substance.ideal.with_gas_constant(gas_constant),
            (None, None) => return Err(Unfit::Missing("cv")),
        };
        let equation = self.equation(constants, ideal)?;

        let rho_c =
            constants.critical_density.unwrap_or(critical_pressure / (0.28 * gas_constant * t_c));
        let estimate = Chung {
            molar_mass,
            critical_temperature: t_c,
            critical_density: rho_c,
            acentric_factor: constants.acentric_factor.unwrap_or(0.0),
        };
        let viscosity =
            of.map_or(Viscosity::Chung(estimate), |substance| substance.real.viscosity.clone());
        let real = match self {
            // It has no dome, and is poor above the critical pressure.
            Self::Virial => {
                let line = of.map_or(DewLine::Estimated(*constants), |substance| {
                    DewLine::Saturation(substance.dome.clone())
                });
                RealFluid::new(
                    equation,
                    Boundary::Dew(line),
                    Range::new(span, critical_pressure),
                    viscosity,
                    [t_c, rho_c],
                )
            }
            _ => {
                let dome = Dome::traced(
                    &equation,
                    [span[0], t_c],
                    equation.covolume.recip().min(12.0 * rho_c),
                )
                .ok_or(Unfit::NoDome)?;
                let (range, top) = (
                    Range::new([dome.coldest(), span[1]], 30.0 * critical_pressure),
                    dome.critical,
                );
                RealFluid::new(
                    equation,
                    Boundary::Dome(dome.into()),
                    range,
                    viscosity,
                    [top.temperature, top.density[0]],
                )
            }
        };
        let name = format!(
            "{}, by {}",
            of.map_or("a fluid of given constants", |substance| substance.name),
            self.title()
        );
        Ok(Fluid {
            reference: of.map(|substance| substance.real.clone()),
            ..Fluid::new(name, Model::Real(Arc::new(real)))
        })
    }
}
