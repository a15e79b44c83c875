//! What crosses a face: the flux of mass and momentum between two states.

use crate::numerics::Point;
use crate::solvers::finite_volume::entropy_fix::WaveSpeeds;
use std::array::from_fn;

/// The pressure, the two parts of the relative velocity, and the density. They are one array, so
/// that a loop over them is a vector operation.
pub(super) type Primitives = [f64; 4];

/// Their indices.
pub(super) const P: usize = 0;
pub(super) const WX: usize = 1;
pub(super) const WY: usize = 2;
pub(super) const RHO: usize = 3;

pub(super) fn velocity(primitives: &Primitives) -> Point {
    Point::new(primitives[WX], primitives[WY])
}

#[inline(always)]
pub(super) fn euler_flux(state: &Primitives, normal: Point) -> [f64; 3] {
    let mass = state[RHO] * velocity(state).dot(normal);
    [mass, mass * state[WX] + state[P] * normal.x, mass * state[WY] + state[P] * normal.y]
}

/// Roe's flux of mass and momentum, as commonly quoted, and unchecked:
///
/// ```text
/// F = (F(left) + F(right) - Σ |λ| α r) / 2
/// ```
///
/// The jump splits exactly into the waves α r whatever the speed of sound `a` is taken to be, so it
/// holds for any equation of state.
#[inline(always)]
pub(super) fn roe_flux(left: &Primitives, right: &Primitives, a: f64, normal: Point) -> [f64; 3] {
    // Roe's averages, and the jumps.
    let rho = (left[RHO] * right[RHO]).sqrt();
    let w = velocity(left).lerp(velocity(right), rho / (left[RHO] + rho));
    let delta_w = velocity(right) - velocity(left);
    let (delta_u, inverse_a2) = (delta_w.dot(normal), (a * a).recip());
    let lambda = WaveSpeeds::new(w.dot(normal), delta_u, w.dot(w), a);

    // |λ| α of each wave. The acoustic ones have α = (Δp ∓ ρ a Δu) / (2 a²).
    let by_velocity = rho * delta_u * lambda.low_mach_factor * a * inverse_a2;
    let by_pressure = (right[P] - left[P]) * inverse_a2;
    let backward = 0.5 * lambda.backward * (by_pressure - by_velocity);
    let forward = 0.5 * lambda.forward * (by_pressure + by_velocity);
    let entropy = lambda.convected * (right[RHO] - left[RHO] - by_pressure);
    let shear = (delta_w - normal * delta_u) * (lambda.convected * rho);

    let mass = backward + forward + entropy;
    let momentum = w * mass + normal * (a * (forward - backward)) + shear;
    let dissipation = [mass, momentum.x, momentum.y];
    let (f_left, f_right) = (euler_flux(left, normal), euler_flux(right, normal));
    from_fn(|k| 0.5 * (f_left[k] + f_right[k] - dissipation[k]))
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
