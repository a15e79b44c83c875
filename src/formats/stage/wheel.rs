//! Impellers and radial-inflow rotors that are given by their principal dimensions.

use super::control::{End, MOST_POINTS};
use super::ducts::{radii, radius_and_width};
use super::shaping::{self, TILT};
use super::{section, walls};
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};
use crate::geometry::{CamberLaw, Spanwise, Stacking, Wheel, spans};
use crate::numerics::{Cubic, Point, fractions, lerp};
use std::f64::consts::FRAC_PI_2;

pub(super) const KEYS: &[&str] = &[
    "inlet",
    "exit",
    "axial_length",
    "wrap",
    "walls",
    "hub_curve",
    "shroud_curve",
    "max_thickness",
    "max_thickness_position",
];
const EYE_KEYS: [&str; 10] = [
    "hub_radius",
    "shroud_radius",
    "radius",
    "width",
    "hub_angle",
    "mean_angle",
    "shroud_angle",
    "angle",
    "cone_angle",
    "thickness",
];
const EYE_ANGLE: Kind = Kind::degrees(0.0, 85.0);

/// The ends of the eye on the hub and the shroud, and the cone angle of the flow through it.
fn eye_ends(eye: &Record) -> Read<([Point; 2], f64)> {
    if eye.get("radius").is_none() {
        eye.refuse(&["width"], "a `width` goes with a `radius`", "give both, or the two radii")?;
        let cone = eye.optional("cone_angle", Kind::degrees(0.0, 75.0))?.unwrap_or(0.0);
        let [hub, shroud] = radii(eye)?;
        return Ok((
            [Point::new(0.0, hub), Point::new((hub - shroud) * cone.tan() + 0.0, shroud)],
            cone,
        ));
    }
    eye.refuse(
        &EYE_KEYS[..2],
        "`radius` is given too",
        "give it with a `width`, or the two radii",
    )?;
    let cone = eye.number_or("cone_angle", Kind::degrees(0.0, 90.0), FRAC_PI_2)?;
    let [radius, width] = radius_and_width(eye)?;
    let across = Point::from_angle(cone).left() * width;
    let hub = Point::new(0.0, radius - 0.5 * across.r());
    Ok(([hub, hub + across], cone))
}

/// tan β against span, if it is given. One of the three named angles gives radial fibres, whose
/// tangent grows with the radius.
fn eye_slope(eye: &Record, radii: [f64; 2]) -> Read<Option<Cubic>> {
    if let Some(angle) = eye.profile("angle", EYE_ANGLE)? {
        eye.refuse(&EYE_KEYS[4..7], "`angle` is given too", "keep one of the two")?;
        return Ok(Some(Cubic::over_unit(spans().map(|span| -angle.at(span).tan()))));
    }
    let (mut spans, mut slopes) = (Vec::new(), Vec::new());
    for (key, span) in [("hub_angle", 0.0), ("mean_angle", 0.5), ("shroud_angle", 1.0)] {
        if let Some(angle) = eye.optional(key, EYE_ANGLE)? {
            spans.push(span);
            slopes.push(-angle.tan());
        }
    }
    Ok(match slopes[..] {
        [] => None,
        [only] => {
            eye.took("angles", "radial fibres through the one given");
            Some(Cubic::over_unit(
                radii.map(|radius| only * radius / lerp(radii[0], radii[1], spans[0])),
            ))
        }
        _ => Some(Cubic::smooth(&spans, &slopes)),
    })
}

/// The length along the hub that a wheel has unasked.
fn usual_length(row: &Record, (eye, cone): ([Point; 2], f64), rim: [f64; 3]) -> f64 {
    let [radius, width, rim_cone] = rim;
    if cone == 0.0 {
        // A large eye needs room to turn its flow, however little the shroud rises.
        let least = if row.is_first_format() { 0.0 } else { 0.8 * (eye[1].r() - eye[0].r()) };
        let turn = (1.2 * (radius - eye[1].r())).max(least);
        return width + turn + (radius - eye[0].r()) / rim_cone.tan();
    }
    if cone.min(rim_cone) > FRAC_PI_2 - 1e-6 {
        return 0.0;
    }
    // The middle of the passage is an arc.
    let middle = eye[0].lerp(eye[1], 0.5);
    middle.z()
        + (radius - middle.r()) / (0.5 * (cone + rim_cone)).tan()
        + 0.5 * width * rim_cone.sin()
}

fn inner_points(value: Value) -> Read<Vec<Point>> {
    const SHARE: Kind = Kind::pure(-1.0, 2.0);
    let point = |item: Value| {
        let [z, r] = item.tuple(["share of the change of z", "share of the change of r"])?;
        Ok(Point::new(z.number(SHARE)?, r.number(SHARE)?))
    };
    let items = value.items()?;
    if items.len() > MOST_POINTS {
        return Err(value.error("there are too many points", format!("give up to {MOST_POINTS}")));
    }
    items.into_iter().map(point).collect()
}

pub(super) fn read(row: &Record, inflow: bool, rotation: f64) -> Read<Wheel> {
    let (eye_key, rim_key, angle_key) =
        if inflow { ("exit", "inlet", "angle") } else { ("inlet", "exit", "backsweep") };
    let eye = row.need(eye_key)?.record(&EYE_KEYS)?;
    let keys = ["radius", "width", angle_key, "lean", "cone_angle", "thickness", "backsweep_start"];
    let rim = row.need(rim_key)?.record(&keys[..if inflow { 6 } else { 7 }])?;
    let ((ends, eye_cone), [rim_radius, rim_width]) = (eye_ends(&eye)?, radius_and_width(&rim)?);
    let rim_cone = rim.optional("cone_angle", Kind::degrees(20.0, 90.0))?.unwrap_or(FRAC_PI_2);
    let contours = row.get("walls").map(|value| walls::contours(&value)).transpose()?;
    let axial_length = if contours.is_some() {
        row.refuse(&["axial_length"], "the row's `walls` give its length", "remove this")?;
        row.refuse(&["hub_curve", "shroud_curve"], "the row has `walls`", "remove this")?;
        0.0
    } else {
        let usual = usual_length(row, (ends, eye_cone), [rim_radius, rim_width, rim_cone]);
        let kind = if eye_cone == 0.0 { Kind::LENGTH } else { Kind::COORDINATE };
        row.number_or("axial_length", kind, usual)?
    };

    // From here on the rim's angle counts towards the rotation, and those of a law against it.
    const RIM_ANGLE: Kind = Kind::degrees(-80.0, 80.0);
    let (sign, slope) = (if inflow { 1.0 } else { -1.0 }, eye_slope(&eye, ends.map(Point::r))?);
    let sampled =
        |at: &dyn Fn(f64) -> f64| Spanwise::even(&fractions(21).map(at).collect::<Vec<_>>());
    let names = if inflow {
        ["exit.mean_angle", "inlet.angle"]
    } else {
        ["inlet.shroud_angle", "exit.backsweep"]
    };
    let mut given = [
        End {
            key: Some(names[0]),
            given: slope.as_ref().map(|own| sampled(&|s| -own.at(s).atan())),
        },
        End {
            key: Some(names[1]),
            given: rim.profile(angle_key, RIM_ANGLE)?.map(|own| sampled(&|s| -sign * own.at(s))),
        },
    ];
    if inflow {
        given.reverse();
    }
    let (camber, _) = shaping::camber(row, given)?;
    let (eye_slope, rim_angle, stacking) = match &camber {
        None => {
            let remedy = "add `shroud_angle`, `mean_angle`, `hub_angle` or `angle`";
            let slope =
                slope.ok_or_else(|| eye.whole.error("the blade angle is missing", remedy))?;
            (slope, rim.profile_or(angle_key, RIM_ANGLE, 0.0)?, None)
        }
        Some(law) => {
            let (cause, remedy) = ("the law gives the camber", "remove this");
            row.refuse(&["wrap"], cause, remedy)?;
            rim.refuse(&["backsweep_start"], cause, remedy)?;
            rim.refuse(&["lean"], cause, "give the row a `stacking` on this edge, and a `lean`")?;
            let at_eye = if inflow { Stacking::TrailingEdge } else { Stacking::LeadingEdge };
            let stacking = matches!(law, CamberLaw::Angle(_)).then_some(at_eye);
            (Cubic::constant(0.0), Spanwise::uniform(0.0), stacking)
        }
    };
    let (edges, nose) = match inflow {
        true => ([&rim, &eye], section::BLUNT_NOSE),
        false => ([&eye, &rim], section::THIN_NOSE),
    };
    let drawn = section::plate(row, edges, 0.012 * rim_radius, nose)?;
    let curve = |key: &str| row.get(key).map(inner_points).transpose();
    let wheel = Wheel {
        inflow,
        eye: ends,
        eye_cone,
        eye_slope,
        rim_radius,
        rim_width,
        rim_angle: sampled(&|span| sign * rim_angle.at(span)),
        bend_radius: rim.optional(
            "backsweep_start",
            Kind { range: [ends[1].r(), 0.98 * rim_radius], ..Kind::LENGTH },
        )?,
        rim_lean: rim.profile_or_zero("lean", TILT)?,
        rim_cone,
        axial_length,
        wrap: row.optional("wrap", Kind::degrees(0.0, 360.0))?,
        holds_eye_angle: !row.is_first_format() && eye_cone < FRAC_PI_2 / 2.0,
        shaping: shaping::read(row, drawn, camber, stacking, -rotation)?,
        curves: [curve("hub_curve")?, curve("shroud_curve")?],
        contours,
        rotation,
    };
    for (key, points) in ["hub_curve", "shroud_curve"].into_iter().zip(wheel.own_curves()) {
        if let Some(points) = points.filter(|_| row.get(key).is_none() && !row.is_first_format()) {
            let each = points.iter().map(|p| format!("({:.3}, {:.3})", p.x + 0.0, p.y + 0.0));
            row.took(key, format!("[{}]", each.collect::<Vec<_>>().join(", ")));
        }
    }
    Ok(wheel)
}
