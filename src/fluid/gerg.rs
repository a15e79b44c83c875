//! Real mixtures of natural gas and hydrogen, by GERG-2008.

use super::dew::DewLine;
use super::equation::{Equation, Properties};
use super::interface::{Fluid, Model};
use super::mixture::{Part, listed, mean, species, viscosity};
use super::range::{NormalRange, Range};
use super::real::{Boundary, RealFluid};
use super::viscosity::Chung;
use aga8::composition::Composition;
use aga8::gerg2008::Gerg2008;
use std::sync::Arc;

/// The built-in names of GERG-2008's components, in the order of `Gerg::composition`.
pub(crate) const GERG_COMPONENTS: [&str; 21] = [
    "Methane",
    "Nitrogen",
    "CarbonDioxide",
    "Ethane",
    "n-Propane",
    "IsoButane",
    "n-Butane",
    "Isopentane",
    "n-Pentane",
    "n-Hexane",
    "n-Heptane",
    "n-Octane",
    "n-Nonane",
    "n-Decane",
    "Hydrogen",
    "Oxygen",
    "CarbonMonoxide",
    "Water",
    "HydrogenSulfide",
    "Helium",
    "Argon",
];

const NORMAL_RANGE: NormalRange =
    NormalRange { equation: "GERG-2008", coldest: 90.0, hottest: 450.0, highest_pressure: 35e6 };

#[derive(Debug)]
struct Gerg {
    fractions: [f64; 21],
}

impl Gerg {
    fn composition(&self) -> Composition {
        let x = &self.fractions;
        Composition {
            methane: x[0],
            nitrogen: x[1],
            carbon_dioxide: x[2],
            ethane: x[3],
            propane: x[4],
            isobutane: x[5],
            n_butane: x[6],
            isopentane: x[7],
            n_pentane: x[8],
            hexane: x[9],
            heptane: x[10],
            octane: x[11],
            nonane: x[12],
            decane: x[13],
            hydrogen: x[14],
            oxygen: x[15],
            carbon_monoxide: x[16],
            water: x[17],
            hydrogen_sulfide: x[18],
            helium: x[19],
            argon: x[20],
        }
    }
}

impl Equation for Gerg {
    /// The crate works in kPa, mol/l and g/mol.
    fn properties(&self, temperature: f64, density: f64) -> Properties {
        let mut gas = Gerg2008::new();
        gas.set_composition(&self.composition()).expect("the fractions sum to 1");
        gas.molar_mass();
        (gas.t, gas.d) = (temperature, density / gas.mm);
        let (pressure, per_kg) = (1e3 * gas.properties(), 1e3 / gas.mm);
        Properties {
            temperature,
            density,
            pressure,
            enthalpy: per_kg * gas.h,
            entropy: per_kg * gas.s,
            cv: per_kg * gas.cv,
            pressure_by_temperature: 1e3 * gas.dp_dt,
            pressure_by_density: per_kg * gas.dp_dd,
        }
    }
}

impl Fluid {
    /// The fractions must sum to 1, and the parts be among `GERG_COMPONENTS`.
    pub(crate) fn gerg(parts: &[Part]) -> Self {
        let fraction = |name| {
            parts.iter().filter(|part| part.substance.name == name).map(|part| part.fraction).sum()
        };
        let molar_mass = mean(parts, |constants| constants.molar_mass);
        let pseudo = Chung {
            molar_mass,
            critical_temperature: mean(parts, |constants| constants.critical_temperature),
            critical_density: molar_mass
                / mean(parts, |c| c.critical_density.map_or(0.0, |density| c.molar_mass / density)),
            // Hydrogen's negative factor is a quantum effect, which the estimate cannot take.
            acentric_factor: mean(parts, |constants| {
                constants.acentric_factor.unwrap_or(0.0).max(0.0)
            }),
        };
        let mut real = RealFluid::new(
            Gerg { fractions: GERG_COMPONENTS.map(fraction) },
            Boundary::Dew(DewLine::envelope(species(parts))),
            Range::new([60.0, 700.0], 7e7),
            viscosity(parts, Some(pseudo)),
            [pseudo.critical_temperature.max(100.0), pseudo.critical_density],
        );
        real.source = Some(NORMAL_RANGE.equation.into());
        real.normal_range = Some(NORMAL_RANGE);
        Self::new(listed(parts), Model::Real(Arc::new(real)))
    }
}
