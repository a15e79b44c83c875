//! What a map is to show.

use crate::machine::{Machine, Target};

/// The speed lines or the single points of a map, and any measurements to lay over it.
#[derive(Debug, Clone)]
pub struct MapPlan {
    /// Fractions of the file's speed; none for the usual ones.
    pub(crate) speeds: Vec<f64>,
    pub(crate) points_per_line: usize,
    /// In place of the lines.
    pub(crate) points: Vec<Reading>,
    pub(crate) measured: Vec<Reading>,
    /// Whether the plots show the flow as it is, and not corrected to a standard day.
    pub(crate) physical: bool,
    /// What in the tables may not be what was meant.
    pub(crate) warnings: Vec<String>,
}

/// One row of a table. What it leaves empty is `None`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reading {
    pub shaft_speed: f64,
    pub mass_flow: Option<f64>,
    pub corrected_mass_flow: Option<f64>,
    /// Total to total, then total to static.
    pub pressure_ratio: [Option<f64>; 2],
    pub efficiency: [Option<f64>; 2],
    pub torque: Option<f64>,
}

impl MapPlan {
    /// Without speeds of its own, a map has those of its measurements if they lie on a few lines.
    pub(crate) fn lines(&self, shaft_speed: f64) -> Vec<f64> {
        if !self.speeds.is_empty() {
            return self.speeds.clone();
        }
        let mut shares: Vec<f64> =
            self.measured.iter().map(|reading| reading.shaft_speed / shaft_speed).collect();
        shares.sort_by(f64::total_cmp);
        let groups = shares.chunk_by(|a, b| b - a < 0.01);
        let means: Vec<f64> = groups
            .map(|group| (1e3 * group.iter().sum::<f64>() / group.len() as f64).round() / 1e3)
            .collect();
        let fit = (1..=12).contains(&means.len())
            && means.iter().all(|share| (0.02..=3.0).contains(share));
        if fit { means } else { vec![0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.05, 1.1] }
    }
}

impl Reading {
    /// Of several, a compressor takes the mass flow and a turbine the pressure ratio, since
    /// those fix their points best.
    pub fn target(&self, machine: &Machine) -> Option<Target> {
        let by_flow = self.mass_flow.map(Target::MassFlow);
        let by_ratio = self.pressure_ratio[1]
            .map(Target::PressureRatioTs)
            .or(self.pressure_ratio[0].map(Target::PressureRatio));
        if machine.is_compressor() { by_flow.or(by_ratio) } else { by_ratio.or(by_flow) }
    }
}
