//! The blade loading of a row, and the Mach numbers at the two ends of its leading edge.

use crate::correlations::loading::mean_blade_loading;
use crate::flow::{Flow, FlowPoint};
use crate::machine::{Component, Row};
use crate::numerics::least_by;
use crate::results::SurfaceResult;

/// (Ws − Wp)/W.
pub(super) struct Loading {
    pub value: f64,
    /// The span and the chord fraction. The mean line's estimate has no place.
    pub place: Option<[f64; 2]>,
}

/// The greatest on the `surfaces`, or the mean line's estimate if they have no velocities.
pub(super) fn of_row(flow: &Flow, index: usize, row: &Row, surfaces: &[SurfaceResult]) -> Loading {
    // The edges carry no load, and would hide a row that is loaded backwards.
    let inside = surfaces.iter().flat_map(|own| {
        (1..own.m.len().saturating_sub(1)).map(move |k| Loading {
            value: (own.w_suction[k] - own.w_pressure[k]) / own.w_mean[k],
            place: Some([own.span, own.m[k] / own.m[own.m.len() - 1]]),
        })
    });
    least_by(inside, |own| -own.value).unwrap_or_else(|| {
        let edges = flow.ranges[index];
        let [inlet, exit] = edges.map(|edge| flow.mass_mean(edge, |point| point.swirl));
        let value = mean_blade_loading(
            edges.map(|edge| flow.mass_mean(edge, |point| point.velocity(row.shaft_speed))),
            row.turning * (exit - inlet),
            row.blade.effective_count(),
            row.cascades.at(0.5).camber_length,
        );
        Loading { value, place: None }
    })
}

/// Relative, at the hub and the shroud. The mean line's flow is carried there as its loss models
/// carry it: as a free vortex with one meridional velocity and one speed of sound.
pub(super) fn inlet_machs(component: &Component, inlet: &[FlowPoint]) -> [f64; 2] {
    let points = match inlet {
        [mean] => component.mean_path.inlet().ends.map(|place| FlowPoint { place, ..*mean }),
        _ => [inlet[0], inlet[inlet.len() - 1]],
    };
    points.map(|point| point.mach(component.shaft_speed()))
}
