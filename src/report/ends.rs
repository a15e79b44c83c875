//! The ends of a speed line in sentences. Each names its method.

use super::table::digits;
use super::tables::percent;
use crate::results::{FrontStall, LimitLoad, RunResult};

const GENERATED_THROAT: &str = " That flow rests on a generated throat, and changes with it, at most in \
proportion; give the row's `throat` or `throat_area` if it is known.";

fn margin(margin: Option<f64>) -> String {
    margin.map(|margin| format!("; the margin is {}", percent(margin))).unwrap_or_default()
}

pub(super) fn choke(result: &RunResult) -> String {
    let choke = &result.choke;
    let method = choke.method.unwrap_or(result.method).words();
    let (Some(flow), Some(row)) = (choke.mass_flow, &choke.row) else {
        let reason = choke.reason.as_deref().unwrap_or("none was found");
        return format!("No choking flow by {method}: {reason}.");
    };
    let reason = choke.reason.as_ref().map(|reason| format!(" Note: {reason}."));
    let generated = if choke.generated_throat { GENERATED_THROAT } else { "" };
    format!(
        "The speed line chokes at {} kg/s by {method}, in {row}{}.{generated}{}",
        digits(flow, 5),
        margin(choke.margin),
        reason.unwrap_or_default()
    )
}

fn stall(result: &RunResult) -> Option<String> {
    let stall = result.stall.as_ref()?;
    let place = if stall.at_peak { String::new() } else { format!(" in {},", stall.component) };
    Some(format!(
        "It stalls at {} kg/s by {},{place} where {}{}.",
        digits(stall.mass_flow, 5),
        stall.method.words(),
        stall.reason,
        margin(stall.margin)
    ))
}

/// As a list within a sentence.
pub(super) fn front_rows(rows: &[FrontStall]) -> Option<String> {
    let part = |row: &FrontStall| match row.up_to_choke {
        true => format!("{} up to choke", row.component),
        false => format!("{} below {} kg/s", row.component, digits(row.mass_flow, 4)),
    };
    rows.iter().map(part).reduce(|first, second| format!("{first}, {second}"))
}

fn limit_load(limit: &LimitLoad) -> String {
    format!(
        "Its limit load is at a total-to-static ratio of {} by {}, in {}.",
        digits(limit.pressure_ratio_ts, 4),
        limit.method.words(),
        limit.component
    )
}

/// All that follow the sentence on choke.
pub(super) fn others(result: &RunResult) -> impl Iterator<Item = String> {
    let front = front_rows(&result.front_stall)
        .map(|rows| format!("Front rows stall first, which does not end the line: {rows}."));
    [stall(result), front, result.limit_load.as_ref().map(limit_load)].into_iter().flatten()
}
