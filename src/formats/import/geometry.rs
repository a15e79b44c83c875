//! The walls and rows that each format is read into.

use crate::numerics::Point;

/// Meridional points and θ, in order round a section.
pub(super) type Loop = Vec<(Point, f64)>;

#[derive(Debug, Default)]
pub(super) struct Row {
    pub name: Option<String>,
    pub count: Option<usize>,
    /// In rad/s, towards +θ.
    pub shaft_speed: Option<f64>,
    /// At the leading and the trailing edge.
    pub gap: Option<[f64; 2]>,
    /// The main blade and its splitters, each from the hub.
    pub blades: Vec<Vec<Loop>>,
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
    /// The stage file's `inlet`, and the key that fixes its operating point.
    pub flow: Option<[String; 2]>,
}
