//! Bézier curves in a plane, against a parameter from 0 to 1.

use crate::numerics::Point;
use splines::{Interpolation, Key, Spline};

#[derive(Debug, Clone)]
pub(super) struct Bezier {
    x: Coordinate,
    y: Coordinate,
    /// Of a rational curve, whose `x` and `y` have it multiplied in.
    weight: Option<Coordinate>,
}

#[derive(Debug, Clone)]
struct Coordinate(Spline<f64, f64>);

impl Coordinate {
    fn quadratic([start, control, end]: [f64; 3]) -> Self {
        Self(Spline::from_vec(vec![
            Key::new(0.0, start, Interpolation::Bezier(control)),
            Key::new(1.0, end, Interpolation::Linear),
        ]))
    }

    /// A key has the control value before it and that after it; each end uses only one of them.
    fn cubic([start, first, second, end]: [f64; 4]) -> Self {
        Self(Spline::from_vec(vec![
            Key::new(0.0, start, Interpolation::StrokeBezier(start, first)),
            Key::new(1.0, end, Interpolation::StrokeBezier(second, end)),
        ]))
    }

    /// The plain `sample` has no value at the last key.
    fn at(&self, t: f64) -> f64 {
        self.0.clamped_sample(t).unwrap_or(f64::NAN)
    }
}

impl Bezier {
    pub fn cubic(points: [Point; 4]) -> Self {
        Self {
            x: Coordinate::cubic(points.map(|point| point.x)),
            y: Coordinate::cubic(points.map(|point| point.y)),
            weight: None,
        }
    }

    /// The rational quadratic with this `weight` on its corner: a parabola at 1, an ellipse below.
    pub fn conic([start, corner, end]: [Point; 3], weight: f64) -> Self {
        Self {
            x: Coordinate::quadratic([start.x, weight * corner.x, end.x]),
            y: Coordinate::quadratic([start.y, weight * corner.y, end.y]),
            weight: Some(Coordinate::quadratic([1.0, weight, 1.0])),
        }
    }

    /// Beyond 0 and 1 it stays at its ends.
    pub fn point(&self, t: f64) -> Point {
        let weight = self.weight.as_ref().map_or(1.0, |weight| weight.at(t));
        Point::new(self.x.at(t) / weight, self.y.at(t) / weight)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::fractions;

    fn points<const N: usize>(pairs: [(f64, f64); N]) -> [Point; N] {
        pairs.map(|(x, y)| Point::new(x, y))
    }

    #[test]
    fn a_cubic_is_its_polynomial_and_ends_on_its_points() {
        let controls = points([(1.0, 2.0), (2.0, 1.0), (3.0, 2.0), (4.0, 6.0)]);
        let curve = Bezier::cubic(controls);
        for t in fractions(21) {
            let exact = Point::new(1.0 + 3.0 * t, 2.0 - 3.0 * t + 6.0 * t * t + t.powi(3));
            assert!(curve.point(t).distance(exact) < 1e-14, "{t}");
        }
        assert_eq!([0.0, 1.0].map(|t| curve.point(t)), [controls[0], controls[3]]);
    }

    #[test]
    fn a_conic_is_a_parabola_or_a_circle_by_its_weight() {
        let parabola = Bezier::conic(points([(0.0, 0.0), (0.5, 0.0), (1.0, 1.0)]), 1.0);
        let circle = Bezier::conic(points([(1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]), 0.5f64.sqrt());
        for t in fractions(21) {
            assert!(parabola.point(t).distance(Point::new(t, t * t)) < 1e-15, "{t}");
            assert!((circle.point(t).length() - 1.0).abs() < 1e-15, "{t}");
        }
    }
}
