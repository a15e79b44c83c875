//! The tables of the quasi-3D loop.

use super::table::{Table, digits, fixed, or_dash};
use crate::results::{Quasi3d, Quasi3dRow, Quasi3dSection};

pub(super) fn sentence(result: &Quasi3d) -> String {
    let all = || result.rows.iter().flat_map(|row| &row.sections);
    let solved = all().filter(|section| section.solved).count();
    format!(
        "The loop took {} passes, and {solved} of {} sections are solved blade to blade.",
        result.passes,
        all().count()
    )
}

pub(super) fn rows(result: &Quasi3d) -> Table {
    let line = |row: &Quasi3dRow| {
        let solved = row.sections.iter().filter(|section| section.solved).count();
        let works = [row.work_by_euler, row.work_by_pressure]
            .map(|work| or_dash(work, |v| digits(v / 1e3, 5)));
        let flows = row.choking.as_ref().map_or([None; 4], |own| {
            [own.meanline, own.throughflow, own.channel, own.blade_to_blade]
        });
        let flows = flows.map(|flow| or_dash(flow, |v| digits(v, 4)));
        [row.name.clone(), format!("{solved}/{}", row.sections.len())]
            .into_iter()
            .chain(works)
            .chain(flows)
            .collect()
    };
    let heading = vec![
        "row",
        "\nsolved",
        "work, kJ/kg\nEuler",
        "\npressure",
        "choke, kg/s\nmean line",
        "through-\nflow",
        "\nchannel",
        "blade to\nblade",
    ];
    Table { heading, rows: result.rows.iter().map(line).collect() }
}

pub(super) fn sections(result: &Quasi3d) -> Table {
    let line = |row: &Quasi3dRow, own: &Quasi3dSection| {
        let gifts = [
            (own.solved, "stream surface"),
            (own.viscous, "blockage"),
            (own.gives_exit_angle, "exit angle"),
            (own.gives_loss, "loss"),
        ];
        let gives: Vec<&str> = gifts.into_iter().filter(|gift| gift.0).map(|gift| gift.1).collect();
        vec![
            row.name.clone(),
            fixed(own.span, 2),
            or_dash(own.exit_angle, |v| fixed(v, 2)),
            or_dash(own.throughflow_exit_angle, |v| fixed(v, 2)),
            or_dash(own.peak_mach, |v| fixed(v, 2)),
            or_dash(own.loss.as_ref().map(|loss| loss.zeta), |v| fixed(v, 4)),
            if gives.is_empty() { "nothing".into() } else { gives.join(", ") },
        ]
    };
    let heading = vec![
        "row",
        "span",
        "exit angle\ndeg",
        "through-flow's\ndeg",
        "peak\nMach",
        "zeta",
        "it gives",
    ];
    let rows =
        result.rows.iter().flat_map(|row| row.sections.iter().map(move |own| line(row, own)));
    Table { heading, rows: rows.collect() }
}

/// Why a section gives less than it might, or a choking flow is missing.
pub(super) fn notes(result: &Quasi3d) -> impl Iterator<Item = String> {
    result.rows.iter().flat_map(|row| {
        let note = |own: &Quasi3dSection| {
            Some(format!(
                "{} at {:.0}% span: {}.",
                row.name,
                100.0 * own.span,
                own.reason.as_ref()?
            ))
        };
        let choking = row.choking.as_ref().and_then(|own| own.reason.as_ref());
        row.sections
            .iter()
            .filter_map(note)
            .chain(choking.map(|why| format!("{}, choking flow: {why}.", row.name)))
    })
}
