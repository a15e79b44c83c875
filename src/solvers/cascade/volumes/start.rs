//! The flows from which a march starts.

use super::flux::RHO;
use super::goal::Goals;
use super::medium::Medium;
use super::mesh::Mesh;
use super::residual::{Residual, Unknowns};
use crate::numerics::{Point, lerp};
use crate::solvers::finite_volume::spalart_allmaras::{INFLOW_CHI, KAPPA, Site};

/// A flow without loss that follows the camber line, and whose speed changes evenly along it.
/// Returns its velocities at the grid's ends too.
pub(super) fn along_the_blades(
    goals: &Goals,
    medium: &Medium,
    mesh: &Mesh,
) -> (Vec<Unknowns>, [Point; 2]) {
    let (ends, geometry) = (goals.ends, goals.ends.geometry);
    let (given @ [inlet, exit], [front, back], sides) =
        (goals.guess(), geometry.extent(), geometry.blades[0].sides());
    let flow = ends.mass_flow(inlet.length()).0;
    // Outside the blades the flow keeps its swirl, and its speed if its mass will not pass.
    let free = |x: f64, k: usize, own: Point| {
        let swirl = ends.radii[k] * (own.y + ends.setting.shaft_speed * ends.radii[k]);
        let (radius, is_fast) = (
            geometry.sheet.radius(x),
            ends.gas.mach(ends.radii[k], own.length()) * own.unit().x > 1.0,
        );
        let flow = if k == 0 {
            flow
        } else {
            ends.gas.flux(ends.radii[1], own.length()) * own.unit().x * ends.areas[1]
        };
        ends.outer(x, flow, swirl)
            .ok()
            .filter(|_| !is_fast)
            .unwrap_or(Point::new(own.x, ends.tangential(radius, swirl)))
    };
    let (inlet, exit, far) = (
        free(front, 0, inlet),
        free(back, 1, exit),
        [free(goals.planes[0], 0, inlet), free(goals.planes[1], 1, exit)],
    );
    let settled = super::o_grid::settled(geometry);
    let at = |x: f64| {
        let chord_fraction = (x - front) / (back - front);
        if !(0.0..=1.0).contains(&chord_fraction) {
            return free(
                settled(x),
                usize::from(chord_fraction > 1.0),
                given[usize::from(chord_fraction > 1.0)],
            );
        }
        let [a, b] =
            [-0.05, 0.05].map(|step| lerp(front, back, chord_fraction.clamp(0.1, 0.9) + step));
        let camber =
            Point::new(2.0 * (b - a), sides(b).iter().sum::<f64>() - sides(a).iter().sum::<f64>());
        let edge = if chord_fraction < 0.5 { inlet } else { exit };
        let angle = lerp(
            edge.angle(),
            camber.angle(),
            (7.0 * chord_fraction.min(1.0 - chord_fraction)).min(1.0),
        );
        Point::from_angle(angle) * lerp(inlet.length(), exit.length(), chord_fraction)
    };
    let state = |cell: &super::mesh::Cell| {
        let [pressure, x, y, _] =
            medium.isentropic(cell.radius, at(cell.centre.x) * goals.units.speed.recip());
        [pressure, x, y, 0.0]
    };
    (mesh.cells.iter().map(state).collect(), far)
}

/// Lays a rough boundary layer of this `thickness` under an inviscid flow.
pub(super) fn add_layers(residual: &Residual, values: &mut [Unknowns], thickness: f64) {
    let Some(turbulence) = &residual.turbulence else { return };
    for (cell, (own, &Site { distance, intermittency })) in
        values.iter_mut().zip(&turbulence.sites).enumerate()
    {
        let (state, height) = (residual.state(cell, own), (distance / thickness).min(1.0));
        let (kinematic, friction) =
            (state.viscosity / state.primitives[RHO], 0.045 * own[1].hypot(own[2]));
        let slowed = height.powf(0.2).min(0.045 * friction * distance / kinematic + height);
        let nu_tilde = intermittency * KAPPA * friction * distance * (1.0 - height)
            + INFLOW_CHI * kinematic * height;
        *own = [own[0], own[1] * slowed, own[2] * slowed, nu_tilde / turbulence.unit];
    }
}
