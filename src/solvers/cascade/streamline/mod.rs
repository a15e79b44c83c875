//! The streamline-curvature method, for inviscid subsonic flow.

mod equations;
mod layout;
mod newton;
mod outcome;
mod passage;

use super::ends::{Ends, Goal};
use super::{Failure, Problem, Solution};
use passage::Passage;

/// Wilkinson's method (ARC R&M 3704, 1970), with Newton's method in place of its damped sweeps.
///
/// The stations are lines of constant x. Each stream tube passes its fraction of the flow, and no
/// absolute circulation is left round any point of a streamline. That holds on the stagnation
/// streamlines too, which so find their own shape, and at the trailing edges, where it is Kutta's
/// condition.
pub(crate) fn by_streamlines(problem: &Problem) -> Result<Solution, Failure> {
    // 1. Tabulate the isentrope, and find the uniform flows at the two ends.
    let ends = Ends::new(problem)?;

    // 2. Lay out the stations, with streamlines that follow the blades.
    let (passage, guess) = Passage::new(&ends, problem.refinement);
    let mass_flow = ends.mass_flow(guess[guess.len() - 1]).0;

    // 3. Move the streamlines until continuity and the velocity gradient agree.
    let values = passage.solve(&guess);

    // 4. Extrapolate the speeds to the blades. If there is no flow, ask whether it is choked.
    values
        .and_then(|values| passage.solution(&values))
        .map_err(|failure| choked(&ends, mass_flow).unwrap_or(failure))
}

fn choked(ends: &Ends, mass_flow: f64) -> Option<Failure> {
    let most = ends.capacity()?;
    (matches!(ends.goal, Goal::Inlet(_)) && mass_flow > most)
        .then_some(Failure::Choked { flow: most, viscous: false })
}
