//! The space between the blades: its area, and the turning behind a turbine's throat.

use super::section::MeasuredSection;
use super::side::{continued, flare, true_distance};
use crate::geometry::blade::Blade;
use crate::geometry::passage::{CrossSection, Cut, Passages};
use crate::numerics::{Curve, Point, fractions, least_by, lerp, simpson};
use std::f64::consts::TAU;

/// A throat is at the exit if it meets the pressure side behind this chord fraction.
const EXIT: f64 = 0.85;

/// The suction side behind the throat.
pub(crate) struct Uncovered {
    /// The chord fraction of the throat's foot.
    pub foot: f64,
    /// Positive where the side is convex.
    pub turning: f64,
}

/// ∫ 2πr cos β dn over the hub-to-shroud line at a chord fraction, less what the blades take up.
pub(crate) fn annulus_area(blade: &Blade, chord: f64) -> f64 {
    let (open, angle) = (blade.open(chord), blade.angle(chord));
    let strips = blade.patch.surfaces.iter().zip(&blade.patch.sheets).enumerate();
    let strips = strips.map(|(j, (surface, sheet))| {
        TAU * surface.radius(chord) * sheet.at(chord) * open.values()[j] * angle.values()[j].cos()
    });
    simpson(&strips.collect::<Vec<_>>())
}

/// The whole row's area on cross-sections of its covered passage, against the chord fraction of their
/// middles at mid-span. Where the blades are staggered it differs from that of the annulus, since a
/// cross-section meets its two blades at different chord fractions.
pub(crate) fn covered_areas(blade: &Blade, passages: &Passages) -> Vec<Point> {
    let middle = blade.profiles.len() / 2;
    let measure = |section: &CrossSection| {
        let chord =
            section.iter().map(|cuts| cuts[middle].chord).sum::<f64>() / section.len() as f64;
        let is_there = |chords: &[f64]| (chords[0]..=chords[chords.len() - 1]).contains(&chord);
        let blades = blade.profiles[middle].iter().filter(|own| is_there(own.chord())).count();
        let area = |cuts: &Vec<Cut>| simpson(&cuts.iter().map(Cut::area).collect::<Vec<_>>());
        // One that spans the whole pitch would run through a splitter.
        (section.len() == blades)
            .then(|| Point::new(chord, blade.count as f64 * section.iter().map(area).sum::<f64>()))
    };
    let sections = passages.cross_sections.iter().filter(|_| passages.uncovered.is_none());
    let mut areas: Vec<Point> = sections.filter_map(measure).collect();
    areas.sort_by(|a, b| a.x.total_cmp(&b.x));
    areas.dedup();
    areas
}

impl MeasuredSection<'_> {
    /// Of a main blade that pushes the flow towards `turning` times +θ. `None` unless the throat
    /// is at the exit.
    pub fn uncovered(&self, turning: f64) -> Option<Uncovered> {
        let (surface, [suction, _]) = (self.surface, self.sides(turning));
        let [start, end] = suction.flank?;
        let flank = &suction.points[start..=end];
        let back = Curve::through(flank)?;

        let gaps = self.facing(suction.facing).into_iter().filter_map(|point| {
            let foot = back.nearest(point);
            let width = true_distance(surface, point, back.point(foot));
            (0.0..=back.length()).contains(&foot).then_some((width, point, foot))
        });
        let (_, point, foot) = least_by(gaps, |gap| gap.0)?;
        if surface.chord_at.at(point.x) < EXIT {
            return None;
        }

        let (arc, tail) = (Point::arc_lengths(flank), back.nearest(suction.junction(1)?));
        let angles = (flank.windows(2).zip(arc.windows(2)))
            .map(|(own, s)| Point::new(lerp(s[0], s[1], 0.5), (own[1] - own[0]).angle()));
        let change = continued(angles.collect(), tail, back.length())? - back.tangent(foot).angle();
        // Where the radius changes, β changes along a straight line too.
        let path: Vec<Point> = fractions(17).map(|t| back.point(lerp(foot, tail, t))).collect();
        let swept = |own: &[Point]| flare(surface, own[0].lerp(own[1], 0.5)) * (own[1] - own[0]).y;
        Some(Uncovered {
            foot: surface.chord_at.at(path[0].x),
            turning: -suction.facing * (change + path.windows(2).map(swept).sum::<f64>()),
        })
    }

    /// The near side of the next blade that reaches the exit, towards `way` times +θ of the main one.
    fn facing(&self, way: f64) -> Vec<Point> {
        let profiles = &self.blade.profiles[self.place.0];
        let mut splitters = profiles[1..].iter().filter(|own| own.chord().last() > Some(&EXIT));
        let (profile, pitches) = match way > 0.0 {
            true => splitters.next().map_or((&profiles[0], 1.0), |next| (next, 0.0)),
            false => (splitters.next_back().unwrap_or(&profiles[0]), -1.0),
        };
        let ([lower, upper], shift) = (profile.sides(self.surface), pitches * self.blade.pitch());
        let side = if way > 0.0 { lower } else { upper };
        side.into_iter().map(|point| point + Point::new(0.0, shift)).collect()
    }
}
