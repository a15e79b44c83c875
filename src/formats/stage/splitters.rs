//! A row's splitters.

use super::control::End;
use super::{coordinates, section, shaping};
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};
use crate::geometry::{Laws, Shape, ShortBlade, Spanwise, Splitter, Walls, spans};

const MOST: usize = 7;
/// The least share of the main blade's length.
const SHORTEST: f64 = 0.1;

fn laws(splitter: &Record, sense: f64) -> Read<Option<Laws>> {
    if shaping::LAW_KEYS.iter().all(|key| splitter.get(key).is_none()) {
        return Ok(None);
    }
    let drawn = section::of_laws(splitter, [None; 2])?;
    Ok(Some(Laws {
        camber: shaping::camber(splitter, End::NONE)?.0,
        thickness: drawn.thickness_law,
        edges: shaping::edges(splitter, drawn.nose)?,
        sense,
    }))
}

fn generated(splitter: &Record, pitch_fraction: f64, sense: f64) -> Read<ShortBlade> {
    let start = splitter.profile("start", Kind::pure(0.02, 0.9))?;
    let end = splitter.profile("end", Kind::pure(0.1, 1.0))?;
    let range =
        [(start, 0.0), (end, 1.0)].map(|(own, edge)| own.unwrap_or(Spanwise::uniform(edge)));
    if spans().any(|span| range[1].at(span) - range[0].at(span) < SHORTEST - 1e-9) {
        splitter.refuse(&["end"], "this is too near the `start`", "leave a tenth of the chord")?;
    }
    Ok(ShortBlade {
        range,
        pitch_fraction: splitter.number_or(
            "pitch_fraction",
            Kind::pure(0.05, 0.95),
            pitch_fraction,
        )?,
        laws: laws(splitter, sense)?,
    })
}

/// `sense` is that in which the angles of the row's laws count.
pub(super) fn read(row: &Record, walls: Option<&Walls>, sense: f64) -> Read<Vec<Splitter>> {
    let Some(list) = row.get("splitters") else { return Ok(Vec::new()) };
    let items = list.items().unwrap_or_else(|_| vec![list.clone()]);
    if items.len() > MOST {
        return Err(
            list.error("there are too many", format!("give at most {MOST} splitters to a pitch"))
        );
    }
    let own = [&["start", "end", "pitch_fraction"], &shaping::LAW_KEYS[..]].concat();
    let splitter = |(index, item): (usize, &Value)| {
        let record = item.record(&[&own[..], &["shape"]].concat())?;
        let Some(value) = record.get("shape") else {
            if record.get("end").is_none() {
                record.need_one_of(&["start", "end", "shape"])?;
            }
            let even = (index + 1) as f64 / (items.len() + 1) as f64;
            return Ok(Splitter::Generated(Box::new(generated(&record, even, sense)?)));
        };
        own.iter().try_for_each(|key| record.one_of(&[key, "shape"]).map(|_| ()))?;
        match coordinates::shape(&value, walls)? {
            Shape::Sections(sections) => Ok(Splitter::Sections(sections)),
            _ => Err(value.error(
                "a splitter cannot have this shape",
                "use Surface or Camber, or give its `start`",
            )),
        }
    };
    items.iter().enumerate().map(splitter).collect()
}
