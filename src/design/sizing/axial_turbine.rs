//! An axial turbine whose stages have the same triangles and the same work.

use super::axial::{Gap, Placed, RowPlan, blade_count, edge, height_checks, lay_out, mean_radius};
use super::check::Check;
use super::process::Process;
use super::search::variable;
use super::sizer::Sizer;
use super::sketch::Sketch;
use super::tune::{Incidence, Role, RowAim, throat_flux};
use crate::fluid::FluidError;
use crate::formats::writer::{AxialPlace, AxialRow, ChordSpec, ComponentKind, SectionSpec};
use crate::geometry::PlaneCascade;
use crate::numerics::{bounds, fractions};
use std::f64::consts::TAU;

pub(super) const MOST_STAGES: usize = 10;
/// In degrees. A blade's own lift turns the flow ahead of it towards the suction side.
const INCIDENCE: f64 = -2.0;

pub(super) fn sizer() -> Sizer {
    let variables = vec![
        variable("hub_to_tip_ratio", 0.58, 0.72, 0.9),
        variable("flow_coefficient", 0.4, 0.5, 0.9),
        variable("work_coefficient", 0.9, 1.3, 2.2),
        variable("reaction", 0.3, 0.42, 0.55),
        variable("zweifel_coefficient", 0.65, 0.75, 0.85),
    ];
    Sizer { variables, efficiency: 0.85, rows: 2, compounding: 0.0, is_sensitive: false, size }
}

/// A row whose pitch follows from Zweifel's loading coefficient.
fn plan(
    process: &Process,
    name: String,
    ends: [&Gap; 2],
    shaft_speed: f64,
    zweifel: f64,
) -> RowPlan {
    let ([inlet, exit], circle) = (ends, TAU * ends[0].mean);
    let [first, last] = ends.map(|gap| gap.angle(0.5, shaft_speed));
    let spacing =
        (0.5 * zweifel / (last.cos().powi(2) * (first.tan() - last.tan()).abs())).min(1.4);
    // The walls flare by no more than 25°.
    let least = (exit.height / 3.0).max(0.1 * inlet.mean).max(1.07 * (exit.height - inlet.height));
    let blades = blade_count(process, shaft_speed != 0.0, circle / (spacing * least.max(0.01)));
    let length = circle / (blades as f64 * spacing);
    let chord = length * (0.5 * (first.tan() + last.tan())).hypot(1.0);
    RowPlan { name, shaft_speed, blades, chord, lengths: [length; 2] }
}

fn add_row(
    process: &Process,
    sketch: &mut Sketch,
    plan: &RowPlan,
    &Placed { position, edges: [inlet, exit] }: &Placed,
) -> Result<(), FluidError> {
    let &RowPlan { shaft_speed, blades, chord, lengths: [length, _], .. } = plan;
    let (tune, making) = (process.row(&plan.name), plan.making(process));
    let (hand, incidence) = (if plan.is_rotor() { -1.0 } else { 1.0 }, INCIDENCE.to_radians());
    let relative = exit.speed(0.5, shaft_speed);
    // A supersonic flow needs more room behind the throat than in it.
    let narrowing =
        exit.state.density * relative / throat_flux(&process.duty.fluid, &exit.state, relative)?;
    let leading =
        |span: f64| inlet.angle(span, shaft_speed) + hand * tune.incidence(incidence, span);
    let trailing =
        |span: f64| hand * tune.exit_angle(narrowing * exit.angle(span, shaft_speed).cos());
    let mut is_usual = true;
    let thicknesses = |span: f64| {
        let (angles, pitch) =
            ([leading(span), trailing(span)], TAU * exit.radius(span) / blades as f64);
        let cascade = PlaneCascade { angles, pitch, width: length, stagger: None };
        let body = making.body(cascade.usual_thickness());
        is_usual &= body == cascade.usual_thickness();
        (body, making.edge(cascade.usual_nose(body)))
    };
    let (max_thickness, noses): (Vec<f64>, _) = fractions(5).map(thicknesses).unzip();
    let row = AxialRow {
        blades,
        place: AxialPlace::Position(position),
        section: SectionSpec::Turbine,
        chord: ChordSpec::Axial(length),
        nose: None,
        // One that is not stated gives way to a fair pressure side.
        max_thickness: if is_usual { Vec::new() } else { max_thickness },
        clearance: None,
        inlet: edge(leading, noses),
        exit: edge(trailing, vec![making.edge(0.012 * chord)]),
    };
    plan.build(process, sketch, inlet.height.min(exit.height), row);
    sketch.aims.push(RowAim {
        name: plan.name.clone(),
        incidence: Some(Incidence::EverySpan(incidence)),
        role: Role::Expands { work: exit.done[0], absolute: exit.speed(0.5, 0.0), relative },
    });
    Ok(())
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
    let density = process.state(1.0, 1.0, axial.hypot(rotor_swirl))?.density;
    let area = process.mass_flow / (density * axial);
    let shaft_speed = duty.shaft_speed.unwrap_or(blade_speed / mean_radius(area, hub_to_tip_ratio));
    let gap = |[work, loss]: [f64; 2], tangential: f64| {
        let annulus = (blade_speed / shaft_speed, process.scale * process.mass_flow);
        Gap::new(process, annulus, [work / count, loss / count], [axial, tangential])
    };

    let (mut gaps, mut rows) = (vec![gap([0.0; 2], 0.0)?], Vec::new());
    for stage in 1..=stages {
        let done = stage as f64;
        let between = gap([done - 1.0, done - 0.6], stator_swirl)?;
        let exit = gap([done; 2], rotor_swirl)?;
        if stage == 1 {
            // The first stator has level walls.
            gaps[0] = gaps[0].in_height(process, between.height)?;
        }
        let inlet = gaps[gaps.len() - 1];
        rows.push(plan(process, format!("stator {stage}"), [&inlet, &between], 0.0, zweifel));
        rows.push(plan(process, format!("rotor {stage}"), [&between, &exit], shaft_speed, zweifel));
        gaps.extend([between, exit]);
    }

    let (first, last) = (gaps[1], gaps[2 * stages]);
    let machs = rows.iter().zip(&gaps[1..]);
    let mach =
        bounds(machs.map(|(row, gap)| gap.speed(0.5, row.shaft_speed) / gap.state.sound_speed)).1;
    let mut sketch = Sketch { shaft_speed, strain: mach / 0.9, ..Sketch::default() };
    sketch.checks.extend(height_checks([&last, &first], 0.58));
    sketch.checks.push(Check::most("relative_mach_number", mach, 1.25, "Allow more stages"));
    let fitted: Vec<usize> = (1..2 * stages).step_by(2).chain([2 * stages]).collect();
    let ducts = [first.height, 0.5 * last.height];
    let placed = lay_out(process, &mut sketch, (&rows, &gaps), &fitted, ducts)?;
    sketch.components.push(ComponentKind::DuctAlongWalls.named("inlet duct"));
    for (plan, placed) in rows.iter().zip(&placed) {
        add_row(process, &mut sketch, plan, placed)?;
    }
    sketch.components.push(ComponentKind::DuctAlongWalls.named("exit duct"));
    Ok(sketch)
}
