//! Why a blade-to-blade flow is missing or not valid, with its message.

use crate::cases::cascade::Setting;
use crate::fluid::FluidError;
use crate::solvers::cascade::Failure;
use std::fmt;

/// Ahead of a stronger shock than this, an isentropic jump is too far from the real one.
pub(crate) const STRONGEST_SHOCK: f64 = 1.3;

/// A way in which a solution is beyond its method.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Breach {
    StrongShock {
        mach: f64,
        x: f64,
    },
    SupersonicExit,
    /// The fraction of the pitch that the trailing edges fill.
    WideBase(f64),
    NegativeLoss,
    /// The zeta of an inviscid flow, outside its shocks.
    InviscidSeparation(f64),
    /// The blades' torque less the change of swirl, over that change.
    Imbalance(f64),
    Separation {
        side: &'static str,
        fraction: f64,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Fault {
    /// Finite volumes were asked for in an incompressible fluid.
    Incompressible,
    ViscousEuler,
    ViscousStreamlines,
    UnsettledStreamlines,
    /// The inviscid flow chokes at this mass flow, and the viscous one sooner.
    ChokedSooner(f64),
    Failed(Failure),
    Beyond(Vec<Breach>),
}

impl Breach {
    /// Whether the solution is at odds with itself, and not only with the method's assumptions.
    pub fn is_contradiction(&self) -> bool {
        matches!(self, Self::NegativeLoss | Self::Imbalance(_))
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::StrongShock { mach, x } => write!(
                f,
                "the Mach number reaches {mach:.2} at x = {x:.5}, and a shock above {STRONGEST_SHOCK} is not isentropic"
            ),
            Self::SupersonicExit => {
                write!(f, "the exit is supersonic, and its waves reflect from the end of the grid")
            }
            Self::WideBase(fraction) => {
                write!(f, "the trailing edges fill {:.0}% of the pitch", 100.0 * fraction)
            }
            Self::NegativeLoss => write!(f, "the wakes mix out to a loss below zero"),
            Self::InviscidSeparation(zeta) => write!(
                f,
                "the flow separates, with a zeta of {zeta:.2} outside its shocks, and only viscosity can say how"
            ),
            Self::Imbalance(misfit) => write!(
                f,
                "the force on the blades misses the turning of the flow by {:.0}%",
                100.0 * misfit
            ),
            Self::Separation { side, fraction } => {
                write!(f, "the flow is separated over {:.0}% of a {side} side", 100.0 * fraction)
            }
        }
    }
}

impl Fault {
    /// What is wrong, as part of a sentence.
    pub fn cause(&self, setting: &Setting) -> String {
        self.parts(setting).0
    }

    /// That, and what to try.
    pub fn message(&self, setting: &Setting) -> String {
        match (self, self.parts(setting)) {
            (Self::Beyond(_), (cause, advice)) => {
                format!("this is beyond the method: {cause}. {advice}")
            }
            (_, (cause, "")) => cause,
            (_, (cause, advice)) => format!("{cause}. {advice}"),
        }
    }

    fn parts(&self, setting: &Setting) -> (String, &'static str) {
        let sheet = &setting.geometry.sheet;
        let (at, per_span) =
            (|place| sheet.location(place), sheet.thickness(sheet.planes[0]).recip());
        let chokes = |flow: f64| {
            format!("the passage chokes at {:.5} kg/s per metre of span", flow * per_span)
        };
        let (potential, slower) = ("Use the potential method", "Ask for a lower Mach number");
        match *self {
            Self::Incompressible => ("finite volumes need a compressible fluid".into(), potential),
            Self::ViscousEuler => ("the Euler equations have no viscosity".into(), "Use the Navier-Stokes method, or an inviscid flow"),
            Self::ViscousStreamlines => ("the streamline method smears the nose, where the boundary layers start".into(), "Use the potential method, or an inviscid flow"),
            Self::UnsettledStreamlines => ("the streamlines do not settle".into(), potential),
            Self::ChokedSooner(flow) => (chokes(flow) + ", and sooner with its boundary layers", slower),
            Self::Beyond(ref breaches) => (breaches.iter().map(Breach::to_string).collect::<Vec<_>>().join("; "), "The results are only a guide"),
            Self::Failed(Failure::Choked { flow, .. }) => (chokes(flow), slower),
            Self::Failed(Failure::Fluid(FluidError::Vacuum)) => ("the flow on the blade is far supersonic, which is beyond the method".into(), "Lower the Mach number or the incidence; the Euler method reaches furthest"),
            Self::Failed(Failure::Fluid(error)) => (format!("{error}; {}", error.remedy().unwrap_or("ask for a slower flow")), ""),
            Self::Failed(Failure::Grid(place)) => (format!("no grid without folds could be made {}", at(place)), "Look for a dent or a stray point in the profile there"),
            Self::Failed(Failure::ShortSplitter) => ("a blade ends so far ahead of its neighbours that their passages join again, which the grid cannot follow".into(), "Use the streamline method"),
            Self::Failed(Failure::Supersonic) => ("the inflow is supersonic, which is beyond the method".into(), "Use the Euler method"),
            Self::Failed(Failure::Unsteady) => ("the finite volumes reach no steady flow; `residuals` has their history".into(), "That is usual near stall, and near choke unless the exit Mach number sets the flow. Give that, lower the incidence, or try a lower refinement"),
            Self::Failed(Failure::Table(place)) => (format!("the fluid changes too sharply for its table {}, as it does beside the critical point", at(place)), potential),
            Self::Failed(Failure::Ended { mass_flow, peak_mach }) => (
                format!("the flow is beyond the method: the solutions end at {:.5} kg/s per metre of span, with a Mach number of {peak_mach:.2} on the blade", mass_flow * per_span),
                "Lower the Mach number or the incidence, or use the Euler method",
            ),
            Self::Failed(Failure::NotConverged) => ("the iteration does not converge".into(), "Check the signs of the inlet angle and the speed, or lower the Mach number"),
            Self::Failed(Failure::Layers(place)) => (format!("the boundary layers do not settle {}", at(place)), "That is usual with a large separation, which is beyond the method. Lower the incidence, or solve the inviscid flow"),
            Self::Failed(Failure::Sonic(place)) => (format!("the flow is supersonic {}, which is beyond the streamline method", at(place)), potential),
        }
    }
}
