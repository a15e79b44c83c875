//! A stator at one radius and one meridional velocity. Its stagger is the mean flow angle.

use super::{Case, NO_BLADE, SAME, Term, caps, compare, flow};
use crate::correlations::lieblein::{self, Bucket};
use crate::correlations::{Triangle, carter, howell, loading, smith};
use crate::geometry::Cascade;

const CHORD: f64 = 0.05;

fn inlet(case: &Case) -> Triangle {
    flow(0.3, [100.0, 100.0 * case.angle("beta1", 55.0).tan()], 1.2)
}

fn exit(case: &Case) -> Triangle {
    flow(0.3, [100.0, 100.0 * case.angle("beta2", 35.0).tan()], 1.3)
}

fn blade(case: &Case) -> Cascade {
    let stagger = (0.5 * (inlet(case).slope() + exit(case).slope())).atan();
    Cascade {
        chord: CHORD,
        length: CHORD * stagger.cos(),
        solidity: case.or("solidity", 1.3),
        stagger,
        angles: [case.angle("kappa1", 52.0), case.angle("kappa2", 24.0)],
        thickness: 0.07 * CHORD,
        edges: [0.01 * CHORD, f64::NAN],
        camber_position: 0.45,
        ..NO_BLADE
    }
}

fn bucket(case: &Case) -> Bucket {
    lieblein::bucket(&blade(case), case.or("mach", 0.55), 1.1)
}

fn height(case: &Case) -> f64 {
    case.or("height", 0.08)
}

pub(super) const TERMS: &[Term] = &[
    ("lieblein.bucket.design", SAME, |c| bucket(c).design.to_degrees()),
    ("lieblein.bucket.choke", SAME, |c| bucket(c).choke.to_degrees()),
    ("lieblein.bucket.stall", SAME, |c| bucket(c).stall.to_degrees()),
    ("lieblein.deviation", SAME, |c| {
        lieblein::deviation(&blade(c), &bucket(c), &inlet(c)).to_degrees()
    }),
    ("lieblein.profile_loss", SAME, |c| {
        let viscosity = 1.2 * inlet(c).speed() * CHORD / c.or("reynolds", 5e5);
        let (edges, roughness) = ([&inlet(c), &exit(c)], c.or("roughness", 0.0));
        lieblein::profile_loss(&blade(c), &bucket(c), edges, viscosity, roughness, caps())
    }),
    ("lieblein.incidence_loss", SAME, |c| {
        let end_wall = c.or("end_wall", 0.0);
        lieblein::incidence_loss(&blade(c), &bucket(c), &inlet(c), 0.02, end_wall, caps())
    }),
    ("howell.end_wall_loss", SAME, |c| {
        howell::end_wall_loss(&blade(c), [&inlet(c), &exit(c)], height(c), caps())
    }),
    ("howell.clearance_loss", SAME, |c| {
        let clearance = c.or("clearance", 0.0008);
        howell::clearance_loss(&blade(c), [&inlet(c), &exit(c)], height(c), clearance, caps())
    }),
    ("smith.blockage", SAME, |c| {
        smith::blockage(&blade(c), height(c), 0.0008, c.or("upstream", 0.0), caps())
    }),
    ("carter.exit_angle", SAME, |c| {
        let [inlet, exit] = blade(c).mirrored(c.get("side")).angles;
        carter::exit_angle(inlet, exit, 1.3, 0.45).to_degrees()
    }),
    ("carter.accelerating_deviation", SAME, |c| {
        let vane = Cascade { angles: [0.0, 30f64.to_radians()], ..blade(c) };
        let inlet = flow(0.3, [1.0, -5f64.to_radians().tan()], 1.2);
        carter::accelerating_deviation(&vane, &inlet).to_degrees()
    }),
    ("loading.diffusion_factor", SAME, |c| {
        let r2 = c.get("r2");
        loading::diffusion_factor([200.0, 150.0], r2 * 90.0 - 0.3 * 160.0, [0.3, r2], 1.3)
    }),
];

#[test]
fn axial_compressor_terms_match_their_references() {
    compare(TERMS);
}
