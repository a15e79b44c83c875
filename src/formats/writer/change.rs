//! Changes to a row of a file that someone else wrote.

use super::fitted::RowLaws;
use super::precision::RECAMBER;
use super::syntax::Ron;

#[derive(Debug, Clone)]
pub(crate) enum RowChange {
    /// The changes of the camber angle: a list along the chord for each span, both at equal steps.
    Recamber(Vec<Vec<f64>>),
    /// The blades' own throat takes the place of a measured one.
    DropMeasuredThroat,
    /// The row's own exit rule takes the place of a prescribed r·Vθ.
    DropPrescribedSwirl,
    Laws(Box<RowLaws>),
    /// By its name, where the new shape would suggest another.
    Family(&'static str),
}

impl RowChange {
    /// Each key that changes, with its value in RON if it is to have one.
    pub(in crate::formats) fn entries(&self) -> Vec<(&'static str, Option<String>)> {
        match self {
            Self::Recamber(spans) => {
                let line = |angles: &Vec<f64>| {
                    Ron::list(angles.iter().map(|&angle| RECAMBER.degrees(angle)))
                };
                vec![("recamber", Some(Ron::lines(spans.iter().map(line), 1).written()))]
            }
            Self::Laws(laws) => laws.entries(),
            Self::Family(name) => vec![("family", Some((*name).into()))],
            Self::DropMeasuredThroat => vec![("throat", None), ("throat_area", None)],
            Self::DropPrescribedSwirl => vec![("exit_flow", None), ("swirl_distribution", None)],
        }
    }
}
