//! One blade on one stream surface: its thickness, wedge angles and lean.

use super::side::{Side, continued, true_distance};
use crate::geometry::blade::Blade;
use crate::geometry::patch::StreamSurface;
use crate::geometry::profile::Profile;
use crate::numerics::{Cubic, Point, lerp};

pub(crate) struct MeasuredSection<'a> {
    pub(super) blade: &'a Blade,
    /// The index of its stream surface, and its own among the blades of a pitch.
    pub(super) place: (usize, usize),
    pub surface: &'a StreamSurface,
    pub profile: &'a Profile,
    /// In the conformal plane, and the true distance along it.
    camber: Vec<Point>,
    arc: Vec<f64>,
    /// The lower and the upper one.
    pub(super) sides: [Side<'a>; 2],
    /// At each node, the diameter of the circle that touches both flanks. The edges have none.
    pub thickness: Vec<Option<f64>>,
}

/// The slope of the camber surface across the span, at one node.
pub(crate) struct Lean {
    /// From the hub-to-shroud line, towards +θ.
    pub angle: f64,
    /// The thickness normal to the camber surface, over that within the stream surface.
    pub thinning: f64,
}

impl<'a> MeasuredSection<'a> {
    /// Of blade `k` of a pitch, on stream surface `j`.
    pub fn new(blade: &'a Blade, j: usize, k: usize) -> Self {
        let (surface, profile) = (&blade.patch.surfaces[j], &blade.profiles[j][k]);
        let point = |&u: &f64| Point::new(surface.conformal.at(u), profile.camber.at(u));
        let camber: Vec<Point> = profile.chord().iter().map(point).collect();
        let mut arc = vec![0.0];
        for pair in camber.windows(2) {
            arc.push(arc[arc.len() - 1] + true_distance(surface, pair[0], pair[1]));
        }
        let ([lower, upper], line) = (profile.sides(surface), (&camber[..], arc[arc.len() - 1]));
        let sides = [Side::new(surface, lower, -1.0, line), Side::new(surface, upper, 1.0, line)];
        let thickness =
            camber.iter().map(|&point| sides.iter().map(|side| side.depth(point)).sum()).collect();
        Self { blade, place: (j, k), surface, profile, camber, arc, sides, thickness }
    }

    pub fn span(&self) -> f64 {
        self.place.0 as f64 / (self.blade.profiles.len() - 1) as f64
    }

    /// The suction and the pressure side, if the blades push the flow towards `turning` times +θ.
    pub fn sides(&self, turning: f64) -> [&Side<'a>; 2] {
        let [lower, upper] = &self.sides;
        if turning > 0.0 { [lower, upper] } else { [upper, lower] }
    }

    /// Against the distance along the camber line.
    fn thicknesses(&self) -> Vec<Point> {
        let nodes = self.arc.iter().zip(&self.thickness);
        nodes.filter_map(|(&s, &thickness)| Some(Point::new(s, thickness?))).collect()
    }

    /// Where the rounding of the leading (0) or the trailing edge (1) ends, along the camber line.
    fn shoulder(&self, edge: usize) -> Option<f64> {
        let along = |side: &Side| {
            let index = side.junction(edge)?.nearest_on(&self.camber).0;
            let i = (index as usize).min(self.arc.len() - 2);
            Some(0.5 * lerp(self.arc[i], self.arc[i + 1], index - i as f64))
        };
        self.sides.iter().map(along).sum()
    }

    /// A wedge is thickest at a shoulder, which no node's circle quite reaches.
    pub fn max_thickness(&self) -> Option<f64> {
        let length = self.arc[self.arc.len() - 1];
        let at_shoulder = |edge| continued(self.thicknesses(), self.shoulder(edge)?, length);
        let at_nodes = self.thickness.iter().flatten().copied();
        at_nodes.chain((0..2).filter_map(at_shoulder)).reduce(f64::max)
    }

    /// Between the flanks at an edge's shoulder, and positive if they close towards that edge.
    /// The circles inside a wedge grow by the sine of half its angle.
    pub fn wedge_angle(&self, edge: usize) -> Option<f64> {
        // A Turbine section's nose runs out far into its sides, so no shoulder shows its wedge.
        if let (0, 0, Some(wedge)) = (edge, self.place.1, &self.blade.inlet_wedge) {
            return Some(wedge.at(self.span()));
        }
        let half_angle = |pair: &[Point]| {
            let step = pair[1] - pair[0];
            Point::new(lerp(pair[0].x, pair[1].x, 0.5), (0.5 * step.y / step.x).asin())
        };
        let angles = self.thicknesses().windows(2).map(half_angle).collect();
        let half = continued(angles, self.shoulder(edge)?, self.arc[self.arc.len() - 1])?;
        half.is_finite().then(|| [2.0, -2.0][edge] * half)
    }

    pub fn lean(&self, node: usize) -> Lean {
        let (span, chord) = (self.span(), self.profile.chord()[node]);
        let by_span = |value: &dyn Fn(&Profile) -> f64| {
            let profiles = self.blade.profiles.iter().map(|all| &all[self.place.1]);
            Cubic::over_unit(profiles.map(value)).slope(span)
        };
        // A splitter's nodes need not lie on one hub-to-shroud line.
        let theta_by_span = by_span(&|own| own.camber.values()[node])
            - self.profile.camber.slope(chord) * by_span(&|own| own.chord()[node]);
        let [z, r] = self.blade.place(chord).map(|part| part.slope(span));
        let (line, along) = (Point::new(z, r), self.surface.rate(chord).unit());
        let tan_lean = self.surface.radius(chord) * theta_by_span / line.length();
        let tan_beta = self.profile.angle(self.surface, chord).tan();
        // r ∂θ/∂n, normal to the stream surface.
        let across = (tan_lean - tan_beta * along.dot(line.unit())) / along.cross(line.unit());
        let secant = tan_beta.hypot(1.0);
        Lean { angle: tan_lean.atan(), thinning: secant / secant.hypot(across) }
    }

    /// Of the stream surface at each node but the two ends, and positive towards the shroud.
    pub fn meridional_curvatures(&self) -> Vec<Option<f64>> {
        let points: Vec<Point> =
            self.profile.chord().iter().map(|&u| self.surface.point(u)).collect();
        let inside = points.windows(3).map(|own| Some(Point::curvature(own[0], own[1], own[2])));
        [None].into_iter().chain(inside).chain([None]).collect()
    }
}
