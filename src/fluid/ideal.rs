//! Ideal gases whose cp varies with temperature, and their mixtures.

use super::constants::{HeatCapacity, Unfit};
use super::dew::DewLine;
use super::equation::{Equation, Properties};
use super::interface::{Fluid, Model};
use super::mixture::{Part, listed, mean, viscosity};
use super::range::Range;
use super::real::{Boundary, RealFluid};
use super::viscosity::Viscosity;
use super::{Substance, TwoPhase};
use crate::numerics::least_by;
use std::sync::Arc;

/// Above this, in K, combustion products dissociate.
const HOTTEST_IDEAL: f64 = 2200.0;

/// A smaller mole fraction does not narrow the range.
const TRACE: f64 = 0.02;

/// An ideal gas has no limit of pressure or density of its own.
const IDEAL_PRESSURE: f64 = 1e8;

const IDEAL_SCALES: [f64; 2] = [300.0, 100.0];

/// Each substance with its share of the mass.
#[derive(Debug)]
struct Dalton(Vec<(f64, &'static Substance)>);

impl Equation for Dalton {
    fn properties(&self, temperature: f64, density: f64) -> Properties {
        let mut sum = Properties { temperature, density, ..Properties::default() };
        for (share, substance) in &self.0 {
            let part = substance.ideal.properties(temperature, share * density);
            sum.pressure += part.pressure;
            sum.pressure_by_temperature += part.pressure_by_temperature;
            sum.pressure_by_density += share * part.pressure_by_density;
            sum.enthalpy += share * part.enthalpy;
            sum.entropy += share * part.entropy;
            sum.cv += share * part.cv;
        }
        sum
    }
}

impl Fluid {
    /// The fractions must sum to 1. Moisture condenses in most fast flows of air, and changes them
    /// little, so by default this gas goes on as metastable.
    pub(crate) fn ideal_mixture(parts: &[Part]) -> Self {
        let molar_mass = mean(parts, |constants| constants.molar_mass);
        let shares = parts.iter().map(|part| {
            (part.fraction * part.substance.constants.molar_mass / molar_mass, part.substance)
        });
        // A correlation for cp is good well below the triple point, and the simple molecules' far above their range.
        let ranges = || {
            parts
                .iter()
                .filter(|part| part.fraction >= TRACE)
                .map(|part| &part.substance.real.range)
        };
        let coldest = ranges().map(|range| 0.5 * range.coldest).fold(0.0, f64::max);
        let hottest = ranges()
            .map(|range| if range.hottest >= 2000.0 { HOTTEST_IDEAL } else { 1.5 * range.hottest })
            .fold(HOTTEST_IDEAL, f64::min);
        let domes = parts.iter().map(|part| (part.fraction, part.substance.dome.clone()));
        let (boundary, range) = (
            Boundary::Dew(DewLine::Partial(domes.collect())),
            Range::new([coldest, hottest], IDEAL_PRESSURE),
        );
        let real = RealFluid::new(
            Dalton(shares.collect()),
            boundary,
            range,
            viscosity(parts, None),
            IDEAL_SCALES,
        );
        let name = format!("ideal gas of {}", listed(parts));
        let main = least_by(parts, |part| -part.fraction).filter(|main| main.fraction > 0.5);
        Self {
            two_phase: TwoPhase::Metastable,
            reference: main.map(|main| main.substance.real.clone()),
            ..Self::new(name, Model::Real(Arc::new(real)))
        }
    }

    pub(crate) fn ideal_gas(
        gas_constant: f64,
        cv: &HeatCapacity,
        range: [f64; 2],
        viscosity: Option<f64>,
    ) -> Result<Self, Unfit> {
        let viscosity = viscosity.map_or(Viscosity::Sutherland, Viscosity::Constant);
        let real = RealFluid::new(
            cv.gas(gas_constant, range)?,
            Boundary::None,
            Range::new(range, IDEAL_PRESSURE),
            viscosity,
            IDEAL_SCALES,
        );
        Ok(Self::new(
            format!("ideal gas, R {gas_constant:.2} J/(kg K)"),
            Model::Real(Arc::new(real)),
        ))
    }
}
