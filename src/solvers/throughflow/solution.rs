//! A converged flow, and the ways in which a speed line may have none.

use super::StationFailure;
use super::condition::{Condition, Measure};
use super::field::Scales;
use crate::flow::{Flow, Limit, Obstacle};
use crate::numerics::least_by;

/// Where the speed line ends with a row this near its choking flow, that row ends it.
pub(super) const AS_GOOD_AS_CHOKED: f64 = 0.005;

/// A converged flow, and what is needed to go on from it.
#[derive(Debug, Clone)]
pub(super) struct Solution {
    pub flow: Flow,
    pub values: Vec<f64>,
    pub discharge: Vec<f64>,
    pub scales: Scales,
    /// It is only a point on the way, and must not be given out.
    pub rough: bool,
}

#[derive(Debug, Clone)]
pub(super) enum Shortfall {
    /// The mass flow asked for is above the limit.
    TooMuchFlow(Limit, Solution),
    /// The speed line ends before the target; this is the last flow found on the way.
    Ended(StationFailure, Solution),
    /// The pressure asked for is above the peak of the speed line, or deep in stall, near this flow.
    AbovePeak(Solution),
    /// No flow at all could be found.
    NoStart(Obstacle),
}

impl Solution {
    pub fn value(&self, measure: Measure) -> f64 {
        let (inlet, exit) = (&self.flow.inlet, &self.flow.exit);
        let value = match measure {
            Measure::MassFlow => self.flow.mass_flow,
            Measure::ExitPressure => exit.pressure,
            Measure::TotalRatio => exit.total.pressure / inlet.total.pressure,
            Measure::StaticRatio => exit.pressure / inlet.total.pressure,
            Measure::Throttle => self.flow.mass_flow / exit.pressure,
        };
        value.ln()
    }

    /// How far the goal is, positive if the throttle must open.
    pub fn gap(&self, Condition(measure, wanted): Condition) -> f64 {
        (wanted - self.value(measure)) * measure.sense()
    }

    /// The row that is nearest to choking, and the fraction of its choking flow that is left.
    pub fn tightest(&self) -> Option<(usize, f64)> {
        let margins = self.flow.throats.iter().zip(&self.discharge).enumerate().filter_map(
            |(i, (throat, discharge))| {
                Some((i, 1.0 - self.flow.mass_flow / (throat.as_ref()?.capacity? * discharge)))
            },
        );
        least_by(margins, |(_, margin)| *margin)
    }

    /// The row that fixes the mass flow, or all but does.
    pub fn limiting_row(&self) -> Option<usize> {
        let nearly = self.tightest().filter(|(_, margin)| *margin < AS_GOOD_AS_CHOKED);
        self.flow.limiting_row().or(nearly.map(|(row, _)| row))
    }
}
