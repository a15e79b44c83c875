//! Laws of angle and thickness, edges and stacking, against shapes that are known in closed form.

use super::{exported, row, section, stage};
use crate::{largest, machine};
use approx::{assert_abs_diff_eq, assert_relative_eq};

fn stator(keys: &str) -> String {
    format!(
        "AxialStator(blades: 12, axial_chord: 50, inlet: (hub_radius: 100, shroud_radius: 160), exit: (), {keys})"
    )
}

#[test]
fn laws_are_their_bezier_polynomials_and_are_joined_along_the_span() {
    let blade = row(
        &stator(
            "angle_law: [(span: 0, points: [40, 10, 20]), (span: 1, points: [60, 50, 30, 20, 0], join: Bezier)],
             thickness_law: [1, 5, 1], nose: Cut, tail: Cut",
        ),
        &[],
    );
    let hub = |u: f64| 40.0 * (1.0 - u).powi(2) + 20.0 * u * (1.0 - u) + 20.0 * u * u;
    let tip = |u: f64| {
        let v = 1.0 - u;
        60.0 * v.powi(4) + 200.0 * u * v.powi(3) + 180.0 * (u * v).powi(2) + 80.0 * u.powi(3) * v
    };
    for (which, share) in [0.0, 0.5, 1.0].into_iter().enumerate() {
        let own = section(&blade, which);
        for (k, &u) in own.chord_fraction.iter().enumerate() {
            assert_abs_diff_eq!(own.angle[k], hub(u) + share * (tip(u) - hub(u)), epsilon = 0.01);
        }
        assert_relative_eq!(blade.sheet.max_thickness[which].unwrap(), 0.003, max_relative = 0.01);
    }
}

#[test]
fn a_law_without_ends_takes_them_from_the_edges_and_each_point_is_a_key() {
    let text = "AxialStator(blades: 12, axial_chord: 50, angle_law: [(0.5, 10)],
        inlet: (hub_radius: 100, shroud_radius: 160, angle: [40, 60, 44]), exit: (angle: 20))";
    let middle = |settings: &[(&str, &str)]| {
        let blade = row(text, settings);
        assert_abs_diff_eq!(blade.inlet_angle[1], 60.0, epsilon = 0.01);
        section(&blade, 1).angle[40]
    };
    assert_abs_diff_eq!(middle(&[]), 25.0, epsilon = 0.01);
    assert_abs_diff_eq!(middle(&[("components.0.angle_law.0.value", "30")]), 35.0, epsilon = 0.01);
    assert_abs_diff_eq!(middle(&[("components.0.exit.angle", "0")]), 20.0, epsilon = 0.01);
}

#[test]
fn a_linear_theta_law_is_a_helix() {
    let blade = row(&stator("theta_law: [0, 20], thickness_law: [2]"), &[]);
    for (angle, radius) in blade.exit_angle.into_iter().zip([100.0, 130.0, 160.0]) {
        let exact = (radius * 20f64.to_radians() / 50.0).atan().to_degrees();
        assert_abs_diff_eq!(angle, exact, epsilon = 1e-3);
    }
}

#[test]
fn a_wheels_law_counts_against_its_rotation() {
    let wheel = "Impeller(blades: 12, angle_law: [55, 30, 35], thickness_law: [1, 2, 1],
        inlet: (hub_radius: 30, shroud_radius: 70), exit: (radius: 120, width: 12))";
    for (speed, sign) in [("9000", -1.0), ("-9000", 1.0)] {
        let blade = row(wheel, &[("operating_point.speed", speed)]);
        assert_abs_diff_eq!(blade.inlet_angle[2], sign * 55.0, epsilon = 0.01);
        assert_abs_diff_eq!(blade.exit_angle[0], sign * 35.0, epsilon = 0.01);
    }
}

#[test]
fn an_edge_is_a_circle_an_ellipses_tip_or_a_cut() {
    let half_widths = |nose: &str| {
        let keys = format!("angle_law: [0], thickness_law: [4], nose: {nose}");
        let hub =
            exported(&machine(&stage(&format!("components: [{}]", stator(&keys))), &[])).remove(0);
        let front = hub.into_iter().filter(|point| point[2] < 0.02);
        front.map(|[x, y, z]| (1e3 * z, 100.0 * y.atan2(x).abs())).collect::<Vec<_>>()
    };
    let miss = |nose: &str, exact: &dyn Fn(f64) -> f64| {
        largest(half_widths(nose).into_iter().map(|(z, half)| half - exact(z.max(0.0))))
    };
    assert!(miss("Round", &|z| (4.0 - (2.0 - z).max(0.0).powi(2)).sqrt()) < 5e-3);
    assert!(miss("Cut", &|_| 2.0) < 1e-6);
    assert!(
        miss("Elliptic(3)", &|z| 2.0 * (1.0 - (1.0 - z / 12.0).max(0.0).powi(4)).sqrt()) < 5e-3
    );
    // An ellipse with semi-axes of 6 and 2 has a tip radius of 2/3.
    let (z, half) = half_widths("Elliptic(3)")[1];
    assert_relative_eq!(half * half / (2.0 * z), 2.0 / 3.0, max_relative = 0.01);
}

#[test]
fn lean_and_bow_move_the_stacking_line() {
    let sideways = |keys: &str| {
        let keys = format!("angle_law: [0], thickness_law: [2], stacking: LeadingEdge, {keys}");
        let all = exported(&machine(&stage(&format!("components: [{}]", stator(&keys))), &[]));
        [5, 10].map(|j| 1e3 * all[j][0][1] / all[j][0][0] * all[j][0][0].hypot(all[j][0][1]))
    };
    assert_relative_eq!(
        sideways("lean: 10")[1],
        60.0 * 10f64.to_radians().tan(),
        max_relative = 1e-4
    );
    let (bow, [middle, tip]) = (20f64.to_radians(), sideways("bow: 20"));
    assert_relative_eq!(middle, -30.0 * bow.cos().ln() / bow, max_relative = 1e-3);
    assert_abs_diff_eq!(tip, 0.0, epsilon = 1e-3);
}

#[test]
fn a_ruled_blade_lies_on_straight_lines() {
    let off_line = |surface: &str| {
        let wheel = format!(
            "components: [Impeller(blades: 12, surface: {surface}, thickness_law: [1, 2, 1],
                angle_law: [(span: 0, points: [35, 10, 20, 35]), (span: 0.5, points: [52, 45, 40, 35]), (span: 1, points: [60, 55, 35, 35])],
                inlet: (hub_radius: 30, shroud_radius: 70), exit: (radius: 120, width: 12))]"
        );
        let all = exported(&machine(&stage(&wheel), &[]));
        let miss = |k: usize| {
            let [hub, middle, tip] = [0, 5, 10].map(|j| all[j][k]);
            largest((0..3).map(|i| middle[i] - 0.5 * (hub[i] + tip[i])))
        };
        largest((0..all[0].len()).map(miss))
    };
    assert!(off_line("Free") > 1e-3);
    // The points lie on the lines' surface, and this little off the line of their own index.
    assert!(off_line("Ruled") < 6e-5, "{}", off_line("Ruled"));
}

#[test]
fn splitters_at_a_turbines_inlet_leave_its_exducer_alone() {
    let rotor = "RadialRotor(blades: 11, inlet: (radius: 60, width: 13, thickness: 1),
        exit: (hub_radius: 14, shroud_radius: 41, mean_angle: 55, thickness: 1))";
    let (plain, split) = (row(rotor, &[]), row(rotor, &[("components.0.splitters", "(end: 0.4)")]));
    assert_eq!(split.splitters, 11);
    assert_relative_eq!(split.throat_area, plain.throat_area, max_relative = 1e-9);
    let splitter = split.sheet.sections.iter().find(|own| own.blade == 1).unwrap();
    assert_eq!([splitter.chord_fraction[0], splitter.chord_fraction[80]], [0.0, 0.4]);

    let solved = |splitters: &[(&str, &str)]| crate::solve("radial-turbine-stage", splitters);
    let [plain, split] = [&[][..], &[("components.rotor.splitters", "(end: 0.4)")]].map(solved);
    // More blades at the inlet add friction, and so pass a little less at one ratio.
    let lost = 1.0 - crate::overall(&split).mass_flow / crate::overall(&plain).mass_flow;
    assert!((0.0..0.02).contains(&lost), "{lost}");
    let wrong = machine("radial-turbine-stage", &[("components.rotor.splitters", "(start: 0.3)")]);
    assert!(bladerow::describe(&wrong).warnings.iter().any(|own| own.contains("exducer")));
}
