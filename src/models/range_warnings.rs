//! How near a component is to stall, and where its correlations are outside their range.

use super::axial::{hand, height};
use super::budget::mean_edges;
use crate::correlations::{compressor, diffuser, duct, loading};
use crate::flow::Flow;
use crate::machine::{Family, Machine};

/// A quantity's name, its value, and the range in which a correlation holds.
type Ranged = (&'static str, f64, [f64; 2]);

/// A criterion of stall over its limit, and that criterion in words. `None` where there is none.
pub(crate) fn stall_ratio(
    machine: &Machine,
    flow: &Flow,
    index: usize,
) -> Option<(f64, &'static str)> {
    let component = &machine.components[index];
    let before = machine.components[..index].iter().rev().find_map(|c| c.row.as_ref());
    let diffuses = component.mean_path.growth() > 1.25
        && before.is_some_and(|row| row.family == Family::Impeller);
    if component
        .row
        .as_ref()
        .map_or(!diffuses, |row| row.family.expands() || row.family == Family::ReturnVanes)
    {
        return None;
    }
    let (inflow, exit) = mean_edges(machine, flow, index).ok()?;
    let Some(row) = &component.row else {
        let (plane, inlet) = (component.mean_path.inlet(), inflow.inlet.triangle(0.0, 1.0));
        return Some((
            duct::stall_angle(plane.width / plane.radius()).tan() * inlet.slope().abs(),
            "the flow is too near the tangent",
        ));
    };
    let [inlet, leaving] =
        [&inflow.inlet, &exit].map(|edge| edge.triangle(row.shaft_speed, hand(row)));
    Some(match row.family {
        Family::Impeller => (
            inflow.inducer(row, &inflow.throat(row).ok()?).stall_ratio(),
            "the inducer slows the flow too much",
        ),
        Family::Diffuser => (
            inlet.speed() / (diffuser::STALL * inflow.throat(row).ok()?.speed),
            "the flow slows too much ahead of the throat",
        ),
        _ => {
            let turned = inlet.swirl() - leaving.swirl();
            let factor = loading::diffusion_factor(
                [inlet.speed(), leaving.speed()],
                turned.max(0.0),
                [inlet.radius, leaving.radius],
                inflow.cascade(row).solidity,
            );
            (factor / loading::GREATEST_DIFFUSION_FACTOR, "the diffusion factor is too high")
        }
    })
}

/// A sentence for each correlation of a predicted row that is outside its range.
pub(crate) fn range_warnings(machine: &Machine, flow: &Flow, index: usize) -> Vec<String> {
    let component = &machine.components[index];
    let (Some(row), Ok((inflow, exit))) = (
        component.row.as_ref().filter(|_| component.is_predicted()),
        mean_edges(machine, flow, index),
    ) else {
        return Vec::new();
    };
    let [inlet, leaving] =
        [&inflow.inlet, &exit].map(|edge| edge.triangle(row.shaft_speed, hand(row)));
    let blade = inflow.cascade(row);
    let incidence = (inlet.angle() - blade.angles[0]).to_degrees();
    let reynolds =
        inlet.density * inlet.speed().max(leaving.speed()) * blade.chord / inflow.viscosity;
    let [before, after] = flow.ranges[index].map(|station| flow.means[station].total);
    let (name, ranges): (&str, Vec<Ranged>) = match row.family {
        Family::Impeller => {
            let coefficient = inflow.mass_flow
                / (before.density
                    * std::f64::consts::PI
                    * exit.radius.powi(2)
                    * leaving.blade_speed.abs());
            (
                "Aungier's impeller model",
                vec![
                    ("flow coefficient", coefficient, [0.009, 0.15]),
                    ("pressure ratio", after.pressure / before.pressure, [1.0, 4.2]),
                ],
            )
        }
        Family::AxialCompressor => {
            let bucket = compressor::bucket(&blade, inlet.mach());
            let reach =
                [bucket.choke, bucket.stall].map(|end| (2.0 * end - bucket.design).to_degrees());
            (
                "Lieblein's correlation",
                vec![
                    ("solidity", blade.solidity, [0.4, 2.5]),
                    ("blade angle", blade.angles[0].to_degrees(), [0.0, 70.0]),
                    ("incidence", incidence, reach),
                    ("Mach number", inlet.mach(), [0.0, 1.6]),
                ],
            )
        }
        Family::AxialTurbine if row.is_gauged() => (
            "Kacker and Okapuu's correlation",
            vec![
                ("exit angle", leaving.angle().to_degrees(), [40.0, 80.0]),
                ("pitch over chord", blade.solidity.recip(), [0.3, 1.1]),
                ("aspect ratio", height(component) / blade.chord, [0.5, 10.0]),
                ("incidence", -incidence, [-50.0, 30.0]),
                ("exit Mach number", leaving.mach(), [0.0, 1.5]),
            ],
        ),
        Family::AxialTurbine => (
            "the turbine correlation, taken for guide vanes,",
            vec![("incidence", incidence.abs(), [0.0, 25.0])],
        ),
        Family::Diffuser => (
            "Aungier's diffuser model",
            vec![
                ("Mach number", inlet.mach(), [0.0, 1.2]),
                ("incidence", incidence, [-15.0, 10.0]),
            ],
        ),
        Family::ReturnVanes => (
            "Aungier's return-channel model",
            vec![
                ("Mach number", inlet.mach(), [0.0, 0.6]),
                ("incidence", incidence, [-20.0, 20.0]),
            ],
        ),
        Family::RadialNozzle => (
            "Rodgers' nozzle loss",
            vec![
                ("exit angle", leaving.angle().to_degrees(), [55.0, 83.0]),
                ("exit Mach number", leaving.mach(), [0.0, 1.5]),
            ],
        ),
        Family::RadialTurbine => (
            "Baines' rotor model",
            vec![
                ("radius ratio", exit.radius / inflow.inlet.radius, [0.25, 0.75]),
                ("inlet Mach number", inlet.mach(), [0.0, 1.0]),
            ],
        ),
    };
    let ranges = ranges.into_iter().chain([("Reynolds number", reynolds, [3e4, f64::INFINITY])]);
    let outside = ranges.filter(|(_, value, [low, high])| value < low || value > high);
    let sentence = |(what, value, [low, high]): (&str, f64, [f64; 2])| {
        let (side, limit) = if value < low { ("below", low) } else { ("above", high) };
        let digits = (0..4)
            .find(|&d| {
                (value - limit).abs() > 10f64.powi(-d) && limit.abs() >= 5.0 * 10f64.powi(-d)
            })
            .unwrap_or(4) as usize;
        format!(
            "{name} is outside its range: the {what} is {value:.digits$}, {side} {limit:.digits$}"
        )
    };
    let inducer = stall_ratio(machine, flow, index)
        .filter(|(ratio, _)| row.family == Family::Impeller && *ratio > 1.0);
    let stalled = inducer.map(|_| {
        "the inducer is stalled by Aungier's criterion, which need not make the stage unstable"
            .to_string()
    });
    outside.map(sentence).chain(stalled).collect()
}
