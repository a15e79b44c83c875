//! An axial turbine whose stages have the same triangles and the same work.

use super::axial::{Gap, height_checks, mean_radius};
use super::check::Check;
use super::process::Process;
use super::search::variable;
use super::sizer::Sizer;
use super::sketch::Sketch;
use crate::fluid::FluidError;
use crate::formats::writer::{AxialRow, ChordSpec, ComponentKind, ComponentSpec};
use std::f64::consts::TAU;

pub(super) const SIZER: Sizer = Sizer {
    variables: &[
        variable("hub_to_tip_ratio", 0.58, 0.72, 0.9),
        variable("flow_coefficient", 0.36, 0.5, 0.9),
        variable("work_coefficient", 0.9, 1.3, 2.2),
        variable("reaction", 0.25, 0.42, 0.55),
        variable("zweifel_coefficient", 0.65, 0.75, 0.85),
    ],
    efficiency: 0.85,
    rows: 2,
    most_stages: 10,
    size,
};

/// A row whose pitch follows from Zweifel's loading coefficient.
fn row(name: String, [inlet, exit]: [&Gap; 2], shaft_speed: f64, zweifel: f64) -> ComponentSpec {
    let [first, last] = [inlet, exit].map(|gap| gap.angle(0.5, shaft_speed));
    let spacing =
        (0.5 * zweifel / (last.cos().powi(2) * (first.tan() - last.tan()).abs())).min(1.4);
    // The walls flare by no more than 25°.
    let least = (exit.height / 3.0).max(0.1 * inlet.mean).max(1.07 * (exit.height - inlet.height));
    let blades = (TAU * inlet.mean / (spacing * least)).floor().max(9.0);
    let length = TAU * inlet.mean / (blades * spacing);
    let chord = length * (0.5 * (first.tan() + last.tan())).hypot(1.0);
    let is_rotor = shaft_speed != 0.0;
    let thickness_ratios = if is_rotor { [0.18, 0.09] } else { [0.13, 0.13] };
    let row = AxialRow {
        blades: blades as usize,
        chord: ChordSpec::Axial(length),
        max_thickness: thickness_ratios.map(|ratio| ratio * chord).into(),
        inlet: inlet.edge(|span| inlet.angle(span, shaft_speed), 0.06 * chord),
        exit: exit.edge(|span| exit.angle(span, shaft_speed), 0.012 * chord),
    };
    let kind =
        if is_rotor { ComponentKind::AxialRotor(row) } else { ComponentKind::AxialStator(row) };
    kind.named(name)
}

fn size(process: &Process, choices: &[f64], stages: usize) -> Result<Sketch, FluidError> {
    let &[hub_to_tip_ratio, flow_coefficient, work_coefficient, reaction, zweifel] = choices else {
        unreachable!("one for each variable")
    };
    let (duty, count) = (process.duty, stages as f64);
    let blade_speed = (process.work / (count * work_coefficient)).sqrt();
    let (axial, stator_swirl) =
        (flow_coefficient * blade_speed, (1.0 - reaction + 0.5 * work_coefficient) * blade_speed);
    let rotor_swirl = stator_swirl - work_coefficient * blade_speed;
    let mut planes = vec![(process.state(0.0, 0.0, axial)?, 0.0)];
    for done in (0..stages).map(|stage| stage as f64) {
        planes.push((
            process.state(done / count, (done + 0.4) / count, axial.hypot(stator_swirl))?,
            stator_swirl,
        ));
        planes.push((
            process.state((done + 1.0) / count, (done + 1.0) / count, axial.hypot(rotor_swirl))?,
            rotor_swirl,
        ));
    }
    let area = duty.mass_flow / (planes[2 * stages].0.density * axial);
    let shaft_speed = duty.shaft_speed.unwrap_or(blade_speed / mean_radius(area, hub_to_tip_ratio));
    let gap = |(state, tangential): &(crate::fluid::State, f64)| {
        Gap::new(
            blade_speed / shaft_speed,
            process.scale * duty.mass_flow / state.density,
            axial,
            *tangential,
        )
    };
    let mut gaps: Vec<Gap> = planes.iter().map(gap).collect();
    gaps[0].height = gaps[1].height;
    let mut components = vec![ComponentKind::Duct { length: gaps[0].height }.named("inlet duct")];
    for (k, ends) in gaps.windows(2).enumerate() {
        let (name, shaft_speed) = if k % 2 == 0 { ("stator", 0.0) } else { ("rotor", shaft_speed) };
        components.push(row(
            format!("{name} {}", k / 2 + 1),
            [&ends[0], &ends[1]],
            shaft_speed,
            zweifel,
        ));
    }
    let last = gaps[2 * stages];
    components.push(ComponentKind::Duct { length: 0.5 * last.height }.named("exit duct"));
    let machs = planes.iter().enumerate().map(|(k, (state, tangential))| {
        axial.hypot(tangential - if k % 2 == 0 && k > 0 { blade_speed } else { 0.0 })
            / state.sound_speed
    });
    let (mach, mut checks) =
        (machs.fold(0.0, f64::max), Vec::from(height_checks([&last, &gaps[1]], 0.58)));
    checks.push(Check::most("relative_mach_number", mach, 1.25, "Allow more stages"));
    Ok(Sketch { shaft_speed, radius: last.radius(1.0), components, checks, strain: mach / 0.9 })
}
