//! The camber line of a section.

use crate::geometry::CascadeGeometry;
use crate::numerics::{Point, bounds, lerp};

/// The least and the greatest meridional distance of the main blade.
pub(super) fn extent(geometry: &CascadeGeometry) -> [f64; 2] {
    let (front, back) = bounds(geometry.points[0].iter().map(|point| point.x));
    [front, back].map(|x| geometry.sheet.physical(Point::new(x, 0.0)).x)
}

/// The angle of the line half way between the sides, at a fraction of the chord.
pub(super) fn camber_angle(geometry: &CascadeGeometry) -> impl Fn(f64) -> f64 + use<'_> {
    let ([front, back], sides) = (extent(geometry), geometry.blades[0].sides());
    move |chord_fraction| {
        let [a, b] = [-0.01, 0.01]
            .map(|step| geometry.sheet.conformal(lerp(front, back, chord_fraction + step)));
        (0.5 * (sides(b).iter().sum::<f64>() - sides(a).iter().sum::<f64>()) / (b - a))
            .atan()
            .to_degrees()
    }
}

/// The second differences of some values, times a weight.
pub(super) fn curvatures(values: &[f64], weight: f64) -> impl Iterator<Item = f64> {
    values.windows(3).map(move |three| weight * (three[0] - 2.0 * three[1] + three[2]))
}
