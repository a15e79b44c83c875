//! Where the points of a map's speed line lie.

use super::performance::ends::Ends;
use crate::cases::MapPlan;
use crate::flow::{Flow, Limit, SpeedLineSolver};
use crate::machine::{Machine, Target};
use crate::numerics::lerp;
use crate::solvers::meanline;

/// A compressor's line ends where its pressure rise has fallen to this share of that at stall.
const LEAST_RISE: f64 = 0.3;
/// Or on the choked part, at this share of the rise at which it chokes.
const CHOKED_RISE: f64 = 0.7;
/// A line without a stable point starts at this share of the throttle at choke.
const WITHOUT_STALL: f64 = 0.6;
/// The very end of a line is no place to ask a solver for again.
const SHORT_OF_END: f64 = 0.995;

/// The logarithms of a turbine's total-to-static ratio.
#[derive(Clone, Copy)]
pub(super) struct Expansions {
    /// At the file's own point.
    design: f64,
    /// Where its map ends: at half as much again, or at the highest that was measured.
    wanted: f64,
}

impl Expansions {
    pub fn new(machine: &Machine, plan: &MapPlan) -> Self {
        let mut line = meanline::SpeedLine::new(machine);
        let flow = line.solve(machine.target).or_else(|_| line.limit().map(|(_, end)| end));
        let design = flow.map_or(1.0, |flow| flow.expansion().ln().max(1e-4));
        let measured = plan.measured.iter().filter_map(|reading| reading.pressure_ratio[1]);
        Self { design, wanted: measured.map(f64::ln).fold(1.5 * design, f64::max) }
    }
}

/// The targets along a line. Each range is of logarithms, but for that of the pressure ratio.
pub(super) enum Targets {
    Throttles([f64; 2]),
    /// Throttles as far as the `knee`, which is a fraction of the points, and pressure ratios from there on.
    Choking {
        throttles: [f64; 2],
        knee: f64,
        ratios: [f64; 2],
    },
    Expansions([f64; 2]),
}

/// The flow at a target, or the last one on the way to it.
fn reach(line: &mut dyn SpeedLineSolver, target: Target) -> Option<(Flow, bool)> {
    match line.solve(target) {
        Ok(flow) => Some((flow, true)),
        Err(no_solution) => Some((no_solution.last()?.clone(), false)),
    }
}

impl Targets {
    /// From 0 to 1, as the throttle opens.
    pub fn at(&self, place: f64) -> Target {
        let throttle =
            |[first, last]: [f64; 2], x: f64| Target::Throttle(lerp(first, last, x).exp());
        match *self {
            Self::Throttles(throttles) => throttle(throttles, place),
            Self::Choking { throttles, knee, .. } if place < knee + 1e-9 => {
                throttle(throttles, if knee > 0.0 { place / knee } else { 1.0 })
            }
            Self::Choking { knee, ratios: [first, last], .. } => {
                Target::PressureRatio(lerp(first, last, (place - knee) / (1.0 - knee)))
            }
            Self::Expansions([least, most]) => {
                Target::PressureRatioTs(lerp(least, most, place).exp())
            }
        }
    }

    /// For `count` points. `None` if neither end of the line is known.
    pub fn of_compressor(
        line: &mut dyn SpeedLineSolver,
        ends: &Ends,
        count: usize,
    ) -> Option<Self> {
        let (rise, place) =
            (|flow: &Flow| flow.total_pressure_ratio() - 1.0, |flow: &Flow| flow.throttle().ln());
        let choke = ends.most_flow();
        let Some(stall) = ends.least_flow() else {
            let end = choke?.throttle();
            return Some(Self::Throttles(
                [WITHOUT_STALL, SHORT_OF_END].map(|share| (share * end).ln()),
            ));
        };
        let first = place(stall);
        let to_choke = choke.map(|end| place(end) + SHORT_OF_END.ln()).filter(|&last| last > first);
        let without_end = Self::Throttles([first, to_choke.unwrap_or(first + 0.5)]);
        if rise(stall) <= 0.0 {
            return Some(without_end);
        }
        let choked = choke
            .filter(|choke| rise(choke) > LEAST_RISE * rise(stall))
            .map(|choke| if place(choke) > first { choke } else { stall });
        // Only a row can take a shock, and so only its line has a vertical part.
        if choked.is_some() && !matches!(ends.limit, Some(Ok((Limit::Row(_) | Limit::Peak(_), _))))
        {
            return Some(without_end);
        }
        let lowest =
            (LEAST_RISE * rise(stall)).max(choked.map_or(0.0, |choke| CHOKED_RISE * rise(choke)));
        let end = reach(line, Target::PressureRatio(1.0 + lowest));
        let Some((end, met)) = end.filter(|(end, _)| place(end) + SHORT_OF_END.ln() > first) else {
            return Some(without_end);
        };
        let last = place(&end) + if met { 0.0 } else { SHORT_OF_END.ln() };
        let Some(choke) = choked.filter(|choke| place(choke) < last - 1e-3) else {
            return Some(Self::Throttles([first, last]));
        };
        let unchoked = (count as f64 * ((place(choke) - first) / (last - first)).sqrt()) as usize;
        Some(Self::Choking {
            throttles: [first, place(choke) + 1e-4],
            knee: unchoked.min(count - 2) as f64 / (count - 1) as f64,
            ratios: [0.0, if met { 1.0 } else { 0.97 }]
                .map(|x| 1.0 + lerp(rise(choke), rise(&end), x)),
        })
    }

    /// From a velocity ratio well above the design's to the wanted expansion, or the limit load.
    pub fn of_turbine(
        machine: &Machine,
        line: &mut dyn SpeedLineSolver,
        Expansions { design, wanted }: Expansions,
        speed_fraction: f64,
    ) -> Self {
        // A radial rotor passes nothing until the expansion exceeds its own centrifugal head.
        let mut mean = meanline::SpeedLine::new(machine);
        let choke = machine.can_choke().then(|| mean.limit().ok()).flatten();
        let trickle =
            choke.and_then(|(_, end)| mean.solve(Target::MassFlow(0.5 * end.mass_flow)).ok());
        let most = match reach(line, Target::PressureRatioTs(wanted.exp())) {
            Some((last, false)) => 0.99 * last.expansion().ln(),
            _ => wanted,
        };
        let least = ((0.15 + 0.4 * speed_fraction * speed_fraction) * design)
            .max(trickle.map_or(0.0, |flow| flow.expansion().ln()))
            .min(0.8 * most);
        Self::Expansions([least, most])
    }
}
