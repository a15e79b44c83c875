//! The geometry sheets as a table for reading, and in full as CSV.

use super::csv::of_records;
use super::table::{Table, digits, fixed, or_dash};
use crate::results::{Description, RowDescription};
use serde_json::json;

const SPANS: [(&str, f64); 3] = [("hub", 0.0), ("mid", 0.5), ("shroud", 1.0)];

/// Each row with its name, in flow order.
pub(super) fn rows(description: &Description) -> impl Iterator<Item = (&str, &RowDescription)> {
    let components = description.components.iter();
    components.filter_map(|own| Some((own.name.as_str(), own.row.as_ref()?)))
}

pub(super) fn table(description: &Description) -> Table {
    let heading = vec![
        "row",
        "span",
        "chord\nmm",
        "stagger\ndeg",
        "thickest\nmm",
        "throat\nmm",
        "throat\n/ pitch",
        "inlet wedge\ndeg",
        "exit wedge\ndeg",
        "uncovered\nturning, deg",
    ];
    let angle = |angle: Option<f64>| or_dash(angle, |own| fixed(own, 1));
    let lines = rows(description).flat_map(|(name, row)| {
        let sheet = &row.sheet;
        (0..3).map(move |j| {
            vec![
                if j == 0 { name.into() } else { String::new() },
                SPANS[j].0.into(),
                digits(1e3 * sheet.chord[j], 4),
                fixed(sheet.stagger[j], 1),
                or_dash(sheet.max_thickness[j], |own| fixed(1e3 * own, 2)),
                digits(1e3 * row.throat[j], 4),
                fixed(sheet.throat_over_pitch[j], 3),
                angle(sheet.inlet_wedge_angle[j]),
                angle(sheet.exit_wedge_angle[j]),
                angle(sheet.uncovered_turning[j]),
            ]
        })
    });
    Table { heading, rows: lines.collect() }
}

/// One for each row whose table mixes a given throat with blades that have another.
pub(super) fn notes(description: &Description) -> impl Iterator<Item = String> {
    rows(description).filter(|(_, row)| has_other_throat(row)).map(|(name, row)| {
        format!(
            "{name}: the throat is the given one, of {} cm². The blades as drawn leave {} cm², and the other figures are theirs.",
            digits(1e4 * row.throat_area, 4),
            digits(1e4 * row.sheet.passage.drawn_throat_area, 4)
        )
    })
}

/// Whether the given throat differs from the drawn one by enough to be seen.
pub(super) fn has_other_throat(row: &RowDescription) -> bool {
    (row.throat_area / row.sheet.passage.drawn_throat_area - 1.0).abs() > 5e-3
}

pub(super) fn figures_csv(description: &Description) -> Vec<u8> {
    of_records(rows(description).flat_map(|(name, row)| {
        let sheet = &row.sheet;
        (0..3).map(move |j| {
            [json!({
                "row": name,
                "span": SPANS[j].1,
                "chord": sheet.chord[j],
                "stagger": sheet.stagger[j],
                "max_thickness": sheet.max_thickness[j],
                "throat": row.throat[j],
                "throat_over_pitch": sheet.throat_over_pitch[j],
                "inlet_wedge_angle": sheet.inlet_wedge_angle[j],
                "exit_wedge_angle": sheet.exit_wedge_angle[j],
                "uncovered_turning": sheet.uncovered_turning[j],
                "throat_foot": sheet.throat_foot[j],
            })]
        })
    }))
}

pub(super) fn sections_csv(description: &Description) -> Vec<u8> {
    let sections = rows(description)
        .flat_map(|(name, row)| row.sheet.sections.iter().map(move |own| (name, own)));
    of_records(sections.flat_map(|(name, own)| {
        (0..own.m.len()).map(move |k| {
            [json!({
                "row": name,
                "blade": own.blade,
                "span": own.span,
                "chord_fraction": own.chord_fraction[k],
                "m": own.m[k],
                "angle": own.angle[k],
                "wrap": own.wrap[k],
                "lean": own.lean[k],
                "thickness": own.thickness[k],
                "normal_thickness": own.normal_thickness[k],
                "suction_curvature": own.suction_curvature[k],
                "pressure_curvature": own.pressure_curvature[k],
                "meridional_curvature": own.meridional_curvature[k],
            })]
        })
    }))
}

pub(super) fn passage_csv(description: &Description) -> Vec<u8> {
    of_records(rows(description).flat_map(|(name, row)| {
        let own = &row.sheet.passage;
        let cuts = [
            ("annulus", &own.chord_fraction, &own.area),
            ("covered", &own.covered_chord_fraction, &own.covered_area),
        ];
        cuts.into_iter().flat_map(move |(cut, chords, areas)| {
            chords.iter().zip(areas).map(move |(chord, area)| {
                [json!({"row": name, "cut": cut, "chord_fraction": chord, "area": area})]
            })
        })
    }))
}
