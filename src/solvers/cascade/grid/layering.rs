//! How the points lie along a grid line, from the wall outwards.

use crate::numerics::{fractions, roots};

/// The cells of a `Stretched` line.
const LAYERS: f64 = 16.0;
/// How fast the cells of a `Graded` line grow, without and with a boundary layer; and how many more
/// it has that do not.
const GROWTH: [f64; 2] = [0.25, 0.15];
const EVEN: f64 = 12.0;

#[derive(Debug, Clone, Copy)]
pub(in crate::solvers::cascade) enum Layering {
    /// The cells grow all the way, which suits a potential.
    Stretched,
    /// They grow and then stay even, so that shocks are sharp everywhere. The first has this
    /// height, or one that suits its length.
    Graded(Option<f64>),
}

/// The cells that grow over a distance, from the `first` or else from the `usual` one.
fn growing(first: Option<f64>, usual: f64, distance: f64) -> f64 {
    let growth = GROWTH[usize::from(first.is_some())];
    (growth * distance / first.unwrap_or(usual)).ln_1p() / growth
}

impl Layering {
    /// Before any refinement.
    pub(super) fn count(self, pitch: f64, chord: f64) -> f64 {
        match self {
            Self::Stretched => LAYERS,
            Self::Graded(first) => growing(first, 0.005 * chord, 0.4 * pitch) + EVEN,
        }
    }

    /// The fractions of a line's `length` at which its points lie, above a wall cell of this `size`.
    pub(super) fn stretching(self, size: f64, length: f64, layers: usize) -> Vec<f64> {
        let Self::Graded(first) = self else {
            let slope = (0.7 * size / length * LAYERS).min(0.6);
            let stretch = roots::bracketed(|a: f64| (a / a.exp_m1() / slope).ln(), 0.5, 30.0, 1e-6)
                .unwrap_or(30.0);
            return fractions(layers + 1)
                .map(|t| (stretch * t).exp_m1() / stretch.exp_m1())
                .collect();
        };
        let cells = |share: f64| growing(first, 0.4 * size, share * length) + EVEN * share;
        let share = |t: f64| {
            roots::bracketed(|share| cells(share) - t * cells(1.0), 0.0, 1.0, 1e-12).unwrap_or(t)
        };
        fractions(layers + 1).map(share).collect()
    }
}
