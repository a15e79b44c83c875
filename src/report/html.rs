//! One page that holds a whole run and needs no other file.

use super::figure::Figure;
use super::summary::{choke_line, dome_line, stall_line};
use super::table::Table;
use super::{quasi3d, tables};
use crate::analysis::describe;
use crate::machine::Machine;
use crate::results::{Method, RunResult};

const STYLE: &str = "\
body{font:15px/1.45 system-ui,sans-serif;color:#1c2430;max-width:1120px;margin:2em auto;padding:0 1em}\
h1{margin-bottom:0}h2{border-bottom:1px solid #c9d1dc;margin-top:1.8em}\
table{border-collapse:collapse;margin:.8em 0;font-variant-numeric:tabular-nums}\
td,th{padding:.2em .8em;text-align:right;white-space:pre;border-bottom:1px solid #e6eaf0}\
td:first-child,th:first-child,.list td{text-align:left}.list td:nth-child(odd),.note{color:#5a6675}\
.alert{background:#fff6e0;border-left:4px solid #e69f00;padding:.4em 1em;margin:.4em 0}\
svg{max-width:100%;height:auto}figure{margin:1em 0;break-inside:avoid}";

fn escaped(text: &str) -> String {
    let printable: String = text.chars().filter(|&c| !c.is_control() || c == '\n').collect();
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{}>\n", escaped(text), tag.split(' ').next().unwrap_or(tag))
}

fn table(table: &Table) -> String {
    if table.rows.is_empty() {
        return String::new();
    }
    let heading: String = table.heading.iter().map(|name| element("th", name)).collect();
    let line = |cells: &Vec<String>| {
        format!("<tr>{}</tr>", cells.iter().map(|cell| element("td", cell)).collect::<String>())
    };
    let class = if table.heading.is_empty() { " class=\"list\"" } else { "" };
    format!(
        "<table{class}><tr>{heading}</tr>{}</table>\n",
        table.rows.iter().map(line).collect::<String>()
    )
}

pub(super) fn page(
    machine: &Machine,
    result: &RunResult,
    figures: &[Figure],
    drawings: &[String],
) -> String {
    const NOTE: &str = "p class=\"note\"";
    let description = describe(machine);
    let inlet = &machine.inlet.reference;
    let method = match result.method {
        Method::Meanline => "Mean line".into(),
        other => format!(
            "{} on {} streamlines and {} stations",
            match other {
                Method::StreamFunction => "Stream function",
                Method::Quasi3d => "Quasi-3D flow",
                _ => "Through-flow",
            },
            machine.resolution.streamlines,
            result.stations.len()
        ),
    };
    let mut body = element("h1", &result.name);
    body += &element(
        NOTE,
        &format!(
            "Status: {}. Fluid: {}, from {:.0} Pa and {:.2} K total. {method}, by bladerow {}.",
            result.status,
            result.fluid,
            inlet.pressure,
            inlet.temperature,
            env!("CARGO_PKG_VERSION")
        ),
    );
    body.extend(machine.notes.iter().map(|notes| element("p", notes)));
    body.extend(
        result
            .message
            .iter()
            .chain(&result.warnings)
            .map(|text| element("p class=\"alert\"", text)),
    );

    if let Some(overall) = &result.overall {
        body += &(element("h2", "Performance") + &table(&tables::overall(overall)));
        body += &table(&tables::shafts(result));
        body += &table(&tables::rows(result));
        let balance = format!(
            "Row figures are mass averages in the row's frame. Mass balances to {:.0e}, and the rotors' work equals the change of enthalpy to {:.0e}.",
            overall.mass_imbalance, overall.energy_imbalance
        );
        body += &element(NOTE, &balance);
        body.extend(stall_line(result).map(|line| element("p", &line)));
        body += &(table(&tables::losses(result)) + &table(&tables::mechanics(result)));
        body.extend(result.dome.iter().filter_map(dome_line).map(|line| element("p", &line)));
    }
    if let Some(own) = &result.quasi3d {
        body += &(element("h2", "Quasi-3D loop") + &element("p", &quasi3d::sentence(own)));
        body += &(table(&quasi3d::rows(own)) + &table(&quasi3d::sections(own)));
        body.extend(quasi3d::notes(own).map(|note| element(NOTE, &note)));
    }
    body += &(element("h2", "Choking")
        + &element("p", &choke_line(result))
        + &table(&tables::choke(result)));
    for (row, reason) in
        result.choke.rows.iter().filter_map(|row| Some((&row.name, row.reason.as_ref()?)))
    {
        body += &element(NOTE, &format!("{row}: {reason}."));
    }
    let mut section = "Choking";
    for (figure, drawing) in figures.iter().zip(drawings) {
        if figure.section != section {
            section = figure.section;
            body += &element("h2", section);
        }
        body += &format!("<figure>{drawing}</figure>\n");
    }
    body += &(element("h2", "Geometry")
        + &table(&tables::blades(&description))
        + &table(&tables::flow_path(&description)));
    let defaults: String =
        description.defaults.iter().map(|default| element("li", default)).collect();
    body += &format!("{}<ul>{defaults}</ul>", element("h2", "Defaults taken"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n{}<style>{STYLE}</style></head>\n<body>\n{body}</body></html>\n",
        element("title", &result.name)
    )
}
