//! The short blades that stand between the main ones.

use super::patch::{Patch, StreamSurface};
use super::profile::Profile;
use super::sections::{self, Section};
use super::shaping::{CamberLaw, Laws};
use super::spanwise::Spanwise;
use super::walls::Walls;
use super::{GeometryError, SPANS, chord_nodes, span_of};
use crate::numerics::{Cubic, lerp};

#[derive(Debug, Clone)]
pub(crate) enum Splitter {
    Generated(Box<ShortBlade>),
    Sections(Vec<Section>),
}

/// A part of the main blade, or a blade by laws over that part of the chord.
#[derive(Debug, Clone)]
pub(crate) struct ShortBlade {
    /// The chord fractions of the main blade at which it starts and ends.
    pub range: [Spanwise; 2],
    /// Towards +θ from the main blade.
    pub pitch_fraction: f64,
    /// They have a thickness.
    pub laws: Option<Laws>,
}

/// The main blades, as a splitter needs to know them.
pub(super) struct Main<'a> {
    pub patch: &'a Patch,
    pub profiles: &'a [Profile],
    pub pitch: f64,
}

/// The part of a profile over `range`, with an elliptic nose and a round tail where it is cut.
fn shortened(full: &Profile, surface: &StreamSurface, [start, end]: [f64; 2]) -> Profile {
    let chord: Vec<f64> = chord_nodes().iter().map(|&t| lerp(start, end, t)).collect();
    let across = |u: f64| full.thickness(u) * full.angle(surface, u).cos().powi(2);
    let nose = (2.0 * across(start) / surface.conformal.slope(start)).max(1e-9);
    let tail = (0.5 * across(end) / surface.conformal.slope(end)).max(1e-9);
    let taper = |u: f64| {
        let left = |is_cut: bool, x: f64| match is_cut {
            true => (1.0 - (1.0 - x.max(0.0)).max(0.0).powi(2)).sqrt(),
            false => 1.0,
        };
        left(start > 0.0, (u - start) / nose) * left(end < 1.0, (end - u) / tail)
    };
    let camber: Vec<f64> = chord.iter().map(|&u| full.camber.at(u)).collect();
    let side = |thetas: &[f64]| {
        let full = Cubic::monotone(full.chord(), thetas);
        chord.iter().zip(&camber).map(|(&u, &c)| lerp(c, full.at(u), taper(u))).collect()
    };
    let (lower, upper) = (side(&full.lower), side(&full.upper));
    Profile { camber: Cubic::smooth(&chord, &camber), lower, upper }
}

/// The chord fraction at which a splitter over `range` is placed: that of the edge which it shares
/// with the main blade, or most nearly so.
pub(super) fn anchor(range: [f64; 2]) -> usize {
    usize::from(1.0 - range[1] <= range[0])
}

impl ShortBlade {
    fn profile(&self, main: &Main, j: usize, mirror: f64) -> Result<Profile, GeometryError> {
        let (surface, full) = (&main.patch.surfaces[j], &main.profiles[j]);
        let range = self.range.each_ref().map(|own| own.at(span_of(j)));
        let shift = self.pitch_fraction * main.pitch;
        let Some(laws) = &self.laws else {
            return Ok(shortened(full, surface, range).moved(1.0, shift));
        };
        let camber = laws.camber(surface, j, range).unwrap_or_else(|| {
            let along = |&t: &f64| mirror * full.camber.at(lerp(range[0], range[1], t));
            Ok(chord_nodes().iter().map(along).collect())
        })?;
        let profile = laws.profile(surface, j, range, &camber).ok_or(
            GeometryError::Unusable("a splitter has no thickness", "give it a `thickness_law`"),
        )??;
        let edge = range[anchor(self.range.each_ref().map(|own| own.at(0.5)))];
        let placed = match laws.camber {
            Some(CamberLaw::Angle(_)) => full.camber.at(edge) - mirror * profile.camber.at(edge),
            _ => 0.0,
        };
        Ok(profile.moved(mirror, shift + placed + mirror * laws.offset(j)))
    }
}

impl Splitter {
    /// On each stream surface. `shift` is the axial move of given sections, and `mirror` is -1 to
    /// turn every θ of its own round.
    pub(super) fn profiles(
        &self,
        main: &Main,
        (walls, shift, mirror): (&Walls, f64, f64),
    ) -> Result<Vec<Profile>, GeometryError> {
        let given = match self {
            Self::Generated(own) => {
                return (0..SPANS).map(|j| own.profile(main, j, mirror)).collect();
            }
            Self::Sections(given) => given,
        };
        let (own, given) = sections::stack(walls, given, shift)?;
        let each = |j: usize| rebased(&given[j], &own.surfaces[j], &main.patch.surfaces[j]);
        let given = (0..SPANS).map(each).collect::<Result<Vec<_>, _>>()?;
        let (middle, full) = (&given[SPANS / 2], &main.profiles[SPANS / 2]);
        let u = middle.chord()[middle.chord().len() / 2];
        let turns = ((mirror * middle.camber.at(u) - full.camber.at(u)) / main.pitch).floor();
        Ok(given.iter().map(|profile| profile.moved(mirror, -turns * main.pitch)).collect())
    }
}

/// A splitter's profile against the chord fraction of the main blade.
fn rebased(
    profile: &Profile,
    own: &StreamSurface,
    main: &StreamSurface,
) -> Result<Profile, GeometryError> {
    let [start, end] = [0.0, 1.0].map(|u| main.nearest(own.point(u)));
    if main.distance.at(end) - main.distance.at(start) < 0.8 * own.length() {
        return Err(GeometryError::Unusable(
            "a splitter does not lie between the edges of the main blade",
            "give both in the same origin, and the longer one as the main blade",
        ));
    }
    let chord: Vec<f64> = profile.chord().iter().map(|&u| lerp(start, end, u)).collect();
    Ok(Profile { camber: Cubic::smooth(&chord, profile.camber.values()), ..profile.clone() })
}
