//! Radial vanes that are given by their principal dimensions.

use super::ducts::radius_and_width;
use super::{section, shaping};
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record};
use crate::geometry::{NamedSection, PlaneCascade, Vanes};
use std::f64::consts::TAU;

pub(super) const KEYS: &[&str] = &["inlet", "exit"];

pub(super) fn read(row: &Record, count: usize) -> Read<Vanes> {
    let keys = ["radius", "width", "angle", "thickness"];
    let (inlet, exit) = (row.need("inlet")?.record(&keys)?, row.need("exit")?.record(&keys)?);
    let edges = [&inlet, &exit];
    let [inlet_radius, inlet_width] = radius_and_width(&inlet)?;
    let exit_radius = exit.number("radius", Kind::LENGTH)?;
    let (growth, length) = (exit_radius / inlet_radius, (exit_radius - inlet_radius).abs());
    if (growth - 1.0).abs() < 1e-3 {
        return Err(exit
            .need("radius")?
            .error("the vanes have no length", "make the two radii differ"));
    }
    let (camber, [first, exit_angle]) =
        shaping::camber(row, shaping::edge_angles(edges.map(Some))?)?;
    let inlet_angle = first.map_or_else(|| inlet.need("angle")?.spanwise(Kind::ANGLE), Ok)?;
    let named = section::named(row)?;
    match (&named, &exit_angle) {
        (Some(NamedSection::Parabolic), _) => {
            row.refuse(&["section"], "this section is for axial rows", "choose another")?;
        }
        (None | Some(NamedSection::Naca65 | NamedSection::C4 | NamedSection::DoubleArc), None) => {
            exit.took("angle", "that of a straight vane");
        }
        (_, None) => drop(exit.need("angle")?),
        _ => {}
    }

    // In the conformal plane, whose unit of length is the radius.
    let cascade = |span: f64| PlaneCascade {
        angles: [inlet_angle.at(span), exit_angle.as_ref().unwrap_or(&inlet_angle).at(span)],
        pitch: TAU / count as f64,
        width: growth.ln().abs(),
        stagger: None,
    };
    let [first, last] = cascade(0.5).angles;
    let is_nozzle = growth < 1.0 && exit_angle.is_some() && last.to_degrees().abs() > 45.0;
    let radius = |x: f64| inlet_radius * growth.powf(x);
    let turbine = section::as_turbine(row, edges, (named.as_ref(), is_nozzle), cascade, radius)?;
    let drawn = match (turbine, named) {
        (Some(drawn), _) => drawn,
        (None, Some(own)) => {
            let straight = (first.sin() / growth).clamp(-1.0, 1.0).asin();
            let mean = 0.5 * (first + if exit_angle.is_some() { last } else { straight });
            section::aerofoil(row, edges, own, length / mean.cos())?
        }
        (None, None) => section::plate(row, edges, 0.03 * length, section::THIN_NOSE)?,
    };
    Ok(Vanes {
        radii: [inlet_radius, exit_radius],
        widths: [inlet_width, exit.number_or("width", Kind::LENGTH, inlet_width)?],
        inlet_angle,
        exit_angle,
        shaping: shaping::read(row, drawn, camber, None, 1.0)?,
    })
}
