//! A machine that is to be written. `docs/stage-file.md` describes every key.

use super::component::ComponentSpec;
use super::precision::{Precision, SWIRL};
use super::syntax::{Group, POINTS_PER_LINE, Ron, comment};
use crate::numerics::Point;

/// The version of the stage file that is written.
const FORMAT: usize = 2;

#[derive(Debug, Clone)]
pub(crate) struct MachineSpec {
    /// The lines at the head of the file.
    pub comments: Vec<String>,
    pub name: String,
    pub fluid: FluidSpec,
    pub inlet: InletSpec,
    pub operating_point: OperatingPointSpec,
    /// Those besides the main one.
    pub shafts: Vec<ShaftSpec>,
    pub components: Vec<ComponentSpec>,
    /// Without them, the components' dimensions give the walls.
    pub walls: Option<WallsSpec>,
    pub precision: Precision,
}

#[derive(Debug, Clone)]
pub(crate) enum FluidSpec {
    Named(String),
    /// The lines that give the fluid of a duty, as its author wrote them.
    Copied(String),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct InletSpec {
    pub total_pressure: f64,
    pub total_temperature: f64,
    pub swirl: Option<SwirlSpec>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum SwirlSpec {
    FlowAngle(f64),
    /// r·Vθ.
    Moment(f64),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct OperatingPointSpec {
    /// Of the main shaft, towards +θ.
    pub shaft_speed: f64,
    pub target: TargetSpec,
}

/// What fixes the point on its speed line.
#[derive(Debug, Clone, Copy)]
pub(crate) enum TargetSpec {
    MassFlow(f64),
    ExitPressure(f64),
    PressureRatio(f64),
    PressureRatioTs(f64),
}

#[derive(Debug, Clone)]
pub(crate) struct ShaftSpec {
    pub name: String,
    pub shaft_speed: f64,
}

/// Each from the inlet to the exit.
#[derive(Debug, Clone)]
pub(crate) struct WallsSpec {
    pub hub: Vec<Point>,
    pub shroud: Vec<Point>,
    /// They are the control points of B-splines, and not points on the walls.
    pub are_controls: bool,
}

impl MachineSpec {
    pub(in crate::formats) fn text(&self) -> String {
        let precision = &self.precision;
        let head = Group::block("Machine")
            .with("format", Ron::count(FORMAT))
            .with("name", Ron::text(&self.name));
        let head = match &self.fluid {
            FluidSpec::Named(name) => head.with("fluid", Ron::text(name)),
            FluidSpec::Copied(lines) => head.with_copied(lines),
        };
        let shafts = Ron::list(self.shafts.iter().map(|shaft| shaft.group(precision)));
        let components = self.components.iter().map(|component| component.group(precision));
        let machine = head
            .with("inlet", self.inlet.group(precision))
            .with("operating_point", self.operating_point.group(precision))
            .with_any("length_unit", precision.unit_name())
            .with_any("shafts", (!self.shafts.is_empty()).then_some(shafts))
            .with("components", Ron::lines(components, 1))
            .with_any("walls", self.walls.as_ref().map(|walls| walls.group(precision)));
        let comments: String = self.comments.iter().map(|line| comment(line)).collect();
        comments + &Ron::from(machine).written() + "\n"
    }
}

impl InletSpec {
    fn group(&self, precision: &Precision) -> Group {
        let totals = Group::inline("")
            .with("total_pressure", precision.total_pressure.number(self.total_pressure))
            .with("total_temperature", precision.total_temperature.number(self.total_temperature));
        match self.swirl {
            None => totals,
            Some(SwirlSpec::FlowAngle(angle)) => totals.with("flow_angle", precision.angle(angle)),
            Some(SwirlSpec::Moment(moment)) => totals.with("swirl", SWIRL.number(moment)),
        }
    }
}

impl OperatingPointSpec {
    fn group(&self, precision: &Precision) -> Group {
        let (key, value) = match self.target {
            TargetSpec::MassFlow(value) => ("mass_flow", value),
            TargetSpec::ExitPressure(value) => ("exit_pressure", value),
            TargetSpec::PressureRatio(value) => ("pressure_ratio", value),
            TargetSpec::PressureRatioTs(value) => ("pressure_ratio_ts", value),
        };
        Group::inline("")
            .with("speed", precision.shaft_speed(self.shaft_speed))
            .with(key, precision.target.number(value))
    }
}

impl ShaftSpec {
    fn group(&self, precision: &Precision) -> Group {
        Group::inline("")
            .with("name", Ron::text(&self.name))
            .with("speed", precision.shaft_speed(self.shaft_speed))
    }
}

impl WallsSpec {
    fn group(&self, precision: &Precision) -> Group {
        let point = |point: &Point| {
            Ron::Tuple(vec![precision.length(point.z()), precision.length(point.r())])
        };
        let wall = |points: &[Point]| Ron::lines(points.iter().map(point), POINTS_PER_LINE);
        Group::block("")
            .with_any("join", self.are_controls.then(|| Ron::word("BSpline")))
            .with("hub", wall(&self.hub))
            .with("shroud", wall(&self.shroud))
    }
}
