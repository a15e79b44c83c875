//! How near a component of a solved flow is to stall.

use super::budget::mean_edges;
use super::row_model::{RowFlow, StallCriterion};
use super::{duct, model_of};
use crate::flow::Flow;
use crate::machine::{Machine, Row};

/// A duct behind an impeller is a vaneless diffuser if its radius grows by this factor.
const DIFFUSER_GROWTH: f64 = 1.25;

/// `None` for a component that does not stall.
pub(crate) fn stall_criterion(
    machine: &Machine,
    flow: &Flow,
    index: usize,
) -> Option<StallCriterion> {
    let component = &machine.components[index];
    let edges = || mean_edges(machine, flow, index).ok();
    if let Some(row) = &component.row {
        let (inflow, exit) = (!row.expands()).then(edges)??;
        return model_of(row).stall(&RowFlow { inflow: &inflow, row, exit: &exit });
    }
    let before = machine.components[..index].iter().rev().find_map(|own| own.row.as_ref());
    let is_diffuser =
        component.mean_path.growth() > DIFFUSER_GROWTH && before.is_some_and(Row::is_impeller);
    Some(duct::stall(&is_diffuser.then(edges)??.0))
}
