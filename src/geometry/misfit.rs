//! Why a turbine section cannot be drawn.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Misfit {
    Tail,
    Uncovered,
    Front,
    Thickness,
}

impl Misfit {
    pub fn cause(self) -> &'static str {
        match self {
            Self::Tail => "the exit angle, the exit wedge and the uncovered turning do not agree",
            Self::Uncovered => "the blades are too far apart to have a throat",
            Self::Front => "no convex suction side joins the nose to the throat",
            Self::Thickness => "no smooth pressure side gives this thickness",
        }
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Self::Tail => {
                "check the exit angle, give at most one of `exit_wedge` and `uncovered_turning`, or thin the trailing edge"
            }
            Self::Uncovered => "use more or longer blades, or `section: Parabolic`",
            Self::Front => "leave `stagger` out, or widen the `inlet_wedge`",
            Self::Thickness => {
                "change `max_thickness`, its position or the wedges, or use more or longer blades"
            }
        }
    }
}
