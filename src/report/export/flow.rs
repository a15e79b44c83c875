//! The meridional flow as a VTK grid, and as boundary conditions for CFD.

use super::files::Files;
use crate::report::csv;
use crate::results::{PointResult, RunResult};
use serde_json::json;

/// Axial, radial and tangential.
fn velocity(point: &PointResult) -> [f64; 3] {
    let (sin, cos) = point.slope.to_radians().sin_cos();
    [point.meridional_velocity * cos, point.meridional_velocity * sin, point.tangential_velocity]
}

/// A legacy structured grid, with x = z and y = r.
pub(super) fn vtk(result: &RunResult) -> Files {
    let points: Vec<&PointResult> =
        result.stations.iter().flat_map(|station| &station.points).collect();
    let triples = |of: fn(&PointResult) -> [f64; 3]| -> String {
        points
            .iter()
            .map(|point| of(point))
            .map(|[x, y, z]| format!("{x:e} {y:e} {z:e}\n"))
            .collect()
    };
    let mut text = format!(
        "# vtk DataFile Version 3.0\nbladerow meridional flow\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS {} {} 1\nPOINTS {count} double\n{}POINT_DATA {count}\nVECTORS velocity double\n{}",
        result.stations[0].points.len(),
        result.stations.len(),
        triples(|point| [point.z, point.r, 0.0]),
        triples(velocity),
        count = points.len(),
    );
    let values: Vec<serde_json::Value> = points.iter().map(|point| json!(point)).collect();
    let names = values[0].as_object().into_iter().flat_map(|own| own.keys());
    for name in names.filter(|name| !["z", "r"].contains(&name.as_str())) {
        text += &format!("SCALARS {name} double 1\nLOOKUP_TABLE default\n");
        text.extend(values.iter().map(|own| format!("{}\n", own[name])));
    }
    vec![("meridional.vtk".into(), text.into())]
}

pub(super) fn boundaries(result: &RunResult) -> Files {
    let edges = (1..).zip(&result.rows).flat_map(|(number, row): (usize, _)| {
        [("inlet", &row.inlet), ("exit", &row.exit)]
            .map(|(end, edge)| (format!("row-{number:02}-{end}"), edge.station))
    });
    let planes =
        [("inlet".into(), 0), ("exit".into(), result.stations.len() - 1)].into_iter().chain(edges);
    let record = |point: &PointResult| {
        let ([axial, radial, tangential], speed) =
            (velocity(point), point.meridional_velocity.hypot(point.tangential_velocity));
        [
            json!({"span": point.span, "z": point.z, "r": point.r, "total_pressure": point.total_pressure, "total_temperature": point.total_temperature}),
            json!({"pressure": point.pressure, "temperature": point.temperature, "density": point.density, "total_enthalpy": point.total_enthalpy}),
            json!({"axial_velocity": axial, "radial_velocity": radial, "tangential_velocity": tangential}),
            json!({"axial_cosine": axial / speed, "radial_cosine": radial / speed, "tangential_cosine": tangential / speed}),
        ]
    };
    planes
        .map(|(name, station)| {
            (
                format!("boundary-{name}.csv"),
                csv::of_records(result.stations[station].points.iter().map(record)),
            )
        })
        .collect()
}
