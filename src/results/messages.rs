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
    let across = place.span.map(|span| format!(", at {:.0}% span", 100.0 * span));
    let (z, r) = (place.point.z(), place.point.r());
    format!("{along}{} (z = {z:.4} m, r = {r:.4} m)", across.unwrap_or_default())
}

pub(crate) fn obstacle(machine: &Machine, obstacle: &Obstacle) -> String {
    let remedy = match obstacle.cause {
        Cause::Fluid(error) => error.remedy(),
        Cause::Coolant => Some("raise it, or put the coolant further down the expansion"),
        Cause::Volute => Some("give it more `area`"),
        _ => None,
    };
    let whereabouts = match (obstacle.place, obstacle.cause) {
        (None, _) => String::new(),
        (Some(at), Cause::Throat | Cause::RunawayLoss | Cause::LimitLoad) => {
            format!(" in {}", machine.components[at.component].name)
        }
        // Only a solver that works across the span has a choice of residuals.
        (Some(at @ Place { span: Some(_), .. }), Cause::NotConverged) => {
            format!(", and is furthest off {}", place(machine, &at))
        }
        (Some(at), _) => format!(" {}", place(machine, &at)),
    };
    let remedy = remedy.map(|remedy| format!("; {remedy}")).unwrap_or_default();
    format!("{}{whereabouts}{remedy}", obstacle.cause)
}
