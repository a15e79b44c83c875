//! Volume flows, gauge pressures, and units as they are typed.

use super::{mentions, text};
use crate::{file, machine, overall};
use approx::assert_relative_eq;
use bladerow::{Fluid, Method, StageFile, describe};

const FLOW: &str = "operating_point.mass_flow";

fn mass_flow(source: &str, flow: &str) -> f64 {
    overall(&bladerow::point(&machine(source, &[(FLOW, flow)]), Method::Meanline)).mass_flow
}

#[test]
fn an_actual_volume_is_that_at_the_inlet() {
    for flow in ["100 m3/h", "0.0277778 m³/s", "27.7778 l/s", "440.287 gpm", "58.8578 CFM"] {
        assert_relative_eq!(mass_flow(&text("pump.ron"), flow), 27.729, max_relative = 5e-5);
    }
    let dense = bladerow::point(&machine("sco2-compressor", &[(FLOW, "5 l/s")]), Method::Meanline);
    assert_relative_eq!(overall(&dense).volume_flow.unwrap(), 0.005, max_relative = 1e-6);
}

/// Dry air has 1.2931 kg/m³ at 0 °C, 1.2255 at 15 °C, and 0.07636 lbm/ft³ at 60 °F.
#[test]
fn a_standard_volume_is_that_of_the_gas_on_its_standard_day() {
    let per_foot = 0.07636 * 0.453_592;
    for (flow, wanted) in [
        ("14400 Nm3/h", 4.0 * 1.2931),
        ("14400 Sm3/h", 4.0 * 1.2255),
        ("9000 scfm", 150.0 * per_foot),
        ("12.96 MMSCFD", 150.0 * per_foot),
    ] {
        assert_relative_eq!(mass_flow("eckardt-o", flow), wanted, max_relative = 2e-4);
    }
    let description = describe(&machine("eckardt-o", &[(FLOW, "9000 scfm")]));
    assert!(mentions(&description.warnings, "288.71 K and 101325 Pa"));
    for source in [&text("pump.ron"), "orc-turbine"] {
        let error = file(source, &[(FLOW, "100 Nm3/h")]).machine().unwrap_err().to_string();
        assert!(error.contains("is none there"), "{error}");
    }
}

#[test]
fn a_duty_takes_a_volume_flow() {
    let duty = |flow: &str| {
        let text = bladerow::example("duties/centrifugal-compressor").unwrap();
        let mut file = StageFile::parse("duty", text).unwrap();
        let inlet = "(total_pressure: \"0 barg\", total_temperature: \"15 ºC\")";
        for (key, value) in [("fluid", "Air"), ("inlet", inlet), ("mass_flow", flow)] {
            file.set(key, value).unwrap();
        }
        format!("{:?}", file.duty().unwrap())
    };
    assert!(duty("3600 m3/h").contains("mass_flow: 1.2255"));
}

#[test]
fn a_gauge_pressure_has_a_note_of_the_ambient_one() {
    let gauge = machine("eckardt-o", &[("inlet.total_pressure", "0 barg")]);
    let [found, wanted] = [&gauge, &machine("eckardt-o", &[])]
        .map(|own| overall(&bladerow::point(own, Method::Meanline)).power);
    assert_relative_eq!(found, wanted, max_relative = 1e-12);
    assert!(mentions(&describe(&gauge).warnings, "ambient pressure of 101325 Pa"));
    let loss = [("components.impeller.loss", "Pressure(\"0.1 barg\")")];
    assert!(file("eckardt-o", &loss).machine().unwrap_err().to_string().contains("difference"));
}

#[test]
fn a_mixture_takes_parts_per_million() {
    let density = |text: &str| {
        let state = bladerow::Given::PressureTemperature(5e6, 300.0);
        Fluid::parse(text).unwrap().state(state).unwrap().density
    };
    let wanted = density("Methane=0.995,CO2=0.005");
    for text in ["Methane=99.5%,CO2=5000 ppm", "Mixture(Methane: 0.995, CO2: \"5000 ppmv\")"] {
        assert_relative_eq!(density(text), wanted, max_relative = 1e-12);
    }
}

#[test]
fn flags_take_per_cent_and_volumes() {
    let json = |line: &[&str]| -> serde_json::Value {
        let mut command = assert_cmd::cargo::cargo_bin_cmd!("bladerow");
        serde_json::from_slice(
            &command.args(line).args(["--json", "--no-files"]).output().unwrap().stdout,
        )
        .unwrap()
    };
    let map = json(&["map", "eckardt-o", "--speeds", "70%, 100 %", "--points-per-line", "4"]);
    assert_eq!(
        [0, 1].map(|k| map["lines"][k]["speed_percent"].as_f64()),
        [Some(70.0), Some(100.0)]
    );
    assert_eq!(
        json(&["export", "eckardt-o", "--format", "npss", "--speeds", "70%,100%"])["status"],
        "solved"
    );
    let sweep = json(&["sweep", "eckardt-o", "--vary", "operating_point.mass_flow=4..4.5 m3/s:2"]);
    let volume = sweep["points"][1]["overall"]["volume_flow"].as_f64().unwrap();
    assert_relative_eq!(volume, 4.5, max_relative = 1e-6);
}
