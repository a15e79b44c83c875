//! What the search needs to know of a kind of machine.

use super::process::{Process, Tune};
use super::search::DesignVariable;
use super::sketch::Sketch;
use crate::cases::Duty;
use crate::fluid::FluidError;

pub(super) struct Sizer {
    /// The first sets the shaft speed, unless the duty does.
    pub variables: &'static [DesignVariable],
    pub efficiency: f64,
    /// In a stage.
    pub rows: usize,
    pub most_stages: usize,
    pub size: fn(&Process, &[f64], usize) -> Result<Sketch, FluidError>,
}

impl Sizer {
    pub fn variables(&self, duty: &Duty) -> impl Iterator<Item = (usize, &DesignVariable)> {
        self.variables.iter().enumerate().skip(usize::from(duty.shaft_speed.is_some()))
    }

    pub fn usual(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.usual).collect()
    }

    pub fn departure(&self, choices: &[f64]) -> f64 {
        let each = self.variables.iter().zip(choices);
        each.map(|(variable, own)| {
            ((own - variable.usual) / (variable.range[1] - variable.range[0])).powi(2)
        })
        .sum()
    }

    pub fn named<'a>(
        &'a self,
        choices: &'a [f64],
    ) -> impl Iterator<Item = (&'static str, f64)> + 'a {
        self.variables.iter().map(|variable| variable.name).zip(choices.iter().copied())
    }

    pub fn first_tune(&self) -> Tune {
        Tune { efficiency: self.efficiency, scale: 1.0 }
    }
}
