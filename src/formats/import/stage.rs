//! The machine that is written for an imported geometry.

use super::flags::Flags;
use super::geometry::{Geometry, Inflow, Row};
use crate::error::InputError;
use crate::formats::quoted;
use crate::formats::stage::{TARGETS, fluid};
use crate::formats::units::Kind;
use crate::formats::value::Read;
use crate::formats::writer::{
    ComponentKind, ComponentSpec, CoordinateRow, FluidSpec, InletSpec, MachineSpec,
    OperatingPointSpec, Precision, ShaftSpec, SurfaceSection, SwirlSpec, TargetSpec, WallsSpec,
};
use crate::numerics::{Point, least_by};
use std::f64::consts::{PI, TAU};

/// A wall's points without repeats. A long straight piece gets more, or a spline would swing out from it.
fn wall(points: &[Point], unit: f64) -> Vec<Point> {
    let mut points = points.to_vec();
    let least = 1e-6 * Point::arc_lengths(&points).last().unwrap_or(&0.0);
    points.dedup_by(|a, b| a.distance(*b) <= least);
    let mut k = 1;
    while k < points.len() && points.len() < 5000 {
        let step = |k: usize| {
            points.get(k).filter(|_| k > 0).map_or(f64::INFINITY, |own| own.distance(points[k - 1]))
        };
        if step(k) > 4.0 * step(k - 1).min(step(k + 1)) {
            points.insert(k, points[k - 1].lerp(points[k], 0.5));
        } else {
            k += 1;
        }
    }
    points.into_iter().map(|point| point * unit).collect()
}

/// The way a rotor turns: its blades fall back against that, from the leading edge to the trailing edge.
fn hand(row: &Row, hub: &[Point]) -> f64 {
    let section = &row.blades[0][row.blades[0].len() / 2];
    let [nose, tail] = [1.0, -1.0].map(|sign| {
        least_by(0..section.len(), |&k| sign * section[k].0.nearest_on(hub).0).unwrap_or(0)
    });
    let steps = section[nose.min(tail)..=nose.max(tail)]
        .windows(2)
        .map(|pair| (pair[1].1 - pair[0].1 + PI).rem_euclid(TAU) - PI);
    -(steps.sum::<f64>() * (tail as f64 - nose as f64)).signum()
}

/// Fills in what the files leave out of each row.
fn complete(geometry: &mut Geometry, flags: &mut Flags) -> Read<()> {
    let count = geometry.rows.len();
    let (blades, shaft_speeds) = (
        flags.each("blades", Kind::pure(1.0, 1000.0), count)?,
        flags.each("speed", Kind::SPEED, count)?,
    );
    for (k, row) in geometry.rows.iter_mut().enumerate() {
        let given = blades.as_ref().map(|own| own[k].round() as usize).or(row.count);
        row.count = Some(
            given
                .ok_or_else(|| flags.missing("blades", "the number of main blades in each row"))?,
        );
        match (shaft_speeds.as_ref().map(|own| own[k]), row.shaft_speed) {
            (None, None) => {
                return Err(
                    flags.missing("speed", "the speed of each row, which is 0 for a stator")
                );
            }
            (Some(shaft_speed), own) if shaft_speed > 0.0 => {
                let sign = own
                    .filter(|&own| own != 0.0)
                    .map_or_else(|| hand(row, &geometry.walls[0]), f64::signum);
                flags.notes.extend((sign < 0.0).then(|| {
                    format!("row {} is shaped to turn towards -θ, so its speed is negative", k + 1)
                }));
                row.shaft_speed = Some(sign * shaft_speed);
            }
            (given, own) => row.shaft_speed = given.or(own),
        }
    }
    Ok(())
}

/// The one that the flags give.
fn target(flags: &Flags, inlet: &InletSpec) -> Read<Option<TargetSpec>> {
    const RATIO: Kind = Kind::pure(1.0, 1e5);
    let Some((key, value)) = flags.record.one_of(&TARGETS)? else { return Ok(None) };
    Ok(Some(match key {
        "mass_flow" => {
            let fluid = fluid::read(&flags.record)?;
            let total = fluid.at_pt(inlet.total_pressure, inlet.total_temperature);
            let remedy = "check the fluid, and the total pressure and temperature";
            let total = total.map_err(|error| flags.record.whole.error(error, remedy))?;
            TargetSpec::MassFlow(value.mass_flow(&fluid, &total)?)
        }
        "exit_pressure" => TargetSpec::ExitPressure(value.number(Kind::PRESSURE)?),
        "pressure_ratio" => TargetSpec::PressureRatio(value.number(RATIO)?),
        _ => TargetSpec::PressureRatioTs(value.number(RATIO)?),
    }))
}

/// The files' own flow or that of the flags, and the digits that it deserves.
fn inflow(own: Option<Inflow>, flags: &mut Flags) -> Read<(Inflow, Precision)> {
    let computed = Precision::COORDINATES.with_computed_inlet();
    if own.is_some() && flags.record.get("inlet_angle").is_some() {
        flags.notes.push("the files give the inlet angle, so --inlet-angle is not used".into());
    }
    if let Some(own) = own {
        return Ok(match target(flags, &own.inlet)? {
            None => (own, computed.with_computed_target()),
            Some(target) => (Inflow { target, ..own }, computed),
        });
    }
    let [total_pressure, total_temperature] = flags.totals()?;
    let swirl = flags.record.optional("inlet_angle", Kind::ANGLE)?.map(SwirlSpec::FlowAngle);
    if swirl.is_none() {
        flags.notes.push("the inflow is taken to have no swirl; --inlet-angle changes it".into());
    }
    let inlet = InletSpec { total_pressure, total_temperature, swirl };
    let target = target(flags, &inlet)?.ok_or_else(|| {
        flags.missing(
            "mass_flow",
            "the operating point: a mass flow, an exit pressure or a pressure ratio",
        )
    })?;
    Ok((Inflow { inlet, target }, Precision::COORDINATES))
}

/// The files' unit of length, in metres.
fn length_unit(geometry: &Geometry, flags: &Flags) -> Read<f64> {
    let unit = if geometry.is_scaled { Some(1.0) } else { flags.unit()?.or(geometry.unit) };
    let unit = unit.ok_or_else(|| flags.missing("length_unit", "their unit of length"))?;
    let radius = unit * geometry.walls[1].iter().map(|point| point.r()).fold(0.0, f64::max);
    if !(1e-3..=30.0).contains(&radius) {
        let cause = format!("the casing would have a radius of {radius:.2e} m");
        return Err(InputError::new("the import", cause, "check --length-unit").into());
    }
    Ok(unit)
}

/// One for each speed that a rotor has. The first is the main shaft.
fn shafts(rows: &[Row]) -> Vec<ShaftSpec> {
    let mut shafts: Vec<ShaftSpec> = Vec::new();
    for shaft_speed in rows.iter().filter_map(|row| row.shaft_speed) {
        if shaft_speed != 0.0 && shafts.iter().all(|shaft| shaft.shaft_speed != shaft_speed) {
            shafts.push(ShaftSpec { name: format!("shaft {}", shafts.len() + 1), shaft_speed });
        }
    }
    shafts
}

/// The row's own name, unless it has none or one of the `earlier` rows has it too.
fn row_name(row: &Row, is_rotor: bool, earlier: &[ComponentSpec]) -> String {
    let is_new = |name: &String| {
        !name.is_empty() && earlier.iter().all(|other| !other.name.eq_ignore_ascii_case(name))
    };
    let plain = |name: &String| name.chars().filter(|c| !c.is_control()).take(60).collect();
    let usual = || format!("{} {}", if is_rotor { "rotor" } else { "stator" }, earlier.len() + 1);
    row.name.as_ref().map(plain).filter(is_new).unwrap_or_else(usual)
}

/// A row has one clearance, at the free end of its blades: a rotor's tip, or a stator's hub.
fn gap(row: &Row, name: &str, unit: f64, notes: &mut Vec<String>) -> Option<[f64; 2]> {
    let [hub, tip] = row.gaps.map(|gap| gap.map(|widths| widths.map(|width| width * unit)));
    let is_open = |widths: &[f64; 2]| *widths != [0.0; 2];
    let (kept, lost) = match row.shaft_speed.unwrap_or(0.0) {
        0.0 if hub.as_ref().is_some_and(is_open) => (hub, tip.map(|widths| ("tip", widths))),
        0.0 => (tip.or(hub), None),
        _ => (tip, hub.map(|widths| ("hub", widths))),
    };
    if let Some((end, widths)) = lost.filter(|(_, widths)| is_open(widths)) {
        let width = 1e3 * widths[0].max(widths[1]);
        notes.push(format!(
            "{name} has a gap of {width:.2} mm at its {end}, which is not kept: a row has one clearance, at its other end"
        ));
    }
    kept
}

/// `others` are the shafts besides the main one.
fn components(
    rows: &[Row],
    unit: f64,
    others: &[ShaftSpec],
    flags: &mut Flags,
) -> Read<Vec<ComponentSpec>> {
    let clearances = flags.each("clearance", Kind::THICKNESS, rows.len())?;
    let scaled = |sections: &Vec<SurfaceSection>| {
        let section = |points: &SurfaceSection| {
            points.iter().map(|&(place, theta)| (place * unit, theta)).collect()
        };
        sections.iter().map(section).collect()
    };
    let mut components = Vec::new();
    for (k, row) in rows.iter().enumerate() {
        let shaft_speed = row.shaft_speed.unwrap_or(0.0);
        let is_rotor = shaft_speed != 0.0;
        let name = row_name(row, is_rotor, &components);
        if let Some(own) = row.name.as_ref().filter(|&own| !own.is_empty() && *own != name) {
            flags.notes.push(format!(
                "row {} is called {name}, as {} is taken or unfit",
                k + 1,
                quoted(own)
            ));
        }
        let own = gap(row, &name, unit, &mut flags.notes);
        let clearance = clearances.as_ref().map(|given| [given[k]; 2]).or(own);
        if is_rotor && clearance.is_none() {
            flags.notes.push(format!("{name} takes the default clearance; --clearance changes it"));
        }
        let shaft = others.iter().find(|shaft| shaft.shaft_speed == shaft_speed);
        let row = CoordinateRow {
            blades: row.count.unwrap_or(0),
            shaft: shaft.map(|shaft| shaft.name.clone()),
            clearance,
            shape: scaled(&row.blades[0]),
            splitters: row.blades[1..].iter().map(scaled).collect(),
        };
        let kind = if is_rotor { ComponentKind::Rotor(row) } else { ComponentKind::Stator(row) };
        components.push(kind.named(name));
    }
    Ok(components)
}

pub(super) fn machine(name: &str, mut geometry: Geometry, flags: &mut Flags) -> Read<MachineSpec> {
    let unit = length_unit(&geometry, flags)?;
    complete(&mut geometry, flags)?;
    let (Inflow { inlet, target }, precision) = inflow(geometry.flow, flags)?;
    let mut shafts = shafts(&geometry.rows);
    let shaft_speed = if shafts.is_empty() { 0.0 } else { shafts.remove(0).shaft_speed };
    let components = components(&geometry.rows, unit, &shafts, flags)?;
    let [hub, shroud] = geometry.walls.map(|points| wall(&points, unit));
    flags.notes.extend(flags.record.whole.context.warnings.take());
    let title =
        "Imported by bladerow. Lengths are in metres, and each point of a blade is (z, r, θ).";
    let notes = flags.notes.iter().map(|note| format!("  {note}"));
    Ok(MachineSpec {
        comments: [title.into()].into_iter().chain(notes).collect(),
        name: name.into(),
        fluid: FluidSpec::Named("Air".into()),
        inlet,
        operating_point: OperatingPointSpec { shaft_speed, target },
        shafts,
        components,
        walls: Some(WallsSpec { hub, shroud, are_controls: false }),
        precision,
    })
}
