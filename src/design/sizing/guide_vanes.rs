//! Vanes that give a compressor's inflow its swirl, and that a `restagger` can turn.

use super::making::Making;
use super::process::Process;
use super::sketch::Sketch;
use super::tune::{Role, RowAim};
use crate::formats::writer::{
    AxialEdge, AxialPlace, AxialRow, ChordSpec, ComponentKind, SectionSpec,
};
use std::f64::consts::TAU;

pub(super) const NAME: &str = "guide vanes";
/// At the mean radius.
const SOLIDITY: f64 = 1.1;

/// The count and the chord of the vanes in an annulus.
pub(super) fn plan(mean: f64, height: f64) -> (usize, f64) {
    let chord = (0.5 * height).max(0.09 * mean).max(0.012);
    let vanes = 2.0 * (0.5 * SOLIDITY * TAU * mean / chord).round().max(4.0);
    (vanes as usize, SOLIDITY * TAU * mean / vanes)
}

/// Adds vanes that turn the flow to these (span, angle) pairs. They deviate by 0.19 θ/σ.
pub(super) fn add(
    process: &Process,
    sketch: &mut Sketch,
    (place, mean, height): (AxialPlace, f64, f64),
    flow_angles: &[(f64, f64)],
) {
    let ((blades, chord), making) = (plan(mean, height), Making::of_vanes(process.duty));
    let metal = |&(span, flow): &(f64, f64)| {
        let solidity = SOLIDITY * mean / (mean + (span - 0.5) * height);
        (span, flow / (1.0 - 0.19 / solidity))
    };

    let row = AxialRow {
        blades,
        place,
        section: SectionSpec::Naca65,
        chord: ChordSpec::True(chord),
        nose: None,
        max_thickness: vec![making.body(0.08 * chord)],
        clearance: None,
        inlet: AxialEdge { angle: vec![(0.0, 0.0)], thickness: Vec::new() },
        exit: AxialEdge {
            angle: flow_angles.iter().map(metal).collect(),
            thickness: vec![making.edge(0.01 * chord)],
        },
    };
    sketch.components.push(ComponentKind::AxialStator(row).named(NAME));
    sketch.aims.push(RowAim { name: NAME.into(), incidence: None, role: Role::Guides });
}
