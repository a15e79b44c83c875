//! A blade whose camber angles are changed, while its thickness and its meridional outline stay.

use super::GeometryError;
use super::blade::Blade;
use super::passage::Passages;
use super::profile::Profile;
use crate::numerics::{Cubic, fractions};

/// What is added to the camber angle, at equal steps of span and of chord.
#[derive(Debug, Clone)]
pub(crate) struct Recamber(Vec<Cubic>);

fn joined(values: &[f64]) -> Cubic {
    match values {
        [only] => Cubic::constant(*only),
        _ => Cubic::over_unit(values.iter().copied()),
    }
}

impl Recamber {
    /// One list for each span from the hub, each from the leading edge. None may be empty.
    pub fn new<'a>(lines: impl IntoIterator<Item = &'a [f64]>) -> Self {
        Self(lines.into_iter().map(joined).collect())
    }

    pub fn at(&self, span: f64, chord: f64) -> f64 {
        joined(&self.0.iter().map(|line| line.at(chord)).collect::<Vec<_>>()).at(span)
    }
}

impl Blade {
    pub fn recambered(&self, change: &Recamber) -> Result<Self, GeometryError> {
        self.bent(|span, chord| change.at(span, chord))
    }

    /// With a `change` of angle at each span and chord fraction. Each section stays where it is at
    /// mid-chord. Splitters follow the main blade.
    pub(super) fn bent(&self, change: impl Fn(f64, f64) -> f64) -> Result<Self, GeometryError> {
        const TOO_FAR: GeometryError = GeometryError::Unusable(
            "a recambered blade would lie at more than 85°",
            "change its angles by less",
        );
        let mut blade = self.clone();
        let sections = self.patch.surfaces.iter().zip(&mut blade.profiles);
        for ((surface, profiles), span) in sections.zip(super::spans()) {
            let (main, chord) = (profiles[0].clone(), profiles[0].chord().to_vec());
            let angles = |u: f64| {
                let old = main.angle(surface, u);
                [old, old + change(span, u)]
            };
            if chord.iter().any(|&u| angles(u)[1].to_degrees().abs() > 85.0) {
                return Err(TOO_FAR);
            }
            let rate = |&u: &f64| {
                let [old, new] = angles(u);
                (new.tan() - old.tan()) * surface.conformal.slope(u)
            };
            let shift =
                Cubic::smooth(&chord, &chord.iter().map(rate).collect::<Vec<_>>()).integral();
            for profile in profiles {
                let (knots, camber) = (profile.chord(), profile.camber.values());
                let moved = |thetas: &[f64]| {
                    let each = |(k, &u): (usize, &f64)| {
                        let [old, new] = angles(u);
                        camber[k] + shift.at(u) - shift.at(0.5)
                            + (thetas[k] - camber[k]) * old.cos() / new.cos()
                    };
                    knots.iter().enumerate().map(each).collect::<Vec<_>>()
                };
                *profile = Profile {
                    camber: Cubic::smooth(knots, &moved(camber)),
                    lower: moved(&profile.lower),
                    upper: moved(&profile.upper),
                };
            }
        }
        blade.check_open().map(|()| blade)
    }

    /// With its rear bent until the throat at mid-span is `scale` times as wide. `None` if it cannot be.
    pub fn with_throat(&self, scale: f64) -> Option<Self> {
        let width = |blade: &Self| Passages::new(blade, None).throat.width.at(0.5);
        let bent = |angle: f64| {
            let line: Vec<f64> = fractions(5).map(|chord| angle * chord * chord).collect();
            self.recambered(&Recamber::new([&line[..]])).ok()
        };
        let (own, exit) = (width(self), self.angle(1.0).at(0.5));
        let mut angle = (1.0 - scale) / exit.tan();
        for _ in 0..5 {
            let blade = bent(angle)?;
            let gain = width(&blade) / own - 1.0;
            if (1.0 + gain - scale).abs() < 5e-4 {
                return Some(blade);
            }
            angle = Some(angle * (scale - 1.0) / gain).filter(|angle| angle.abs() < 0.3)?;
        }
        None
    }
}
