//! The tables of a result: rounded for reading, and in full as CSV.

use super::table::{Table, digits, fixed, or_dash};
use crate::results::{CascadeResult, CascadeSweep, Description, MapResult, Overall, RunResult};
use serde_json::{Value, json};

pub(super) fn percent(fraction: f64) -> String {
    format!("{}%", fixed(100.0 * fraction, 2))
}

pub(super) fn overall(overall: &Overall) -> Table {
    let ratio = |value: Option<f64>| or_dash(value, |v| fixed(v, 4));
    let head = |value: Option<f64>| or_dash(value, |v| format!("{} kJ/kg", digits(v / 1e3, 5)));
    let flow = |value: f64| format!("{} kg/s", digits(value, 5));
    let cells = [
        ("speed", format!("{} rpm", digits(overall.speed_rpm, 5))),
        ("pressure ratio tt", fixed(overall.pressure_ratio_tt, 4)),
        ("mass flow", flow(overall.mass_flow)),
        ("pressure ratio ts", fixed(overall.pressure_ratio_ts, 4)),
        ("corrected flow", flow(overall.corrected_mass_flow)),
        ("efficiency tt", ratio(overall.efficiency_tt)),
        ("power", format!("{} kW", digits(overall.power / 1e3, 5))),
        ("efficiency ts", ratio(overall.efficiency_ts)),
        ("torque", format!("{} N m", digits(overall.torque, 5))),
        ("polytropic tt", ratio(overall.polytropic_efficiency_tt)),
        ("isentropic head", head(overall.isentropic_head)),
        ("flow coefficient", ratio(overall.flow_coefficient)),
        ("polytropic head", head(overall.polytropic_head)),
        ("work coefficient", ratio(overall.work_coefficient)),
        ("corrected speed", format!("{} rpm", digits(overall.corrected_speed_rpm, 5))),
        ("specific speed", ratio(overall.specific_speed)),
        ("shaft power", format!("{} kW", digits(overall.shaft_power / 1e3, 5))),
        ("exit flow", flow(overall.exit_mass_flow)),
    ];
    let is_plain =
        overall.shaft_power == overall.power && overall.exit_mass_flow == overall.mass_flow;
    let cells = &cells[..cells.len() - if is_plain { 2 } else { 0 }];
    let line = |pair: &[(&str, String)]| {
        pair.iter().flat_map(|(label, value)| [label.to_string(), format!("{value}  ")]).collect()
    };
    Table { heading: Vec::new(), rows: cells.chunks(2).map(line).collect() }
}

pub(super) fn shafts(result: &RunResult) -> Table {
    let rows = result.shafts.iter().map(|s| {
        vec![
            s.name.clone(),
            digits(s.speed_rpm, 5),
            digits(s.power / 1e3, 5),
            digits(s.torque, 5),
            digits(s.thrust / 1e3, 4),
        ]
    });
    Table {
        heading: vec!["shaft", "speed\nrpm", "power\nkW", "torque\nN m", "thrust\nkN"],
        rows: rows.collect(),
    }
}

pub(super) fn rows(result: &RunResult) -> Table {
    let heading = vec![
        "row",
        "rel. Mach\nin   out",
        "incid.\ndeg",
        "dev.\ndeg",
        "diff.\nfactor",
        "de\nHaller",
        "reaction",
        "choke\nmargin",
    ];
    let rows = result.rows.iter().zip(&result.choke.rows).map(|(row, choke)| {
        vec![
            row.name.clone(),
            format!("{:.2}  {:.2}", row.inlet.relative_mach, row.exit.relative_mach),
            fixed(row.incidence, 1),
            fixed(row.deviation, 1),
            fixed(row.diffusion_factor, 2),
            fixed(row.de_haller, 2),
            or_dash(row.reaction, |v| fixed(v, 2)),
            or_dash(choke.margin, percent),
        ]
    });
    Table { heading, rows: rows.collect() }
}

/// Each component with its three greatest losses.
pub(super) fn losses(result: &RunResult) -> Table {
    let rows =
        result.losses.iter().filter(|component| !component.parts.is_empty()).map(|component| {
            let mut parts: Vec<_> = component.parts.iter().collect();
            parts.sort_by(|a, b| b.entropy_rise.abs().total_cmp(&a.entropy_rise.abs()));
            let whole: f64 = parts.iter().map(|part| part.entropy_rise.abs()).sum();
            let greatest: Vec<_> = parts
                .iter()
                .take(3)
                .map(|part| {
                    format!(
                        "{} {:.0}%",
                        part.source.replace('_', " "),
                        100.0 * part.entropy_rise.abs() / whole
                    )
                })
                .collect();
            let points = parts.iter().map(|part| part.efficiency_loss).sum::<Option<f64>>();
            vec![
                component.name.clone(),
                component.origin.clone(),
                fixed(component.entropy_rise, 2),
                or_dash(points, |v| fixed(100.0 * v, 2)),
                greatest.join(", "),
            ]
        });
    Table {
        heading: vec![
            "loss in",
            "origin",
            "entropy\nJ/(kg K)",
            "efficiency\npoints",
            "greatest sources",
        ],
        rows: rows.collect(),
    }
}

pub(super) fn mechanics(result: &RunResult) -> Table {
    let rows = result.rows.iter().filter(|row| row.shaft.is_some()).map(|row| {
        let scaled = |value: Option<f64>, unit: f64| or_dash(value, |v| digits(v / unit, 3));
        vec![
            row.name.clone(),
            scaled(row.thrust, 1e3),
            scaled(row.an2, 1e6),
            scaled(row.root_stress, 1e6),
        ]
    });
    Table {
        heading: vec!["rotor", "thrust to +z\nkN", "AN²\n10⁶ m² rpm²", "root stress\nMPa"],
        rows: rows.collect(),
    }
}

pub(super) fn choke(result: &RunResult) -> Table {
    let rows = (result.choke.rows.iter()).map(|row| {
        vec![
            row.name.clone(),
            or_dash(row.mass_flow, |v| digits(v, 5)),
            or_dash(row.margin, percent),
        ]
    });
    Table { heading: vec!["row", "choking flow\nkg/s", "margin"], rows: rows.collect() }
}

pub(super) fn flow_path(description: &Description) -> Table {
    let place = |[z, r]: [f64; 2]| format!("{}, {}", fixed(1e3 * z, 2), fixed(1e3 * r, 2));
    let first = description.components.first().map(|c| ("(inlet)", &c.inlet));
    let edges =
        first.into_iter().chain(description.components.iter().map(|c| (c.name.as_str(), &c.exit)));
    let rows = edges.map(|(name, edge)| vec![name.into(), place(edge.hub), place(edge.shroud)]);
    Table {
        heading: vec!["exit of", "hub\nz, r in mm", "shroud\nz, r in mm"],
        rows: rows.collect(),
    }
}

pub(super) fn blades(description: &Description) -> Table {
    let heading = vec![
        "row",
        "blades",
        "inlet angle\nhub, mean, shroud",
        "exit angle\nhub, mean, shroud",
        "solidity\nmean",
        "throat\nmm",
        "throat\ncm²",
        "family",
        "loss model",
        "exit flow",
    ];
    let angles = |angles: [f64; 3]| angles.map(|angle| format!("{:>5}", fixed(angle, 1))).join(" ");
    let rows = description.components.iter().filter_map(|component| {
        let row = component.row.as_ref()?;
        Some(vec![
            component.name.clone(),
            if row.splitters > 0 {
                format!("{}+{}", row.blades, row.splitters)
            } else {
                row.blades.to_string()
            },
            angles(row.inlet_angle),
            angles(row.exit_angle),
            fixed(row.solidity[1], 2),
            digits(1e3 * row.throat[1], 4),
            digits(1e4 * row.throat_area, 4),
            row.family.clone(),
            row.loss_model.clone(),
            row.exit_flow.clone(),
        ])
    });
    Table { heading, rows: rows.collect() }
}

/// The scalars of a JSON object as columns, so that the CSV and the JSON share their names.
fn flatten(prefix: &str, value: &Value, cells: &mut Vec<(String, String)>) {
    for (key, value) in value.as_object().into_iter().flatten() {
        let cell = match value {
            Value::Array(_) => continue,
            Value::Object(_) => {
                flatten(&format!("{prefix}{key}_"), value, cells);
                continue;
            }
            Value::Null => String::new(),
            // A spreadsheet would run such a name as a formula.
            Value::String(text) if text.starts_with(['=', '+', '-', '@']) => format!("'{text}"),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        cells.push((format!("{prefix}{key}"), cell));
    }
}

/// One line for each record, whose parts are JSON objects.
pub(super) fn csv<const N: usize>(records: impl Iterator<Item = [Value; N]>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for (index, parts) in records.enumerate() {
        let mut cells = Vec::new();
        parts.iter().for_each(|part| flatten("", part, &mut cells));
        let (names, values): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        for line in [names, values].into_iter().skip(usize::from(index > 0)) {
            writer.write_record(line).expect("the records are alike, and are written to memory");
        }
    }
    writer.into_inner().expect("memory can always be flushed")
}

pub(super) fn overall_csv(result: &RunResult) -> Vec<u8> {
    let choke = json!({"choke_mass_flow": result.choke.mass_flow, "choke_row": result.choke.row});
    csv([[json!({"name": result.name, "status": result.status}), json!(result.overall), choke]]
        .into_iter())
}

pub(super) fn rows_csv(result: &RunResult) -> Vec<u8> {
    let rows = result.rows.iter().zip(&result.choke.rows);
    csv(rows.map(|(row, choke)| {
        [json!(row), json!({"choke_mass_flow": choke.mass_flow, "choke_margin": choke.margin})]
    }))
}

pub(super) fn choke_csv(result: &RunResult) -> Vec<u8> {
    csv(result.choke.rows.iter().map(|row| [json!(row)]))
}

pub(super) fn stations_csv(result: &RunResult) -> Vec<u8> {
    csv(result.stations.iter().enumerate().flat_map(|(i, station)| {
        let points = station.points.iter().enumerate();
        points.map(move |(j, point)| {
            [json!({"station": i, "component": station.component, "streamline": j}), json!(point)]
        })
    }))
}

pub(super) fn surfaces_csv(result: &RunResult) -> Vec<u8> {
    let surfaces = result
        .rows
        .iter()
        .flat_map(|row| row.surfaces.iter().enumerate().map(move |(j, s)| (row, j, s)));
    csv(surfaces.flat_map(|(row, j, s)| {
        (0..s.m.len()).map(move |k| {
            let place = json!({"row": row.name, "streamline": j, "span": s.span, "m": s.m[k]});
            [place, json!({"w_suction": s.w_suction[k], "w_mean": s.w_mean[k], "w_pressure": s.w_pressure[k]})]
        })
    }))
}

pub(super) fn losses_csv(result: &RunResult) -> Vec<u8> {
    csv(result.losses.iter().flat_map(|component| {
        component.parts.iter().map(|part| {
            [json!({"component": component.name, "origin": component.origin}), json!(part)]
        })
    }))
}

pub(super) fn map_csv(result: &MapResult) -> Vec<u8> {
    // A point without a solution needs the same columns, empty.
    let mut blank = json!(result.points.iter().find_map(|point| point.overall.as_ref()));
    blank.as_object_mut().into_iter().flatten().for_each(|(_, value)| *value = Value::Null);
    csv(result.points.iter().map(|point| {
        let mut overall =
            point.overall.as_ref().map_or_else(|| blank.clone(), |overall| json!(overall));
        overall.as_object_mut().map(|figures| figures.shift_remove("speed_rpm"));
        [
            json!({"line": point.line, "speed_rpm": point.speed_rpm, "status": point.status}),
            overall,
            json!({"message": point.message}),
        ]
    }))
}

pub(super) fn cascade_csv(result: &CascadeResult) -> Vec<u8> {
    csv(result.surface.iter().map(|point| [json!(point)]))
}

pub(super) fn cascade_sweep_csv(sweep: &CascadeSweep) -> Vec<u8> {
    csv(sweep.points.iter().map(|point| {
        let ([inlet, exit], loss) = ([&point.inlet, &point.exit].map(|plane| plane.as_ref().map(|plane| plane.mach)), point.loss.as_ref());
        [
            json!({"status": point.status, "valid": point.valid, "inlet_angle": point.inlet_angle, "exit_angle": point.exit_angle}),
            json!({"inlet_mach": inlet, "exit_mach": exit, "peak_mach": point.peak_mach, "mass_flow": point.mass_flow}),
            json!({"omega": loss.map(|loss| loss.omega), "zeta": loss.map(|loss| loss.zeta), "message": point.message}),
        ]
    }))
}
