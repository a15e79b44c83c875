//! A file of format 1 gives the same walls and blades for ever. `tests/format-1/blades` has what
//! the first release built from each, in metres and degrees.

use super::{assert_none, departures, entries, frozen, numbers, text};
use bladerow::{ExportFormat, Machine, Report, StageFile};
use serde_json::json;

type Curve = Vec<Vec<f64>>;

/// The curves of the geomTurbo export: walls as (z, r), and each side of a section as (x, y, z).
fn curves(machine: &Machine) -> Vec<(String, Curve)> {
    let folder = tempfile::tempdir().unwrap();
    Report::of_geometry(machine, ExportFormat::GeomTurbo).unwrap().write(&folder, false).unwrap();
    let content = text(&folder.path().join("machine.geomTurbo"));
    let (mut lines, mut curves) = (content.lines(), Vec::new());
    let (mut row, mut name, mut side, mut section) = ("", "", "", "");
    while let Some(line) = lines.next() {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("NAME", own) => name = own,
            ("PERIODICITY", _) => row = name,
            ("suction" | "pressure", _) => side = line,
            ("#", own) => section = own,
            ("ZR" | "XYZ", _) => {
                let count = lines.next().unwrap().parse().unwrap();
                let point = |line: &str| line.split(' ').map(|own| own.parse().unwrap()).collect();
                let label = match line {
                    "ZR" => name.into(),
                    _ => format!("{row}, {name}, {side} {section}"),
                };
                curves.push((label, lines.by_ref().take(count).map(point).collect()));
            }
            _ => {}
        }
    }
    curves
}

/// The record has only some of the points. It has each curve's mean, which moves with any of them.
fn with_mean((label, points): &(String, Curve)) -> Vec<(String, Vec<f64>)> {
    let mean = |k: usize| points.iter().map(|point| point[k]).sum::<f64>() / points.len() as f64;
    let each = points.iter().enumerate().map(|(k, own)| (format!("{label}, {k}"), own.clone()));
    each.chain([(format!("{label}, mean"), (0..points[0].len()).map(mean).collect())]).collect()
}

#[test]
fn every_frozen_file_gives_the_same_walls_and_blades() {
    let mut faults = Vec::new();
    for record in entries(&frozen("blades")) {
        let name = record.with_extension("ron").file_name().unwrap().to_owned();
        let mut places = ["", "written"].map(|folder| frozen(folder).join(&name)).into_iter();
        let file = StageFile::read(places.find(|path| path.exists()).unwrap()).unwrap();
        let machine = file.machine().unwrap();
        let curves = curves(&machine);
        let size = crate::largest(curves.iter().flat_map(|own| own.1.concat()));

        let derived = numbers("check", &json!(bladerow::describe(&machine).components));
        let mut found: Vec<(String, Vec<f64>)> = Vec::new();
        for (path, value) in derived {
            let name = path.trim_end_matches(['[', ']', '0', '1', '2']);
            match found.last_mut().filter(|last| last.0 == name) {
                Some(last) => last.1.push(value),
                None => found.push((name.into(), vec![value])),
            }
        }
        found.extend(curves.iter().flat_map(with_mean));

        // The export rounds to 1e-10 m.
        let tolerance = |name: &str, value: f64| match name {
            _ if !name.starts_with("check") => 1e-9 * size + 1.5e-10,
            _ if name.ends_with("_angle") => 1e-9 * 90.0,
            _ => 1e-9 * size.max(value.abs()),
        };
        faults.extend(departures(&record, &found, tolerance));
    }
    assert_none(&faults);
}
