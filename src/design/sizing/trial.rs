//! One set of choices: sized, written as a stage file, read back and solved.

use super::check::{Check, Refusal};
use super::process::{Process, Tune};
use super::sizer::Sizer;
use super::sketch::Sketch;
use crate::cases::Duty;
use crate::error::Error;
use crate::formats::StageFile;
use crate::machine::Machine;
use crate::progress::{Monitor, Progress};
use crate::results::{Method, Overall, RunResult, Status};

/// A duty with its number of stages.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub duty: &'a Duty,
    pub sizer: &'a Sizer,
    pub stages: usize,
    /// By how much the mean line's margins exceed the through-flow's.
    pub bias: Margins<f64>,
    pub monitor: &'a Monitor<'a>,
}

/// A compressor's, as fractions of its mass flow.
#[derive(Clone, Copy, Default)]
pub(super) struct Margins<T> {
    pub stall: T,
    pub choke: T,
}

/// How much of the speed line a trial solves.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Point,
    /// A compressor's stall and choke too.
    Margins,
}

/// A sketch that has been solved.
pub(super) struct Trial {
    pub sketch: Sketch,
    pub file: StageFile,
    pub overall: Overall,
    pub margins: Margins<Option<f64>>,
    pub warnings: Vec<String>,
    /// What would bring the next sketch to the duty.
    pub next: Tune,
    /// The logarithm of the pressure ratio or the mass flow, over the duty's.
    pub misfit: f64,
}

impl Task<'_> {
    pub fn sketch(&self, choices: &[f64], tune: Tune) -> Result<Sketch, Refusal> {
        self.monitor.report(Progress::Iteration)?;
        let sized = Process::new(self.duty, tune)
            .and_then(|process| (self.sizer.size)(&process, choices, self.stages));
        let mut sketch = sized.map_err(|error| Refusal {
            limit: "fluid",
            message: format!(
                "on the way through the machine, {error}; {}",
                error.remedy().unwrap_or("ask for a lower pressure ratio")
            ),
        })?;
        sketch.add_limits(self.duty);
        Ok(sketch)
    }

    pub fn usual_sketch(&self) -> Result<Sketch, Refusal> {
        self.sketch(&self.sizer.usual(), self.sizer.first_tune())
    }

    pub fn trial(
        &self,
        choices: &[f64],
        tune: Tune,
        method: Method,
        extent: Extent,
    ) -> Result<Trial, Refusal> {
        let mut sketch = self.sketch(choices, tune)?;
        let (file, machine) = self.machine(&sketch, choices).map_err(unbuildable)?;
        let has_margins = self.duty.kind.compresses() && extent == Extent::Margins;
        let result = if has_margins {
            self.monitor.margins(&machine, method)
        } else {
            self.monitor.point(&machine, method)
        }?;
        let overall = usable(&result, method)?;
        let mut margins = Margins::default();
        if has_margins {
            margins.stall = result.stall.as_ref().and_then(|stall| stall.margin);
            margins.choke = result.choke.margin;
            sketch.checks.extend(self.margin_checks(margins, method));
        }
        let (misfit, next) = self.retune(&overall, tune)?;
        Ok(Trial { sketch, file, overall, margins, warnings: result.warnings, next, misfit })
    }

    fn machine(&self, sketch: &Sketch, choices: &[f64]) -> Result<(StageFile, Machine), Error> {
        let spec = sketch.machine(self.duty, self.sizer.named(choices));
        let file = StageFile::of_spec("the designed machine", &spec)?;
        // The duty's tables of the fluid serve every sketch.
        let machine = Machine { fluid: self.duty.fluid.clone(), ..file.machine()? };
        Ok((file, machine))
    }

    fn margin_checks(&self, margins: Margins<Option<f64>>, method: Method) -> Vec<Check> {
        let limits = &self.duty.limits;
        let bias = if method == Method::Meanline { self.bias } else { Margins::default() };
        let stall =
            |margin: f64| Check::margin("stall_margin", margin - bias.stall, limits.stall_margin);
        let unknown = || stall(0.0).saying("no stall point is found, so its margin counts as 0");
        let mut checks = vec![margins.stall.map_or_else(unknown, stall)];
        if let Some(choke) = margins.choke {
            checks.push(Check::margin("choke_margin", choke - bias.choke, limits.choke_margin));
        }
        checks
    }

    /// The misfit of a solved sketch, and the tune that would remove it.
    fn retune(&self, overall: &Overall, tune: Tune) -> Result<(f64, Tune), Refusal> {
        let duty = self.duty;
        let efficiency = if duty.to_static { overall.efficiency_ts } else { overall.efficiency_tt };
        let efficiency = efficiency.filter(|own| (0.3..=1.0).contains(own)).ok_or(Refusal {
            limit: "efficiency",
            message: "it would have an efficiency under 0.3. Choose another kind of machine".into(),
        })?;
        let (misfit, lack) = if duty.kind.compresses() {
            let head = Process::isentropic_head(duty).unwrap_or(f64::NAN);
            let work = overall.work.abs() * tune.efficiency / head;
            ((overall.pressure_ratio_tt / duty.pressure_ratio).ln(), work.recip())
        } else {
            ((overall.mass_flow / duty.mass_flow).ln(), duty.mass_flow / overall.mass_flow)
        };
        Ok((misfit, Tune { efficiency, scale: tune.scale * lack }))
    }
}

fn unbuildable(error: Error) -> Refusal {
    let cause = match error {
        Error::Input(input) => input.cause,
        other => other.to_string(),
    };
    Refusal { limit: "geometry", message: format!("its blades cannot be built: {cause}") }
}

/// The search may pass through the mean line's stall, but a design may not end in the through-flow's.
fn usable(result: &RunResult, method: Method) -> Result<Overall, Refusal> {
    let is_usable = method == Method::Meanline || result.status != Status::Stalled;
    result.overall.clone().filter(|_| is_usable).ok_or_else(|| Refusal {
        limit: match result.status {
            Status::Choked => "choke_margin",
            Status::Stalled => "stall_margin",
            _ => "flow",
        },
        message: result.message.clone().unwrap_or_default(),
    })
}
