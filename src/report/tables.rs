//! The tables of a result, rounded for reading.

use super::table::{Table, digits, fixed, or_dash};
use crate::results::{Description, Overall, RunResult};

pub(super) fn percent(fraction: f64) -> String {
    format!("{}%", fixed(100.0 * fraction, 2))
}

pub(super) fn overall(overall: &Overall) -> Table {
    let ratio = |value: Option<f64>| or_dash(value, |v| fixed(v, 4));
    let head = |value: Option<f64>| or_dash(value, |v| format!("{} kJ/kg", digits(v / 1e3, 5)));
    let flow = |value: f64| format!("{} kg/s", digits(value, 5));
    let pressure = |value: Option<f64>| or_dash(value, |v| format!("{} kPa", digits(v / 1e3, 5)));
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
        ("exit total pressure", pressure(overall.exit_total_pressure)),
        (
            "exit total temperature",
            or_dash(overall.exit_total_temperature, |v| format!("{} K", fixed(v, 2))),
        ),
        ("exit static pressure", pressure(overall.exit_pressure)),
        ("inlet volume flow", or_dash(overall.volume_flow, |v| format!("{} m³/s", digits(v, 5)))),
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

pub(super) fn stages(result: &RunResult) -> Table {
    let rows = result.stages.iter().map(|stage| {
        vec![
            stage.rotor.clone(),
            digits(stage.volume_flow, 4),
            fixed(stage.pressure_ratio_tt, 4),
            or_dash(stage.efficiency_tt, |v| fixed(v, 4)),
            digits(stage.work / 1e3, 4),
            digits(stage.power / 1e3, 4),
            digits(stage.exit_total_pressure / 1e3, 5),
            fixed(stage.exit_total_temperature, 2),
        ]
    });
    let heading = vec![
        "stage of",
        "inlet flow\nm³/s",
        "ratio\ntt",
        "eff.\ntt",
        "work\nkJ/kg",
        "power\nkW",
        "exit total\nkPa",
        "exit total\nK",
    ];
    Table { heading, rows: rows.collect() }
}

pub(super) fn rows(result: &RunResult) -> Table {
    let is_estimate = result.rows.iter().all(|row| row.loading_span.is_none());
    let heading = vec![
        "row",
        "rel. Mach\nin   out",
        "incid.\ndeg",
        "dev.\ndeg",
        "diff.\nfactor",
        "de\nHaller",
        "reaction",
        "choke\nmargin",
        "inlet Mach\nhub shroud",
        if is_estimate { "mean loading\nestimate" } else { "loading at\nspan, chord" },
    ];
    let rows = result.rows.iter().zip(&result.choke.rows).map(|(row, choke)| {
        let place = (row.loading_span.zip(row.loading_chord_fraction))
            .map(|(span, chord)| format!(" {:>3.0}%, {:>2.0}%", 100.0 * span, 100.0 * chord));
        vec![
            row.name.clone(),
            format!("{:.2}  {:.2}", row.inlet.relative_mach, row.exit.relative_mach),
            fixed(row.incidence, 1),
            fixed(row.deviation, 1),
            fixed(row.diffusion_factor, 2),
            fixed(row.de_haller, 2),
            or_dash(row.reaction, |v| fixed(v, 2)),
            or_dash(choke.margin, percent),
            format!("{:.2}  {:.2}", row.hub_inlet_mach, row.shroud_inlet_mach),
            fixed(row.loading, 2) + &place.unwrap_or_default(),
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
