//! What `check` warns of, and the limits of a list.

use super::{mentions, text};
use crate::{file, machine};
use bladerow::{StageFile, describe, example};

fn warnings(text: &str) -> Vec<String> {
    describe(&StageFile::parse("test", text).unwrap().machine().unwrap()).warnings
}

/// Two axial rows with these angles at their inlets and exits.
fn stage(speed: f64, rows: [(&str, f64, f64); 2]) -> String {
    let [first, second] = rows.map(|(kind, inlet, exit)| {
        format!("Axial{kind}(blades: 60, chord: 0.03, inlet: (hub_radius: 0.2, shroud_radius: 0.24, angle: {inlet}), exit: (angle: {exit}))")
    });
    format!(
        "Machine(format: 1, fluid: Air, inlet: (total_pressure: 1e5, total_temperature: 290),
        operating_point: (speed: {speed}, mass_flow: 5), components: [{first}, {second}])"
    )
}

#[test]
fn angles_of_the_wrong_sign_name_their_row() {
    assert!(mentions(
        &warnings(&text("unsigned-angles.ron")),
        "rotor: the rotor is shaped for the other sense of rotation"
    ));
    let (rotor, stator) = ("Rotor", "Stator");
    for (rows, culprits) in [
        ([(rotor, -55.0, -35.0), (stator, 45.0, 5.0)], &[][..]),
        ([(rotor, -45.0, 15.0), (stator, 55.0, -5.0)], &[]),
        ([(rotor, 55.0, 35.0), (stator, 45.0, 5.0)], &["rotor 1"]),
        ([(rotor, -55.0, -35.0), (stator, -45.0, -5.0)], &["stator 1"]),
        ([(rotor, 55.0, 35.0), (stator, -45.0, -5.0)], &["rotor 1", "stator 1"]),
        ([(stator, 0.0, -25.0), (rotor, -62.0, -50.0)], &[]),
        ([(stator, 0.0, 65.0), (rotor, 30.0, -60.0)], &[]),
        ([(stator, 0.0, 65.0), (rotor, 40.0, -30.0)], &[]),
        ([(stator, 0.0, 65.0), (rotor, 30.0, 60.0)], &["rotor 1"]),
        ([(stator, 0.0, -65.0), (rotor, 30.0, -60.0)], &["stator 1"]),
        ([(stator, 0.0, -65.0), (rotor, -58.0, 56.0)], &["stator 1", "rotor 1"]),
        ([(rotor, -55.0, -35.0), (rotor, -50.0, -30.0)], &[]),
    ] {
        for sign in [1.0, -1.0] {
            let turned = rows.map(|(kind, inlet, exit)| (kind, sign * inlet, sign * exit));
            let found = warnings(&stage(sign * 8000.0, turned));
            let of_signs = found.iter().filter(|warning| warning.contains("sign"));
            let names: Vec<&str> = of_signs.filter_map(|own| own.split(':').next()).collect();
            assert_eq!(names, culprits, "{turned:?}");
        }
    }
    let swept = machine("eckardt-a", &[("components.impeller.exit.backsweep", "-30")]);
    assert!(mentions(&describe(&swept).warnings, "lean forward"));
}

#[test]
fn no_example_is_taken_for_a_slip() {
    for name in bladerow::example_names().filter(|name| !name.contains("chanel")) {
        let found = warnings(example(name).unwrap());
        assert!(
            !["sign", "comma", "roughness"].iter().any(|word| mentions(&found, word)),
            "{found:?}"
        );
    }
}

#[test]
fn decimal_commas_in_a_list_are_noticed() {
    let file = text("decimal-commas.ron");
    let is_noticed =
        |from: &str, to: &str| mentions(&warnings(&file.replace(from, to)), "decimal comma");
    for list in ["35,5, 37,5", "35,5,37,5", "35, 37,5", "35,5", "35,25, 37,75", "30,05, 32"] {
        assert!(is_noticed("35,5, 37,5", list), "{list}");
    }
    for list in ["35.5, 37.5", "35, 37", "35,37", "30,35,32", "30, 36, 34, 38", "30,32, 34"] {
        assert!(!is_noticed("35,5, 37,5", list), "{list}");
    }
    let tight = file.replace("35,5, 37,5", "38,5").replace(", ", ",");
    assert!(!mentions(&warnings(&tight), "decimal comma"));
    assert!(is_noticed("[35,5, 37,5]),\n            clearance: 0.3", "35), clearance: (0,3)"));
}

#[test]
fn an_absurd_roughness_is_noticed() {
    let file = text("narrow-stage.ron");
    for (roughness, is_absurd) in [("1 mm", true), ("0.2 mm", true), ("25 um", false)] {
        let own = file.replace("length_unit", &format!("roughness: \"{roughness}\", length_unit"));
        assert_eq!(mentions(&warnings(&own), "roughness"), is_absurd, "{roughness}");
    }
}

#[test]
fn a_list_has_a_limit() {
    let list =
        |count: usize| format!("[{}]", "\"a, (b\", /* , */ ".repeat(2) + &"1,".repeat(count - 2));
    assert!(StageFile::parse("test", &list(250_000)).is_ok());
    let error = StageFile::parse("test", &list(250_001)).unwrap_err().to_string();
    assert!(error.contains("more than 250000 items"), "{error}");
    let wall = format!("(hub: [{}])", "(0, 1),".repeat(5001));
    let error = file("eckardt-o", &[]).set("walls", &wall).unwrap_err().to_string();
    assert!(error.contains("more than 5000 points"), "{error}");
}
