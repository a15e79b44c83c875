//! A solved flow in the form that every method gives, and the ways in which there may be none.

use crate::fluid::{FluidError, State};
use crate::geometry::Spanwise;
use crate::machine::{Machine, Target, Volutes};
use crate::numerics::Point;
use std::sync::Arc;

/// A turbine row nears its choking flow ever more slowly, and within this margin counts as choked.
const SATURATED: f64 = 5e-4;
/// A row that has no more margin than this at the end of the line is what limits its flow.
const LIMITING: f64 = 3e-3;
const MUCH_OF_SPAN: f64 = 0.3;
/// A line is level where its flow rises by less than this with the throttle, in their logarithms.
pub(crate) const LEVEL: f64 = 3e-3;
/// The slope of a speed line is taken over this fraction of the flow.
pub(crate) const SLOPE_STEP: f64 = 1e-3;

/// The flow where a streamline crosses a station.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FlowPoint {
    pub place: Point,
    pub span: f64,
    /// The meridional slope α.
    pub slope: f64,
    pub meridional: f64,
    /// r·Vθ.
    pub swirl: f64,
    pub total_enthalpy: f64,
    pub state: State,
    /// Of the camber surface along the streamline; zero in a duct.
    pub blade_angle: f64,
    /// The flow here would reverse, and is kept at a small forward velocity.
    pub separated: bool,
}

/// The averages at a station.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mean {
    /// From the mass-averaged total enthalpy and entropy.
    pub total: State,
    /// Area-averaged.
    pub pressure: f64,
    /// What passes, less bleed and coolant. It differs from the machine's by the solver's tolerance.
    pub mass_flow: f64,
}

/// The entropy rises that lower the flow through a throat.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct ThroatLoss {
    /// Ahead of the passage.
    pub ahead: f64,
    /// Along the whole chord.
    pub spread: f64,
}

/// How near a row is to choking.
#[derive(Debug, Clone, Default)]
pub(crate) struct Throat {
    /// The flow that would pass if every streamline were sonic at once, as a flow at the machine's inlet.
    pub capacity: Option<f64>,
    /// For each streamline.
    pub entropy_rise: Vec<ThroatLoss>,
    /// The entropy rise behind a choked throat that the exit pressure calls for.
    pub shock_entropy_rise: f64,
    /// The row sets an angle, and its exit is supersonic on every streamline.
    pub supersonic: bool,
    /// The share of the streamlines on which its exit is supersonic.
    pub supersonic_share: f64,
    /// The fraction of its choking flow that is left, if the row's opening sets its exit angle.
    pub gauged_margin: Option<f64>,
}

#[derive(Debug, Clone)]
pub(crate) struct Flow {
    pub mass_flow: f64,
    /// By station, then by streamline from the hub.
    pub points: Vec<Vec<FlowPoint>>,
    pub means: Vec<Mean>,
    /// The component of each station, and the fraction of that component's length.
    pub stations: Vec<(usize, f64)>,
    /// The first and last station of each component.
    pub ranges: Vec<[usize; 2]>,
    /// At the machine's two flanges, which are beyond its volutes.
    pub inlet: Mean,
    pub exit: Mean,
    /// By component.
    pub throats: Vec<Option<Throat>>,
    /// The share of the mass flow that each streamline stands for.
    pub weights: Vec<f64>,
    /// Those with which it was solved.
    pub corrections: Corrections,
}

impl FlowPoint {
    /// Wθ in a frame that turns at `shaft_speed`.
    pub fn tangential(&self, shaft_speed: f64) -> f64 {
        self.swirl / self.place.r() - shaft_speed * self.place.r()
    }

    pub fn velocity(&self, shaft_speed: f64) -> f64 {
        self.meridional.hypot(self.tangential(shaft_speed))
    }

    pub fn angle(&self, shaft_speed: f64) -> f64 {
        self.tangential(shaft_speed).atan2(self.meridional)
    }

    pub fn mach(&self, shaft_speed: f64) -> f64 {
        self.velocity(shaft_speed) / self.state.sound_speed
    }
}

impl Throat {
    pub fn is_choked(&self) -> bool {
        self.supersonic || self.shock_entropy_rise > 0.0
    }

    /// It passes all that it can, though part of its span may still be subsonic.
    pub fn is_full(&self) -> bool {
        self.is_choked() || self.gauged_margin.is_some_and(|margin| margin < SATURATED)
    }
}

/// A place in the flow path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Place {
    pub component: usize,
    pub chord_fraction: f64,
    /// `None` for a whole station.
    pub span: Option<f64>,
    pub point: Point,
}

#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub(crate) enum Cause {
    #[error(transparent)]
    Fluid(#[from] FluidError),
    #[error("the meridional flow reaches the speed of sound")]
    Sonic,
    #[error("the throat chokes")]
    Throat,
    #[error("the loss grows so fast with the speed that the flow chokes")]
    RunawayLoss,
    #[error("the row reaches its limit load")]
    LimitLoad,
    #[error("the flow reverses")]
    Reversed,
    #[error("the coolant's total pressure is below the static pressure of the flow")]
    Coolant,
    #[error("the volute chokes")]
    Volute,
    #[error("the iteration does not converge")]
    NotConverged,
}

impl Cause {
    /// Whether more flow, or more expansion, cannot pass.
    pub fn is_choke(self) -> bool {
        matches!(
            self,
            Self::Sonic | Self::Throat | Self::RunawayLoss | Self::LimitLoad | Self::Volute
        )
    }
}

/// What stops a solver, and where if that is known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Obstacle {
    pub place: Option<Place>,
    pub cause: Cause,
}

impl Obstacle {
    pub const NOT_CONVERGED: Self = Self { place: None, cause: Cause::NotConverged };

    pub fn at(place: Place, cause: Cause) -> Self {
        Self { place: Some(place), cause }
    }
}

/// What ends a speed line on the side of high flow.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Limit {
    /// This component's row chokes.
    Row(usize),
    /// The meridional flow is about to choke here.
    Annulus(Place),
    /// The flow peaks, as this component's loss grows ever faster.
    Peak(usize),
    /// The solutions end before anything chokes.
    Other(Obstacle),
}

/// Why there is no solution. Each flow is the last that was found on the way.
#[derive(Debug, Clone)]
pub(crate) enum NoSolution {
    /// The mass flow asked for is above the limit.
    TooMuchFlow(Limit, Flow),
    /// The speed line ends before the target.
    Ended { obstacle: Obstacle, last: Flow },
    /// The pressure asked for is above the peak of the speed line, or deep in stall.
    AbovePeak(Flow),
    /// No flow at all could be found.
    NoStart(Obstacle),
}

impl NoSolution {
    /// That of a mass flow above the one at the `end` of the line.
    pub fn beyond(limit: Limit, end: Flow) -> Self {
        match limit {
            Limit::Other(obstacle) if obstacle.cause != Cause::Volute => {
                Self::Ended { obstacle, last: end }
            }
            _ => Self::TooMuchFlow(limit, end),
        }
    }

    pub fn last(&self) -> Option<&Flow> {
        match self {
            Self::TooMuchFlow(_, last) | Self::Ended { last, .. } | Self::AbovePeak(last) => {
                Some(last)
            }
            Self::NoStart(_) => None,
        }
    }

    pub fn obstacle(&self) -> Option<Obstacle> {
        match self {
            Self::Ended { obstacle, .. } | Self::NoStart(obstacle) => Some(*obstacle),
            _ => None,
        }
    }
}

impl Limit {
    /// The name of what chokes, if anything does.
    pub fn name<'m>(&self, machine: &'m Machine) -> Option<&'m str> {
        match self {
            Self::Row(index)
            | Self::Peak(index)
            | Self::Annulus(Place { component: index, .. }) => {
                Some(&machine.components[*index].name)
            }
            Self::Other(Obstacle { cause: Cause::Volute, place: Some(place) }) => {
                let Volutes { inlet, exit } = &machine.volutes;
                if place.chord_fraction > 0.0 { exit } else { inlet }
                    .as_ref()
                    .map(|volute| volute.name.as_str())
            }
            Self::Other(_) => None,
        }
    }
}

/// What a slope needs of the next point on a speed line.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Neighbour {
    pub mass_flow: f64,
    pub exit_pressure: f64,
}

/// A machine at one speed, solved by some method.
pub(crate) trait SpeedLineSolver {
    fn solve(&mut self, target: Target) -> Result<Flow, Box<NoSolution>>;

    /// The flow at the high-flow end of the line, and what ends it. It does not depend on what was
    /// solved before.
    fn limit(&mut self) -> Result<(Limit, Flow), Box<NoSolution>>;

    /// The point at which the throttle is closed by `SLOPE_STEP` from `flow`, which is the last that
    /// was solved and has no choked row.
    fn throttled(&mut self, flow: &Flow) -> Option<Neighbour>;

    /// Makes the next solution independent of those before it.
    fn forget(&mut self) {}
}

impl Flow {
    pub fn throttle(&self) -> f64 {
        self.mass_flow / self.exit.pressure
    }

    /// The exit's over the inlet's, so it is below 1 in a turbine.
    pub fn total_pressure_ratio(&self) -> f64 {
        self.exit.total.pressure / self.inlet.total.pressure
    }

    pub fn place(&self, station: usize, point: &FlowPoint) -> Place {
        let (component, chord_fraction) = self.stations[station];
        Place { component, chord_fraction, span: Some(point.span), point: point.place }
    }

    /// Every point with its station.
    pub fn all_points(&self) -> impl Iterator<Item = (usize, &FlowPoint)> {
        self.points
            .iter()
            .enumerate()
            .flat_map(|(i, points)| points.iter().map(move |point| (i, point)))
    }

    pub fn mass_mean(&self, station: usize, value: impl Fn(&FlowPoint) -> f64) -> f64 {
        self.points[station].iter().zip(&self.weights).map(|(point, w)| w * value(point)).sum()
    }

    /// The first place at which the flow separates.
    pub fn separation(&self) -> Option<Place> {
        self.all_points().find(|(_, point)| point.separated).map(|(i, point)| self.place(i, point))
    }

    /// The place of a whole station.
    pub fn station(&self, station: usize) -> Place {
        let points = &self.points[station];
        Place { span: None, ..self.place(station, &points[points.len() / 2]) }
    }

    /// The inlet's total pressure over the exit's static one.
    pub fn expansion(&self) -> f64 {
        self.inlet.total.pressure / self.exit.pressure
    }

    /// The components that pass all they can. The first of them fixes the mass flow.
    pub fn full_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.throats.len()).filter(|&i| self.throats[i].as_ref().is_some_and(Throat::is_full))
    }

    /// The first component that is full, or nearly. Opening one behind it would gain next to nothing.
    pub fn limiting_row(&self) -> Option<usize> {
        let limits = |own: &Throat| {
            own.is_choked() || own.gauged_margin.is_some_and(|margin| margin < LIMITING)
        };
        self.throats.iter().position(|throat| throat.as_ref().is_some_and(limits))
    }

    /// The first turbine row that is supersonic over much of its span, or else over any of it.
    pub fn transonic_row(&self) -> Option<usize> {
        [MUCH_OF_SPAN, 0.0].into_iter().find_map(|least| {
            let is_transonic =
                |own: &Throat| own.gauged_margin.is_some() && own.supersonic_share > least;
            self.throats.iter().position(|throat| throat.as_ref().is_some_and(is_transonic))
        })
    }

    /// The first component that is choked.
    pub fn choked_row(&self) -> Option<usize> {
        self.throats.iter().position(|throat| throat.as_ref().is_some_and(Throat::is_choked))
    }
}

/// What blade-to-blade solutions change in a row of the through-flow. Each is against span,
/// and has no effect at zero.
#[derive(Debug, Clone)]
pub(crate) struct Correction {
    /// What is added to the flow angle of the exit rule.
    pub angle: Spanwise,
    /// The logarithm of the factor on the profile loss, against the span at the inlet.
    pub profile_loss: Spanwise,
    /// At each station from the leading edge: what is added to r·Vθ, and the fraction of the
    /// circumference that the boundary layers block.
    pub swirl: Vec<Spanwise>,
    pub blockage: Vec<Spanwise>,
}

/// By component. Only the quasi-3D loop has any.
#[derive(Debug, Clone, Default)]
pub(crate) struct Corrections(Vec<Option<Arc<Correction>>>);

impl Corrections {
    pub fn of(&self, component: usize) -> Option<&Correction> {
        self.0.get(component)?.as_deref()
    }

    pub fn set(&mut self, component: usize, correction: Correction) {
        self.0.resize(self.0.len().max(component + 1), None);
        self.0[component] = Some(correction.into());
    }

    /// The factor on a row's profile loss, at a span of its inlet.
    pub fn profile_factor(&self, component: usize, span: f64) -> f64 {
        self.of(component).map_or(1.0, |own| own.profile_loss.at(span).exp())
    }
}
