//! Walls given by points on them, or by control points.

use super::control::{self, MOST_POINTS};
use crate::error::InputError;
use crate::formats::tree::MOST_WALL_POINTS;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};
use crate::geometry::{ControlCurve, GivenWalls, Plane, Walls};
use crate::numerics::{Curve, Point, fractions};

const KEYS: [&str; 5] = ["hub", "shroud", "file", "tolerance", "join"];

/// The walls of a whole machine.
pub(super) fn given(value: &Value) -> Read<GivenWalls> {
    let record = value.record(&[&KEYS[..], &["from", "to"]].concat())?;
    let bound = |key| record.get(key).map(|value| plane(&value)).transpose();
    Ok(GivenWalls { walls: walls(&record)?, from: bound("from")?, to: bound("to")? })
}

/// The walls of one wheel.
pub(super) fn contours(value: &Value) -> Read<Walls> {
    walls(&value.record(&KEYS)?)
}

pub(super) fn plane(value: &Value) -> Read<Plane> {
    Ok(match value.record(&["z", "radius"])?.need_one_of(&["z", "radius"])? {
        ("z", z) => Plane::Axial(z.number(Kind::COORDINATE)?),
        (_, radius) => Plane::Radial(radius.number(Kind::LENGTH)?),
    })
}

fn walls(record: &Record) -> Read<Walls> {
    let [hub, shroud] = match record.need_one_of(&["hub", "file"])? {
        ("hub", hub) => [hub.points()?, record.need("shroud")?.points()?],
        (_, file) => {
            record.one_of(&["file", "shroud"])?;
            from_file(&file)?
        }
    };
    let whole = &record.whole;
    if ![&hub, &shroud].iter().all(|wall| (2..=MOST_WALL_POINTS).contains(&wall.len())) {
        return Err(whole.error(
            "a wall has too few or too many points",
            format!("give the hub and the shroud 2 to {MOST_WALL_POINTS} each"),
        ));
    }
    let join = record.get("join");
    let kind = join.as_ref().map(|own| own.choice(&["Spline", "Straight", "Bezier", "BSpline"]));
    let straight = match (kind.transpose()?, join) {
        (Some("Bezier" | "BSpline"), Some(join)) => {
            return controlled(record, [hub, shroud], &join);
        }
        (kind, _) => kind == Some("Straight"),
    };
    let gap = hub[0].distance(shroud[0]).min(hub[hub.len() - 1].distance(shroud[shroud.len() - 1]));
    let tolerance = match straight {
        true => record.optional("tolerance", Kind::THICKNESS)?.unwrap_or(0.0),
        false => record.number_or(
            "tolerance",
            Kind::THICKNESS,
            rounding(&[&hub, &shroud], whole).min(2e-3 * gap),
        )?,
    };

    let curve = |points: &[Point]| {
        let curve = if straight {
            Curve::fitted(&subdivided(points), tolerance)
        } else {
            Curve::fitted(points, tolerance)
        };
        curve.ok_or_else(|| same_points(whole))
    };
    let walls = Walls { hub: curve(&hub)?, shroud: curve(&shroud)? };
    [&hub, &shroud].iter().try_for_each(|points| check_order(whole, points))?;
    for (points, [wall, other]) in
        [(&hub, [&walls.hub, &walls.shroud]), (&shroud, [&walls.shroud, &walls.hub])]
    {
        if let Some((place, distance)) = bulge(points, wall, other).filter(|_| !straight) {
            whole.warn(format!("near z = {:.4} m, r = {:.4} m the spline swings {distance:.4} m out from the points; add points there, or use `join: Straight`", place.z(), place.r()));
        }
    }
    Ok(walls)
}

fn controlled(record: &Record, [hub, shroud]: [Vec<Point>; 2], join: &Value) -> Read<Walls> {
    record.refuse(&["tolerance"], "control points are not smoothed", "remove this")?;
    let curve = |points: Vec<Point>| {
        if points.len() > MOST_POINTS {
            let remedy = format!("give at most {MOST_POINTS}, or use `join: Spline`");
            return Err(record.whole.error("a wall has too many control points", remedy));
        }
        let samples = ControlCurve { join: control::join(join)?, points }.samples();
        check_order(&record.whole, &samples)?;
        Curve::through(&samples).ok_or_else(|| same_points(&record.whole))
    };
    Ok(Walls { hub: curve(hub)?, shroud: curve(shroud)? })
}

fn same_points(walls: &Value) -> Box<InputError> {
    walls.error("all the points of a wall are the same", "give at least two different points")
}

fn check_order(walls: &Value, points: &[Point]) -> Read<()> {
    let corner = points.windows(3).find(|p| {
        (p[1] - p[0]).dot(p[2] - p[1]) < -0.5 * p[0].distance(p[1]) * p[1].distance(p[2])
    });
    corner.map_or(Ok(()), |p| {
        let cause = format!("a wall doubles back at z = {:.4} m, r = {:.4} m", p[1].z(), p[1].r());
        Err(walls.error(cause, "list the points of each wall in the direction of flow"))
    })
}

/// Where a spline leaves the line between two points although their neighbours suggest no bend.
fn bulge(points: &[Point], wall: &Curve, other: &Curve) -> Option<(Point, f64)> {
    points.windows(4).find_map(|p| {
        let [before, after] = [0, 1].map(|k| (p[k + 1] - p[k]).angle_to(p[k + 2] - p[k + 1]));
        let turn = if before * after > 0.0 { before.abs().min(after.abs()) } else { 0.0 };
        let middle = p[1].lerp(p[2], 0.5);
        let distance = wall.offset(middle).abs();
        let allowed = 0.25 * turn * p[1].distance(p[2]) + 0.03 * other.offset(middle).abs();
        (distance > allowed).then_some((middle, distance))
    })
}

fn from_file(file: &Value) -> Read<[Vec<Point>; 2]> {
    let table = file.table(&["wall", "z", "r"])?;
    table.limit_rows(2 * MOST_WALL_POINTS)?;
    let places =
        table.numbers("z", Kind::COORDINATE)?.into_iter().zip(table.numbers("r", Kind::THICKNESS)?);
    let mut walls = [Vec::new(), Vec::new()];
    for (name, (z, r)) in table.words("wall")?.into_iter().zip(places) {
        let side = match name.as_str() {
            "hub" => 0,
            "shroud" | "casing" | "tip" => 1,
            other => {
                return Err(file.error(
                    format!("unknown wall {}", crate::formats::quoted(other)),
                    "call each point's wall `hub` or `shroud`",
                ));
            }
        };
        walls[side].push(Point::new(z, r));
    }
    file.warn_of(&table);
    Ok(walls)
}

/// The rms distance that a point moves when rounded to the last decimal place that any coordinate uses.
fn rounding(walls: &[&[Point]; 2], value: &Value) -> f64 {
    let unit = value.context.length_unit.get();
    let on_grid = |step: &f64| {
        let coordinates =
            walls.iter().flat_map(|wall| wall.iter()).flat_map(|p| [p.x / step, p.y / step]);
        coordinates.into_iter().all(|steps| (steps - steps.round()).abs() < 1e-4)
    };
    (0..9).map(|places| unit * 0.1f64.powi(places)).find(on_grid).unwrap_or(0.0) / 6f64.sqrt()
}

/// So many points along each straight piece that a spline rounds only the very corners.
fn subdivided(points: &[Point]) -> Vec<Point> {
    let count = (2000 / points.len()).clamp(2, 40);
    points.windows(2).flat_map(|pair| fractions(count).map(|t| pair[0].lerp(pair[1], t))).collect()
}
