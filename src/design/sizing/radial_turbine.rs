//! One radial-inflow stage: volute, nozzle and a rotor that leaves no swirl.

use super::check::Check;
use super::making::{Making, blockage_check, clearance_check};
use super::process::Process;
use super::search::variable;
use super::sizer::Sizer;
use super::sketch::Sketch;
use super::tune::{Incidence, Role, RowAim, throat_flux};
use super::wheel::Wheel;
use crate::fluid::FluidError;
use crate::formats::writer::{
    ComponentKind, Exducer, RadialRotorSpec, RadialVanesSpec, Rim, VaneEdge,
};
use std::f64::consts::{PI, TAU};

/// The radii of the nozzle's exit and inlet and of the volute's ring, over the rotor's.
const RADII: [f64; 3] = [1.08, 1.36, 1.48];
/// Of the flow that reaches the nozzle, in degrees.
const INFLOW: f64 = 55.0;

pub(super) fn sizer() -> Sizer {
    let variables = vec![
        variable("specific_speed", 0.25, 0.55, 0.8),
        variable("velocity_ratio", 0.58, 0.69, 0.76),
        variable("nozzle_angle", 68.0, 75.0, 80.0),
        variable("eye_ratio", 0.45, 0.66, 0.76),
        variable("exit_swirl", -0.08, 0.0, 0.08),
        variable("length_ratio", 1.1, 1.4, 1.9),
    ];
    Sizer { variables, efficiency: 0.84, rows: 2, compounding: 0.0, is_sensitive: false, size }
}

/// Adds the volute and the nozzle ahead of a `rim`, which the flow is to reach at this `speed`.
fn add_nozzle(
    process: &Process,
    sketch: &mut Sketch,
    Rim { radius, width, .. }: Rim,
    speed: f64,
) -> Result<(), FluidError> {
    let (duty, tune, making) =
        (process.duty, process.row("nozzle"), Making::of_vanes(process.duty));
    let [exit, inlet, ring] = RADII.map(|ratio| ratio * radius);
    let jet = speed / RADII[0];
    // A supersonic nozzle has the opening of its sonic throat.
    let flux = throat_flux(&duty.fluid, &process.state(0.0, 0.25, jet)?, jet)?;
    let opening = (process.scale * process.mass_flow / (flux * TAU * exit * width)).min(0.6);
    let centre = |area: f64| ring + (area / PI).sqrt();
    let area =
        (0..20).fold(0.0, |area, _| 0.95 * TAU * width * centre(area) / INFLOW.to_radians().tan());
    let nozzle = RadialVanesSpec {
        blades: duty.build.vanes.unwrap_or(19),
        max_thickness: making.body(0.045 * radius),
        max_thickness_position: Some(0.25),
        inlet: VaneEdge {
            radius: inlet,
            width: Some(width),
            angle: INFLOW.to_radians() + tune.incidence(0.0, 0.5),
            thickness: making.edge(0.03 * radius),
        },
        exit: VaneEdge {
            radius: exit,
            width: None,
            angle: tune.exit_angle(opening),
            thickness: making.edge(0.005 * radius),
        },
    };
    sketch.components.extend([
        ComponentKind::Volute { area, radius: centre(area), flange_area: None }.named("volute"),
        ComponentKind::RadialDuct { inlet_radius: ring, inlet_width: width, exit_radius: inlet }
            .named("inlet duct"),
        ComponentKind::RadialVanes(nozzle).named("nozzle"),
    ]);
    sketch.aims.push(RowAim {
        name: "nozzle".into(),
        incidence: Some(Incidence::Mean(0.0)),
        role: Role::Expands { work: 0.0, absolute: jet, relative: jet },
    });
    Ok(())
}

fn size(process: &Process, choices: &[f64], _: usize) -> Result<Sketch, FluidError> {
    let &[specific_speed, velocity_ratio, angle, eye_ratio, exit_swirl, length_ratio] = choices
    else {
        unreachable!("one for each variable")
    };
    let (duty, mass_flow) = (process.duty, process.scale * process.mass_flow);
    let tip_speed = velocity_ratio * (2.0 * process.head).sqrt();
    let leaving = process.state(1.0, 1.0, 0.28 * tip_speed)?;
    let shaft_speed = duty.shaft_speed.unwrap_or(
        specific_speed * process.head.powf(0.75) / (process.mass_flow / leaving.density).sqrt(),
    );
    let radius = tip_speed / shaft_speed;
    let (shroud, hub) = (eye_ratio * radius, 0.42 * eye_ratio * radius);
    let (mean, axial) =
        (0.5 * (hub + shroud), mass_flow / (leaving.density * PI * (shroud * shroud - hub * hub)));
    let tangential = process.work / tip_speed + exit_swirl * tip_speed * mean / radius;
    let meridional = tangential / angle.to_radians().tan();
    let entering = process.state(0.0, 0.3, tangential.hypot(meridional))?;
    let width = mass_flow / (entering.density * meridional * TAU * radius);

    let (making, mut sketch) =
        (Making::of_rotor(duty), Sketch { shaft_speed, radius, ..Sketch::default() });
    let inlet = Rim { radius, width, thickness: making.plate(0.014 * radius) };
    add_nozzle(process, &mut sketch, inlet, tangential.hypot(meridional))?;

    // Glassman's count, as commonly quoted.
    let usual = (PI / 30.0 * (110.0 - angle) * angle.to_radians().tan()).round().max(11.0);
    let blades = duty.build.blades.unwrap_or(usual as usize);
    let relative = axial.hypot(shaft_speed * mean - exit_swirl * tip_speed);
    let mean_angle = process.row("rotor").exit_angle(axial / relative);
    let wheel = Wheel::new([hub, shroud], radius, width, length_ratio);
    let (tail, clearance) = (making.plate(0.012 * radius), making.clearance(0.02 * width));
    let rotor = RadialRotorSpec {
        blades,
        axial_length: wheel.axial_length,
        clearance,
        inlet,
        exit: Exducer { hub_radius: hub, shroud_radius: shroud, mean_angle, thickness: tail },
        shape: wheel.inflow_rotor(&making, mean_angle),
    };
    sketch.components.extend([
        ComponentKind::RadialRotor(rotor).named("rotor"),
        ComponentKind::Duct { length: shroud }.named("exit duct"),
    ]);
    let role = Role::Expands { work: 1.0, absolute: axial.hypot(exit_swirl * tip_speed), relative };
    sketch.aims.push(RowAim { name: "rotor".into(), incidence: None, role });
    sketch.checks = vec![
        blockage_check(blades, tail, hub, (mean_angle.tan() * hub / mean).atan()),
        clearance_check(clearance, width),
        Check::most(
            "exit_mach_number",
            axial / leaving.sound_speed,
            0.65,
            "Lower the speed or the pressure ratio",
        ),
        Check::most(
            "exit_flow_coefficient",
            axial / tip_speed,
            0.5,
            "Lower the speed, or choose an axial machine",
        ),
        Check::least("exit_flow_coefficient", axial / tip_speed, 0.2, "Raise the speed"),
        Check::most(
            "width_to_radius_ratio",
            width / radius,
            0.36,
            "Lower the speed, or choose an axial machine",
        ),
        Check::least(
            "width_to_radius_ratio",
            width / radius,
            0.02,
            "Raise the speed, or lower the pressure ratio",
        ),
        Check::most(
            "nozzle_mach_number",
            tangential.hypot(meridional) / entering.sound_speed,
            1.6,
            "Lower the pressure ratio",
        ),
    ];
    Ok(sketch)
}
