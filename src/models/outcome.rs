//! What a component does to the flow through it.

use crate::correlations::Losses;

/// What a component's model says of the direction in which the flow leaves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    /// The angle by which the flow turns less than the blade.
    Deviation(f64),
    /// The meridional velocity that sets an impeller's work, over the mean one behind the blades.
    Distortion(f64),
    /// The r·Vθ that leaves a duct, over that which enters.
    SwirlRatio(f64),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Outcome {
    /// Rises of entropy, J/(kg K).
    pub losses: Losses,
    /// The rise of total enthalpy that is not the blades' work, J/kg.
    pub heat: f64,
    pub direction: Direction,
}

/// Each figure is that of an ideal flow, unless the direction is of its kind.
impl Direction {
    pub fn deviation(self) -> f64 {
        if let Self::Deviation(angle) = self { angle } else { 0.0 }
    }

    pub fn distortion(self) -> f64 {
        if let Self::Distortion(factor) = self { factor } else { 1.0 }
    }

    pub fn swirl_ratio(self) -> f64 {
        if let Self::SwirlRatio(ratio) = self { ratio } else { 1.0 }
    }

    /// The one number, for a solver to iterate on.
    pub fn value(self) -> f64 {
        let (Self::Deviation(value) | Self::Distortion(value) | Self::SwirlRatio(value)) = self;
        value
    }

    pub fn with_value(mut self, new: f64) -> Self {
        let (Self::Deviation(value) | Self::Distortion(value) | Self::SwirlRatio(value)) =
            &mut self;
        *value = new;
        self
    }
}
