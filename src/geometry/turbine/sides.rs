//! The two sides of a turbine section, and the camber line between them.

use super::spec::Spec;
use super::tail::Tail;
use crate::geometry::control::bezier;
use crate::geometry::lay_off::Sides;
use crate::geometry::misfit::Misfit;
use crate::numerics::{Cubic, Point, bounds, fractions, lerp};
use nalgebra::{Matrix6, Vector6};
use std::f64::consts::PI;

/// The share of the front's control polygon that lies ahead of its corner, unless a stagger is given: in a
/// nozzle, and in an impulse blade. With these the suction side's peak of velocity is about the lowest.
const CORNER: [f64; 2] = [0.41, 0.56];
/// The least share of the width ahead of the throat, and the least share of the polygon on either
/// side of its corner: of any section, and of one that is chosen unasked.
const LEAST: [f64; 2] = [0.08, 0.06];
const LEAST_WITH_ROOM: [f64; 2] = [0.2, 0.14];
/// Points at which the thickness is fitted.
const STATIONS: usize = 13;
/// How much a fair curve counts against the wanted thickness.
const STIFFNESS: f64 = 0.7;
/// The thickness over the crown's radius: from which a side that keeps it would have a kink, and the
/// most that is chosen unasked.
const CRAMPED: f64 = 0.5;
const THICKEST: f64 = 0.8;

pub(super) struct Drawn {
    pub sides: Sides,
    /// Points, each with its tangent.
    pub camber: Vec<(Point, Point)>,
    pub inlet_wedge: f64,
}

/// The suction side before its nose is rounded.
struct Suction {
    tip: Point,
    half_wedge: f64,
    front: [Point; 4],
    back: [Point; 3],
    /// The radius of the arc that touches both legs of the front.
    crown: f64,
}

/// Where two lines meet, as the distances from a point on each.
fn legs((start, first): (Point, Point), (end, last): (Point, Point)) -> [f64; 2] {
    let (chord, turn) = (end - start, first.cross(last));
    [chord.cross(last) / turn, first.cross(chord) / turn]
}

fn usual_half_wedge(spec: &Spec, tail: &Tail) -> f64 {
    let (cascade, throat_angle) = (spec.cascade, tail.throat.1);
    let (inlet, chord) = (cascade.angles[0], cascade.width / cascade.rough_stagger().cos());
    let flare = ((spec.thickness - spec.edges[0]) / (spec.position * chord)).atan();
    // A wide wedge would close the inlet of a row that hardly converges.
    let widest = (45.0 * cascade.convergence()).clamp(9.0, 25.0).to_radians();
    flare
        .min(widest)
        .min(80f64.to_radians() - inlet.abs())
        .max(inlet - throat_angle + 0.1)
        .max(0.03)
}

impl Suction {
    /// `x` is that of the tip.
    fn new(spec: &Spec, tail: &Tail, x: f64, least: [f64; 2]) -> Result<Self, Misfit> {
        let (cascade, (throat, throat_angle)) = (spec.cascade, tail.throat);
        let inlet = cascade.angles[0];
        let shoulder = Point::from_angle(inlet).left() * (-0.5 * spec.edges[0]);
        let room = throat.x - x - shoulder.x;
        if room < least[0] * cascade.width {
            return Err(Misfit::Uncovered);
        }
        let staggered = cascade.stagger.map(|stagger| {
            let end = tail.radius * tail.bisector().tan();
            Point::new(x, end - cascade.width * stagger.tan() + x * inlet.tan())
        });
        let half_wedge =
            spec.wedges[0].map_or_else(|| usual_half_wedge(spec, tail), |wedge| 0.5 * wedge);
        let [first, last] = [inlet - half_wedge, throat_angle].map(Point::from_angle);
        let way = first.lerp(last, 1.0 - lerp(CORNER[0], CORNER[1], cascade.impulse().powi(2)));
        let tip = staggered.unwrap_or(Point::new(x, throat.y - room * way.y / way.x - shoulder.y));
        let start = tip + shoulder;
        let [ahead, behind] = legs((start, first), (throat, last));
        if first.cross(last) <= 0.0 || ahead.min(behind) < least[1] * (ahead + behind).abs() {
            return Err(Misfit::Front);
        }

        let (end, leaving) = (tail.end(0), Point::from_angle(tail.angles[0]));
        let reach = legs((throat, last), (end, leaving))[0];
        let curvature = 0.5 * last.cross(end - throat) / (reach * reach);
        // The cubic ends with the back's curvature if its handles' shares a and b of the legs have
        // 1 - a = ratio b².
        let ratio = 1.5 * curvature * behind * behind / (ahead * first.cross(last));
        let b = (0.5 / ratio).sqrt().min(0.7);
        let a = 1.0 - ratio * b * b;
        Ok(Self {
            tip,
            half_wedge,
            front: [start, start + first * (a * ahead), throat - last * (b * behind), throat],
            back: [throat, throat + last * reach, end],
            crown: ahead.min(behind) * (1.0 + first.dot(last)) / first.cross(last),
        })
    }

    /// Of the curves that follow it. A thickness that nobody asked for gives way under a tight crown.
    fn stiffness(&self, spec: &Spec) -> f64 {
        match spec.is_thickness_stated {
            true => STIFFNESS,
            false => STIFFNESS * (spec.thickness / (CRAMPED * self.crown)).powi(4).clamp(1.0, 6.0),
        }
    }

    fn line(&self) -> Vec<Point> {
        let front = fractions(25).map(|t| bezier(self.front, t).0);
        front.chain(fractions(9).skip(1).map(|t| bezier(self.back, t).0)).collect()
    }
}

pub(super) fn stagger(spec: &Spec) -> Result<f64, Misfit> {
    let tail = Tail::new(spec)?;
    let tip = Suction::new(spec, &tail, 0.0, LEAST)?.tip;
    Ok((tail.radius * tail.bisector().tan() - tip.y).atan2(spec.cascade.width))
}

pub(super) fn has_room(spec: &Spec) -> Result<(), Misfit> {
    Suction::new(spec, &Tail::new(spec)?, 0.0, LEAST_WITH_ROOM)?;
    let sides = draw(spec)?.sides;
    sides.at(&[0.0, spec.cascade.width]).map(|_| ()).map_err(|_| Misfit::Thickness)
}

/// The cubic between two points with these angles, as a curve of the sixth degree.
fn bridge((start, first): (Point, f64), (end, last): (Point, f64)) -> [Point; 7] {
    let (ways, length) = ([first, last].map(Point::from_angle), start.distance(end));
    let circular = length / (3.0 * (0.25 * (last - first)).cos().powi(2));
    // Where the tangents meet, the handles reach towards that corner.
    let handles =
        legs((start, ways[0]), (end, ways[1])).map(|leg| match (last - first).abs() > 0.2 {
            true => (0.6 * leg).clamp(0.6 * circular, 1.5 * circular),
            false => circular,
        });
    let mut points = [end; 7];
    points[..3].copy_from_slice(&[start, start + ways[0] * handles[0], end - ways[1] * handles[1]]);
    for degree in 4..=6 {
        for i in (1..degree).rev() {
            points[i] = points[i].lerp(points[i - 1], i as f64 / degree as f64);
        }
    }
    points
}

/// One step of Gauss and Newton on the three inner points of a curve, which a spring holds to
/// where they are in a `fair` one. `miss` gives a point's residual and the gradient of that.
fn bulge(
    points: &mut [Point; 7],
    (fair, stiffness): (&[Point; 7], f64),
    miss: impl Fn(Point) -> (f64, Point),
) {
    let stiffness = (stiffness / points[0].distance(points[6])).powi(2);
    let (mut normal, mut right) = (Matrix6::zeros(), Vector6::zeros());
    for t in fractions(STATIONS + 2).skip(1).take(STATIONS) {
        let (residual, gradient) = miss(bezier(*points, t).0);
        let weights = [15.0 * (1.0 - t) * (1.0 - t), 20.0 * t * (1.0 - t), 15.0 * t * t];
        let slopes = Vector6::from_fn(|k, _| {
            (t * (1.0 - t)).powi(2) * weights[k / 2] * [gradient.x, gradient.y][k % 2]
        });
        normal += slopes * slopes.transpose();
        right += slopes * residual;
    }
    // The spring acts on the second differences of the points' displacements.
    let moved = Vector6::from_fn(|k, _| {
        let by = points[k / 2 + 2] - fair[k / 2 + 2];
        [by.x, by.y][k % 2]
    });
    let spring = Matrix6::from_fn(|i, j| match i % 2 == j % 2 {
        true => stiffness * [6.0, -4.0, 1.0][(i / 2).abs_diff(j / 2)],
        false => 0.0,
    });
    if let Some(step) = (normal + spring).lu().solve(&(right + spring * moved)) {
        (0..3)
            .for_each(|k| points[k + 2] = points[k + 2] - Point::new(step[2 * k], step[2 * k + 1]));
    }
}

/// How far a point lies to the left of a line, the line's normal there, and the index of the place.
fn beside(point: Point, line: &[Point]) -> (f64, Point, f64) {
    let (index, distance) = point.nearest_on(line);
    let i = (index as usize).min(line.len() - 2);
    let normal = (line[i + 1] - line[i]).unit().left();
    (distance.copysign(normal.dot(point - line[i])), normal, index)
}

/// The pressure side that gives the blade its thickness, measured from the suction side's `line`.
fn pressure(spec: &Spec, tail: &Tail, suction: &Suction) -> Result<[Point; 7], Misfit> {
    let (line, inlet) = (suction.line(), spec.cascade.angles[0]);
    let start = suction.tip * 2.0 - suction.front[0];
    let fair = bridge((start, inlet + suction.half_wedge), (tail.end(1), tail.angles[1]));
    let mut points = fair;
    let arc = Point::arc_lengths(&line);
    let length = arc[arc.len() - 1];
    let tapers = [2.0 * suction.half_wedge, tail.angles[1] - tail.angles[0]].map(f64::tan);
    let mut aim = spec.thickness;
    let mut found = [0.0; 2];
    for round in 0..10 {
        let rises = spec.edges.map(|edge| (aim - edge).abs());
        let law = Cubic::hermite(
            vec![0.0, spec.position * length, length],
            vec![spec.edges[0], aim, spec.edges[1]],
            vec![
                tapers[0].min(3.0 * rises[0] / (spec.position * length)),
                0.0,
                tapers[1].max(-3.0 * rises[1] / ((1.0 - spec.position) * length)),
            ],
        );
        bulge(&mut points, (&fair, suction.stiffness(spec)), |point| {
            let (distance, normal, index) = beside(point, &line);
            let i = (index as usize).min(line.len() - 2);
            let wanted = law.at(lerp(arc[i], arc[i + 1], index - i as f64));
            let weight = (wanted + 0.1 * aim).recip();
            (weight * (distance - wanted), normal * weight)
        });
        if round > 0 {
            let inner = fractions(21).skip(1).take(19);
            found = bounds(inner.map(|t| beside(bezier(points, t).0, &line).0)).into();
            if (found[1] / spec.thickness - 1.0).abs() < 3e-3 {
                break;
            }
            aim *= (spec.thickness / found[1]).clamp(0.7, 1.4);
            if !spec.is_thickness_stated {
                aim = aim.clamp(0.85 * spec.thickness, 1.15 * spec.thickness);
            }
        }
    }
    let is_met = (found[1] / spec.thickness.max(spec.edges[0]) - 1.0).abs() < 0.05;
    let is_sound =
        found[0] > 0.6 * spec.edges[0].min(spec.edges[1]) && (is_met || !spec.is_thickness_stated);
    is_sound.then_some(points).ok_or(Misfit::Thickness)
}

/// Both sides, which the nose draws together from a wedge with a blunt end.
fn outline(spec: &Spec, tail: &Tail, suction: &Suction, pressure: [Point; 7]) -> Sides {
    let rates = [bezier(suction.front, 0.0).1.length(), bezier(pressure, 0.0).1.length()];
    let length = spec.nose.length(spec.edges[0]).min(0.9 * rates[0].min(rates[1]));
    let blunt = |side: usize, t: f64| match side {
        0 => bezier(suction.front, t).0,
        _ => bezier(pressure, t).0,
    };
    let side = |side: usize, count: usize| {
        let steps = fractions(count).map(|t| t * t * (0.4 + t * (1.4 - 0.8 * t)));
        let point = |t: f64| match spec.nose.share(t * rates[side], length) {
            1.0 => blunt(side, t),
            share => {
                let facing = blunt(1 - side, t * rates[side] / rates[1 - side]);
                blunt(side, t).lerp(facing, 0.5 - 0.5 * share)
            }
        };
        steps.map(point).collect::<Vec<_>>()
    };
    let mut points = [side(0, 45), side(1, 55)];
    points[0].extend(fractions(13).skip(1).map(|t| bezier(suction.back, t).0));
    // Each side runs on along its last stretch in shorter steps, and round half of the circle.
    for (k, points) in points.iter_mut().enumerate().filter(|_| tail.radius > 0.0) {
        let end = points.pop().unwrap_or_default();
        let before = points[points.len() - 1];
        let last = |t: f64| if k == 0 { bezier(suction.back, t).0 } else { bezier(pressure, t).0 };
        let step = end.distance(before) / end.distance(last(0.999)) * 0.001;
        points.extend([0.5, 0.25, 0.1, 0.03].map(|share| last(1.0 - share * step)));
        let from = tail.angles[k] + if k == 0 { -0.5 * PI } else { 0.5 * PI };
        let round = fractions(8).map(|t| Point::from_angle(lerp(from, tail.bisector(), t)));
        points.extend(round.map(|way| tail.centre + way * tail.radius));
    }
    Sides { points, are_rounded: [length > 0.0, tail.radius > 0.0] }.between_extremes()
}

pub(super) fn draw(spec: &Spec) -> Result<Drawn, Misfit> {
    let (tail, ends) = (Tail::new(spec)?, [0.0, spec.cascade.width]);
    // The foremost point, which need not be the tip, is to lie at x = 0.
    let mut suction = Suction::new(spec, &tail, 0.0, LEAST)?;
    let end = (tail.end(1), tail.angles[1]);
    for _ in 0..2 {
        let start = suction.tip * 2.0 - suction.front[0];
        let rough = bridge((start, spec.cascade.angles[0] + suction.half_wedge), end);
        let front = outline(spec, &tail, &suction, rough).extent(ends)[0];
        suction = Suction::new(spec, &tail, suction.tip.x - front, LEAST)?;
    }
    let thickness = match spec.is_thickness_stated {
        true => spec.thickness,
        false => spec.thickness.min((THICKEST * suction.crown).max(1.2 * spec.edges[0])),
    };
    let spec = &Spec { thickness, ..*spec };
    let pressure = pressure(spec, &tail, &suction)?;

    let lines = [suction.line(), fractions(25).map(|t| bezier(pressure, t).0).collect()];
    let last = tail.centre + Point::from_angle(tail.bisector()) * tail.radius;
    let fair = bridge((suction.tip, spec.cascade.angles[0]), (last, tail.bisector()));
    let mut camber = fair;
    for _ in 0..3 {
        bulge(&mut camber, (&fair, suction.stiffness(spec).min(3.0 * STIFFNESS)), |point| {
            let [(a, first, _), (b, second, _)] = lines.each_ref().map(|line| beside(point, line));
            let weight = (a - b + 0.3 * spec.thickness).recip();
            (weight * (a + b), (first + second) * weight)
        });
    }
    let camber: Vec<(Point, Point)> = fractions(33).map(|t| bezier(camber, t)).collect();
    if !camber.iter().all(|(_, along)| along.x > 0.0) {
        return Err(Misfit::Thickness);
    }
    let sides = outline(spec, &tail, &suction, pressure);
    Ok(Drawn { sides, camber, inlet_wedge: 2.0 * suction.half_wedge })
}
