//! From a list of components to walls, edges and blades.

use super::axial::AxialBlade;
use super::blade::Blade;
use super::chain::{self, DuctShape, Link, Outline};
use super::patch::Patch;
use super::ruled::ruled;
use super::sections::{self, RadialElements, Section};
use super::shaping::Shaping;
use super::splitter::Splitter;
use super::vanes::Vanes;
use super::walls::{self, Edge, Plane, Walls};
use super::wheel::Wheel;
use super::{GeometryError, SPANS};
use crate::numerics::{Point, fractions, lerp};

const NEEDS_WALLS: GeometryError = GeometryError::Unusable(
    "this row needs the machine's `walls`",
    "give `walls`, or give the row its own hub and shroud radii",
);
const NOT_BETWEEN_WALLS: GeometryError = GeometryError::Unusable(
    "this component makes its own walls, but the machine has `walls`",
    "between given walls use Duct(to: ...), a row by coordinates or laws, or an axial row with a `position`",
);

#[derive(Debug, Clone)]
pub(crate) enum Shape {
    Axial(AxialBlade),
    Wheel(Box<Wheel>),
    Vanes(Vanes),
    Sections(Vec<Section>),
    RadialElements(RadialElements),
    /// With its own walls, or with both its edges between the machine's.
    Laws(Shaping, Option<Walls>),
}

impl Shape {
    pub fn shaping(&self) -> Option<&Shaping> {
        match self {
            Self::Axial(AxialBlade { shaping, .. })
            | Self::Vanes(Vanes { shaping, .. })
            | Self::Laws(shaping, _) => Some(shaping),
            Self::Wheel(wheel) => Some(&wheel.shaping),
            Self::Sections(_) | Self::RadialElements(_) => None,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct RowShape {
    pub count: usize,
    pub shape: Shape,
    pub splitters: Vec<Splitter>,
    /// -1 if the coordinates count θ the other way round.
    pub mirror: f64,
}

#[derive(Debug, Clone)]
pub(crate) enum Part {
    Row(Box<RowShape>),
    Duct(DuctShape),
}

/// Walls from the file, and the part of them that is the machine.
#[derive(Debug, Clone)]
pub(crate) struct GivenWalls {
    pub walls: Walls,
    pub from: Option<Plane>,
    pub to: Option<Plane>,
}

/// A component in its place.
#[derive(Debug, Clone)]
pub(crate) struct Piece {
    /// Its index among the parts; `None` for a duct that only fills a gap.
    pub part: Option<usize>,
    pub inlet: Edge,
    pub exit: Edge,
    pub blade: Option<Blade>,
}

/// An error, and the part it belongs to; `None` for the walls themselves.
type Refusal = (Option<usize>, GeometryError);

pub(crate) fn lay_out(
    parts: &[Part],
    given: Option<GivenWalls>,
) -> Result<(Walls, Vec<Piece>), Refusal> {
    let (walls, pieces) = match given {
        Some(given) => between_walls(parts, given)?,
        None => chained(parts)?,
    };
    for (i, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.blade.is_none()) {
        let blamed = pieces[i..].iter().find_map(|piece| piece.part).or(Some(parts.len() - 1));
        check_duct(&walls, &piece.inlet, &piece.exit).map_err(|error| (blamed, error))?;
    }
    Ok((walls, pieces))
}

pub(crate) fn check_duct(walls: &Walls, inlet: &Edge, exit: &Edge) -> Result<(), GeometryError> {
    let least = 1e-4 * inlet.height();
    if let Some(side) = (0..2).find(|&side| exit.feet[side] - inlet.feet[side] < least) {
        return Err(GeometryError::Overlap(exit.points[side * (SPANS - 1)]));
    }
    // Bowed edges can cross in mid-span while their feet are in order.
    let line = |fraction: f64| {
        let feet = [0, 1].map(|side| lerp(inlet.feet[side], exit.feet[side], fraction));
        walls.line_between(inlet, exit, feet, fraction)
    };
    let lines: Vec<_> = fractions(5).map(line).collect();
    let short = exit.feet[0] - inlet.feet[0] < inlet.height();
    match lines.windows(2).find_map(|pair| walls::fold(&pair[0], &pair[1])) {
        Some(point) if short => Err(GeometryError::Overlap(point)),
        _ => Ok(()),
    }
}

fn chained(parts: &[Part]) -> Result<(Walls, Vec<Piece>), Refusal> {
    const GAP: DuctShape = DuctShape::Straight { length: None, inlet: None, exit: None };
    let (mut links, mut owners) = (Vec::new(), Vec::new());
    for (i, part) in parts.iter().enumerate() {
        if matches!((part, links.last()), (Part::Row(_), Some(Link::Row(_)))) {
            links.push(Link::Duct(&GAP));
            owners.push(None);
        }
        links.push(match part {
            Part::Row(row) => Link::Row(outline(&row.shape).map_err(|error| (Some(i), error))?),
            Part::Duct(shape) => Link::Duct(shape),
        });
        owners.push(Some(i));
    }
    let blame = |link: usize| owners[link..].iter().find_map(|owner| *owner);
    let (walls, placed) = chain::join(&links).map_err(|(link, error)| (blame(link), error))?;

    let mut pieces: Vec<Piece> = Vec::new();
    for (link, (outline, &part)) in placed.into_iter().zip(&owners).enumerate() {
        let [inlet, exit] = [outline.leading, outline.trailing].map(|edge| walls.edge_on(edge));
        walls.check(inlet.feet, exit.feet).map_err(|error| (blame(link), error))?;
        pieces.push(match part.map(|i| &parts[i]) {
            Some(Part::Row(row)) => {
                let blade = blade(row, &walls, Some([inlet, exit]), outline.shift);
                row_piece(part, blade.map_err(|error| (part, error))?)
            }
            _ => Piece { part, inlet, exit, blade: None },
        });
    }
    for i in 1..pieces.len() {
        match pieces[i].blade {
            Some(_) => pieces[i - 1].exit = pieces[i].inlet.clone(),
            None => pieces[i].inlet = pieces[i - 1].exit.clone(),
        }
    }
    Ok((walls, pieces))
}

fn outline(shape: &Shape) -> Result<Outline, GeometryError> {
    match shape {
        Shape::Axial(blade) => {
            let radii = blade.radii.ok_or(NEEDS_WALLS)?;
            Ok(blade.outline(radii, radii[0][1] - radii[0][0]))
        }
        Shape::Wheel(wheel) => wheel.outline(),
        Shape::Vanes(vanes) => Ok(vanes.outline()),
        Shape::Sections(all) => Ok(between_lines(all[0].line(), all[all.len() - 1].line())),
        Shape::Laws(_, Some(walls)) => {
            let [hub, shroud] = walls.both().map(|wall| {
                fractions(wall.knots().len()).map(|t| wall.point(t * wall.length())).collect()
            });
            Ok(between_lines(hub, shroud))
        }
        Shape::RadialElements(_) | Shape::Laws(_, None) => Err(NEEDS_WALLS),
    }
}

/// A row whose flow is nearly axial or radial at an edge is taken to be so.
fn between_lines(hub: Vec<Point>, shroud: Vec<Point>) -> Outline {
    let tangent = |at_exit: bool| {
        let [first, second] = [&hub, &shroud].map(|wall| {
            let i = if at_exit { wall.len() - 2 } else { 0 };
            (wall[i + 1] - wall[i]).unit()
        });
        let (mean, quarter) = ((first + second).unit(), std::f64::consts::FRAC_PI_2);
        let square = Point::from_angle((mean.angle() / quarter).round() * quarter);
        if square.dot(mean) > 0.94 { square } else { mean }
    };
    let tangents = [false, true].map(tangent);
    Outline::between(hub, shroud, tangents)
}

fn between_walls(parts: &[Part], given: GivenWalls) -> Result<(Walls, Vec<Piece>), Refusal> {
    let GivenWalls { walls, from, to } = given;
    let bound = |plane: Option<Plane>, after: [f64; 2], otherwise: [f64; 2]| match plane {
        Some(plane) => walls.cut(plane, after).map_err(|error| (None, error)),
        None => Ok(walls.straight_edge(otherwise)),
    };
    let mut front = bound(from, [0.0; 2], [0.0; 2])?;
    let end = bound(to, front.feet, walls.both().map(|wall| wall.length()))?;
    walls.check(front.feet, end.feet).map_err(|error| (None, error))?;

    // A first or last row may stand at the very end of the walls, with no duct beyond it.
    let touches =
        |a: &Edge, b: &Edge| (0..2).all(|k| (a.feet[k] - b.feet[k]).abs() < 0.01 * a.height());
    let mut pieces: Vec<Piece> = Vec::new();
    let mut open_duct = None;
    for (i, part) in parts.iter().enumerate() {
        let blame = |error| (Some(i), error);
        match part {
            Part::Row(row) => {
                let piece = row_piece(Some(i), blade(row, &walls, None, 0.0).map_err(blame)?);
                if i > 0 || !touches(&front, &piece.inlet) {
                    let exit = piece.inlet.clone();
                    pieces.push(Piece { part: open_duct.take(), inlet: front, exit, blade: None });
                }
                front = piece.exit.clone();
                pieces.push(piece);
            }
            Part::Duct(_) if open_duct.is_some() => {
                let remedy = "give it `to: (z: ...)` or `to: (radius: ...)`";
                let error = GeometryError::Unusable("this duct has no end", remedy);
                return Err((open_duct, error));
            }
            Part::Duct(DuctShape::Along(Some(plane))) => {
                let exit = walls.cut(*plane, front.feet).map_err(blame)?;
                pieces.push(Piece { part: Some(i), inlet: front, exit: exit.clone(), blade: None });
                front = exit;
            }
            Part::Duct(DuctShape::Along(None)) => open_duct = Some(i),
            Part::Duct(_) => return Err(blame(NOT_BETWEEN_WALLS)),
        }
    }
    if open_duct.is_some() || !touches(&front, &end) {
        pieces.push(Piece { part: open_duct, inlet: front, exit: end, blade: None });
    }
    Ok((walls, pieces))
}

fn row_piece(part: Option<usize>, blade: Blade) -> Piece {
    let (inlet, exit) = (blade.patch.leading.clone(), blade.patch.trailing.clone());
    Piece { part, inlet, exit, blade: Some(blade) }
}

/// `edges` are known when the row made its own walls.
fn blade(
    row: &RowShape,
    walls: &Walls,
    edges: Option<[Edge; 2]>,
    shift: f64,
) -> Result<Blade, GeometryError> {
    let shaping = row.shape.shaping();
    let patch = || {
        let [leading, trailing] = [0, 1].map(|k| {
            let line = shaping?.edge_lines[k].as_ref()?.iter();
            Some(walls.edge_along(&line.map(|&p| p + Point::new(shift, 0.0)).collect::<Vec<_>>()))
        });
        let [first, last] = match (edges, &row.shape, &leading, &trailing) {
            (Some(edges), ..) => edges,
            (None, Shape::Axial(_) | Shape::Laws(_, None), Some(first), Some(last)) => {
                [first.clone()?, last.clone()?]
            }
            (None, Shape::Axial(blade), ..) => axial_edges(blade, walls)?,
            (None, Shape::RadialElements(blade), ..) => {
                [walls.edge_along(&blade.leading_edge)?, walls.edge_along(&blade.trailing_edge)?]
            }
            (None, ..) => return Err(NOT_BETWEEN_WALLS),
        };
        Patch::between(walls, &leading.unwrap_or(Ok(first))?, &trailing.unwrap_or(Ok(last))?)
    };
    let (mut main, inlet_wedge) = match &row.shape {
        Shape::Sections(given) => (sections::stack(walls, given, shift)?, None),
        shape => {
            let patch = patch()?;
            let (profiles, wedge) = match shape {
                Shape::Axial(blade) => blade.profiles(&patch, row.count)?,
                Shape::Vanes(vanes) => vanes.profiles(&patch, row.count)?,
                Shape::Wheel(wheel) => (wheel.profiles(&patch, row.count)?, None),
                Shape::RadialElements(blade) => (blade.profiles(&patch)?, None),
                Shape::Laws(shaping, _) => (shaping.profiles(&patch)?, None),
                Shape::Sections(_) => unreachable!("they bring their own patch"),
            };
            ((patch, profiles), wedge)
        }
    };
    if shaping.is_some_and(|shaping| shaping.is_ruled) {
        main = ruled(walls, main)?;
    }
    Ok(Blade {
        edges: shaping.map(|own| [own.thickness.leading.clone(), own.thickness.trailing.clone()]),
        series: shaping.map_or_else(Default::default, |own| own.section.series()),
        inlet_wedge,
        ..Blade::new(row.count, main, &row.splitters, (walls, shift, row.mirror))?
    })
}

fn axial_edges(blade: &AxialBlade, walls: &Walls) -> Result<[Edge; 2], GeometryError> {
    let position = blade.position.filter(|_| blade.radii.is_none()).ok_or(NOT_BETWEEN_WALLS)?;
    let height = walls.cut(Plane::Axial(position), [0.0; 2])?.height();
    let places = blade.edges(height);
    let radius = |edge: usize, side: usize| {
        let (wall, z) = (walls.both()[side], position + places[side * (SPANS - 1)][edge]);
        walls::crossing(wall, Plane::Axial(z), 0.0).map(|s| wall.point(s).r())
    };
    let radii = [[radius(0, 0)?, radius(0, 1)?], [radius(1, 0)?, radius(1, 1)?]];
    let outline = blade.outline(radii, height);
    Ok([outline.leading, outline.trailing].map(|edge| {
        walls.edge_on(edge.into_iter().map(|p| p + Point::new(position, 0.0)).collect())
    }))
}
