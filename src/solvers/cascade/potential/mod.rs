//! The conservative full potential, with integral boundary layers.

mod element;
mod equations;
mod flow;
mod newton;
mod outcome;
mod viscous;

use super::ends::Ends;
use super::grid::{Fineness, Finest, Grid, Layering};
use super::{Failure, Problem, Solution};
use crate::cases::cascade::{Rate, Viscous};
use flow::Potential;

const FINEST_INVISCID: Finest = Finest { nose: 5e-5, trailing_edge: 4e-4 };
/// Cells far shorter than a boundary layer is thick would resolve nothing real.
const FINEST_VISCOUS: Finest = Finest { nose: 3e-4, trailing_edge: 3e-3 };
/// The longest cell between two blocks, over the pitch.
const OUTER_CELL: f64 = 0.2;
/// Below this fraction of the throat's sonic flow, a failure is not put down to choking.
const MAY_CHOKE: f64 = 0.9;

/// The conservative full potential (Jameson, Numerical Computation of Transonic Flows with Shock
/// Waves; Holst, NASA TM-84310), on a rotating stream surface of thickness b:
///
/// ```text
/// ∂(r b ρ Vm)/∂m + ∂(b ρ Wθ)/∂θ = 0      V = ∇φ      h = I + (Ω²r² - W²)/2
/// ```
pub(crate) fn by_potential(problem: &Problem) -> Result<Solution, Failure> {
    // 1. Tabulate the isentrope, and find the uniform flows at the two ends.
    let ends = Ends::new(problem)?;

    // 2. Lay an O grid round each blade.
    let grid = Grid::new(
        ends.geometry,
        Fineness {
            refinement: problem.refinement,
            finest: if problem.viscous.is_some() { FINEST_VISCOUS } else { FINEST_INVISCID },
            outer_cell: OUTER_CELL,
            layering: Layering::Stretched,
        },
    )?;

    // 3. Solve for the potential, and for the boundary layers with it.
    solve(&ends, &grid, problem.viscous)
        // 4. If that fails, ask whether the passage is choked.
        .map_err(|failure| choked(problem, &ends, &grid).unwrap_or(failure))
}

fn solve(ends: &Ends, grid: &Grid, viscous: Option<Viscous>) -> Result<Solution, Failure> {
    let mut flow = Potential::solved(ends, grid)?;
    let layers = viscous.map(|viscous| viscous::couple(&mut flow, viscous)).transpose()?;
    flow.solution(layers.as_ref())
}

/// The flow at a sonic exit is the surest figure for choking, and the only one with the layers in it.
fn choked(problem: &Problem, ends: &Ends, grid: &Grid) -> Option<Failure> {
    if !ends.is_beyond(MAY_CHOKE * ends.capacity()?) {
        return None;
    }
    let sonic = Ends::new(&Problem { rate: Rate::ExitMach(1.0), ..*problem }).ok()?;
    let most = solve(&sonic, grid, problem.viscous).ok()?;
    ends.is_beyond(most.mass_flow)
        .then_some(Failure::Choked { flow: most.mass_flow, viscous: most.reynolds.is_some() })
}
