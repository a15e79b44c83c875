//! What several families share: pipes, disks, seals, throats, triangles and sums of losses.

use super::{Case, SAME, Term, compare};
use crate::correlations::{
    Losses, Source, Triangle, churchill, daily_nece, martin, meridl, throat,
};
use approx::assert_relative_eq;

/// A pipe of 0.05 m, with air.
fn fanning(case: &Case) -> f64 {
    churchill::fanning(case.get("re") * 1.5e-5 / 0.05, 0.05, 1.5e-5, case.get("roughness") * 0.05)
}

pub(super) const TERMS: &[Term] = &[
    ("churchill.fanning", SAME, fanning),
    // Churchill's is an explicit fit to it.
    ("churchill.against_colebrook", 0.01, fanning),
    ("daily_nece.disk_torque", SAME, |c| daily_nece::disk_torque(c.get("re"), c.get("gap"))),
    ("daily_nece.core_swirl", SAME, |c| daily_nece::core_swirl(c.get("gap"))),
    ("martin.labyrinth", SAME, |c| martin::labyrinth(3e5, 2.5, c.get("ratio"), c.get("teeth"))),
    ("meridl.edge_zone", SAME, |c| meridl::edge_zone(c.get("solidity"))),
    // Ours is of first order in the variance, so its error is of the variance's size.
    ("throat.discharge_deficit", 2e-3, |c| {
        1.0 - throat::discharge_coefficient(c.get("gamma") - 1.0, c.get("variance"))
    }),
];

#[test]
fn a_triangle_of_three_four_and_five() {
    let flow = Triangle {
        radius: 0.5,
        blade_speed: 200.0,
        meridional: 90.0,
        tangential: -120.0,
        density: 1.2,
        sound_speed: 300.0,
    };
    assert_eq!([flow.speed(), flow.mach(), flow.swirl()], [150.0, 0.5, 40.0]);
    assert_relative_eq!(flow.slope(), -4.0 / 3.0);
    assert_relative_eq!(flow.angle().sin(), -0.8);
}

#[test]
fn losses_add_and_scale_by_source() {
    use Source::{Friction, Mixing, Shock};
    let losses = Losses::of([(Friction, 1.0), (Shock, 2.0), (Friction, 4.0)]);
    assert_eq!([losses[Friction], losses[Shock], losses[Mixing]], [5.0, 2.0, 0.0]);
    assert_eq!(losses.times(3.0).total(), 21.0);
    assert_eq!(losses.plus(Losses::of([(Shock, 8.0)]))[Shock], 10.0);
    let mut factors = Losses::uniform(2.0);
    factors[Shock] = 0.5;
    assert_eq!(losses.scaled(&factors), Losses::of([(Friction, 10.0), (Shock, 1.0)]));
}

#[test]
fn shared_terms_match_their_references() {
    compare(TERMS);
}
