//! The geometry sheet of each row: its shape along the chord.

use crate::numerics::{Point, bounds};
use crate::report::figure::{
    BLUE, Colour, Figure, GEOMETRY_SHEETS, GREEN, GREY, INK, Mark, PURPLE, Panel, RED, Stroke,
    shortened,
};
use crate::report::sheet::{has_other_throat, rows};
use crate::results::{Description, GeometrySheet, RowDescription, SheetSection};

const SPANS: [(&str, Colour); 3] = [("hub", BLUE), ("mid", GREEN), ("shroud", RED)];
/// This chord fraction at each end of a flank does not set the scale, since a cut-off edge has a kink there.
const CORNER: f64 = 0.04;

pub(in crate::report) fn of_sheets(description: &Description) -> Vec<Figure> {
    let figure = |(number, (name, row)): (usize, (&str, &RowDescription))| {
        let sheet = &row.sheet;
        let mut suction = curvature(sheet, "Suction side, convex +", |own| {
            (&own.suction_curvature, own.suction_flank)
        });
        mark_throat_feet(&mut suction, sheet);
        let splitters = if row.splitters > 0 { ", with the splitters dashed" } else { "" };
        Figure {
            file: format!("check-row-{number:02}-sheet"),
            section: GEOMETRY_SHEETS,
            title: format!("{}: geometry sheet{splitters}", shortened(name, 50)),
            columns: 3,
            height: 300,
            panels: vec![
                angles(sheet, "Blade angle", "β, deg", |own| &own.angle),
                angles(sheet, "Wrap", "θ, deg", |own| &own.wrap),
                angles(sheet, "Lean, towards +θ", "deg", |own| &own.lean),
                thickness(sheet, "Thickness in the section", |own| &own.thickness),
                thickness(sheet, "Thickness normal to the blade", |own| &own.normal_thickness),
                area(row),
                suction,
                curvature(sheet, "Pressure side, convex +", |own| {
                    (&own.pressure_curvature, own.pressure_flank)
                }),
                walls(sheet),
            ],
        }
    };
    (1..).zip(rows(description)).map(figure).collect()
}

/// It takes in zero, so that a value that is nearly constant looks so.
fn panel(title: &str, label: &str) -> Panel {
    let reach = vec![Point::new(0.0, 0.0), Point::new(100.0, 0.0)];
    Panel { reach, ..Panel::new(title, "meridional chord, %", label) }
}

fn along(section: &SheetSection, values: impl Iterator<Item = Option<f64>>) -> Vec<Point> {
    let nodes = section.chord_fraction.iter().zip(values);
    nodes.filter_map(|(chord, value)| Some(Point::new(100.0 * chord, value?))).collect()
}

/// Draws the pieces of line that each section gives.
fn draw(
    panel: &mut Panel,
    sheet: &GeometrySheet,
    pieces: impl Fn(&SheetSection) -> Vec<Vec<Point>>,
) {
    for (section, (name, colour)) in sheet.sections.iter().zip(SPANS.into_iter().cycle()) {
        let stroke = if section.blade == 0 { Stroke::Solid } else { Stroke::Dashed };
        for (k, piece) in pieces(section).into_iter().enumerate() {
            panel.line(piece, colour, stroke, if section.blade == 0 && k == 0 { name } else { "" });
        }
    }
}

fn angles(
    sheet: &GeometrySheet,
    title: &str,
    label: &str,
    values: fn(&SheetSection) -> &[f64],
) -> Panel {
    let mut panel = panel(title, label);
    panel.reach.extend([-1.0, 1.0].map(|least| Point::new(0.0, least)));
    draw(&mut panel, sheet, |own| vec![along(own, values(own).iter().copied().map(Some))]);
    panel
}

fn thickness(
    sheet: &GeometrySheet,
    title: &str,
    values: fn(&SheetSection) -> &[Option<f64>],
) -> Panel {
    let mut panel = panel(title, "mm");
    draw(&mut panel, sheet, |own| {
        vec![along(own, values(own).iter().map(|&thickness| Some(1e3 * thickness?)))]
    });
    panel
}

fn area(row: &RowDescription) -> Panel {
    let passage = &row.sheet.passage;
    let mut panel = panel("Passage area; ▲ throat", "whole row, cm²");
    panel.reach.iter_mut().for_each(|point| point.y = 1e4 * row.throat_area);
    let place = |(chord, area): (&f64, &f64)| Point::new(100.0 * chord, 1e4 * area);
    let annulus = passage.chord_fraction.iter().zip(&passage.area);
    panel.line(annulus.map(place), GREY, Stroke::Solid, "annulus");
    if row.covered {
        let covered = passage.covered_chord_fraction.iter().zip(&passage.covered_area);
        panel.line(covered.map(place), INK, Stroke::Marked, "covered");
    }
    let throat = |area: f64| [place((&passage.throat_chord_fraction, &area))];
    panel.line(throat(passage.drawn_throat_area), PURPLE, Stroke::Marks(Mark::Triangle), "");
    if has_other_throat(row) {
        panel.line(throat(row.throat_area), PURPLE, Stroke::Marks(Mark::Square), "given");
    }
    panel
}

/// A side's curvatures, and the ends of its flank.
type SideOf = fn(&SheetSection) -> (&[Option<f64>], Option<[f64; 2]>);

/// The flanks set the scale, and the edges run off it.
fn curvature(sheet: &GeometrySheet, title: &str, side: SideOf) -> Panel {
    let on_flanks = sheet.sections.iter().flat_map(|own| {
        let (values, flank) = side(own);
        let is_inside = move |chord: f64| {
            flank.is_none_or(|[from, to]| from + CORNER < chord && chord < to - CORNER)
        };
        let nodes = own.chord_fraction.iter().zip(values);
        nodes.filter_map(move |(&chord, &value)| value.filter(|_| is_inside(chord)))
    });
    let (least, most) = bounds(on_flanks.chain([0.0]));
    // A straight flank needs a scale too.
    let margin = 0.25 * (most - least).max(0.1 / sheet.chord[1]);
    let mut panel = panel(title, "curvature, 1/m");
    draw(&mut panel, sheet, |own| {
        within(&along(own, side(own).0.iter().copied()), [least - margin, most + margin])
    });
    panel
}

/// The pieces of a line that lie between two values of y.
fn within(line: &[Point], [low, high]: [f64; 2]) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for pair in line.windows(2) {
        let (a, b) = (pair[0], pair[1]);
        if a.y.min(b.y) >= high || a.y.max(b.y) <= low {
            continue;
        }
        let [from, to] = [a, b].map(|end| match end.y.clamp(low, high) {
            y if y == end.y => end,
            y => a.lerp(b, (y - a.y) / (b.y - a.y)),
        });
        match pieces.last_mut().filter(|piece| piece.last() == Some(&from)) {
            Some(piece) => piece.push(to),
            None => pieces.push(vec![from, to]),
        }
    }
    pieces
}

fn mark_throat_feet(panel: &mut Panel, sheet: &GeometrySheet) {
    for ((section, foot), (_, colour)) in sheet.sections.iter().zip(sheet.throat_foot).zip(SPANS) {
        let Some(x) = foot.map(|chord| 100.0 * chord) else { continue };
        let line = along(section, section.suction_curvature.iter().copied());
        let place = (line.windows(2).find(|pair| pair[1].x >= x))
            .map(|pair| pair[0].lerp(pair[1], (x - pair[0].x) / (pair[1].x - pair[0].x)));
        panel.line(place, colour, Stroke::Marks(Mark::Triangle), "");
        panel.title = "Suction side, convex +; ▲ throat".into();
    }
}

fn walls(sheet: &GeometrySheet) -> Panel {
    let mut panel = panel("Walls, towards the shroud +", "meridional curvature, 1/m");
    panel.reach.extend([-0.1, 0.1].map(|least| Point::new(0.0, least / sheet.chord[1])));
    for j in [0, 2] {
        let (section, (name, colour)) = (&sheet.sections[j], SPANS[j]);
        let line = along(section, section.meridional_curvature.iter().copied());
        panel.line(line, colour, Stroke::Solid, name);
    }
    panel
}
