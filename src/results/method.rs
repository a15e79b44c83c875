//! The methods that solve a machine.

use serde::{Deserialize, Serialize};

/// How a machine is solved. All methods share its geometry, fluid and correlations.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// One streamline, in about a millisecond.
    Meanline,
    /// Streamline curvature on quasi-orthogonals.
    Throughflow,
    /// The stream function on a fixed mesh.
    #[serde(rename = "stream-function")]
    StreamFunction,
    /// The through-flow, corrected by blade-to-blade solutions until the two agree.
    Quasi3d,
}

impl Method {
    /// As it follows "by".
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Meanline => "the mean line",
            Self::Throughflow => "the through-flow",
            Self::StreamFunction => "the stream function",
            Self::Quasi3d => "the quasi-3D loop",
        }
    }

    /// The one that follows its speed line.
    pub(crate) fn of_line(self) -> Self {
        if self == Self::Quasi3d { Self::Throughflow } else { self }
    }
}
