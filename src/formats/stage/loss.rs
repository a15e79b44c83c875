//! A component's losses, and the flows that join or leave it.

use crate::correlations::{Losses, Source};
use crate::fluid::Fluid;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};
use crate::machine::{Component, Coolant, Family, Loss, LossMeasure, LossModel, LossSetting};

const FACTOR: Kind = Kind::pure(0.0, 20.0);

pub(super) fn setting(value: &Value, is_rotor: bool) -> Read<LossSetting> {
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
    let factors = value.record(&[&["model", "scale"], predicted].concat())?;
    let mut scales = Losses::uniform(factors.optional("scale", FACTOR)?.unwrap_or(1.0));
    for (&source, name) in Source::ALL.iter().zip(predicted) {
        scales[source] *= factors.optional(name, FACTOR)?.unwrap_or(1.0);
    }
    Ok(scales)
}

/// The model that a name means for a family, if it has one so called.
fn named(name: &Value, family: Family) -> Read<Option<LossModel>> {
    let mut names: Vec<&str> = LossModel::ALL.iter().map(|own| own.1).collect();
    names.sort_unstable();
    names.dedup();
    name.text()?;
    let name = name.choice(&names)?;
    Ok(LossModel::of(family).find(|own| own.1 == name).map(|own| own.0))
}

/// That which the row names, or else the machine, or else the default of its family.
pub(super) fn model(
    own: Option<Value>,
    of_machine: Option<&Value>,
    family: Family,
) -> Read<LossModel> {
    let Some(name) = own else {
        let shared = of_machine.map_or(Ok(None), |name| named(name, family))?;
        return Ok(shared.unwrap_or(LossModel::default_of(family)));
    };
    named(&name, family)?.ok_or_else(|| {
        let names: Vec<&str> = LossModel::of(family).map(|own| own.1).collect();
        let cause = format!("this model is not for a row of the family {}", family.name());
        name.error(
            cause,
            format!("choose {}, or give the row another `family`", names.join(" or ")),
        )
    })
}

/// A machine's model that no row can take is a slip.
pub(super) fn check_used(name: &Value, components: &[Component]) -> Read<()> {
    for row in components.iter().filter_map(|component| component.row.as_ref()) {
        if named(name, row.family)?.is_some() {
            return Ok(());
        }
    }
    Err(name.error("no row of this machine is of that model's family", "remove `model`"))
}

/// Only a row has a choice of models.
pub(super) fn refuse_model(component: &Record) -> Read<()> {
    let name = component.get("loss").and_then(|loss| loss.peek("model"));
    name.map_or(Ok(()), |name| {
        Err(name.error("only a blade row has a loss model", "remove `model`"))
    })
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
