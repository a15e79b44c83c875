//! Curves and laws that are given by control points.

use crate::formats::units::Kind;
use crate::formats::value::{Read, Value};
use crate::geometry::{ControlCurve, Join, Law, LawLine, Spanwise};
use crate::numerics::{Point, fractions};

/// Of one curve, and the spans of one law.
pub(super) const MOST_POINTS: usize = 200;
const MOST_SPANS: usize = 21;

pub(super) fn join(value: &Value) -> Read<Join> {
    Ok(match value.choice(&["BSpline", "Bezier", "Spline"])? {
        "BSpline" => Join::BSpline,
        "Bezier" => Join::Bezier,
        _ => Join::Spline,
    })
}

/// The list of points and their join, from that list alone or from a group with `others` too.
fn listed<'a>(value: &Value<'a>, others: &[&str]) -> Read<(Value<'a>, Join)> {
    let (list, kind) = match value.items() {
        Ok(_) => (value.clone(), None),
        Err(_) => {
            let group = value.record(&[&["points", "join"], others].concat())?;
            (group.need("points")?, group.get("join"))
        }
    };
    if !(1..=MOST_POINTS).contains(&list.items()?.len()) {
        return Err(
            list.error("there are too few or too many points", format!("give 1 to {MOST_POINTS}"))
        );
    }
    Ok((list, kind.map_or(Ok(Join::BSpline), |kind| join(&kind))?))
}

/// Points along a line in the meridional plane.
pub(super) fn line(value: &Value) -> Read<Vec<Point>> {
    let (list, join) = listed(value, &[])?;
    Ok(ControlCurve { join, points: list.points()? }.samples())
}

fn law_line(value: &Value, kind: Kind, others: &[&str]) -> Read<LawLine> {
    let (list, join) = listed(value, others)?;
    let items = list.items()?;
    let points: Vec<Point> = if items[0].items().is_ok() {
        let point = |item: &Value| {
            let [chord, value] = item.tuple(["chord fraction", "value"])?;
            Ok(Point::new(chord.number(Kind::FRACTION)?, value.number(kind)?))
        };
        items.iter().map(point).collect::<Read<_>>()?
    } else {
        let mut values = list.numbers(kind)?;
        values.resize(values.len().max(2), values[0]);
        fractions(values.len()).zip(values).map(|(chord, value)| Point::new(chord, value)).collect()
    };
    let mut chords: Vec<f64> = points.iter().map(|point| point.x).collect();
    chords.extend([0.0, 1.0].into_iter().filter(|&end| points.iter().all(|p| p.x != end)));
    chords.sort_by(f64::total_cmp);
    if !points.is_sorted_by_key(|point| point.x) || chords.windows(2).any(|x| x[1] - x[0] < 1e-4) {
        return Err(list.error(
            "the chord fractions do not rise",
            "list the points from the leading edge, at least 0.0001 apart",
        ));
    }
    let number = |key: &str, kind: Kind| value.peek(key).map_or(Ok(0.0), |own| own.number(kind));
    Ok(LawLine {
        span: number("span", Kind::FRACTION)?,
        theta: number("theta", Kind::THETA)?,
        curve: ControlCurve { join, points },
    })
}

/// What a row says of a quantity at one of its edges.
pub(super) struct End {
    /// The key that gives it, if there can be one.
    pub key: Option<&'static str>,
    pub given: Option<Spanwise>,
}

impl End {
    pub const NONE: [Self; 2] = [Self { key: None, given: None }, Self { key: None, given: None }];
}

/// One line for all spans, or a list of lines that each have a `span`. A line `can_move` by `theta`.
pub(super) fn law(value: &Value, kind: Kind, ends: &[End; 2], can_move: bool) -> Read<Law> {
    let others = &["span", "theta"][..1 + usize::from(can_move)];
    let is_line = |item: &Value| ["points", "span"].iter().any(|key| item.peek(key).is_some());
    let lines = match value.items().ok().filter(|items| items.first().is_some_and(is_line)) {
        None => vec![law_line(value, kind, others)?],
        Some(items) if items.len() > MOST_SPANS => {
            return Err(value.error("there are too many spans", format!("give 1 to {MOST_SPANS}")));
        }
        Some(items) => {
            let line = |item: &Value| {
                item.record(&[&["points", "join"], others].concat())?.need("span")?;
                law_line(item, kind, others)
            };
            items.iter().map(line).collect::<Read<_>>()?
        }
    };
    if lines.windows(2).any(|pair| pair[1].span - pair[0].span < 1e-3) {
        return Err(
            value.error("the spans do not rise", "list them from the hub, with none repeated")
        );
    }
    for (k, (end, edge)) in ends.iter().zip(["leading", "trailing"]).enumerate() {
        let has = |line: &LawLine| line.curve.points.iter().any(|point| point.x == k as f64);
        match (end.key, &end.given) {
            (Some(key), Some(_)) if lines.iter().any(has) => {
                return Err(value.error(
                    format!("both this and `{key}` give the {edge} edge's value"),
                    format!(
                        "remove `{key}`, or write (chord fraction, value) pairs with none at {k}"
                    ),
                ));
            }
            (key, None) if !lines.iter().all(has) => {
                let other = key.map_or(String::new(), |key| format!(", or give `{key}`"));
                return Err(value.error(
                    format!("nothing gives the value at the {edge} edge"),
                    format!("add a point at chord fraction {k} at every span{other}"),
                ));
            }
            _ => {}
        }
    }
    Ok(Law::new(&lines, ends.each_ref().map(|end| end.given.as_ref())))
}
