//! A centrifugal compressor: impellers of one diameter with vaneless diffusers, return channels
//! between them and a volute at the end.

use super::check::Check;
use super::process::Process;
use super::search::variable;
use super::sizer::Sizer;
use super::sketch::Sketch;
use crate::correlations::wiesner;
use crate::fluid::{FluidError, State};
use crate::formats::writer::{
    ComponentKind, ComponentSpec, ImpellerSpec, Inducer, RadialVanesSpec, Rim, VaneEdge,
};
use crate::numerics::{fractions, least_by, lerp};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const BLADES: usize = 18;
/// Above this tip speed over the inlet's speed of sound, half of the blades are splitters.
const SPLIT: f64 = 1.0;
/// The fraction of a stage's loss that its impeller makes.
const IMPELLER_LOSS: f64 = 0.45;

pub(super) const SIZER: Sizer = Sizer {
    variables: &[
        variable("flow_coefficient", 0.02, 0.067, 0.102),
        variable("exit_flow_angle", 56.0, 65.0, 70.0),
        variable("backsweep", 20.0, 42.0, 50.0),
        variable("incidence", 0.0, 4.0, 9.0),
        variable("diffuser_radius_ratio", 1.4, 1.65, 1.9),
        variable("eye_ratio", 0.92, 1.0, 1.12),
    ],
    efficiency: 0.8,
    rows: 2,
    most_stages: 9,
    size,
};

/// An impeller's inlet.
struct Eye {
    radii: [f64; 2],
    axial: f64,
    mach: f64,
}

impl Eye {
    /// The one with the least relative Mach number at its shroud, widened by a `factor`.
    fn new(
        process: &Process,
        done: f64,
        (hub, shaft_speed, tip_speed): (f64, f64, f64),
        factor: f64,
    ) -> Result<Self, FluidError> {
        let total = process.state(done, done, 0.0)?;
        let at = |axial: f64| {
            let state = process.state(done, done, axial)?;
            let shroud = (hub * hub + process.duty.mass_flow / (PI * state.density * axial)).sqrt();
            Ok(Self {
                radii: [hub, shroud],
                axial,
                mach: axial.hypot(shaft_speed * shroud) / state.sound_speed,
            })
        };
        let speeds =
            fractions(40).map(|t| lerp(0.12, 0.55, t) * tip_speed.min(1.2 * total.sound_speed));
        let best = least_by(speeds.filter_map(|axial| at(axial).ok()), |eye: &Self| {
            eye.axial.hypot(shaft_speed * eye.radii[1])
        });
        at(best.map_or(0.3 * tip_speed, |eye| eye.axial) / (factor * factor))
    }
}

/// A stage's diffuser exit: its radius and width, and the flow there.
struct DiffuserExit {
    radius: f64,
    width: f64,
    tangential: f64,
    state: State,
}

fn return_channel(
    stage: usize,
    diffuser: &DiffuserExit,
    eye: &Eye,
    mass_flow: f64,
) -> [ComponentSpec; 3] {
    let (height, width) = (eye.radii[1] - eye.radii[0], 1.15 * diffuser.width);
    let (inner, angle) = (
        0.45 * height,
        (0.85 * diffuser.tangential)
            .atan2(mass_flow / (diffuser.state.density * TAU * diffuser.radius * width)),
    );
    let (radius, length) = (eye.radii[1] + inner, diffuser.radius - eye.radii[1] - inner);
    let exit_width = 0.5 * height * (eye.radii[0] + eye.radii[1]) / radius;
    let crossover = ComponentKind::Bend {
        angle: -PI,
        inner_radius: width.max(0.06 * diffuser.radius),
        exit_width: width,
    };
    let vanes = ComponentKind::RadialVanes(RadialVanesSpec {
        blades: 19,
        max_thickness: 0.05 * length,
        max_thickness_position: 0.35,
        inlet: VaneEdge {
            radius: diffuser.radius,
            width: Some(width),
            angle,
            thickness: 0.02 * length,
        },
        exit: VaneEdge {
            radius,
            width: Some(exit_width.max(width)),
            angle: -6f64.to_radians(),
            thickness: 0.012 * length,
        },
    });
    let bend = ComponentKind::Bend { angle: FRAC_PI_2, inner_radius: inner, exit_width: height };
    [
        crossover.named(format!("crossover {stage}")),
        vanes.named(format!("return vanes {stage}")),
        bend.named(format!("eye {}", stage + 1)),
    ]
}

/// Its section carries the diffuser's swirl on, and its cone halves the speed.
fn volute(diffuser: &DiffuserExit, mass_flow: f64) -> ComponentSpec {
    let centre = |area: f64| diffuser.radius + (area / PI).sqrt();
    let area = (0..20).fold(0.0, |area, _| {
        mass_flow * centre(area) / (diffuser.state.density * diffuser.tangential * diffuser.radius)
    });
    ComponentKind::Volute { area, radius: centre(area), flange_area: Some(2.0 * area) }
        .named("volute")
}

/// The tip speed follows from Wiesner's slip factor, as Aungier (1995, eqs. 3 to 5) gives it.
fn size(process: &Process, choices: &[f64], stages: usize) -> Result<Sketch, FluidError> {
    let &[flow_coefficient, flow_angle, backsweep, incidence, radius_ratio, eye_ratio] = choices
    else {
        unreachable!("one for each variable")
    };
    let (duty, count) = (process.duty, stages as f64);
    let [flow_angle, backsweep, incidence] =
        [flow_angle, backsweep, incidence].map(f64::to_radians);
    let work_coefficient = wiesner::slip_factor(backsweep, BLADES as f64, 0.0, FRAC_PI_2)
        / (1.0 + backsweep.tan() / flow_angle.tan());
    let tip_speed = (process.scale * process.work / (count * work_coefficient)).sqrt();
    let volume = duty.mass_flow / duty.inlet.density;
    let shaft_speed = duty
        .shaft_speed
        .unwrap_or(tip_speed / (volume / (4.0 * flow_coefficient * tip_speed)).sqrt());
    let (radius, machine_mach) = (tip_speed / shaft_speed, tip_speed / duty.inlet.sound_speed);
    let hub = radius * if stages > 1 { 0.33 } else { 0.22 };
    let eyes = (0..stages).map(|stage| {
        Eye::new(process, stage as f64 / count, (hub, shaft_speed, tip_speed), eye_ratio)
    });
    let eyes: Vec<Eye> = eyes.collect::<Result<_, _>>()?;

    let mut components =
        vec![ComponentKind::Duct { length: eyes[0].radii[1] - hub }.named("inlet duct")];
    let (tangential, mut narrowest) = (work_coefficient * tip_speed, f64::INFINITY);
    for (stage, eye) in (1..).zip(&eyes) {
        let done = stage as f64;
        let state = process.state(
            done / count,
            (done - 1.0 + IMPELLER_LOSS) / count,
            tangential / flow_angle.sin(),
        )?;
        let width =
            duty.mass_flow * flow_angle.tan() / (0.93 * state.density * tangential * TAU * radius);
        let (shroud, has_splitters) = (eye.radii[1], machine_mach > SPLIT);
        let angle =
            |own: f64| (shaft_speed * own).atan2(eye.axial) - incidence * (shroud / own).sqrt();
        let impeller = ComponentKind::Impeller(ImpellerSpec {
            blades: if has_splitters { BLADES / 2 } else { BLADES },
            splitter_start: has_splitters.then_some(0.3),
            axial_length: width + 0.9 * (radius - shroud),
            seal_teeth: (stages > 1 && tip_speed < 380.0).then_some(5),
            inlet: Inducer {
                hub_radius: hub,
                shroud_radius: shroud,
                hub_angle: angle(hub),
                mean_angle: angle(0.5 * (hub + shroud)),
                shroud_angle: angle(shroud),
                thickness: 0.008 * radius,
            },
            exit: Rim { radius, width, thickness: 0.012 * radius },
            backsweep,
        });
        components.push(impeller.named(format!("impeller {stage}")));
        let state = process.state(
            done / count,
            (done - 0.3) / count,
            0.9 * tangential / (radius_ratio * flow_angle.sin()),
        )?;
        let diffuser = DiffuserExit {
            radius: radius_ratio * radius,
            width: 0.85 * width,
            tangential: 0.9 * tangential / radius_ratio,
            state,
        };
        let vaneless =
            ComponentKind::VanelessDiffuser { exit_radius: diffuser.radius, width: diffuser.width };
        components.push(vaneless.named(format!("diffuser {stage}")));
        match eyes.get(stage) {
            Some(next) => components.extend(return_channel(stage, &diffuser, next, duty.mass_flow)),
            None => components.push(volute(&diffuser, duty.mass_flow)),
        }
        narrowest = narrowest.min(width / radius);
    }
    let checks = vec![
        Check::most(
            "relative_mach_number",
            eyes[0].mach,
            1.3,
            "Lower the speed, or allow more stages",
        ),
        Check::most(
            "eye_to_tip_ratio",
            eyes[0].radii[1] / radius,
            0.76,
            "Lower the speed, or choose an axial machine",
        ),
        Check::least(
            "width_to_radius_ratio",
            narrowest,
            0.015,
            "Raise the speed, or split the duty between two shafts",
        ),
    ];
    let strain = (machine_mach / if stages > 1 { 1.15 } else { 1.5 })
        .max(0.035 * PI * radius * radius * tip_speed / volume);
    Ok(Sketch { shaft_speed, radius, components, checks, strain })
}
