//! The text of the stage file for an imported geometry.

use super::flags::Flags;
use super::geometry::{Geometry, Loop, Row};
use crate::error::InputError;
use crate::formats::stage::TARGETS;
use crate::formats::units::Kind;
use crate::formats::value::Read;
use crate::numerics::{Point, least_by};
use std::f64::consts::{PI, TAU};

/// A wall's points without repeats. A long straight piece gets more, or a spline would swing out from it.
fn wall(points: &[Point], unit: f64) -> String {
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
    listed(
        points.iter().map(|point| format!("({:.9}, {:.9})", unit * point.z(), unit * point.r())),
        12,
    )
}

fn listed(items: impl Iterator<Item = String>, indent: usize) -> String {
    let items: Vec<String> = items.collect();
    let lines: String =
        items.chunks(3).map(|own| format!("{:indent$}{},\n", "", own.join(", "))).collect();
    format!("[\n{lines}{:1$}]", "", indent - 4)
}

fn shape(sections: &[Loop], unit: f64) -> String {
    let section = |points: &Loop| {
        listed(
            points.iter().map(|(point, theta)| {
                format!("({:.9}, {:.9}, {theta:.8})", unit * point.z(), unit * point.r())
            }),
            16,
        )
    };
    format!(
        "Surface(angle_unit: rad, sections: [{}])",
        sections.iter().map(section).collect::<Vec<_>>().join(", ")
    )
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

/// The inlet, and the key that fixes the operating point.
fn flow(given: Option<[String; 2]>, flags: &mut Flags) -> Read<[String; 2]> {
    let kinds = [Kind::MASS_FLOW, Kind::PRESSURE, Kind::pure(1.0, 1e5), Kind::pure(1.0, 1e5)];
    let target = flags.record.one_of(&TARGETS)?.map(|(key, value)| {
        let kind = TARGETS
            .iter()
            .zip(kinds)
            .find(|own| *own.0 == key)
            .expect("the key came from this list")
            .1;
        value.number(kind).map(|number| format!("{key}: {number}"))
    });
    match (given, target.transpose()?) {
        (Some([inlet, own]), target) => Ok([inlet, target.unwrap_or(own)]),
        (None, None) => Err(flags.missing(
            "mass_flow",
            "the operating point: a mass flow, an exit pressure or a pressure ratio",
        )),
        (None, Some(target)) => {
            let ([pressure, temperature], angle) =
                (flags.totals()?, flags.record.optional("inlet_angle", Kind::ANGLE)?);
            flags.notes.extend(
                angle.is_none().then(|| {
                    "the inflow is taken to have no swirl; --inlet-angle changes it".into()
                }),
            );
            let angle = angle
                .map_or(String::new(), |angle| format!(", flow_angle: {:.4}", angle.to_degrees()));
            Ok([
                format!("total_pressure: {pressure}, total_temperature: {temperature}{angle}"),
                target,
            ])
        }
    }
}

pub(super) fn text(name: &str, mut geometry: Geometry, flags: &mut Flags) -> Read<String> {
    let unit = if geometry.is_scaled { Some(1.0) } else { flags.unit()?.or(geometry.unit) };
    let unit = unit.ok_or_else(|| flags.missing("length_unit", "their unit of length"))?;
    let radius = unit * geometry.walls[1].iter().map(|point| point.r()).fold(0.0, f64::max);
    if !(1e-3..=30.0).contains(&radius) {
        let cause = format!("the casing would have a radius of {radius:.2e} m");
        return Err(InputError::new("the import", cause, "check --length-unit").into());
    }
    complete(&mut geometry, flags)?;
    let [inlet, target] = flow(geometry.flow.take(), flags)?;
    let gaps = flags.each("clearance", Kind::THICKNESS, geometry.rows.len())?;
    let (mut shaft_speeds, mut names, mut rows) =
        (Vec::<f64>::new(), Vec::<String>::new(), String::new());
    for (k, row) in geometry.rows.iter().enumerate() {
        let shaft_speed = row.shaft_speed.unwrap_or(0.0);
        let tag = if shaft_speed == 0.0 { "Stator" } else { "Rotor" };
        let is_new = |name: &String| {
            !name.is_empty() && names.iter().all(|other| !other.eq_ignore_ascii_case(name))
        };
        let plain = row
            .name
            .as_ref()
            .map(|name| name.chars().filter(|c| !c.is_control()).take(60).collect());
        names.push(
            plain.filter(is_new).unwrap_or_else(|| format!("{} {}", tag.to_lowercase(), k + 1)),
        );
        shaft_speeds.extend(
            (shaft_speed != 0.0 && !shaft_speeds.contains(&shaft_speed)).then_some(shaft_speed),
        );
        let mut keys =
            vec![format!("name: {:?}", names[k]), format!("blades: {}", row.count.unwrap_or(0))];
        keys.extend(
            shaft_speeds
                .iter()
                .position(|&own| own == shaft_speed)
                .filter(|&k| k > 0)
                .map(|k| format!("shaft: \"shaft {}\"", k + 1)),
        );
        match gaps.as_ref().map(|own| [own[k]; 2]).or(row.gap.map(|gap| gap.map(|gap| gap * unit)))
        {
            Some([first, last]) => keys.push(format!("clearance: ({first}, {last})")),
            None if shaft_speed != 0.0 => flags
                .notes
                .push(format!("{} takes the default clearance; --clearance changes it", names[k])),
            None => {}
        }
        keys.push(format!("shape: {}", shape(&row.blades[0], unit)));
        let splitters: Vec<String> =
            row.blades[1..].iter().map(|own| format!("(shape: {})", shape(own, unit))).collect();
        keys.extend(
            (!splitters.is_empty()).then(|| format!("splitters: [{}]", splitters.join(", "))),
        );
        rows +=
            &format!("        {tag}(\n            {},\n        ),\n", keys.join(",\n            "));
    }
    let rpm =
        |shaft_speed: f64| format!("speed: \"{} rpm\"", (shaft_speed * 30e6 / PI).round() / 1e6);
    let shafts: Vec<String> = (1..shaft_speeds.len())
        .map(|k| format!("(name: \"shaft {}\", {})", k + 1, rpm(shaft_speeds[k])))
        .collect();
    let notes: String = flags.notes.iter().map(|note| format!("//   {note}\n")).collect();
    Ok(format!(
        "// Imported by bladerow. Lengths are in metres, and each point of a blade is (z, r, θ).
{notes}Machine(
    format: 1,
    name: {name:?},
    fluid: \"Air\",
    inlet: ({inlet}),
    operating_point: ({}, {target}),
{}    components: [
{rows}    ],
    walls: (
        hub: {},
        shroud: {},
    ),
)
",
        rpm(shaft_speeds.first().copied().unwrap_or(0.0)),
        if shafts.is_empty() {
            String::new()
        } else {
            format!("    shafts: [{}],\n", shafts.join(", "))
        },
        wall(&geometry.walls[0], unit),
        wall(&geometry.walls[1], unit),
    ))
}
