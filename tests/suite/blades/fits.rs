//! A row that is written as laws is the row that it was.

use super::{exported, stage};
use crate::{file, largest, overall, run};
use approx::assert_relative_eq;
use bladerow::{LawsPlan, LawsResult, Report, StageFile, laws};

/// The machine as it is saved and read again.
fn saved(result: &LawsResult) -> StageFile {
    StageFile::parse("saved", &result.file().text().unwrap())
        .unwrap()
        .in_folder(result.file().folder())
}

#[test]
fn a_blade_by_laws_gives_its_control_points_back() {
    let text = stage(
        "components: [AxialStator(blades: 12, axial_chord: 50, inlet: (hub_radius: 100, shroud_radius: 160), exit: (),
            angle_law: [(span: 0, points: [40, 10, 20]), (span: 1, points: [60, 50, 10])], thickness_law: [1, 5, 1], nose: Round)]",
    );
    let result = laws(&file(&text, &[]), &LawsPlan::default()).unwrap();
    let lines = &result.rows[0].laws;
    assert_eq!(lines.len(), 2);
    for (line, angles) in lines.iter().zip([[40.0, 10.0, 20.0], [60.0, 50.0, 10.0]]) {
        assert!(largest(line.angle.iter().zip(angles).map(|(a, b)| a - b)) < 0.1, "{line:?}");
        assert!(largest(line.thickness.iter().zip([1e-3, 5e-3, 1e-3]).map(|(a, b)| a - b)) < 3e-5);
    }
}

#[test]
fn every_kind_of_row_keeps_its_shape_and_its_performance() {
    for name in [
        "stage-35",
        "kofskey-one-stage",
        "sco2-compressor",
        "orc-turbine",
        "katsanis-radial-turbine",
    ] {
        let old = file(name, &[]);
        let result = laws(&old, &LawsPlan::default()).unwrap();
        assert!(result.rows.iter().all(|row| row.deviation < 3e-3), "{result}");
        let [old, new] =
            [old, saved(&result)].map(|own| crate::through_flow(&own.machine().unwrap()));
        assert_relative_eq!(overall(&new).mass_flow, overall(&old).mass_flow, max_relative = 0.01);
        assert_relative_eq!(overall(&new).power, overall(&old).power, max_relative = 0.015);
        assert_eq!(Report::of_laws(&result).names().count(), 1 + 2 * result.rows.len());
    }
}

#[test]
fn laws_carry_a_format_1_blade_into_format_2() {
    let text = stage(
        "// Mine.
        components: [Impeller(blades: 8, splitters: (start: 0.35), inlet: (hub_radius: 5.5, shroud_radius: 19, shroud_angle: 58),
            exit: (radius: 24, width: 3.6, backsweep: 40, lean: 10))]",
    );
    let old = file(&text, &[("format", "1")]);
    let mut new = saved(&laws(&old, &LawsPlan::default()).unwrap());
    assert!(new.text().unwrap().contains("// Mine."));
    new.set("format", "2").unwrap();
    let [old, new] = [old, new].map(|own| exported(&own.machine().unwrap()).concat().concat());
    assert!(largest(old.iter().zip(new).map(|(a, b)| a - b)) < 1e-4);
}

#[test]
fn a_fit_that_misses_says_so() {
    let plan = LawsPlan::default().with_row("ROTOR").with_most(3, 1).unwrap();
    let result = laws(&file("stage-35", &[]), &plan).unwrap();
    assert!(result.rows[0].deviation > 5e-3 && result.warnings[0].contains("miss the blade"));
    let unknown = laws(&file("stage-35", &[]), &plan.with_row("rotr")).unwrap_err();
    assert!(unknown.to_string().contains("rotor"));
}

#[test]
#[ignore = "needs ../shared"]
fn laws_meet_the_coordinates_of_measured_machines() {
    for name in ["rotor-37", "hecc-vaneless"] {
        let old = StageFile::read(format!("references/{name}.ron")).unwrap();
        let result = laws(&old, &LawsPlan::default()).unwrap();
        let [old, new] =
            [old, saved(&result)].map(|own| run(&own.machine().unwrap()).choke.mass_flow.unwrap());
        println!("{result}It chokes at {new:.4} kg/s, for {old:.4}.");
        assert!(result.rows[0].deviation < 3e-3);
        assert_relative_eq!(new, old, max_relative = 0.01);
    }
}
