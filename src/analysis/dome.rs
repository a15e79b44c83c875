//! How near a flow comes to two phases, and how far a simple model is from the real fluid.

use crate::flow::Flow;
use crate::fluid::{Fluid, FluidError, Nearness, State};
use crate::machine::Machine;
use crate::numerics::least_by;
use crate::results::{DomeMargin, RowResult, Warning, WarningKind, messages};

/// A model whose density is off by more than this gets a warning.
const MODEL_ERROR: f64 = 0.02;

/// Of some states, each with a key, the one that is nearest to the dome or deepest in it.
pub(super) fn nearest<'a, K>(
    fluid: &Fluid,
    states: impl Iterator<Item = (K, &'a State)>,
) -> Option<(K, &'a State, Nearness)> {
    let all = states.filter_map(|(key, state)| Some((key, state, fluid.nearness(state)?)));
    least_by(all, |(_, state, nearness)| {
        // A tenth of the pressure is about a hundredth of the temperature along the saturation line.
        let by_temperature =
            nearness.temperature_margin.map(|margin| 10.0 * margin / state.temperature);
        let wetness = nearness.quality.map(|quality| -quality.min(1.0 - quality));
        [by_temperature, nearness.pressure_margin, wetness]
            .into_iter()
            .flatten()
            .fold(f64::MAX, f64::min)
    })
}

/// Words for a state inside the dome.
pub(super) fn entry(fluid: &Fluid, state: &State) -> Option<String> {
    let nearness = fluid.nearness(state).filter(|nearness| nearness.inside)?;
    let how = match (nearness.quality, nearness.temperature_margin) {
        (Some(quality), _) => {
            format!("as two phases in equilibrium with {:.1}% vapour", 100.0 * quality)
        }
        (_, Some(margin)) if nearness.liquid => {
            format!("as a metastable liquid superheated by {:.1} K", -margin)
        }
        (_, Some(margin)) => format!("as a metastable vapour supercooled by {:.1} K", -margin),
        _ => "as a metastable fluid".into(),
    };
    Some(format!(
        "inside the two-phase dome, {how}, at {:.2} K and {:.0} Pa",
        state.temperature, state.pressure
    ))
}

/// A warning if a state is beyond what its model was made for, or a simple model of a built-in fluid
/// is far from that fluid's reference equation.
pub(super) fn model_error(fluid: &Fluid, state: &State, place: &str) -> Option<String> {
    if let Some(beyond) = fluid.beyond_normal_range(state) {
        return Some(format!("{place} {beyond}"));
    }
    if fluid.is_near_estimated_boundary(state) {
        return Some(format!(
            "{place} the mixture is dense, and its bubble line is only estimated; check it with a phase envelope"
        ));
    }
    match fluid.density_over_real(state)? {
        Ok(ratio) => {
            let error = ratio - 1.0;
            let phase = if error.abs() > 0.5 { ", which may be in the other phase" } else { "" };
            (error.abs() > MODEL_ERROR).then(|| {
                format!(
                    "{place} the model's density is {:+.1}% off that of the real fluid{phase}",
                    100.0 * error
                )
            })
        }
        Err(_) => None,
    }
}

/// The margin of a flow, and the warnings about its fluid.
pub(super) fn of_flow(
    machine: &Machine,
    flow: &Flow,
    rows: &[RowResult],
) -> (Option<DomeMargin>, Vec<Warning>) {
    let (fluid, mut warnings) = (&machine.fluid, Vec::new());
    // The coldest and the thinnest point of each station.
    let extremes = flow.points.iter().enumerate().flat_map(|(i, points)| {
        let coldest =
            least_by(points, |point| point.state.temperature).filter(|_| points.len() > 1);
        [coldest, least_by(points, |point| point.state.pressure)]
            .into_iter()
            .flatten()
            .map(move |point| (flow.place(i, point), &point.state))
    });
    let margin = nearest(fluid, extremes).map(|(place, state, nearness)| {
        let (name, place) =
            (&machine.components[place.component].name, messages::place(machine, &place));
        warnings.extend(entry(fluid, state).map(|entry| {
            Warning::new(WarningKind::TwoPhase, format!("the flow is deepest {place}: {entry}"))
                .within(name)
        }));
        DomeMargin::new(&nearness, Some(place))
    });
    for row in rows.iter().filter(|_| margin.as_ref().is_none_or(|margin| !margin.inside)) {
        warnings.extend(on_surfaces(fluid, flow, row));
    }
    let ends = [(flow.inlet, "at the inlet"), (flow.exit, "at the exit")];
    let mut errors: Vec<String> =
        ends.iter().filter_map(|(mean, place)| model_error(fluid, &mean.total, place)).collect();
    if errors.is_empty() {
        // A static state can be colder than both ends.
        errors.extend(flow.all_points().find_map(|(station, point)| {
            let beyond = fluid.beyond_normal_range(&point.state)?;
            Some(format!("{} {beyond}", messages::place(machine, &flow.place(station, point))))
        }));
    }
    warnings.extend(errors.into_iter().map(|error| Warning::new(WarningKind::Fluid, error)));
    (margin, warnings)
}

/// The suction surface is faster than the mean flow, and so reaches the dome first.
fn on_surfaces(fluid: &Fluid, flow: &Flow, row: &RowResult) -> Option<Warning> {
    row.surfaces.iter().enumerate().rev().find_map(|(j, surface)| {
        let state = |k: usize| &flow.points[row.inlet.station + k][j].state;
        let enthalpy = |k: usize| {
            let fastest = surface.w_suction[k].max(surface.w_pressure[k]);
            state(k).enthalpy + 0.5 * (surface.w_mean[k].powi(2) - fastest.powi(2))
        };
        let k = least_by(0..surface.m.len(), |&k| enthalpy(k))?;
        let liquid = match fluid.at_hs(enthalpy(k), state(k).entropy, state(k)) {
            Ok(peak) => fluid.nearness(&peak).filter(|nearness| nearness.inside)?.liquid,
            Err(FluidError::TwoPhase { liquid, .. }) => liquid,
            Err(FluidError::Vacuum) => true,
            Err(_) => return None,
        };
        let event = if liquid { "cavitates" } else { "reaches saturation" };
        let text = format!("the flow {event} on the blade surface at {:.0}% span, which the results do not allow for", 100.0 * surface.span);
        Some(Warning::new(WarningKind::TwoPhase, text).of(&row.name))
    })
}
