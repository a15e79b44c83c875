//! A turbine section by its throat, wedge angles, uncovered turning and edge radii.
//!
//! The parameters are those of Pritchard's model (ASME 85-GT-219). The sides are not his: they are
//! Bézier curves that join with continuous curvature, and the nose runs out into them.

mod sides;
mod tail;

pub(crate) use tail::usual_opening;

use super::lay_off::EdgeShape;
use super::passage::MeasuredThroat;
use super::patch::{Patch, StreamSurface};
use super::profile::{Profile, Thickness};
use super::shaping::{Shaping, span_of};
use super::spanwise::Spanwise;
use super::{GeometryError, SPANS, chord_nodes, spans};
use crate::numerics::{Cubic, Point, simpson};
use std::f64::consts::TAU;

/// What is not given follows from the angles and the thicknesses. Wedges are whole angles.
#[derive(Debug, Clone, Default)]
pub(crate) struct TurbineSection {
    pub inlet_wedge: Option<Spanwise>,
    pub exit_wedge: Option<Spanwise>,
    pub uncovered_turning: Option<Spanwise>,
    pub throat: Option<MeasuredThroat>,
    pub is_thickness_stated: bool,
}

/// Blades in a plane cascade. Angles are the blades' at the inlet and the exit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PlaneCascade {
    pub angles: [f64; 2],
    pub pitch: f64,
    /// From edge to edge, along the meridional direction.
    pub width: f64,
    pub stagger: Option<f64>,
}

/// One section, mirrored so that its exit angle is positive and its suction side the lower one.
#[derive(Debug, Clone, Copy)]
struct Spec {
    cascade: PlaneCascade,
    /// The thicknesses at the two edges.
    edges: [f64; 2],
    nose: EdgeShape,
    thickness: f64,
    is_thickness_stated: bool,
    /// The fraction of the suction side's length at which the blade is thickest.
    position: f64,
    throat: Option<f64>,
    wedges: [Option<f64>; 2],
    uncovered_turning: Option<f64>,
}

/// Why a section cannot be drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Misfit {
    Tail,
    Uncovered,
    Front,
    Thickness,
}

impl Misfit {
    pub fn cause(self) -> &'static str {
        match self {
            Self::Tail => "the exit angle, the exit wedge and the uncovered turning do not agree",
            Self::Uncovered => "the blades are too far apart to have a throat",
            Self::Front => "no convex suction side joins the nose to the throat",
            Self::Thickness => "no smooth pressure side gives this thickness",
        }
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Self::Tail => {
                "leave `exit_wedge` or `uncovered_turning` out, or thin the trailing edge"
            }
            Self::Uncovered => "use more or longer blades, or `section: Parabolic`",
            Self::Front => "leave `stagger` out, or widen the `inlet_wedge`",
            Self::Thickness => {
                "change `max_thickness`, its position or the wedges, or use more or longer blades"
            }
        }
    }
}

impl PlaneCascade {
    /// By how much of the pitch a passage between thin blades is wider at its inlet than at its exit.
    pub fn convergence(&self) -> f64 {
        self.angles[0].cos() - self.angles[1].cos()
    }

    /// Of a Turbine section that states none. It grows with the turning.
    pub fn usual_thickness(&self) -> f64 {
        let chord = self.width / self.stagger.unwrap_or_else(|| self.rough_stagger()).cos();
        let turning = (self.angles[1] - self.angles[0]).abs().to_degrees();
        (chord * (0.04 + 0.0014 * turning).clamp(0.06, 0.22)).min(0.35 * self.pitch)
    }

    /// It leaves the inlet wider than the throat, where it can.
    pub fn usual_nose(&self, greatest: f64) -> f64 {
        (0.4 * self.convergence() * self.pitch).clamp(0.3 * greatest, 0.5 * greatest)
    }

    /// A blade that turns the flow far is thickest at its crown.
    pub fn usual_crest(&self) -> f64 {
        let [inlet, exit] = self.angles.map(|angle| angle * self.angles[1].signum());
        0.3 + 0.15 * (-inlet / exit).clamp(0.0, 1.0)
    }

    /// That of a thin blade whose front is an arc and whose back is straight.
    pub fn rough_stagger(&self) -> f64 {
        let [inlet, exit] = self.angles;
        let back = (self.pitch * (exit.sin() * exit.cos()).abs() / self.width).min(0.8);
        (back * exit.tan() + (1.0 - back) * (0.5 * (inlet + exit)).tan()).atan()
    }
}

impl TurbineSection {
    /// `radius` turns a length at a fraction of the width into the cascade's unit.
    fn spec(
        &self,
        cascade: PlaneCascade,
        (thickness, nose): (&Thickness, EdgeShape),
        span: f64,
        radius: impl Fn(f64) -> f64,
    ) -> Spec {
        let sign = cascade.angles[1].signum();
        let given = |value: &Option<Spanwise>| value.as_ref().map(|own| own.at(span));
        Spec {
            cascade: PlaneCascade {
                angles: cascade.angles.map(|angle| sign * angle),
                stagger: cascade.stagger.map(|angle| sign * angle),
                ..cascade
            },
            edges: [
                thickness.leading.at(span) / radius(0.0),
                thickness.trailing.at(span) / radius(1.0),
            ],
            nose,
            thickness: given(&thickness.greatest).unwrap_or(0.0) / radius(0.4),
            is_thickness_stated: self.is_thickness_stated,
            position: thickness.position,
            throat: None,
            wedges: [given(&self.inlet_wedge), given(&self.exit_wedge)],
            uncovered_turning: given(&self.uncovered_turning),
        }
    }

    /// The stagger that the section takes in a plane cascade, whatever its stated throat.
    pub fn stagger(
        &self,
        cascade: PlaneCascade,
        thickness: &Thickness,
        span: f64,
    ) -> Result<f64, Misfit> {
        let spec = self.spec(cascade, (thickness, EdgeShape::Round), span, |_| 1.0);
        Ok(cascade.angles[1].signum() * sides::stagger(&spec)?)
    }

    /// Whether it can be drawn in a cascade whose lengths are in units of `radius`, with room to spare.
    pub fn suits(
        &self,
        cascade: PlaneCascade,
        thickness: &Thickness,
        span: f64,
        radius: impl Fn(f64) -> f64,
    ) -> Result<(), Misfit> {
        sides::has_room(&self.spec(cascade, (thickness, EdgeShape::Round), span, radius))
    }

    /// The sections, and the inlet wedge of each. `cascade` gives the angles at a span.
    pub(super) fn profiles(
        &self,
        patch: &Patch,
        count: usize,
        shaping: &Shaping,
        angles: impl Fn(f64) -> ([f64; 2], Option<f64>),
    ) -> Result<(Vec<Profile>, Spanwise), GeometryError> {
        let spec = |(j, surface): (usize, &StreamSurface)| {
            let (span, width) = (span_of(j), surface.conformal.at(1.0));
            let ((angles, stagger), pitch) = (angles(span), TAU / count as f64);
            let body = (&shaping.thickness, shaping.laws.edges_at(span)[0]);
            let cascade = PlaneCascade { angles, pitch, width, stagger };
            self.spec(cascade, body, span, |x| surface.radius_at(x * width))
        };
        let specs: Vec<Spec> = patch.surfaces.iter().enumerate().map(spec).collect();
        let unstated = |j: usize| {
            let misfit = |misfit| GeometryError::NoTurbineSection(span_of(j), misfit);
            unstated_throat(&specs[j], &patch.surfaces[j]).map_err(misfit)
        };
        let own: Vec<f64> = (0..SPANS).map(unstated).collect::<Result<_, _>>()?;
        let sheets: Vec<f64> = (0..SPANS)
            .map(|j| own[j] * patch.sheets[j].at(throat_chord(&specs[j], &patch.surfaces[j])))
            .collect();
        let area = count as f64 * simpson(&sheets);

        let draw = |j: usize, throat: f64| {
            let sign = angles(span_of(j)).0[1].signum();
            profile(&specs[j], &patch.surfaces[j], throat, sign)
        };
        let scale = |j: usize| match &self.throat {
            None => 1.0,
            Some(MeasuredThroat::Scale(scale)) => *scale,
            Some(MeasuredThroat::Area(stated)) => stated / area,
            Some(MeasuredThroat::Width(width)) if width.is_uniform() => {
                width.at(0.5) / own[SPANS / 2]
            }
            Some(MeasuredThroat::Width(width)) => width.at(span_of(j)) / own[j],
        };
        let refusal = |j: usize, misfit: Misfit| {
            let unmet = (0..SPANS).find_map(|j| Some((j, draw(j, own[j]).err()?)));
            let (Some(throat), None) = (&self.throat, unmet) else {
                let (j, misfit) = unmet.unwrap_or((j, misfit));
                return GeometryError::NoTurbineSection(span_of(j), misfit);
            };
            let (spans, span, size) = match throat {
                MeasuredThroat::Width(width) if !width.is_uniform() => {
                    (j..j + 1, span_of(j), own[j])
                }
                MeasuredThroat::Area(_) => (0..SPANS, 0.5, area),
                _ => (0..SPANS, 0.5, own[SPANS / 2]),
            };
            let is_met = |scale: f64| spans.clone().all(|j| draw(j, scale * own[j]).is_ok());
            GeometryError::Throat(span, [0.99, 1.01].map(|step| size * furthest(step, is_met)))
        };
        let each = |j: usize| draw(j, scale(j) * own[j]).map_err(|misfit| refusal(j, misfit));
        let (profiles, wedges): (_, Vec<f64>) =
            (0..SPANS).map(each).collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
        Ok((profiles, Spanwise::at_spans(&spans().collect::<Vec<_>>(), &wedges)))
    }
}

/// The last power of `step` that `is_met`.
fn furthest(step: f64, is_met: impl Fn(f64) -> bool) -> f64 {
    (1..300).map(|k| step.powi(k)).take_while(|&scale| is_met(scale)).last().unwrap_or(1.0)
}

/// The chord fraction at the middle of the throat, whose conformal width is that of `spec`.
fn throat_chord(spec: &Spec, surface: &StreamSurface) -> f64 {
    let PlaneCascade { angles: [_, exit], pitch, width, .. } = spec.cascade;
    let (opening, radius) = (spec.throat.unwrap_or(pitch * exit.cos()), 0.5 * spec.edges[1]);
    surface.chord_at.at(width - radius - (radius + 0.5 * opening) * (0.92 * exit).sin())
}

/// The true width of a throat that the file does not state: about the pitch at the exit times the
/// cosine of the exit angle, unless the tail's other figures fix it.
fn unstated_throat(spec: &Spec, surface: &StreamSurface) -> Result<f64, Misfit> {
    let (opening, radius) = (tail::opening(spec)?, surface.radius(throat_chord(spec, surface)));
    if spec.wedges[1].is_some() && spec.uncovered_turning.is_some() {
        return Ok(opening * radius);
    }
    // In a radial nozzle the flow angle follows the throat over the pitch at the throat's own radius.
    Ok(opening * surface.radius(1.0) * (radius / surface.radius(1.0)).clamp(0.99, 1.05))
}

/// The section that has this true `throat`, and its inlet wedge.
fn profile(
    spec: &Spec,
    surface: &StreamSurface,
    throat: f64,
    sign: f64,
) -> Result<(Profile, f64), Misfit> {
    let mut spec = *spec;
    for _ in 0..3 {
        spec.throat = Some(throat / surface.radius(throat_chord(&spec, surface)));
    }
    let (drawn, nodes) = (sides::draw(&spec)?, surface.conformal.values());
    let [lower, upper] = drawn.sides.at(nodes).map_err(|_| Misfit::Thickness)?;
    let (x, y, slopes) = drawn
        .camber
        .iter()
        .map(|(p, along): &(Point, Point)| (p.x, p.y, along.y / along.x))
        .collect();
    let line = Cubic::hermite(x, y, slopes);
    let camber: Vec<f64> = nodes.iter().map(|&x| line.at(x)).collect();
    let profile = Profile { camber: Cubic::smooth(&chord_nodes(), &camber), lower, upper };
    Ok((profile.moved(sign, -sign * camber[0]), drawn.inlet_wedge))
}
