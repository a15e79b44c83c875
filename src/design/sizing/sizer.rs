//! What the search needs to know of a kind of machine.

use super::process::Process;
use super::search::DesignVariable;
use super::sketch::Sketch;
use crate::fluid::FluidError;

#[derive(Clone)]
pub(super) struct Sizer {
    /// The first sets the shaft speed, unless the duty does.
    pub variables: Vec<DesignVariable>,
    pub efficiency: f64,
    /// In a stage.
    pub rows: usize,
    /// More work in a compressor's stages makes the flow denser and slower, and they then do more still.
    /// This is the rise of a stage's work, for each unit of ln(pressure ratio) that is gained up to it.
    pub compounding: f64,
    /// Its margins hang on a degree of incidence, so each trial of the search is tuned anew.
    pub is_sensitive: bool,
    pub size: fn(&Process, &[f64], usize) -> Result<Sketch, FluidError>,
}

impl Sizer {
    pub fn usual(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.usual).collect()
    }

    fn free<'a>(&'a self, choices: &'a [f64]) -> impl Iterator<Item = (&'a DesignVariable, f64)> {
        self.variables.iter().zip(choices.iter().copied()).filter(|(own, _)| own.is_free())
    }

    pub fn departure(&self, choices: &[f64]) -> f64 {
        self.free(choices).map(|(own, value)| ((value - own.usual) / own.width()).powi(2)).sum()
    }

    /// Those that the search is free to make.
    pub fn named<'a>(&'a self, choices: &'a [f64]) -> impl Iterator<Item = (&'static str, f64)> {
        self.free(choices).map(|(variable, value)| (variable.name, value))
    }
}
