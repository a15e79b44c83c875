//! TurboGrid's curve files: x, y and z on each line, round the z axis.

use super::geometry::{Geometry, Row};
use super::lines::{Lines, cylindrical};
use crate::error::InputError;
use crate::formats::value::Read;
use crate::formats::writer::SurfaceSection;

pub(super) fn is_curve(file: &Lines) -> bool {
    [".curve", ".crv"].iter().any(|ending| file.name.ends_with(ending))
}

/// 0 for the hub's file, and 1 for the shroud's.
pub(super) fn wall(file: &Lines) -> Option<usize> {
    let is_called = |words: &&[&str]| words.iter().any(|word| file.name.contains(word));
    [&["hub"][..], &["shroud", "casing", "tip"]].iter().position(is_called)
}

/// A line that starts with ## begins a blade, and one with # a section.
fn blades(file: &Lines) -> Read<Vec<Vec<SurfaceSection>>> {
    let mut blades: Vec<Vec<(usize, SurfaceSection)>> = vec![Vec::new()];
    let mut is_new = true;
    for (index, (_, line)) in file.lines.iter().enumerate() {
        if line.starts_with('#') {
            blades.extend(line.starts_with("##").then(Vec::new));
            is_new = true;
            continue;
        }
        let sections = blades.last_mut().expect("there is a first blade");
        sections.extend(std::mem::take(&mut is_new).then(|| (index, Vec::new())));
        let last = sections.len() - 1;
        sections[last].0 = index;
        sections[last].1.push(cylindrical(file.numbers(index, "a point")?));
        if sections[last].1.len() > 5000 {
            return Err(file.error(index, "this curve has too many points", "give at most 5000"));
        }
    }
    blades.retain(|sections| !sections.is_empty());
    let is_wall = blades.len() == 1 && blades[0].len() == 1;
    for (index, points) in blades.iter().flatten().filter(|_| !is_wall) {
        let reach = points.iter().map(|point| point.0.distance(points[0].0)).fold(0.0, f64::max);
        if points.len() < 6 || points[points.len() - 1].0.distance(points[0].0) > 0.15 * reach {
            return Err(file.error(
                *index,
                "this section does not come back to its start",
                "the file may be cut short; export it again",
            ));
        }
    }
    if blades.is_empty() {
        return Err(file.error(0, "there are no points", "write x, y and z on each line"));
    }
    Ok(blades.into_iter().map(|sections| sections.into_iter().map(|own| own.1).collect()).collect())
}

/// The profile files are the rows, in the order of the flow.
pub(super) fn read(files: &[Lines]) -> Read<Geometry> {
    let mut geometry = Geometry::default();
    for file in files {
        let blades = blades(file)?;
        match wall(file) {
            Some(side) => geometry.walls[side]
                .extend(blades.into_iter().flatten().flatten().map(|point| point.0)),
            None => geometry.rows.push(Row { blades, ..Row::default() }),
        }
    }
    let lacks =
        [geometry.walls[0].is_empty(), geometry.walls[1].is_empty(), geometry.rows.is_empty()];
    match lacks.iter().position(|&lacks| lacks).map(|k| ["hub", "shroud", "profile"][k]) {
        Some(part) => Err(InputError::new(
            "the import",
            format!("there is no {part} file"),
            "give three or more; those of the walls have `hub` and `shroud` in their names",
        )
        .into()),
        None => Ok(geometry),
    }
}
