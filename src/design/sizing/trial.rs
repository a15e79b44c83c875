//! One set of choices: sized, written as a stage file, read back and solved.

use super::check::{Check, Refusal};
use super::process::Process;
use super::sizer::Sizer;
use super::sketch::Sketch;
use super::tune::{Outcome, Tune};
use crate::analysis::Extent;
use crate::cases::Duty;
use crate::error::Error;
use crate::fluid::FluidError;
use crate::formats::StageFile;
use crate::machine::Machine;
use crate::progress::{Monitor, Progress};
use crate::results::{Method, Overall, PointCause, RunResult, Status, WarningKind};

const SETTLED_EFFICIENCY: f64 = 5e-3;

/// A duty with its number of stages.
#[derive(Clone)]
pub(super) struct Task<'a> {
    pub duty: &'a Duty,
    pub sizer: Sizer,
    pub stages: usize,
    pub bias: Bias,
    pub monitor: &'a Monitor<'a>,
}

/// How the figures that the search sees differ from the through-flow's.
#[derive(Clone, Default)]
pub(super) struct Bias {
    /// By how much the mean line's exceed them.
    pub margins: Margins<f64>,
    /// The factor on each of a sketch's loads, once it is known.
    pub loads: Vec<f64>,
}

/// A compressor's, as fractions of its mass flow.
#[derive(Clone, Copy, Default)]
pub(super) struct Margins<T> {
    pub stall: T,
    pub choke: T,
}

/// A sketch that has been solved.
pub(super) struct Trial {
    pub sketch: Sketch,
    pub file: StageFile,
    pub overall: Overall,
    pub margins: Margins<Option<f64>>,
    /// All that it must keep.
    pub checks: Vec<Check>,
    /// Those of the sketch by the through-flow; none by the mean line.
    pub loads: Vec<f64>,
    /// Those on its aims, and then the solver's.
    pub warnings: Vec<String>,
    /// What would bring the next sketch to the duty.
    pub next: Tune,
    /// Its rows do what they are meant to.
    pub is_settled: bool,
    /// The logarithm of a compressor's head or a turbine's mass flow, over that which was aimed at.
    pub misfit: f64,
    /// How far that aim was from the duty's, where the efficiency has a part in it.
    pub drift: f64,
}

impl Task<'_> {
    pub fn first_tune(&self) -> Tune {
        let (point, efficiency) = (self.duty.point, self.sizer.efficiency);
        Tune { point, efficiency, scale: 1.0, rows: Default::default() }
    }

    /// Of a trial's `misfit` against the logarithm of its scale.
    pub fn slope(&self) -> f64 {
        let gain = self.compounding().max(1e-6);
        gain.exp_m1() / gain
    }

    /// That of all stages together.
    fn compounding(&self) -> f64 {
        if self.duty.is_liquid() {
            0.0
        } else {
            self.sizer.compounding * self.duty.point.pressure_ratio.ln()
        }
    }

    /// As much of the speed line as has limits. A liquid boils before it chokes.
    pub fn extent(&self) -> Extent {
        match (self.duty.kind.compresses(), self.duty.is_liquid()) {
            (false, _) => Extent::Point,
            (true, true) => Extent::Stall,
            (true, false) => Extent::Margins,
        }
    }

    pub fn sketch(&self, choices: &[f64], tune: &Tune) -> Result<Sketch, Refusal> {
        self.monitor.report(Progress::Iteration)?;
        let mut sketch = (self.sizer.size)(&Process::new(self.duty, tune)?, choices, self.stages)?;
        sketch.add_limits(self.duty);
        Ok(sketch)
    }

    pub fn usual_sketch(&self) -> Result<Sketch, Refusal> {
        self.sketch(&self.sizer.usual(), &self.first_tune())
    }

    /// A sketch's own checks, and those of the loads that the through-flow is expected to find.
    pub fn expected_checks(&self, sketch: &Sketch) -> Vec<Check> {
        let loads = sketch.loads.iter().enumerate().map(|(k, load)| {
            load.check(load.value * self.bias.loads.get(k).unwrap_or(&load.usual_bias))
        });
        sketch.checks.iter().cloned().chain(loads).collect()
    }

    pub fn trial(
        &self,
        choices: &[f64],
        tune: &Tune,
        method: Method,
        extent: Extent,
    ) -> Result<Trial, Refusal> {
        let (duty, sketch) = (self.duty, self.sketch(choices, tune)?);
        let (file, machine) = self.machine(&sketch, choices, tune).map_err(unbuildable)?;
        let result = self.monitor.solve(&machine, method, extent)?;
        let overall = usable(&result, method)?;
        let efficiency = if duty.to_static { overall.efficiency_ts } else { overall.efficiency_tt };
        let efficiency = efficiency.filter(|own| (0.3..=1.0).contains(own)).ok_or(Refusal {
            limit: "efficiency",
            message: "it would have an efficiency under 0.3. Choose another kind of machine".into(),
        })?;

        let (mut checks, loads) = match method {
            Method::Meanline => (self.expected_checks(&sketch), Vec::new()),
            _ => measured_checks(&sketch, &result),
        };
        if method != Method::Meanline && result.status == Status::Stalled {
            checks.push(Check::margin("stall_margin", -1e-3, 0.0).saying("it would be stalled"));
        }
        checks.extend(sketch.loads.iter().filter_map(|load| load.inducer_check(&result.rows)));
        let mut margins = Margins::default();
        if extent != Extent::Point {
            margins.stall = result.stall.as_ref().and_then(|stall| stall.margin);
            margins.choke = result.choke.margin;
            checks.extend(self.margin_checks(margins, method));
        }

        let outcome =
            Outcome { duty, aims: &sketch.aims, result: &result, overall: &overall, efficiency };
        let (misfit, point) = (outcome.misfit(tune.point)?, outcome.point()?);

        let head = duty.head(tune.point.pressure_ratio)?;
        let drift = (point.mass_flow / tune.point.mass_flow).ln().abs()
            + (duty.head(point.pressure_ratio)? / head).ln().abs();
        // The efficiency sizes the work. A compressor's is corrected by the mean line alone.
        let (efficiency, excess) = match (method, duty.kind.compresses()) {
            (Method::Meanline, true) => (efficiency, (overall.work * tune.efficiency / head).ln()),
            (_, false) => (efficiency, misfit),
            _ => (tune.efficiency, misfit),
        };
        let (rows, is_settled) =
            outcome.rows_tuned(tune, excess, self.compounding() / self.stages as f64)?;
        let is_settled = is_settled && (efficiency - tune.efficiency).abs() < SETTLED_EFFICIENCY;
        let next = Tune { point, efficiency, scale: tune.scale, rows };
        let warnings = [outcome.misses(), result.warnings].concat();
        Ok(Trial {
            sketch,
            file,
            overall,
            margins,
            checks,
            loads,
            warnings,
            next,
            is_settled,
            misfit,
            drift,
        })
    }

    fn machine(
        &self,
        sketch: &Sketch,
        choices: &[f64],
        tune: &Tune,
    ) -> Result<(StageFile, Machine), Error> {
        let spec = sketch.machine(self.duty, tune.point, self.sizer.named(choices));
        let file = StageFile::of_spec("the designed machine", &spec)?;
        // The duty's tables of the fluid serve every sketch.
        let machine = Machine { fluid: self.duty.fluid.clone(), ..file.machine()? };
        Ok((file, machine))
    }

    fn margin_checks(&self, margins: Margins<Option<f64>>, method: Method) -> Vec<Check> {
        let limits = &self.duty.limits;
        let bias = if method == Method::Meanline { self.bias.margins } else { Margins::default() };
        let stall =
            |margin: f64| Check::margin("stall_margin", margin - bias.stall, limits.stall_margin);
        let unknown = || stall(0.0).saying("no stall point is found, so its margin counts as 0");
        let mut checks = vec![margins.stall.map_or_else(unknown, stall)];
        if let Some(choke) = margins.choke {
            checks.push(Check::margin("choke_margin", choke - bias.choke, limits.choke_margin));
        }
        checks
    }
}

/// A sketch's own checks and those of its loads by the through-flow, and then those loads.
fn measured_checks(sketch: &Sketch, result: &RunResult) -> (Vec<Check>, Vec<f64>) {
    let values: Vec<f64> = sketch.loads.iter().map(|load| load.measured(&result.rows)).collect();
    let loads = sketch.loads.iter().zip(&values).map(|(load, &value)| load.check(value));
    (sketch.checks.iter().cloned().chain(loads).collect(), values)
}

impl From<FluidError> for Refusal {
    fn from(error: FluidError) -> Self {
        let remedy = error.remedy().unwrap_or("ask for a lower pressure ratio");
        Self {
            limit: "fluid",
            message: format!("on the way through the machine, {error}; {remedy}"),
        }
    }
}

fn unbuildable(error: Error) -> Refusal {
    let cause = match error {
        Error::Input(input) => input.cause,
        other => other.to_string(),
    };
    Refusal { limit: "geometry", message: format!("its blades cannot be built: {cause}") }
}

/// A stalled flow still shows which way to tune, unless it has separated.
fn usable(result: &RunResult, method: Method) -> Result<Overall, Refusal> {
    let reversed = result.warning_causes.iter().position(|own| own.kind == WarningKind::Separation);
    if let Some(warning) = reversed {
        return Err(Refusal { limit: "stall_margin", message: result.warnings[warning].clone() });
    }
    let is_usable = method == Method::Meanline || result.cause != Some(PointCause::Separation);
    result.overall.clone().filter(|_| is_usable).ok_or_else(|| Refusal {
        limit: match result.status {
            Status::Choked => "choke_margin",
            Status::Stalled => "stall_margin",
            _ => "flow",
        },
        message: result.message.clone().unwrap_or_default(),
    })
}
