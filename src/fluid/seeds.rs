//! States on a grid over the whole range of a fluid, from which a search for another one starts.

use super::equation::Properties;
use super::range::Range;
use crate::numerics::{lerp, roots};
use std::sync::OnceLock;

const ROWS: usize = 32;
const COLUMNS: usize = 40;
/// The ends of the seeds' density coordinate, ln δ + 3δ, which is even in both gases and liquids.
const CROWDING: [f64; 2] = [-7.0, 13.0];

/// A row of one temperature, and a column of one reduced density δ.
pub(super) type Cell = (usize, usize);

/// Each is evaluated when it is first needed.
#[derive(Debug)]
pub(super) struct Seeds {
    ln_temperatures: [f64; 2],
    states: Vec<OnceLock<Option<Properties>>>,
}

impl Seeds {
    pub fn new(range: &Range) -> Self {
        Self {
            ln_temperatures: [range.coldest, range.hottest].map(f64::ln),
            states: vec![OnceLock::new(); ROWS * COLUMNS],
        }
    }

    pub fn cells() -> impl Iterator<Item = Cell> {
        (0..ROWS).flat_map(|row| (0..COLUMNS).map(move |column| (row, column)))
    }

    /// The nearest one.
    pub fn cell(&self, ln_temperature: f64, delta: f64) -> Cell {
        let index = |x: f64, [low, high]: [f64; 2], count: usize| {
            (((x - low) / (high - low) * count as f64) as usize).min(count - 1)
        };
        (
            index(ln_temperature, self.ln_temperatures, ROWS),
            index(delta.ln() + 3.0 * delta, CROWDING, COLUMNS),
        )
    }

    /// `evaluate` is given the cell's temperature and δ.
    pub fn get(
        &self,
        (row, column): Cell,
        evaluate: impl FnOnce(f64, f64) -> Option<Properties>,
    ) -> Option<&Properties> {
        let at_centre = || {
            let [coldest, hottest] = self.ln_temperatures;
            let temperature = lerp(coldest, hottest, (row as f64 + 0.5) / ROWS as f64).exp();
            let crowding = lerp(CROWDING[0], CROWDING[1], (column as f64 + 0.5) / COLUMNS as f64);
            let ln_delta = roots::bracketed(|x| x + 3.0 * x.exp() - crowding, -10.0, 2.0, 1e-2)?;
            evaluate(temperature, ln_delta.exp())
        };
        self.states[row * COLUMNS + column].get_or_init(at_centre).as_ref()
    }
}
