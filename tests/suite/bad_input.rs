//! Files as people get them wrong, and as people save them.

use bladerow::{Error, InputError, StageFile, example};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn refusal(outcome: Result<bladerow::Machine, Error>) -> InputError {
    match outcome {
        Err(Error::Input(error)) => *error,
        other => panic!("not refused: {:?}", other.map(|machine| machine.name().to_string())),
    }
}

#[test]
fn each_fault_gets_its_line_its_cause_and_a_fix() {
    for (name, from, to, blamed, cause, remedy) in [
        (
            "eckardt-o",
            "backsweep",
            "backswep",
            "backswep",
            "unknown key `backswep`",
            "did you mean `backsweep`",
        ),
        (
            "eckardt-o",
            "1.01325 bar",
            "1.01325 kg",
            "1.01325",
            "`kg` is not a unit of absolute pressure",
            "bar",
        ),
        ("eckardt-o", "width: 26", "width: NaN", "NaN", "NaN is not a usable number", "finite"),
        ("eckardt-o", "width: 26", "width: -26", "width: -26", "out of range", "length_unit"),
        (
            "eckardt-o",
            "hub_radius: 45",
            "hub_radius: 145",
            "hub_radius: 145",
            "the walls cross",
            "greater",
        ),
        (
            "eckardt-o",
            "(76.8, 150.8), (90, 166.3)",
            "(76.8, 100), (105, 100)",
            "Impeller(",
            "cross",
            "check",
        ),
        (
            "eckardt-o",
            "blades: 20",
            "blades: 200",
            "Impeller(",
            "close the passage",
            "fewer or thinner",
        ),
        (
            "eckardt-o",
            "exit_radius: 337.4",
            "exit_radius: 190",
            "VanelessDiffuser",
            "overlaps",
            "flow order",
        ),
        ("eckardt-o", "5.31", "5,31", "5,31", "not valid RON", "decimal comma"),
        ("eckardt-o", "\"Air\"", "\"Aire\"", "Aire", "unknown fluid", "did you mean Air"),
        ("eckardt-o", "format: 2", "format: 3, novelty: 1", "format", "newer", "install"),
        (
            "eckardt-o",
            "mass_flow: 5.31",
            "mass_flow: 5.31, pressure_ratio: 2",
            "mass_flow",
            "given too",
            "keep one",
        ),
        (
            "orc-turbine",
            "radius: 100",
            "radius: 110",
            "RadialRotor",
            "overlaps",
            "gap between rows",
        ),
        ("kofskey-one-stage", "43.03", "-43.03", "AxialStator", "stagger", "signs"),
    ] {
        let text = example(name).unwrap().replace(from, to);
        let error = refusal(StageFile::parse(name, &text).and_then(|file| file.machine()));
        assert!(text.lines().nth(error.line.unwrap() - 1).unwrap().contains(blamed), "{error}");
        assert!(error.cause.contains(cause) && error.remedy.contains(remedy), "{error}");
    }
}

#[test]
fn rows_between_given_walls_may_not_overlap() {
    let row = |position| {
        format!(
            "AxialStator(blades: 30, position: {position}, axial_chord: 0.03, inlet: (angle: 0), exit: (angle: 20))"
        )
    };
    let text = format!(
        "Machine(format: 1, fluid: Air, inlet: (total_pressure: 1e5, total_temperature: 290), operating_point: (mass_flow: 1),
        walls: (hub: [(0, 0.1), (0.2, 0.1)], shroud: [(0, 0.15), (0.2, 0.15)]), components: [{},\n{}])",
        row(0.05),
        row(0.07)
    );
    let error = refusal(StageFile::parse("test", &text).unwrap().machine());
    assert!(error.cause.starts_with("stator 2: this overlaps") && error.line == Some(3), "{error}");
}

#[test]
fn size_and_nesting_have_limits() {
    for (text, cause) in [
        ("(".repeat(100_000), "nested"),
        ("[".repeat(30) + &"]".repeat(30), "nested"),
        (" ".repeat(9 << 20), "larger than"),
    ] {
        let error = refusal(StageFile::parse("test", &text).and_then(|file| file.machine()));
        assert!(error.cause.contains(cause), "{error}");
    }
}

fn described(
    folder: &std::path::Path,
    stage: &[u8],
    table: &[u8],
) -> Result<bladerow::Machine, Error> {
    std::fs::write(folder.join("stage.ron"), stage).unwrap();
    std::fs::write(folder.join("walls.csv"), table).unwrap();
    StageFile::read(folder.join("stage.ron"))?.machine()
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    let stage = "Machine(format: 1, fluid: \"air\", inlet: (total_pressure: 1e5, total_temperature: \"20 °C\"),
        operating_point: (mass_flow: 1), walls: (file: \"walls.csv\"), components: [Duct()])";
    let table = "wall,z_mm,r_mm\nhub,0,100.5\nhub,200,110\nshroud,0,150\nshroud,200,150.25\n";
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let latin = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
    let european = format!("Flow path, issue B\n\n{}", table.replace(',', ";").replace('.', ","));
    for (stage, table) in [
        (
            format!("\u{feff}{stage}").replace('\n', "\r\n").into_bytes(),
            format!("\u{feff}{table}").replace('\n', "\r\n").into_bytes(),
        ),
        (utf16(&format!("\u{feff}{stage}")), utf16(&table.replace(',', "\t"))),
        (latin(stage), european.into_bytes()),
        (
            stage.replace("fluid", "Fluid").replace("Duct", "DUCT").into_bytes(),
            table.to_uppercase().replace("_MM", " (mm)").into_bytes(),
        ),
    ] {
        let exit = bladerow::describe(&described(folder.path(), &stage, &table).unwrap())
            .components
            .remove(0)
            .exit;
        assert!((exit.hub[1] - 0.11).abs() < 1e-12 && (exit.shroud[1] - 0.15025).abs() < 1e-12);
    }
    let error =
        refusal(described(folder.path(), stage.as_bytes(), table.replace('.', ",").as_bytes()));
    assert!(error.line == Some(2) && error.remedy.contains("decimal commas"), "{error}");
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(6177), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_mangled_file_is_built_or_refused_with_a_fix(
        name in prop::sample::select(vec!["eckardt-o", "orc-turbine", "kofskey-one-stage", "katsanis-radial-turbine"]),
        place in any::<prop::sample::Index>(),
        with in prop::sample::select(vec!["", "0", "-", "9", "99", "e9", "e-9", ",", ")", "[", "\"", "é"]),
        keep in 0..2usize,
    ) {
        let text = example(name).unwrap();
        let digits: Vec<usize> = text.match_indices(|c: char| c.is_ascii_digit()).map(|(i, _)| i).take(400).collect();
        let at = *place.get(&digits);
        let mangled = format!("{}{with}{}", &text[..at + keep], &text[at + 1..]);
        if let Err(Error::Input(error)) = StageFile::parse(name, &mangled).and_then(|file| file.machine()) {
            prop_assert!(error.line.is_some() && !error.remedy.is_empty(), "{error}");
        }
    }
}
