//! What every loss model of a blade row provides.

use super::{Direction, EdgeFlow, Inflow, Outcome};
use crate::correlations::lieblein::Bucket;
use crate::correlations::{Caps, Constants, Losses, Triangle};
use crate::fluid::{FluidError, State};
use crate::geometry::{Cascade, MeanPath};
use crate::machine::{Component, Row};
use crate::numerics::GAUSS;

/// A row's losses, deviation, throat blockage, stall and range. Both meridional solvers know a row
/// only through this, so a new model changes neither.
pub(crate) trait RowModel: Sync {
    /// Whether the correlations are for single streamlines, and not for the mean flow.
    fn is_local(&self) -> bool {
        false
    }

    /// What depends on the inflow alone. It is worked out once for all the exits that are tried.
    fn approach(&self, _inflow: &Inflow, _row: &Row) -> Result<Approach, FluidError> {
        Ok(Approach::default())
    }

    /// The entropy rise ahead of the throat of a row that slows the flow, at a span.
    fn ahead_of_throat(
        &self,
        inflow: &Inflow,
        _row: &Row,
        _approach: &Approach,
        span: f64,
    ) -> Result<f64, FluidError> {
        inflow.normal_shock(span)
    }

    /// The part of that rise which is no loss: it stands for the layers that a shock thickens.
    fn shock_blockage(&self, _inflow: &Inflow, _span: f64) -> Result<f64, FluidError> {
        Ok(0.0)
    }

    /// The losses, each times its factor in `scales`, and the direction of the exit flow.
    fn outcome(
        &self,
        flow: &RowFlow,
        approach: &Approach,
        scales: &Losses,
    ) -> Result<Outcome, FluidError>;

    /// The form of that direction, in a row whose exit is not gauged.
    fn exit_law(&self) -> ExitLaw {
        ExitLaw::Deviation
    }

    /// For a law of slip, at a blade angle. It is Wiesner's unless the model has its own.
    fn slip_factor(&self, row: &Row, backsweep: f64, _constants: &Constants) -> f64 {
        row.slip_factor(backsweep)
    }

    /// The cosine of the angle at which a slow flow leaves a gauged exit, from that of its gauging.
    fn low_speed_cosine(&self, _row: &Row, gauging: f64, _constants: &Constants) -> f64 {
        gauging
    }

    /// The fraction of the throat's area that the flow has at choke.
    fn throat_opening(&self, _component: &Component, _row: &Row, _constants: &Constants) -> f64 {
        1.0
    }

    /// The fraction of the annulus that is blocked behind the row, if the losses do not allow for it.
    fn exit_blockage(&self, _row: &Row, _path: &MeanPath, _upstream: f64, _caps: Caps) -> f64 {
        0.0
    }

    /// `None` for a row that does not stall.
    fn stall(&self, _flow: &RowFlow) -> Option<StallCriterion> {
        None
    }

    /// The range of the model's data. `totals` are the mean states at the inlet and the exit.
    fn range(&self, flow: &RowFlow, totals: [&State; 2]) -> Range;
}

/// How a model sets the direction of the exit flow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum ExitLaw {
    Deviation,
    /// By the model's slip factor.
    Slip,
    /// The same, on a flow whose meridional velocity has the model's distortion.
    DistortedSlip,
}

/// The flow between a row's inlet and its throat. A model leaves at zero what it does not use.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Approach {
    /// Of the shocks in a supersonic inflow, J/(kg K).
    pub shock_entropy_rise: f64,
    /// Relative speeds in the throat, m/s.
    pub throat_speed: f64,
    pub sonic_speed: f64,
    /// The mass flow over that which would choke the open part of the throat.
    pub choke_fraction: f64,
    pub bucket: Bucket,
    /// Of an axial compressor: the shock's entropy rise at each of the mean line's Gauss points, the
    /// deviation in radians that the incidence gives, and the factors on its profile and gap losses.
    pub shocks: [f64; GAUSS.len()],
    pub deviation: f64,
    pub profile_factor: f64,
    pub gap_factor: f64,
    /// An impeller's, on its mean streamline.
    pub slip_factor: f64,
}

/// A row with the flow at both of its edges.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RowFlow<'a> {
    pub inflow: &'a Inflow<'a>,
    pub row: &'a Row,
    pub exit: &'a EdgeFlow,
}

/// How near a component is to stall.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StallCriterion {
    /// The criterion over its limit.
    pub ratio: f64,
    /// What is wrong above 1.
    pub reason: &'static str,
    /// Whether the machine is then unstable.
    pub ends_line: bool,
}

/// The quantities that a model's data bound.
#[derive(Debug, Clone)]
pub(crate) struct Range {
    /// As the subject of a sentence.
    pub model: &'static str,
    /// Each with its name, its value and its limits. Angles are in degrees.
    pub quantities: Vec<(&'static str, f64, [f64; 2])>,
}

impl ExitLaw {
    /// That of a flow without loss.
    pub fn ideal(self) -> Direction {
        match self {
            Self::Deviation => Direction::Deviation(0.0),
            Self::Slip | Self::DistortedSlip => Direction::Distortion(1.0),
        }
    }
}

impl RowFlow<'_> {
    /// The sign that turns the row's θ into that of a cascade's correlations, in which a turbine's
    /// exit angle and a compressor's inlet angle are positive.
    fn hand(&self) -> f64 {
        if self.row.expands() { self.row.turning } else { -self.row.turning }
    }

    /// At the inlet and the exit, with θ multiplied by `sign`.
    pub fn triangles_towards(&self, sign: f64) -> [Triangle; 2] {
        [&self.inflow.inlet, self.exit].map(|edge| edge.triangle(self.row.shaft_speed, sign))
    }

    /// The same in the sense of `cascade`.
    pub fn triangles(&self) -> [Triangle; 2] {
        self.triangles_towards(self.hand())
    }

    /// The blades at the span at which the flow meets them.
    pub fn cascade(&self) -> Cascade {
        self.row.cascades.at(self.inflow.inlet_span()).mirrored(self.hand())
    }

    pub fn mid_cascade(&self) -> Cascade {
        self.row.cascades.at(0.5).mirrored(self.hand())
    }

    /// A damper's thickness over the height.
    pub fn damper_fraction(&self) -> f64 {
        self.row.fittings.damper.map_or(0.0, |damper| damper.thickness / self.height())
    }

    /// In degrees, positive where the inflow's angle exceeds the blade's.
    pub fn incidence(&self) -> f64 {
        (self.triangles()[0].angle() - self.cascade().angles[0]).to_degrees()
    }

    pub fn path(&self) -> &MeanPath {
        &self.inflow.component.mean_path
    }

    pub fn height(&self) -> f64 {
        self.inflow.height()
    }

    pub fn clearance(&self) -> f64 {
        0.5 * (self.row.fittings.clearance[0] + self.row.fittings.clearance[1])
    }

    pub fn roughness(&self) -> f64 {
        self.inflow.component.roughness
    }

    /// The exit opening over the throat.
    pub fn divergence(&self) -> f64 {
        self.row.passages.exit.total_area / self.row.passages.throat.total_area
    }
}
