//! What a map is to show.

use super::FlowRate;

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
    /// As the table gives it, on the `speed_basis`.
    pub shaft_speed: f64,
    pub speed_basis: SpeedBasis,
    /// The total pressure and temperature, in place of the file's.
    pub inlet: [Option<f64>; 2],
    pub mass_flow: Option<f64>,
    pub volume_flow: Option<FlowRate>,
    pub corrected_mass_flow: Option<f64>,
    /// Total to total, then total to static.
    pub pressure_ratio: [Option<f64>; 2],
    pub efficiency: [Option<f64>; 2],
    pub torque: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SpeedBasis {
    Physical,
    /// To a standard day.
    Corrected,
    /// A fraction of the file's speed.
    Share,
    /// A fraction of the file's corrected speed.
    CorrectedShare,
}

impl MapPlan {
    /// Without speeds of its own, a map has those of its measurements if they lie on a few lines.
    /// `share` is a measurement's speed over the file's.
    pub(crate) fn lines(&self, share: impl Fn(&Reading) -> f64) -> Vec<f64> {
        if !self.speeds.is_empty() {
            return self.speeds.clone();
        }
        let mut shares: Vec<f64> = self.measured.iter().map(share).collect();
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
    pub fn has_flow(&self) -> bool {
        self.mass_flow.or(self.corrected_mass_flow).is_some() || self.volume_flow.is_some()
    }
}
