//! A `Rotor` or `Stator` that has laws in place of a `shape`.

use super::{section, shaping, walls};
use crate::formats::value::{Read, Record};
use crate::geometry::{Shape, Stacking};

pub(super) fn read(row: &Record, between_walls: bool) -> Read<Shape> {
    let edge = |key| row.get(key).map(|value| value.record(&["angle", "thickness"])).transpose();
    let edges = [edge("inlet")?, edge("exit")?];
    let edges = edges.each_ref().map(Option::as_ref);
    if row.one_of(&["angle_law", "theta_law"])?.is_none() {
        let remedy = "add `shape: ...` here, or an `angle_law` and a `thickness_law`";
        return Err(row.whole.error("`shape` is missing", remedy));
    }
    let (camber, _) = shaping::camber(row, shaping::edge_angles(edges)?)?;
    row.need("thickness_law")?;
    let walls = row.get("walls").map(|value| walls::contours(&value)).transpose()?;
    if between_walls {
        row.refuse(&["walls"], "the machine has `walls`", "remove this")?;
        ["leading_edge", "trailing_edge"].iter().try_for_each(|key| row.need(key).map(|_| ()))?;
    } else {
        row.need("walls")?;
    }
    let drawn = section::of_laws(row, edges)?;
    Ok(Shape::Laws(shaping::read(row, drawn, camber, Some(Stacking::Centroid), 1.0)?, walls))
}
