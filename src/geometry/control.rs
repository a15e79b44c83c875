//! Plane curves by a few control points: Bézier curves of any degree, and cubic B-splines.

use crate::numerics::{Curve, Point, fractions, linear_fit};

/// Samples for each control point, which a spline then follows within 1e-7 of the curve's size.
const SAMPLES: usize = 24;

/// How a curve follows its points. Each kind starts at the first and ends at the last.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Join {
    /// Through all of them.
    Spline,
    /// One polynomial, whose degree is one less than their number.
    Bezier,
    /// Cubics joined with continuous curvature. Up to four points give the Bézier curve.
    BSpline,
}

#[derive(Debug, Clone)]
pub(crate) struct ControlCurve {
    pub join: Join,
    pub points: Vec<Point>,
}

/// The weight of each of `count` control points at `t`, by the recurrence of Cox and de Boor on
/// even knots that are clamped at both ends.
pub(crate) fn weights(join: Join, count: usize, t: f64) -> Vec<f64> {
    let degree = if join == Join::Bezier { count - 1 } else { 3.min(count - 1) };
    let pieces = count - degree;
    let knot = |i: usize| i.saturating_sub(degree).min(pieces) as f64 / pieces as f64;
    let last = degree + ((t * pieces as f64) as usize).min(pieces - 1);
    let mut weights = vec![0.0; count];
    weights[last] = 1.0;
    for order in 1..=degree {
        for i in last + 1 - order..=last {
            let rising = (t - knot(i)) / (knot(i + order) - knot(i));
            weights[i - 1] += (1.0 - rising) * weights[i];
            weights[i] *= rising;
        }
    }
    weights
}

/// The point of a Bézier curve and its derivative there, by de Casteljau's construction.
pub(super) fn bezier<const N: usize>(mut points: [Point; N], t: f64) -> (Point, Point) {
    for count in (2..N).rev() {
        (0..count).for_each(|i| points[i] = points[i].lerp(points[i + 1], t));
    }
    (points[0].lerp(points[1], t), (points[1] - points[0]) * (N - 1) as f64)
}

impl ControlCurve {
    pub fn point(&self, t: f64) -> Point {
        let weights = weights(self.join, self.points.len(), t);
        self.points.iter().zip(weights).fold(Point::default(), |sum, (&p, weight)| sum + p * weight)
    }

    /// Points on the curve, through which a spline is the curve.
    pub fn samples(&self) -> Vec<Point> {
        match self.join {
            Join::Spline => self.points.clone(),
            _ => fractions(SAMPLES * self.points.len() + 1).map(|t| self.point(t)).collect(),
        }
    }

    /// The B-spline of `count` points that has the ends of `line` and comes nearest to the rest of it.
    /// The line needs several times as many points.
    pub fn fitted(line: &[Point], count: usize) -> Self {
        let (first, last, arc) = (line[0], line[line.len() - 1], Point::arc_lengths(line));
        let mut places: Vec<f64> = arc.iter().map(|s| s / arc[arc.len() - 1]).collect();
        let mut curve = Self { join: Join::BSpline, points: vec![first, last] };
        for _ in 0..if count > 2 { 6 } else { 0 } {
            let all: Vec<_> = places.iter().map(|&t| weights(curve.join, count, t)).collect();
            let rows: Vec<Vec<f64>> = all.iter().map(|own| own[1..count - 1].to_vec()).collect();
            let rest = |(&p, own): (&Point, &Vec<f64>)| p - first * own[0] - last * own[count - 1];
            let [x, y] = [Point::z, Point::r].map(|part| {
                linear_fit(&rows, &line.iter().zip(&all).map(rest).map(part).collect::<Vec<_>>())
            });
            let inner = x.into_iter().zip(y).map(|(x, y)| Point::new(x, y));
            curve.points = [first].into_iter().chain(inner).chain([last]).collect();
            let samples = curve.samples();
            let place = |p: &Point| p.nearest_on(&samples).0 / (samples.len() - 1) as f64;
            places = line.iter().map(place).collect();
        }
        curve
    }

    /// The one with the fewest points, up to `most`, that is within `tolerance` of `line`.
    pub fn within(line: &[Point], tolerance: f64, most: usize) -> Self {
        let is_near = |own: &Self| {
            Curve::through(&own.samples())
                .is_some_and(|curve| line.iter().all(|&p| curve.offset(p).abs() <= tolerance))
        };
        let found = (2..most).map(|count| Self::fitted(line, count)).find(is_near);
        found.unwrap_or_else(|| Self::fitted(line, most))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bezier_curve_of_any_degree_has_bernsteins_weights() {
        let binomials = [1.0, 7.0, 21.0, 35.0, 35.0, 21.0, 7.0, 1.0];
        for t in fractions(11) {
            for (k, weight) in (0..).zip(weights(Join::Bezier, 8, t)) {
                let exact = binomials[k as usize] * t.powi(k) * (1.0 - t).powi(7 - k);
                assert!((weight - exact).abs() < 1e-14, "{k} at {t}");
            }
        }
    }

    #[test]
    fn a_b_spline_weighs_its_points_as_1_4_1_at_an_inner_knot() {
        let exact = [0.0, 0.0, 0.0, 1.0, 4.0, 1.0, 0.0, 0.0, 0.0];
        for (weight, exact) in weights(Join::BSpline, 9, 0.5).into_iter().zip(exact) {
            assert!((weight - exact / 6.0).abs() < 1e-14);
        }
    }

    #[test]
    fn six_points_follow_a_quarter_of_a_circle() {
        let arc: Vec<Point> = fractions(40).map(|t| Point::from_angle(1.57 * t)).collect();
        let curve = ControlCurve::within(&arc, 2e-4, 10);
        assert!(curve.points.len() <= 6, "{}", curve.points.len());
        assert!(curve.samples().iter().all(|point| (point.length() - 1.0).abs() < 2.1e-4));
    }
}
