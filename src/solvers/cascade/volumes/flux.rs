//! What crosses a face: the flux of mass and momentum between two states.

use crate::numerics::Point;
use std::array::from_fn;

/// The pressure, the two parts of the relative velocity, and the density. They are one array, so
/// that a loop over them is a vector operation.
pub(super) type Primitives = [f64; 4];

/// The scaling for a low Mach number stops at this one, or the implicit steps would not converge.
pub(super) const LEAST_MACH: f64 = 0.2;

pub(super) fn velocity(primitives: &Primitives) -> Point {
    Point::new(primitives[1], primitives[2])
}

/// The change from a cell to its face, by van Albada's mean of the changes that the slopes `behind`
/// and `ahead` would make. Changes well under the root of `smooth` are not limited.
#[inline(always)]
pub(super) fn van_albada(behind: Primitives, ahead: Primitives, smooth: Primitives) -> Primitives {
    from_fn(|k| {
        let (a, b) = (behind[k], ahead[k]);
        (a + b) * (a * b + smooth[k]) / (a * a + b * b + 2.0 * smooth[k])
    })
}

#[inline(always)]
pub(super) fn euler_flux(state: &Primitives, normal: Point) -> [f64; 3] {
    let mass = state[3] * velocity(state).dot(normal);
    [mass, mass * state[1] + state[0] * normal.x, mass * state[2] + state[0] * normal.y]
}

/// Roe's flux. Its mass and momentum split exactly into waves whatever the speed of `sound` is taken
/// to be, so it holds for any equation of state.
#[inline(always)]
pub(super) fn roe_flux(
    left: &Primitives,
    right: &Primitives,
    sound: f64,
    normal: Point,
) -> [f64; 3] {
    let density = (left[3] * right[3]).sqrt();
    let mean = velocity(left).lerp(velocity(right), density / (left[3] + density));
    let jump = velocity(right) - velocity(left);
    let (across, closing, squared) = (mean.dot(normal), jump.dot(normal), mean.dot(mean));
    let inverse_a2 = (sound * sound).recip();
    // No wave's speed may vanish. The floor is the same for a compression and an expansion, since
    // where Γ < 0 it is the expansion that is a shock.
    let floor = 0.5 * closing * closing + 0.0025 * sound * sound;
    let [slow, fast, carried, mach] = [
        (across - sound).powi(2) + floor,
        (across + sound).powi(2) + floor,
        across * across + 0.25 * closing * closing + 1e-3 * squared + 1e-6 * sound * sound,
        squared * inverse_a2 + LEAST_MACH * LEAST_MACH,
    ]
    .map(f64::sqrt);
    // At a low Mach number the whole jump of velocity would make a false pressure.
    let (pushed, compressed) =
        (density * closing * mach.min(1.0) * sound * inverse_a2, (right[0] - left[0]) * inverse_a2);
    let (back, on) = (0.5 * slow * (compressed - pushed), 0.5 * fast * (compressed + pushed));
    let mass = back + on + carried * (right[3] - left[3] - compressed);
    let momentum = mean * mass
        + normal * (sound * (on - back))
        + (jump - normal * closing) * (carried * density);
    let (first, second, spread) =
        (euler_flux(left, normal), euler_flux(right, normal), [mass, momentum.x, momentum.y]);
    from_fn(|k| 0.5 * (first[k] + second[k] - spread[k]))
}

/// The viscous stress on a face over the viscosity, from the gradients of the two velocities.
#[inline(always)]
pub(super) fn strain([of_x, of_y]: [Point; 2], normal: Point) -> Point {
    let (swelling, shear) = ((of_x.x + of_y.y) * (2.0 / 3.0), of_x.y + of_y.x);
    Point::new(
        (2.0 * of_x.x - swelling) * normal.x + shear * normal.y,
        shear * normal.x + (2.0 * of_y.y - swelling) * normal.y,
    )
}
