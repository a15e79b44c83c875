//! The geometry sheet of a row.

use crate::geometry::{Blade, MeasuredSection, Passages, annulus_area, covered_areas};
use crate::machine::Row;
use crate::results::{GeometrySheet, SheetPassage, SheetSection};

/// Blade `k` of a pitch at hub, mid-span and shroud.
fn measured(blade: &Blade, k: usize) -> [MeasuredSection<'_>; 3] {
    let last = blade.profiles.len() - 1;
    [0, last / 2, last].map(|j| MeasuredSection::new(blade, j, k))
}

pub(super) fn sheet(row: &Row) -> GeometrySheet {
    let blade = &row.blade;
    let blades: Vec<_> = (0..blade.profiles[0].len()).map(|k| measured(blade, k)).collect();
    let main = blades[0].each_ref();
    let cascades = main.map(|own| row.cascades.at(own.span()));
    let wedge_angles = |edge| main.map(|own| own.wedge_angle(edge).map(f64::to_degrees));
    let uncovered = main.map(|own| row.expands().then(|| own.uncovered(row.turning))?);
    let throat_edge =
        if row.expands() || row.passages.throat.chord.at(0.5) > 0.5 { 1.0 } else { 0.0 };
    GeometrySheet {
        chord: cascades.map(|own| own.chord),
        stagger: cascades.map(|own| own.stagger.to_degrees()),
        max_thickness: main.map(MeasuredSection::max_thickness),
        throat_over_pitch: main.map(|own| {
            let pitch = blade.pitch() * own.surface.radius(throat_edge);
            row.passages.throat.width.at(own.span()) / pitch
        }),
        inlet_wedge_angle: wedge_angles(0),
        exit_wedge_angle: wedge_angles(1),
        uncovered_turning: uncovered.each_ref().map(|own| Some(own.as_ref()?.turning.to_degrees())),
        throat_foot: uncovered.map(|own| Some(own?.foot)),
        sections: (blades.iter().enumerate())
            .flat_map(|(k, spans)| spans.iter().map(move |own| section(row, k, own)))
            .collect(),
        passage: passage(row),
    }
}

fn section(row: &Row, blade: usize, measured: &MeasuredSection) -> SheetSection {
    let (surface, profile) = (measured.surface, measured.profile);
    let (chord, datum) = (profile.chord(), row.blade.profiles[0][0].camber.at(0.0));
    let [suction, pressure] = measured.sides(row.turning);
    let leans: Vec<_> = (0..chord.len()).map(|node| measured.lean(node)).collect();
    SheetSection {
        blade,
        span: measured.span(),
        suction_flank: suction.flank.map(|ends| ends.map(|node| chord[node])),
        pressure_flank: pressure.flank.map(|ends| ends.map(|node| chord[node])),
        chord_fraction: chord.to_vec(),
        m: chord.iter().map(|&u| surface.distance.at(u)).collect(),
        angle: chord.iter().map(|&u| profile.angle(surface, u).to_degrees()).collect(),
        wrap: profile.camber.values().iter().map(|theta| (theta - datum).to_degrees()).collect(),
        lean: leans.iter().map(|lean| lean.angle.to_degrees()).collect(),
        thickness: measured.thickness.clone(),
        normal_thickness: (measured.thickness.iter().zip(&leans))
            .map(|(&thickness, lean)| Some(thickness? * lean.thinning))
            .collect(),
        suction_curvature: suction.curvatures(),
        pressure_curvature: pressure.curvatures(),
        meridional_curvature: measured.meridional_curvatures(),
    }
}

fn passage(row: &Row) -> SheetPassage {
    let chord = row.blade.profiles[0][0].chord();
    // The row's own passages are scaled to a given throat.
    let drawn = Passages::new(&row.blade, None);
    let covered = covered_areas(&row.blade, &drawn);
    SheetPassage {
        chord_fraction: chord.to_vec(),
        area: chord.iter().map(|&u| annulus_area(&row.blade, u)).collect(),
        covered_chord_fraction: covered.iter().map(|own| own.x).collect(),
        covered_area: covered.iter().map(|own| own.y).collect(),
        throat_chord_fraction: row.passages.throat.chord.at(0.5),
        drawn_throat_area: drawn.throat.total_area,
    }
}
