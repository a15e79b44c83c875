//! The camber surface with which a row's own exit rule gives a wanted r·Vθ.

use super::row::RowDraft;
use super::{Geometry, InverseCurve, InverseResult, InverseTarget, bends, refused};
use crate::analysis::point;
use crate::error::Error;
use crate::geometry::Spanwise;
use crate::machine::{ExitFlow, Machine};
use crate::numerics::{Cubic, Fit, bounds, fractions, lerp};
use crate::results::{Method, PointResult, RunResult, Status};

/// The places along the chord and the span at which the camber angle is free.
const KNOTS: usize = 10;
const SPANS: usize = 5;
/// The weights of the incidence and of a bend in the camber angle, per radian. The rule for the
/// deviation would otherwise be met by a hook at the trailing edge.
const INCIDENCE: f64 = 0.03;
const SMOOTHING: f64 = 0.004;
const FIT: Fit = Fit { step: 0.004, reach: 0.15, enough: 3e-4 };
/// These keys prescribe the target, and the designed row does without them.
const TARGET: [&str; 2] = ["exit_flow", "swirl_distribution"];

fn target(draft: &RowDraft) -> Option<(&Spanwise, &Cubic)> {
    let row = draft.row(&draft.machine);
    let ExitFlow::Swirl(exit) = &row.exit_flow else { return None };
    Some((exit, row.swirl_distribution.as_ref()?))
}

pub(super) fn check(draft: &RowDraft) -> Result<(), Error> {
    target(draft).map(|_| ()).ok_or_else(|| refused(
        "the row does not say what r·Vθ is wanted",
        "give it `exit_flow: Swirl(...)` and a `swirl_distribution` such as [0, 0.4, 0.75, 0.94, 1]; or give a velocity with --wanted",
    ))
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
    let (exit, shares) = target(draft)?;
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
            wanted: x.iter().map(|&x| lerp(found[0], last, shares.at(x))).collect(),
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
    let at = |span: f64, chord: f64| {
        Cubic::monotone(&spans, &lacks.iter().map(|lack| lack.at(chord)).collect::<Vec<_>>())
            .at(span)
    };
    fractions(SPANS)
        .flat_map(|span| fractions(KNOTS).map(move |chord| (span, chord)))
        .map(|(span, chord)| at(span, chord))
        .collect()
}

pub(super) fn design(draft: &RowDraft) -> InverseResult {
    let name = format!("{}, {}", draft.machine.name, draft.machine.components[draft.index].name);
    let failed = |message: String| InverseResult::failed(&name, InverseTarget::Swirl, message);
    let wanted = point(&draft.machine, Method::Throughflow);
    let Some((lines, aims)) =
        streamlines(draft, &wanted).zip(curves(draft, &draft.machine, &wanted))
    else {
        return failed(format!(
            "the wanted r·Vθ has no through-flow: {}",
            wanted.message.unwrap_or_default()
        ));
    };
    let changes =
        aims.iter().flat_map(|own| own.wanted.iter().map(|swirl| (swirl - own.wanted[0]).abs()));
    let scale = bounds(changes).1.max(1e-3 * lines[0][0].r * lines[0][0].meridional_velocity);
    let misses = |curves: &[InverseCurve]| {
        let pairs = curves.iter().flat_map(|own| own.found.iter().zip(&own.wanted));
        pairs.map(|(found, wanted)| (found - wanted) / scale).collect::<Vec<_>>()
    };
    let analyse = |changes: &[f64]| {
        let (file, machine) = draft.changed(&changes.chunks(KNOTS).collect::<Vec<_>>(), &TARGET)?;
        let result = point(&machine, Method::Throughflow);
        Some((curves(draft, &machine, &result)?, result, file))
    };
    let residuals = |changes: &[f64]| {
        let (curves, result, _) = analyse(changes)?;
        let (misses, each) = (misses(&curves), (curves.len() as f64).sqrt().recip());
        let mut all: Vec<f64> =
            misses.iter().map(|miss| miss / (misses.len() as f64).sqrt()).collect();
        for (curve, line) in curves.iter().zip(streamlines(draft, &result)?) {
            all.push(
                each * INCIDENCE * (line[0].relative_flow_angle - curve.angle[0]).to_radians(),
            );
            all.extend(bends(&curve.angle, each * SMOOTHING.to_radians()));
        }
        Some(all)
    };
    let guess = along_the_flow(&lines, &aims);
    let fit =
        |share: f64| FIT.least(guess.iter().map(|change| share * change).collect(), residuals);
    let Some(((curves, result, file), rounds)) = [1.0, 0.5, 0.0]
        .into_iter()
        .find_map(fit)
        .and_then(|(changes, rounds)| Some((analyse(&changes)?, rounds)))
    else {
        return failed("no blade near the wanted flow has a through-flow at this operating point. Start from a blade that is nearer to it".into());
    };
    let difference = bounds(misses(&curves).into_iter().map(f64::abs)).1;
    let stall = result.message.filter(|_| result.status == Status::Stalled);
    InverseResult {
        rounds,
        curves,
        warnings: stall.into_iter().chain(result.warnings).collect(),
        geometry: Some(Geometry::Machine(Box::new(file))),
        ..InverseResult::judged(&name, InverseTarget::Swirl, difference, None)
    }
}
