//! Walls and edges by control points, and wheels whose inlet is not axial.

use super::{first_row, stage};
use crate::{machine, overall, solve};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladerow::{ComponentDescription, describe};

fn components(rest: &str, settings: &[(&str, &str)]) -> Vec<ComponentDescription> {
    describe(&machine(&stage(rest), settings)).components
}

const ROW: &str =
    "AxialStator(blades: 12, position: 50, axial_chord: 25, inlet: (angle: 10), exit: (angle: 10))";

#[test]
fn a_wall_is_the_curve_of_its_control_points() {
    let hub_at_middle = |join: &str, settings: &[(&str, &str)]| {
        let walls = format!(
            "walls: (join: {join}, hub: [(0, 100), (25, 100), (50, 116), (75, 100), (100, 100)], shroud: [(0, 150), (100, 150)])"
        );
        components(&format!("{walls}, components: [{ROW}]"), settings)[1].inlet.hub[1]
    };
    // The middle of five points weighs 6/16 in a Bézier curve, and 1/2 in a B-spline.
    assert_relative_eq!(hub_at_middle("Bezier", &[]), 0.106, max_relative = 1e-6);
    assert_relative_eq!(hub_at_middle("BSpline", &[]), 0.108, max_relative = 1e-6);
    assert_relative_eq!(
        hub_at_middle("BSpline", &[("walls.hub.2.r", "120")]),
        0.110,
        max_relative = 1e-6
    );
}

#[test]
fn an_edge_by_control_points_is_cut_to_the_walls() {
    let all = components(
        "walls: (hub: [(0, 100), (100, 100)], shroud: [(0, 150), (100, 150)]),
         components: [Stator(blades: 12, leading_edge: [(20, 95), (40, 125), (20, 155)], trailing_edge: [(60, 100), (70, 150)],
            angle_law: [30, 0], thickness_law: [2])]",
        &[],
    );
    let nose = 20.0 + 40.0 * (1.0 / 12.0) * (11.0 / 12.0);
    assert_relative_eq!(all[1].inlet.hub[0], 1e-3 * nose, max_relative = 1e-5);
    assert_relative_eq!(all[1].row.as_ref().unwrap().length[1], 0.035, max_relative = 1e-4);
}

#[test]
fn a_wheels_control_points_follow_its_dimensions() {
    let wheel = "components: [Impeller(blades: 12, axial_length: 60, hub_curve: [(1, 0)], shroud_curve: [(0.5, 0), (1, 0.1), (1, 0.6)],
        inlet: (hub_radius: 30, shroud_radius: 60, shroud_angle: 55), exit: (radius: 90, width: 10))]";
    // The parabola with two equal legs at a right angle is 1 + asinh(1)/√2 times as long as one.
    let exact = 1.0 + 1f64.asinh() / 2f64.sqrt();
    let hub = |settings: &[(&str, &str)]| first_row(&machine(&stage(wheel), settings)).length[0];
    assert_relative_eq!(hub(&[]), 0.06 * exact, max_relative = 1e-4);
    let larger = [("components.0.exit.radius", "110"), ("components.0.axial_length", "80")];
    assert_relative_eq!(hub(&larger), 0.08 * exact, max_relative = 1e-4);
}

const PLUG_FAN: &str = "losses: Predicted, components: [
    RadialDuct(inlet: (radius: 190, width: 160), exit_radius: 210),
    Impeller(name: \"wheel\", blades: 7,
        inlet: (radius: 210, width: 160, angle: 70, thickness: 2),
        exit: (radius: 315, width: 140, backsweep: 60, thickness: 2))]";

#[test]
fn a_radial_inlet_does_eulers_work() {
    let point = [("operating_point.speed", "1450"), ("operating_point.mass_flow", "2.4")];
    let wheel = &components(PLUG_FAN, &point)[1];
    assert_abs_diff_eq!(wheel.inlet.shroud[0] - wheel.inlet.hub[0], -0.16, epsilon = 1e-9);
    assert_abs_diff_eq!(wheel.inlet.shroud[1], 0.21, epsilon = 1e-9);
    assert_abs_diff_eq!(wheel.row.as_ref().unwrap().inlet_angle[1], -70.0, epsilon = 0.05);

    let guided = [
        ("components.wheel.exit_flow", "Deviation(0)"),
        ("losses", "Lossless"),
        ("components.wheel.exit.width", "160"),
    ];
    let result = solve(&stage(PLUG_FAN), &[&point[..], &guided].concat());
    let speed = 1450.0 * std::f64::consts::TAU / 60.0 * 0.315;
    let radial = 2.4 / (1e5 / (287.05 * 290.0) * std::f64::consts::TAU * 0.315 * 0.16);
    let euler = 2.4 * speed * (speed - radial * 3f64.sqrt());
    assert_relative_eq!(overall(&result).power.abs(), euler, max_relative = 0.01);
    solve(&stage(PLUG_FAN), &point);
}

#[test]
fn a_mixed_inlet_stands_square_to_its_cone() {
    let rest = "components: [Duct(length: 30), Impeller(blades: 9,
        inlet: (hub_radius: 40, shroud_radius: 70, cone_angle: 30, shroud_angle: 55), exit: (radius: 120, width: 14, backsweep: 30))]";
    let eye = &components(rest, &[])[1].inlet;
    assert_abs_diff_eq!(
        eye.hub[0] - eye.shroud[0],
        0.03 * 30f64.to_radians().tan(),
        epsilon = 1e-9
    );
    solve(
        &stage(rest),
        &[("operating_point.speed", "20000"), ("operating_point.mass_flow", "1.2")],
    );
}

#[test]
fn a_wheel_with_a_large_eye_has_room_to_turn_its_flow() {
    let wheel = &components(
        "components: [Impeller(blades: 8, inlet: (hub_radius: 5.5, shroud_radius: 19, shroud_angle: 58), exit: (radius: 24, width: 3.6, backsweep: 40))]",
        &[],
    )[0];
    assert_relative_eq!(wheel.exit.hub[0] - wheel.inlet.hub[0], 0.3 * 0.048, max_relative = 0.05);
}
