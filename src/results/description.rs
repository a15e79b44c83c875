//! The geometry that follows from a stage file. Its fields are the JSON keys: SI units, but degrees
//! and rpm.

use super::GeometrySheet;
use serde::Serialize;

/// A machine as it was understood. Lengths are in metres and angles in degrees.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Description {
    /// The machine's name.
    pub name: String,
    /// The fluid's name.
    pub fluid: String,
    /// Every row and duct in flow order, the gaps between rows too.
    pub components: Vec<ComponentDescription>,
    /// What the file left out, and what was taken in its place.
    pub defaults: Vec<String>,
    /// What in the file may not be what was meant.
    pub warnings: Vec<String>,
}

/// A row or a duct.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ComponentDescription {
    /// Its name.
    pub name: String,
    /// Where it starts.
    pub inlet: EdgeDescription,
    /// Where it ends.
    pub exit: EdgeDescription,
    /// `None` for a duct.
    pub row: Option<RowDescription>,
}

/// The two ends of an edge, each as z and r.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct EdgeDescription {
    /// On the hub.
    pub hub: [f64; 2],
    /// On the shroud.
    pub shroud: [f64; 2],
}

/// The blades of a row. Triples are hub, mid-span and shroud.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct RowDescription {
    /// Main blades.
    pub blades: usize,
    /// Splitter blades.
    pub splitters: usize,
    /// Zero for a stator.
    pub speed_rpm: f64,
    /// Of the camber line at the leading edge.
    pub inlet_angle: [f64; 3],
    /// Of the camber line at the trailing edge.
    pub exit_angle: [f64; 3],
    /// Along the meridional direction.
    pub length: [f64; 3],
    /// Chord over pitch, splitters included.
    pub solidity: [f64; 3],
    /// The least opening in one main pitch.
    pub throat: [f64; 3],
    /// Of the whole row.
    pub throat_area: f64,
    /// Whether neighbouring blades face each other at every span.
    pub covered: bool,
    /// Its kind, which picks the default loss model.
    pub family: String,
    /// What sets the exit flow.
    pub exit_flow: String,
    /// The correlations for its stall, and for its losses where they are predicted.
    pub loss_model: String,
    /// Its shape along the chord, and the figures that are measured on it.
    pub sheet: GeometrySheet,
}
