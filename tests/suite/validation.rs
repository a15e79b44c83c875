//! Measured machines whose data lie outside the project, in `../shared/reference/stages`.
//! `cargo test -- --ignored --nocapture` runs these and prints the figures.

use crate::{assert_grid_independent, overall, quasi3d};
use bladerow::{Method, StageFile};
use std::collections::HashMap;

fn reference(name: &str) -> StageFile {
    StageFile::read(format!("references/{name}.ron")).unwrap()
}

fn table(path: &str) -> Vec<HashMap<String, f64>> {
    let reader = csv::Reader::from_path(format!("../shared/reference/stages/{path}")).unwrap();
    let numbers = |row: HashMap<String, String>| {
        row.into_iter().filter_map(|(key, cell)| Some((key, cell.parse().ok()?))).collect()
    };
    reader.into_deserialize().map(|row| numbers(row.unwrap())).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn the_references_do_not_depend_on_the_number_of_streamlines() {
    for name in ["rotor-37", "hecc-vaned", "hecc-vaneless"] {
        assert_grid_independent(&reference(name));
    }
}

/// The work comes from the measured temperature rise, and the loss from the impeller's pressure ratio.
#[test]
#[ignore = "needs ../shared"]
fn hecc_casing_pressures_follow_from_the_measured_work_and_loss() {
    const GAS_CONSTANT: f64 = 287.05;
    const GAMMA: f64 = 1.395;
    let cp = GAMMA * GAS_CONSTANT / (GAMMA - 1.0);
    for (name, folder, number) in
        [("hecc-vaneless", "nasa_hecc_vaneless", 1980.0), ("hecc-vaned", "nasa_hecc_vaned", 5089.0)]
    {
        let reading = table(&format!("{folder}/measured.csv"))
            .into_iter()
            .find(|row| row["reading"] == number)
            .unwrap();
        let (pressure, rise) =
            (reading["inlet_total_pressure_Pa"], reading["temperature_rise_ratio"]);
        let work = cp * reading["inlet_total_temperature_K"] * rise;
        let mut file = reference(name);
        for (key, value) in [
            ("fluid", format!("PerfectGas(gamma: {GAMMA}, gas_constant: {GAS_CONSTANT})")),
            ("inlet.total_pressure", pressure.to_string()),
            ("inlet.total_temperature", reading["inlet_total_temperature_K"].to_string()),
            ("operating_point.speed", reading["speed_rpm"].to_string()),
            ("operating_point.mass_flow", reading["mass_flow_kg_s"].to_string()),
            (
                "components.impeller.exit_flow",
                format!("Swirl({})", work / (reading["speed_rpm"] * std::f64::consts::PI / 30.0)),
            ),
            (
                "components.impeller.loss",
                format!(
                    "Efficiency({})",
                    GAS_CONSTANT * reading["impeller_pressure_ratio_tt"].ln() / (cp * rise.ln_1p())
                ),
            ),
        ] {
            file.set(key, &value).unwrap();
        }
        for method in [Method::Throughflow, Method::Quasi3d] {
            let result = bladerow::point(&file.machine().unwrap(), method);
            assert_casing_pressures(&result, (folder, number), pressure);
        }
    }
}

fn assert_casing_pressures(
    result: &bladerow::RunResult,
    (folder, number): (&str, f64),
    pressure: f64,
) {
    overall(result);
    let casing: Vec<_> =
        result.stations.iter().map(|station| station.points.last().unwrap()).collect();
    let taps = table(&format!("{folder}/measured_shroud_pressure.csv"))
        .into_iter()
        .filter(|tap| tap["reading"] == number);
    let errors: Vec<f64> = taps
        .map(|tap| {
            // z + r rises all along the casing of the impeller.
            let place = tap["z_m"] + tap["r_m"];
            let pair = casing.windows(2).rfind(|pair| pair[0].z + pair[0].r <= place).unwrap();
            let share =
                (place - pair[0].z - pair[0].r) / (pair[1].z + pair[1].r - pair[0].z - pair[0].r);
            (pair[0].pressure + share * (pair[1].pressure - pair[0].pressure))
                / (pressure * tap["static_over_inlet_total_pressure"])
                - 1.0
        })
        .collect();
    let rms = (errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64).sqrt();
    println!("{folder}, {:?}: {:.2}% rms over the taps {errors:.3?}", result.method, 100.0 * rms);
    assert!(errors.len() == 11 && rms < 0.05);
}

#[test]
#[ignore = "needs ../shared"]
fn the_loop_closes_on_the_references() {
    let solve = |name: &str| bladerow::point(&reference(name).machine().unwrap(), Method::Quasi3d);
    quasi3d::assert_works_agree(quasi3d::assert_closes(&solve("hecc-vaneless")), 0.01);
    // A section with shocks keeps the correlation's exit angle, so nothing ties its two works together.
    // It has no gap, so it does more work than the row, and says so. The bound only guards against drift.
    let transonic = solve("rotor-37");
    quasi3d::assert_works_agree(quasi3d::assert_closes(&transonic), 0.06);
    assert!(transonic.warnings.iter().any(|text| text.contains("more work than the row")));
}
