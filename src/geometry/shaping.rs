//! What shapes a generated blade within its outline: a section, laws, edges and a stacking line.

use super::law::Law;
use super::lay_off::{Body, EdgeShape};
use super::named::{NamedSection, even_loading};
use super::patch::{Patch, StreamSurface};
use super::profile::{Profile, Thickness};
use super::spanwise::Spanwise;
use super::{GeometryError, TOO_THICK, chord_nodes, span_of};
use crate::numerics::{Cubic, Point, fractions, lerp};

/// The steepest camber line that a law may give, in degrees.
const STEEPEST: f64 = 88.0;

#[derive(Debug, Clone)]
pub(crate) enum CamberLaw {
    Angle(Law),
    Theta(Law),
}

/// The point of each section that lies on the stacking line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Stacking {
    Centroid,
    LeadingEdge,
    TrailingEdge,
}

/// What a main blade and a splitter can both have.
#[derive(Debug, Clone)]
pub(crate) struct Laws {
    pub camber: Option<CamberLaw>,
    pub thickness: Option<Law>,
    pub edges: [EdgeShape<Spanwise>; 2],
    /// -1 if the angles of the laws count towards -θ.
    pub sense: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Shaping {
    pub section: NamedSection,
    /// With a law of thickness, it only says what the edges have.
    pub thickness: Thickness,
    pub laws: Laws,
    /// Without one, the sections stay where their camber lines put them.
    pub stacking: Option<Stacking>,
    /// The slope of the stacking line towards +θ.
    pub lean: Spanwise,
    pub is_ruled: bool,
    /// Meridional lines that take the place of the leading and the trailing edge.
    pub edge_lines: [Option<Vec<Point>>; 2],
}

/// How far a stacking line with these slopes has moved sideways, against span.
pub(super) fn offsets(slope: &Spanwise, height: f64) -> Cubic {
    Cubic::over_unit(fractions(41).map(|span| height * slope.at(span).tan())).integral()
}

impl Stacking {
    pub(super) fn theta(self, profile: &Profile) -> f64 {
        let camber = profile.camber.values();
        match self {
            Self::Centroid => profile.centroid(),
            Self::LeadingEdge => camber[0],
            Self::TrailingEdge => camber[camber.len() - 1],
        }
    }
}

/// θ from the leading edge, at the chord nodes of a blade over `range` that has these `angles` there.
pub(super) fn swept(
    surface: &StreamSurface,
    range: [f64; 2],
    angles: impl Iterator<Item = f64>,
) -> Vec<f64> {
    let chord: Vec<f64> = chord_nodes().iter().map(|&t| lerp(range[0], range[1], t)).collect();
    let rate = |(angle, &u): (f64, &f64)| angle.tan() * surface.conformal.slope(u);
    let rates: Vec<f64> = angles.zip(&chord).map(rate).collect();
    Cubic::smooth(&chord, &rates).integral().values().to_vec()
}

impl Laws {
    pub(super) fn edges_at(&self, span: f64) -> [EdgeShape; 2] {
        self.edges.each_ref().map(|edge| match edge {
            EdgeShape::Elliptic(ratio) => EdgeShape::Elliptic(ratio.at(span)),
            EdgeShape::Round => EdgeShape::Round,
            EdgeShape::Cut => EdgeShape::Cut,
            EdgeShape::Tabulated => EdgeShape::Tabulated,
        })
    }

    /// θ at the chord nodes of a blade over `range` of stream surface `j`, if a law gives it.
    pub(super) fn camber(
        &self,
        surface: &StreamSurface,
        j: usize,
        range: [f64; 2],
    ) -> Option<Result<Vec<f64>, GeometryError>> {
        let (CamberLaw::Angle(law) | CamberLaw::Theta(law)) = self.camber.as_ref()?;
        let (line, is_angle) = (&law.values[j], matches!(self.camber, Some(CamberLaw::Angle(_))));
        let place = |t: f64| lerp(range[0], range[1], t);
        let angle = |t: f64| match is_angle {
            true => line.at(t),
            false => {
                (line.slope(t) / (surface.conformal.slope(place(t)) * (range[1] - range[0]))).atan()
            }
        };
        if let Some(&t) = line.knots().iter().find(|&&t| angle(t).to_degrees().abs() > STEEPEST) {
            return Some(Err(GeometryError::TooSteep(surface.point(place(t)))));
        }
        let values = line.values().iter().map(|value| self.sense * value);
        Some(Ok(if is_angle { swept(surface, range, values) } else { values.collect() }))
    }

    /// What the law moves the section on stream surface `j` by.
    pub(super) fn offset(&self, j: usize) -> f64 {
        match &self.camber {
            Some(CamberLaw::Angle(law) | CamberLaw::Theta(law)) => self.sense * law.thetas[j],
            None => 0.0,
        }
    }

    /// The section with the law's thickness, if there is one.
    pub(super) fn profile(
        &self,
        surface: &StreamSurface,
        j: usize,
        range: [f64; 2],
        camber: &[f64],
    ) -> Option<Result<Profile, GeometryError>> {
        let (line, edges) = (&self.thickness.as_ref()?.values[j], self.edges_at(span_of(j)));
        let body = Body { thickness: &|chord, _| line.at(chord), skew: &|_| 0.0, edges };
        Some(Profile::laid_off(surface, range, camber, &body))
    }
}

impl Shaping {
    /// The section on stream surface `j`. The row's `own` camber serves unless a law gives one.
    pub(super) fn profile(
        &self,
        surface: &StreamSurface,
        j: usize,
        own: impl FnOnce() -> Result<Vec<f64>, GeometryError>,
    ) -> Result<Profile, GeometryError> {
        const WHOLE: [f64; 2] = [0.0, 1.0];
        let camber = self.laws.camber(surface, j, WHOLE).unwrap_or_else(own)?;
        if let Some(profile) = self.laws.profile(surface, j, WHOLE, &camber) {
            return profile;
        }
        let span = span_of(j);
        let edges = self.laws.edges_at(span);
        if edges == [EdgeShape::Round; 2] {
            return Profile::round_edged(surface, &camber, &self.thickness, span).ok_or(TOO_THICK);
        }
        let greatest = self.thickness.greatest.as_ref().map_or(0.0, |own| own.at(span));
        let (trailing, plain) = (self.thickness.trailing.at(span), self.thickness.along(span));
        let thickness = |_, along: f64| match self.section.base_profile() {
            Some(base) => base.thickness(along, greatest, trailing),
            None => plain(along),
        };
        let skew: &dyn Fn(f64) -> f64 = match self.section {
            NamedSection::Naca65 if self.laws.camber.is_none() => {
                let line = Cubic::smooth(surface.conformal.values(), &camber);
                let angle = |chord: f64| line.slope(surface.conformal.at(chord)).atan();
                &even_loading(angle(1.0) - angle(0.0))
            }
            _ => &|_| 0.0,
        };
        Profile::laid_off(surface, WHOLE, &camber, &Body { thickness: &thickness, skew, edges })
    }

    /// What a Turbine section takes of it: the thickness, and the nose at a span.
    pub(super) fn body(&self) -> (&Thickness, impl Fn(f64) -> EdgeShape) {
        (&self.thickness, |span| self.laws.edges_at(span)[0])
    }

    /// Puts each section on the stacking line, whose θ on a stream surface is `leaned`.
    pub(super) fn stacked(
        &self,
        profiles: Vec<Profile>,
        leaned: impl Fn(usize) -> f64,
    ) -> Vec<Profile> {
        let moved = |(j, profile): (usize, Profile)| {
            let own = self.stacking.map_or(0.0, |stacking| stacking.theta(&profile));
            profile.moved(1.0, leaned(j) + self.laws.offset(j) - own)
        };
        profiles.into_iter().enumerate().map(moved).collect()
    }

    /// θ on each stream surface of a stacking line that leans in a plane.
    pub(super) fn leaned<'a>(&self, patch: &'a Patch) -> impl Fn(usize) -> f64 + use<'a> {
        let chord = match self.stacking {
            Some(Stacking::LeadingEdge) => 0.0,
            Some(Stacking::TrailingEdge) => 1.0,
            _ => 0.5,
        };
        let height = lerp(patch.leading.height(), patch.trailing.height(), chord);
        let sideways = offsets(&self.lean, height);
        move |j| (sideways.at(span_of(j)) / patch.surfaces[j].point(chord).r()).atan()
    }

    /// The sections of a row that has nothing but laws.
    pub(super) fn profiles(&self, patch: &Patch) -> Result<Vec<Profile>, GeometryError> {
        const NO_CAMBER: GeometryError =
            GeometryError::Unusable("the blade has no camber line", "give it an `angle_law`");
        let each = |(j, surface)| self.profile(surface, j, || Err(NO_CAMBER));
        let profiles = patch.surfaces.iter().enumerate().map(each).collect::<Result<_, _>>()?;
        Ok(self.stacked(profiles, self.leaned(patch)))
    }
}
