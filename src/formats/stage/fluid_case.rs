//! The questions that can be asked of a fluid by itself.

use super::fluid;
use crate::cases::FluidCase;
use crate::fluid::{Fluid, Given};
use crate::formats::units::Kind;
use crate::formats::value::{Read, Value};

const PROPERTIES: [(&str, Kind); 6] = [
    ("pressure", Kind::PRESSURE),
    ("temperature", Kind::TEMPERATURE),
    ("density", Kind::DENSITY),
    ("enthalpy", Kind::ENERGY),
    ("entropy", Kind::ENTROPY),
    ("internal_energy", Kind::ENERGY),
];

pub(in crate::formats) fn fluid_alone(root: &Value) -> Read<Fluid> {
    fluid::read(&root.record(&["fluid"])?)
}

pub(in crate::formats) fn fluid_case(root: &Value) -> Read<FluidCase> {
    let case = root.record(
        &[&PROPERTIES.map(|(key, _)| key)[..], &["fluid", "two_phase", "choke", "shock"]].concat(),
    )?;
    let fluid = fluid::read(&case)?;
    let values =
        PROPERTIES.iter().map(|(key, kind)| case.optional(key, *kind)).collect::<Read<Vec<_>>>()?;
    let choke = case.get("choke").map(|flag| flag.flag()).transpose()?.unwrap_or(false);
    let shock = case.optional("shock", Kind::pure(1.0001, 30.0))?;
    let given = match values[..] {
        [Some(p), Some(t), None, None, None, None] => Some(Given::PressureTemperature(p, t)),
        [Some(p), None, None, Some(h), None, None] => Some(Given::PressureEnthalpy(p, h)),
        [Some(p), None, None, None, Some(s), None] => Some(Given::PressureEntropy(p, s)),
        [None, Some(t), Some(d), None, None, None] => Some(Given::TemperatureDensity(t, d)),
        [None, Some(t), None, None, Some(s), None] => Some(Given::TemperatureEntropy(t, s)),
        [None, None, None, Some(h), Some(s), None] => Some(Given::EnthalpyEntropy(h, s)),
        [None, None, Some(d), None, None, Some(e)] => Some(Given::DensityEnergy(d, e)),
        [None, _, None, None, None, None] if !choke && shock.is_none() => None,
        _ => {
            let remedy = "give the pressure with the temperature, enthalpy or entropy; the temperature with the density or entropy; \
                the enthalpy and the entropy; or the density and the internal energy";
            return Err(root.error("these properties do not fix a state", remedy));
        }
    };
    let warnings = root.context.warnings.take();
    Ok(FluidCase { fluid, given, temperature: values[1], choke, shock, warnings })
}
