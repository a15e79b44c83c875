//! What a machine may have, but seldom on purpose: angles of the wrong sign, and an absurd roughness.

use crate::machine::{Family, InletSwirl, Machine, Row};

/// Degrees. The sign of a smaller angle says little.
const CLEAR: f64 = 20.0;
/// A rotor's exit hardly ever leans this many degrees with its rotation.
const FORWARD: f64 = 10.0;
/// The sand grain of a coarse casting, m.
const ROUGHEST: f64 = 3e-4;
/// The share of a passage's width from which a roughness is no longer that of its wall.
const ROUGHEST_SHARE: f64 = 0.02;

#[derive(Clone, Copy, PartialEq)]
enum Slip {
    Rotor,
    ForwardSweep,
    StatorInlet,
    NozzleExit,
    AlongSpan,
}

impl Slip {
    fn text(self) -> &'static str {
        match self {
            Self::Rotor => {
                "the rotor is shaped for the other sense of rotation. At a positive speed a compressor's rotor has negative angles, and a turbine's a negative exit angle; check the signs of the angles and of the speed, or `mirror`"
            }
            Self::ForwardSweep => {
                "the blades lean forward at the exit, with the rotation; check the sign, as a `backsweep` against the rotation is positive"
            }
            Self::StatorInlet => {
                "the vanes are shaped for the other sense of swirl than that which reaches them. At a positive speed a compressor's stator has a positive inlet angle; check the signs"
            }
            Self::NozzleExit => {
                "the nozzle swirls the flow against the rotation of the rotor behind it. At a positive speed it has a positive exit angle; check the signs of the angles and of the speed"
            }
            Self::AlongSpan => {
                "a blade angle jumps from one sign to the other along the span; check for a missing minus sign"
            }
        }
    }
}

pub(super) fn of(machine: &Machine) -> Vec<String> {
    let (indices, rows): (Vec<usize>, Vec<&Row>) = machine.rows().unzip();
    let mut found: Vec<(Slip, Vec<&str>)> = Vec::new();
    for (k, &index) in indices.iter().enumerate() {
        let Some(slip) = wrong_sign(machine, &rows, k) else { continue };
        let name = &machine.components[index].name;
        match found.iter_mut().find(|(known, _)| *known == slip) {
            Some((_, names)) => names.push(name),
            None => found.push((slip, vec![name])),
        }
    }
    let signs = found.iter().map(|(slip, names)| format!("{}: {}", names.join(", "), slip.text()));
    signs.chain(roughness(machine)).collect()
}

/// At the inlet and the exit, at mid-span, in degrees.
fn angles(row: &Row) -> [f64; 2] {
    [0.0, 1.0].map(|chord| row.blade.angle(chord).at(0.5).to_degrees())
}

/// The sense in which a row turns, if it does.
fn rotation(row: &Row) -> Option<f64> {
    (row.shaft_speed != 0.0).then(|| row.shaft_speed.signum())
}

/// The angle of the flow that reaches row `k`, in degrees, where the blades alone tell it.
fn arriving(machine: &Machine, rows: &[&Row], k: usize) -> Option<f64> {
    match (k.checked_sub(1).map(|before| rows[before]), &machine.inlet.swirl) {
        (Some(before), _) => before.shaft.is_none().then(|| angles(before)[1]),
        (None, _) if machine.volutes.inlet.is_some() => None,
        (None, InletSwirl::Angle(angle)) => Some(angle.at(0.5).to_degrees()),
        (None, InletSwirl::Moment(swirl)) => (swirl.at(0.5) == 0.0).then_some(0.0),
    }
}

fn wrong_sign(machine: &Machine, rows: &[&Row], k: usize) -> Option<Slip> {
    let (row, swirl) = (rows[k], arriving(machine, rows, k));
    let [inlet, exit] = angles(row);
    let jumps = [0.0, 1.0].iter().any(|&chord| {
        let along = [0.0, 0.5, 1.0].map(|span| row.blade.angle(chord).at(span).to_degrees());
        along.windows(2).any(|a| a[0] * a[1] < 0.0 && (a[0] - a[1]).abs() > 4.0 * CLEAR)
    });
    if jumps {
        return Some(Slip::AlongSpan);
    }
    if row.shaft.is_some() {
        let sense = rotation(row)?;
        let [inlet, exit] = [sense * inlet, sense * exit];
        // Without swirl that outruns the blades, the flow meets them against their rotation.
        let misses_flow = inlet > CLEAR && swirl.is_some_and(|swirl| sense * swirl < FORWARD);
        return match row.family {
            Family::Impeller if misses_flow => Some(Slip::Rotor),
            Family::Impeller => (exit > FORWARD).then_some(Slip::ForwardSweep),
            // A nozzle of the wrong sign is the likelier slip ahead of a sound exit.
            _ if exit < -CLEAR && k > 0 => None,
            _ => {
                let leans_forward = exit > FORWARD && (inlet + exit > 0.0 || row.expands());
                (misses_flow || leans_forward).then_some(Slip::Rotor)
            }
        };
    }
    let turbine = rows.get(k + 1).filter(|next| next.expands()).and_then(|next| rotation(next));
    if turbine.is_some_and(|sense| sense * exit < -CLEAR) {
        return Some(Slip::NozzleExit);
    }
    // A rotor that puts work in swirls the flow its own way. One that slows the flow down in its
    // own frame and turns it little is such a one, whatever its signs.
    let compresses = |before: &&Row| {
        let [inlet, exit] = angles(before);
        before.is_impeller() || !before.expands() && (inlet - exit).abs() < 3.0 * CLEAR
    };
    let by_rotor =
        k.checked_sub(1).map(|before| rows[before]).filter(compresses).and_then(rotation);
    let sense = by_rotor.or(swirl.filter(|swirl| swirl.abs() > CLEAR).map(f64::signum))?;
    (sense * inlet < -CLEAR).then_some(Slip::StatorInlet)
}

/// Of the passage that it narrows most.
fn roughness(machine: &Machine) -> Option<String> {
    let passages = machine.components.iter().filter(|own| own.is_predicted()).map(|own| {
        (&own.name, own.roughness, own.mean_path.inlet().width.min(own.mean_path.exit().width))
    });
    let volutes = [&machine.volutes.inlet, &machine.volutes.exit].into_iter().flatten();
    let volutes = volutes.map(|own| (&own.name, own.volute.roughness, own.volute.area.sqrt()));
    let (name, roughness, width) = (passages.chain(volutes))
        .filter(|&(_, roughness, width)| roughness > ROUGHEST.min(ROUGHEST_SHARE * width))
        .max_by(|a, b| (a.1 / a.2).total_cmp(&(b.1 / b.2)))?;
    Some(format!(
        "{name}: a roughness of {:.0} µm, {:.1}% of the passage's width, is outside the range of the friction laws or of made surfaces; check its unit, as in \"3 um\"",
        1e6 * roughness,
        100.0 * roughness / width
    ))
}
