//! The built-in fluids. `scripts/fluid_data.py` writes their data.

use super::Constants;
use super::helmholtz::Helmholtz;
use super::interface::{Fluid, Model};
use super::range::Range;
use super::real::{Boundary, RealFluid};
use super::saturation::Dome;
use super::viscosity::{Chung, Formula, Viscosity};
use serde::Deserialize;
use std::sync::{Arc, LazyLock, OnceLock};

/// One line a fluid: its names joined by `|`, a tab, then JSON. Only a wanted line is parsed.
const DATA: &str = include_str!("data/helmholtz.tsv");

static LINES: LazyLock<Vec<(&str, &str, OnceLock<Substance>)>> = LazyLock::new(|| {
    let lines = DATA.lines().filter_map(|line| line.split_once('\t'));
    lines.map(|(names, json)| (names, json, OnceLock::new())).collect()
});

#[derive(Deserialize)]
struct Entry {
    source: String,
    molar_mass: f64,
    acentric_factor: f64,
    blend: bool,
    equation: Helmholtz,
    saturation: Vec<[f64; 4]>,
    range: Range,
    viscosity: Option<Formula>,
}

/// A built-in fluid, with what other models take from it.
#[derive(Debug)]
pub(crate) struct Substance {
    pub name: &'static str,
    pub constants: Constants,
    pub(super) ideal: Helmholtz,
    pub(super) dome: Arc<Dome>,
    pub(super) real: Arc<RealFluid>,
}

/// The main name of every built-in fluid.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    LINES.iter().filter_map(|line| line.0.split('|').next())
}

/// Every name of every built-in fluid.
pub(crate) fn aliases() -> impl Iterator<Item = &'static str> {
    LINES.iter().flat_map(|line| line.0.split('|'))
}

/// A name without its letter case, spaces and hyphens, so that `R-134a` and `r134a` agree.
fn essence(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !" -_".contains(*c)).map(|c| c.to_ascii_lowercase())
}

impl Substance {
    /// By its name or an alias.
    pub fn find(name: &str) -> Option<&'static Self> {
        let is_called =
            |names: &str| names.split('|').any(|known| essence(known).eq(essence(name)));
        let (names, json, parsed) = LINES.iter().find(|line| is_called(line.0))?;
        let name = names.split('|').next()?;
        Some(parsed.get_or_init(|| {
            Self::new(name, serde_json::from_str(json).expect("the built-in fluid data is valid"))
        }))
    }

    fn new(name: &'static str, entry: Entry) -> Self {
        let Entry { molar_mass, acentric_factor, equation, .. } = entry;
        let dome = Arc::new(Dome::new(&equation, &entry.saturation, entry.blend));
        let [critical_temperature, critical_pressure, critical_density, _] = entry.saturation[0];
        let constants = Constants {
            molar_mass,
            critical_temperature,
            critical_pressure,
            critical_density: Some(critical_density),
            acentric_factor: Some(acentric_factor),
            boiling_temperature: dome.temperature(101_325.0, true),
        };
        let estimate = Viscosity::Chung(Chung {
            molar_mass,
            critical_temperature,
            critical_density,
            acentric_factor,
        });
        let (ideal, viscosity) =
            (equation.ideal_gas(), entry.viscosity.map_or(estimate, Viscosity::Reference));
        let mut real = RealFluid::new(
            equation,
            Boundary::Dome(dome.clone()),
            entry.range,
            viscosity,
            [critical_temperature, critical_density],
        );
        real.source = Some(entry.source);
        Self { name, constants, ideal, dome, real: Arc::new(real) }
    }

    /// By its reference equation.
    pub fn fluid(&self) -> Fluid {
        Fluid::new(self.name, Model::Real(self.real.clone()))
    }
}
