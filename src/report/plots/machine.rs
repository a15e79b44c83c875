//! Plots of the whole machine, and of a channel.

use crate::machine::Machine;
use crate::numerics::{Point, bounds, fractions, lerp};
use crate::report::figure::{BLUE, CHOKE_AND_STALL, Figure, GREEN, GREY, Panel, RED, Stroke};
use crate::report::table::digits;
use crate::report::tables::percent;
use crate::results::{ChannelResult, RunResult, StationResult};

fn single(file: &str, section: &'static str, title: String, height: u32, panel: Panel) -> Figure {
    Figure { file: file.into(), section, title, columns: 1, height, panels: vec![panel] }
}

pub(super) fn enthalpy_entropy(machine: &Machine, result: &RunResult) -> Figure {
    let (first, last) = (&result.stations[0], &result.stations[result.stations.len() - 1]);
    let place = |enthalpy: f64, entropy: f64| {
        Point::new(entropy - first.entropy, (enthalpy - first.total_enthalpy) / 1e3)
    };
    let total = |station: &StationResult| place(station.total_enthalpy, station.entropy);
    let mut panel = Panel::new(
        "",
        "entropy above the inlet's, J/(kg K)",
        "enthalpy above the inlet's total, kJ/kg",
    );

    let (low, high) = bounds(
        result.stations.iter().flat_map(|station| [station.enthalpy, station.total_enthalpy]),
    );
    // Coolant can take the path below the inlet's entropy.
    let (least, most) = bounds(result.stations.iter().map(|station| station.entropy));
    let spread = (most - least).max(0.02 * (high - low) / first.total_temperature);
    // The stations do not reach into a volute.
    let inlet = if machine.volutes.inlet.is_some() { "volute exit" } else { "inlet" };
    let exit = if machine.volutes.exit.is_some() { "volute inlet" } else { "exit" };
    let isobars = [
        (format!("{inlet} total"), first.total_pressure),
        (format!("{exit} total"), last.total_pressure),
        (format!("{exit} static"), last.pressure),
    ];
    for (k, (name, pressure)) in isobars.into_iter().enumerate() {
        let entropies = fractions(13).map(|t| least + spread * lerp(-0.1, 1.1, t));
        let states = entropies.filter_map(|entropy| {
            machine.fluid.at_ps(pressure, entropy, &machine.inlet.reference).ok()
        });
        let (colour, stroke) =
            [(GREY, Stroke::Thin), (GREEN, Stroke::Thin), (GREEN, Stroke::Dashed)][k];
        panel.line(
            states.map(|state| place(state.enthalpy, state.entropy)),
            colour,
            stroke,
            &format!("{name}, {} kPa", digits(pressure / 1e3, 4)),
        );
    }
    panel.line(result.stations.iter().map(total), RED, Stroke::Solid, "total");
    panel.line(
        result.stations.iter().map(|station| place(station.enthalpy, station.entropy)),
        BLUE,
        Stroke::Solid,
        "static",
    );
    for row in &result.rows {
        let exit = total(&result.stations[row.exit.station]);
        panel.line([exit], RED, Stroke::Marked, "");
        panel.texts.push((
            exit + Point::new(0.0, 0.04 * (high - low) / 1e3),
            format!("{} exit", row.name),
        ));
    }
    single(
        "h-s",
        "Thermodynamic path",
        format!("{}: mass-averaged h-s path", result.name),
        520,
        panel,
    )
}

pub(in crate::report) fn choke_margins(file: &str, result: &RunResult) -> Option<Figure> {
    let choke = &result.choke;
    let machine = choke.margin.filter(|_| result.overall.is_some());
    let mut bars: Vec<(&str, Option<f64>, Option<f64>)> =
        choke.rows.iter().map(|row| (&*row.name, row.margin, row.mass_flow)).collect();
    bars.extend(machine.map(|margin| ("machine", Some(margin), choke.mass_flow)));
    let widest = 100.0 * bounds(bars.iter().filter_map(|bar| bar.1)).1.max(0.01);
    bars.iter().find_map(|bar| bar.1)?;

    let along = choke.method.unwrap_or(result.method).words();
    let title =
        format!("Rows at their present inlet state; the machine along its speed line, by {along}");
    let mut panel = Panel::new(title, "margin to choking, % of the choking flow", "");
    panel.reach = vec![Point::new(0.0, 0.5), Point::new(1.3 * widest, 0.5 - bars.len() as f64)];
    for (k, &(name, margin, flow)) in bars.iter().enumerate() {
        let (y, end) = (-(k as f64), 100.0 * margin.unwrap_or(0.0));
        let colour = if k == choke.rows.len() {
            GREEN
        } else if choke.row.as_deref() == Some(name) {
            RED
        } else {
            BLUE
        };
        let corners = [(0.0, 0.3), (end, 0.3), (end, -0.3), (0.0, -0.3)];
        panel.areas.push((corners.map(|(x, rise)| Point::new(x, y + rise)).into(), colour));
        let text = margin.zip(flow).map_or("no figure".into(), |(m, flow)| {
            format!("{} of {} kg/s", percent(m), digits(flow, 5))
        });
        panel.texts.push((Point::new(end + 0.14 * widest, y), text));
        panel.categories.push(name.into());
    }
    let limit = choke.row.as_ref().map(|row| format!(", limited by {row}")).unwrap_or_default();
    Some(
        single(
            file,
            CHOKE_AND_STALL,
            format!("{}: choke margins{limit}", result.name),
            130 + 28 * bars.len() as u32,
            panel,
        )
        .by(result.method.words()),
    )
}

pub(in crate::report) fn channel(result: &ChannelResult) -> Option<Figure> {
    let mut panel = Panel::new("", "relative velocity, m/s", "span from the hub");
    for (k, (name, colour)) in
        [("suction", RED), ("mid-channel", GREY), ("pressure", BLUE)].into_iter().enumerate()
    {
        let points = result
            .velocity?
            .into_iter()
            .zip(fractions(3))
            .map(|(across, span)| Point::new(across[k], span));
        panel.line(points, colour, Stroke::Marked, name);
    }
    Some(single(
        "channel",
        "Channel",
        format!("{}: velocities across the passage", result.name),
        420,
        panel,
    ))
}

/// The greatest losses, in flow order.
pub(super) fn losses(result: &RunResult) -> Option<Figure> {
    const MOST: usize = 28;
    let parts =
        result.losses.iter().enumerate().flat_map(|(k, component)| {
            component.parts.iter().map(move |part| (k, component, part))
        });
    let in_points = parts.clone().all(|(.., part)| part.efficiency_loss.is_some());
    let mut bars: Vec<_> = parts
        .map(|(k, component, part)| {
            (
                k,
                format!("{}: {}", component.name, part.source.replace('_', " ")),
                part.efficiency_loss.map_or(part.entropy_rise, |loss| 100.0 * loss),
            )
        })
        .collect();
    let mut sizes: Vec<f64> = bars.iter().map(|bar| bar.2.abs()).collect();
    sizes.sort_by(|a, b| b.total_cmp(a));
    let (widest, count) = (*sizes.first()?, bars.len());
    let least = sizes.get(MOST).map_or(0.0, |size| *size).max(0.005 * widest);
    bars.retain(|bar| bar.2.abs() > least);
    let title = if bars.len() < count {
        format!("The {} greatest of {count}", bars.len())
    } else {
        String::new()
    };
    let mut panel = Panel::new(
        title,
        if in_points { "points of total-to-total efficiency" } else { "entropy rise, J/(kg K)" },
        "",
    );
    panel.reach = vec![Point::new(0.0, 0.5), Point::new(1.08 * widest, 0.5 - bars.len() as f64)];
    let mut colours = [GREEN, BLUE];
    for (row, (k, name, size)) in bars.iter().enumerate() {
        if row == 0 || bars[row - 1].0 != *k {
            colours.reverse();
        }
        let corners = [(0.0, 0.35), (*size, 0.35), (*size, -0.35), (0.0, -0.35)];
        panel
            .areas
            .push((corners.map(|(x, rise)| Point::new(x, rise - row as f64)).into(), colours[0]));
        panel
            .texts
            .push((Point::new(size.max(0.0) + 0.035 * widest, -(row as f64)), digits(*size, 2)));
        panel.categories.push(name.clone());
    }
    Some(single(
        "losses",
        "Losses",
        format!("{}: loss breakdown", result.name),
        130 + 22 * bars.len() as u32,
        panel,
    ))
}
