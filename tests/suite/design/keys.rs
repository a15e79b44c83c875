//! The ways in which a duty can be stated, and what it can fix.

use super::rows::{numbers, rows};
use super::{Designed, GREATEST_INCIDENCE, duty, incidence};
use approx::assert_relative_eq;
use bladerow::{Overall, StageFile};

/// A duty without one of its keys.
fn without(name: &str, key: &str, settings: &[(&str, &str)]) -> StageFile {
    let mut file = duty(name, settings);
    file.remove(key);
    file
}

fn overall(duty: &StageFile) -> Overall {
    crate::overall(&Designed::new(duty, crate::through_flow).unwrap().flow).clone()
}

#[test]
fn a_power_fixes_the_flow_or_the_ratio() {
    let settings = [("power", "150 kW"), ("exit_pressure", "3.5 bar")];
    let turbine = overall(&without("duties/radial-turbine", "mass_flow", &settings));
    assert_relative_eq!(turbine.power, 150e3, max_relative = 2e-3);
    assert_relative_eq!(turbine.exit_pressure.unwrap(), 3.5e5, max_relative = 1e-5);

    let turbine = overall(&without("duties/radial-turbine", "pressure_ratio_ts", &settings[..1]));
    assert_relative_eq!(turbine.power, 150e3, max_relative = 2e-3);
    assert_relative_eq!(turbine.mass_flow, 8.0, max_relative = 2e-3);
}

#[test]
fn a_compressor_with_guide_vanes_meets_a_static_pressure() {
    let settings = [("exit_pressure", "1.15 bar"), ("guide_vanes", "15"), ("blades", "29")];
    let designed = Designed::of("duties/axial-compressor", &settings);
    let (flow, rows) = (&designed.flow, rows(&designed));
    assert_relative_eq!(crate::overall(flow).exit_pressure.unwrap(), 1.15e5, max_relative = 5e-4);
    assert_relative_eq!(flow.rows[0].exit.flow_angle, 15.0, epsilon = 1.0);
    assert!(flow.rows[0].name == "guide vanes" && rows[1].blades == 29);
    assert!(flow.rows.iter().all(|row| incidence(row) < GREATEST_INCIDENCE));
}

#[test]
fn a_wheel_is_built_as_the_duty_says() {
    let settings = [
        ("polytropic_head", "80 kJ/kg"),
        ("blades", "8"),
        ("thickness", "0.8 mm"),
        ("clearance", "0.35 mm"),
        ("diffuser", "Vaned"),
        ("vanes", "15"),
        ("guide_vanes", "true"),
    ];
    let designed = Designed::of("turbocharger", &settings);
    let (flow, rows) = (&designed.flow, rows(&designed));
    assert_relative_eq!(crate::overall(flow).polytropic_head.unwrap(), 80e3, max_relative = 2e-3);
    assert_eq!((rows[1].blades, rows[1].splitters), (8, 8));
    assert_eq!((rows[2].blades, &*rows[2].family), (15, "Diffuser"));
    assert_relative_eq!(
        flow.rows[2].incidence,
        designed.choice("diffuser_incidence"),
        epsilon = 1.0
    );
    let wheel = designed.text.split("Impeller(").nth(1).unwrap().split("Vaneless").next().unwrap();
    assert_eq!(
        (numbers(wheel, "thickness"), numbers(wheel, "clearance")),
        (vec![0.8; 2], vec![0.35])
    );
}

#[test]
fn a_duty_that_says_too_much_or_the_wrong_thing_is_refused() {
    for (name, key, value, cause) in [
        ("pump", "power", "10 kW", "already fix the power"),
        ("pump", "head", "32", "needs a unit"),
        ("pump", "volume_flow", "27 kg/s", "is a mass flow"),
        ("pump", "exit_pressure", "1 bar", "makes the pressure ratio 0.66667"),
        ("pump", "vanes", "11", "diffuser: Vaned"),
        ("two-stage-turbine", "guide_vanes", "true", "only a compressor"),
        ("axial-6", "diffuser", "Vaned", "only a CentrifugalCompressor"),
    ] {
        let error = duty(name, &[(key, value)]).duty().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
