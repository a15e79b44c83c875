//! Where the model of a predicted row is outside its range, or at one of its caps.

use super::budget::{mean_edges, streamline_edges};
use super::row_model::RowFlow;
use super::{EdgeFlow, Inflow, Prediction, model_of};
use crate::correlations::{Capped, Caps};
use crate::flow::Flow;
use crate::machine::{Machine, Row};
use crate::numerics::least_by;
use std::fmt;

/// On the chord and the faster edge. No model's data lie below it.
const LEAST_REYNOLDS: f64 = 3e4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum RangeWarning {
    Outside {
        model: &'static str,
        quantity: &'static str,
        value: f64,
        limit: f64,
    },
    /// With the span, unless it is in the mean flow.
    Capped(Capped, Option<f64>),
    /// Beyond a criterion of stall that does not end the speed line.
    StableStall(&'static str),
}

impl fmt::Display for RangeWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Outside { model, quantity, value, limit } => {
                let side = if value < limit { "below" } else { "above" };
                let tells_apart = |&digits: &i32| {
                    let unit = 10f64.powi(-digits);
                    (value - limit).abs() > unit && limit.abs() >= 5.0 * unit
                };
                let digits = (0..4).find(tells_apart).unwrap_or(4) as usize;
                write!(
                    f,
                    "{model} is outside its range: the {quantity} is {value:.digits$}, {side} {limit:.digits$}"
                )
            }
            Self::Capped(Capped { cap, formula, taken }, span) => {
                let place =
                    span.map_or(String::new(), |span| format!(" at {:.0}% span", 100.0 * span));
                write!(
                    f,
                    "the {} is capped{place}: its formula gives {formula:.3}, and {taken:.3} is taken",
                    cap.term
                )
            }
            Self::StableStall(reason) => {
                write!(f, "{reason}, which need not make the stage unstable")
            }
        }
    }
}

/// The caps that bind between an inflow and an exit.
fn bound(inflow: &Inflow, exit: &EdgeFlow) -> Vec<Capped> {
    // The flow was solved with this outcome, so it has one.
    Caps::record(|caps| {
        Prediction::new(Inflow { caps, ..*inflow }).map(|own| own.outcome(exit).is_ok())
    })
    .1
}

/// Each cap that binds in a row, where it binds most.
fn caps(machine: &Machine, flow: &Flow, index: usize, mean: &RowFlow) -> Vec<RangeWarning> {
    let (component, model) = (&machine.components[index], model_of(mean.row));
    let streamlines = (model.is_local() && flow.weights.len() > 1)
        .then(|| streamline_edges(machine, flow, index).ok());
    let edges = streamlines.flatten().unwrap_or_else(|| vec![(*mean.inflow, *mean.exit)]);
    let mut all: Vec<(Capped, Option<f64>)> = edges
        .iter()
        .flat_map(|(inflow, exit)| {
            bound(inflow, exit).into_iter().map(|capped| (capped, inflow.span()))
        })
        .collect();
    let [upstream, behind] = component.blockage.each_ref().map(|blockage| blockage.at(0.5));
    let (blockage, capped) =
        Caps::record(|caps| model.exit_blockage(mean.row, mean.path(), upstream, caps));
    // The file may give a blockage in its place.
    all.extend(
        capped
            .into_iter()
            .filter(|_| (blockage - behind).abs() < 1e-3)
            .map(|capped| (capped, None)),
    );
    all.sort_by_key(|(capped, _)| capped.cap.term);
    let worst = |same: &[(Capped, Option<f64>)]| {
        least_by(same, |(capped, _)| -(capped.formula - capped.taken).abs())
            .map(|&(capped, span)| RangeWarning::Capped(capped, span))
    };
    all.chunk_by(|a, b| a.0.cap == b.0.cap).filter_map(worst).collect()
}

/// None for a row that is not predicted.
pub(crate) fn range_warnings(
    machine: &Machine,
    flow: &Flow,
    (index, row): (usize, &Row),
) -> Vec<RangeWarning> {
    let edges = machine.components[index].is_predicted().then(|| mean_edges(machine, flow, index));
    let Some(Ok((inflow, exit))) = &edges else { return Vec::new() };
    let (mean, model) = (RowFlow { inflow, row, exit }, model_of(row));
    let range = model.range(&mean, flow.ranges[index].map(|station| &flow.means[station].total));
    let [inlet, exit] = mean.triangles();
    let reynolds =
        inlet.density * inlet.speed().max(exit.speed()) * mean.cascade().chord / inflow.viscosity;
    let quantities = range.quantities.into_iter().chain([(
        "Reynolds number",
        reynolds,
        [LEAST_REYNOLDS, f64::INFINITY],
    )]);
    let outside = quantities
        .filter(|(_, value, [low, high])| value.is_finite() && (value < low || value > high))
        .map(|(quantity, value, [low, high])| RangeWarning::Outside {
            model: range.model,
            quantity,
            value,
            limit: if value < low { low } else { high },
        });
    let stall = model.stall(&mean).filter(|stall| !stall.ends_line && stall.ratio > 1.0);
    outside
        .chain(stall.map(|stall| RangeWarning::StableStall(stall.reason)))
        .chain(caps(machine, flow, index, &mean))
        .collect()
}
