//! The conservative full potential, with integral boundary layers.

mod element;
mod equations;
mod flow;
mod newton;
mod outcome;
mod viscous;

use super::{Failure, Problem, Solution, ends, grid};
use crate::cases::cascade::Rate;

/// Conservative full potential, with boundary layers if the problem is viscous.
pub(crate) fn by_potential(problem: &Problem) -> Result<Solution, Failure> {
    let ends = ends::Ends::new(problem)?;
    // Cells far shorter than a boundary layer is thick would resolve nothing real.
    let finest = if problem.viscous.is_some() { [3e-4, 3e-3] } else { [5e-5, 4e-4] };
    let (refinement, layering) = (problem.refinement, grid::Layering::Stretched);
    let fineness = grid::Fineness { refinement, finest, outer_cell: 0.2, layering };
    let grid = grid::Grid::new(&problem.setting.lattice, fineness)?;
    let solve = |ends: &ends::Ends| {
        let mut flow = flow::Potential::solved(ends, &grid)?;
        let layers = problem.viscous.map(|viscous| viscous::couple(&mut flow, viscous));
        flow.solution(layers.transpose()?.as_ref())
    };
    solve(&ends).map_err(|failure| {
        if !ends.capacity().is_some_and(|most| ends.is_beyond(0.9 * most)) {
            return failure;
        }
        // The flow at a sonic exit is the surest figure, and the only one with the layers in it.
        let sonic = ends::Ends::new(&Problem { rate: Rate::ExitMach(1.0), ..*problem });
        match sonic.and_then(|ends| solve(&ends)) {
            Ok(most) if ends.is_beyond(most.mass_flow) => {
                Failure::Choked { flow: most.mass_flow, viscous: most.reynolds.is_some() }
            }
            _ => failure,
        }
    })
}
