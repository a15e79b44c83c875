//! The blades of one pitch as closed solids in binary STL, in millimetres round the z axis.

use super::files::{Files, refused};
use crate::error::Error;
use crate::geometry::Blade;
use crate::machine::Machine;
use nalgebra::{Rotation3, Vector3};

const SURFACES: usize = 41;
/// Sides that are nearer than this share of the blade's length meet.
const CLOSED: f64 = 2e-5;

type Triangle = [Vector3<f32>; 3];

/// Anticlockwise from outside. `None` if the blade has no thickness somewhere.
fn solid(blade: &Blade, index: usize) -> Option<Vec<Triangle>> {
    let (skin, least) = (blade.skin(index, SURFACES), CLOSED * blade.length().at(0.5));
    let last = skin[0].len() - 1;
    let is_closed = |k: usize| {
        skin.iter().any(|nodes| (nodes[k].1[1] - nodes[k].1[0]) * nodes[k].0.r() < least)
    };
    // The nodes crowd so near the edges that a cusp closes over several of them.
    let (from, to) = ((0..last).find(|&k| !is_closed(k))?, (0..=last).rfind(|&k| !is_closed(k))?);
    if from > last / 8 || to < last - last / 8 || (from..to).any(is_closed) {
        return None;
    }
    let nodes: Vec<usize> = (from > 0)
        .then_some(0)
        .into_iter()
        .chain(from..=to)
        .chain((to < last).then_some(last))
        .collect();
    let corner = |j: usize, k: usize, side: usize| {
        let (place, [lower, upper]) = skin[j][k];
        let theta =
            if (from..=to).contains(&k) { [lower, upper][side] } else { 0.5 * (lower + upper) };
        let turn = Rotation3::from_axis_angle(&Vector3::z_axis(), theta);
        (turn * Vector3::new(place.r(), 0.0, place.z()) * 1e3).cast::<f32>()
    };
    let round: Vec<(usize, usize)> =
        nodes.iter().map(|&k| (k, 0)).chain(nodes.iter().rev().map(|&k| (k, 1))).collect();
    let mut quads = Vec::new();
    for (&(k, side), &(next, other)) in round.iter().zip(round.iter().cycle().skip(1)) {
        quads.extend((1..SURFACES).map(|j| {
            [
                corner(j - 1, k, side),
                corner(j, k, side),
                corner(j, next, other),
                corner(j - 1, next, other),
            ]
        }));
    }
    for pair in nodes.windows(2) {
        let cap = |j: usize| {
            [
                corner(j, pair[0], 0),
                corner(j, pair[1], 0),
                corner(j, pair[1], 1),
                corner(j, pair[0], 1),
            ]
        };
        let [a, b, c, d] = cap(SURFACES - 1);
        quads.extend([cap(0), [d, c, b, a]]);
    }
    let triangles = quads.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
    Some(triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect())
}

fn normal([a, b, c]: &Triangle) -> Vector3<f32> {
    let cross = (b - a).cross(&(c - a));
    cross / cross.norm().max(f32::MIN_POSITIVE)
}

pub(super) fn rows(machine: &Machine) -> Result<Files, Error> {
    let file = |(number, (_, row)): (usize, (usize, &crate::machine::Row))| {
        let solids: Option<Vec<_>> =
            (0..row.blade.profiles[0].len()).map(|index| solid(&row.blade, index)).collect();
        let triangles = solids
            .ok_or_else(|| {
                refused(
                    &format!("the blades of row {number} have no thickness in places"),
                    "give them one",
                )
            })?
            .concat();
        let mut bytes = format!(
            "{:80}",
            format!("bladerow: one of {} pitches round z, in mm", row.blade.count)
        )
        .into_bytes();
        bytes.extend((triangles.len() as u32).to_le_bytes());
        for triangle in &triangles {
            bytes.extend(
                [normal(triangle)]
                    .iter()
                    .chain(triangle)
                    .flatten()
                    .flat_map(|part| part.to_le_bytes())
                    .chain([0, 0]),
            );
        }
        Ok((format!("row-{number:02}.stl"), bytes))
    };
    (1..).zip(machine.rows()).map(file).collect()
}
