//! The section that has a wanted suction-side velocity, after Wilkinson (ARC R&M 3704, section 5):
//! both sides of the blade move together along y, so that it keeps its thickness.

use super::row::RowDraft;
use super::{Geometry, InverseCurve, InverseResult, InverseTarget, bends, refused};
use crate::analysis::cascade;
use crate::cases::CascadeCase;
use crate::cases::cascade::{Setting, Source};
use crate::error::Error;
use crate::formats::wanted::Wanted;
use crate::geometry::CascadeGeometry;
use crate::numerics::{Cubic, Fit, Point, bounds, fractions, lerp};
use crate::results::{CascadeMethod, CascadeResult, Side};
use std::f64::consts::TAU;

/// The places along the chord at which the camber is free.
const KNOTS: usize = 13;
/// Within this share of the chord from an edge, the edge's own shape sets the velocity.
const EDGE: f64 = 0.02;
/// The places at which the velocities are compared.
const SAMPLES: usize = 80;
/// The weight of a bend in the change of camber. It only settles what the velocity leaves open.
const SMOOTHING: f64 = 2e-3;
const FIT: Fit = Fit { step: 0.015, reach: 0.25, enough: 2e-4 };

/// The least and the greatest meridional distance of the main blade.
fn extent(lattice: &CascadeGeometry) -> [f64; 2] {
    let (front, back) = bounds(lattice.points[0].iter().map(|point| point.x));
    [front, back].map(|x| lattice.sheet.physical(Point::new(x, 0.0)).x)
}

/// The wanted places as fractions of the chord.
fn places(wanted: &Wanted, lattice: &CascadeGeometry) -> Vec<f64> {
    let [front, back] = if wanted.by_fraction { [0.0, 1.0] } else { extent(lattice) };
    wanted.places.iter().map(|x| (x - front) / (back - front)).collect()
}

/// The part of the chord on which the velocities are compared, if the table covers enough of it.
fn covered(places: &[f64]) -> Option<[f64; 2]> {
    let [from, to] = [places[0], places[places.len() - 1]];
    ((-0.1..=0.15).contains(&from) && (0.85..=1.1).contains(&to))
        .then(|| [from.max(EDGE), to.min(1.0 - EDGE)])
}

const UNCOVERED: &str = "the wanted points do not run from the front of the blade to its rear";
const COVER: &str =
    "cover at least 15% to 85% of the axial chord, in metres or in a column x_over_cax";

pub(super) fn check(case: &CascadeCase, wanted: &Wanted) -> Result<(), Error> {
    match &case.source {
        Source::Profile(setting) if covered(&places(wanted, &setting.lattice)).is_none() => {
            Err(refused(UNCOVERED, COVER))
        }
        _ => Ok(()),
    }
}

/// The angle of the line half way between the sides, at a fraction of the chord.
fn camber_angle(lattice: &CascadeGeometry) -> impl Fn(f64) -> f64 + use<'_> {
    let ([front, back], sides) = (extent(lattice), lattice.blades[0].sides());
    move |chord| {
        let [a, b] =
            [-0.01, 0.01].map(|step| lattice.sheet.conformal(lerp(front, back, chord + step)));
        (0.5 * (sides(b).iter().sum::<f64>() - sides(a).iter().sum::<f64>()) / (b - a))
            .atan()
            .to_degrees()
    }
}

/// Whether the suction side faces +y.
fn sucks_above(flow: &CascadeResult) -> bool {
    flow.swirl_change.is_some_and(|change| change <= 0.0)
}

/// Fits the camber. `build` gives the case and the geometry for a change of it.
fn design(
    name: &str,
    wanted: &Wanted,
    method: CascadeMethod,
    build: impl Fn(&[f64]) -> Option<(CascadeCase, Geometry)> + Sync,
) -> InverseResult {
    let target = if wanted.is_mach { InverseTarget::Mach } else { InverseTarget::VelocityRatio };
    let failed = |message: String| InverseResult::failed(name, target, message);
    let Some((start, _)) = build(&[0.0; KNOTS]) else {
        return failed("with the wanted thickness there is no blade. Check its unit".into());
    };
    let first = cascade(&start, method);
    let Some(lattice) = first.field.as_ref().map(|field| &field.lattice) else {
        return failed(format!(
            "the blade to start from has no solution: {}",
            first.message.unwrap_or_default()
        ));
    };
    let (given, [front, back], start_angle) =
        (places(wanted, lattice), extent(lattice), camber_angle(lattice));
    let Some([from, to]) = covered(&given) else { return failed(format!("{UNCOVERED}; {COVER}")) };
    let x: Vec<f64> = fractions(SAMPLES).map(|t| lerp(from, to, t)).collect();
    let table = Cubic::monotone(&given, &wanted.values);
    let aims: Vec<f64> = x.iter().map(|&x| table.at(x)).collect();
    let scale = (aims.iter().sum::<f64>() / (SAMPLES as f64).sqrt()).max(1e-9);

    // A blade that starts far off may lift the wrong way, so its camber says which side is meant.
    let turn = start_angle(0.85) - start_angle(0.15);
    let is_above = if turn.abs() > 5.0 && lattice.sheet.is_cylinder() {
        turn < 0.0
    } else {
        sucks_above(&first)
    };
    let found = |flow: &CascadeResult| {
        let side = if sucks_above(flow) == is_above { Side::Suction } else { Side::Pressure };
        let (mut places, mut values) = (Vec::new(), Vec::new());
        for point in flow.surface.iter().filter(|point| point.blade == 0 && point.side == side) {
            if places.last().is_none_or(|&last| point.x > last) {
                places.push(point.x);
                values.push(if wanted.is_mach {
                    point.mach_isentropic
                } else {
                    point.velocity_ratio
                });
            }
        }
        let curve = (places.len() > 3).then(|| Cubic::monotone(&places, &values))?;
        let at =
            |&x: &f64| curve.at(lerp(front, back, x).clamp(places[0], places[places.len() - 1]));
        Some(x.iter().map(at).collect::<Vec<_>>())
    };
    let misses =
        |found: &[f64]| found.iter().zip(&aims).map(|(a, b)| (a - b) / scale).collect::<Vec<_>>();
    let residuals = |changes: &[f64]| {
        let found = found(&cascade(&build(changes)?.0, method))?;
        Some(misses(&found).into_iter().chain(bends(changes, SMOOTHING)).collect())
    };
    let designed = FIT.least(vec![0.0; KNOTS], residuals).and_then(|(changes, rounds)| {
        let (case, geometry) = build(&changes)?;
        let flow = cascade(&case, method);
        let (found, lattice) = (found(&flow)?, flow.field.as_ref()?.lattice.clone());
        let difference = misses(&found).iter().map(|miss| miss * miss).sum::<f64>().sqrt();
        let doubt = flow.message.clone().filter(|_| !flow.valid);
        let angles = |angle: &dyn Fn(f64) -> f64| x.iter().map(|&x| angle(x)).collect();
        let curve = InverseCurve {
            span: if let Source::Row(.., span) = case.source { Some(span) } else { None },
            start_angle: angles(&start_angle),
            angle: angles(&camber_angle(&lattice)),
            x: x.clone(),
            wanted: aims.clone(),
            found,
        };
        Some(InverseResult {
            rounds,
            curves: vec![curve],
            warnings: flow.warnings.clone(),
            cascade: Some(flow),
            geometry: Some(geometry),
            ..InverseResult::judged(name, target, difference, doubt)
        })
    });
    designed.unwrap_or_else(|| failed("the blade to start from has no suction side".into()))
}

/// The main blade's points, spread from its middle line to the wanted thickness.
fn thickened(lattice: &CascadeGeometry, wanted: &Wanted) -> Option<Vec<Point>> {
    let Some(thickness) = &wanted.thickness else { return Some(lattice.points[0].clone()) };
    let ([front, back], sides, sheet) =
        (extent(lattice), lattice.blades[0].sides(), &lattice.sheet);
    let ratio = |(chord, thickness): (f64, &f64)| {
        let x = sheet.conformal(lerp(front, back, chord));
        (x, thickness / (sheet.radius(x) * (sides(x)[0] - sides(x)[1])))
    };
    let inside = places(wanted, lattice)
        .into_iter()
        .zip(thickness)
        .filter(|(chord, _)| (EDGE..0.96).contains(chord));
    let (x, ratios): (Vec<f64>, Vec<f64>) = inside.map(ratio).unzip();
    let ratio = (x.len() > 1 && ratios.iter().all(|ratio| ratio.is_normal()))
        .then(|| Cubic::monotone(&x, &ratios))?;
    let spread = |point: &Point| {
        let middle = 0.5 * (sides(point.x)[0] + sides(point.x)[1]);
        Point::new(point.x, lerp(middle, point.y, ratio.at(point.x.clamp(x[0], x[x.len() - 1]))))
    };
    Some(lattice.points[0].iter().map(spread).collect())
}

pub(super) fn of_profile(
    case: &CascadeCase,
    wanted: &Wanted,
    method: CascadeMethod,
) -> InverseResult {
    let Source::Profile(setting) = &case.source else { unreachable!("the case is a profile's") };
    let (old, main) = (&setting.lattice, thickened(&setting.lattice, wanted));
    let (front, back) = bounds(old.points[0].iter().map(|point| point.x));
    let knots: Vec<f64> =
        fractions(KNOTS).map(|t| lerp(front, back, t - 0.4 * (TAU * t).sin() / TAU)).collect();
    design(&case.name, wanted, method, |slopes| {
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
        let lattice = CascadeGeometry::new(&points, old.pitch, old.sheet.clone()).ok()?;
        let source = Source::Profile(Box::new(Setting { lattice, ..(**setting).clone() }));
        Some((CascadeCase { source, ..case.clone() }, Geometry::Profile(table)))
    })
}

/// The whole row takes the change that its one section needs.
pub(super) fn of_row(
    draft: &RowDraft,
    case: &CascadeCase,
    wanted: &Wanted,
    method: CascadeMethod,
) -> InverseResult {
    let Source::Row(_, index, span) = case.source else { unreachable!("the case is a row's") };
    let spans = if draft.row(&draft.machine).recamber.is_some() { 5 } else { 1 };
    design(&case.name, wanted, method, |angles| {
        let (file, machine) = draft.changed(&vec![angles; spans], &[])?;
        let source = Source::Row(Box::new(machine), index, span);
        Some((CascadeCase { source, ..case.clone() }, Geometry::Machine(Box::new(file))))
    })
}
