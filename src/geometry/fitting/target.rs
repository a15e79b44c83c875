//! A blade as other stream surfaces cut it, and how far another blade lies from it.

use crate::geometry::blade::Blade;
use crate::geometry::patch::{Patch, StreamSurface};
use crate::geometry::profile::Profile;
use crate::geometry::spans;
use crate::numerics::{Cubic, Point};

/// A section in the conformal plane.
pub(super) struct Target {
    /// The chord fractions of its edges.
    pub range: [f64; 2],
    pub camber: Vec<Point>,
    pub sides: [Vec<Point>; 2],
    /// The radius at each of those points.
    pub radii: Vec<f64>,
    /// The true length of its chord.
    pub chord: f64,
}

/// How far a section lies outside another, along the chord of that.
#[derive(Debug, Clone)]
pub(crate) struct Distances {
    pub chord_fractions: Vec<f64>,
    /// On the sides that face -θ and +θ, over the main blade's chord.
    pub sides: [Vec<f64>; 2],
    pub chord: f64,
}

impl Target {
    /// Blade number `which` of a pitch, on each surface of a `patch` that has about its outline.
    pub fn all(blade: &Blade, which: usize, patch: &Patch) -> Vec<Self> {
        let line = |k: usize| {
            let across = |value: &dyn Fn(&StreamSurface, &Profile) -> f64| {
                let each = blade.patch.surfaces.iter().zip(&blade.profiles);
                Cubic::over_unit(each.map(|(surface, all)| value(surface, &all[which])))
            };
            [
                across(&|surface, own| surface.point(own.chord()[k]).z()),
                across(&|surface, own| surface.point(own.chord()[k]).r()),
                across(&|_, own| own.camber.values()[k]),
                across(&|_, own| own.lower[k]),
                across(&|_, own| own.upper[k]),
            ]
        };
        let lines: Vec<[Cubic; 5]> = (0..blade.profiles[0][which].lower.len()).map(line).collect();
        let cut = |((surface, profiles), span): ((&StreamSurface, &Vec<Profile>), f64)| {
            // Newton's method finds where each spanwise line crosses the surface.
            let crossing = |([z, r, ..], &start): (&[Cubic; 5], &f64)| {
                (0..6).fold((start, span), |(u, s), _| {
                    let miss = Point::new(z.at(s), r.at(s)) - surface.point(u);
                    let (along, up) = (surface.rate(u), Point::new(z.slope(s), r.slope(s)));
                    (u + miss.cross(up) / along.cross(up), s + miss.cross(along) / along.cross(up))
                })
            };
            let places: Vec<_> = lines.iter().zip(profiles[which].chord()).map(crossing).collect();
            let [camber, lower, upper] = [2, 3, 4].map(|part| {
                let point = |(&(u, s), line): (&(f64, f64), &[Cubic; 5])| {
                    Point::new(surface.conformal.at(u), line[part].at(s))
                };
                places.iter().zip(&lines).map(point).collect::<Vec<_>>()
            });
            let (range, line) =
                ([places[0].0, places[places.len() - 1].0], camber[camber.len() - 1] - camber[0]);
            let length = surface.distance.at(range[1]) - surface.distance.at(range[0]);
            Self {
                range,
                camber,
                sides: [lower, upper],
                radii: places.iter().map(|&(u, _)| surface.radius(u)).collect(),
                chord: line.length() * length / line.x,
            }
        };
        patch.surfaces.iter().zip(&blade.profiles).zip(spans()).map(cut).collect()
    }

    /// The true distance by which a `profile` lies outside every `step`th point of each side.
    pub fn misses(&self, surface: &StreamSurface, profile: &Profile, step: usize) -> [Vec<f64>; 2] {
        let sides = profile.sides(surface);
        [0, 1].map(|side| {
            let miss = |(point, radius): (&Point, &f64)| {
                let line = &sides[side];
                let (index, distance) = point.nearest_on_rising(line);
                let i = (index as usize).min(line.len() - 2);
                let left = (line[i + 1] - line[i]).cross(*point - line[i]);
                radius * distance.copysign(if side == 0 { left } else { -left })
            };
            self.sides[side].iter().zip(&self.radii).step_by(step).map(miss).collect()
        })
    }
}

impl Blade {
    /// How far it lies from an `old` one: for each blade of a pitch, on each stream surface.
    pub fn distances_from(&self, old: &Self) -> Vec<Vec<Distances>> {
        let main = Target::all(old, 0, &self.patch);
        let blade = |which: usize| {
            let section = |(j, target): (usize, Target)| {
                let (surface, chord) = (&self.patch.surfaces[j], main[j].chord);
                let misses = target.misses(surface, &self.profiles[j][which], 1);
                Distances {
                    chord_fractions: target
                        .camber
                        .iter()
                        .map(|p| surface.chord_at.at(p.x))
                        .collect(),
                    sides: misses.map(|side| side.iter().map(|miss| miss / chord).collect()),
                    chord,
                }
            };
            Target::all(old, which, &self.patch).into_iter().enumerate().map(section).collect()
        };
        (0..self.profiles[0].len()).map(blade).collect()
    }
}
