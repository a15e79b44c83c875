//! Whether a flow is stalled. It rests on that flow and its nearest neighbour alone, so every command
//! gives it alike.

use crate::flow::{Flow, Neighbour, SLOPE_STEP};
use crate::machine::{Family, Machine};
use crate::models::{StallCriterion, stall_criterion};
use crate::numerics::least_by;

/// A greater loss of pressure towards less flow than this slope is a jump to another solution.
const STEEPEST: f64 = 20.0;

/// Why a flow is stalled.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Instability {
    /// In this component.
    Separation(usize),
    Criterion(usize, &'static str),
    /// Less flow would give less pressure.
    Peak,
}

impl Instability {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Separation(_) => "the meridional flow separates",
            Self::Criterion(_, reason) => reason,
            Self::Peak => "the pressure rise peaks",
        }
    }

    pub fn component(self) -> Option<usize> {
        match self {
            Self::Separation(index) | Self::Criterion(index, _) => Some(index),
            Self::Peak => None,
        }
    }
}

/// The first component that counts towards the end of the line. At part speed the front third of an
/// axial compressor's stages runs stalled while the machine stays stable.
pub(crate) fn behind_front_stages(machine: &Machine) -> usize {
    let rotors: Vec<usize> = machine
        .rows()
        .filter(|(_, row)| row.family == Family::AxialCompressor && row.shaft.is_some())
        .map(|(i, _)| i)
        .collect();
    if rotors.len() >= 3 { rotors[rotors.len() / 3] } else { 0 }
}

/// Only a compressor that turns has a stall.
pub(crate) fn can_stall(machine: &Machine) -> bool {
    machine.is_compressor() && machine.turns()
}

/// The component that is nearest to its criterion, by its index.
pub(crate) fn worst(machine: &Machine, flow: &Flow) -> Option<(usize, StallCriterion)> {
    let criteria = (behind_front_stages(machine)..machine.components.len())
        .filter_map(|index| Some((index, stall_criterion(machine, flow, index)?)))
        .filter(|(_, stall)| stall.ends_line);
    can_stall(machine).then(|| least_by(criteria, |(_, stall)| -stall.ratio))?
}

/// How near a flow is to stall.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stability {
    separation: Option<usize>,
    criterion: Option<(usize, StallCriterion)>,
    /// Of the exit pressure against the logarithm of the flow, over the machine's rise of pressure.
    slope: Option<f64>,
}

impl Stability {
    /// `throttled` is asked for the flow's neighbour only if the slope can decide.
    pub fn of(
        machine: &Machine,
        flow: &Flow,
        throttled: impl FnOnce() -> Option<Neighbour>,
    ) -> Self {
        let without_slope =
            Self { separation: None, criterion: None, slope: None }.in_flow(machine, flow);
        // The choked part of a line is vertical.
        if !can_stall(machine) || without_slope.excess() > 0.0 || flow.choked_row().is_some() {
            return without_slope;
        }
        let (inlet, exit) = (flow.inlet.total.pressure, &flow.exit);
        let rise = (exit.pressure - inlet).abs() + (exit.total.pressure - exit.pressure);
        let slope =
            throttled().map(|less| (exit.pressure - less.exit_pressure) / (SLOPE_STEP * rise));
        Self { slope: slope.filter(|&slope| slope < STEEPEST), ..without_slope }
    }

    /// The same slope, with the criteria of a `flow` that has been corrected since.
    pub fn in_flow(self, machine: &Machine, flow: &Flow) -> Self {
        let separation = flow.separation().map(|place| place.component);
        Self { separation, criterion: worst(machine, flow), ..self }
    }

    /// The worst criterion over its limit.
    pub fn ratio(&self) -> f64 {
        self.criterion.map_or(0.0, |(_, stall)| stall.ratio)
    }

    /// Positive where the flow is stalled. It is continuous, but for separation.
    pub fn excess(&self) -> f64 {
        match self.separation {
            Some(_) => 1.0,
            None => (self.ratio() - 1.0).max(self.slope.unwrap_or(-1.0)),
        }
    }

    /// What stalls the flow, or is nearest to doing so.
    pub fn nearest(&self) -> Instability {
        match (self.separation, self.criterion) {
            (Some(index), _) => Instability::Separation(index),
            (_, Some((index, stall))) if stall.ratio - 1.0 >= self.excess() => {
                Instability::Criterion(index, stall.reason)
            }
            _ => Instability::Peak,
        }
    }

    pub fn instability(&self) -> Option<Instability> {
        (self.excess() > 0.0).then(|| self.nearest())
    }
}
