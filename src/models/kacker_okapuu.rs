//! Axial turbine rows and guide vanes: Kacker and Okapuu's losses, with Benner's secondary and
//! incidence losses and Aungier's exit.

use super::inflow::apportioned;
use super::row_model::{Approach, Range, RowFlow, RowModel};
use super::{Direction, Outcome};
use crate::correlations::Source::*;
use crate::correlations::{Losses, Triangle, aungier_turbine, benner, carter, kacker_okapuu};
use crate::fluid::{FluidError, State};
use crate::geometry::Cascade;

pub(super) struct KackerOkapuu;

/// A loss of kinetic energy as a coefficient on the exit's dynamic head.
fn of_kinetic_energy(flow: &RowFlow, exit: &Triangle, lost: f64) -> f64 {
    kacker_okapuu::of_kinetic_energy(lost, exit.mach(), 1.0 + flow.exit.state.gruneisen)
}

fn clearance_loss(flow: &RowFlow, blade: &Cascade, edges: [&Triangle; 2]) -> f64 {
    let (height, gap, caps) = (flow.height(), flow.clearance(), flow.inflow.caps);
    match flow.row.fittings.fins {
        0 if edges[1].blade_speed != 0.0 => {
            let plane = flow.path().exit();
            let tip = plane.ends[1].r() / plane.radius();
            of_kinetic_energy(
                flow,
                edges[1],
                kacker_okapuu::open_tip_loss(edges, height, gap, tip, caps),
            )
        }
        fins => kacker_okapuu::clearance_loss(blade, edges, height, gap, fins, caps),
    }
}

impl RowModel for KackerOkapuu {
    fn is_local(&self) -> bool {
        true
    }

    fn outcome(
        &self,
        flow: &RowFlow,
        _: &Approach,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let (inflow, blade, [inlet, exit]) = (flow.inflow, flow.cascade(), flow.triangles());
        let (edges, caps) = ([&inlet, &exit], inflow.caps);
        // The blade's own losses count only outside the secondary flow.
        let clear = 1.0 - benner::penetration_depth(&blade, edges, flow.height(), caps);
        let viscous = clear
            * kacker_okapuu::viscous_factor(&blade, &exit, inflow.viscosity, flow.roughness());
        let incidence = benner::incidence_loss(&blade, edges, caps);
        let coefficients = Losses::of([
            (Friction, kacker_okapuu::profile_loss(&blade, edges, viscous)),
            (Shock, kacker_okapuu::inlet_shock_loss(edges, viscous, caps)),
            (Shock, aungier_turbine::expansion_loss(exit.mach(), flow.divergence())),
            (Incidence, clear * of_kinetic_energy(flow, &exit, incidence)),
            (Mixing, clear * kacker_okapuu::trailing_edge_loss(&blade, caps)),
            (EndWall, benner::secondary_loss(&blade, edges, flow.height(), caps)),
            (Clearance, clearance_loss(flow, &blade, edges)),
        ]);
        Ok(Outcome {
            losses: apportioned(coefficients.scaled(scales), |total| {
                inflow.of_exit_head(total, flow.exit)
            })?,
            heat: 0.0,
            direction: Direction::Deviation(carter::accelerating_deviation(&blade, &inlet)),
        })
    }

    fn low_speed_cosine(&self, gauging: f64) -> f64 {
        aungier_turbine::low_speed_cosine(gauging)
    }

    fn range(&self, flow: &RowFlow, _: [&State; 2]) -> Range {
        if !flow.row.is_gauged() {
            return Range {
                model: "the turbine correlation, taken for guide vanes,",
                quantities: vec![("incidence", flow.incidence().abs(), [0.0, 25.0])],
            };
        }
        let (blade, [_, exit]) = (flow.cascade(), flow.triangles());
        Range {
            model: "Kacker and Okapuu's correlation",
            quantities: vec![
                ("exit angle", exit.angle().to_degrees(), [40.0, 80.0]),
                ("pitch over chord", blade.solidity.recip(), [0.3, 1.1]),
                ("aspect ratio", flow.height() / blade.chord, [0.5, 10.0]),
                ("incidence", -flow.incidence(), [-50.0, 30.0]),
                ("exit Mach number", exit.mach(), [0.0, 1.5]),
            ],
        }
    }
}
