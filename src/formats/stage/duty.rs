//! The duty file. `docs/design.md` describes every key.

use super::fluid;
use super::header::open;
use crate::cases::{Build, Duty, DutyPoint, Limits, MachineKind, Rise};
use crate::error::InputError;
use crate::fluid::FluidError;
use crate::formats::tree::Content;
use crate::formats::units::{Basis, Dimension, Kind};
use crate::formats::value::{Read, Record, Value};

const FLOWS: [&str; 2] = ["mass_flow", "volume_flow"];
const RISES: [&str; 6] = [
    "pressure_ratio",
    "pressure_ratio_ts",
    "exit_pressure",
    "exit_total_pressure",
    "head",
    "polytropic_head",
];
/// A duty has at most one key of each list.
pub(in crate::formats) const DUTY_RIVALS: [&[&str]; 2] = [&FLOWS, &RISES];
const BUILD: [&str; 8] =
    ["blades", "vanes", "thickness", "clearance", "splitters", "cover", "diffuser", "guide_vanes"];

const RATIO: Kind = Kind::pure(1.001, 1e4);
/// The standard one, in m/s².
const GRAVITY: f64 = 9.80665;
/// For the first estimate of a flow or a ratio that follows from the power.
const EFFICIENCY: f64 = 0.85;
/// In degrees. Straight vanes serve an impeller, which needs them only away from its design point.
const AXIAL_PRESWIRL: f64 = 15.0;

fn limits(value: Option<Value>, kind: MachineKind, pressure_ratio: f64) -> Read<Limits> {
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
        // The line of many stages is all but vertical, and only overloaded rows would widen it.
        MachineKind::AxialCompressor if pressure_ratio > 4.0 => (450.0, 0.002),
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

fn build(file: &Record, kind: MachineKind) -> Read<Build> {
    let only = |key: &str, fits: bool, owner: &str| match file.get(key) {
        Some(value) if !fits => Err(value.error(format!("only {owner} has this"), "remove it")),
        found => Ok(found),
    };
    let is_centrifugal = kind == MachineKind::CentrifugalCompressor;
    let centrifugal = |key| only(key, is_centrifugal, "a CentrifugalCompressor");
    let flag = |key| centrifugal(key)?.map(|value| value.flag()).transpose();
    let count = |value: Option<Value>| value.map(|count| count.count(3..=300)).transpose();
    let diffuser = centrifugal("diffuser")?.map(|value| value.choice(&["Vaneless", "Vaned"]));
    let vaned_diffuser = diffuser.transpose()?.map(|word| word == "Vaned");
    let has_vanes = !is_centrifugal || vaned_diffuser == Some(true);
    let preswirl = |value: Value| match value.flag() {
        Ok(flag) => {
            Ok(flag.then_some(if is_centrifugal { 0.0 } else { AXIAL_PRESWIRL.to_radians() }))
        }
        Err(_) => value.number(Kind::degrees(0.0, 25.0)).map(Some),
    };
    let guide_vanes = only("guide_vanes", kind.compresses(), "a compressor")?;
    Ok(Build {
        blades: count(file.get("blades"))?,
        vanes: count(only("vanes", has_vanes, "a stage with `diffuser: Vaned`")?)?,
        thickness: file.optional("thickness", Kind::LENGTH)?,
        clearance: file.optional("clearance", Kind::THICKNESS)?,
        splitters: flag("splitters")?,
        cover: flag("cover")?,
        vaned_diffuser,
        guide_vanes: guide_vanes.map_or(Ok(None), preswirl)?,
    })
}

/// What the unit of a value says. `None` unless it has one of this dimension.
fn basis(value: &Value, dimension: Dimension) -> Option<Basis> {
    let Content::Text(text) = &value.node.content else { return None };
    let has_unit = text.trim().parse::<f64>().is_err();
    dimension.quantity(text, 1.0).ok().filter(|_| has_unit).map(|quantity| quantity.basis)
}

fn mass_flow(duty: &Duty, (key, value): (&str, Value)) -> Read<f64> {
    let flow = value.mass_flow(&duty.fluid, &duty.inlet)?;
    match (key, basis(&value, Dimension::Flow)) {
        ("volume_flow", None) => Ok(flow * duty.inlet.density),
        ("volume_flow", Some(Basis::Plain)) => {
            Err(value.error("this is a mass flow", "call it `mass_flow`"))
        }
        _ => Ok(flow),
    }
}

/// In J/kg. A bare number is refused, since it would as likely be meant in metres.
fn head(value: &Value) -> Read<f64> {
    if basis(value, Dimension::Length).is_some() {
        Ok(GRAVITY * value.number(Kind { range: [1e-3, 1e7], ..Kind::LENGTH })?)
    } else if basis(value, Dimension::Energy).is_some() {
        value.number(Kind { range: [1e-2, 1e8], ..Kind::ENERGY })
    } else {
        let remedy = "write it as \"32 m\", \"105 ft\" or \"45 kJ/kg\"";
        Err(value.error("a head needs a unit of length or of specific energy", remedy))
    }
}

fn unreachable_state(value: &Value, error: FluidError) -> Box<InputError> {
    value.error(format!("at the exit, {error}"), "check this value and its unit")
}

/// The pressure ratio that follows from a `value`, if a machine can have it.
fn checked_ratio(value: &Value, ratio: Result<f64, FluidError>) -> Read<f64> {
    let ratio = ratio.map_err(|error| unreachable_state(value, error))?;
    RATIO.check(ratio).map_err(|_| {
        value.error(
            format!("this makes the pressure ratio {}, outside 1.001 to 10000", RATIO.show(ratio)),
            "check its unit; a compressor's exit pressure lies above the inlet's, and a turbine's below",
        )
    })
}

fn set_rise(duty: &mut Duty, (key, value): (&str, Value)) -> Read<()> {
    let compresses = duty.kind.compresses();
    let ratio = match key {
        "pressure_ratio_ts" if compresses => {
            let remedy = "give `pressure_ratio`, or the static `exit_pressure`";
            return Err(value.error("a compressor's pressure ratio is total to total", remedy));
        }
        "pressure_ratio" | "pressure_ratio_ts" => Ok(value.number(RATIO)?),
        "head" | "polytropic_head" => {
            let head = head(&value)?;
            duty.rise = (key == "polytropic_head").then_some(Rise::PolytropicHead(head));
            duty.pressure_ratio(head)
        }
        _ => {
            let pressure = value.number(Kind::PRESSURE)?;
            duty.rise =
                (key == "exit_pressure" && compresses).then_some(Rise::ExitPressure(pressure));
            Ok((pressure / duty.inlet.pressure).powi(if compresses { 1 } else { -1 }))
        }
    };
    duty.to_static = !compresses && ["pressure_ratio_ts", "exit_pressure"].contains(&key);
    duty.point.pressure_ratio = checked_ratio(&value, ratio)?;
    Ok(())
}

/// From two of the flow, the rise and the power.
fn set_point(duty: &mut Duty, file: &Record) -> Read<()> {
    const POWER: Kind = Kind { range: [1e-3, 1e10], ..Kind::POWER };
    let work_per_head = duty.work_per_head(EFFICIENCY);
    match (file.one_of(&FLOWS)?, file.one_of(&RISES)?, file.get("power")) {
        (Some(_), Some(_), Some(power)) => Err(power
            .error("the flow and the pressures already fix the power", "keep two of the three")),
        (Some(flow), None, Some(power)) => {
            duty.point.mass_flow = mass_flow(duty, flow)?;
            let work = power.number(POWER)? / duty.point.mass_flow;
            duty.rise = Some(Rise::Work(work));
            duty.point.pressure_ratio =
                checked_ratio(&power, duty.pressure_ratio(work / work_per_head))?;
            Ok(())
        }
        (None, Some(rise), Some(power)) => {
            set_rise(duty, rise.clone())?;
            let head = duty.head(duty.point.pressure_ratio);
            let head = head.map_err(|error| unreachable_state(&rise.1, error))?;
            duty.point.mass_flow =
                *duty.power.insert(power.number(POWER)?) / (head * work_per_head);
            Ok(())
        }
        _ => {
            duty.point.mass_flow = mass_flow(duty, file.need_one_of(&FLOWS)?)?;
            set_rise(duty, file.need_one_of(&RISES)?)
        }
    }
}

pub(in crate::formats) fn duty(root: &Value, fluid_lines: String) -> Read<Duty> {
    let own = ["kind", "inlet", "power", "speed", "stages", "limits"];
    let (file, name, _) = open(root, "Duty", &[&own[..], &FLOWS, &RISES, &BUILD].concat())?;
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
    let mut duty = Duty {
        name,
        kind,
        fluid,
        fluid_lines,
        inlet,
        point: DutyPoint { mass_flow: 0.0, pressure_ratio: 1.0 },
        power: None,
        rise: None,
        to_static: false,
        shaft_speed: file.optional("speed", Kind { range: [0.1, 1e6], ..Kind::SPEED })?,
        stages: file.get("stages").map(|count| count.count(1..=20)).transpose()?,
        limits: limits(file.get("limits"), kind, 1.0)?,
        build: build(&file, kind)?,
        warnings: Vec::new(),
    };
    set_point(&mut duty, &file)?;
    duty.limits = limits(file.get("limits"), kind, duty.point.pressure_ratio)?;
    let (fluid, warnings) = (duty.fluid.tabulated(&inlet), root.context.warnings.take());
    Ok(Duty { fluid, warnings, ..duty })
}
