//! A row's present shape as laws of angle and thickness, as a start for editing.

mod plan;
mod result;

pub use plan::LawsPlan;
pub use result::{FittedRow, LawPoints, LawsResult, SectionDeviation};

use crate::error::{Error, InputError};
use crate::formats::writer::{RowChange, RowLaws};
use crate::formats::{StageFile, choose_from, quoted};
use crate::geometry::{FitLimits, Stacking, even_values};
use crate::machine::{Component, Family, Machine, Row};
use crate::numerics::{bounds, least_by};
use plan::ORIGIN;

/// Writes rows of a stage file as laws with few control points, and measures how closely they fit.
///
/// ```
/// let file = bladerow::StageFile::parse("eckardt-o", bladerow::example("eckardt-o").unwrap())?;
/// let result = bladerow::laws(&file, &bladerow::LawsPlan::default())?;
/// assert!(result.rows[0].deviation < 1e-3);
/// let mut changed = result.file().clone();
/// changed.set("components.impeller.angle_law.0.points.1.value", "20")?;
/// changed.machine()?;
/// # Ok::<(), bladerow::Error>(())
/// ```
pub fn laws(file: &StageFile, plan: &LawsPlan) -> Result<LawsResult, Error> {
    let (old, mut new_file) = (file.machine()?, file.clone());
    let indices = chosen(&old, plan)?;
    let item = |index: usize| {
        old.components[index].item.expect("a row is in the file") + old.volutes.inlet.iter().count()
    };
    // 1. Fit each row, and write it into the file.
    let mut all = Vec::new();
    for &index in &indices {
        let laws = fitted(file, &old, (index, item(index)), plan.limits)?;
        new_file.change_row(item(index), &RowChange::Laws(Box::new(laws.clone())))?;
        if drawn(&old.components[index]).passages.throat_scale == 1.0 {
            new_file.change_row(item(index), &RowChange::DropMeasuredThroat)?;
        }
        all.push(laws);
    }
    // 2. Build the machine that the file now gives, with each row of the kind that it was.
    let mut new = new_file.machine()?;
    for &index in &indices {
        let family = drawn(&old.components[index]).family;
        if same_row(&new, &old.components[index]).family != family {
            new_file.change_row(item(index), &RowChange::Family(family.name()))?;
            new = new_file.machine()?;
        }
    }
    // 3. Measure that machine against the old one.
    let row = |(&index, laws): (&usize, &RowLaws)| {
        let component = &old.components[index];
        measured(&component.name, [drawn(component), same_row(&new, component)], laws)
    };
    let rows: Vec<FittedRow> = indices.iter().zip(&all).map(row).collect();
    let tolerance = plan.limits.tolerance;
    let missed = rows.iter().filter(|row| row.deviation > tolerance).map(|row| {
        format!(
            "{}: the laws miss the blade by {:.3}% of its chord, more than the {:.3}% aimed at; allow more points or spans",
            row.name,
            100.0 * row.deviation,
            100.0 * tolerance
        )
    });
    let warnings = missed.chain(new.warnings.iter().cloned()).collect();
    Ok(LawsResult { name: old.name.clone(), tolerance, rows, warnings, file: new_file })
}

fn chosen(machine: &Machine, plan: &LawsPlan) -> Result<Vec<usize>, Error> {
    let (all, names): (Vec<usize>, Vec<&str>) =
        machine.rows().map(|(index, _)| (index, machine.components[index].name.as_str())).unzip();
    let (cause, remedy) = match &plan.row {
        _ if all.is_empty() => ("the machine has no blades".into(), "add a row".into()),
        None => return Ok(all),
        Some(wanted) => {
            match names.iter().position(|name| name.eq_ignore_ascii_case(wanted.trim())) {
                Some(k) => return Ok(vec![all[k]]),
                None => (format!("unknown row {}", quoted(wanted)), choose_from(wanted, &names)),
            }
        }
    };
    Err(InputError::new(ORIGIN, cause, remedy).into())
}

/// The row as the file draws it, before any restagger.
fn drawn(component: &Component) -> &Row {
    match &component.restagger {
        Some(restagger) => &restagger.nominal,
        None => component.row.as_ref().expect("the component is a row"),
    }
}

fn same_row<'a>(machine: &'a Machine, old: &Component) -> &'a Row {
    drawn(machine.components.iter().find(|own| own.item == old.item).expect("no item was removed"))
}

fn fitted(
    file: &StageFile,
    machine: &Machine,
    (index, item): (usize, usize),
    limits: FitLimits,
) -> Result<RowLaws, Error> {
    let component = &machine.components[index];
    let row = drawn(component);
    let word = |key: &str| file.word(&format!("components.{item}.{key}")).map(str::to_lowercase);
    let has = |key: &str| word(key).is_some();
    let is_wheel = matches!(word("").as_deref(), Some("impeller" | "radialrotor"));
    let stacking = match row.family {
        Family::AxialCompressor | Family::AxialTurbine => Stacking::Centroid,
        Family::RadialTurbine => Stacking::TrailingEdge,
        _ => Stacking::LeadingEdge,
    };
    // A splitter that is a part of the main blade goes on following it.
    let is_own =
        |at: &str| ["shape", "thickness_law"].iter().any(|key| has(&format!("{at}.{key}")));
    let with_splitters = is_own("splitters")
        || (0..row.blade.profiles[0].len()).any(|k| is_own(&format!("splitters.{k}")));
    let kind = (stacking, word("surface").as_deref() == Some("ruled"), with_splitters);
    let blade = row.blade.fitted(has("shape").then_some(&machine.walls), kind, limits).map_err(
        |error| InputError::new(ORIGIN, format!("{}: {error}", component.name), error.remedy()),
    )?;

    // The outline must not follow the new camber, nor the defaults of another format.
    let (patch, mut lengths) = (&row.blade.patch, Vec::new());
    let ends = patch.leading.points.iter().zip(&patch.trailing.points);
    let widths: Vec<f64> = ends.map(|(leading, trailing)| trailing.z() - leading.z()).collect();
    if !has("leading_edge") && !has("trailing_edge") {
        if has("chord") {
            lengths.push(("axial_chord", even_values(&widths, 0.1 * limits.tolerance * widths[0])));
        } else if is_wheel && !has("walls") && !has("axial_length") {
            lengths.push(("axial_length", vec![widths[0]]));
        }
    }
    let makes_walls = has("shape") && file.word("walls").is_none();
    Ok(RowLaws {
        blade,
        stacking,
        series: row.blade.series,
        walls: makes_walls.then(|| row.blade.own_walls(limits.tolerance)),
        lengths,
        unit: file.length_unit()?,
        sense: if is_wheel { -row.shaft_speed.signum() } else { 1.0 },
    })
}

fn measured(name: &str, rows: [&Row; 2], laws: &RowLaws) -> FittedRow {
    let distances = rows[1].blade.distances_from(&rows[0].blade);
    let sections = || distances.iter().flatten();
    let all: Vec<f64> = sections().flat_map(|own| own.sides.concat()).collect();
    let lengths =
        sections().flat_map(|own| own.sides.iter().flatten().map(|x| x.abs() * own.chord));
    let suction = usize::from(rows[0].turning < 0.0);
    let section = |span: f64| {
        let own = &distances[0][(span * (distances[0].len() - 1) as f64) as usize];
        SectionDeviation {
            span,
            chord_fraction: own.chord_fractions.clone(),
            suction: own.sides[suction].clone(),
            pressure: own.sides[1 - suction].clone(),
        }
    };
    let points = laws.blade.laws.iter().enumerate().flat_map(|(blade, own)| {
        own.angle.iter().zip(&own.thickness).map(move |(angle, thickness)| LawPoints {
            blade,
            span: angle.span,
            chord_fraction: angle.curve.points.iter().map(|p| p.x).collect(),
            angle: angle.curve.points.iter().map(|p| laws.sense * p.y.to_degrees()).collect(),
            thickness: thickness.curve.points.iter().map(|p| p.y).collect(),
        })
    });
    let angles = |chord: f64| rows.map(|row| row.blade.angle(chord).at(0.5).to_degrees());
    FittedRow {
        name: name.into(),
        deviation: least_by(&all, |x| -x.abs()).map_or(0.0, |x| x.abs()),
        rms_deviation: (all.iter().map(|x| x * x).sum::<f64>() / all.len() as f64).sqrt(),
        distance: bounds(lengths).1,
        // A throat that format 1 has scaled says nothing of the blades.
        throat_area: rows.map(|row| row.passages.throat.total_area / row.passages.throat_scale),
        inlet_angle: angles(0.0),
        exit_angle: angles(1.0),
        laws: points.collect(),
        sections: [0.0, 0.5, 1.0].map(section).into(),
    }
}
