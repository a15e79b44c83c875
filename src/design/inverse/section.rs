//! The section that has a wanted suction-side velocity.

use super::camber::{camber_angle, curvatures, extent};
use super::result::{Geometry, InverseCurve, InverseResult, InverseTarget};
use super::row::RowDraft;
use super::suction::{COVER, EDGE, SuctionTarget, UNCOVERED, chord_fractions};
use crate::cases::CascadeCase;
use crate::cases::cascade::{Setting, Source};
use crate::formats::wanted::Wanted;
use crate::geometry::CascadeGeometry;
use crate::numerics::{Cubic, Fit, Point, bounds, fractions, lerp};
use crate::progress::Cancelled;
use crate::results::CascadeResult;
use std::f64::consts::TAU;

/// The blade-to-blade method.
type Solve<'a> = &'a (dyn Fn(&CascadeCase) -> Result<CascadeResult, Cancelled> + Sync);

/// The places along the chord at which the camber is free.
const KNOTS: usize = 13;
/// The weight of the curvature of the change of camber. It only settles what the velocity leaves open.
const SMOOTHING: f64 = 2e-3;
const FIT: Fit = Fit { step: 0.015, reach: 0.25, enough: 2e-4 };

const NO_SUCTION_SIDE: &str = "the blade to start from has no suction side";

/// Wilkinson, ARC R&M 3704, section 5: the suction side's velocity and the thickness are given, and
/// both sides move together along y. Here the move is fitted by least squares.
///
/// `build` gives the case and the geometry for a change of the camber.
fn design(
    name: &str,
    wanted: &Wanted,
    solve: Solve,
    build: impl Fn(&[f64]) -> Option<(CascadeCase, Geometry)> + Sync,
) -> InverseResult {
    let kind = if wanted.is_mach { InverseTarget::Mach } else { InverseTarget::VelocityRatio };
    let steps = || -> Result<InverseResult, String> {
        // 1. Solve the blade that the design starts from.
        let (start, _) = build(&[0.0; KNOTS])
            .ok_or("with the wanted thickness there is no blade. Check its unit")?;
        let first = solve(&start).map_err(|stopped| stopped.to_string())?;
        let old = section(&first).ok_or_else(|| {
            format!(
                "the blade to start from has no solution: {}",
                first.message.as_deref().unwrap_or("")
            )
        })?;

        // 2. Lay the wanted velocity on its suction side.
        let target =
            SuctionTarget::new(wanted, old, &first).ok_or(format!("{UNCOVERED}; {COVER}"))?;

        // 3. Fit the change of camber.
        let residuals = |changes: &[f64]| {
            let found = target.found(&solve(&build(changes)?.0).ok()?)?;
            Some(target.misses(&found).chain(curvatures(changes, SMOOTHING)).collect())
        };
        let (changes, rounds) = FIT.least(vec![0.0; KNOTS], residuals).ok_or(NO_SUCTION_SIDE)?;

        // 4. Solve the designed blade, and judge it.
        let (case, geometry) = build(&changes).ok_or(NO_SUCTION_SIDE)?;
        let flow = solve(&case).map_err(|stopped| stopped.to_string())?;
        let curve = curve(&target, old, &case, &flow).ok_or(NO_SUCTION_SIDE)?;
        let difference = target.misses(&curve.found).map(|miss| miss * miss).sum::<f64>().sqrt();
        let invalidity = flow.message.clone().filter(|_| !flow.valid);
        Ok(InverseResult {
            rounds,
            curves: vec![curve],
            warnings: flow.warnings.clone(),
            cascade: Some(flow),
            geometry: Some(geometry),
            ..InverseResult::judged(name, kind, difference, invalidity)
        })
    };
    steps().unwrap_or_else(|message| InverseResult::failed(name, kind, message))
}

/// The blades of a flow that has a solution.
fn section(flow: &CascadeResult) -> Option<&CascadeGeometry> {
    flow.field.as_ref().map(|field| &field.geometry)
}

/// The designed `case` and its `flow`, against the target and the `old` blade.
fn curve(
    target: &SuctionTarget,
    old: &CascadeGeometry,
    case: &CascadeCase,
    flow: &CascadeResult,
) -> Option<InverseCurve> {
    let angles = |geometry| target.x.iter().copied().map(camber_angle(geometry)).collect();
    Some(InverseCurve {
        span: if let Source::Row(.., span) = case.source { Some(span) } else { None },
        x: target.x.clone(),
        wanted: target.values.clone(),
        found: target.found(flow)?,
        start_angle: angles(old),
        angle: angles(section(flow)?),
    })
}

/// The main blade's points, spread from its middle line to the wanted thickness.
fn thickened(geometry: &CascadeGeometry, wanted: &Wanted) -> Option<Vec<Point>> {
    let Some(thickness) = &wanted.thickness else { return Some(geometry.points[0].clone()) };
    let ([front, back], sides, sheet) =
        (extent(geometry), geometry.blades[0].sides(), &geometry.sheet);
    let ratio = |(chord_fraction, thickness): (f64, &f64)| {
        let x = sheet.conformal(lerp(front, back, chord_fraction));
        (x, thickness / (sheet.radius(x) * (sides(x)[0] - sides(x)[1])))
    };
    let inside = chord_fractions(wanted, geometry)
        .into_iter()
        .zip(thickness)
        .filter(|(chord_fraction, _)| (EDGE..0.96).contains(chord_fraction));
    let (x, ratios): (Vec<f64>, Vec<f64>) = inside.map(ratio).unzip();
    let ratio = (x.len() > 1 && ratios.iter().all(|ratio| ratio.is_normal()))
        .then(|| Cubic::monotone(&x, &ratios))?;
    let spread = |point: &Point| {
        let middle = 0.5 * (sides(point.x)[0] + sides(point.x)[1]);
        Point::new(point.x, lerp(middle, point.y, ratio.at(point.x.clamp(x[0], x[x.len() - 1]))))
    };
    Some(geometry.points[0].iter().map(spread).collect())
}

pub(super) fn of_profile(case: &CascadeCase, wanted: &Wanted, solve: Solve) -> InverseResult {
    let Source::Profile(setting) = &case.source else { unreachable!("the case is a profile's") };
    let (old, main) = (&setting.geometry, thickened(&setting.geometry, wanted));
    let (front, back) = bounds(old.points[0].iter().map(|point| point.x));
    let knots: Vec<f64> =
        fractions(KNOTS).map(|t| lerp(front, back, t - 0.4 * (TAU * t).sin() / TAU)).collect();
    design(&case.name, wanted, solve, |slopes| {
        let shift = Cubic::smooth(&knots, slopes).integral();
        let sheared = |points: &Vec<Point>| {
            points.iter().map(|p| Point::new(p.x, p.y + shift.at(p.x))).collect()
        };
        let points: Vec<Vec<Point>> =
            [main.as_ref()?].into_iter().chain(&old.points[1..]).map(sheared).collect();
        let mut table = String::from("blade,x,y\n");
        for (blade, (points, places)) in points.iter().zip(&case.abscissae).enumerate() {
            let line = |(&point, x): (&Point, &f64)| {
                format!("{blade},{x:.9e},{:.9e}\n", old.sheet.physical(point).y)
            };
            table.extend(points.iter().zip(places).map(line));
        }
        let geometry = CascadeGeometry::new(&points, old.pitch, old.sheet.clone()).ok()?;
        let source = Source::Profile(Box::new(Setting { geometry, ..(**setting).clone() }));
        Some((CascadeCase { source, ..case.clone() }, Geometry::Profile(table)))
    })
}

/// The whole row takes the change that its one section needs.
pub(super) fn of_row(
    draft: &RowDraft,
    case: &CascadeCase,
    wanted: &Wanted,
    solve: Solve,
) -> InverseResult {
    let Source::Row(_, index, span) = case.source else { unreachable!("the case is a row's") };
    let spans = if draft.row(&draft.machine).recamber.is_some() { 5 } else { 1 };
    design(&case.name, wanted, solve, |angles| {
        let (file, machine) = draft.changed(&vec![angles; spans], &[])?;
        let source = Source::Row(Box::new(machine), index, span);
        Some((CascadeCase { source, ..case.clone() }, Geometry::Machine(Box::new(file))))
    })
}
