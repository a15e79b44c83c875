//! The named sections against their published ordinates and their own parameters.

use super::{exported, row, section, stage};
use crate::{largest, machine, overall, steps};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladerow::{CascadeCase, CascadeMethod, Machine, Side};
use std::f64::consts::TAU;

/// (x, y) over the chord round a blade of this camber, whose chord lies along the axis.
fn outline(name: &str, camber: f64) -> Vec<(f64, f64)> {
    let half = 0.5 * camber;
    let text = format!(
        "components: [AxialStator(blades: 40, chord: 100, max_thickness: 10, section: {name}, stacking: LeadingEdge,
            inlet: (hub_radius: 1000, shroud_radius: 1100, angle: {half}), exit: (angle: {}))]",
        -half
    );
    let hub = exported(&machine(&stage(&text), &[])).remove(0);
    hub.into_iter().map(|[x, y, z]| (10.0 * z, 10.0 * y.atan2(x))).collect()
}

/// The two sides at a fraction of the chord.
fn sides(outline: &[(f64, f64)], x: f64) -> Vec<f64> {
    let pairs = outline.windows(2).filter(|p| (p[0].0 < x) != (p[1].0 < x));
    pairs.map(|p| p[0].1 + (p[1].1 - p[0].1) * (x - p[0].0) / (p[1].0 - p[0].0)).collect()
}

#[test]
fn the_base_profiles_have_their_published_ordinates() {
    let naca = [(0.0125, 1.169), (0.1, 3.040), (0.4, 4.996), (0.6, 4.146)];
    let c4 = [(0.0125, 1.65), (0.1, 4.02), (0.3, 5.0), (0.8, 2.54)];
    for (name, ordinates) in [("Naca65", naca), ("C4", c4)] {
        let outline = outline(name, 0.0);
        for (x, half) in ordinates {
            assert_abs_diff_eq!(100.0 * sides(&outline, x)[0].abs(), half, epsilon = 0.05);
        }
    }
}

/// The line for even loading is y = -Cl [(1 - x) ln(1 - x) + x ln x] / 4π, and tan(θ/4) = 0.1103 Cl.
#[test]
fn naca_65_has_the_mean_line_for_even_loading() {
    let outline = outline("Naca65", 4.0 * (0.1103f64 * 0.4).atan().to_degrees());
    for x in [0.1f64, 0.25, 0.5, 0.85] {
        let exact = -0.4 / (2.0 * TAU) * ((1.0 - x) * (1.0 - x).ln() + x * f64::ln(x));
        assert_abs_diff_eq!(0.5 * sides(&outline, x).iter().sum::<f64>(), exact, epsilon = 1e-3);
    }
}

#[test]
fn arcs_and_camber_laws_turn_as_they_are_told() {
    // The share of the camber that is made at 0.4 of the camber line's length.
    let cases = [
        ("DoubleArc", 0.4),
        ("MultipleArc(transition: 0.4, front_turning: 0.1)", 0.1),
        ("ControlledDiffusion(camber: [0, 1, 1])", 0.64),
    ];
    for (name, share) in cases {
        let blade = row(
            &format!(
                "AxialStator(blades: 20, chord: 50, section: {name}, inlet: (hub_radius: 100, shroud_radius: 120, angle: 55), exit: (angle: 25))"
            ),
            &[],
        );
        let (own, mut arc) = (section(&blade, 1), vec![0.0]);
        for k in 1..own.m.len() {
            arc.push(arc[k - 1] + (own.m[k] - own.m[k - 1]) / own.angle[k].to_radians().cos());
        }
        let k = arc.partition_point(|s| *s < 0.4 * arc[arc.len() - 1]);
        assert_abs_diff_eq!(own.angle[k], 55.0 - 30.0 * share, epsilon = 0.9);
        assert_abs_diff_eq!(blade.exit_angle[1], 25.0, epsilon = 0.02);
        assert_relative_eq!(blade.sheet.chord[1], 0.05, max_relative = 1e-3);
    }
}

/// A thicker nose likes more incidence, so it loses less where the flow is throttled.
#[test]
fn the_correlation_knows_the_section() {
    let efficiency = |name: &str, flow: &str| {
        let text = format!(
            "losses: Predicted, components: [AxialRotor(blades: 24, chord: 40, max_thickness: 4, section: {name},
                inlet: (hub_radius: 100, shroud_radius: 120, angle: -52), exit: (angle: -35))]"
        );
        let machine = machine(&stage(&text), &[("operating_point.mass_flow", flow)]);
        overall(&bladerow::point(&machine, bladerow::Method::Meanline)).efficiency_tt.unwrap()
    };
    assert!(efficiency("C4", "1.0") > efficiency("Naca65", "1.0"));
    assert!(efficiency("Naca65", "1.0") > efficiency("DoubleArc", "1.0"));
    assert!(efficiency("C4", "1.5") < efficiency("DoubleArc", "1.5"));
}

#[test]
fn a_turbine_section_has_its_parameters_and_no_jump_of_curvature() {
    let blade = row(
        "AxialStator(blades: 60, axial_chord: 40, throat: 17, max_thickness: 9, stagger: 42,
            section: Turbine(inlet_wedge: 24, exit_wedge: 6, uncovered_turning: 11),
            inlet: (hub_radius: 395, shroud_radius: 405, angle: -10, thickness: 3), exit: (angle: 66, thickness: 0.8))",
        &[],
    );
    let sheet = &blade.sheet;
    assert_relative_eq!(blade.throat[1], 0.017, max_relative = 1e-3);
    assert_abs_diff_eq!(blade.inlet_angle[1], -10.0, epsilon = 0.1);
    assert_abs_diff_eq!(blade.exit_angle[1], 66.0, epsilon = 0.1);
    assert_abs_diff_eq!(sheet.stagger[1], 42.0, epsilon = 0.1);
    assert_relative_eq!(sheet.max_thickness[1].unwrap(), 0.009, max_relative = 0.02);
    assert_abs_diff_eq!(sheet.exit_wedge_angle[1].unwrap(), 6.0, epsilon = 0.7);
    assert_abs_diff_eq!(sheet.uncovered_turning[1].unwrap(), 11.0, epsilon = 0.5);
    let own = section(&blade, 1);
    for side in [&own.suction_curvature, &own.pressure_curvature] {
        // From the end of the nose's run-out, over the crown and the throat.
        let flank: Vec<f64> = side[18..70].iter().map(|own| own.unwrap()).collect();
        let steps = flank.windows(2).map(|pair| pair[1] - pair[0]);
        assert!(largest(steps) < 0.25 * largest(flank.iter().copied()), "{flank:?}");
    }
}

fn nozzle([inlet, exit]: [f64; 2], blades: usize) -> Machine {
    let text = format!(
        "losses: Predicted, components: [Duct(length: 40), AxialStator(name: \"nozzle\", blades: {blades}, axial_chord: 40,
            inlet: (hub_radius: 480, shroud_radius: 520, angle: {inlet}), exit: (angle: {exit})), Duct(length: 40)]"
    );
    let settings =
        [("inlet.flow_angle", &*inlet.to_string()), ("operating_point.pressure_ratio_ts", "1.1")];
    machine(&stage(&text), &settings)
}

#[test]
fn a_default_nozzle_opens_by_its_exit_angle_and_has_no_spike() {
    for (exit, blades) in steps(4, 50.0, 80.0).zip([90, 80, 66, 56]) {
        let machine = nozzle([0.0, exit], blades);
        let by_cosine = TAU * 0.5 / blades as f64 * exit.to_radians().cos();
        assert_relative_eq!(super::first_row(&machine).throat[1], by_cosine, max_relative = 0.05);
        let case = CascadeCase::of_row(&machine, &[("row", "nozzle")]).unwrap();
        let flow = bladerow::cascade(&case, CascadeMethod::Potential);
        assert_abs_diff_eq!(flow.exit_angle.unwrap(), exit, epsilon = 2.0);
        assert_abs_diff_eq!(flow.throughflow_exit_angle.unwrap(), exit, epsilon = 2.0);
        assert!(flow.peak_mach.unwrap() < 1.25 * flow.exit.as_ref().unwrap().mach, "{exit}");
        let front = flow.surface.iter().filter(|own| own.side == Side::Suction && own.x < 0.004);
        let speeds: Vec<f64> = front.map(|own| own.velocity_ratio).collect();
        assert!(
            largest(speeds.iter().copied()) < 1.05 * speeds[speeds.len() - 1],
            "{exit}: {speeds:?}"
        );
    }
}

#[test]
fn a_default_nozzle_of_few_blades_still_opens_by_its_exit_angle() {
    for (angles, axial_solidity) in [([0.0, 65.0], 0.5), ([0.0, 80.0], 0.4), ([-50.0, 72.0], 0.7)] {
        let blades = (axial_solidity * TAU * 500.0 / 40.0) as usize;
        let by_cosine = TAU * 0.5 / blades as f64 * f64::to_radians(angles[1]).cos();
        let row = super::first_row(&nozzle(angles, blades));
        assert_relative_eq!(row.throat[1], by_cosine, max_relative = 0.05);
    }
}

#[test]
fn a_default_radial_nozzle_opens_by_its_exit_angle() {
    for exit in steps(4, 50.0, 80.0) {
        let vanes = format!(
            "RadialVanes(blades: 19, inlet: (radius: 135, width: 10, angle: 30), exit: (radius: 100, angle: {exit}))"
        );
        let by_cosine = TAU * 0.1 / 19.0 * exit.to_radians().cos();
        assert_relative_eq!(row(&vanes, &[]).throat[1], by_cosine, max_relative = 0.05);
    }
}
