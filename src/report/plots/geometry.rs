//! Drawings of the flow path and the blades, before any flow is solved.

use super::meridional;
use super::volute::{Sketch, of_volutes};
use crate::geometry::Blade;
use crate::machine::Machine;
use crate::numerics::{Point, fractions, lerp};
use crate::report::figure::{BLUE, Figure, GREEN, GREY, INK, PALE, Panel, RED, Stroke};

pub(in crate::report) fn of_geometry(machine: &Machine) -> Vec<Figure> {
    let mut figures = vec![flow_path(machine)];
    figures.extend(super::solid::rows(machine, "check-rows-3d"));
    figures.extend(of_volutes(machine, "check-"));
    for (number, (index, row)) in (1..).zip(machine.rows()) {
        let last = row.blade.profiles.len() - 1;
        let spans = [("Hub", 0), ("Mid-span", last / 2), ("Shroud", last)];
        figures.push(Figure {
            file: format!("check-row-{number:02}"),
            section: "Geometry",
            title: format!("{}: blade sections, with true angles", machine.components[index].name),
            columns: 3,
            height: 520,
            panels: spans.map(|(title, j)| sections(title, &row.blade, j)).into(),
        });
    }
    figures
}

pub(super) fn flow_path(machine: &Machine) -> Figure {
    let mut panel = meridional::panel("");
    let in_mm = |points: &[Point]| points.iter().map(|&point| point * 1e3).collect::<Vec<_>>();
    let mut middles = Vec::new();
    for component in &machine.components {
        let [hub, shroud] = [0, 1].map(|side| {
            let along = |t| {
                machine.walls.both()[side].point(lerp(
                    component.inlet.feet[side],
                    component.exit.feet[side],
                    t,
                )) * 1e3
            };
            fractions(101).map(along).collect::<Vec<_>>()
        });
        let [inlet, exit] = [&component.inlet, &component.exit].map(|edge| in_mm(&edge.points));
        if let Some(row) = &component.row {
            let round =
                hub.iter().chain(&exit).chain(shroud.iter().rev()).chain(inlet.iter().rev());
            panel.areas.push((round.copied().collect(), PALE));
            middles.push((component.name.as_str(), [hub[50], shroud[50]]));
            let surfaces = || row.blade.patch.surfaces.iter().zip(&row.blade.profiles);
            for splitter in 1..row.blade.profiles[0].len() {
                panel.line(
                    surfaces().map(|(s, profiles)| s.point(profiles[splitter].chord()[0]) * 1e3),
                    GREEN,
                    Stroke::Solid,
                    "",
                );
            }
            let throat = surfaces().zip(fractions(row.blade.profiles.len()));
            let throat = throat.map(|((surface, _), span)| {
                surface.point(row.passages.throat.chord.at(span)) * 1e3
            });
            panel.line(throat, RED, Stroke::Dashed, if middles.len() == 1 { "throat" } else { "" });
        }
        [inlet, exit].into_iter().for_each(|edge| panel.line(edge, GREY, Stroke::Thin, ""));
        [hub, shroud].into_iter().for_each(|wall| panel.line(wall, INK, Stroke::Solid, ""));
    }
    for sketch in Sketch::all(machine) {
        sketch.draw_section(&mut panel);
        panel.texts.push((sketch.centre, sketch.name.into()));
    }
    meridional::name_rows(&mut panel, middles.into_iter());
    meridional::figure("check-flow-path", format!("{}: flow path", machine.name), vec![panel])
}

/// Two pitches in the conformal plane, scaled so that lengths are true at mid-chord.
fn sections(title: &str, blade: &Blade, j: usize) -> Panel {
    let surface = &blade.patch.surfaces[j];
    let scale = 1e3 * surface.point(0.5).r();
    let mut panel =
        Panel { true_scale: true, ..Panel::new(title, "meridional, mm", "towards +θ, mm") };
    for (k, profile) in blade.profiles[j].iter().enumerate() {
        let [lower, upper] = profile.sides(surface);
        for pitches in 0..if k == 0 { 2 } else { 1 } {
            let shift = Point::new(
                0.0,
                f64::from(pitches) * blade.pitch() - blade.profiles[j][0].camber.at(0.0),
            );
            let round: Vec<Point> = lower
                .iter()
                .chain(upper.iter().rev())
                .chain(&lower[..1])
                .map(|&p| (p + shift) * scale)
                .collect();
            panel.areas.push((round.clone(), PALE));
            panel.line(round, if k == 0 { BLUE } else { GREEN }, Stroke::Thin, "");
        }
    }
    panel
}
