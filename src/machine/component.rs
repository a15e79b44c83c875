//! A row or a duct in its place in the flow path.

use super::{Loss, LossSetting, Restagger, Row};
use crate::fluid::State;
use crate::geometry::{Edge, MeanPath, Spanwise};

/// A row or a duct. Two rows always have a duct between them.
#[derive(Debug, Clone)]
pub(crate) struct Component {
    pub name: String,
    /// Its index in the file's list, with no volute counted. `None` for a duct that fills a gap.
    pub item: Option<usize>,
    pub inlet: Edge,
    pub exit: Edge,
    pub mean_path: MeanPath,
    pub losses: LossSetting,
    pub roughness: f64,
    /// The fraction of the annulus that is blocked at the inlet and the exit.
    pub blockage: [Spanwise; 2],
    /// The mass flow at the inlet and the exit, over that at the machine's inlet. Only a duct
    /// changes it: first by its coolant, and then by what is bled off.
    pub flow: [f64; 2],
    pub coolant: Option<Coolant>,
    pub row: Option<Row>,
    pub restagger: Option<Restagger>,
}

/// A flow that joins the main one. Its fraction is of the machine's inlet flow.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Coolant {
    pub flow_fraction: f64,
    pub total: State,
    /// Between its jet and the main flow.
    pub angle: f64,
}

impl Component {
    pub fn given_loss(&self) -> Option<&Loss> {
        match &self.losses {
            LossSetting::Given(loss) => Some(loss),
            _ => None,
        }
    }

    pub fn is_predicted(&self) -> bool {
        matches!(self.losses, LossSetting::Predicted(_))
    }

    /// What is bled off, over the machine's inlet flow.
    pub fn bleed(&self) -> f64 {
        self.flow[0] + self.coolant.map_or(0.0, |coolant| coolant.flow_fraction) - self.flow[1]
    }

    pub fn shaft_speed(&self) -> f64 {
        self.row.as_ref().map_or(0.0, |row| row.shaft_speed)
    }
}
