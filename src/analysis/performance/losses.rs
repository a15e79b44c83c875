//! The loss breakdown of a solved flow.

use crate::correlations::{Losses, Source};
use crate::flow::{Cause, Flow, Obstacle};
use crate::machine::{LossSetting, Machine};
use crate::models::{self, Budget, EdgeFlow};
use crate::results::{ComponentLoss, LossPart, Overall};

pub(crate) fn budgets(machine: &Machine, flow: &Flow) -> Result<Vec<Budget>, Obstacle> {
    let budget = |index: usize| {
        models::budget(machine, flow, index)
            .map_err(|cause| Obstacle::at(flow.station(flow.ranges[index][1]), cause))
    };
    (0..machine.components.len()).map(budget).collect()
}

fn origin(model: &LossSetting) -> &'static str {
    match model {
        LossSetting::None => "none",
        LossSetting::Given(_) => "prescribed",
        LossSetting::Predicted(scales) if *scales == Losses::uniform(1.0) => "predicted",
        LossSetting::Predicted(_) => "scaled",
    }
}

pub(crate) fn breakdown(
    machine: &Machine,
    flow: &Flow,
    budgets: &[Budget],
    overall: &Overall,
) -> Vec<ComponentLoss> {
    let volute = |at_exit: bool| {
        let volute =
            if at_exit { &machine.volutes.exit } else { &machine.volutes.inlet }.as_ref()?;
        let inlet =
            EdgeFlow::mean(&machine.fluid, flow, flow.points.len() - 1).map_err(Cause::Fluid);
        let losses = match at_exit {
            true => {
                inlet
                    .and_then(|inlet| models::collect(machine, volute, &inlet, flow.mass_flow))
                    .ok()?
                    .0
            }
            false => models::distribute(machine, volute, flow.mass_flow).ok()?.0,
        };
        let model = if volute.scales.total() == 0.0 {
            LossSetting::None
        } else {
            LossSetting::Predicted(volute.scales)
        };
        Some((&volute.name, origin(&model), losses))
    };
    let inside = machine.components.iter().zip(budgets).map(|(component, budget)| {
        let is_mixing =
            component.coolant.is_some() && matches!(component.losses, LossSetting::None);
        let mut losses = budget.losses;
        losses[Source::Cooling] = 0.0;
        (&component.name, if is_mixing { "predicted" } else { origin(&component.losses) }, losses)
    });
    let all: Vec<_> = volute(false).into_iter().chain(inside).chain(volute(true)).collect();
    let total: f64 = all.iter().map(|(.., losses)| losses.total()).sum();
    let per_entropy =
        overall.efficiency_tt.filter(|_| total > 0.0).map(|efficiency| (1.0 - efficiency) / total);
    let component = |(name, origin, losses): (&String, &str, Losses)| {
        let sources = Source::ALL
            .iter()
            .zip(Source::NAMES)
            .filter(|(source, _)| losses[**source].abs() > 1e-9 * total.abs());
        let part = |(&source, name): (&Source, &&str)| LossPart {
            source: name.to_string(),
            entropy_rise: losses[source],
            efficiency_loss: per_entropy.map(|factor| factor * losses[source]),
        };
        ComponentLoss {
            name: name.clone(),
            origin: origin.into(),
            entropy_rise: losses.total(),
            parts: sources.map(part).collect(),
        }
    };
    all.into_iter().map(component).collect()
}
