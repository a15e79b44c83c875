//! A stated throat shapes the one blade that is solved and exported.

use super::{first_row, refusal, row};
use crate::{file, machine};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladerow::{ExportFormat, Machine, Report, describe};

fn throats(machine: &Machine) -> Vec<f64> {
    describe(machine)
        .components
        .iter()
        .filter_map(|own| Some(own.row.as_ref()?.throat_area))
        .collect()
}

fn through_export(machine: &Machine) -> Machine {
    let folder = tempfile::tempdir().unwrap();
    Report::of_geometry(machine, ExportFormat::GeomTurbo).unwrap().write(&folder, false).unwrap();
    let path = folder.path().join("machine.geomTurbo");
    bladerow::import(&[path], &[("mass_flow", "1")]).unwrap().file().machine().unwrap()
}

#[test]
fn the_exported_blades_have_the_analysed_throats() {
    let cases: [(&str, &[(&str, &str)]); 5] = [
        ("kofskey-two-stage", &[]),
        ("radial-turbine-stage", &[("components.rotor.throat_area", "1900")]),
        ("eckardt-o", &[("components.impeller.throat_area", "29000")]),
        ("stage-35", &[("components.stator.throat", "22.5")]),
        ("orc-turbine", &[]),
    ];
    for (name, settings) in cases {
        let machine = machine(name, settings);
        for (back, own) in throats(&through_export(&machine)).into_iter().zip(throats(&machine)) {
            assert!((back / own - 1.0).abs() < 5e-3, "{name}: {back} for {own}");
        }
    }
}

#[test]
fn the_examples_have_their_stated_throats() {
    for (name, stated) in [("kofskey-one-stage", 7.475e-3), ("radial-turbine-stage", 4.33e-3)] {
        let machine = machine(name, &[]);
        assert_relative_eq!(first_row(&machine).throat[1], stated, max_relative = 1e-3);
        assert!(Report::of_geometry(&machine, ExportFormat::Stl).unwrap().warnings().is_empty());
    }
}

#[test]
fn format_1_keeps_its_blade_and_says_that_it_is_another() {
    let machine = machine("radial-turbine-stage", &[("format", "1")]);
    assert!(throats(&through_export(&machine))[0] > 1.5 * throats(&machine)[0]);
    let report = Report::of_geometry(&machine, ExportFormat::TurboGrid).unwrap();
    assert!(report.warnings()[0].starts_with("nozzle: these are not the blades"));
}

#[test]
fn an_inducers_throat_leaves_its_edge_angles() {
    let [plain, bent] = [&[][..], &[("components.impeller.throat", "[10.5, 17, 21]")]]
        .map(|settings| first_row(&machine("eckardt-o", settings)));
    for (j, stated) in [0.0105, 0.017, 0.021].into_iter().enumerate() {
        assert_relative_eq!(bent.throat[j], stated, max_relative = 1e-3);
        assert_abs_diff_eq!(bent.inlet_angle[j], plain.inlet_angle[j], epsilon = 0.05);
        assert_abs_diff_eq!(bent.exit_angle[j], plain.exit_angle[j], epsilon = 0.05);
    }
}

#[test]
fn a_throat_that_cannot_be_met_is_refused_with_the_range_that_can() {
    let cases = [
        ("kofskey-one-stage", "stator 1.throat", "2"),
        ("radial-turbine-stage", "nozzle.throat", "15"),
        ("eckardt-o", "impeller.throat_area", "9000"),
        ("stage-35", "stator.throat", "40"),
    ];
    for (name, key, value) in cases {
        let key = &format!("components.{key}");
        let message = refusal(&file(name, &[(key, value)]));
        let range = message.split_once("give from ").unwrap_or_else(|| panic!("{message}")).1;
        let words: Vec<&str> = range.split([' ', ',']).collect();
        for end in [0, 3] {
            machine(name, &[(key, &words[end..end + 2].join(" "))]);
        }
    }
}

#[test]
fn a_wheel_holds_its_eye_angle_until_the_throat() {
    // The eye's area times the cosine of radial fibres' angle is π (√(c² + r²)·2c) between the radii.
    let by_cosine = |[hub, shroud]: [f64; 2], c: f64| {
        std::f64::consts::TAU * c * (c.hypot(shroud) - c.hypot(hub)) * 1e-6
    };
    let inducer = "Impeller(blades: 10, splitters: (start: 0.3), axial_length: 95,
        inlet: (hub_radius: 34, shroud_radius: 100, shroud_angle: 65, thickness: 1.2),
        exit: (radius: 150, width: 14, backsweep: 30, thickness: 2))";
    let exact = by_cosine([34.0, 100.0], 100.0 / 65f64.to_radians().tan());
    assert_relative_eq!(row(inducer, &[]).throat_area, 0.98 * exact, max_relative = 0.02);

    let exducer = row(
        "RadialRotor(blades: 10, inlet: (radius: 26.5, width: 7, thickness: 0.7),
            exit: (hub_radius: 7, shroud_radius: 22.5, mean_angle: 52, thickness: 0.6))",
        &[],
    );
    let exact = by_cosine([7.0, 22.5], 14.75 / 52f64.to_radians().tan());
    assert_relative_eq!(exducer.throat_area, 0.98 * exact, max_relative = 0.03);
}
