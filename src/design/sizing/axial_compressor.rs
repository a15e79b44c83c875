//! An axial compressor of like stages, each with an axial inflow.

use super::axial::{Gap, height_checks, mean_radius};
use super::check::Check;
use super::process::Process;
use super::search::variable;
use super::sizer::Sizer;
use super::sketch::Sketch;
use crate::fluid::FluidError;
use crate::formats::writer::{AxialRow, ChordSpec, ComponentKind, ComponentSpec};
use std::f64::consts::TAU;

/// The fraction of the annulus that the wall layers leave open.
const OPEN: f64 = 0.95;

pub(super) const SIZER: Sizer = Sizer {
    variables: &[
        variable("hub_to_tip_ratio", 0.45, 0.6, 0.85),
        variable("incidence", -2.0, 2.0, 6.0),
        variable("flow_coefficient", 0.42, 0.55, 0.7),
        variable("work_coefficient", 0.24, 0.34, 0.42),
        variable("solidity", 1.0, 1.25, 1.7),
    ],
    efficiency: 0.86,
    rows: 2,
    most_stages: 16,
    size,
};

/// A row whose trailing edge follows from Carter's rule, δ = m θ/√σ, solved for the blade's angle.
fn row(
    name: String,
    [inlet, exit]: [&Gap; 2],
    shaft_speed: f64,
    [incidence, solidity]: [f64; 2],
) -> ComponentSpec {
    let (is_rotor, height) = (shaft_speed != 0.0, 0.5 * (inlet.height + exit.height));
    let hand = if is_rotor { -1.0 } else { 1.0 };
    let blades =
        (solidity * TAU * inlet.mean / (height / 2.0).max(0.09 * inlet.mean).max(0.012)).round();
    let chord = solidity * TAU * inlet.mean / blades;
    let leading = |span: f64| inlet.angle(span, shaft_speed) - hand * incidence;
    let trailing = |span: f64| {
        let flow = exit.angle(span, shaft_speed);
        let lag = (0.23 + (hand * flow).to_degrees() / 500.0)
            / (solidity * inlet.mean / inlet.radius(span)).sqrt();
        (flow - lag * leading(span)) / (1.0 - lag)
    };
    let thickness_ratios = if is_rotor { [0.08, 0.04] } else { [0.06, 0.06] };
    let row = AxialRow {
        blades: blades as usize,
        chord: ChordSpec::True(chord),
        max_thickness: thickness_ratios.map(|ratio| ratio * chord).into(),
        inlet: inlet.edge(leading, 0.008 * chord),
        exit: exit.edge(trailing, 0.008 * chord),
    };
    let kind =
        if is_rotor { ComponentKind::AxialRotor(row) } else { ComponentKind::AxialStator(row) };
    kind.named(name)
}

fn size(process: &Process, choices: &[f64], stages: usize) -> Result<Sketch, FluidError> {
    let &[hub_to_tip_ratio, incidence, flow_coefficient, work_coefficient, solidity] = choices
    else {
        unreachable!("one for each variable")
    };
    let (duty, count) = (process.duty, stages as f64);
    let blade_speed = (process.work / (count * work_coefficient)).sqrt();
    let (axial, swirl) = (flow_coefficient * blade_speed, work_coefficient * blade_speed);
    let inlet = process.state(0.0, 0.0, axial)?;
    let area = duty.mass_flow / (inlet.density * axial);
    let shaft_speed = duty.shaft_speed.unwrap_or(blade_speed / mean_radius(area, hub_to_tip_ratio));
    let mean = blade_speed / shaft_speed;
    let mut gaps = vec![Gap::new(mean, area * axial, axial, 0.0)];
    for done in (1..=stages).map(|stage| stage as f64) {
        for (loss, tangential) in [(done - 0.35, swirl), (done, 0.0)] {
            let state = process.state(done / count, loss / count, axial.hypot(tangential))?;
            gaps.push(Gap::new(
                mean,
                duty.mass_flow / (OPEN * state.density),
                axial,
                process.scale * tangential,
            ));
        }
    }
    let mut components = vec![ComponentKind::Duct { length: gaps[0].height }.named("inlet duct")];
    for (k, ends) in gaps.windows(2).enumerate() {
        let (name, shaft_speed) = if k % 2 == 0 { ("rotor", shaft_speed) } else { ("stator", 0.0) };
        components.push(row(
            format!("{name} {}", k / 2 + 1),
            [&ends[0], &ends[1]],
            shaft_speed,
            [incidence.to_radians(), solidity],
        ));
    }
    let (first, last) = (gaps[0], gaps[gaps.len() - 1]);
    components.push(ComponentKind::Duct { length: last.height }.named("exit duct"));
    let mach = axial.hypot(shaft_speed * first.radius(1.0)) / inlet.sound_speed;
    let mut checks = Vec::from(height_checks([&first, &last], 0.45));
    checks.push(Check::most("relative_mach_number", mach, 1.3, "Allow more stages"));
    Ok(Sketch { shaft_speed, radius: first.radius(1.0), components, checks, strain: mach / 1.05 })
}
