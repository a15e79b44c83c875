//! Axial compressor rows by Aungier's book of 2003. It marches the wall layers for its blockage, where
//! this takes Koch and Smith's. It has no damper, which is as in the default model.

use super::lieblein::Lieblein;
use super::row_model::{Approach, Range, RowFlow, RowModel, StallCriterion};
use super::{Inflow, Outcome, compressor_inflow};
use crate::correlations::Source::*;
use crate::correlations::aungier_compressor::{self as aungier, K1, VELOCITY_RATIO_DEVIATION};
use crate::correlations::lieblein;
use crate::correlations::{Caps, Losses};
use crate::fluid::{FluidError, State};
use crate::geometry::MeanPath;
use crate::machine::Row;

pub(super) struct AungierCompressor;

impl RowModel for AungierCompressor {
    fn is_local(&self) -> bool {
        true
    }

    fn approach(&self, inflow: &Inflow, row: &Row) -> Result<Approach, FluidError> {
        let (blade, inlet) = compressor_inflow::at_span(inflow, row, inflow.inlet_span());
        let shock = |span| compressor_inflow::shock(inflow, row, span, |[a, b]| (a * b).sqrt());
        Ok(Approach {
            choke_fraction: compressor_inflow::choke_fraction(inflow, &blade, &inlet, 0.0),
            bucket: row.buckets.at(inflow.inlet_span()),
            ..compressor_inflow::with_shocks(inflow, shock)?
        })
    }

    fn outcome(
        &self,
        flow: &RowFlow,
        approach: &Approach,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let (inflow, blade, [inlet, exit]) = (flow.inflow, flow.cascade(), flow.triangles());
        let (edges, height, caps) = ([&inlet, &exit], flow.height(), inflow.caps);
        let (slow, reynolds) = (&approach.bucket, flow.inflow.smooth_reynolds(&blade, &inlet));
        let (bucket, shifted) = aungier::bucket(&blade, slow, &inlet, approach.choke_fraction);
        let least =
            |k2| shifted * lieblein::profile_loss(&blade, slow.design, edges, [K1, k2], caps);
        let k2 = aungier::profile_k2(reynolds);
        let [profile, with_walls] =
            [0.0, aungier::wall_k2(&blade, &exit, height)].map(|walls| least(k2 + walls));
        let supercritical = lieblein::supercritical_loss(&blade, edges, inflow.exponent());
        let rise = bucket.rise(inlet.angle() - blade.angles[0]);
        let coefficients = Losses::of([
            (Friction, profile),
            (EndWall, with_walls - profile),
            (Shock, supercritical),
            (Incidence, (with_walls + supercritical) * rise),
            (Clearance, aungier::clearance_loss(&blade, edges, height, flow.clearance(), caps)),
            (Damper, inflow.constants.damper_drag * flow.damper_fraction()),
        ]);
        let coefficients = compressor_inflow::bounded(coefficients.scaled(scales), caps);
        let deviation = aungier::deviation(&blade, slow.design, &inlet)
            + lieblein::velocity_ratio_deviation(edges, VELOCITY_RATIO_DEVIATION);
        let shock = scales[Shock] * approach.shock_entropy_rise;
        compressor_inflow::outcome(flow, coefficients, shock, deviation)
    }

    fn exit_blockage(&self, row: &Row, path: &MeanPath, upstream: f64, caps: Caps) -> f64 {
        Lieblein.exit_blockage(row, path, upstream, caps)
    }

    fn stall(&self, flow: &RowFlow) -> Option<StallCriterion> {
        let (inflow, state, [inlet, exit]) = (flow.inflow, &flow.exit.state, flow.triangles());
        let enthalpy = state.enthalpy + 0.5 * exit.speed().powi(2);
        let total = inflow.fluid.at_hs(enthalpy, state.entropy, state).ok()?;
        let heads = (total.pressure - state.pressure)
            / (inflow.total.pressure - inflow.inlet.state.pressure);
        Some(StallCriterion {
            ratio: aungier::stalling_velocity_ratio(&flow.cascade(), [&inlet, &exit])
                / heads.sqrt(),
            reason: "the flow slows beyond Aungier's limit",
            ends_line: true,
        })
    }

    fn range(&self, flow: &RowFlow, _: [&State; 2]) -> Range {
        let blade = flow.cascade();
        let mach = flow.triangles()[0].mach();
        let bucket =
            flow.row.buckets.at(flow.inflow.inlet_span()).narrowed(blade.series, mach, f64::MIN);
        compressor_inflow::range(flow, "Aungier's compressor model", &bucket)
    }
}
