//! The duty file. `docs/design.md` describes every key.

use super::fluid;
use super::header::open;
use crate::cases::{Duty, Limits, MachineKind};
use crate::formats::units::Kind;
use crate::formats::value::{Read, Value};

fn limits(value: Option<Value>, kind: MachineKind) -> Read<Limits> {
    let keys = ["tip_speed", "speed", "diameter", "stall_margin", "choke_margin"];
    let record = value
        .map(|value| value.record(&keys[..if kind.compresses() { 5 } else { 3 }]))
        .transpose()?;
    let given = |key: &str, kind: Kind, default: f64| {
        Read::Ok(
            record
                .as_ref()
                .map_or(Ok(None), |record| record.optional(key, kind))?
                .unwrap_or(default),
        )
    };
    let (tip_speed, choke_margin) = match kind {
        MachineKind::CentrifugalCompressor => (550.0, 0.06),
        MachineKind::AxialCompressor => (450.0, 0.02),
        MachineKind::AxialTurbine => (500.0, 0.0),
        MachineKind::RadialTurbine => (650.0, 0.0),
    };
    Ok(Limits {
        tip_speed: given("tip_speed", Kind::VELOCITY, tip_speed)?,
        shaft_speed: given("speed", Kind { range: [0.1, 1e6], ..Kind::SPEED }, f64::INFINITY)?,
        diameter: given("diameter", Kind::LENGTH, f64::INFINITY)?,
        stall_margin: given("stall_margin", Kind::FRACTION, 0.1)?,
        choke_margin: given("choke_margin", Kind::FRACTION, choke_margin)?,
    })
}

pub(in crate::formats) fn duty(root: &Value, fluid_lines: String) -> Read<Duty> {
    let keys = [
        "kind",
        "inlet",
        "mass_flow",
        "pressure_ratio",
        "pressure_ratio_ts",
        "speed",
        "stages",
        "limits",
    ];
    let (file, name, _) = open(root, "Duty", &keys)?;
    let word = file.need("kind")?.choice(&MachineKind::ALL.map(|(word, _)| word))?;
    let kind = MachineKind::ALL
        .into_iter()
        .find(|own| own.0 == word)
        .expect("the word came from this list")
        .1;
    let (fluid, given) = (fluid::read(&file)?, file.need("inlet")?);
    let totals = given.record(&["total_pressure", "total_temperature"])?;
    let inlet = fluid
        .at_pt(
            totals.number("total_pressure", Kind::PRESSURE)?,
            totals.number("total_temperature", Kind::TEMPERATURE)?,
        )
        .map_err(|error| {
            given.error(
                error,
                "check the fluid, and the units of the total pressure and temperature",
            )
        })?;
    let (key, ratio) = file.need_one_of(&["pressure_ratio", "pressure_ratio_ts"])?;
    if key == "pressure_ratio_ts" && kind.compresses() {
        return Err(ratio.error("a compressor's duty is total to total", "give `pressure_ratio`"));
    }
    Ok(Duty {
        name,
        kind,
        fluid: fluid.tabulated(&inlet),
        fluid_lines,
        inlet,
        mass_flow: file.need("mass_flow")?.mass_flow(&fluid, &inlet)?,
        pressure_ratio: ratio.number(Kind::pure(1.001, 1e4))?,
        to_static: key == "pressure_ratio_ts",
        shaft_speed: file.optional("speed", Kind { range: [0.1, 1e6], ..Kind::SPEED })?,
        stages: file.get("stages").map(|count| count.count(1..=20)).transpose()?,
        limits: limits(file.get("limits"), kind)?,
        warnings: root.context.warnings.take(),
    })
}
