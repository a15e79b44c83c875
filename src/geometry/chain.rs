//! Walls made by joining components that are given by their dimensions.

use super::walls::{Plane, Walls};
use super::{GeometryError, SPANS, chord_nodes, spans};
use crate::numerics::{Curve, Point, bounds, fractions, lerp};

/// The most that the flow may turn at a joint that has no bend, in degrees.
const LARGEST_KINK: f64 = 50.0;
/// The gap between two axial rows that have no duct between them, over the next one's length.
const DEFAULT_GAP: f64 = 0.3;

#[derive(Debug, Clone, Copy)]
pub(crate) enum ExitWidth {
    Parallel,
    ConstantArea,
    Given(f64),
}

#[derive(Debug, Clone)]
pub(crate) enum DuctShape {
    /// Straight on. Radii are hub, then shroud, and `length` is the clear gap between rows.
    Straight { length: Option<f64>, inlet: Option<[f64; 2]>, exit: Option<[f64; 2]> },
    /// To another radius. `inlet` is the radius and width, for a machine that starts here.
    Radial { inlet: Option<[f64; 2]>, exit_radius: f64, width: ExitWidth },
    /// A turn towards the shroud's side, about the `radius` of the inner wall.
    Bend { angle: f64, radius: f64, exit_width: Option<f64> },
    /// Along given walls, as far as a plane or the next row.
    Along(Option<Plane>),
}

/// A component in the meridional plane.
#[derive(Debug, Clone)]
pub(super) struct Outline {
    /// The hub and the shroud.
    pub sides: [Vec<Point>; 2],
    pub leading: Vec<Point>,
    pub trailing: Vec<Point>,
    /// The nominal direction of flow at the inlet and the exit.
    pub tangents: [Point; 2],
    /// How far it has been moved along the axis from where it was given.
    pub shift: f64,
}

pub(super) enum Link<'a> {
    Row(Outline),
    Duct(&'a DuctShape),
}

/// Where the flow path has got to.
#[derive(Clone, Copy)]
struct Front {
    feet: [Point; 2],
    tangent: Point,
    /// How far along `tangent` the last edge reaches.
    reach: f64,
}

fn ends(edge: &[Point]) -> [Point; 2] {
    [edge[0], edge[SPANS - 1]]
}

impl Outline {
    pub fn between(hub: Vec<Point>, shroud: Vec<Point>, tangents: [Point; 2]) -> Self {
        let edge = |a: Point, b: Point| spans().map(|span| a.lerp(b, span)).collect();
        let leading = edge(hub[0], shroud[0]);
        let trailing = edge(hub[hub.len() - 1], shroud[shroud.len() - 1]);
        Self { sides: [hub, shroud], leading, trailing, tangents, shift: 0.0 }
    }

    pub fn straight_sided(leading: Vec<Point>, trailing: Vec<Point>, tangent: Point) -> Self {
        let side = |j: usize| fractions(33).map(|t| leading[j].lerp(trailing[j], t)).collect();
        let sides = [side(0), side(SPANS - 1)];
        Self { sides, leading, trailing, tangents: [tangent; 2], shift: 0.0 }
    }

    fn shifted(mut self, shift: f64) -> Self {
        let lines = self.sides.iter_mut().chain([&mut self.leading, &mut self.trailing]);
        lines.flatten().for_each(|point| point.x += shift);
        Self { shift, ..self }
    }

    fn front(&self) -> Front {
        let tangent = self.tangents[1];
        let reach = bounds(self.trailing.iter().map(|point| point.dot(tangent))).1;
        Front { feet: ends(&self.trailing), tangent, reach }
    }

    fn start(&self) -> f64 {
        bounds(self.leading.iter().map(|point| point.dot(self.tangents[0]))).0
    }

    fn tangent(&self, side: usize, at_exit: bool) -> Point {
        let wall = &self.sides[side];
        let i = if at_exit { wall.len() - 2 } else { 0 };
        (wall[i + 1] - wall[i]).unit()
    }

    /// Moves the exit of a duct to `feet`, and the rest of it in proportion.
    fn stretch_to(&mut self, feet: [Point; 2]) {
        for (wall, foot) in self.sides.iter_mut().zip(feet) {
            let (arc, gap) = (Point::arc_lengths(wall), foot - wall[wall.len() - 1]);
            let length = arc[arc.len() - 1];
            wall.iter_mut().zip(&arc).for_each(|(p, s)| *p = *p + gap * (s / length));
        }
    }

    /// Bends one end of a duct's wall to a `tangent`, over a length of about the duct's height.
    fn fair(&mut self, side: usize, at_exit: bool, tangent: Point) {
        let change = (tangent - self.tangent(side, at_exit)) * if at_exit { -1.0 } else { 1.0 };
        let [hub, shroud] = ends(if at_exit { &self.trailing } else { &self.leading });
        let arc = Point::arc_lengths(&self.sides[side]);
        let length = arc[arc.len() - 1];
        let reach = length.min(hub.distance(shroud));
        for (point, s) in self.sides[side].iter_mut().zip(arc) {
            let x = if at_exit { length - s } else { s };
            *point = *point + change * (x * (1.0 - x / reach).max(0.0).powi(2));
        }
    }
}

fn is_axial(tangent: Point) -> bool {
    tangent.z() > 0.9
}

fn sampled(tangents: [Point; 2], feet: impl Fn(f64) -> [Point; 2]) -> Outline {
    let (hub, shroud) = chord_nodes().into_iter().map(|t| feet(t).into()).unzip();
    Outline::between(hub, shroud, tangents)
}

/// Where a machine that starts with a duct starts.
fn first_front(shape: &DuctShape, next: Option<&Outline>) -> Result<Front, GeometryError> {
    let front =
        |feet: [Point; 2], tangent: Point| Front { feet, tangent, reach: feet[0].dot(tangent) };
    match (shape, next) {
        (DuctShape::Straight { inlet: Some(radii), .. }, _) => {
            Ok(front(radii.map(|r| Point::new(0.0, r)), Point::new(1.0, 0.0)))
        }
        (&DuctShape::Radial { inlet: Some([radius, width]), exit_radius, .. }, _) => {
            let tangent = Point::new(0.0, (exit_radius - radius).signum());
            let hub = Point::new(0.0, radius);
            Ok(front([hub, hub + tangent.left() * width], tangent))
        }
        (&DuctShape::Straight { length: Some(length), .. }, Some(row)) => {
            let (tangent, start) = (row.tangents[0], row.start() - length);
            Ok(front(ends(&row.leading).map(|p| p + tangent * (start - p.dot(tangent))), tangent))
        }
        _ => Err(GeometryError::Unusable(
            "nothing says where the flow path starts",
            "start with a row, a Duct with a `length` before a row, or a duct with an `inlet`",
        )),
    }
}

fn duct(shape: &DuctShape, front: Front, next: Option<&Outline>) -> Result<Outline, GeometryError> {
    let Front { feet, tangent, reach } = front;
    let width = tangent.cross(feet[1] - feet[0]);
    match *shape {
        DuctShape::Straight { length, exit, .. } => {
            let length = match (length, next) {
                (Some(length), _) => length,
                (None, Some(row)) if tangent.r().abs() > 0.5 => row.start() - reach,
                (None, Some(row)) => DEFAULT_GAP * (row.front().reach - row.start()).abs(),
                (None, None) => {
                    let remedy = "give it a `length`";
                    return Err(GeometryError::Unusable("this duct has no end", remedy));
                }
            };
            if length <= 1e-4 * width {
                return Err(GeometryError::Overlap(feet[0]));
            }
            let mut end = feet.map(|p| p + tangent * (reach + length - p.dot(tangent)));
            if let Some(radii) = exit {
                if !is_axial(tangent) {
                    return Err(GeometryError::Misaligned(tangent.angle().to_degrees().abs()));
                }
                end = [0, 1].map(|side| Point::new(end[side].z(), radii[side]));
            }
            Ok(sampled([tangent; 2], |t| [0, 1].map(|side| feet[side].lerp(end[side], t))))
        }
        DuctShape::Radial { exit_radius, width: law, .. } => {
            if tangent.r().abs() < 0.2 {
                return Err(GeometryError::Misaligned(90.0));
            }
            let radius = 0.5 * (feet[0].r() + feet[1].r());
            let length = (exit_radius - radius) / tangent.r();
            if length <= 1e-4 * width {
                return Err(GeometryError::Overlap(feet[0]));
            }
            let skew = tangent.dot(feet[1] - feet[0]);
            Ok(sampled([tangent; 2], |t| {
                let here = match law {
                    ExitWidth::Parallel => width,
                    ExitWidth::ConstantArea => width * radius / lerp(radius, exit_radius, t),
                    ExitWidth::Given(exit) => lerp(width, exit, t),
                };
                let hub = feet[0] + tangent * (t * length);
                [hub, hub + tangent.left() * here + tangent * (skew * (1.0 - t))]
            }))
        }
        DuctShape::Bend { angle, radius, exit_width } => {
            let (inner, sign) = if angle > 0.0 { (1, 1.0) } else { (0, -1.0) };
            let centre = feet[inner] + tangent.left() * (sign * radius);
            let skew = tangent.dot(feet[1 - inner] - feet[inner]);
            let turned = |t: f64| Point::from_angle(tangent.angle() + t * angle);
            Ok(sampled([tangent, turned(1.0)], |t| {
                let outward = turned(t).left() * -sign;
                let here = lerp(width, exit_width.unwrap_or(width), t * t * (3.0 - 2.0 * t));
                let mut walls = [centre + outward * radius; 2];
                walls[1 - inner] = walls[inner] + outward * here + turned(t) * (skew * (1.0 - t));
                walls
            }))
        }
        DuctShape::Along(_) => Err(GeometryError::Unusable(
            "`to` needs the machine's `walls`",
            "give this duct a `length` instead",
        )),
    }
}

/// Moves a row along the axis to the end of the duct before it, and that end on to the row.
fn attach(row: Outline, before: &mut Outline, free: bool) -> Result<Outline, GeometryError> {
    let Front { feet, tangent, reach } = before.front();
    let kink = tangent.angle_to(row.tangents[0]).to_degrees().abs();
    if kink > LARGEST_KINK {
        return Err(GeometryError::Misaligned(kink));
    }
    let axial = is_axial(tangent);
    let shift = if axial { reach - row.start() } else { feet[0].z() - row.leading[0].z() };
    let row = row.shifted(shift);
    let target = ends(&row.leading);
    let misfit = (0..2).map(|side| (target[side].r() - feet[side].r()).abs()).fold(0.0, f64::max);
    let length = Point::arc_lengths(&before.sides[0]).pop().unwrap_or(0.0);
    // A duct with no exit of its own may be a cone of any ordinary slope.
    let allowed = if free && axial { 2.0 * length } else { 0.05 * feet[0].distance(feet[1]) };
    if misfit > allowed {
        return Err(GeometryError::Disjoint(misfit));
    }
    if !axial
        && !free
        && (target[0].distance(target[1]) / feet[0].distance(feet[1]) - 1.0).abs() > 0.05
    {
        return Err(GeometryError::Unusable(
            "this is not as wide as the duct before it",
            "give that duct the same `width`",
        ));
    }
    before.stretch_to(target);
    before.trailing.clone_from(&row.leading);
    Ok(row)
}

/// Places every link, in order. No two rows may be neighbours. An error names its link.
pub(super) fn join(links: &[Link]) -> Result<(Walls, Vec<Outline>), (usize, GeometryError)> {
    let row_at = |i: usize| match links.get(i) {
        Some(Link::Row(outline)) => Some(outline),
        _ => None,
    };
    let mut placed: Vec<Outline> = Vec::new();
    for (i, link) in links.iter().enumerate() {
        let outline = match (link, placed.last_mut()) {
            (Link::Row(row), None) => Ok(row.clone()),
            (Link::Row(row), Some(before)) => {
                let free =
                    matches!(links[i - 1], Link::Duct(DuctShape::Straight { exit: None, .. }));
                attach(row.clone(), before, free)
            }
            (Link::Duct(shape), Some(before)) => duct(shape, before.front(), row_at(i + 1)),
            (Link::Duct(shape), None) => {
                first_front(shape, row_at(1)).and_then(|front| duct(shape, front, row_at(1)))
            }
        };
        placed.push(outline.map_err(|error| (i, error))?);
    }

    // Rows keep their dimensions, so the ducts take up the change of slope at each joint.
    for (i, side) in (1..placed.len()).flat_map(|i| [(i, 0), (i, 1)]) {
        let (before, after) = (placed[i - 1].tangent(side, true), placed[i].tangent(side, false));
        let shared = match (row_at(i - 1), row_at(i)) {
            (Some(_), _) => before,
            (_, Some(_)) => after,
            _ => (before + after).unit(),
        };
        for (k, at_exit) in [(i - 1, true), (i, false)] {
            if row_at(k).is_none() {
                placed[k].fair(side, at_exit, shared);
            }
        }
    }
    let wall = |side: usize| {
        let points: Vec<Point> = placed.iter().flat_map(|o| &o.sides[side]).copied().collect();
        Curve::through(&points).ok_or((0, GeometryError::Folded(points[0])))
    };
    Ok((Walls { hub: wall(0)?, shroud: wall(1)? }, placed))
}
