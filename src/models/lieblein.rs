//! Axial compressor rows: Lieblein's cascade, with Miller's shock, Denton's walls and Koch's stall.

use super::row_model::{Approach, Range, RowFlow, RowModel, StallCriterion};
use super::{Inflow, Outcome, compressor_inflow};
use crate::correlations::Source::*;
use crate::correlations::compressor_passage as passage;
use crate::correlations::lieblein;
use crate::correlations::{Caps, Constants, Losses, Triangle, denton, koch, koch_smith};
use crate::fluid::{FluidError, State};
use crate::geometry::{Cascade, MeanPath};
use crate::machine::{Component, Row};
use crate::numerics::GAUSS;

/// The span at which the mean line takes the Mach number of the flow over a rotor's tips.
const TIP_SPAN: f64 = 0.8;
/// Koch averages the gaps of a stage by the rows' dynamic heads, in which a rotor has about this share.
const GAP_WEIGHT: f64 = 2.0 / 3.0;

pub(super) struct Lieblein;

/// That of a normal shock at the mean of the inlet's Mach number and the suction surface's.
fn shock(inflow: &Inflow, row: &Row, span: f64) -> Result<f64, FluidError> {
    let rise = compressor_inflow::shock(inflow, row, span, |[inlet, peak]| 0.5 * (inlet + peak))?;
    Ok(inflow.constants.compressor_shock * rise)
}

/// How far a shock stands across the flow from the gap, from 0 to 1.
fn shock_at_gap(inflow: &Inflow, row: &Row) -> f64 {
    let at_gap = if row.shaft.is_some() { inflow.at_span(TIP_SPAN) } else { inflow.inlet };
    passage::shock_at_gap(at_gap.triangle(row.shaft_speed, 1.0).mach())
}

/// The factor on Denton's loss of the gap.
fn gap_factor(inflow: &Inflow, row: &Row) -> f64 {
    let swelling = inflow.constants.tip_shock * shock_at_gap(inflow, row);
    let aspect_ratio = inflow.height() / row.cascades.at(0.5).chord;
    inflow.constants.tip_leakage * passage::tip_shock_factor(swelling, aspect_ratio)
}

/// That loss as a coefficient.
fn leakage(flow: &RowFlow, blade: &Cascade, edges: [&Triangle; 2]) -> f64 {
    denton::tip_leakage(blade, edges, flow.height(), flow.clearance())
        / (0.5 * edges[0].speed().powi(2))
}

/// The fraction of the exit's capacity that the gap takes, by its blockage, loss and underturning.
fn taken_by_gap(flow: &RowFlow, blade: &Cascade, edges: [&Triangle; 2]) -> f64 {
    let (inflow, loss) =
        (flow.inflow, gap_factor(flow.inflow, flow.row) * leakage(flow, blade, edges));
    let underturning = passage::underturning(loss, inflow.constants.underturning, Caps::default());
    koch_smith::BLOCKED_BY_GAP * flow.clearance() / flow.height()
        + loss * (1.0 - inflow.inlet.state.pressure / inflow.total.pressure)
        + underturning * edges[1].angle().tan().max(0.0)
}

impl RowModel for Lieblein {
    fn is_local(&self) -> bool {
        true
    }

    fn approach(&self, inflow: &Inflow, row: &Row) -> Result<Approach, FluidError> {
        let (blade, inlet) = compressor_inflow::at_span(inflow, row, inflow.inlet_span());
        let bow = inflow.normal_shock(inflow.inlet_span())?;
        let (bucket, reynolds) = (
            row.buckets.at(inflow.inlet_span()).at_mach(&blade, inlet.mach()),
            inflow.smooth_reynolds(&blade, &inlet),
        );
        Ok(Approach {
            choke_fraction: compressor_inflow::choke_fraction(inflow, &blade, &inlet, bow),
            bucket,
            deviation: lieblein::deviation(&blade, &bucket, &inlet),
            profile_factor: koch_smith::reynolds_factor(reynolds),
            gap_factor: gap_factor(inflow, row),
            ..compressor_inflow::with_shocks(inflow, |span| shock(inflow, row, span))?
        })
    }

    fn ahead_of_throat(
        &self,
        inflow: &Inflow,
        row: &Row,
        approach: &Approach,
        span: f64,
    ) -> Result<f64, FluidError> {
        let lost = match (inflow.span(), GAUSS.iter().position(|own| own.0 == span)) {
            (Some(_), _) => approach.shock_entropy_rise,
            (None, Some(known)) => approach.shocks[known],
            (None, None) => shock(inflow, row, span)?,
        };
        Ok(lost + self.shock_blockage(inflow, span)?)
    }

    fn shock_blockage(&self, inflow: &Inflow, span: f64) -> Result<f64, FluidError> {
        Ok(inflow.constants.shock_blockage * inflow.normal_shock(span)?)
    }

    fn outcome(
        &self,
        flow: &RowFlow,
        approach: &Approach,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let (inflow, blade, [inlet, exit]) = (flow.inflow, flow.cascade(), flow.triangles());
        let (edges, height, bucket) = ([&inlet, &exit], flow.height(), &approach.bucket);
        let (constants, caps, head) = (inflow.constants, inflow.caps, 0.5 * inlet.speed().powi(2));

        let k1 = constants.compressor_profile * approach.profile_factor;
        let profile = lieblein::profile_loss(&blade, bucket.design, edges, [k1, 1.0], caps);
        let end_wall =
            denton::wall_friction(&blade, edges, height) / head + passage::secondary_loss(edges);
        let incidence = inlet.angle() - blade.angles[0];
        let coefficients = Losses::of([
            (Friction, profile),
            (Incidence, lieblein::incidence_loss(bucket, incidence, [profile, end_wall], caps)),
            (EndWall, end_wall),
            (Clearance, approach.gap_factor * leakage(flow, &blade, edges)),
            (Shock, lieblein::supercritical_loss(&blade, edges, inflow.exponent())),
            (Choking, passage::choking_loss(approach.choke_fraction)),
            (Damper, constants.damper_drag * flow.damper_fraction()),
        ])
        .scaled(scales);
        let coefficients = compressor_inflow::bounded(coefficients, caps);

        // The leak unloads a blade, whichever way its lift points.
        let leaked = coefficients[Clearance].copysign(inlet.swirl() - exit.swirl());
        let deviation = approach.deviation
            + lieblein::velocity_ratio_deviation(edges, constants.velocity_ratio_deviation)
            + passage::underturning(leaked + coefficients[Choking], constants.underturning, caps);
        let shock = scales[Shock] * approach.shock_entropy_rise;
        compressor_inflow::outcome(flow, coefficients, shock, deviation)
    }

    /// A damper is taken to be half as thick at the throat as at its thickest.
    fn throat_opening(&self, component: &Component, row: &Row, constants: &Constants) -> f64 {
        let ring = row.fittings.damper.map_or(0.0, |damper| 0.5 * damper.thickness);
        constants.compressor_throat_opening * (1.0 - ring / component.mean_path.inlet().width)
    }

    fn exit_blockage(&self, row: &Row, path: &MeanPath, upstream: f64, caps: Caps) -> f64 {
        let clearance = row.fittings.clearance[1];
        koch_smith::blockage(&row.cascades.at(0.5), path.exit().width, clearance, upstream, caps)
    }

    fn stall(&self, flow: &RowFlow) -> Option<StallCriterion> {
        let (blade, [inlet, exit]) = (flow.mid_cascade(), flow.triangles());
        // The loss and the blockage of a shock take from the velocity head without raising the pressure.
        let (inflow, span) = (flow.inflow, flow.inflow.inlet_span());
        let lost = (shock(inflow, flow.row, span).ok()?
            + self.shock_blockage(inflow, span).ok()?)
            * inflow.inlet.state.temperature;
        let reynolds = inflow.reynolds(&blade, &inlet);
        let ratio = |given_back: f64, gap: f64| {
            let leaving = passage::speed_in_wider_exit(&exit, given_back, inflow.exponent());
            (1.0 - (leaving.powi(2) + 2.0 * lost) / inlet.speed().powi(2))
                / koch::stalling_rise(&blade, reynolds, gap)
                / inflow.constants.stalling_pressure_rise
        };
        // A transonic rotor loses so much work to its gap that Koch's chart would stall it later for a
        // wider one. So there the load is that without the gap, and so is the chart's limit.
        let transonic = shock_at_gap(inflow, flow.row);
        let gap = (1.0 - transonic) * GAP_WEIGHT * flow.clearance();
        let taken = taken_by_gap(flow, &blade, [&inlet, &exit]);
        Some(StallCriterion {
            // Nor does any row stall later than it would without a gap.
            ratio: ratio(transonic * taken, gap).max(ratio(taken, 0.0)),
            reason: "the pressure rise is beyond Koch's limit",
            ends_line: true,
        })
    }

    fn range(&self, flow: &RowFlow, _: [&State; 2]) -> Range {
        let slow = flow.row.buckets.at(flow.inflow.inlet_span());
        let bucket = slow.at_mach(&flow.cascade(), flow.triangles()[0].mach());
        let mut range = compressor_inflow::range(flow, "Lieblein's correlation", &bucket);
        let middle = flow.mid_cascade();
        let spacing = middle.pitch() * middle.stagger.cos();
        // Those of Koch's charts.
        range.quantities.extend([
            ("clearance over the staggered spacing", flow.clearance() / spacing, [0.0, 0.15]),
            ("length over the exit's spacing", koch::diffusion_length(&middle), koch::LENGTHS),
            (
                "Reynolds number",
                flow.inflow.reynolds(&middle, &flow.triangles()[0]),
                [1e4, f64::INFINITY],
            ),
        ]);
        range
    }
}
