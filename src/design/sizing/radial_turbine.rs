//! One radial-inflow stage: volute, nozzle and a rotor that leaves no swirl.

use super::check::Check;
use super::process::Process;
use super::search::variable;
use super::sizer::Sizer;
use super::sketch::Sketch;
use crate::fluid::FluidError;
use crate::formats::writer::{
    ComponentKind, Exducer, RadialRotorSpec, RadialVanesSpec, Rim, VaneEdge,
};
use std::f64::consts::{PI, TAU};

/// The radii of the nozzle's exit and inlet and of the volute's ring, over the rotor's.
const RADII: [f64; 3] = [1.08, 1.36, 1.48];
/// Of the flow that reaches the nozzle, in degrees.
const INFLOW: f64 = 55.0;

pub(super) const SIZER: Sizer = Sizer {
    variables: &[
        variable("specific_speed", 0.25, 0.55, 0.8),
        variable("velocity_ratio", 0.58, 0.69, 0.76),
        variable("nozzle_angle", 68.0, 75.0, 80.0),
        variable("eye_ratio", 0.45, 0.66, 0.76),
        variable("exit_swirl", -0.08, 0.0, 0.08),
    ],
    efficiency: 0.84,
    rows: 2,
    most_stages: 1,
    size,
};

fn size(process: &Process, choices: &[f64], _: usize) -> Result<Sketch, FluidError> {
    let &[specific_speed, velocity_ratio, angle, eye_ratio, exit_swirl] = choices else {
        unreachable!("one for each variable")
    };
    let (duty, mass_flow) = (process.duty, process.scale * process.duty.mass_flow);
    let tip_speed = velocity_ratio * (2.0 * process.head).sqrt();
    let leaving = process.state(1.0, 1.0, 0.28 * tip_speed)?;
    let shaft_speed = duty.shaft_speed.unwrap_or(
        specific_speed * process.head.powf(0.75) / (duty.mass_flow / leaving.density).sqrt(),
    );
    let radius = tip_speed / shaft_speed;
    let (shroud, hub) = (eye_ratio * radius, 0.42 * eye_ratio * radius);
    let (mean, axial) =
        (0.5 * (hub + shroud), mass_flow / (leaving.density * PI * (shroud * shroud - hub * hub)));
    let tangential = process.work / tip_speed + exit_swirl * tip_speed * mean / radius;
    let meridional = tangential / angle.to_radians().tan();
    let entering = process.state(0.0, 0.3, tangential.hypot(meridional))?;
    let width = mass_flow / (entering.density * meridional * TAU * radius);

    // A supersonic nozzle has the opening of its sonic throat.
    let jet_velocity = tangential.hypot(meridional) / RADII[0];
    let mut flux = 0.0f64;
    for fraction in crate::numerics::fractions(21) {
        flux = flux.max(
            process.state(0.0, 0.25, fraction * jet_velocity)?.density * fraction * jet_velocity,
        );
    }
    let opening = (mass_flow / (flux * TAU * RADII[0] * radius * width)).min(0.6);
    let [exit, inlet, ring] = RADII.map(|ratio| ratio * radius);
    let centre = |area: f64| ring + (area / PI).sqrt();
    let area =
        (0..20).fold(0.0, |area, _| 0.95 * TAU * width * centre(area) / INFLOW.to_radians().tan());
    // Glassman's count, as commonly quoted.
    let blades = (PI / 30.0 * (110.0 - angle) * angle.to_radians().tan()).round().max(11.0);
    let nozzle = RadialVanesSpec {
        blades: 19,
        max_thickness: 0.045 * radius,
        max_thickness_position: 0.25,
        inlet: VaneEdge {
            radius: inlet,
            width: Some(width),
            angle: INFLOW.to_radians(),
            thickness: 0.03 * radius,
        },
        exit: VaneEdge {
            radius: exit,
            width: None,
            angle: opening.acos() + 0.04,
            thickness: 0.005 * radius,
        },
    };
    let rotor = RadialRotorSpec {
        blades: blades as usize,
        axial_length: width + 1.35 * (radius - shroud).max(0.3 * radius),
        inlet: Rim { radius, width, thickness: 0.014 * radius },
        exit: Exducer {
            hub_radius: hub,
            shroud_radius: shroud,
            mean_angle: (shaft_speed * mean - exit_swirl * tip_speed).atan2(axial),
            thickness: 0.012 * radius,
        },
    };
    let components = vec![
        ComponentKind::Volute { area, radius: centre(area), flange_area: None }.named("volute"),
        ComponentKind::RadialDuct { inlet_radius: ring, inlet_width: width, exit_radius: inlet }
            .named("inlet duct"),
        ComponentKind::RadialVanes(nozzle).named("nozzle"),
        ComponentKind::RadialRotor(rotor).named("rotor"),
        ComponentKind::Duct { length: shroud }.named("exit duct"),
    ];
    let checks = vec![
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
    Ok(Sketch { shaft_speed, radius, components, checks, strain: 0.0 })
}
