//! Rows that were written as laws, and how closely those fit.

use crate::error::Error;
use crate::formats::StageFile;
use serde::Serialize;
use std::path::Path;

/// A machine whose rows have laws. Its fields are the JSON keys: SI units, but degrees.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct LawsResult {
    /// The machine's name.
    pub name: String,
    /// The distance that was aimed at, over the chord.
    pub tolerance: f64,
    /// Those that were fitted, in flow order.
    pub rows: Vec<FittedRow>,
    /// What deserves doubt.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(super) file: StageFile,
}

/// The laws of one row against the blade that it had. Pairs are the old value and the new.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FittedRow {
    /// Its name.
    pub name: String,
    /// The greatest distance between the old surface and the new, splitters included, over the chord.
    pub deviation: f64,
    /// The root mean square of that distance.
    pub rms_deviation: f64,
    /// The greatest distance, as a length.
    pub distance: f64,
    /// Of the whole row.
    pub throat_area: [f64; 2],
    /// Of the camber line at the leading edge, at mid-span.
    pub inlet_angle: [f64; 2],
    /// The same at the trailing edge.
    pub exit_angle: [f64; 2],
    /// The control points at each span, of the main blade and then of each fitted splitter.
    pub laws: Vec<LawPoints>,
    /// The distances on the main blade, at the hub, mid-span and the shroud.
    pub sections: Vec<SectionDeviation>,
}

/// The control points of one blade at one span.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct LawPoints {
    /// 0 for the main blade, and then the splitters.
    pub blade: usize,
    /// From 0 at the hub to 1.
    pub span: f64,
    /// Of the blade's own meridional length.
    pub chord_fraction: Vec<f64>,
    /// As the file counts it.
    pub angle: Vec<f64>,
    /// Normal to the camber line.
    pub thickness: Vec<f64>,
}

/// How far the new blade lies outside the old one along a section, over the chord.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SectionDeviation {
    /// From 0 at the hub to 1.
    pub span: f64,
    /// Along the meridional direction.
    pub chord_fraction: Vec<f64>,
    /// On the suction side.
    pub suction: Vec<f64>,
    /// On the pressure side.
    pub pressure: Vec<f64>,
}

impl LawsResult {
    /// The stage file with the laws in it, and its comments.
    pub fn file(&self) -> &StageFile {
        &self.file
    }

    /// Writes that file. One that is there already is replaced only if `force` is set.
    pub fn save(&self, path: impl AsRef<Path>, force: bool) -> Result<(), Error> {
        self.file.save(path, force)
    }
}
