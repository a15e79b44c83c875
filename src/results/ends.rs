//! The ends of a speed line. The fields are the JSON keys.

use super::Method;
use serde::Serialize;

/// Where the machine chokes.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Choke {
    /// The largest flow on this speed line.
    pub mass_flow: Option<f64>,
    /// The first component that chokes.
    pub row: Option<String>,
    /// 1 less the present flow over the choking flow.
    pub margin: Option<f64>,
    /// Why a figure is missing, or how it must be read.
    pub reason: Option<String>,
    /// Each row at its present inlet state, or at the choking flow if more was asked for.
    pub rows: Vec<RowChoke>,
    /// The method that followed the speed line, if one did.
    pub method: Option<Method>,
    /// The flow is set by a throat that was generated from the `row`'s principal dimensions, and
    /// changes with it, at most in proportion.
    pub generated_throat: bool,
}

/// Where a compressor stalls.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Stall {
    /// The least stable flow on this speed line.
    pub mass_flow: f64,
    /// Total to total, there.
    pub pressure_ratio_tt: f64,
    /// The component that stalls, or that is nearest to it where the pressure peaks.
    pub component: String,
    /// The criterion that it meets.
    pub reason: String,
    /// Pressure ratio over mass flow at stall, over the same at the present point, less 1.
    /// It is negative just where the point is stalled; if it would not be, it is `None` and a warning says why.
    pub margin: Option<f64>,
    /// The method that followed the speed line.
    pub method: Method,
    /// The stall is the whole machine's, and no component's.
    #[serde(skip)]
    pub(crate) at_peak: bool,
}

/// The choking flow of one row, as a flow at the machine's inlet.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct RowChoke {
    /// The row's name.
    pub name: String,
    /// The least choking flow of its passage cross-sections.
    pub mass_flow: Option<f64>,
    /// 1 less the present flow over that flow.
    pub margin: Option<f64>,
    /// Why there is no figure, or how it must be read.
    pub reason: Option<String>,
}

/// A front row of an axial compressor that stalls while the machine stays stable.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FrontStall {
    /// The row's name.
    pub component: String,
    /// It is stalled below this flow.
    pub mass_flow: f64,
    /// It is stalled at the largest flow too, which `mass_flow` then is.
    pub up_to_choke: bool,
}

/// The greatest expansion that a turbine can take.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct LimitLoad {
    /// The component whose exit can pass no more.
    pub component: String,
    /// Inlet total over exit static.
    pub pressure_ratio_ts: f64,
    /// The mean line, unless the point's own method met the limit.
    pub method: Method,
}
