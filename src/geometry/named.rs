//! The named sections: their camber lines and their thicknesses.

use super::law::Law;
use super::spanwise::Spanwise;
use super::turbine::TurbineSection;
use crate::numerics::{Cubic, Point, fractions, lerp};
use std::sync::LazyLock;

#[derive(Debug, Clone)]
pub(crate) enum NamedSection {
    /// A wheel's blade or a radial vane, as its dimensions draw it.
    Plate,
    DoubleArc,
    Parabolic,
    Naca65,
    C4,
    MultipleArc {
        /// The fraction of the camber line's length at which the two arcs meet.
        transition: Spanwise,
        /// The share of the camber that the front arc has.
        front_turning: Spanwise,
    },
    /// By the share of the camber against the fraction of the camber line's length.
    ControlledDiffusion(Law),
    Turbine(Box<TurbineSection>),
}

/// The families of thickness that the correlations tell apart.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) enum Series {
    /// Thin-nosed sections of circular arcs, and any that has no name.
    #[default]
    Arcs,
    Naca65,
    C4,
    ControlledDiffusion,
}

/// A base profile that is a tenth of its chord thick.
pub(crate) struct BaseProfile {
    /// The half thickness over the root of the chord fraction, against that root.
    shape: Cubic,
    /// The chord fraction of the greatest thickness.
    pub position: f64,
    /// Over the chord.
    nose_radius: f64,
}

/// NACA 65-010, derived (Herrig, Emery and Erwin, NACA RM L51G31, table I), in per cent.
#[rustfmt::skip]
static NACA_65: LazyLock<BaseProfile> = LazyLock::new(|| BaseProfile::new(0.687, 40.0, &[
    (0.5, 0.772), (0.75, 0.932), (1.25, 1.169), (2.5, 1.574), (5.0, 2.177), (7.5, 2.647),
    (10.0, 3.040), (15.0, 3.666), (20.0, 4.143), (25.0, 4.503), (30.0, 4.760), (35.0, 4.924),
    (40.0, 4.996), (45.0, 4.963), (50.0, 4.812), (55.0, 4.530), (60.0, 4.146), (65.0, 3.682),
    (70.0, 3.156), (75.0, 2.584), (80.0, 1.987), (85.0, 1.385), (90.0, 0.810), (95.0, 0.306),
    (100.0, 0.0),
]));

/// Howell's C4, in per cent. The last point continues the side past the round trailing edge.
#[rustfmt::skip]
static C4: LazyLock<BaseProfile> = LazyLock::new(|| BaseProfile::new(1.2, 30.0, &[
    (1.25, 1.65), (2.5, 2.27), (5.0, 3.08), (7.5, 3.62), (10.0, 4.02), (15.0, 4.55), (20.0, 4.83),
    (30.0, 5.00), (40.0, 4.89), (50.0, 4.57), (60.0, 4.05), (70.0, 3.37), (80.0, 2.54),
    (90.0, 1.60), (95.0, 1.06), (100.0, 0.5),
]));

impl BaseProfile {
    fn new(nose_radius: f64, position: f64, ordinates: &[(f64, f64)]) -> Self {
        let each = ordinates.iter().map(|(x, y)| ((0.01 * x).sqrt(), 0.1 * y / x.sqrt()));
        let (roots, values): (Vec<f64>, Vec<f64>) =
            [(0.0, (0.02 * nose_radius).sqrt())].into_iter().chain(each).unzip();
        let shape = Cubic::smooth(&roots, &values);
        Self { shape, position: 0.01 * position, nose_radius: 0.01 * nose_radius }
    }

    /// At a fraction of the length. Behind its thickest point it is changed to end at `trailing`.
    pub(super) fn thickness(&self, along: f64, greatest: f64, trailing: f64) -> f64 {
        let scaled = |x: f64| 20.0 * greatest * x.sqrt() * self.shape.at(x.sqrt());
        let rear = ((along - self.position) / (1.0 - self.position)).max(0.0);
        scaled(along) + (trailing - scaled(1.0)) * rear.powi(3)
    }

    /// The diameter of the nose.
    pub fn nose(&self, greatest: f64, chord: f64) -> f64 {
        200.0 * self.nose_radius * greatest * greatest / chord
    }
}

/// How far the NACA mean line for even loading (a = 1) lies towards +θ from the circular arc of the
/// same height, which turns by `camber`, over the chord. Its infinite end slopes are eased.
pub(super) fn even_loading(camber: f64) -> impl Fn(f64) -> f64 {
    const EASE: f64 = 0.002;
    let log = |x: f64| -(x + EASE) * (x + EASE).ln() - (1.0 - x + EASE) * (1.0 - x + EASE).ln();
    let (height, end, middle) = (0.5 * (0.25 * camber).tan(), log(0.0), log(0.5));
    move |x| -height * ((log(x) - end) / (middle - end) - 4.0 * x * (1.0 - x))
}

impl NamedSection {
    pub fn series(&self) -> Series {
        match self {
            Self::Naca65 => Series::Naca65,
            Self::C4 => Series::C4,
            Self::ControlledDiffusion(_) => Series::ControlledDiffusion,
            _ => Series::Arcs,
        }
    }

    pub fn base_profile(&self) -> Option<&'static BaseProfile> {
        match self {
            Self::Naca65 => Some(&NACA_65),
            Self::C4 => Some(&C4),
            _ => None,
        }
    }

    /// The camber line of unit meridional length on stream surface `j`, if the section has its own.
    pub fn camber_line(&self, (j, span): (usize, f64), [inlet, exit]: [f64; 2]) -> Option<Cubic> {
        const STEPS: usize = 160;
        let share: &dyn Fn(f64) -> f64 = match self {
            Self::MultipleArc { transition, front_turning } => {
                let (joint, front) = (transition.at(span), front_turning.at(span));
                &move |s| match s < joint {
                    true => front * s / joint,
                    false => lerp(front, 1.0, (s - joint) / (1.0 - joint)),
                }
            }
            Self::ControlledDiffusion(law) => &|s| law.values[j].at(s),
            _ => return None,
        };
        let angle = |s: f64| lerp(inlet, exit, share(s));
        let mut points = vec![Point::default()];
        for i in 0..STEPS {
            points.push(points[i] + Point::from_angle(angle((i as f64 + 0.5) / STEPS as f64)));
        }
        let (x, y) = points.iter().map(|p| (p.x / points[STEPS].x, p.y / points[STEPS].x)).unzip();
        Some(Cubic::hermite(x, y, fractions(STEPS + 1).map(|s| angle(s).tan()).collect()))
    }
}
