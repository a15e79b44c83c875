//! The camber surface with which a row's own exit rule gives a wanted r·Vθ.

use super::camber::curvatures;
use super::result::{Geometry, InverseCurve, InverseResult, InverseTarget};
use super::row::RowDraft;
use crate::formats::StageFile;
use crate::formats::writer::RowChange;
use crate::geometry::Spanwise;
use crate::machine::{ExitFlow, Machine};
use crate::numerics::{Cubic, Fit, bounds, fractions, lerp};
use crate::progress::Monitor;
use crate::results::{Method, PointResult, RunResult, Status};

/// The places along the chord and the span at which the camber angle is free.
const KNOTS: usize = 10;
const SPANS: usize = 5;
/// The weights of the incidence and of the curvature of the camber angle, per radian. The rule for the
/// deviation would otherwise be met by a hook at the trailing edge.
const INCIDENCE: f64 = 0.03;
const SMOOTHING: f64 = 0.004;
const FIT: Fit = Fit { step: 0.004, reach: 0.15, enough: 3e-4 };

const NO_THROUGH_FLOW: &str = "no blade near the wanted flow has a through-flow at this operating \
    point. Start from a blade that is nearer to it";

/// The row's r·Vθ at its exit, and the fraction of the change that is made along the chord.
pub(super) fn target(draft: &RowDraft) -> Option<(&Spanwise, &Cubic)> {
    let row = draft.row(&draft.machine);
    let ExitFlow::Swirl(exit) = &row.exit_flow else { return None };
    Some((exit, row.swirl_distribution.as_ref()?))
}

/// Each streamline through the row, if there is a solution.
fn streamlines<'r>(draft: &RowDraft, result: &'r RunResult) -> Option<Vec<Vec<&'r PointResult>>> {
    let name = &draft.machine.components[draft.index].name;
    let row = result.rows.iter().find(|row| &row.name == name)?;
    let stations = &result.stations[row.inlet.station..=row.exit.station];
    let line = |j: usize| stations.iter().map(|station| &station.points[j]).collect();
    Some((0..stations[0].points.len()).map(line).collect())
}

fn curves(draft: &RowDraft, machine: &Machine, result: &RunResult) -> Option<Vec<InverseCurve>> {
    let (exit, distribution) = target(draft)?;
    let lines = streamlines(draft, result)?;
    let x: Vec<f64> = fractions(lines[0].len()).collect();
    let angles = [&*draft.machine, machine]
        .map(|machine| x.iter().map(|&x| draft.row(machine).blade.angle(x)).collect::<Vec<_>>());
    let curve = |line: &Vec<&PointResult>| {
        let found: Vec<f64> = line.iter().map(|p| p.r * p.tangential_velocity).collect();
        let [start_angle, angle] = angles.each_ref().map(|angles| {
            angles.iter().zip(line).map(|(angle, p)| angle.at(p.span).to_degrees()).collect()
        });
        let last = exit.at(line[line.len() - 1].span);
        InverseCurve {
            span: Some(line[0].span),
            wanted: x.iter().map(|&x| lerp(found[0], last, distribution.at(x))).collect(),
            x: x.clone(),
            found,
            start_angle,
            angle,
        }
    };
    Some(lines.iter().map(curve).collect())
}

/// The changes that lay the camber along the wanted flow, with no deviation yet.
fn along_the_flow(lines: &[Vec<&PointResult>], curves: &[InverseCurve]) -> Vec<f64> {
    let lacks = |(line, curve): (&Vec<&PointResult>, &InverseCurve)| {
        let lack = line
            .iter()
            .zip(&curve.angle)
            .map(|(p, angle)| (p.relative_flow_angle - angle).to_radians());
        Cubic::monotone(&curve.x, &lack.collect::<Vec<_>>())
    };
    let (spans, lacks): (Vec<f64>, Vec<Cubic>) = (
        lines.iter().map(|line| line[0].span).collect(),
        lines.iter().zip(curves).map(lacks).collect(),
    );
    let at = |span: f64, chord_fraction: f64| {
        Cubic::monotone(
            &spans,
            &lacks.iter().map(|lack| lack.at(chord_fraction)).collect::<Vec<_>>(),
        )
        .at(span)
    };
    fractions(SPANS)
        .flat_map(|span| fractions(KNOTS).map(move |chord_fraction| (span, chord_fraction)))
        .map(|(span, chord_fraction)| at(span, chord_fraction))
        .collect()
}

/// A changed row, solved with its own exit rule.
struct Analysis {
    file: StageFile,
    flow: RunResult,
    curves: Vec<InverseCurve>,
}

fn analyse(draft: &RowDraft, changes: &[f64], monitor: &Monitor) -> Option<Analysis> {
    let spans: Vec<&[f64]> = changes.chunks(KNOTS).collect();
    let (file, machine) = draft.changed(&spans, &[RowChange::DropPrescribedSwirl])?;
    let flow = monitor.point(&machine, Method::Throughflow).ok()?;
    Some(Analysis { curves: curves(draft, &machine, &flow)?, flow, file })
}

/// The greatest change of r·Vθ that is wanted, or a little of r·Vm where there is none.
fn swirl_scale(wanted: &[InverseCurve], hub: &PointResult) -> f64 {
    let changes =
        wanted.iter().flat_map(|own| own.wanted.iter().map(|swirl| (swirl - own.wanted[0]).abs()));
    bounds(changes).1.max(1e-3 * hub.r * hub.meridional_velocity)
}

impl Analysis {
    fn misses(&self, scale: f64) -> Vec<f64> {
        let pairs = self.curves.iter().flat_map(|own| own.found.iter().zip(&own.wanted));
        pairs.map(|(found, wanted)| (found - wanted) / scale).collect()
    }

    /// The misses, then each streamline's incidence and curvatures.
    fn residuals(&self, draft: &RowDraft, scale: f64) -> Option<Vec<f64>> {
        let (misses, each) = (self.misses(scale), (self.curves.len() as f64).sqrt().recip());
        let mut all: Vec<f64> =
            misses.iter().map(|miss| miss / (misses.len() as f64).sqrt()).collect();
        for (curve, line) in self.curves.iter().zip(streamlines(draft, &self.flow)?) {
            all.push(
                each * INCIDENCE * (line[0].relative_flow_angle - curve.angle[0]).to_radians(),
            );
            all.extend(curvatures(&curve.angle, each * SMOOTHING.to_radians()));
        }
        Some(all)
    }
}

pub(super) fn design(draft: &RowDraft, monitor: &Monitor) -> InverseResult {
    let name = format!("{}, {}", draft.machine.name, draft.machine.components[draft.index].name);
    let failed = |message: String| InverseResult::failed(&name, InverseTarget::Swirl, message);

    // 1. Solve the through-flow with the wanted r·Vθ prescribed.
    let flow = match monitor.point(&draft.machine, Method::Throughflow) {
        Ok(flow) => flow,
        Err(stopped) => return failed(stopped.to_string()),
    };
    let Some((lines, wanted)) = streamlines(draft, &flow).zip(curves(draft, &draft.machine, &flow))
    else {
        return failed(format!(
            "the wanted r·Vθ has no through-flow: {}",
            flow.message.unwrap_or_default()
        ));
    };
    let scale = swirl_scale(&wanted, lines[0][0]);

    // 2. Lay the camber along that flow.
    let guess = along_the_flow(&lines, &wanted);

    // 3. Fit the camber, from nearer to the old blade if the guess has no through-flow.
    let residuals = |changes: &[f64]| analyse(draft, changes, monitor)?.residuals(draft, scale);
    let fit = |fraction: f64| {
        FIT.least(guess.iter().map(|change| fraction * change).collect(), residuals)
    };
    let fitted = [1.0, 0.5, 0.0].into_iter().find_map(fit);

    // 4. Solve the designed row, and judge it.
    let Some((designed, rounds)) =
        fitted.and_then(|(changes, rounds)| Some((analyse(draft, &changes, monitor)?, rounds)))
    else {
        return failed(NO_THROUGH_FLOW.into());
    };
    let difference = bounds(designed.misses(scale).into_iter().map(f64::abs)).1;
    let Analysis { file, flow, curves } = designed;
    let stall = flow.message.filter(|_| flow.status == Status::Stalled);
    InverseResult {
        rounds,
        curves,
        warnings: stall.into_iter().chain(flow.warnings).collect(),
        geometry: Some(Geometry::Machine(Box::new(file))),
        ..InverseResult::judged(&name, InverseTarget::Swirl, difference, None)
    }
}
