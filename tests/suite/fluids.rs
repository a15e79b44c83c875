//! Real fluids in machines, and the `fluid` command.

use crate::{file, largest, machine, overall, solve};
use approx::assert_relative_eq;
use assert_cmd::cargo::cargo_bin_cmd;
use bladerow::{Fluid, Method, Status};
use serde_json::Value;

fn ask(arguments: &str) -> (i32, Value) {
    let output = cargo_bin_cmd!("bladerow")
        .args(["fluid", "--json", "--no-files"])
        .args(arguments.split(' '))
        .output()
        .unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

/// The figures are CoolProp's, from `references/fluids`.
#[test]
fn the_command_gives_states_choking_and_shocks() {
    let (code, air) = ask("AIR --temperature 15degC --pressure 1atm --choke");
    assert_eq!(code, 0);
    assert_relative_eq!(air["density"].as_f64().unwrap(), 1.225539021, max_relative = 1e-6);
    assert_relative_eq!(
        air["choke"]["mass_flux"].as_f64().unwrap(),
        241.3922031,
        max_relative = 1e-6
    );
    for key in
        ["enthalpy", "entropy", "cp", "cv", "sound_speed", "fundamental_derivative", "viscosity"]
    {
        assert!(air[key].is_f64(), "{key}");
    }
    let (_, air) = ask("r729 --temperature 288.15 --pressure 1e5 --shock 1.5");
    assert_relative_eq!(
        air["shock"]["total_pressure_ratio"].as_f64().unwrap(),
        0.9297851514,
        max_relative = 1e-6
    );
}

#[test]
fn the_command_names_the_cause_of_a_refusal() {
    for (arguments, code, cause) in [
        ("R134 --temperature 300 --pressure 1e5", 2, "did you mean R134a"),
        ("PRVS(MM)", 2, "did you mean PRSV"),
        ("Methane=0.9,Ethane=0.05", 2, "sum to 0.95"),
        ("Methane=96,Ethane=4", 2, "not 96"),
        ("Methane=0.5,MM=0.5", 2, "no component MM"),
        ("CO2 --temperature -5 --pressure 1e5", 2, "-5 K is out of range"),
        ("CO2 --pressure 1e5", 2, "do not fix a state"),
        ("CO2 --temperature 100 --pressure 1e5", 3, "100.00 K and 100000 Pa is outside the range"),
        (
            "steam --temperature 380 --pressure 1e5 --choke",
            3,
            "before the flow chokes, the vapour condenses",
        ),
    ] {
        let (status, answer) = ask(arguments);
        assert!(
            status == code && answer["message"].as_str().unwrap().contains(cause),
            "{arguments}: {answer}"
        );
    }
}

#[test]
fn every_spelling_of_a_fluid_is_the_same_fluid() {
    for spellings in [
        ["CO2", "r744", "Carbon dioxide"],
        ["R1233zd(E)", "\"R1233ZD(e)\"", "r-1233zde"],
        ["PRSV(n-Butane)", "prsv(of: \"butane\")", "PRSV(R600)"],
        ["Methane=0.9,Ethane=0.1", "Mixture(CH4: 0.9, ethane: 0.1)", "methane = 90%; ethane = 10%"],
    ] {
        let names = spellings.map(|text| Fluid::parse(text).unwrap().name().to_string());
        assert!(names.iter().all(|name| *name == names[0]), "{names:?}");
    }
}

#[test]
fn a_lossless_machine_is_ideal_in_every_kind_of_fluid() {
    for fluid in [
        "PRSV(Air)",
        "VanDerWaals(Nitrogen)",
        "Virial(CO2)",
        "MartinHou(Methane)",
        "IdealGas(Air=0.99,Water=0.01)",
        "Methane=0.8,Hydrogen=0.2",
    ] {
        let settings = [
            ("fluid", fluid),
            ("operating_point.mass_flow", "3"),
            ("losses", "Lossless"),
            ("solver.streamlines", "5"),
        ];
        assert_relative_eq!(
            overall(&solve("eckardt-o", &settings)).efficiency_tt.unwrap(),
            1.0,
            epsilon = 1e-6
        );
    }
}

#[test]
fn a_steam_turbine_enters_the_dome_only_as_its_file_allows() {
    let settings = |two_phase| {
        [
            ("fluid", "steam"),
            ("inlet.total_temperature", "405"),
            ("two_phase", two_phase),
            ("operating_point.speed", "22000"),
            ("operating_point.pressure_ratio_ts", "1.9"),
        ]
    };
    let refused = crate::through_flow(&machine("kofskey-one-stage", &settings("Refuse")));
    assert!(
        refused.status == Status::Failed
            && refused.message.unwrap().contains("the vapour condenses at")
    );
    let steam = Fluid::parse("steam").unwrap();
    for two_phase in ["Metastable", "Equilibrium"] {
        let result = solve("kofskey-one-stage", &settings(two_phase));
        assert!(
            result.dome.as_ref().unwrap().inside
                && result.warnings[0].contains("inside the two-phase dome"),
            "{result}"
        );
        // In equilibrium the steam is saturated, so that a hair more heat leaves it dry.
        let exit = &result.stations.last().unwrap().points;
        let is_dry = |p: &bladerow::PointResult| {
            steam
                .state(bladerow::Given::PressureTemperature(p.pressure, p.temperature + 0.01))
                .unwrap()
                .density
                < 10.0
        };
        assert_eq!(exit.iter().all(is_dry), two_phase == "Equilibrium");
        assert!(
            largest([overall(&result).mass_imbalance, overall(&result).energy_imbalance]) < 1e-6
        );
    }
    assert!(file("eckardt-o", &[("two_phase", "Equilibrium")]).machine().is_err());
}

#[test]
fn a_pump_is_warned_of_cavitation_on_its_blades() {
    let pump = |pressure| {
        solve(
            "eckardt-o",
            &[
                ("fluid", "Water"),
                ("inlet.total_pressure", pressure),
                ("operating_point.speed", "1000"),
                ("operating_point.mass_flow", "250"),
                ("solver.streamlines", "5"),
            ],
        )
    };
    let cavitates =
        |pressure| pump(pressure).warnings.iter().any(|warning| warning.contains("cavitates"));
    assert!(cavitates("0.2 bar") && !cavitates("3 bar"));
}

/// At a hundredth of its speed a compressor's Mach number is about 0.01, so a gas must do as a
/// fluid of one density does. The viscosity is small, to keep the Reynolds number.
#[test]
fn predicted_compressors_in_an_incompressible_fluid_are_those_of_a_slow_gas() {
    let density = 101_325.0 / (287.0 * 288.15);
    let liquid =
        format!("Incompressible(density: {density}, specific_heat: 1004.5, viscosity: 2e-7)");
    let gas = "PerfectGas(gamma: 1.4, gas_constant: 287, viscosity: 2e-7)";
    for (example, speed, mass_flow) in
        [("eckardt-o", "140 rpm", "0.05"), ("stage-35", "172 rpm", "0.19")]
    {
        for method in [Method::Meanline, Method::Throughflow] {
            let [liquid, gas] = [liquid.as_str(), gas].map(|fluid| {
                let settings = [
                    ("fluid", fluid),
                    ("operating_point.speed", speed),
                    ("operating_point.mass_flow", mass_flow),
                ];
                let result = bladerow::point(&machine(example, &settings), method);
                let overall = overall(&result);
                [overall.pressure_ratio_tt - 1.0, overall.efficiency_tt.unwrap()]
            });
            println!("{example}, {method:?}: {liquid:?} and {gas:?}");
            assert!(largest([0, 1].map(|k| liquid[k] / gas[k] - 1.0)) < 2e-4);
        }
    }
}
