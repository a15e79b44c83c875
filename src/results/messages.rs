//! Places and failures in words.

use crate::flow::{Cause, Obstacle, Place};
use crate::machine::Machine;

/// A place in words that follow a verb.
pub(crate) fn place(machine: &Machine, place: &Place) -> String {
    let name = &machine.components[place.component].name;
    let along = match place.chord_fraction {
        0.0 => format!("at the inlet of {name}"),
        1.0 => format!("at the exit of {name}"),
        chord_fraction => format!("in {name}, {:.0}% of the way along it", 100.0 * chord_fraction),
    };
    format!(
        "{along}, at {:.0}% span (z = {:.4} m, r = {:.4} m)",
        100.0 * place.span,
        place.point.z(),
        place.point.r()
    )
}

pub(crate) fn obstacle(machine: &Machine, obstacle: &Obstacle) -> String {
    let remedy = match obstacle.cause {
        Cause::Fluid(error) => error.remedy(),
        Cause::Coolant => Some("raise it, or put the coolant further down the expansion"),
        Cause::Volute => Some("give it more `area`"),
        _ => None,
    };
    format!(
        "{} {}{}",
        obstacle.cause,
        place(machine, &obstacle.place),
        remedy.map(|remedy| format!("; {remedy}")).unwrap_or_default()
    )
}
