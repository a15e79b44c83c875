//! Axial rows on one mean radius, with a free vortex between them.

use super::annulus::Annulus;
use super::check::Check;
use super::making::{Making, clearance_check};
use super::process::Process;
use super::sketch::Sketch;
use super::tune::SPANS;
use crate::fluid::{FluidError, State};
use crate::formats::writer::{AxialEdge, AxialRow, ComponentKind};
use crate::numerics::{Point, bounds};
use std::f64::consts::TAU;

/// The gap ahead of a row, over its length.
const SPACING: f64 = 0.3;

/// The flow between two rows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub mean: f64,
    pub height: f64,
    pub axial: f64,
    /// At the mean radius.
    pub tangential: f64,
    pub state: State,
    /// The fractions of the machine's work and of its loss that lie ahead of it.
    pub done: [f64; 2],
}

impl Gap {
    /// One that has room for a `mass_flow` at these velocities.
    pub fn new(
        process: &Process,
        (mean, mass_flow): (f64, f64),
        done: [f64; 2],
        [axial, tangential]: [f64; 2],
    ) -> Result<Self, FluidError> {
        let state = process.state(done[0], done[1], axial.hypot(tangential))?;
        let height = mass_flow / (state.density * TAU * mean * axial);
        Ok(Self { mean, height, axial, tangential, state, done })
    }

    /// The same flow in an annulus of another height.
    pub fn in_height(&self, process: &Process, height: f64) -> Result<Self, FluidError> {
        let (flux, mut gap) = (self.state.density * self.axial * self.height / height, *self);
        for _ in 0..3 {
            gap.axial = flux / gap.state.density;
            gap.state = process.state(self.done[0], self.done[1], gap.speed(0.5, 0.0))?;
        }
        Ok(Self { height, ..gap })
    }

    pub fn radius(&self, span: f64) -> f64 {
        self.mean + (span - 0.5) * self.height
    }

    fn across(&self, span: f64, shaft_speed: f64) -> f64 {
        let radius = self.radius(span);
        self.tangential * self.mean / radius - shaft_speed * radius
    }

    /// In the frame of a row that turns at this `shaft_speed`.
    pub fn angle(&self, span: f64, shaft_speed: f64) -> f64 {
        self.across(span, shaft_speed).atan2(self.axial)
    }

    /// The same.
    pub fn speed(&self, span: f64, shaft_speed: f64) -> f64 {
        self.across(span, shaft_speed).hypot(self.axial)
    }
}

/// An edge of a row, with the blade angle against span.
pub(super) fn edge(angle: impl Fn(f64) -> f64, thickness: Vec<f64>) -> AxialEdge {
    AxialEdge { angle: SPANS.map(|span| (span, angle(span))).into(), thickness }
}

/// A row before it has a place or angles.
pub(super) struct RowPlan {
    pub name: String,
    pub shaft_speed: f64,
    pub blades: usize,
    pub chord: f64,
    /// Along the axis: at the hub, and where it is longest.
    pub lengths: [f64; 2],
}

impl RowPlan {
    pub fn is_rotor(&self) -> bool {
        self.shaft_speed != 0.0
    }

    pub fn making(&self, process: &Process) -> Making {
        if self.is_rotor() {
            Making::of_rotor(process.duty)
        } else {
            Making::of_vanes(process.duty)
        }
    }

    /// Adds the row to a sketch, with its clearance and the checks on how it is made.
    pub fn build(&self, process: &Process, sketch: &mut Sketch, height: f64, row: AxialRow) {
        let (thickest, most) = (bounds(row.max_thickness.iter().copied()).1, 0.3 * self.chord);
        sketch.checks.push(Check::most(
            "thickness",
            thickest,
            most,
            "Give fewer `blades`, or a smaller `thickness`",
        ));
        let kind = if self.is_rotor() {
            let clearance = self.making(process).clearance(0.01 * height);
            sketch.checks.push(clearance_check(clearance, height));
            ComponentKind::AxialRotor(AxialRow { clearance: Some(clearance), ..row })
        } else {
            ComponentKind::AxialStator(row)
        };
        sketch.components.push(kind.named(&self.name));
    }
}

/// The duty's count, or one near `ideal`. Rotors have odd ones and stators even ones, so that no two
/// neighbours pass each other all at once.
pub(super) fn blade_count(process: &Process, is_rotor: bool, ideal: f64) -> usize {
    let build = &process.duty.build;
    let nearest = 2 * (0.5 * ideal.max(10.0)).floor() as usize - usize::from(is_rotor);
    if is_rotor { build.blades } else { build.vanes }.unwrap_or(nearest)
}

/// A row between the walls.
pub(super) struct Placed {
    /// z of the hub's leading edge.
    pub position: f64,
    /// The flow at its two edges.
    pub edges: [Gap; 2],
}

/// Stands the rows in line, between ducts of these `lengths`, and gives the `sketch` its walls. There
/// is a gap on each side of each row. The walls have the heights of those that are `fitted`, and the
/// flow at each edge is that which they then leave room for.
pub(super) fn lay_out(
    process: &Process,
    sketch: &mut Sketch,
    (rows, gaps): (&[RowPlan], &[Gap]),
    fitted: &[usize],
    lengths: [f64; 2],
) -> Result<Vec<Placed>, FluidError> {
    let mut slots: Vec<[f64; 2]> = Vec::new();
    for &RowPlan { lengths: [_, length], .. } in rows {
        let start = slots.last().map_or(0.0, |before| before[1] + SPACING * length);
        slots.push([start, start + length]);
    }
    let wanted = |&k: &usize| Point::new(if k > 0 { slots[k - 1][1] } else { 0.0 }, gaps[k].height);
    let ends = [-lengths[0], slots[slots.len() - 1][1] + lengths[1]];
    let annulus = Annulus::new(ends, &fitted.iter().map(wanted).collect::<Vec<_>>());
    sketch.walls = Some(annulus.walls(gaps[0].mean));

    let placed = rows.iter().zip(&slots).zip(gaps.windows(2)).map(|((row, slot), gaps)| {
        let edge = |k: usize| gaps[k].in_height(process, annulus.height(slot[k]));
        let position = 0.5 * (slot[0] + slot[1] - row.lengths[0]);
        Ok(Placed { position, edges: [edge(0)?, edge(1)?] })
    });
    let placed: Vec<Placed> = placed.collect::<Result<_, FluidError>>()?;
    let rotors = rows.iter().zip(&placed).filter(|(row, _)| row.is_rotor());
    let tips = rotors.flat_map(|(_, own)| own.edges).map(|edge| edge.radius(1.0));
    sketch.radius = tips.fold(0.0, f64::max);
    Ok(placed)
}

/// The mean radius at which an annulus of this area has this ratio of hub to tip.
pub(super) fn mean_radius(area: f64, ratio: f64) -> f64 {
    (area * (1.0 + ratio) / (2.0 * TAU * (1.0 - ratio))).sqrt()
}

/// The longest blades must not be too twisted, and the shortest not all clearance.
pub(super) fn height_checks([longest, shortest]: [&Gap; 2], least: f64) -> [Check; 3] {
    let ratio = |gap: &Gap| gap.radius(0.0) / gap.radius(1.0);
    [
        Check::least("hub_to_tip_ratio", ratio(longest), least, "Lower the speed"),
        Check::most(
            "hub_to_tip_ratio",
            ratio(shortest),
            0.95,
            "Raise the speed, or choose a radial machine",
        ),
        Check::least("blade_height", shortest.height, 0.003, "Choose a radial machine"),
    ]
}
