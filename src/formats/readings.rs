//! Tables of operating points and of measurements.

use super::messages::Read;
use super::table::Table;
use super::units::{Kind, Quantity};
use crate::cases::{FlowRate, Reading, SpeedBasis};
use std::path::Path;

const MOST_ROWS: usize = 100_000;
const SHARE: Kind = Kind::pure(0.0, 3.0);
/// The first of these that a table has gives its speeds.
const SPEEDS: [(&str, Kind, SpeedBasis); 4] = [
    ("speed_rpm", Kind::SPEED, SpeedBasis::Physical),
    ("corrected_speed", Kind::SPEED, SpeedBasis::Corrected),
    ("speed_percent", SHARE, SpeedBasis::Share),
    ("corrected_speed_percent", SHARE, SpeedBasis::CorrectedShare),
];
const RATIO: Kind = Kind::pure(1.0, 1e5);
const EFFICIENCY: Kind = Kind::pure(-10.0, 1.5);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Points,
    Measured,
}

fn values(quantities: Vec<Option<Quantity>>) -> Vec<Option<f64>> {
    quantities.into_iter().map(|own| Some(own?.value)).collect()
}

fn speeds(table: &Table) -> Read<(Vec<f64>, SpeedBasis)> {
    // Failing a sound column, one with a wrong unit gets its message.
    let (name, kind, basis) = (SPEEDS.into_iter())
        .find(|(name, kind, _)| !table.columns(name, *kind).is_empty())
        .or(SPEEDS.into_iter().find(|(name, ..)| table.has(name)))
        .unwrap_or(SPEEDS[0]);
    let (speeds, title) = (table.numbers(name, kind)?, table.title(table.need(name, kind)?));
    let slow = speeds.iter().find(|speed| (1e-9..20.0).contains(&speed.abs()));
    if matches!(basis, SpeedBasis::Share | SpeedBasis::CorrectedShare) {
        table.note(format!("{title} is taken in per cent of the file's speed"));
    } else if let Some(&slow) = slow {
        table.note(format!(
            "{title} has a speed of only {}; check its unit, and any separator of thousands",
            kind.show(slow)
        ));
    }
    Ok((speeds, basis))
}

/// A value below `least` in a column without a unit is likely to be in another than SI.
fn inlet(table: &Table, name: &str, kind: Kind, least: f64) -> Read<Vec<Option<f64>>> {
    let values = values(table.optional(name, kind)?);
    let Some(column) = table.column(name, kind)? else { return Ok(values) };
    let title = table.title(column);
    if let Some(&low) = values.iter().flatten().find(|&&value| value < least)
        && table.unit(column, kind.dimension)?.is_none()
    {
        table.note(format!("{title} has no unit, so a row has only {}", kind.show(low)));
    }
    if values.contains(&None) {
        table.note(format!("a row with nothing under {title} takes the file's value"));
    }
    Ok(values)
}

/// Without a unit they are fractions, unless none of them can be one.
fn efficiencies(table: &Table, name: &str) -> Read<Vec<Option<f64>>> {
    if let Ok(Some(column)) = table.column(name, EFFICIENCY)
        && table.unit(column, EFFICIENCY.dimension)?.is_none()
        && let Ok(large) = table.quantities(column, Kind::pure(EFFICIENCY.range[1], 150.0))
        && large.iter().any(Option::is_some)
    {
        table.note(format!("{} is taken in per cent", table.title(column)));
        return Ok(large.into_iter().map(|own| Some(0.01 * own?.value)).collect());
    }
    let values = values(table.extra(name, EFFICIENCY)?);
    let best = values.iter().flatten().copied().reduce(f64::max);
    if let Ok(Some(column)) = table.column(name, EFFICIENCY)
        && best.is_some_and(|best| (0.0..0.015).contains(&best))
    {
        table.note(format!("{} is nowhere above 1.5%; check its unit", table.title(column)));
    }
    Ok(values)
}

/// By mass where a row gives that, and otherwise by volume.
fn flows(table: &Table) -> Read<Vec<Option<FlowRate>>> {
    let rates = |name: &str| {
        let quantities = table.optional(name, Kind::FLOW)?.into_iter();
        Read::Ok(quantities.map(|own| own.map(Quantity::flow_rate)).collect::<Vec<_>>())
    };
    let by_mass = rates("mass_flow")?;
    let column = table.column("volume_flow", Kind::FLOW)?;
    let Some(column) = column.filter(|_| by_mass.contains(&None)) else { return Ok(by_mass) };
    let has_unit = table.unit(column, Kind::FLOW.dimension)?.is_some();
    let volume = |rate: FlowRate| match rate {
        FlowRate::Mass(number) if !has_unit => {
            table.note(format!("{} has no unit, and is taken in m3/s", table.title(column)));
            FlowRate::Volume(number)
        }
        other => other,
    };
    let both = by_mass.into_iter().zip(rates("volume_flow")?);
    Ok(both.map(|(mass, other)| mass.or_else(|| other.map(volume))).collect())
}

pub(super) fn read(path: &Path, purpose: Purpose) -> Read<(Table, Vec<Reading>)> {
    let table = Table::read(path, &[&SPEEDS.map(|own| own.0).join("|")], 1.0)?;
    table.limit_rows(MOST_ROWS)?;
    let ((speeds, speed_basis), flows) = (speeds(&table)?, flows(&table)?);
    let is_measured = purpose == Purpose::Measured;
    let none = || Ok(vec![None; speeds.len()]);
    let column = |name: &str, kind: Kind| table.extra(name, kind).map(values);
    let efficiency = |name: &str| if is_measured { efficiencies(&table, name) } else { none() };
    let corrected = match is_measured || flows.contains(&None) {
        true => column("corrected_mass_flow", Kind::MASS_FLOW)?,
        false => none()?,
    };
    let inlet = [
        inlet(&table, "inlet_total_pressure", Kind::PRESSURE, 2000.0)?,
        inlet(&table, "inlet_total_temperature", Kind::TEMPERATURE, 150.0)?,
    ];
    // A flow fixes a point more surely than a ratio that may be total or static.
    let is_spare = !is_measured
        && flows.iter().zip(&corrected).all(|(flow, other)| flow.is_some() || other.is_some())
        && table.columns("pressure_ratio_tt", RATIO).iter().all(|own| own.is_doubted());
    let total = if is_spare { none()? } else { column("pressure_ratio_tt", RATIO)? };
    let ratios = [total, column("pressure_ratio_ts", RATIO)?];
    let efficiencies = [efficiency("efficiency_tt")?, efficiency("efficiency_ts")?];
    let torques = if is_measured { column("torque_N_m", Kind::TORQUE)? } else { none()? };
    let reading = |(row, &shaft_speed): (usize, &f64)| {
        let (mass_flow, volume_flow) = match flows[row] {
            Some(FlowRate::Mass(flow)) => (Some(flow), None),
            other => (None, other),
        };
        let pair = |columns: &[Vec<Option<f64>>; 2]| [columns[0][row], columns[1][row]];
        Reading {
            shaft_speed,
            speed_basis,
            inlet: pair(&inlet),
            mass_flow,
            volume_flow,
            corrected_mass_flow: corrected[row],
            pressure_ratio: pair(&ratios),
            efficiency: pair(&efficiencies),
            torque: torques[row],
        }
    };
    let readings = speeds.iter().enumerate().map(reading).collect();
    Ok((table, readings))
}
