//! Where the entropy of a solved flow came from.

use super::row_model::ExitLaw;
use super::{EdgeFlow, Inflow, Prediction, Streamline, is_local, model_of};
use crate::correlations::{Losses, Source};
use crate::flow::{Cause, Flow, FlowPoint};
use crate::machine::Machine;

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
        Some(row)
            if model_of(row).exit_law() == ExitLaw::DistortedSlip && component.is_predicted() =>
        {
            let (mean, exit) = mean_edges(machine, flow, index)?;
            Ok(Prediction::new(mean)?.outcome(&exit)?.direction.distortion())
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
        let outcome = Prediction::new(mean)?.outcome(&exit)?;
        return Ok(Budget { losses: budget.losses.plus(outcome.losses), heat: outcome.heat });
    }
    for (losses, weight) in by_streamline(machine, flow, index)?.into_iter().zip(&flow.weights) {
        budget.losses = budget.losses.plus(losses.times(*weight));
    }
    Ok(budget)
}

/// The inflow and the exit of each streamline through a row whose model is local.
pub(super) fn streamline_edges<'m>(
    machine: &'m Machine,
    flow: &Flow,
    index: usize,
) -> Result<Vec<(Inflow<'m>, EdgeFlow)>, Cause> {
    let ([first, last], (mean, _)) = (flow.ranges[index], mean_edges(machine, flow, index)?);
    let edges = |(inlet, exit): (&FlowPoint, &FlowPoint)| {
        let profile_factor = flow.corrections.profile_factor(index, inlet.span);
        let streamline = Some(Streamline { span: inlet.span, profile_factor });
        let inflow = Inflow::new(
            machine,
            index,
            EdgeFlow::of(inlet),
            streamline,
            flow.mass_flow,
            mean.viscosity,
        )?;
        Ok((inflow, EdgeFlow::of(exit)))
    };
    flow.points[first].iter().zip(&flow.points[last]).map(edges).collect()
}

/// The losses of those streamlines.
pub(crate) fn by_streamline(
    machine: &Machine,
    flow: &Flow,
    index: usize,
) -> Result<Vec<Losses>, Cause> {
    let edges = streamline_edges(machine, flow, index)?.into_iter();
    edges.map(|(inflow, exit)| Ok(Prediction::new(inflow)?.outcome(&exit)?.losses)).collect()
}

/// The fraction of the passage that the layers behind a shock take on each of them.
pub(crate) fn shock_blockages(
    machine: &Machine,
    flow: &Flow,
    index: usize,
) -> Result<Vec<f64>, Cause> {
    let model = model_of(machine.components[index].row.as_ref().expect("only a row has shocks"));
    let fraction = |(inflow, _): (Inflow, EdgeFlow)| {
        let (rise, state) =
            (model.shock_blockage(&inflow, inflow.inlet_span())?, inflow.inlet.state);
        Ok(rise * state.temperature * state.density / state.pressure)
    };
    streamline_edges(machine, flow, index)?.into_iter().map(fraction).collect()
}
