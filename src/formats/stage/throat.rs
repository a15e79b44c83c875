//! A row's stated throat: in format 1 it scales the openings, and from format 2 it shapes the blade.

use crate::error::InputError;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};
use crate::geometry::{Blade, GeometryError, MeasuredThroat, Passages, Spanwise, usual_opening};

const KEYS: [&str; 2] = ["throat", "throat_area"];

pub(super) fn stated(row: &Record) -> Read<Option<MeasuredThroat>> {
    Ok(match row.one_of(&KEYS)? {
        Some(("throat", width)) => Some(MeasuredThroat::Width(width.spanwise(Kind::LENGTH)?)),
        Some((_, area)) => Some(MeasuredThroat::Area(area.number(Kind::AREA)?)),
        None => None,
    })
}

/// The refusal of a row's shape. That of its throat says what can be met.
pub(super) fn refusal(row: &Value, error: &GeometryError) -> Box<InputError> {
    let given = KEYS.iter().find_map(|&key| Some((key, row.peek(key)?)));
    let (&GeometryError::Throat(span, [least, most]), Some((key, value))) = (error, given) else {
        return row.error(error, error.remedy());
    };
    let (kind, place) = match key {
        "throat" => (Kind::LENGTH, format!(" at {:.0}% span", 100.0 * span)),
        _ => (Kind::AREA, String::new()),
    };
    // Rounded inwards, so that both ends can be typed.
    let digit = 10f64.powf(least.log10().floor() - 2.0);
    let [least, most] = [(least / digit + 0.5).ceil(), (most / digit - 0.5).floor()]
        .map(|steps| kind.show(steps * digit));
    value.error(error, format!("give from {least} to {most}{place}, or {}", error.remedy()))
}

/// A nozzle that could not have a Turbine section is bent to that section's throat, if it can be.
pub(super) fn usual(row: &Record, blade: Blade) -> Blade {
    let shaped = ["shape", "section", "stagger", "angle_law", "theta_law", "thickness_law"];
    let (exit, is_shaped) =
        (blade.angle(1.0), shaped.iter().chain(&KEYS).any(|key| row.get(key).is_some()));
    let is_steep = exit.at(0.5).to_degrees().abs() > 45.0;
    let has_angle = row.get("exit").is_some_and(|exit| exit.peek("angle").is_some());
    if row.is_first_format() || is_shaped || !(is_steep && has_angle) || blade.inlet_wedge.is_some()
    {
        return blade;
    }
    let [_, radius] = blade.place(1.0);
    let widths =
        [0.0, 0.5, 1.0].map(|span| usual_opening(blade.pitch() * radius.at(span), exit.at(span)));
    let (throat, now) =
        (MeasuredThroat::Width(Spanwise::even(&widths)), Passages::new(&blade, None));
    if now.throat.chord.at(0.5) < 0.5 {
        return blade;
    }
    let Ok((bent, _)) = blade.clone().with_stated_throat(now, &throat) else { return blade };
    row.took("throat", format!("{} at mid-span", Kind::LENGTH.show(widths[1])));
    if let Some(doubt) = turned_tail(&bent, exit.at(0.5)) {
        row.whole.warn(format_args!("to send the flow out at the exit angle, {doubt}"));
    }
    bent
}

/// The blade as the row has it, and its passages.
pub(super) fn applied(row: &Record, blade: Blade) -> Read<(Blade, Passages)> {
    let stated = stated(row)?;
    if let Some(stated) = stated.as_ref().filter(|_| !row.is_first_format()) {
        let passages = Passages::new(&blade, None);
        return blade
            .with_stated_throat(passages, stated)
            .map_err(|error| refusal(&row.whole, &error));
    }
    let passages = Passages::new(&blade, stated.as_ref());
    match row.one_of(&KEYS)? {
        Some((_, value)) if !(0.5..2.0).contains(&passages.throat_scale) => Err(value.error(
            format!("this is {:.2} times the throat that the blades have", passages.throat_scale),
            "check its unit, the blade count and the angles",
        )),
        _ => Ok((blade, passages)),
    }
}

/// Says so if a tail has been turned well away from the exit angle at which it was `drawn`.
fn turned_tail(blade: &Blade, drawn: f64) -> Option<String> {
    let [drawn, turned] = [drawn, blade.angle(1.0).at(0.5)].map(f64::to_degrees);
    ((turned - drawn).abs() > 2.0)
        .then(|| format!("the blades end at {turned:.1}° at mid-span, and not at {drawn:.1}°"))
}

pub(super) fn check_tail(row: &Record, blade: &Blade, drawn: f64) {
    if let Some(value) = KEYS.iter().find_map(|key| row.get(key))
        && row.get("recamber").is_none()
        && let Some(doubt) = turned_tail(blade, drawn)
    {
        value.warn(format_args!("to have this throat, {doubt}"));
    }
}
