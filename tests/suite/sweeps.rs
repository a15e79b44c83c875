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

/// The last digits of a stored first point differ from one processor to the next.
#[test]
fn a_folder_is_known_within_solver_tolerance_and_no_further() {
    let file = file("eckardt-o", &[]);
    for (flows, figure) in [("5,6", "\"power\":"), ("12,6", "at this speed is ")] {
        let plan = SweepPlan::grid(&[format!("operating_point.mass_flow={flows}")]).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let again =
            || sweep(&file, &plan, Method::Meanline, Some((folder.path(), false)), |_, _| true);
        again().unwrap();
        let path = folder.path().join(".bladerow-sweep");
        let stored = std::fs::read_to_string(&path).unwrap();
        let (head, rest) = stored.split_once(figure).unwrap();
        let (number, tail) = rest.split_at(rest.find([',', ' ']).unwrap());
        for (factor, is_known) in [(1.0 + 1e-9, true), (1.03, false)] {
            let moved = factor * number.parse::<f64>().unwrap();
            std::fs::write(&path, format!("{head}{figure}{moved}{tail}")).unwrap();
            assert_eq!(again().is_ok(), is_known, "{flows}, {factor}");
        }
    }
}
