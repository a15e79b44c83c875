//! Wilkinson's streamline-curvature method (ARC R&M 3704, 1970), solved by Newton's method.
//!
//! The stations are lines of constant x. Each stream tube passes its share of the flow, and no
//! absolute circulation is left round any point of a streamline. That holds on the stagnation
//! streamlines too, which so find their own shape, and at the trailing edges, where it is Kutta's
//! condition.

mod equations;
mod layout;
mod newton;
mod outcome;
mod passage;

use super::ends::{Ends, Goal};
use super::{Failure, Problem, Solution};
use passage::Passage;

pub(crate) fn by_streamlines(problem: &Problem) -> Result<Solution, Failure> {
    let ends = Ends::new(problem)?;
    let (passage, guess) = Passage::new(&ends, problem.refinement);
    let asked = ends.mass_flow(guess[guess.len() - 1]).0;
    let found = passage
        .newton(guess)
        .ok_or(Failure::NotConverged(None))
        .and_then(|values| passage.solution(&values));
    found.map_err(|failure| match (ends.goal, ends.capacity()) {
        (Goal::Inlet(_), Some(most)) if asked > most => {
            Failure::Choked { flow: most, viscous: false }
        }
        _ => failure,
    })
}
