//! From a duty to a stage file: velocity triangles size it, the mean line improves it, and the
//! through-flow trims it. `docs/design.md` has the rules.

mod axial;
mod axial_compressor;
mod axial_turbine;
mod centrifugal;
mod radial_turbine;
mod search;
mod sketch;

use crate::analysis::{point, run};
use crate::cases::{Duty, MachineKind};
use crate::error::Error;
use crate::formats::StageFile;
use crate::machine::Machine;
use crate::numerics::{least_by, lerp};
use crate::results::{Method, Overall, Status};
use serde::Serialize;
use sketch::{Check, Process, Sizer, Sketch, Tune};

/// The through-flow is trimmed until it meets the duty within the first of these, and must meet it
/// within the second.
const TOLERANCE: [f64; 2] = [1e-3, 5e-3];
/// The rows that the search may solve in all. It bounds the time, whatever the number of stages.
const EFFORT: usize = 110;
/// The searches for one number of stages. Each goes on from the last, if that broke a limit.
const ROUNDS: usize = 3;

/// A designed machine. Its fields are the JSON keys: SI units, but degrees and rpm.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct DesignResult {
    /// The duty's.
    pub name: String,
    /// `Solved`, or `Failed` if no machine was found within the limits.
    pub status: Status,
    /// Why none was.
    pub message: Option<String>,
    /// The limit that is in the way: a key of the duty's `limits`, or one of the method's own.
    pub limit: Option<String>,
    /// `None`, like all that follows, if there is no machine.
    pub stages: Option<usize>,
    /// The greatest of any rotor.
    pub tip_speed: Option<f64>,
    /// That of the largest rotor.
    pub diameter: Option<f64>,
    /// By the through-flow.
    pub overall: Option<Overall>,
    /// A compressor's, by the through-flow.
    pub stall_margin: Option<f64>,
    /// The same.
    pub choke_margin: Option<f64>,
    /// What the search chose.
    pub choices: Vec<DesignChoice>,
    /// What deserves doubt.
    pub warnings: Vec<String>,
    #[serde(skip)]
    file: Option<StageFile>,
}

/// One of the numbers from which a machine is sized.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct DesignChoice {
    pub name: String,
    pub value: f64,
}

impl DesignResult {
    /// The stage file, if there is a machine.
    pub fn file(&self) -> Option<&StageFile> {
        self.file.as_ref()
    }

    fn failed(duty: &Duty, Refusal { limit, message }: Refusal) -> Self {
        Self {
            name: duty.name.clone(),
            status: Status::Failed,
            message: Some(message),
            limit: Some(limit.into()),
            stages: None,
            tip_speed: None,
            diameter: None,
            overall: None,
            stall_margin: None,
            choke_margin: None,
            choices: Vec::new(),
            warnings: Vec::new(),
            file: None,
        }
    }
}

#[derive(Debug, Clone)]
struct Refusal {
    limit: &'static str,
    message: String,
}

/// A duty with its number of stages.
#[derive(Clone, Copy)]
struct Task<'a> {
    duty: &'a Duty,
    sizer: &'a Sizer,
    stages: usize,
    /// By how much the mean line's stall and choke margins exceed the through-flow's.
    bias: [f64; 2],
}

/// A sketch that has been solved.
struct Trial {
    sketch: Sketch,
    file: StageFile,
    overall: Overall,
    margins: [Option<f64>; 2],
    warnings: Vec<String>,
    /// What would bring the next sketch to the duty.
    next: Tune,
    /// The logarithm of the pressure ratio or the mass flow, over the duty's.
    misfit: f64,
}

impl Task<'_> {
    fn sketch(&self, choices: &[f64], tune: Tune) -> Result<Sketch, Refusal> {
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

    fn machine(&self, sketch: &Sketch, choices: &[f64]) -> Result<(StageFile, Machine), Error> {
        let file = StageFile::parse(
            "the designed machine",
            &sketch.text(self.duty, self.sizer.named(choices)),
        )?;
        // The duty's tables of the fluid serve every sketch.
        let machine = Machine { fluid: self.duty.fluid.clone(), ..file.machine()? };
        Ok((file, machine))
    }

    /// With `has_ends`, a compressor has its margins too.
    fn trial(
        &self,
        choices: &[f64],
        tune: Tune,
        method: Method,
        has_ends: bool,
    ) -> Result<Trial, Refusal> {
        let (duty, mut sketch) = (self.duty, self.sketch(choices, tune)?);
        let (file, machine) = self.machine(&sketch, choices).map_err(|error| {
            let cause = if let Error::Input(input) = &error {
                input.cause.clone()
            } else {
                error.to_string()
            };
            Refusal { limit: "geometry", message: format!("its blades cannot be built: {cause}") }
        })?;
        let has_margins = duty.kind.compresses() && has_ends;
        let result = if has_margins { run(&machine, method) } else { point(&machine, method) };
        let is_usable =
            |_: &Overall| method == Method::Meanline || result.status != Status::Stalled;
        let overall = result.overall.clone().filter(is_usable).ok_or_else(|| Refusal {
            limit: match result.status {
                Status::Choked => "choke_margin",
                Status::Stalled => "stall_margin",
                _ => "flow",
            },
            message: result.message.clone().unwrap_or_default(),
        })?;
        let margins = [result.stall.as_ref().and_then(|stall| stall.margin), result.choke.margin]
            .map(|margin| margin.filter(|_| has_margins));
        let bias = if method == Method::Meanline { self.bias } else { [0.0; 2] };
        let limits = [
            ("stall_margin", margins[0].or(has_margins.then_some(0.0)), duty.limits.stall_margin),
            ("choke_margin", margins[1], duty.limits.choke_margin),
        ];
        sketch.checks.extend(limits.into_iter().zip(bias).filter_map(
            |((limit, margin, least), bias)| Some(Check::margin(limit, margin? - bias, least)),
        ));
        let efficiency = if duty.to_static { overall.efficiency_ts } else { overall.efficiency_tt };
        let efficiency = efficiency.filter(|own| (0.3..=1.0).contains(own)).ok_or(Refusal {
            limit: "efficiency",
            message: "it would have an efficiency under 0.3. Choose another kind of machine".into(),
        })?;
        let (misfit, lack) = match duty.kind.compresses() {
            true => {
                let work = overall.work.abs() * tune.efficiency
                    / Process::isentropic_head(duty).unwrap_or(f64::NAN);
                ((overall.pressure_ratio_tt / duty.pressure_ratio).ln(), work.recip())
            }
            false => {
                ((overall.mass_flow / duty.mass_flow).ln(), duty.mass_flow / overall.mass_flow)
            }
        };
        let next = Tune { efficiency, scale: tune.scale * lack };
        Ok(Trial { sketch, file, overall, margins, warnings: result.warnings, next, misfit })
    }

    /// The secant rule on the scale alone, until the through-flow meets the duty.
    fn trim(&self, choices: &[f64], mut tune: Tune) -> Result<(Trial, Tune), Refusal> {
        let usual = if self.duty.kind.compresses() { self.duty.pressure_ratio.ln() } else { 1.0 };
        let (mut trial, mut slope) =
            (self.trial(choices, tune, Method::Throughflow, false)?, usual);
        for _ in 0..6 {
            if trial.misfit.abs() < TOLERANCE[0] * usual.min(1.0) {
                break;
            }
            let step = (-trial.misfit / slope).clamp(-0.1, 0.1);
            tune.scale *= step.exp();
            let next = self.trial(choices, tune, Method::Throughflow, false)?;
            slope = ((next.misfit - trial.misfit) / step).clamp(0.2 * usual, 3.0 * usual);
            trial = next;
        }
        if trial.misfit.abs() > TOLERANCE[1] {
            let message =
                format!("the through-flow stays {:.1}% off the duty", 100.0 * trial.misfit);
            return Err(Refusal { limit: "flow", message });
        }
        Ok((trial, tune))
    }

    /// The choices that give the best efficiency within the limits, and their tune.
    fn improve(&self, start: Vec<f64>) -> Result<(Vec<f64>, Tune), Refusal> {
        let by_mean_line =
            |choices: &[f64], tune: Tune| self.trial(choices, tune, Method::Meanline, true);
        let settled = |choices: &[f64], tune: Tune| {
            Ok(by_mean_line(choices, by_mean_line(choices, tune)?.next)?.next)
        };
        let tune = settled(&start, self.sizer.first_tune()).unwrap_or(self.sizer.first_tune());
        let merit = |choices: &[f64]| {
            let trial = by_mean_line(choices, tune).ok()?;
            let efficiency = if self.duty.kind.compresses() {
                trial.overall.efficiency_tt
            } else {
                trial.overall.efficiency_ts
            };
            Some(efficiency? - trial.sketch.penalty() - 0.1 * trial.misfit.abs())
        };
        let rows = self.stages * self.sizer.rows;
        let choices =
            search::best(self.sizer.variables(self.duty), start, (EFFORT / rows).max(10), merit);
        settled(&choices, tune).map(|tune| (choices, tune))
    }

    fn design(mut self, start: &[f64]) -> Result<DesignResult, Refusal> {
        let (mut best, mut tune) = self.improve(start.into())?;
        let mut outcome = self.verify(&best, tune);
        for _ in 1..ROUNDS {
            let Some((trial, bias)) = outcome.as_ref().ok() else { break };
            if trial.sketch.breach().is_none() {
                break;
            }
            self.bias = *bias;
            (best, tune) = self.improve(best)?;
            outcome = self.verify(&best, tune);
        }
        // The mean line cannot see a hub that separates, so the way back to the start is tried too.
        let back = |refusal: Refusal, share: f64| {
            let choices: Vec<f64> =
                best.iter().zip(start).map(|(&a, &b)| lerp(a, b, share)).collect();
            let trial = self.verify(&choices, tune);
            trial.and_then(|(trial, _)| self.finish(&choices, trial)).map_err(|_| refusal)
        };
        outcome
            .and_then(|(trial, _)| self.finish(&best, trial))
            .or_else(|refusal| back(refusal, 0.5))
            .or_else(|refusal| back(refusal, 1.0))
    }

    /// The trimmed machine by the through-flow, and the bias of the mean line's margins.
    fn verify(&self, choices: &[f64], tune: Tune) -> Result<(Trial, [f64; 2]), Refusal> {
        let (trial, tune) = self.trim(choices, tune)?;
        let by = |method: Method| self.trial(choices, tune, method, true);
        if !self.duty.kind.compresses() {
            return by(Method::Meanline).map(|_| (trial, self.bias));
        }
        let (rough, fine) = (by(Method::Meanline)?, by(Method::Throughflow)?);
        let bias =
            [0, 1].map(|k| rough.margins[k].zip(fine.margins[k]).map_or(0.0, |(a, b)| a - b));
        Ok((fine, bias))
    }

    fn finish(&self, choices: &[f64], trial: Trial) -> Result<DesignResult, Refusal> {
        trial.sketch.breach().map_or(Ok(()), Err)?;
        let named = self
            .sizer
            .named(choices)
            .map(|(name, value)| DesignChoice { name: name.into(), value });
        Ok(DesignResult {
            name: self.duty.name.clone(),
            status: Status::Solved,
            message: None,
            limit: None,
            stages: Some(self.stages),
            tip_speed: Some(trial.sketch.shaft_speed * trial.sketch.radius),
            diameter: Some(2.0 * trial.sketch.radius),
            overall: Some(trial.overall),
            stall_margin: trial.margins[0],
            choke_margin: trial.margins[1],
            choices: named.skip(usize::from(self.duty.shaft_speed.is_some())).collect(),
            warnings: trial.warnings,
            file: Some(trial.file),
        })
    }

    /// The choices nearest to the usual ones whose triangles are within the limits.
    fn feasible(&self) -> Result<Vec<f64>, Refusal> {
        let (usual, tune) = (self.sizer.usual(), self.sizer.first_tune());
        let merit = |choices: &[f64]| {
            Some(-self.sketch(choices, tune).ok()?.penalty() - 1e-3 * self.sizer.departure(choices))
        };
        let choices = search::best(self.sizer.variables(self.duty), usual, 150, merit);
        self.sketch(&choices, tune)?.breach().map_or(Ok(choices), Err)
    }
}

/// Sizes a machine for a duty, on all threads. A duty that none meets is a result too: its `limit`
/// says what is in the way.
pub fn design(duty: &Duty) -> DesignResult {
    let sizer = match duty.kind {
        MachineKind::CentrifugalCompressor => &centrifugal::SIZER,
        MachineKind::AxialCompressor => &axial_compressor::SIZER,
        MachineKind::AxialTurbine => &axial_turbine::SIZER,
        MachineKind::RadialTurbine => &radial_turbine::SIZER,
    };
    if duty.stages.is_some_and(|stages| stages > sizer.most_stages) {
        let message =
            format!("this kind of machine is designed with at most {} stages", sizer.most_stages);
        return DesignResult::failed(duty, Refusal { limit: "stages", message });
    }
    let tasks: Vec<Task> = duty
        .stages
        .map_or(1..=sizer.most_stages, |stages| stages..=stages)
        .map(|stages| Task { duty, sizer, stages, bias: [0.0; 2] })
        .collect();
    let sketched = |task: &Task| task.sketch(&sizer.usual(), sizer.first_tune());
    let is_easy = |task: &Task| sketched(task).is_ok_and(|sketch| sketch.is_easy());
    // Fewer stages than the usual choices need are tried only if no more will do.
    let first = tasks.iter().position(is_easy).unwrap_or(0);
    let (mut refusals, mut attempts) = (Vec::new(), 0);
    for task in tasks[first..].iter().chain(tasks[..first].iter().rev()) {
        let start = task.feasible();
        let distance = match start {
            Ok(_) => 0.0,
            Err(_) => sketched(task).map_or(f64::INFINITY, |sketch| sketch.penalty()),
        };
        attempts += usize::from(start.is_ok());
        match start.and_then(|start| task.design(&start)) {
            Ok(result) => return result,
            Err(refusal) => refusals.push((distance, task.stages, refusal)),
        }
        if attempts == 3 {
            break;
        }
    }
    let (_, stages, refusal) =
        least_by(refusals, |own| own.0).expect("a number of stages was tried");
    let message = format!(
        "no machine was found for this duty. With {stages} stage{}, {}",
        if stages == 1 { "" } else { "s" },
        refusal.message
    );
    DesignResult::failed(duty, Refusal { message, ..refusal })
}
