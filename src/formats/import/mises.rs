//! The blade, ises and stream files of MISES, after its user's guide (Drela and Youngren, 2008).
//! Their one section becomes a row of the `height` that is asked for.

use super::flags::Flags;
use super::geometry::{Geometry, Inflow, Row};
use super::ises::{Conditions, Direction, conditions};
use super::lines::Lines;
use crate::fluid::{Fluid, FluidError, State};
use crate::formats::units::Kind;
use crate::formats::value::Read;
use crate::formats::writer::{InletSpec, SwirlSpec, TargetSpec};
use crate::formats::{profile, stage};
use crate::numerics::{Cubic, Point, bounds, fractions, lerp};
use std::f64::consts::TAU;

/// The stream surface against ∫dm/r, in metres.
struct Surface {
    z: Cubic,
    r: Cubic,
    thickness: Cubic,
}

impl Surface {
    /// Each row has ∫dm/r, the radius and the thickness. Beyond them the last two stay.
    fn new(rows: &[[f64; 3]], [from, to]: [f64; 2]) -> Self {
        let [x, r, b] = [0, 1, 2].map(|k| rows.iter().map(|row| row[k]).collect::<Vec<_>>());
        let places: Vec<f64> = fractions(161).map(|t| lerp(from, to, t)).collect();
        let [r, thickness] = [r, b].map(|values| {
            let table = Cubic::monotone(&x, &values);
            Cubic::monotone(
                &places,
                &places
                    .iter()
                    .map(|own| table.at(own.clamp(x[0], x[x.len() - 1])))
                    .collect::<Vec<_>>(),
            )
        });
        let rates: Vec<f64> = places
            .iter()
            .map(|&x| (r.at(x).powi(2) - r.slope(x).powi(2)).max(0.0).sqrt())
            .collect();
        Self { z: Cubic::monotone(&places, &rates).integral(), r, thickness }
    }

    fn point(&self, x: f64, span: f64) -> Point {
        let across = Point::new(self.z.slope(x), self.r.slope(x)).unit().left();
        Point::new(self.z.at(x), self.r.at(x)) + across * ((span - 0.5) * self.thickness.at(x))
    }
}

/// The speed over a₀/L, and the rows.
fn stream(file: &Lines) -> Read<(f64, Vec<[f64; 3]>)> {
    let rows = (1..file.lines.len().max(3))
        .map(|index| file.numbers(index, "X, R and B"))
        .collect::<Read<Vec<[f64; 3]>>>()?;
    match (0..rows.len())
        .find(|&k| rows[k][1].min(rows[k][2]) <= 0.0 || k > 0 && rows[k][0] <= rows[k - 1][0])
    {
        Some(k) => {
            Err(file.error(k + 1, "X must rise, and R and B be above zero", "check this line"))
        }
        None => Ok((file.numbers::<1>(0, "the wheel's speed")?[0], rows)),
    }
}

/// The static state at the held end, from the relative total state there.
fn moving(
    fluid: &Fluid,
    total: &State,
    first: f64,
    conditions: &Conditions,
) -> Result<State, FluidError> {
    match conditions.ratio {
        Some(ratio) => fluid.at_ps(ratio * first, total.entropy, total),
        None => (0..60).try_fold(*total, |state, _| {
            let wanted = total.enthalpy - 0.5 * (conditions.mach * state.sound_speed).powi(2);
            fluid.at_hs(0.5 * (state.enthalpy + wanted), total.entropy, &state)
        }),
    }
}

/// The inlet and the operating point, from the `total` state in the blades' frame. `None` if the
/// tangential speed that is held is more than the whole.
fn flow(
    fluid: &Fluid,
    total: &State,
    (surface, shaft_speed, ends): (&Surface, f64, [f64; 2]),
    given: &Conditions,
) -> Result<Option<Inflow>, FluidError> {
    let place = given.place.clamp(ends[0], ends[1]);
    let [first, last] = [place, ends[1]].map(|x| shaft_speed * surface.r.at(x));
    // The tangential part of a relative speed.
    let across = |speed: f64| match given.direction {
        Direction::Slope(slope) => speed * Point::new(1.0, slope).unit().y,
        Direction::Swirl(ratio) => ratio * total.sound_speed,
    };
    let (relative, target) = if given.at_exit {
        let rest = fluid.at_hs(
            total.enthalpy + 0.5 * (last * last - first * first),
            total.entropy,
            total,
        )?;
        // Only a rotor needs the inlet's speed, which an exit condition does not give.
        (0.0, TargetSpec::ExitPressure(moving(fluid, &rest, total.pressure, given)?.pressure))
    } else {
        let state = moving(fluid, total, total.pressure, given)?;
        let relative = (2.0 * (total.enthalpy - state.enthalpy)).max(0.0).sqrt();
        if across(relative).abs() > relative {
            return Ok(None);
        }
        let flux = state.density * (relative.powi(2) - across(relative).powi(2)).sqrt();
        (
            relative,
            TargetSpec::MassFlow(flux * TAU * surface.r.at(place) * surface.thickness.at(place)),
        )
    };
    let tangential = across(relative) + first;
    let absolute =
        fluid.at_hs(total.enthalpy + first * (tangential - 0.5 * first), total.entropy, total)?;
    let swirl = match (shaft_speed, given.direction) {
        (0.0, Direction::Slope(slope)) => SwirlSpec::FlowAngle(slope.atan()),
        (0.0, _) if relative > 0.0 => SwirlSpec::FlowAngle((tangential / relative).asin()),
        _ => SwirlSpec::Moment(tangential * surface.r.at(place)),
    };
    let inlet = InletSpec {
        total_pressure: absolute.pressure,
        total_temperature: absolute.temperature,
        swirl: Some(swirl),
    };
    Ok(Some(Inflow { inlet, target }))
}

pub(super) fn read(files: &[Lines], flags: &mut Flags) -> Read<Geometry> {
    let find = |start: &str| files.iter().find(|file| file.name.starts_with(start));
    let file = find("blade.")
        .ok_or_else(|| files[0].error(0, "this has no blade", "give the blade.* file too"))?;
    let profile = profile::read(file.path)?;
    let pitch = profile
        .pitch
        .filter(|&pitch| pitch > 1e-6 && profile.blades.iter().all(|points| points.len() >= 8));
    let pitch = pitch.ok_or_else(|| {
        file.error(
            1,
            "this is no MISES blade file",
            "give a title, five numbers that end with the pitch, and the points",
        )
    })?;
    for points in &profile.blades {
        let reach = points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max);
        let gap = points[points.len() - 1].distance(points[0]);
        if gap > 0.15 * reach {
            return Err(file.error(
                usize::MAX,
                "a blade does not come back to its trailing edge",
                "the file may be cut short; export it again",
            ));
        }
        // A blunt edge is open across the blade, and a side that is cut short along it.
        let (along, across) =
            ((points[2] - points[0]).unit(), points[points.len() - 1] - points[0]);
        if along.dot(across).abs() > (0.7 * gap).max(0.005 * reach) {
            flags.notes.push(
                "one side ends short of the other, so check that the blade file is whole".into(),
            );
        }
    }
    let unit = flags
        .unit()?
        .ok_or_else(|| flags.missing("length_unit", "their unit of length, such as \"50 mm\""))?;
    let height = flags
        .record
        .optional("height", Kind::LENGTH)?
        .ok_or_else(|| flags.missing("height", "the height of the blades"))?;
    // A plane cascade is wrapped round a cylinder.
    let (rotation, mut rows, count, scale) = match find("stream.") {
        Some(file) => {
            stream(file).map(|(rotation, rows)| (rotation, rows, (TAU / pitch).round(), 1.0))?
        }
        None => {
            let count = flags
                .each("blades", Kind::pure(1.0, 1000.0), 1)?
                .ok_or_else(|| flags.missing("blades", "the number of blades"))?[0]
                .round();
            let radius = count * pitch / TAU;
            (0.0, vec![[0.0, radius, 1.0], [1.0, radius, 1.0]], count, radius.recip())
        }
    };
    if (count * pitch * scale / TAU - 1.0).abs() > 1e-3 {
        flags
            .notes
            .push(format!("the pitch gives {:.2} blades, and {count} are taken", TAU / pitch));
    }
    let (front, back) = bounds(profile.blades[0].iter().map(|point| point.x * scale));
    let ends = [
        front - 0.5 * (back - front).min(2.0 * pitch * scale),
        back + 0.5 * (back - front).min(2.0 * pitch * scale),
    ];
    if back - front < 1e-6 {
        return Err(file.error(2, "the blade has no length along x", "check the points"));
    }
    let at_nose = Surface::new(&rows, ends).thickness.at(front);
    rows.iter_mut().for_each(|row| *row = [row[0], row[1] * unit, row[2] * height / at_nose]);
    let surface = Surface::new(&rows, ends);
    let section = |points: &Vec<Point>, span: f64| {
        points.iter().map(|p| (surface.point(p.x * scale, span), p.y * scale)).collect()
    };
    let blades = profile
        .blades
        .iter()
        .map(|points| [0.0, 0.5, 1.0].map(|span| section(points, span)).into())
        .collect();

    let (fluid, [pressure, temperature]) = (stage::fluid::read(&flags.record)?, flags.totals()?);
    let whole = flags.record.whole.clone();
    let refused =
        |error: FluidError| whole.error(error, "check the total pressure and temperature");
    let total = fluid.at_pt(pressure, temperature).map_err(refused)?;
    let shaft_speed = if rotation == 0.0 { 0.0 } else { rotation * total.sound_speed / unit };
    let given = find("ises.").map(|file| conditions(file, &mut flags.notes)).transpose()?;
    if given.as_ref().is_some_and(|own| own.at_exit && shaft_speed != 0.0) {
        return Err(find("ises.").unwrap_or(file).error(1, "a rotor's inflow does not follow from its exit's condition", "hold the inlet's Mach number (constraint 15), or leave this file out and give the flow by flags"));
    }
    let flow = given
        .as_ref()
        .map(|given| flow(&fluid, &total, (&surface, shaft_speed, ends), given))
        .transpose()
        .map_err(refused)?;
    if let Some(None) = flow {
        let cause = "the tangential speed that is held is more than the Mach number allows";
        return Err(find("ises.").unwrap_or(file).error(2, cause, "check this line"));
    }
    flags.notes.extend(given.map(|_| "the ises file's Reynolds number and transition are not kept, and its Mach number is taken as isentropic".into()));
    Ok(Geometry {
        walls: [0.0, 1.0].map(|span| {
            fractions(61).map(|t| surface.point(lerp(ends[0], ends[1], t), span)).collect()
        }),
        rows: vec![Row {
            count: Some(count as usize),
            shaft_speed: Some(shaft_speed),
            blades,
            ..Row::default()
        }],
        unit: None,
        is_scaled: true,
        flow: flow.flatten(),
    })
}
