//! The predicted losses, exit angles and volutes, with their derivatives by the unknowns.

use super::StationFailure;
use super::field::Scales;
use super::grid::Grid;
use super::node::{Field, Node};
use crate::flow::Cause;
use crate::fluid::State;
use crate::machine::VoluteSetting;
use crate::models::{self, EdgeFlow, Inflow, Outcome, Prediction, Streamline};
use crate::numerics::{Dual, trapezoid_weights};

/// The step of a finite difference, over the scale of its variable.
const STEP: f64 = 1e-6;

/// What a component does to one streamline.
#[derive(Clone, Copy)]
pub(super) struct Predicted<'t> {
    pub entropy_rise: Dual<'t>,
    pub heat: Dual<'t>,
    /// The three figures of a `Direction`.
    pub deviation: Dual<'t>,
    pub distortion: Dual<'t>,
    pub swirl_ratio: Dual<'t>,
    pub ahead_of_throat: Dual<'t>,
}

/// An ideal flow.
impl Default for Predicted<'_> {
    fn default() -> Self {
        let [zero, one] = [0.0, 1.0].map(Dual::from);
        Self {
            entropy_rise: zero,
            heat: zero,
            deviation: zero,
            distortion: one,
            swirl_ratio: one,
            ahead_of_throat: zero,
        }
    }
}

/// h0, s, r, Vm and r·Vθ, each with its step.
type Edge<'t> = [(Dual<'t>, f64); 5];

fn edge<'t>(node: &Node<'t>, scales: Scales) -> Edge<'t> {
    let carried = &node.carried;
    let sizes = [
        (carried.enthalpy, scales.enthalpy),
        (carried.entropy, scales.entropy),
        (node.place.r, node.place.r.value),
        (node.meridional, scales.velocity),
        (carried.swirl, scales.swirl),
    ];
    sizes.map(|(value, size)| (value, STEP * size))
}

impl Grid<'_> {
    fn mean_edge<'t>(&self, nodes: &[Node<'t>], scales: Scales) -> Edge<'t> {
        let (edges, weights): (Vec<_>, _) = (
            nodes.iter().map(|node| edge(node, scales)).collect(),
            trapezoid_weights(&self.stream),
        );
        std::array::from_fn(|k| {
            (
                edges.iter().zip(&weights).map(|(edge, &weight)| edge[k].0 * weight).sum(),
                edges[0][k].1,
            )
        })
    }

    fn edge_flow(&self, values: &[f64], near: &State) -> Result<EdgeFlow, Cause> {
        let datum = &self.machine.inlet.reference;
        Ok(EdgeFlow::new(
            &self.machine.fluid,
            [values[0] + datum.enthalpy, values[1] + datum.entropy],
            [values[2], values[3], values[4]],
            near,
        )?)
    }

    /// One for each streamline, or none if the component is neither predicted nor cooled.
    pub(super) fn predict<'t>(
        &self,
        field: &Field<'t>,
        index: usize,
        mass_flow: Dual<'t>,
        scales: Scales,
    ) -> Result<Vec<Predicted<'t>>, StationFailure> {
        let (component, (first, last)) =
            (&self.machine.components[index], self.range(index).into_inner());
        if !component.is_predicted() && component.coolant.is_none() {
            return Ok(Vec::new());
        }
        let (inlets, exits, middle) = (&field[first], &field[last], self.streamlines() / 2);
        let mean_inlet = self.mean_edge(inlets, scales);
        let mean =
            self.edge_flow(&mean_inlet.map(|input| input.0.value), &inlets[middle].thermo.state);
        let viscosity = self
            .machine
            .fluid
            .viscosity(&mean.map_err(|cause| inlets[middle].failure(first, cause))?.state);
        let (local, expands) =
            (models::is_local(component), component.row.as_ref().is_some_and(|row| row.expands()));
        let between = |inlet: Edge<'t>, exit: Edge<'t>, j: usize| {
            let extras = [
                (if local { inlets[j].span } else { 0.5.into() }, STEP),
                (if local { mass_flow.value.into() } else { mass_flow }, STEP * mass_flow.value),
            ];
            let inputs: [_; 12] = std::array::from_fn(|k| {
                *inlet.iter().chain(&exit).chain(&extras).nth(k).expect("there are twelve")
            });
            let outputs = Dual::lift(inputs, |values| {
                let [ref edges @ .., span, mass_flow] = values;
                let inlet = self.edge_flow(&edges[..5], &inlets[j].thermo.state)?;
                let exit = self.edge_flow(&edges[5..], &exits[j].thermo.state)?;
                let streamline = local.then(|| Streamline {
                    span,
                    profile_factor: self.corrections.profile_factor(index, span),
                });
                let prediction = Prediction::new(Inflow::new(
                    self.machine,
                    index,
                    inlet,
                    streamline,
                    mass_flow,
                    viscosity,
                )?)?;
                let Outcome { losses, heat, direction } = prediction.outcome(&exit)?;
                let ahead = if local || expands { prediction.ahead_of_throat(span)? } else { 0.0 };
                Ok([
                    losses.total(),
                    heat,
                    direction.deviation(),
                    direction.distortion(),
                    direction.swirl_ratio(),
                    ahead,
                ])
            });
            let [entropy_rise, heat, deviation, distortion, swirl_ratio, ahead_of_throat] =
                outputs.map_err(|cause| exits[j].failure(last, cause))?;
            Ok(Predicted {
                entropy_rise,
                heat,
                deviation,
                distortion,
                swirl_ratio,
                ahead_of_throat,
            })
        };
        if local {
            return (0..inlets.len())
                .map(|j| between(edge(&inlets[j], scales), edge(&exits[j], scales), j))
                .collect();
        }
        let whole = between(mean_inlet, self.mean_edge(exits, scales), middle)?;
        let with_bow_shock = |node: &Node<'t>| {
            let speed = node.meridional.value.hypot(node.tangential(component.shaft_speed()).value);
            if expands || component.row.is_none() || speed < node.thermo.state.sound_speed {
                return Ok(whole);
            }
            let shock = |values: [f64; 5]| {
                Ok([models::bow_shock(
                    &self.machine.fluid,
                    component,
                    &self.edge_flow(&values, &node.thermo.state)?,
                )?])
            };
            let [ahead_of_throat] = Dual::lift(edge(node, scales), shock)
                .map_err(|cause| node.failure(first, cause))?;
            Ok(Predicted { ahead_of_throat, ..whole })
        };
        inlets.iter().map(with_bow_shock).collect()
    }

    /// The entropy rise of the inlet's volute, and the r·Vθ that it delivers.
    pub(super) fn distribute<'t>(
        &self,
        volute: &VoluteSetting,
        mass_flow: Dual<'t>,
    ) -> Result<[Dual<'t>; 2], StationFailure> {
        let delivered = |[flow]: [f64; 1]| {
            models::distribute(self.machine, volute, flow)
                .map(|(losses, swirl)| [losses.total(), swirl])
        };
        Dual::lift([(mass_flow, STEP * mass_flow.value)], delivered)
            .map_err(|cause| StationFailure::at_station(0, cause))
    }

    /// The total and the static pressure at the flange of the exit's volute.
    pub(super) fn collect<'t>(
        &self,
        volute: &VoluteSetting,
        nodes: &[Node<'t>],
        mass_flow: Dual<'t>,
        scales: Scales,
    ) -> Result<[Dual<'t>; 2], StationFailure> {
        let [a, b, c, d, e] = self.mean_edge(nodes, scales);
        let pressures =
            Dual::lift([a, b, c, d, e, (mass_flow, STEP * mass_flow.value)], |values| {
                let (_, flange) = models::collect(
                    self.machine,
                    volute,
                    &self.edge_flow(&values, &nodes[0].thermo.state)?,
                    values[5],
                )?;
                Ok([flange.total.pressure, flange.pressure])
            });
        pressures.map_err(|cause| StationFailure::at_station(self.stations.len() - 1, cause))
    }
}
