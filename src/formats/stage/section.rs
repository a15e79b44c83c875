//! A row's named section, and the thicknesses that it takes unasked.

use super::control::{self, End};
use super::shaping::{self, Drawn};
use super::throat;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};
use crate::geometry::{
    ControlCurve, Join, Law, LawLine, NamedSection, PlaneCascade, Spanwise, Thickness,
    TurbineSection, spans,
};
use crate::numerics::Point;

pub(super) const KEYS: [&str; 3] = ["section", "max_thickness", "max_thickness_position"];
const POSITION: Kind = Kind::pure(0.1, 0.9);
/// The ellipse of a nose in format 2: a thin blade's, and a turbine's, which meets more incidence.
pub(super) const THIN_NOSE: f64 = 3.0;
pub(super) const BLUNT_NOSE: f64 = 2.0;
/// That of a controlled-diffusion section, which takes a few degrees of incidence without a spike.
const LONG_NOSE: f64 = 6.0;
/// The camber law of a controlled-diffusion section: most of the turning comes early.
const FRONT_LOADED: [(f64, f64); 4] = [(0.0, 0.0), (0.3, 0.42), (0.6, 0.85), (1.0, 1.0)];

pub(super) fn named(row: &Record) -> Read<Option<NamedSection>> {
    let Some(value) = row.get("section") else { return Ok(None) };
    let names =
        ["Naca65", "C4", "DoubleArc", "MultipleArc", "ControlledDiffusion", "Turbine", "Parabolic"];
    let name = value.choice(&names)?;
    // A name may be a text, which has no keys.
    let keys = |keys: &[&str]| match value.node.tag.is_some() && value.items().is_err() {
        true => value.record(keys),
        false if value.items().is_ok_and(|items| !items.is_empty()) => value.record(keys),
        false => Ok(Record { whole: value.clone() }),
    };
    let section = match name {
        "MultipleArc" => {
            let own = keys(&["transition", "front_turning"])?;
            NamedSection::MultipleArc {
                transition: own.profile_or("transition", POSITION, 0.45)?,
                front_turning: own.profile_or("front_turning", Kind::pure(-1.0, 1.0), 0.2)?,
            }
        }
        "ControlledDiffusion" => {
            NamedSection::ControlledDiffusion(camber_law(&keys(&["camber"])?)?)
        }
        "Turbine" => turbine(&keys(&["inlet_wedge", "exit_wedge", "uncovered_turning"])?, row)?,
        _ => {
            keys(&[])?;
            match name {
                "Naca65" => NamedSection::Naca65,
                "C4" => NamedSection::C4,
                "DoubleArc" => NamedSection::DoubleArc,
                _ => NamedSection::Parabolic,
            }
        }
    };
    Ok(Some(section))
}

fn camber_law(section: &Record) -> Read<Law> {
    let Some(value) = section.get("camber") else {
        section.took("camber", format!("{FRONT_LOADED:?}"));
        let points = FRONT_LOADED.map(|(x, y)| Point::new(x, y)).into();
        let curve = ControlCurve { join: Join::BSpline, points };
        return Ok(Law::new(&[LawLine { span: 0.0, curve, theta: 0.0 }], [None; 2]));
    };
    let law = control::law(&value, Kind::pure(-1.0, 2.0), &End::NONE, false)?;
    let runs = |end: f64| spans().all(|span| (law.at_chord(end).at(span) - end).abs() < 1e-9);
    match runs(0.0) && runs(1.0) {
        true => Ok(law),
        false => Err(value.error(
            "the shares of the camber must run from 0 to 1",
            "write them as [(0, 0), (0.3, 0.5), (1, 1)]",
        )),
    }
}

fn usual_turbine(row: &Record) -> Read<TurbineSection> {
    let is_thickness_stated = row.get("max_thickness").is_some();
    Ok(TurbineSection { throat: throat::stated(row)?, is_thickness_stated, ..Default::default() })
}

fn turbine(section: &Record, row: &Record) -> Read<NamedSection> {
    row.refuse(
        &shaping::LAW_KEYS[..3],
        "a Turbine section draws its own camber and thickness",
        "remove this, or the `section`",
    )?;
    Ok(NamedSection::Turbine(Box::new(TurbineSection {
        inlet_wedge: section.profile("inlet_wedge", Kind::degrees(0.0, 80.0))?,
        exit_wedge: section.profile("exit_wedge", Kind::degrees(0.0, 30.0))?,
        uncovered_turning: section.profile("uncovered_turning", Kind::degrees(0.5, 35.0))?,
        ..usual_turbine(row)?
    })))
}

/// The ellipse of a nose, which format 1 does not have.
fn nose(row: &Record, ratio: f64) -> Option<f64> {
    (!row.is_first_format()).then_some(ratio)
}

/// Of a row that has no dimensions.
pub(super) fn of_laws(row: &Record, edges: [Option<&Record>; 2]) -> Read<Drawn> {
    let section = named(row)?.unwrap_or(NamedSection::Plate);
    let missing = || row.whole.error("`thickness_law` is missing", "add it here");
    let (law, thickness) = shaping::thickness_law(row, edges)?.ok_or_else(missing)?;
    Ok(Drawn { section, thickness, thickness_law: Some(law), nose: nose(row, THIN_NOSE) })
}

/// A plate or wedge, unless the file gives a greatest thickness.
pub(super) fn plate(
    row: &Record,
    [inlet, exit]: [&Record; 2],
    default: f64,
    ratio: f64,
) -> Read<Drawn> {
    if row.get("thickness_law").is_some() {
        return of_laws(row, [Some(inlet), Some(exit)]);
    }
    let thickness = Thickness {
        leading: inlet.profile_or("thickness", Kind::THICKNESS, default)?,
        trailing: exit.profile_or("thickness", Kind::THICKNESS, default)?,
        greatest: row.profile("max_thickness", Kind::THICKNESS)?,
        position: row.optional("max_thickness_position", POSITION)?.unwrap_or(0.5),
        tail_taper: 2.0,
    };
    let (section, nose) = (NamedSection::Plate, nose(row, ratio));
    Ok(Drawn { section, thickness, thickness_law: None, nose })
}

/// Of an axial row that names none, and is no Turbine.
pub(super) fn usual(row: &Record, inlet: &Record, is_nozzle: bool) -> NamedSection {
    if is_nozzle {
        return NamedSection::Parabolic;
    } else if row.is_first_format() {
        return NamedSection::DoubleArc;
    }
    // The 65 series has its own nose and crest, so a row that shapes those cannot have it.
    let own = ["nose", "max_thickness_position", "thickness_law"].into_iter();
    let mut shaped = own
        .filter(|key| row.get(key).is_some())
        .chain(inlet.get("thickness").map(|_| "inlet.thickness"));
    match shaped.next() {
        Some(key) => {
            row.took("section", format!("DoubleArc and not Naca65, as the row gives `{key}`"));
            NamedSection::DoubleArc
        }
        None => {
            row.took("section", "Naca65");
            NamedSection::Naca65
        }
    }
}

/// Any section but a Turbine. `chord` is that at mid-span.
pub(super) fn aerofoil(
    row: &Record,
    [inlet, exit]: [&Record; 2],
    section: NamedSection,
    chord: f64,
) -> Read<Drawn> {
    if row.get("thickness_law").is_some() {
        return Ok(Drawn { section, ..of_laws(row, [Some(inlet), Some(exit)])? });
    }
    // The thickness over the chord, the edges' shares of it, and where it lies and how it tapers.
    let (ratio, [leading, trailing], position, tail_taper) = match section {
        NamedSection::Parabolic => (0.16, [0.45, 0.12], 0.3, 0.8),
        NamedSection::MultipleArc { .. } => (0.05, [0.15, 0.12], 0.55, 2.0),
        NamedSection::ControlledDiffusion(_) => (0.07, [0.5, 0.12], 0.35, 1.2),
        NamedSection::Naca65 => (0.085, [0.0, 0.06], 0.0, 0.0),
        NamedSection::C4 => (0.085, [0.0, 0.12], 0.0, 0.0),
        _ => (0.07, [0.15, 0.12], 0.5, 2.0),
    };
    let greatest = row.profile_or("max_thickness", Kind::THICKNESS, ratio * chord)?;
    let (leading, position, nose) = match section.base_profile() {
        Some(base) => {
            let (cause, remedy) = ("this section has its own nose and crest", "remove this");
            inlet.refuse(&["thickness"], cause, remedy)?;
            row.refuse(&["max_thickness_position"], cause, remedy)?;
            let noses: Vec<f64> = spans().map(|span| base.nose(greatest.at(span), chord)).collect();
            (Spanwise::even(&noses), base.position, None)
        }
        None => (
            inlet.profile_or("thickness", Kind::THICKNESS, leading * greatest.at(0.5))?,
            row.number_or("max_thickness_position", POSITION, position)?,
            nose(
                row,
                match section {
                    NamedSection::Parabolic => BLUNT_NOSE,
                    NamedSection::ControlledDiffusion(_) => LONG_NOSE,
                    _ => THIN_NOSE,
                },
            ),
        ),
    };
    let trailing = exit.profile_or("thickness", Kind::THICKNESS, trailing * greatest.at(0.5))?;
    let thickness = Thickness { leading, trailing, greatest: Some(greatest), position, tail_taper };
    Ok(Drawn { section, thickness, thickness_law: None, nose })
}

/// The thickness of a Turbine section in a `cascade` of true lengths.
fn turbine_thickness(
    row: &Record,
    [inlet, exit]: [&Record; 2],
    cascade: &dyn Fn(f64) -> PlaneCascade,
) -> Read<Thickness> {
    let or = |record: &Record, key: &str, default: &dyn Fn(f64) -> f64| {
        Read::Ok(record.profile(key, Kind::THICKNESS)?.unwrap_or_else(|| {
            record.took(key, format!("{} at mid-span", Kind::THICKNESS.show(default(0.5))));
            Spanwise::even(&spans().map(default).collect::<Vec<_>>())
        }))
    };
    let given = [inlet, exit].map(|edge| edge.profile("thickness", Kind::THICKNESS).ok().flatten());
    let greatest = or(row, "max_thickness", &|span| {
        let usual = cascade(span).usual_thickness();
        given.iter().flatten().fold(usual, |least, edge| least.max(1.3 * edge.at(span)))
    })?;
    let opening = cascade(0.5).pitch * cascade(0.5).angles[1].cos();
    Ok(Thickness {
        leading: or(inlet, "thickness", &|span| cascade(span).usual_nose(greatest.at(span)))?,
        trailing: or(exit, "thickness", &|_| (0.12 * greatest.at(0.5)).min(0.1 * opening))?,
        position: row.number_or("max_thickness_position", POSITION, cascade(0.5).usual_crest())?,
        greatest: Some(greatest),
        tail_taper: 2.0,
    })
}

/// The Turbine section that the row names. One that `is_nozzle` and names none has it from format 2,
/// if it can be drawn. `radius` is the unit of the `cascade`'s lengths, along its width.
pub(super) fn as_turbine(
    row: &Record,
    edges: [&Record; 2],
    (named, is_nozzle): (Option<&NamedSection>, bool),
    cascade: impl Fn(f64) -> PlaneCascade,
    radius: impl Fn(f64) -> f64,
) -> Read<Option<Drawn>> {
    let is_other = |key: &&str| match (*key, row.get(key)) {
        (_, None) => false,
        ("tail", Some(tail)) => !is(&tail, "Round"),
        ("nose", Some(nose)) => is(&nose, "Cut"),
        _ => true,
    };
    let section = match (named, shaping::LAW_KEYS.into_iter().find(is_other)) {
        (Some(NamedSection::Turbine(section)), _) => (**section).clone(),
        (None, _) if !is_nozzle || row.is_first_format() => return Ok(None),
        (None, None) => usual_turbine(row)?,
        (None, Some(key)) => {
            row.took("section", format!("not Turbine, as the row gives this `{key}`"));
            return Ok(None);
        }
        _ => return Ok(None),
    };
    let taken = row.whole.context.defaults.borrow().len();
    let thickness = turbine_thickness(row, edges, &|span| {
        let own = cascade(span);
        PlaneCascade { pitch: own.pitch * radius(1.0), width: own.width * radius(0.5), ..own }
    })?;
    if named.is_none() {
        let suits = |span: f64| section.suits(cascade(span), &thickness, span, &radius);
        if let Err(misfit) = [0.0, 0.5, 1.0].into_iter().try_for_each(suits) {
            row.whole.context.defaults.borrow_mut().truncate(taken);
            row.took("section", format!("not Turbine, as {}", misfit.cause()));
            return Ok(None);
        }
        row.took("section", "Turbine");
    }
    let section = NamedSection::Turbine(Box::new(section));
    Ok(Some(Drawn { section, thickness, thickness_law: None, nose: Some(BLUNT_NOSE) }))
}

fn is(value: &Value, word: &str) -> bool {
    value.word().is_some_and(|own| own.eq_ignore_ascii_case(word))
}
