//! Gaps in geomTurbo files, and the constraints of MISES.

use super::{fixture, mentions, text};
use bladerow::{ImportResult, import};

/// The number that follows a key in the stage file.
fn number(result: &ImportResult, key: &str) -> f64 {
    let text = result.file().text().unwrap();
    let rest = text.split(&format!("{key}: ")).nth(1).unwrap().trim_start_matches('(');
    rest.split([',', ')']).next().unwrap().parse().unwrap()
}

#[test]
fn a_row_keeps_the_gap_at_its_free_end() {
    for (speed, kept, lost) in
        [("6000", 0.0003, "2.00 mm at its hub"), ("0", 0.002, "0.30 mm at its tip")]
    {
        let flags = [("mass_flow", "5 m3/s"), ("speed", speed)];
        let result = import(&[fixture("two-gaps.geomTurbo")], &flags).unwrap();
        assert_eq!(number(&result, "clearance"), kept);
        assert!(mentions(&result.notes, lost), "{:?}", result.notes);
        assert!((number(&result, "mass_flow") - 5.0 * 1.22554).abs() < 1e-3);
    }
}

fn mises(from: &str, to: &str) -> Result<ImportResult, String> {
    let folder = tempfile::tempdir().unwrap();
    let conditions = folder.path().join("ises.one");
    std::fs::write(&conditions, text("ises.swirl").replace(from, to)).unwrap();
    let flags = [("length_unit", "50 mm"), ("height", "20 mm"), ("blades", "40")];
    import(&[fixture("blade.one"), conditions], &flags).map_err(|error| error.to_string())
}

#[test]
fn the_inlet_has_the_tangential_speed_that_is_held() {
    let held = mises("", "").unwrap();
    assert!(
        (number(&held, "flow_angle") + 50.0).abs() < 0.02 && !mentions(&held.notes, "constraint")
    );
    let by_slope = mises("9 3 4 15\n0.4 0.0 0.0", "1 3 4 15\n0.4 0.0 -1.19175").unwrap();
    assert!((number(&held, "mass_flow") / number(&by_slope, "mass_flow") - 1.0).abs() < 1e-3);
    assert!(mises(" -0.3016", "").unwrap_err().contains("constraint 9"));
    assert!(mises("-0.3016", "-0.5").unwrap_err().contains("more than the Mach number allows"));
}

#[test]
fn a_constraint_that_is_not_read_is_noted() {
    for held in ["2", "10"] {
        let notes = mises("9 3 4", &format!("{held} 3 4")).unwrap().notes;
        assert!(
            mentions(&notes, &format!("constraint {held} "))
                && mentions(&notes, "inlet's direction")
        );
    }
}
