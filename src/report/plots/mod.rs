//! The plots of each command.

mod cascade;
mod fluid;
mod geometry;
mod inverse;
mod machine;
mod map;
mod meridional;
mod row;
mod sections;
mod solid;
mod sweep;

pub(super) use cascade::{of_cascade, of_cascade_sweep, passage};
pub(super) use fluid::of_state;
pub(super) use geometry::of_geometry;
pub(super) use inverse::of_inverse;
pub(super) use machine::{channel, choke_margins};
pub(super) use map::of_map;
pub(super) use sweep::of_sweep;

use super::figure::Figure;
use crate::machine::Machine;
use crate::results::RunResult;

/// In the order of the report's page.
pub(super) fn of_run(machine: &Machine, result: &RunResult) -> Vec<Figure> {
    let mut figures: Vec<Figure> = choke_margins("choke-margins", result).into_iter().collect();
    if result.stations.is_empty() {
        return figures;
    }
    figures.extend(machine::losses(result));
    let has_span = result.stations[0].points.len() > 1;
    figures.push(if has_span {
        meridional::flow(result)
    } else {
        Figure { file: "flow-path".into(), ..geometry::flow_path(machine) }
    });
    figures.extend(solid::rows(machine, "rows-3d"));
    figures.push(machine::enthalpy_entropy(machine, result));
    figures.extend(fluid::of_flow(&machine.fluid, result));
    figures.extend(row::triangles(result));
    if !has_span {
        return figures;
    }
    figures.extend((0..result.rows.len()).map(|index| row::surface_velocities(result, index)));
    figures.extend(sections::of_sections(result));
    figures.extend((0..result.rows.len()).map(|index| row::profiles(result, index)));
    figures.push(row::machine_profiles(result));
    figures
}
