//! A row's geometry sheet. Its fields are the JSON keys: SI units, but degrees.

use serde::Serialize;

/// What is measured on a row's blades as they are drawn. Triples are the main blade's hub, mid-span
/// and shroud.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct GeometrySheet {
    /// The meridional length over the cosine of the stagger.
    pub chord: [f64; 3],
    /// The constant angle that would join the two ends of the camber line.
    pub stagger: [f64; 3],
    /// The greatest of a section's `thickness`. `None` if the section has no flanks.
    pub max_thickness: [Option<f64>; 3],
    /// The row's `throat` over one main pitch: at the exit of a turbine's row, and otherwise at the edge
    /// that is nearer to the throat.
    pub throat_over_pitch: [f64; 3],
    /// Between the flanks where the leading edge's rounding ends. `None` if the section has no flanks.
    pub inlet_wedge_angle: [Option<f64>; 3],
    /// The same at the trailing edge; negative if the blade thickens towards it.
    pub exit_wedge_angle: [Option<f64>; 3],
    /// Of the suction side, from the throat's foot to the trailing edge's rounding, and positive where
    /// it is convex. `None` unless the row is a turbine's and has its throat at the exit.
    pub uncovered_turning: [Option<f64>; 3],
    /// The chord fraction of that foot.
    pub throat_foot: [Option<f64>; 3],
    /// The main blade at hub, mid-span and shroud, and then each splitter likewise.
    pub sections: Vec<SheetSection>,
    /// The area between the blades.
    pub passage: SheetPassage,
}

/// One blade on one stream surface. The lists run from its leading to its trailing edge.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SheetSection {
    /// 0 for the main blade, and the splitters from 1 in order of θ.
    pub blade: usize,
    /// From 0 at the hub to 1 at the shroud.
    pub span: f64,
    /// The chord fractions between which the suction side is clear of the edges' roundings.
    pub suction_flank: Option<[f64; 2]>,
    /// The same for the pressure side.
    pub pressure_flank: Option<[f64; 2]>,
    /// From 0 at the main blade's leading edge to 1 at its trailing edge, along the meridional direction.
    pub chord_fraction: Vec<f64>,
    /// The meridional distance from the main blade's leading edge.
    pub m: Vec<f64>,
    /// Of the camber line.
    pub angle: Vec<f64>,
    /// The camber line's θ, from that of the main blade's leading edge at the hub.
    pub wrap: Vec<f64>,
    /// Of the camber surface from the hub-to-shroud line; positive if θ rises towards the shroud.
    pub lean: Vec<f64>,
    /// Normal to the camber line within the stream surface, as a stage file gives it. `None` at the edges.
    pub thickness: Vec<Option<f64>>,
    /// Normal to the camber surface, which is less where the blade leans.
    pub normal_thickness: Vec<Option<f64>>,
    /// Within the stream surface, 1/m; positive where the side is convex. `None` at the two ends.
    pub suction_curvature: Vec<Option<f64>>,
    /// The same for the pressure side.
    pub pressure_curvature: Vec<Option<f64>>,
    /// Of the stream surface, which at a span of 0 or 1 is the wall, 1/m; positive towards the shroud.
    pub meridional_curvature: Vec<Option<f64>>,
}

/// The flow area of a whole row.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SheetPassage {
    /// As in a section.
    pub chord_fraction: Vec<f64>,
    /// What the blades leave of the annulus there, normal to a flow that follows the camber.
    pub area: Vec<f64>,
    /// At mid-span, of the middle of each cross-section of the covered passage. There are none unless
    /// the row is `covered`.
    pub covered_chord_fraction: Vec<f64>,
    /// On those cross-sections, which run from blade to blade by the shortest way, as the throat does.
    pub covered_area: Vec<f64>,
    /// Of the middle of the throat, at mid-span.
    pub throat_chord_fraction: f64,
    /// Between the blades as they are drawn. It is the row's `throat_area` unless the file gives another.
    pub drawn_throat_area: f64,
}
