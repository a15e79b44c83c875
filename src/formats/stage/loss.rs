//! A component's losses, and the flows that join or leave it.

use crate::correlations::{Losses, Source};
use crate::fluid::Fluid;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};
use crate::machine::{Coolant, Loss, LossMeasure, LossSetting};

const FACTOR: Kind = Kind::pure(0.0, 20.0);

pub(super) fn model(value: &Value, is_rotor: bool) -> Read<LossSetting> {
    let (measure, kind) = match value.choice(&[
        "Predicted",
        "InletHead",
        "ExitHead",
        "Pressure",
        "Efficiency",
        "Entropy",
        "Lossless",
    ])? {
        "Predicted" => return scales(value).map(LossSetting::Predicted),
        "InletHead" => (LossMeasure::InletHead, Kind::pure(0.0, 3.0)),
        "ExitHead" => (LossMeasure::ExitHead, Kind::pure(0.0, 3.0)),
        "Pressure" => (LossMeasure::Pressure, Kind::PRESSURE_LOSS),
        "Efficiency" if is_rotor => (LossMeasure::Efficiency, Kind::pure(0.2, 1.0)),
        "Efficiency" => {
            return Err(value.error("only a rotor has an efficiency", "use InletHead or ExitHead"));
        }
        "Entropy" => (LossMeasure::Entropy, Kind::ENTROPY_RISE),
        _ => return Ok(LossSetting::None),
    };
    Ok(LossSetting::Given(Loss { measure, amount: value.argument()?.spanwise(kind)? }))
}

/// From `Predicted(scale: 1.1, incidence: 0.5)`.
fn scales(value: &Value) -> Read<Losses> {
    if value.text().is_ok() {
        return Ok(Losses::uniform(1.0));
    }
    let predicted = &Source::NAMES[..Source::Coolant as usize];
    let factors = value.record(&[&["scale"], predicted].concat())?;
    let mut scales = Losses::uniform(factors.optional("scale", FACTOR)?.unwrap_or(1.0));
    for (&source, name) in Source::ALL.iter().zip(predicted) {
        scales[source] *= factors.optional(name, FACTOR)?.unwrap_or(1.0);
    }
    Ok(scales)
}

pub(super) fn coolant(component: &Record, fluid: &Fluid) -> Read<Option<Coolant>> {
    let Some(value) = component.get("coolant") else { return Ok(None) };
    let coolant = value.record(&["fraction", "total_pressure", "total_temperature", "angle"])?;
    let total = fluid.at_pt(
        coolant.number("total_pressure", Kind::PRESSURE)?,
        coolant.number("total_temperature", Kind::TEMPERATURE)?,
    );
    Ok(Some(Coolant {
        flow_fraction: coolant.number("fraction", Kind::pure(0.0, 0.5))?,
        total: total.map_err(|error| {
            value.error(error, "check the units of the total pressure and temperature")
        })?,
        angle: coolant.number_or("angle", Kind::degrees(0.0, 90.0), 30f64.to_radians())?,
    }))
}
