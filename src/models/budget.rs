//! Where the entropy of a solved flow came from.

use super::{EdgeFlow, Inflow, is_local};
use crate::correlations::{Losses, Source};
use crate::flow::{Cause, Flow, FlowPoint};
use crate::machine::{Family, Machine};

/// The mass-averaged losses of a component.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Budget {
    pub losses: Losses,
    /// The rise of total enthalpy that is not the blades' work.
    pub heat: f64,
}

/// The mean inflow and exit of a component.
pub(super) fn mean_edges<'m>(
    machine: &'m Machine,
    flow: &Flow,
    index: usize,
) -> Result<(Inflow<'m>, EdgeFlow), Cause> {
    let [inlet, exit] =
        flow.ranges[index].map(|station| EdgeFlow::mean(&machine.fluid, flow, station));
    let viscosity = machine.fluid.viscosity(&inlet?.state);
    Ok((Inflow::new(machine, index, inlet?, None, flow.mass_flow, viscosity)?, exit?))
}

/// An impeller's meridional velocity in the jet at its exit, over the mean; 1 for any other row.
pub(crate) fn distortion(machine: &Machine, flow: &Flow, index: usize) -> Result<f64, Cause> {
    let component = &machine.components[index];
    match &component.row {
        Some(row) if row.family == Family::Impeller && component.is_predicted() => {
            let (mean, exit) = mean_edges(machine, flow, index)?;
            Ok(mean.outcome(&exit)?.direction)
        }
        _ => Ok(1.0),
    }
}

pub(crate) fn budget(machine: &Machine, flow: &Flow, index: usize) -> Result<Budget, Cause> {
    let (component, [first, last]) = (&machine.components[index], flow.ranges[index]);
    let shock = flow.throats[index].as_ref().map_or(0.0, |throat| throat.shock_entropy_rise);
    let mut budget = Budget { losses: Losses::of([(Source::Choking, shock)]), heat: 0.0 };
    if !component.is_predicted() && component.coolant.is_none() {
        let rise = flow.means[last].total.entropy - flow.means[first].total.entropy;
        budget.losses[Source::Prescribed] =
            if component.given_loss().is_some() { rise - shock } else { 0.0 };
        return Ok(budget);
    }
    if !is_local(component) || flow.weights.len() == 1 {
        let (mean, exit) = mean_edges(machine, flow, index)?;
        let outcome = mean.outcome(&exit)?;
        return Ok(Budget { losses: budget.losses.plus(outcome.losses), heat: outcome.heat });
    }
    for (losses, weight) in by_streamline(machine, flow, index)?.into_iter().zip(&flow.weights) {
        budget.losses = budget.losses.plus(losses.times(*weight));
    }
    Ok(budget)
}

/// The losses of a row whose correlations are local.
pub(crate) fn by_streamline(
    machine: &Machine,
    flow: &Flow,
    index: usize,
) -> Result<Vec<Losses>, Cause> {
    let ([first, last], (mean, _)) = (flow.ranges[index], mean_edges(machine, flow, index)?);
    let losses = |(inlet, exit): (&FlowPoint, &FlowPoint)| {
        let inflow = Inflow::new(
            machine,
            index,
            EdgeFlow::of(inlet),
            Some(inlet.span),
            flow.mass_flow,
            mean.viscosity,
        )?;
        Ok(inflow.outcome(&EdgeFlow::of(exit))?.losses)
    };
    flow.points[first].iter().zip(&flow.points[last]).map(losses).collect()
}
