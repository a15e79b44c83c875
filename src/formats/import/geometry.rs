//! The walls and rows that each format is read into.

use crate::formats::writer::{InletSpec, SurfaceSection, TargetSpec};
use crate::numerics::Point;

#[derive(Debug, Default)]
pub(super) struct Row {
    pub name: Option<String>,
    pub count: Option<usize>,
    /// In rad/s, towards +θ.
    pub shaft_speed: Option<f64>,
    /// At the hub and at the tip, each at the leading and the trailing edge.
    pub gaps: [Option<[f64; 2]>; 2],
    /// The main blade and its splitters, each from the hub.
    pub blades: Vec<Vec<SurfaceSection>>,
}

/// What the files give, in their own unit of length.
#[derive(Debug, Default)]
pub(super) struct Geometry {
    pub walls: [Vec<Point>; 2],
    pub rows: Vec<Row>,
    /// That unit in metres, if they say.
    pub unit: Option<f64>,
    /// The reader has turned the lengths into metres already.
    pub is_scaled: bool,
    /// The flow, if they hold one.
    pub flow: Option<Inflow>,
}

/// The state at the inlet, and what fixes the operating point.
#[derive(Debug, Clone, Copy)]
pub(super) struct Inflow {
    pub inlet: InletSpec,
    pub target: TargetSpec,
}
