//! Laws with few control points that come near to a given blade.

mod section;
mod target;

use super::blade::Blade;
use super::control::{ControlCurve, Join};
use super::law::{LawLine, shares};
use super::lay_off::EdgeShape;
use super::patch::Patch;
use super::profile::Profile;
use super::shaping::Stacking;
use super::spanwise::Spanwise;
use super::splitter::anchor;
use super::walls::Walls;
use super::{GeometryError, SPANS, spans};
use crate::numerics::{Point, bounds, fractions, least_by, linear_fit};
use section::{Basis, RATIOS, SectionLaws, Task};
use target::Target;

const NO_FIT: GeometryError = GeometryError::Unusable(
    "no laws of angle and thickness can draw this blade",
    "allow more control points; a blade that is steeper than 88°, or thicker than its bends allow, has none",
);

#[derive(Debug, Clone, Copy)]
pub(crate) struct FitLimits {
    /// The most of each law.
    pub points: usize,
    pub spans: usize,
    /// Over the chord.
    pub tolerance: f64,
}

/// The laws of a main blade or of a splitter. Lists against span are at equal steps.
#[derive(Debug, Clone)]
pub(crate) struct FittedLaws {
    pub angle: Vec<LawLine>,
    pub thickness: Vec<LawLine>,
    pub edges: [EdgeShape<Vec<f64>>; 2],
    /// Where a splitter does not start or end with the main blade.
    pub range: [Option<Vec<f64>>; 2],
    pub pitch_fraction: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct FittedBlade {
    pub edge_lines: Option<[ControlCurve; 2]>,
    /// The main blade's, and then those of any splitters that were fitted.
    pub laws: Vec<FittedLaws>,
}

/// The fewest values at equal steps of span that are within `tolerance` of those on the stream surfaces.
pub(crate) fn even_values(values: &[f64], tolerance: f64) -> Vec<f64> {
    let every = |step: usize| match step {
        0 => vec![values[SPANS / 2]],
        _ => values.iter().step_by(step).copied().collect(),
    };
    let is_near = |some: &Vec<f64>| {
        let line = Spanwise::even(some);
        spans().zip(values).all(|(span, value)| (line.at(span) - value).abs() <= tolerance)
    };
    [0, 10, 5, 2].into_iter().map(every).find(is_near).unwrap_or_else(|| values.into())
}

/// The kinds of edge with which the section at mid-span fits best. A round one has less to edit.
fn edge_kinds(task: &Task, basis: &Basis, tolerance: f64) -> [EdgeShape; 2] {
    let mut edges = [0, 1].map(|k| if task.is_cut(k) { EdgeShape::Cut } else { EdgeShape::Round });
    let miss = |edges| Some(task.miss(&task.profile(basis, &task.fitted(basis, edges)?)?));
    let mut least = miss(edges).unwrap_or(f64::INFINITY);
    for k in (0..2).filter(|&k| !task.is_cut(k)) {
        let trials = [1.5, 4.0].into_iter().filter_map(|ratio| {
            let mut trial = edges;
            trial[k] = EdgeShape::Elliptic(ratio);
            Some((trial, miss(trial)?))
        });
        let best = least_by(trials, |own| own.1);
        if let Some(own) = best.filter(|own| own.1 < 0.8 * least - 0.03 * tolerance) {
            (edges, least) = own;
        }
    }
    edges
}

/// Sections at `count` spans whose spline comes nearest to those on the stream surfaces.
struct Spanned {
    spans: Vec<f64>,
    shares: Vec<Vec<f64>>,
    lines: Vec<SectionLaws>,
}

impl Spanned {
    fn new(sections: &[SectionLaws], count: usize, is_ruled: bool) -> Self {
        let spans: Vec<f64> = if count == 1 { vec![0.5] } else { fractions(count).collect() };
        let mut own =
            Self { shares: shares(&spans), spans, lines: vec![sections[0].clone(); count] };
        let across = |value: &dyn Fn(&SectionLaws) -> f64| {
            own.reduced(&sections.iter().map(value).collect::<Vec<_>>(), is_ruled)
        };
        let mut lines = own.lines.clone();
        for k in 0..sections[0].angles.len() {
            let values =
                across(&|own| own.angles[k]).into_iter().zip(across(&|own| own.thicknesses[k]));
            for (line, (angle, thickness)) in lines.iter_mut().zip(values) {
                (line.angles[k], line.thicknesses[k]) = (angle, thickness.max(0.0));
            }
        }
        for k in (0..2).filter(|&k| ratio(sections[0].edges[k]).is_some()) {
            for (line, log) in
                lines.iter_mut().zip(across(&|own| ratio(own.edges[k]).map_or(0.0, f64::ln)))
            {
                line.edges[k] = EdgeShape::Elliptic(log.exp().clamp(RATIOS[0], RATIOS[1]));
            }
        }
        own.lines = lines;
        own
    }

    /// A ruled blade has only its hub and its shroud.
    fn reduced(&self, values: &[f64], is_ruled: bool) -> Vec<f64> {
        if is_ruled { vec![values[0], values[SPANS - 1]] } else { linear_fit(&self.shares, values) }
    }

    fn ratios(&self, edge: usize) -> Option<Vec<f64>> {
        self.lines.iter().map(|line| ratio(line.edges[edge])).collect()
    }

    /// As a stage file gives it on stream surface `j`, with θ = 0 at its leading edge.
    fn section(&self, j: usize, span: f64) -> SectionLaws {
        let blend = |values: fn(&SectionLaws) -> &Vec<f64>| {
            let each = |k: usize| {
                self.lines.iter().zip(&self.shares[j]).map(|(l, w)| w * values(l)[k]).sum::<f64>()
            };
            (0..self.lines[0].angles.len()).map(each).collect()
        };
        let edge = |k: usize| match self.ratios(k) {
            Some(ratios) => EdgeShape::Elliptic(Spanwise::even(&ratios).at(span)),
            None => self.lines[0].edges[k],
        };
        SectionLaws {
            angles: blend(|own| &own.angles),
            thicknesses: blend(|own| &own.thicknesses),
            edges: [0, 1].map(edge),
            theta: 0.0,
        }
    }
}

fn ratio(edge: EdgeShape) -> Option<f64> {
    if let EdgeShape::Elliptic(ratio) = edge { Some(ratio) } else { None }
}

/// One blade of a pitch that is being fitted.
struct Fitting<'a> {
    tasks: Vec<Task<'a>>,
    /// The distance that is near enough on each stream surface.
    tolerances: Vec<f64>,
    limits: FitLimits,
    is_ruled: bool,
    /// How far a profile on a stream surface lies from where a stage file would put it.
    offset: &'a dyn Fn(usize, &Profile) -> f64,
}

impl Fitting<'_> {
    /// The greatest distance over its tolerance.
    fn worst(&self, profiles: &[Profile]) -> f64 {
        let counts = |&j: &usize| !self.is_ruled || j % (SPANS - 1) == 0;
        let each = (0..SPANS).filter(counts);
        bounds(each.map(|j| self.tasks[j].miss(&profiles[j]) / self.tolerances[j])).1
    }

    /// With the fewest points that leave some of the tolerance to the spline along the span.
    fn sections(&self) -> Option<(Basis, Vec<SectionLaws>, Vec<Profile>)> {
        let most = self.limits.points;
        let middle = (&self.tasks[SPANS / 2], self.tolerances[SPANS / 2]);
        let edges = edge_kinds(middle.0, &Basis::new(most.min(8)), middle.1);
        let mut best = None;
        for count in [3, 4, 5, 6, 8].into_iter().filter(|&count| count < most).chain([most]) {
            let basis = Basis::new(count);
            let section = |task: &Task| {
                let laws = task.fitted(&basis, edges)?;
                Some((task.profile(&basis, &laws)?, laws))
            };
            let is_near = |j: usize| {
                let own = section(&self.tasks[j]);
                own.is_some_and(|own| self.tasks[j].miss(&own.0) < 0.7 * self.tolerances[j])
            };
            if count < most && !(is_near(0) && is_near(SPANS - 1)) {
                continue;
            }
            let Some(all) = self.tasks.iter().map(section).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let (profiles, laws): (Vec<_>, _) = all.into_iter().unzip();
            let is_done = self.worst(&profiles) < 0.7;
            best = Some((basis, laws, profiles));
            if is_done {
                break;
            }
        }
        best
    }

    /// The laws, and the profiles that they give.
    fn laws(&self) -> Option<(FittedLaws, Vec<Profile>)> {
        let (basis, sections, fitted) = self.sections()?;
        let mean = |own: &Profile| own.camber.values().iter().sum::<f64>() / own.lower.len() as f64;
        let mut best: Option<(f64, Spanned, Vec<f64>, Vec<Profile>)> = None;
        for count in if self.is_ruled { 2..=2 } else { 1..=self.limits.spans } {
            let spanned = Spanned::new(&sections, count, self.is_ruled);
            let profile = |(j, span): (usize, f64)| {
                let own = self.tasks[j].profile(&basis, &spanned.section(j, span))?;
                Some(own.moved(1.0, mean(&fitted[j]) - mean(&own)))
            };
            let Some(free) = spans().enumerate().map(profile).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let offsets: Vec<f64> = (0..SPANS).map(|j| (self.offset)(j, &free[j])).collect();
            let thetas = spanned.reduced(&offsets, self.is_ruled);
            let placed = |j: usize| {
                let theta: f64 = spanned.shares[j].iter().zip(&thetas).map(|(w, t)| w * t).sum();
                free[j].moved(1.0, theta - offsets[j])
            };
            let profiles: Vec<Profile> = (0..SPANS).map(placed).collect();
            let worst = self.worst(&profiles);
            if best.as_ref().is_none_or(|best| worst < 0.95 * best.0 || worst < 0.9) {
                best = Some((worst, spanned, thetas, profiles));
            }
            if worst < 0.9 {
                break;
            }
        }
        let (_, spanned, thetas, profiles) = best?;
        let lines = |values: fn(&SectionLaws) -> &Vec<f64>, thetas: &[f64]| {
            let line = |(i, own): (usize, &SectionLaws)| {
                let points = basis.chords.iter().zip(values(own)).map(|(&x, &y)| Point::new(x, y));
                let curve = ControlCurve { join: Join::BSpline, points: points.collect() };
                LawLine {
                    span: spanned.spans[i],
                    curve,
                    theta: thetas.get(i).copied().unwrap_or(0.0),
                }
            };
            spanned.lines.iter().enumerate().map(line).collect()
        };
        let edge = |k: usize| match (spanned.ratios(k), spanned.lines[0].edges[k]) {
            (Some(ratios), _) => EdgeShape::Elliptic(ratios),
            (_, EdgeShape::Cut) => EdgeShape::Cut,
            _ => EdgeShape::Round,
        };
        let laws = FittedLaws {
            angle: lines(|own| &own.angles, &thetas),
            thickness: lines(|own| &own.thicknesses, &[]),
            edges: [0, 1].map(edge),
            range: [None, None],
            pitch_fraction: 0.0,
        };
        Some((laws, profiles))
    }
}

impl Blade {
    /// Its hub and its shroud from edge to edge.
    pub fn own_walls(&self, tolerance: f64) -> [ControlCurve; 2] {
        [0, SPANS - 1].map(|j| {
            let surface = &self.patch.surfaces[j];
            let line: Vec<Point> = fractions(101).map(|u| surface.point(u)).collect();
            ControlCurve::within(&line, 0.1 * tolerance * surface.length(), 12)
        })
    }

    /// With `walls`, its edges get control points too, and its stream surfaces are those between them.
    pub fn fitted(
        &self,
        walls: Option<&Walls>,
        (stacking, is_ruled, with_splitters): (Stacking, bool, bool),
        limits: FitLimits,
    ) -> Result<FittedBlade, GeometryError> {
        let near = 0.2 * limits.tolerance;
        let edge_lines = walls.map(|_| {
            [&self.patch.leading, &self.patch.trailing].map(|edge| {
                let [z, r] = edge.splines();
                let line: Vec<Point> =
                    fractions(61).map(|s| Point::new(z.at(s), r.at(s))).collect();
                ControlCurve::within(&line, near * self.length().at(0.5), limits.points)
            })
        });
        let patch = match walls.zip(edge_lines.as_ref()) {
            Some((walls, [leading, trailing])) => Patch::between(
                walls,
                &walls.edge_along(&leading.samples())?,
                &walls.edge_along(&trailing.samples())?,
            )?,
            None => self.patch.clone(),
        };
        let (mut laws, mut main, mut tolerances) = (Vec::new(), Vec::new(), Vec::new());
        for which in 0..if with_splitters { self.profiles[0].len() } else { 1 } {
            let targets = Target::all(self, which, &patch);
            if which == 0 {
                tolerances = targets.iter().map(|own| limits.tolerance * own.chord).collect();
            }
            let range = [(0, [0.02, 0.9]), (1, [0.1, 1.0])].map(|(k, [least, most])| {
                let ends: Vec<f64> = targets.iter().map(|own| own.range[k]).collect();
                let is_short = which > 0 && ends.iter().any(|end| (end - k as f64).abs() > near);
                let ends: Vec<f64> = ends.iter().map(|end| end.clamp(least, most)).collect();
                (is_short && ends[SPANS / 2] > least).then(|| even_values(&ends, near))
            });
            let range_at = |span: f64| {
                [0, 1]
                    .map(|k| range[k].as_ref().map_or(k as f64, |own| Spanwise::even(own).at(span)))
            };
            let shared = anchor(range_at(0.5));
            let apart = |j: usize, own: &Profile, main: &[Profile]| {
                own.camber.at(own.range()[shared]) - main[j].camber.at(own.range()[shared])
            };
            let pitch_fraction = match which {
                0 => 0.0,
                _ => {
                    let own =
                        apart(SPANS / 2, &self.profiles[SPANS / 2][which], &main) / self.pitch();
                    ((100.0 * own).round() / 100.0).clamp(0.05, 0.95)
                }
            };
            let offset = |j: usize, own: &Profile| match which {
                0 => stacking.theta(own),
                _ => apart(j, own, &main) - pitch_fraction * self.pitch(),
            };
            let each = patch.surfaces.iter().zip(&targets).zip(spans());
            let tasks = each.map(|((surface, target), span)| Task {
                surface,
                range: range_at(span),
                target,
            });
            let fitting = Fitting {
                tasks: tasks.collect(),
                tolerances: tolerances.clone(),
                limits,
                is_ruled: is_ruled && which == 0,
                offset: &offset,
            };
            let (own, profiles) = fitting.laws().ok_or(NO_FIT)?;
            laws.push(FittedLaws { range, pitch_fraction, ..own });
            if which == 0 {
                main = profiles;
            }
        }
        Ok(FittedBlade { edge_lines, laws })
    }
}
