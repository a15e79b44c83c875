//! Ducts that are given by their principal dimensions.

use super::walls;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record};
use crate::geometry::{DuctShape, ExitWidth};

pub(super) const RADIAL_DUCT: &[&str] = &["inlet", "exit_radius", "width"];

pub(super) fn radii(plane: &Record) -> Read<[f64; 2]> {
    let radii =
        [plane.number("hub_radius", Kind::LENGTH)?, plane.number("shroud_radius", Kind::LENGTH)?];
    if radii[1] <= radii[0] * 1.0001 {
        let cause = "the walls cross: the shroud is not outside the hub";
        return Err(plane
            .need("shroud_radius")?
            .error(cause, "make `shroud_radius` greater than `hub_radius`"));
    }
    Ok(radii)
}

pub(super) fn duct(duct: &Record, between_walls: bool) -> Read<DuctShape> {
    let to = duct.get("to").map(|plane| walls::plane(&plane)).transpose()?;
    if between_walls || to.is_some() {
        duct.refuse(
            &["length", "inlet", "exit"],
            "a duct along `walls` has no dimensions of its own",
            "remove this; `to` says where the duct ends",
        )?;
        return Ok(DuctShape::Along(to));
    }
    let plane = |key| {
        duct.get(key)
            .map(|value| radii(&value.record(&["hub_radius", "shroud_radius"])?))
            .transpose()
    };
    Ok(DuctShape::Straight {
        length: duct.optional("length", Kind::LENGTH)?,
        inlet: plane("inlet")?,
        exit: plane("exit")?,
    })
}

pub(super) fn radius_and_width(plane: &Record) -> Read<[f64; 2]> {
    Ok([plane.number("radius", Kind::LENGTH)?, plane.number("width", Kind::LENGTH)?])
}

pub(super) fn radial_duct(duct: &Record) -> Read<DuctShape> {
    let inlet = duct
        .get("inlet")
        .map(|value| radius_and_width(&value.record(&["radius", "width"])?))
        .transpose()?;
    let width = match duct.get("width") {
        Some(law) if law.node.tag.is_some() => match law.choice(&["Parallel", "ConstantArea"])? {
            "Parallel" => ExitWidth::Parallel,
            _ => ExitWidth::ConstantArea,
        },
        Some(width) => ExitWidth::Given(width.number(Kind::LENGTH)?),
        None => {
            duct.took("width", "Parallel");
            ExitWidth::Parallel
        }
    };
    Ok(DuctShape::Radial { inlet, exit_radius: duct.number("exit_radius", Kind::LENGTH)?, width })
}

pub(super) fn bend(bend: &Record) -> Read<DuctShape> {
    let angle = bend.number("angle", Kind::degrees(-180.0, 180.0))?;
    if angle.to_degrees().abs() < 1.0 {
        return Err(bend.need("angle")?.error("this is no bend", "use a Duct"));
    }
    Ok(DuctShape::Bend {
        angle,
        radius: bend.number("inner_radius", Kind::LENGTH)?,
        exit_width: bend.optional("exit_width", Kind::LENGTH)?,
    })
}
