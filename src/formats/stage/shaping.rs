//! The keys that shape a generated blade: its laws, its edges and its stacking.

use super::control::{self, End};
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record};
use crate::geometry::{
    CamberLaw, EdgeShape, Law, Laws, NamedSection, Shaping, Spanwise, Stacking, Thickness, spans,
};

/// Those that a splitter takes too.
pub(super) const LAW_KEYS: [&str; 5] = ["angle_law", "theta_law", "thickness_law", "nose", "tail"];
pub(super) const KEYS: [&str; 6] =
    ["stacking", "lean", "bow", "surface", "leading_edge", "trailing_edge"];
pub(super) const TILT: Kind = Kind::degrees(-60.0, 60.0);

/// A section with its thickness.
pub(super) struct Drawn {
    pub section: NamedSection,
    pub thickness: Thickness,
    pub thickness_law: Option<Law>,
    /// The ratio of the ellipse that its nose has unasked.
    pub nose: Option<f64>,
}

/// The law of a row's camber, if it has one, and its angles at the edges as far as they are known.
pub(super) fn camber(
    row: &Record,
    ends: [End; 2],
) -> Read<(Option<CamberLaw>, [Option<Spanwise>; 2])> {
    Ok(match row.one_of(&["angle_law", "theta_law"])? {
        None => (None, ends.map(|end| end.given)),
        Some(("angle_law", value)) => {
            let law = control::law(&value, Kind::ANGLE, &ends, true)?;
            let angles = [0.0, 1.0].map(|chord| Some(law.at_chord(chord)));
            (Some(CamberLaw::Angle(law)), angles)
        }
        Some((_, value)) => {
            if let Some(key) = ends.iter().find_map(|end| end.given.as_ref().and(end.key)) {
                let cause = format!("both this and `{key}` give the blade's angle");
                return Err(value.error(cause, format!("remove `{key}`")));
            }
            let law = control::law(&value, Kind::THETA, &End::NONE, true)?;
            (Some(CamberLaw::Theta(law)), [0, 1].map(|_| Some(Spanwise::uniform(0.0))))
        }
    })
}

/// The angles that a row's `inlet` and `exit` give.
pub(super) fn edge_angles(edges: [Option<&Record>; 2]) -> Read<[End; 2]> {
    ends(edges, "angle", Kind::ANGLE, ["inlet.angle", "exit.angle"])
}

fn ends(
    edges: [Option<&Record>; 2],
    key: &str,
    kind: Kind,
    names: [&'static str; 2],
) -> Read<[End; 2]> {
    let end = |k: usize| {
        let given = edges[k].map(|edge| edge.profile(key, kind)).transpose()?.flatten();
        Read::Ok(End { key: edges[k].map(|_| names[k]), given })
    };
    Ok([end(0)?, end(1)?])
}

/// The law of a row's thickness, and what it says of the edges.
pub(super) fn thickness_law(
    row: &Record,
    edges: [Option<&Record>; 2],
) -> Read<Option<(Law, Thickness)>> {
    let Some(value) = row.get("thickness_law") else { return Ok(None) };
    row.refuse(
        &["max_thickness", "max_thickness_position"],
        "the `thickness_law` gives the thickness",
        "remove this, or the law",
    )?;
    let ends = ends(edges, "thickness", Kind::THICKNESS, ["inlet.thickness", "exit.thickness"])?;
    // A control point may lie below zero while the curve stays above it.
    let law = control::law(&value, Kind::COORDINATE, &ends, false)?;
    let [leading, trailing] = [0.0, 1.0].map(|chord| law.at_chord(chord));
    Ok(Some((law, Thickness { leading, trailing, greatest: None, position: 0.5, tail_taper: 2.0 })))
}

/// `nose` is the ratio of the ellipse that a nose has unasked, if it has one.
pub(super) fn edges(row: &Record, nose: Option<f64>) -> Read<[EdgeShape<Spanwise>; 2]> {
    let edge = |key: &str, default: Option<f64>| {
        let Some(value) = row.get(key) else {
            return Ok(default.map_or(EdgeShape::Round, |ratio| {
                row.took(key, format!("Elliptic({ratio})"));
                EdgeShape::Elliptic(Spanwise::uniform(ratio))
            }));
        };
        Read::Ok(match value.choice(&["Round", "Elliptic", "Cut"])? {
            "Round" => EdgeShape::Round,
            "Cut" => EdgeShape::Cut,
            _ => EdgeShape::Elliptic(value.argument()?.spanwise(Kind::pure(0.5, 20.0))?),
        })
    };
    Ok([edge("nose", nose)?, edge("tail", None)?])
}

/// `stacking` is the row's unless it says otherwise, and `sense` that of the angles in its laws.
pub(super) fn read(
    row: &Record,
    drawn: Drawn,
    camber: Option<CamberLaw>,
    stacking: Option<Stacking>,
    sense: f64,
) -> Read<Shaping> {
    let Drawn { section, thickness, thickness_law, nose } = drawn;
    let mut edges = edges(row, nose)?;
    if section.base_profile().is_some() && thickness_law.is_none() {
        row.refuse(&["nose"], "this section has its own nose", "remove this")?;
        edges[0] = EdgeShape::Tabulated;
    }
    if let NamedSection::Turbine(_) = section {
        let remedy = "remove this, or give `section: Parabolic`";
        if !matches!(edges[1], EdgeShape::Round) {
            row.refuse(&["tail"], "a Turbine section's tail is round", remedy)?;
        }
        if matches!(edges[0], EdgeShape::Cut) {
            row.refuse(&["nose"], "a Turbine section's nose is not cut off", remedy)?;
        }
    }
    let stacking = match row.get("stacking") {
        Some(value) => Some(match value.choice(&["Centroid", "LeadingEdge", "TrailingEdge"])? {
            "Centroid" => Stacking::Centroid,
            "LeadingEdge" => Stacking::LeadingEdge,
            _ => Stacking::TrailingEdge,
        }),
        None if matches!(camber, Some(CamberLaw::Theta(_))) => None,
        None => stacking,
    };
    let mut lean = row.profile_or_zero("lean", TILT)?;
    if let Some(bow) = row.optional("bow", TILT)? {
        let each: Vec<f64> = spans().map(|span| lean.at(span) + bow * (1.0 - 2.0 * span)).collect();
        if each.iter().any(|&angle| TILT.check(angle).is_err()) {
            row.refuse(&["bow"], "with the `lean` this is more than 60°", "lessen one of them")?;
        }
        lean = Spanwise::even(&each);
    }
    let surface = row.get("surface").map(|value| value.choice(&["Free", "Ruled"])).transpose()?;
    if surface == Some("Ruled") {
        let (cause, remedy) =
            ("a ruled blade is straight from hub to shroud", "remove this, or the `surface`");
        row.refuse(&["bow"], cause, remedy)?;
        let throat = row.profile("throat", Kind::LENGTH)?.filter(|_| !row.is_first_format());
        if throat.is_some_and(|own| own.spans().len() > 2) {
            row.refuse(&["throat"], cause, "give one throat, or those of the hub and the shroud")?;
        }
    }
    let line = |key: &str| row.get(key).map(|value| control::line(&value)).transpose();
    Ok(Shaping {
        section,
        thickness,
        laws: Laws { camber, thickness: thickness_law, edges, sense },
        stacking,
        lean,
        is_ruled: surface == Some("Ruled"),
        edge_lines: [line("leading_edge")?, line("trailing_edge")?],
    })
}
