//! Sweeps: their points, their table, and going on after a stop.

use crate::{file, machine, overall};
use bladerow::{Method, Status, SweepPlan, SweepResult, point, sweep};
use std::path::Path;

fn swept(
    plan: &SweepPlan,
    folder: Option<&Path>,
    threads: usize,
) -> Result<SweepResult, bladerow::Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| {
        sweep(
            &file("eckardt-o", &[]),
            plan,
            Method::Meanline,
            folder.map(|own| (own, false)),
            |_, _| true,
        )
    })
}

#[test]
fn a_sweep_is_the_same_on_any_threads_and_after_a_stop_at_any_byte() {
    let plan = SweepPlan::grid(&[
        "operating_point.speed=12000..16000 rpm:10",
        "operating_point.mass_flow=3..12:20",
    ])
    .unwrap();
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let table = |k: usize| folders[k].path().join("points.csv");
    let json = |result: &SweepResult| serde_json::to_string(result).unwrap();
    let whole = swept(&plan, Some(folders[0].path()), 1).unwrap();
    let bytes = std::fs::read(table(0)).unwrap();
    for length in [bytes.len(), bytes.len() - 1, bytes.len() / 3, 10] {
        assert_eq!(json(&swept(&plan, Some(folders[1].path()), 2).unwrap()), json(&whole));
        assert!(std::fs::read(table(1)).unwrap() == bytes);
        std::fs::write(table(1), &bytes[..length]).unwrap();
    }
    let failed = whole.points.iter().filter(|point| point.overall.is_none());
    assert!(failed.clone().count() > 10 && failed.clone().all(|point| point.message.is_some()));
    assert!(swept(&SweepPlan::grid(&["mixing=1,2"]).unwrap(), Some(folders[0].path()), 1).is_err());
    assert!(std::fs::read(table(0)).unwrap() == bytes);
}

#[test]
fn a_point_is_that_of_the_changed_file() {
    for vary in [
        ["operating_point.speed=13000,15000", "operating_point.mass_flow=5,5.5"],
        [
            "fluid=CO2,PerfectGas(gamma: 1.3, gas_constant: 290)",
            "components.impeller.blades=0..20:2",
        ],
    ] {
        let result = swept(&SweepPlan::grid(&vary).unwrap(), None, 2).unwrap();
        let last = &result.points[3];
        let settings: Vec<(&str, &str)> =
            result.keys.iter().zip(&last.values).map(|(key, value)| (&**key, &**value)).collect();
        let alone = point(&machine("eckardt-o", &settings), Method::Meanline);
        assert_eq!(last.overall.as_ref().unwrap().power, overall(&alone).power);
        assert_eq!(result.points[0].status == Status::Failed, vary[0].starts_with("fluid"));
    }
    assert!(
        swept(&SweepPlan::grid(&["components.impeller.blaeds=18,20"]).unwrap(), None, 1).is_err()
    );
}

/// The mass flow is what was asked for, so its slope by that key is one, and by the other none.
#[test]
fn a_hypercube_fills_every_stratum_and_ranks_its_keys() {
    let plan = SweepPlan::hypercube(
        &["operating_point.speed=13000..14000", "operating_point.mass_flow=5..6"],
        50,
        7,
    )
    .unwrap();
    let result = swept(&plan, None, 2).unwrap();
    let stratum = |point: &bladerow::SweepPoint| {
        ((point.values[1].parse::<f64>().unwrap() - 5.0) * 50.0) as usize
    };
    let mut strata: Vec<usize> = result.points.iter().map(stratum).collect();
    assert!(!strata.is_sorted());
    strata.sort();
    assert!(strata.into_iter().eq(0..50));
    let flow: Vec<_> =
        result.sensitivities.iter().filter(|own| own.figure == "mass_flow").collect();
    assert!(
        flow[0].key.ends_with("mass_flow")
            && (flow[0].slope - 1.0).abs() < 1e-6
            && flow[1].effect.abs() < 1e-6
    );
}

/// Scripts read the first release's columns by their position.
#[test]
fn new_columns_follow_the_message() {
    let folder = tempfile::tempdir().unwrap();
    swept(&SweepPlan::grid(&["mixing=1,2"]).unwrap(), Some(folder.path()), 1).unwrap();
    let [released, now] = [Path::new("tests/format-1/sweeps/finished"), folder.path()].map(|own| {
        let table = std::fs::read_to_string(own.join("points.csv")).unwrap();
        table.lines().next().unwrap().split_once("status").unwrap().1.to_string()
    });
    let later = "exit_total_pressure,exit_total_temperature,exit_pressure,volume_flow";
    assert!(now.starts_with(&format!("{released},{later}")), "{now}");
}

#[test]
fn speeds_may_be_percentages_of_the_files() {
    for vary in ["operating_point.speed=90%,110 %", "operating_point.speed=90%..110%:2"] {
        let result = swept(&SweepPlan::grid(&[vary]).unwrap(), None, 1).unwrap();
        let speeds =
            result.points.iter().map(|own| own.overall.as_ref().unwrap().speed_rpm.round());
        assert!(speeds.eq([12600.0, 15400.0]), "{vary}");
    }
}
