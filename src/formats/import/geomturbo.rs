//! NUMECA's geomTurbo files, with walls as (z, r) curves and blades as sections of points.

use super::geometry::{Geometry, Row};
use super::lines::{Lines, cylindrical};
use crate::formats::value::Read;
use crate::formats::writer::SurfaceSection;
use crate::numerics::Point;

pub(super) fn is_one(file: &Lines) -> bool {
    file.name.ends_with(".geomturbo")
        || file
            .lines
            .first()
            .is_some_and(|line| line.1.to_lowercase().starts_with("geometry turbo"))
}

struct Reader<'a> {
    file: &'a Lines<'a>,
    /// The next line.
    at: usize,
    /// The blocks that are open, each with the words that follow its kind.
    open: Vec<(String, String)>,
    curves: Vec<(String, Vec<Point>)>,
    /// The sections of the present blade's two sides.
    sides: Vec<Vec<SurfaceSection>>,
    /// The widths that the present block gives, at the leading and the trailing edge.
    widths: Option<[f64; 2]>,
    geometry: Geometry,
    notes: Vec<String>,
}

impl Reader<'_> {
    fn count(&mut self, most: usize) -> Read<usize> {
        self.at += 1;
        match self.file.numbers(self.at - 1, "a count")? {
            [count] if count.fract() == 0.0 && (1.0..=most as f64).contains(&count) => {
                Ok(count as usize)
            }
            _ => Err(self.file.error(
                self.at - 1,
                "this count is out of range",
                &format!("give 1 to {most}"),
            )),
        }
    }

    fn points<const N: usize>(&mut self) -> Read<Vec<[f64; N]>> {
        let count = self.count(2500)?;
        self.at += count;
        (self.at - count..self.at).map(|index| self.file.numbers(index, "a point")).collect()
    }

    fn is_in(&self, kind: &str) -> bool {
        self.open.last().is_some_and(|open| open.0 == kind)
    }

    fn refused(&self, cause: &str, remedy: &str) -> Box<crate::error::InputError> {
        self.file.error(self.at - 1, cause, remedy)
    }

    fn row(&mut self) -> Read<&mut Row> {
        let outside = self
            .refused("this lies outside a row", "put it between NI_BEGIN nirow and NI_END nirow");
        self.geometry.rows.last_mut().ok_or(outside)
    }

    fn add_to_wall(&mut self, words: &str) -> Read<()> {
        let side = match self.open.last().map(|open| open.1.as_str()) {
            Some("hub") => 0,
            Some("shroud") => 1,
            _ => return Ok(()),
        };
        let words: Vec<&str> = words.split_whitespace().collect();
        let found = match words[..] {
            [_, name, end] => self
                .curves
                .iter()
                .rfind(|curve| curve.0.eq_ignore_ascii_case(name))
                .zip(end.parse::<f64>().ok()),
            _ => None,
        };
        let ((_, points), end) = found.ok_or_else(|| {
            self.refused(
                "this vertex names no curve above it",
                "write VERTEX CURVE_P, a curve's name and 0 or 1",
            )
        })?;
        if end != 0.0 && end != 1.0 {
            return Err(self
                .refused("this vertex lies inside its curve", "export the walls as whole curves"));
        }
        // A vertex adds its curve up to that end. The first only says where the wall starts.
        let (wall, mut points) = (&mut self.geometry.walls[side], points.clone());
        if end == 0.0 {
            points.reverse();
        }
        wall.extend(if wall.is_empty() { &points[points.len() - 1..] } else { &points });
        Ok(())
    }

    fn close_blade(&mut self) -> Read<()> {
        let sides = std::mem::take(&mut self.sides);
        let [first, second] = &sides[..] else {
            return Err(self.refused(
                "this blade does not have a suction and a pressure side",
                "export it as sections of points",
            ));
        };
        if first.len() != second.len() {
            return Err(self.refused(
                "the two sides have different numbers of sections",
                "export them on the same sections",
            ));
        }
        let sections = first
            .iter()
            .zip(second)
            .map(|(a, b)| a.iter().chain(b.iter().rev()).copied().collect())
            .collect();
        self.row().map(|row| row.blades.push(sections))
    }

    /// The block that ends says which gap its widths are. The main blade's come first.
    fn close_gap(&mut self) -> Read<()> {
        let Some(widths) = self.widths.take() else { return Ok(()) };
        let kind = self.open.last().map_or(String::new(), |open| open.0.clone());
        let (row, number) = (self.row()?.gaps, self.geometry.rows.len());
        let place = match kind.as_str() {
            "nihubgap" => Some(0),
            "nitipgap" | "nishroudgap" | "niblade" | "nirow" => Some(1),
            _ => None,
        };
        match place.filter(|&place| row[place].is_none_or(|known| known == widths)) {
            Some(place) => self.row()?.gaps[place] = Some(widths),
            None => self.notes.push(format!(
                "row {number}: the gap in the {} that ends on line {} is not kept",
                crate::formats::quoted(&kind),
                self.file.lines[self.at - 1].0
            )),
        }
        Ok(())
    }

    fn line(&mut self, line: &str) -> Read<()> {
        let (key, rest) = line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(key, rest)| (key, rest.trim()));
        let (key, lower) = (key.to_lowercase(), rest.to_lowercase());
        let number = rest
            .parse::<f64>()
            .ok()
            .filter(|own| own.is_finite())
            .ok_or_else(|| self.refused("a number should follow", "check this line"));
        match key.as_str() {
            "ni_begin" if self.open.len() > 16 => {
                return Err(self.refused("the blocks lie too deep", "check the NI_END lines"));
            }
            "ni_begin" => {
                self.close_gap()?;
                let (kind, name) = lower.split_once(char::is_whitespace).unwrap_or((&lower, ""));
                self.geometry.rows.extend((kind == "nirow").then(Row::default));
                self.open.push((kind.into(), name.trim().into()));
            }
            "ni_end" if lower != "geomturbo" => {
                self.close_gap()?;
                if self.is_in("nibladegeometry") {
                    self.close_blade()?;
                }
                self.open.pop();
            }
            "name" if self.is_in("basic_curve") => self.curves.push((rest.into(), Vec::new())),
            "name" if self.is_in("nirow") => self.row()?.name = Some(rest.into()),
            "zr" => {
                let points = self.points()?.into_iter().map(|[z, r]| Point::new(z, r)).collect();
                let unnamed = self.refused("this curve has no name", "give its basic_curve a NAME");
                self.curves.last_mut().ok_or(unnamed)?.1 = points;
            }
            "vertex" => {
                self.curves.retain(|curve| !curve.1.is_empty());
                self.add_to_wall(rest)?;
            }
            "units-factor" => self.geometry.unit = Some(number?),
            "units" => self.geometry.unit = self.geometry.unit.or(number.ok()),
            "scale-geometry-factor" if number.clone()? != 1.0 => {
                return Err(self
                    .refused("a scale factor is not read", "set it to 1, and give --length-unit"));
            }
            "cascade" if lower == "yes" => {
                return Err(self.refused(
                    "this is a plane cascade",
                    "give one of its sections to `bladerow cascade`",
                ));
            }
            "periodicity" | "number_of_blades" if self.row()?.count.is_none() => {
                self.row()?.count = Some(number? as usize)
            }
            "rotation_speed" => {
                self.row()?.shaft_speed = Some(number? * std::f64::consts::PI / 30.0)
            }
            "width_at_leading_edge" | "width_at_trailing_edge" => {
                self.widths.get_or_insert_default()[usize::from(key.contains("trailing"))] =
                    number?;
            }
            "suction" | "pressure" => self.sides.push(Vec::new()),
            "sectional" => drop(self.count(100)?),
            "xyz" if self.is_in("nibladegeometry") => {
                let section = self.points()?.into_iter().map(cylindrical).collect();
                let early = self.refused(
                    "this section belongs to no side",
                    "put `suction` or `pressure` above it",
                );
                self.sides.last_mut().ok_or(early)?.push(section);
            }
            "rthz" | "zrth" | "rthetaz" | "zrtheta" => {
                return Err(self.refused("only XYZ sections are read", "export the blade in XYZ"));
            }
            _ => {}
        }
        Ok(())
    }
}

pub(super) fn read(file: &Lines, notes: &mut Vec<String>) -> Read<Geometry> {
    let (open, curves, sides, widths, geometry) = Default::default();
    let mut reader =
        Reader { file, at: 0, open, curves, sides, widths, geometry, notes: Vec::new() };
    while let Some((_, line)) = file.lines.get(reader.at) {
        reader.at += 1;
        reader.line(line)?;
    }
    notes.append(&mut reader.notes);
    let (Geometry { walls, rows, .. }, end) = (&reader.geometry, file.lines.len());
    let lack = match reader.open.last() {
        Some((kind, _)) => Some(format!("inside the block {}", crate::formats::quoted(kind))),
        None if walls.iter().any(|wall| wall.len() < 2) => {
            Some("without a hub and a shroud".into())
        }
        None => (rows.is_empty() || rows.iter().any(|row| row.blades.is_empty()))
            .then(|| "without the blades of a row".into()),
    };
    if file.lines.last().is_some_and(|line| line.1.to_lowercase().ends_with("nirow")) {
        notes.push(
            "the file ends straight after a row, so check that it has not lost the others".into(),
        );
    }
    lack.map_or(Ok(reader.geometry), |lack| {
        Err(file.error(
            end,
            format!("the file ends {lack}"),
            "it may be cut short; export it again",
        ))
    })
}
