//! The flow from blade to blade on a stream surface of revolution. `docs/cascade.md` has the methods.
//!
//! Places are in the conformal plane. Velocities are true ones, in the blades' frame.

mod ends;
mod gas;
mod grid;
mod layer;
mod potential;
mod streamline;
mod viscous;
mod volumes;

pub(crate) use ends::Plane;
pub(crate) use streamline::by_streamlines;
pub(crate) use volumes::by_volumes;

use crate::cases::cascade::{Rate, Setting, Viscous};
use crate::fluid::FluidError;
use crate::numerics::Point;

/// The dead air behind a base closes within this many of its widths: so gently that it adds little
/// drag to that of the base pressure.
const DEAD_AIR: f64 = 8.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub setting: &'a Setting,
    pub angle: f64,
    pub rate: Rate,
    /// Beside a rate at the inlet; only finite volumes take it.
    pub back: Option<Back>,
    pub viscous: Option<Viscous>,
    pub refinement: f64,
}

/// What places the shocks of a passage whose inflow does not.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Back {
    /// Isentropic, at the mixed-out pressure.
    Mach(f64),
    /// The exit has this pressure at the inlet's own flow, and less at a lower one.
    Throttle(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Failure {
    Fluid(FluidError),
    /// No grid without folds could be made near this place.
    Grid(Point),
    /// A splitter ends so far ahead of the main blades that their passages join again.
    ShortSplitter,
    /// The inflow is supersonic.
    Supersonic,
    /// This is the most that one pitch passes.
    Choked {
        flow: f64,
        /// The boundary layers' displacement is in it.
        viscous: bool,
    },
    /// With the mass flow and the peak Mach number of the last flow found on the way, if any was.
    NotConverged(Option<[f64; 2]>),
    /// The boundary layers did not settle; they are worst here.
    Layers(Point),
    /// The streamline method met a sonic flow here.
    Sonic(Point),
    /// The finite volumes reached no steady flow.
    Unsteady,
    /// Their table of the fluid is not true to it here.
    Table(Point),
}

/// The flow at the edge of the boundary layer.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SurfacePoint {
    pub place: Point,
    pub speed: f64,
    pub mach: f64,
    pub pressure: f64,
    pub layer: Option<layer::Profile>,
}

#[derive(Debug, Clone)]
pub(crate) struct Solution {
    /// Through one pitch of the main blades.
    pub mass_flow: f64,
    pub inlet: Plane,
    /// Mixed out.
    pub exit: Plane,
    /// The exit's total pressure and speed, had there been no loss at the same static pressure.
    pub ideal: [f64; 2],
    /// For each blade its +y side and its other, from the least x.
    pub sides: Vec<[Vec<SurfacePoint>; 2]>,
    /// The pressure's torque on the fluid, over the mass flow.
    pub pressure_torque: f64,
    /// At the main blade's trailing edge.
    pub base_pressure: f64,
    /// Cells with the speed and the Mach number at their corners.
    pub field: Vec<[(Point, [f64; 2]); 4]>,
    pub reynolds: Option<f64>,
    /// It passes all that it can.
    pub choked: bool,
    pub captured: Option<Captured>,
}

/// What only finite volumes give.
#[derive(Debug, Clone)]
pub(crate) struct Captured {
    /// The exit pressure that was asked for cannot reach the blades.
    pub is_overloaded: bool,
    pub shock_entropy: f64,
    /// The flow that leaves, over that which enters, less one.
    pub imbalance: f64,
    /// For each blade, the grid lines round it, each from the wall.
    pub blocks: Vec<Vec<Vec<Node>>>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub place: Point,
    pub velocity: Point,
    pub pressure: f64,
    pub density: f64,
    pub mach: f64,
    pub enthalpy: f64,
    pub entropy_rise: f64,
}

impl From<FluidError> for Failure {
    fn from(error: FluidError) -> Self {
        Self::Fluid(error)
    }
}

/// Conservative full potential, with boundary layers if the problem is viscous.
pub(crate) fn by_potential(problem: &Problem) -> Result<Solution, Failure> {
    let ends = ends::Ends::new(problem)?;
    // Cells far shorter than a boundary layer is thick would resolve nothing real.
    let finest = if problem.viscous.is_some() { [3e-4, 3e-3] } else { [5e-5, 4e-4] };
    let (refinement, layering) = (problem.refinement, grid::Layering::Stretched);
    let fineness = grid::Fineness { refinement, finest, border: 0.2, layering };
    let grid = grid::Grid::new(&problem.setting.lattice, fineness)?;
    let solve = |ends: &ends::Ends| {
        let mut flow = potential::Potential::solved(ends, &grid)?;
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
