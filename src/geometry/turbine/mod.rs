//! A turbine section by its throat, wedge angles, uncovered turning and edge radii.
//!
//! The parameters are those of Pritchard's model (ASME 85-GT-219). The sides are not his: they are
//! Bézier curves that join with continuous curvature, and the nose runs out into them.

mod sides;
mod spec;
mod tail;

pub(crate) use spec::PlaneCascade;
pub(crate) use tail::usual_opening;

use super::lay_off::EdgeShape;
use super::measured_throat::MeasuredThroat;
use super::misfit::Misfit;
use super::patch::{Patch, StreamSurface};
use super::profile::{Profile, Thickness};
use super::spanwise::Spanwise;
use super::{GeometryError, SPANS, chord_nodes, span_of, spans};
use crate::numerics::{Cubic, Point, simpson};
use spec::Spec;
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
        (thickness, nose): (&Thickness, impl Fn(f64) -> EdgeShape),
        angles: impl Fn(f64) -> ([f64; 2], Option<f64>),
    ) -> Result<(Vec<Profile>, Spanwise), GeometryError> {
        let spec = |(j, surface): (usize, &StreamSurface)| {
            let (span, width) = (span_of(j), surface.conformal.at(1.0));
            let ((angles, stagger), pitch) = (angles(span), TAU / count as f64);
            let body = (thickness, nose(span));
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
