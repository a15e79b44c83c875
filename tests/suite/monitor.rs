//! Progress, and the stopping of long jobs.

use crate::{file, machine};
use bladerow::{
    CascadeCase, CascadeMethod, Error, InverseCase, MapPlan, Method, Monitor, Progress, SweepPlan,
};
use std::ops::ControlFlow;
use std::sync::Mutex;

/// What a job reports if it is told to stop at the first report that `stops`, and whether it did.
fn reports(
    stops: impl Fn(&[Progress]) -> bool + Sync,
    job: impl FnOnce(&Monitor) -> bool,
) -> (Vec<Progress>, bool) {
    let seen = Mutex::new(Vec::new());
    let callback = |progress| {
        let mut seen = seen.lock().unwrap();
        seen.push(progress);
        if stops(&seen) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let is_stopped = job(&Monitor::new(&callback));
    (seen.into_inner().unwrap(), is_stopped)
}

#[test]
fn every_long_job_can_be_stopped_at_any_stage() {
    let (turbine, duty) =
        (machine("kofskey-one-stage", &[]), file("duties/radial-turbine", &[]).duty().unwrap());
    let profile = "references/cascades/exact-compressor/profile.csv";
    let flow = [("pitch", "0.099"), ("inlet_angle", "53.5"), ("inlet_mach", "0.3")];
    let section = CascadeCase::of_profile(profile, &flow).unwrap();
    let swirl = [
        ("components.rotor.exit_flow", "Swirl(30)"),
        ("components.rotor.swirl_distribution", "[0, 0.6, 1]"),
    ];
    let inverse = InverseCase::of_row(&file("stage-35", &swirl), &[("row", "rotor")]).unwrap();
    let jobs: [&dyn Fn(&Monitor) -> bool; 10] = [
        &|monitor| monitor.point(&turbine, Method::Throughflow).is_err(),
        &|monitor| monitor.run(&turbine, Method::StreamFunction).is_err(),
        &|monitor| monitor.run(&turbine, Method::Quasi3d).is_err(),
        &|monitor| monitor.map(&turbine, &MapPlan::default(), Method::Meanline).is_err(),
        &|monitor| monitor.map(&turbine, &MapPlan::default(), Method::Throughflow).is_err(),
        &|monitor| monitor.cascade(&section, CascadeMethod::Streamline).is_err(),
        &|monitor| monitor.cascade(&section, CascadeMethod::Potential).is_err(),
        &|monitor| monitor.cascade(&section, CascadeMethod::Euler).is_err(),
        &|monitor| monitor.design(&duty).is_err(),
        &|monitor| monitor.inverse(&inverse, CascadeMethod::Potential).is_err(),
    ];
    for (k, job) in jobs.into_iter().enumerate() {
        for count in [1, 3] {
            let (seen, is_stopped) = reports(|seen| seen.len() >= count, job);
            // Each other thread may have been about to report.
            assert!(
                is_stopped && seen.len() < count + rayon::current_num_threads(),
                "job {k}: {seen:?}"
            );
        }
    }
    let in_the_loop =
        |seen: &[Progress]| seen.iter().any(|own| matches!(own, Progress::Pass { .. }));
    assert!(reports(in_the_loop, jobs[2]).1);
}

#[test]
fn a_monitor_counts_the_lines_and_changes_no_result() {
    let (machine, plan) =
        (machine("eckardt-o", &[]), MapPlan::default().with_speeds(&[80.0, 100.0]).unwrap());
    let plain = serde_json::to_string(&bladerow::map(&machine, &plan, Method::Meanline, |_, _| {}))
        .unwrap();
    let (seen, is_same) = reports(
        |_| false,
        |monitor| {
            serde_json::to_string(&monitor.map(&machine, &plan, Method::Meanline).unwrap()).unwrap()
                == plain
        },
    );
    let mut lines: Vec<String> =
        seen.iter().filter(|own| **own != Progress::Iteration).map(Progress::to_string).collect();
    lines.sort();
    assert!(is_same && lines == ["1 of 2 speed lines", "2 of 2 speed lines"]);
}

#[test]
fn a_sweep_that_is_stopped_inside_a_point_keeps_only_whole_rows() {
    let (file, folder) = (file("eckardt-o", &[]), tempfile::tempdir().unwrap());
    let plan = SweepPlan::grid(&["operating_point.mass_flow=4.5..6:12"]).unwrap();
    let sweep =
        |monitor: &Monitor, folder| monitor.sweep(&file, &plan, Method::Throughflow, folder);
    let json =
        |folder| serde_json::to_string(&sweep(&Monitor::default(), folder).unwrap()).unwrap();
    let stops = |seen: &[Progress]| {
        seen.iter()
            .position(|own| matches!(own, Progress::Points { .. }))
            .is_some_and(|k| seen.len() > k + 40)
    };
    let journal = Some((folder.path(), false));
    assert!(
        reports(stops, |monitor| matches!(sweep(monitor, journal), Err(Error::Cancelled(_)))).1
    );
    assert_eq!(json(journal), json(None));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_command_and_leaves_its_rows() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};
    let folder = tempfile::tempdir().unwrap();
    let mut sweep = Command::new(env!("CARGO_BIN_EXE_bladerow"));
    sweep.args([
        "sweep",
        "eckardt-o",
        "--vary=operating_point.mass_flow=4.5..6:100000",
        "--method=throughflow",
        "--json",
        "--out",
    ]);
    let mut child =
        sweep.arg(folder.path()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let table = || std::fs::read_to_string(folder.path().join("points.csv")).unwrap_or_default();
    while table().lines().count() < 3 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.signal(), &json["message"]),
        (Some(2), &"the calculation was stopped".into())
    );
    assert!(table().ends_with('\n') && table().lines().skip(1).all(|row| row.contains(",solved,")));
}
