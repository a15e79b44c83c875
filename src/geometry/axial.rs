//! Axial blades from principal dimensions.

use super::bezier::Bezier;
use super::chain::Outline;
use super::named::NamedSection;
use super::patch::{Patch, StreamSurface};
use super::profile::Profile;
use super::shaping::{Shaping, offsets};
use super::spanwise::Spanwise;
use super::{GeometryError, span_of, spans};
use crate::numerics::{Cubic, Point, bounds, fractions, lerp};

#[derive(Debug, Clone)]
pub(crate) enum Chord {
    True(Spanwise),
    Axial(Spanwise),
}

impl Chord {
    pub fn axial(&self, span: f64, stagger: f64) -> f64 {
        match self {
            Self::True(chord) => chord.at(span) * stagger.cos(),
            Self::Axial(chord) => chord.at(span),
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct AxialBlade {
    /// Hub and shroud radius at the inlet and at the exit. Given walls take their place.
    pub radii: Option<[[f64; 2]; 2]>,
    /// z of the leading edge at the hub, between given walls.
    pub position: Option<f64>,
    pub inlet_angle: Spanwise,
    pub exit_angle: Spanwise,
    pub stagger: Spanwise,
    /// Otherwise a turbine section finds its own, of which `stagger` is the estimate.
    pub has_stagger: bool,
    pub chord: Chord,
    pub shaping: Shaping,
    /// The slope of the stacking line towards +z.
    pub sweep: Spanwise,
}

/// Whether a row with these edge angles speeds the flow up through a throat at its exit.
pub(crate) fn is_nozzle_like(inlet_angle: f64, exit_angle: f64) -> bool {
    let (inlet, exit) = (inlet_angle.to_degrees(), exit_angle.to_degrees());
    exit.abs() > 35.0 && (exit.abs() > inlet.abs() + 2.0 || inlet * exit < 0.0)
}

impl AxialBlade {
    /// The stagger of a circular arc, or of a parabola whose axis is tangential.
    pub fn natural_stagger(inlet: &Spanwise, exit: &Spanwise, is_parabola: bool) -> Spanwise {
        let stagger = |span: f64| match (inlet.at(span), exit.at(span)) {
            (inlet, exit) if is_parabola => (0.5 * (inlet.tan() + exit.tan())).atan(),
            (inlet, exit) => 0.5 * (inlet + exit),
        };
        Spanwise::even(&spans().map(stagger).collect::<Vec<_>>())
    }

    fn axial_chord(&self, span: f64) -> f64 {
        self.chord.axial(span, self.stagger.at(span))
    }

    /// z of both edges at each span, from the leading edge at the hub. Sections stack at mid-chord.
    pub(super) fn edges(&self, height: f64) -> Vec<[f64; 2]> {
        let swept = offsets(&self.sweep, height);
        let edges = spans().map(|span| {
            let middle = swept.at(span) + 0.5 * self.axial_chord(0.0);
            [-0.5, 0.5].map(|half| middle + half * self.axial_chord(span))
        });
        edges.collect()
    }

    pub(super) fn outline(&self, radii: [[f64; 2]; 2], height: f64) -> Outline {
        let places = self.edges(height);
        let [leading, trailing] = [0, 1].map(|edge| {
            let radius = spans().map(|span| lerp(radii[edge][0], radii[edge][1], span));
            places.iter().zip(radius).map(|(z, r)| Point::new(z[edge], r)).collect()
        });
        Outline::straight_sided(leading, trailing, Point::new(1.0, 0.0))
    }

    /// The sections, and their inlet wedge if they state one.
    pub(super) fn profiles(
        &self,
        patch: &Patch,
        count: usize,
    ) -> Result<(Vec<Profile>, Option<Spanwise>), GeometryError> {
        let shaping = &self.shaping;
        let angles = |span: f64| [self.inlet_angle.at(span), self.exit_angle.at(span)];
        let profile = |(j, surface): (usize, &StreamSurface)| {
            shaping.profile(surface, j, || {
                let span = span_of(j);
                let named = shaping.section.camber_line((j, span), angles(span));
                Ok(scaled(&named.map_or_else(|| self.camber_line(span), Ok)?, surface))
            })
        };
        let (profiles, wedge) = match &shaping.section {
            NamedSection::Turbine(section) => {
                let setting =
                    |span| (angles(span), self.has_stagger.then(|| self.stagger.at(span)));
                let (profiles, wedge) = section.profiles(patch, count, shaping.body(), setting)?;
                (profiles, Some(wedge))
            }
            _ => (patch.surfaces.iter().enumerate().map(profile).collect::<Result<_, _>>()?, None),
        };
        Ok((shaping.stacked(profiles, shaping.leaned(patch)), wedge))
    }

    /// A conic of unit axial chord: a parabola, whose back is nearly straight, or one that is a
    /// circle when the stagger is the mean angle.
    fn camber_line(&self, span: f64) -> Result<Cubic, GeometryError> {
        let (inlet, exit) = (self.inlet_angle.at(span), self.exit_angle.at(span));
        let end = Point::new(1.0, self.stagger.at(span).tan());
        let (low, high) = bounds([inlet.tan(), exit.tan(), end.y]);
        let meet = match high - low {
            spread if spread < 1e-6 => 0.5,
            _ => (exit.tan() - end.y) / (exit.tan() - inlet.tan()),
        };
        if !(0.03..=0.97).contains(&meet) {
            return Err(GeometryError::Stagger(span));
        }
        let corner = Point::new(meet, meet * inlet.tan());
        let is_parabola = matches!(self.shaping.section, NamedSection::Parabolic);
        let weight = if is_parabola { 1.0 } else { (0.5 * (exit - inlet)).cos() };
        let (mut x, mut y, mut slope) = (Vec::new(), Vec::new(), Vec::new());
        let conic = Bezier::conic([Point::default(), corner, end], weight);
        for t in fractions(65) {
            let point = conic.point(t);
            // The tangent joins these two points on the sides of the control polygon.
            let before = corner * (weight * t / (1.0 - t + weight * t));
            let after = corner.lerp(end, t / (weight * (1.0 - t) + t));
            x.push(point.x);
            y.push(point.y);
            slope.push((after.y - before.y) / (after.x - before.x));
        }
        Ok(Cubic::hermite(x, y, slope))
    }
}

/// θ at a surface's chord nodes of a camber `line` of unit meridional length.
pub(super) fn scaled(line: &Cubic, surface: &StreamSurface) -> Vec<f64> {
    let width = surface.conformal.at(1.0);
    surface.conformal.values().iter().map(|x| width * line.at(x / width)).collect()
}
