//! From a converged field to a flow.

use super::StationFailure;
use super::grid::Grid;
use super::node::{Field, Node, area_mean_pressure};
use crate::flow::{Cause, Flow, FlowPoint, Mean, Throat};
use crate::machine::Volutes;
use crate::models::{self, EdgeFlow};
use crate::numerics::trapezoid_weights;

pub(super) fn flow(
    grid: &Grid,
    field: &Field,
    throats: Vec<Option<Throat>>,
    mass_flow: f64,
    passed: Vec<f64>,
) -> Result<Flow, StationFailure> {
    let datum = &grid.machine.inlet.reference;
    let point = |station: usize, node: &Node| FlowPoint {
        blade_angle: grid.stations[station].blade_angle(node),
        place: node.place.value(),
        span: node.span.value,
        slope: node.tangent.value().angle(),
        meridional: node.meridional.value,
        swirl: node.carried.swirl.value,
        total_enthalpy: datum.enthalpy + node.carried.enthalpy.value,
        state: node.thermo.state,
        separated: node.defect.value < 0.0,
    };
    let weights = trapezoid_weights(&grid.stream);
    let mean = |(station, nodes): (usize, &Vec<Node>)| {
        let by_mass = |value: fn(&Node) -> f64| {
            nodes.iter().zip(&weights).map(|(n, w)| w * value(n)).sum::<f64>()
        };
        let enthalpy = datum.enthalpy + by_mass(|node| node.carried.enthalpy.value);
        let entropy = datum.entropy + by_mass(|node| node.carried.entropy.value);
        let total = (grid.machine.fluid.at_hs(enthalpy, entropy, &nodes[0].thermo.state))
            .map_err(|error| StationFailure::at_station(station, Cause::Fluid(error)))?;
        Ok(Mean { total, pressure: area_mean_pressure(nodes).value, mass_flow: passed[station] })
    };
    let means: Vec<Mean> = field.iter().enumerate().map(mean).collect::<Result<_, _>>()?;
    let (last, Volutes { inlet: volute_in, exit: volute_out }) =
        (means.len() - 1, &grid.machine.volutes);
    let mut flow = Flow {
        mass_flow,
        points: field
            .iter()
            .enumerate()
            .map(|(i, nodes)| nodes.iter().map(|node| point(i, node)).collect())
            .collect(),
        stations: grid
            .stations
            .iter()
            .map(|station| (station.component, station.chord_fraction))
            .collect(),
        ranges: grid
            .segments
            .iter()
            .map(|segment| segment.stations.clone().into_inner().into())
            .collect(),
        inlet: if volute_in.is_some() { Mean { total: *datum, ..means[0] } } else { means[0] },
        exit: means[last],
        means,
        throats,
        weights,
        corrections: grid.corrections.clone(),
    };
    if let Some(volute) = volute_out {
        let inlet = EdgeFlow::mean(&grid.machine.fluid, &flow, last).map_err(Cause::Fluid);
        let flange =
            inlet.and_then(|inlet| models::collect(grid.machine, volute, &inlet, mass_flow));
        flow.exit = flange.map_err(|cause| StationFailure::at_station(last, cause))?.1;
    }
    Ok(flow)
}
