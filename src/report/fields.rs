//! The field of a finite-volume solution, in the text forms of VTK and PLOT3D.
//!
//! x is the meridional distance and y is r·θ. Values are SI, and velocities are in the blades' frame.

use crate::numerics::Point;
use crate::results::{CascadeResult, Field};
use crate::solvers::cascade::Node;

/// A PLOT3D file has no fluid: its readers take a perfect gas with γ = 1.4.
const GAMMA_LESS_ONE: f64 = 0.4;

type Value = fn(&Node) -> f64;

fn place(field: &Field, node: &Node) -> Point {
    field.geometry.sheet.physical(node.place)
}

/// One grid of four-sided cells, as a legacy file.
pub(super) fn vtk(field: &Field) -> String {
    let nodes = || field.blocks.iter().flatten().flatten();
    let (mut quads, mut first) = (Vec::new(), 0);
    for block in &field.blocks {
        let layers = block[0].len();
        for at in (0..(block.len() - 1) * layers).filter(|at| (at + 1) % layers > 0) {
            let at = first + at;
            quads.push(format!("4 {at} {} {} {}\n", at + 1, at + layers + 1, at + layers));
        }
        first += block.len() * layers;
    }
    let vectors = |of: &dyn Fn(&Node) -> Point| -> String {
        nodes().map(of).map(|own| format!("{:e} {:e} 0\n", own.x, own.y)).collect()
    };
    let scalars: [(&str, Value); 5] = [
        ("mach", |node| node.mach),
        ("pressure", |node| node.pressure),
        ("density", |node| node.density),
        ("enthalpy", |node| node.enthalpy),
        ("entropy_rise", |node| node.entropy_rise),
    ];
    let scalars = scalars.map(|(name, value)| {
        let values: String = nodes().map(|node| format!("{:.7e}\n", value(node))).collect();
        format!("SCALARS {name} double 1\nLOOKUP_TABLE default\n{values}")
    });
    let count = quads.len();
    [
        "# vtk DataFile Version 3.0\nbladerow cascade\nASCII\nDATASET UNSTRUCTURED_GRID\n".into(),
        format!("POINTS {first} double\n{}", vectors(&|node| place(field, node))),
        format!("CELLS {count} {}\n{}", 5 * count, quads.concat()),
        format!("CELL_TYPES {count}\n{}", "9\n".repeat(count)),
        format!("POINT_DATA {first}\nVECTORS velocity double\n{}", vectors(&|node| node.velocity)),
        scalars.concat(),
    ]
    .concat()
}

/// The grid file and the solution file: two-dimensional, with a block for each blade. The first
/// index runs from the wall outwards.
///
/// The energy is p/0.4 + ρW²/2, so a reader derives the true pressure in any fluid. The Mach number
/// that it derives is true where ρa²/p is 1.4.
pub(super) fn plot3d(field: &Field, result: &CascadeResult) -> [String; 2] {
    let sizes = field.blocks.iter().map(|block| format!("{} {}\n", block[0].len(), block.len()));
    let header = format!("{}\n{}", field.blocks.len(), sizes.collect::<String>());
    let conditions = format!(
        "{} {} {} 0\n",
        result.inlet.as_ref().map_or(0.0, |inlet| inlet.mach),
        result.inlet_angle.unwrap_or(0.0),
        result.reynolds.unwrap_or(0.0)
    );
    let (mut grid, mut solution) = (header.clone(), header);
    let conserved: [Value; 4] = [
        |node| node.density,
        |node| node.density * node.velocity.x,
        |node| node.density * node.velocity.y,
        |node| {
            node.pressure / GAMMA_LESS_ONE + 0.5 * node.density * node.velocity.dot(node.velocity)
        },
    ];
    for block in &field.blocks {
        let column = |value: &dyn Fn(&Node) -> f64| -> String {
            block.iter().flatten().map(|node| format!("{:e}\n", value(node))).collect()
        };
        grid.extend([Point::z, Point::r].map(|part| column(&|node| part(place(field, node)))));
        solution += &conditions;
        solution.extend(conserved.map(|value| column(&value)));
    }
    [grid, solution]
}
