//! The geometry sheet against shapes whose answers are known.

use crate::{machine, steps};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladerow::{Method, Report, RowDescription, SheetSection, describe};
use std::f64::consts::{PI, TAU};

fn row(rest: &str) -> RowDescription {
    let text = format!(
        "Machine(format: 1, fluid: PerfectGas(), length_unit: mm, inlet: (total_pressure: 1e5, total_temperature: 290),
            operating_point: (speed: 9000, mass_flow: 1.5), {rest})"
    );
    describe(&machine(&text, &[])).components.into_iter().find_map(|own| own.row).unwrap()
}

/// The chord fraction and the value at each node that has one, between two chord fractions.
fn between<T: Copy + Into<Option<f64>>>(
    section: &SheetSection,
    values: &[T],
    [from, to]: [f64; 2],
) -> Vec<(f64, f64)> {
    let nodes = section.chord_fraction.iter().zip(values).filter(|&(&u, _)| from <= u && u <= to);
    let found: Vec<_> = nodes.filter_map(|(&u, &value)| Some((u, value.into()?))).collect();
    assert!(found.len() > 8);
    found
}

#[track_caller]
fn assert_all(values: Vec<(f64, f64)>, exact: impl Fn(f64) -> f64, tolerance: f64) {
    for (chord, value) in values {
        assert!(
            (value - exact(chord)).abs() < tolerance,
            "{value} for {} at {chord}",
            exact(chord)
        );
    }
}

const ALL: [f64; 2] = [0.0, 1.0];

#[test]
fn plates_have_their_thickness_and_leave_their_area() {
    let plates = row(
        "components: [AxialStator(blades: 30, splitters: [(start: 0.5)], max_thickness: 2, chord: 60,
            inlet: (hub_radius: 100, shroud_radius: 120, angle: 50, thickness: 2), exit: (angle: 50, thickness: 2))]",
    );
    let (sheet, cosine) = (&plates.sheet, 50f64.to_radians().cos());
    for (j, radius) in [0.1, 0.11, 0.12].into_iter().enumerate() {
        assert_relative_eq!(sheet.chord[j], 0.06, max_relative = 1e-6);
        assert_abs_diff_eq!(sheet.stagger[j], 50.0, epsilon = 1e-6);
        assert_relative_eq!(sheet.max_thickness[j].unwrap(), 0.002, max_relative = 1e-4);
        assert_abs_diff_eq!(sheet.inlet_wedge_angle[j].unwrap(), 0.0, epsilon = 0.01);
        assert_abs_diff_eq!(sheet.exit_wedge_angle[j].unwrap(), 0.0, epsilon = 0.01);
        let blocked = 60.0 * 0.002 / (TAU * radius);
        assert_relative_eq!(sheet.throat_over_pitch[j], cosine - blocked, max_relative = 1e-3);

        let (main, splitter) = (&sheet.sections[j], &sheet.sections[3 + j]);
        assert_all(between(main, &main.angle, ALL), |_| 50.0, 1e-6);
        let wrap = |u: f64| (0.06 * 50f64.to_radians().sin() * u / radius).to_degrees();
        assert_all(between(main, &main.wrap, ALL), |u| main.wrap[0] + wrap(u), 1e-6);
        assert_all(between(main, &main.thickness, ALL), |_| 0.002, 1e-7);
        assert_all(between(main, &main.suction_curvature, [0.1, 0.9]), |_| 0.0, 1e-3);
        assert_all(between(main, &main.meridional_curvature, ALL), |_| 0.0, 1e-3);
        // The nose is a circle.
        assert_relative_eq!(main.pressure_curvature[2].unwrap(), 1e3, max_relative = 1e-3);
        assert_eq!((splitter.blade, splitter.chord_fraction[0]), (1, 0.5));
        assert_all(between(splitter, &splitter.thickness, [0.6, 1.0]), |_| 0.002, 1e-5);
    }
    assert_eq!(sheet.uncovered_turning, [None; 3]);
    for (&chord, &area) in sheet.passage.chord_fraction.iter().zip(&sheet.passage.area) {
        for (range, blades) in [(0.1..0.5, 30.0), (0.6..0.9, 60.0)] {
            let exact = 0.02 * (TAU * 0.11 * cosine - blades * 0.002);
            assert!(!range.contains(&chord) || (area / exact - 1.0).abs() < 1e-4, "{chord}");
        }
    }
}

#[test]
fn the_covered_passage_between_plates_has_their_normal_gap() {
    let passage = row(
        "components: [AxialStator(blades: 30, splitters: [(start: 0.5)], max_thickness: 2, chord: 120, throat: 10,
            inlet: (hub_radius: 100, shroud_radius: 120, angle: 50, thickness: 2), exit: (angle: 50, thickness: 2))]",
    )
    .sheet
    .passage;
    let exact = |blades: f64| 0.02 * (TAU * 0.11 * 50f64.to_radians().cos() - blades * 0.002);
    assert_relative_eq!(passage.drawn_throat_area, exact(60.0), max_relative = 1e-3);
    // Clear of the cuts that start on a nose or a tail.
    for (range, blades) in [(0.1..0.49, 30.0), (0.52..0.92, 60.0)] {
        let cuts = passage.covered_chord_fraction.iter().zip(&passage.covered_area);
        let areas: Vec<_> = cuts.filter(|(chord, _)| range.contains(*chord)).collect();
        assert!(areas.len() >= 3);
        for (_, &area) in areas {
            assert_relative_eq!(area, exact(blades), max_relative = 1e-3);
        }
    }
}

/// A turbine blade on a cylinder, whose camber line is an arc of radius 40 from 0° to 60°. It is 1.6 thick,
/// and has round ends.
fn arc(mirror: bool) -> RowDescription {
    let exit = PI / 3.0;
    let at = |angle: f64, towards: f64| {
        (40.0 * angle.sin() + 0.8 * towards.cos(), -40.0 * angle.cos() + 0.8 * towards.sin())
    };
    let upper = steps(60, 0.0, exit).map(|angle| at(angle, angle + 0.5 * PI));
    let tail = steps(24, exit + 0.5 * PI, exit - 0.5 * PI).map(|towards| at(exit, towards));
    let lower = steps(60, exit, 0.0).map(|angle| at(angle, angle - 0.5 * PI));
    let nose = steps(24, -0.5 * PI, -1.5 * PI).map(|towards| at(0.0, towards));
    let outline: Vec<_> = upper.chain(tail).chain(lower).chain(nose).collect();
    let sections = steps(11, 100.0, 120.0).map(|radius| {
        outline.iter().map(|&(z, y)| (z, radius, (y / radius).to_degrees())).collect::<Vec<_>>()
    });
    row(&format!(
        "walls: (hub: [(-30, 100), (70, 100)], shroud: [(-30, 120), (70, 120)]),
        components: [Stator(blades: 30, mirror: {mirror}, shape: Surface(sections: {:?}))]",
        sections.collect::<Vec<_>>()
    ))
}

#[test]
fn a_circular_arc_has_its_curvature_and_uncovered_turning_in_either_hand() {
    for mirror in [false, true] {
        let sheet = arc(mirror).sheet;
        for (j, radius) in [100.0, 110.0, 120.0].into_iter().enumerate() {
            let own = &sheet.sections[j];
            assert_all(between(own, &own.suction_curvature, [0.08, 0.92]), |_| 1e3 / 40.8, 0.5);
            assert_all(between(own, &own.pressure_curvature, [0.08, 0.9]), |_| -1e3 / 39.2, 0.5);
            assert_all(between(own, &own.thickness, ALL), |_| 0.0016, 1e-5);
            assert_abs_diff_eq!(sheet.inlet_wedge_angle[j].unwrap(), 0.0, epsilon = 0.5);
            assert_abs_diff_eq!(sheet.exit_wedge_angle[j].unwrap(), 0.0, epsilon = 0.5);
            // The throat lies on the line from the arc's centre to that of the next trailing edge.
            let foot = (40.0 * (PI / 3.0).sin()).atan2(20.0 + TAU * radius / 30.0).to_degrees();
            assert_abs_diff_eq!(sheet.uncovered_turning[j].unwrap(), 60.0 - foot, epsilon = 0.2);
        }
    }
}

/// A straight vane at 65° from a radius of 100 reaches the radius r after this length.
fn vane_length(radius: f64) -> f64 {
    let (sine, cosine) = 65f64.to_radians().sin_cos();
    (radius * radius - (100.0 * sine).powi(2)).sqrt() - 100.0 * cosine
}

#[test]
fn a_wedge_with_cut_off_edges_has_its_angle_and_straight_sides() {
    let section = |z: f64| {
        let point = |radius: f64| {
            let theta = 65.0 - (100.0 * 65f64.to_radians().sin() / radius).asin().to_degrees();
            (z, radius, theta, 1.0 + 2.0 * 4f64.to_radians().tan() * vane_length(radius))
        };
        steps(41, 100.0, 150.0).map(point).collect::<Vec<_>>()
    };
    let sections = [section(10.0), section(0.0)];
    let sheet =
        row(&format!("components: [Stator(blades: 19, shape: Camber(sections: {sections:?}))]"))
            .sheet;
    assert_abs_diff_eq!(sheet.inlet_wedge_angle[1].unwrap(), 8.0, epsilon = 0.1);
    assert_abs_diff_eq!(sheet.exit_wedge_angle[1].unwrap(), -8.0, epsilon = 0.1);
    let own = &sheet.sections[1];
    for side in [&own.suction_curvature, &own.pressure_curvature] {
        // A log spiral here has 6 to 9.
        assert_all(between(own, side, [0.1, 0.85]), |_| 0.0, 0.3);
    }
}

/// Ahead of its thickest point a generated blade's thickness is a parabola.
#[test]
fn the_wedge_angle_is_that_where_the_nose_ends() {
    for angle in [0, 55] {
        let sheet = row(&format!(
            "components: [AxialStator(blades: 12, chord: 60, max_thickness: 9, max_thickness_position: 0.4,
                inlet: (hub_radius: 100, shroud_radius: 120, angle: {angle}, thickness: 3), exit: (angle: {angle}, thickness: 1))]"
        ))
        .sheet;
        // The chord runs between the planes that touch the two circles.
        let centres = 60.0 - 2.0 / f64::from(angle).to_radians().cos();
        let exact = 2.0 * (6.0 / (0.4 * centres)).asin().to_degrees();
        assert_abs_diff_eq!(sheet.inlet_wedge_angle[1].unwrap(), exact, epsilon = 0.7);
        assert_relative_eq!(sheet.max_thickness[1].unwrap(), 0.009, max_relative = 2e-3);
    }
}

#[test]
fn a_leaned_plate_has_its_lean_and_is_thinner_than_its_section() {
    let sheet = row(
        "components: [RadialVanes(blades: 24, lean: 30, splitters: [(start: [0.2, 0.5])],
            inlet: (radius: 100, width: 10, angle: 65, thickness: 2), exit: (radius: 150, thickness: 2))]",
    )
    .sheet;
    // Each section is the last one turned about the axis, so the slope grows with the radius.
    let radius = |u: f64| 1.0 + 0.5 * u;
    let slope = |u: f64| 30f64.to_radians().tan() * radius(u);
    let cosine = |u: f64| (65f64.to_radians().sin() / radius(u)).asin().cos();
    for own in &sheet.sections {
        assert_all(between(own, &own.lean, ALL), |u| slope(u).atan().to_degrees(), 0.02);
        let normal = |u: f64| 0.002 / (slope(u) * cosine(u)).hypot(1.0);
        assert_all(between(own, &own.normal_thickness, [0.6, 1.0]), normal, 1e-5);
    }
}

/// On a cone, and between swept edges, a screw's sections are thicker than the screw is.
#[test]
fn radial_elements_have_the_normal_thickness_of_their_table() {
    let sheet = row(
        "walls: (hub: [(-20, 40), (120, 180)], shroud: [(-40, 60), (100, 200)]),
        components: [Rotor(blades: 12, shape: RadialElements(
            leading_edge: [(10, 70), (0, 100)], trailing_edge: [(70, 130), (40, 140)], camber: [(-10, 0), (80, -60)],
            thickness: (z: [-10, 80], radius: [60, 150], values: [[1, 1], [1, 1]])))]",
    )
    .sheet;
    for own in &sheet.sections {
        assert_all(between(own, &own.normal_thickness, ALL), |_| 0.001, 2e-6);
        assert!(own.thickness[40].unwrap() > 0.0011);
    }
}

/// The two sides of straight vanes turn by nothing, though their angle changes.
#[test]
fn a_straight_nozzle_vane_has_no_uncovered_turning() {
    let sheet = row(
        "components: [RadialVanes(blades: 30, inlet: (radius: 100, width: 10, angle: 50, thickness: 1), exit: (radius: 80, thickness: 1))]",
    )
    .sheet;
    assert_abs_diff_eq!(sheet.uncovered_turning[1].unwrap(), 0.0, epsilon = 0.2);
}

#[test]
fn the_walls_of_a_bend_have_their_curvature() {
    let wall = |radius: f64| {
        let angles = steps(31, 0.0, 0.5 * PI);
        angles.map(move |angle| (radius * angle.sin(), 150.0 - radius * angle.cos(), 0.0, 1.0))
    };
    let sections = [100.0, 50.0].map(|radius| wall(radius).collect::<Vec<_>>());
    let sheet =
        row(&format!("components: [Rotor(blades: 12, shape: Camber(sections: {sections:?}))]"))
            .sheet;
    for (own, exact) in [(&sheet.sections[0], 10.0), (&sheet.sections[2], 20.0)] {
        assert_all(between(own, &own.meridional_curvature, [0.1, 0.9]), |_| exact, 0.05);
    }
}

#[test]
fn every_example_has_a_whole_sheet() {
    for name in bladerow::example_names().filter(|name| !crate::file(name, &[]).is_channel()) {
        for row in describe(&machine(name, &[])).components.into_iter().filter_map(|own| own.row) {
            let sheet = &row.sheet;
            let figures = [sheet.max_thickness, sheet.inlet_wedge_angle, sheet.exit_wedge_angle];
            assert!(figures.concat().iter().all(|own| own.is_some_and(f64::is_finite)), "{name}");
            for own in &sheet.sections {
                let lists =
                    [&own.normal_thickness, &own.suction_curvature, &own.pressure_curvature];
                let values = lists.into_iter().flatten().flatten().chain(&own.lean);
                assert!(values.chain(&sheet.passage.area).all(|own| own.is_finite()), "{name}");
            }
        }
    }
}

#[test]
fn check_and_the_page_have_the_sheets_and_the_volute() {
    let machine = machine("radial-turbine-stage", &[]);
    let folder = tempfile::tempdir().unwrap();
    Report::of_check(&machine).write(&folder, false).unwrap();
    let result = bladerow::point(&machine, Method::Meanline);
    Report::of_run(&machine, &result).write(&folder, false).unwrap();
    let text = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(text("sheet.csv").lines().count(), 1 + 2 * 3);
    assert!(text("sheet-sections.csv").starts_with("row,blade,span,chord_fraction,m,angle"));
    assert!(text("sheet-passage.csv").starts_with("row,cut,chord_fraction,area\nnozzle,annulus,"));
    assert!(text("check-row-02-sheet.svg").contains("rotor: geometry sheet"));
    assert!(text("check-volute-inlet.svg").contains("full section"));
    assert!(text("rows.csv").contains("choke_margin,method,loading,"));

    let page = text("report.html");
    for part in ["rotor: geometry sheet", "full section", "inlet wedge", "#geometry-sheets"] {
        assert!(page.contains(part), "{part}");
    }
    assert_eq!(page.matches(">Geometry</h2>").count(), 1);
    let scaled = crate::machine("radial-turbine-stage", &[("format", "1")]);
    assert!(describe(&scaled).to_string().contains("nozzle: the throat is the given one"));
}
