//! Axial rows that are given by their principal dimensions.

use super::ducts::radii;
use super::shaping::{self, Drawn};
use super::{control, section};
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record};
use crate::geometry::{
    AxialBlade, CamberLaw, Chord, NamedSection, PlaneCascade, Spanwise, Stacking, Walls,
    is_nozzle_like, spans,
};
use crate::numerics::{Point, lerp};
use std::f64::consts::TAU;

pub(super) const KEYS: &[&str] =
    &["inlet", "exit", "position", "chord", "axial_chord", "stagger", "sweep"];
const EDGE_KEYS: [&str; 4] = ["hub_radius", "shroud_radius", "angle", "thickness"];

/// Where a row stands in the meridional plane.
struct Place {
    radii: Option<[[f64; 2]; 2]>,
    position: Option<f64>,
    chord: Chord,
    /// The hub and the shroud near the exit, for the pitch.
    near_exit: Option<[f64; 2]>,
}

fn place(row: &Record, [inlet, exit]: [&Record; 2], walls: Option<&Walls>) -> Read<Place> {
    let chord = || {
        Read::Ok(match row.need_one_of(&["chord", "axial_chord"])? {
            ("chord", value) => Chord::True(value.spanwise(Kind::LENGTH)?),
            (_, value) => Chord::Axial(value.spanwise(Kind::LENGTH)?),
        })
    };
    let Some(walls) = walls else {
        row.refuse(
            &["position"],
            "a position needs the machine's `walls`",
            "put a Duct with a `length` before the row instead",
        )?;
        let first = radii(inlet)?;
        let same = exit.get("hub_radius").is_none() && exit.get("shroud_radius").is_none();
        let last = if same { first } else { radii(exit)? };
        let (radii, near_exit) = (Some([first, last]), Some(last));
        return Ok(Place { radii, position: None, chord: chord()?, near_exit });
    };
    for edge in [inlet, exit] {
        edge.refuse(
            &EDGE_KEYS[..2],
            "the machine's `walls` give the radii",
            "remove this, and give the row a `position`",
        )?;
    }
    if let (Some(leading), Some(trailing)) = (row.get("leading_edge"), row.get("trailing_edge")) {
        let keys = ["position", "chord", "axial_chord", "sweep"];
        row.refuse(&keys, "the two edges give the row's outline", "remove this")?;
        let [first, last] = [control::line(&leading)?, control::line(&trailing)?];
        let at = |line: &[Point], span: f64| Point::along(line, span * (line.len() - 1) as f64);
        let lengths: Vec<f64> =
            spans().map(|span| (at(&last, span) - at(&first, span)).z()).collect();
        if lengths.iter().any(|&length| length <= 0.0) {
            let cause = "this does not lie behind the leading edge";
            return Err(trailing.error(cause, "list both edges from the hub, as (z, r) points"));
        }
        let (chord, near_exit) = (
            Chord::Axial(Spanwise::even(&lengths)),
            Some([0.0, 1.0].map(|end| at(&last, end).r())),
        );
        return Ok(Place { radii: None, position: None, chord, near_exit });
    }
    let position = row.number("position", Kind::COORDINATE)?;
    let near_exit = walls.radii_at(position);
    Ok(Place { radii: None, position: Some(position), chord: chord()?, near_exit })
}

/// The stagger that follows from a row's camber, and whether a `stagger` could change it.
fn own_stagger(
    section: &NamedSection,
    camber: Option<&CamberLaw>,
    [inlet, exit]: [&Spanwise; 2],
) -> (Spanwise, bool) {
    let of_line = |(j, span): (usize, f64)| {
        Some(section.camber_line((j, span), [inlet.at(span), exit.at(span)])?.at(1.0).atan())
    };
    match (camber, spans().enumerate().map(of_line).collect::<Option<Vec<f64>>>()) {
        (Some(CamberLaw::Angle(law)), _) => (law.stagger(), false),
        (Some(CamberLaw::Theta(_)), _) => (Spanwise::uniform(0.0), false),
        (None, Some(staggers)) => (Spanwise::even(&staggers), false),
        (None, None) => {
            let is_parabola = matches!(section, NamedSection::Parabolic);
            (AxialBlade::natural_stagger(inlet, exit, is_parabola), true)
        }
    }
}

pub(super) fn read(row: &Record, count: usize, walls: Option<&Walls>) -> Read<AxialBlade> {
    let (inlet, exit) =
        (row.need("inlet")?.record(&EDGE_KEYS)?, row.need("exit")?.record(&EDGE_KEYS)?);
    let edges = [&inlet, &exit];
    let place = place(row, edges, walls)?;
    let (camber, [first, last]) = shaping::camber(row, shaping::edge_angles(edges.map(Some))?)?;
    let need = |edge: &Record| edge.need("angle")?.spanwise(Kind::ANGLE);
    let (inlet_angle, exit_angle) =
        (first.map_or_else(|| need(&inlet), Ok)?, last.map_or_else(|| need(&exit), Ok)?);
    if matches!(camber, Some(CamberLaw::Theta(_))) {
        row.refuse(&["chord"], "a `theta_law` needs the axial chord", "give `axial_chord`")?;
    }
    let (named, given) = (section::named(row)?, row.profile("stagger", Kind::ANGLE)?);
    let is_nozzle = is_nozzle_like(inlet_angle.at(0.5), exit_angle.at(0.5));

    // With a true chord the width follows from the stagger, and a turbine's stagger from the width.
    let settled = |span: f64, stagger: &dyn Fn(PlaneCascade) -> f64| {
        let [hub, shroud] = place.near_exit.unwrap_or([1.0; 2]);
        let mut own = PlaneCascade {
            angles: [inlet_angle.at(span), exit_angle.at(span)],
            pitch: TAU * lerp(hub, shroud, span) / count as f64,
            width: 0.0,
            stagger: given.as_ref().map(|given| given.at(span)),
        };
        let mut angle = own.stagger.unwrap_or(0.5 * (own.angles[0] + own.angles[1]));
        for _ in 0..if let Chord::True(_) = place.chord { 12 } else { 1 } {
            own.width = place.chord.axial(span, angle);
            angle = own.stagger.unwrap_or_else(|| stagger(own));
        }
        (own, angle)
    };
    let rough = |span: f64| settled(span, &|own| own.rough_stagger()).0;
    let choice = (named.as_ref(), is_nozzle && place.near_exit.is_some());
    let (drawn, stagger) = match section::as_turbine(row, edges, choice, rough, |_| 1.0)? {
        Some(drawn) => {
            let Drawn { section: NamedSection::Turbine(section), thickness, .. } = &drawn else {
                unreachable!("it was drawn as one")
            };
            let stagger = |span: f64| {
                let own =
                    |own| section.stagger(own, thickness, span).unwrap_or(own.rough_stagger());
                settled(span, &own).1
            };
            let stagger = Spanwise::even(&spans().map(stagger).collect::<Vec<_>>());
            (drawn, stagger)
        }
        None => {
            let section = named.unwrap_or_else(|| section::usual(row, &inlet, is_nozzle));
            let (own, is_free) =
                own_stagger(&section, camber.as_ref(), [&inlet_angle, &exit_angle]);
            if !is_free {
                row.refuse(&["stagger"], "the camber gives the stagger", "remove this")?;
            }
            let stagger = given.clone().unwrap_or(own);
            let length = match &place.chord {
                Chord::True(chord) => chord.at(0.5),
                Chord::Axial(chord) => chord.at(0.5) / stagger.at(0.5).cos(),
            };
            (section::aerofoil(row, edges, section, length)?, stagger)
        }
    };
    if given.is_none() && camber.is_none() {
        row.took("stagger", format!("{} at mid-span", Kind::ANGLE.show(stagger.at(0.5))));
    }
    Ok(AxialBlade {
        radii: place.radii,
        position: place.position,
        inlet_angle,
        exit_angle,
        stagger,
        has_stagger: given.is_some(),
        chord: place.chord,
        shaping: shaping::read(row, drawn, camber, Some(Stacking::Centroid), 1.0)?,
        sweep: row.profile_or_zero("sweep", shaping::TILT)?,
    })
}
