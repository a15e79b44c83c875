//! What all components share: a name, a loss and a blockage, and their place in the flow path.

use super::defaults::Defaults;
use super::inlet::BLOCKAGE;
use super::{
    axial, coordinates, ducts, loss, row, section, shaping, splitters, vanes, volute, wheel,
};
use crate::correlations::Caps;
use crate::fluid::Fluid;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Record, Value};
use crate::formats::{choose_from, quoted};
use crate::geometry::{MeanPath, Part, Piece, RowShape, Shape, Spanwise, Walls};
use crate::machine::{Component, Inlet, LossSetting, Shaft};
use crate::models::{is_local, model_of};

const COMMON: [&str; 6] = ["name", "loss", "roughness", "blockage", "bleed", "coolant"];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Duct,
    Stator,
    Rotor,
}

/// The tag of each kind of component, what one is called by default, and its own keys.
const KINDS: [(&str, &str, Role, &[&[&str]]); 11] = [
    ("Duct", "duct", Role::Duct, &[&["length", "inlet", "exit", "to"]]),
    ("VanelessDiffuser", "diffuser", Role::Duct, &[ducts::RADIAL_DUCT]),
    ("RadialDuct", "duct", Role::Duct, &[ducts::RADIAL_DUCT]),
    ("Bend", "bend", Role::Duct, &[&["angle", "inner_radius", "exit_width"]]),
    ("AxialRotor", "rotor", Role::Rotor, &[axial::KEYS, &section::KEYS]),
    ("AxialStator", "stator", Role::Stator, &[axial::KEYS, &section::KEYS]),
    ("Impeller", "impeller", Role::Rotor, &[wheel::KEYS]),
    ("RadialRotor", "rotor", Role::Rotor, &[wheel::KEYS]),
    ("RadialVanes", "vanes", Role::Stator, &[vanes::KEYS, &section::KEYS]),
    ("Rotor", "rotor", Role::Rotor, &[&["shape", "mirror"], &BY_LAWS]),
    ("Stator", "stator", Role::Stator, &[&["shape", "mirror"], &BY_LAWS]),
];
const BY_LAWS: [&str; 4] = ["inlet", "exit", "walls", "section"];

/// A component whose place in the flow path is not yet known.
pub(super) struct Draft<'a> {
    pub record: Record<'a>,
    item: usize,
    name: String,
    noun: &'static str,
    shaft: Option<usize>,
}

impl Draft<'_> {
    pub fn is_rotor(&self) -> bool {
        self.shaft.is_some()
    }
}

pub(super) fn read<'a>(
    item: &Value<'a>,
    before: &[Draft],
    shafts: &[Shaft],
    walls: Option<&Walls>,
) -> Read<(Draft<'a>, Part)> {
    if volute::is_volute(item) {
        return Err(item.error(
            "a volute must come first or last",
            "put it at an end of a list that has other components too",
        ));
    }
    let tag = item.choice(&[&KINDS.map(|kind| kind.0)[..], &["Volute"]].concat())?;
    let (_, noun, role, own) =
        KINDS.into_iter().find(|kind| kind.0 == tag).expect("the tag came from this list");
    let name = match item.peek("name") {
        Some(name) => name.name()?,
        None => format!("{noun} {}", 1 + before.iter().filter(|draft| draft.noun == noun).count()),
    };
    if before.iter().any(|draft| draft.name.eq_ignore_ascii_case(&name)) {
        return Err(item.error(
            format!("two components are called {}", quoted(&name)),
            "give each its own `name`",
        ));
    }
    let generated = [&shaping::LAW_KEYS[..], &shaping::KEYS].concat();
    let row_keys: &[&str] =
        if role == Role::Duct { &[] } else { &[&row::KEYS[..], &generated].concat() };
    let rotor_keys: &[&str] = match role {
        Role::Rotor => &row::ROTOR_KEYS,
        Role::Stator => &row::STATOR_KEYS,
        Role::Duct => &[],
    };
    let record =
        item.called(&name).record(&[&COMMON, row_keys, rotor_keys, &own.concat()].concat())?;

    let shaft = match record.get("shaft") {
        Some(value) => {
            let (wanted, names) =
                (value.text()?, shafts.iter().map(|s| s.name.as_str()).collect::<Vec<_>>());
            let index = names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
            Some(index.ok_or_else(|| {
                value
                    .error(format!("unknown shaft {}", quoted(wanted)), choose_from(wanted, &names))
            })?)
        }
        None => (role == Role::Rotor).then_some(0),
    };
    let rotation = shaft.map_or(1.0, |index| shafts[index].speed.signum());
    let count = || record.need("blades")?.count(1..=1000);
    let row = |shape: Shape| {
        let mirrored = record.get("mirror").map(|flag| flag.flag()).transpose()?.unwrap_or(false);
        let sense = shape.shaping().map_or(1.0, |shaping| shaping.laws.sense);
        let (count, splitters) = (count()?, splitters::read(&record, walls, sense)?);
        Read::Ok(Part::Row(Box::new(RowShape {
            count,
            shape,
            splitters,
            mirror: if mirrored { -1.0 } else { 1.0 },
        })))
    };
    let part = match tag {
        "Duct" => Part::Duct(ducts::duct(&record, walls.is_some())?),
        "VanelessDiffuser" | "RadialDuct" => Part::Duct(ducts::radial_duct(&record)?),
        "Bend" => Part::Duct(ducts::bend(&record)?),
        "AxialRotor" | "AxialStator" => row(Shape::Axial(axial::read(&record, count()?, walls)?))?,
        "Impeller" | "RadialRotor" => {
            row(Shape::Wheel(wheel::read(&record, tag == "RadialRotor", rotation)?.into()))?
        }
        "RadialVanes" => row(Shape::Vanes(vanes::read(&record, count()?)?))?,
        _ => row(match record.get("shape") {
            Some(shape) => {
                let (cause, remedy) = (
                    "the `shape` gives the blade",
                    "remove this; `bladerow laws` turns a shape into laws",
                );
                record.refuse(&[&generated[..], &BY_LAWS].concat(), cause, remedy)?;
                coordinates::shape(&shape, walls)?
            }
            None => super::laws::read(&record, walls.is_some())?,
        })?,
    };
    Ok((Draft { record, item: before.len(), name, noun, shaft }, part))
}

/// The components, with a plain duct wherever the layout filled a gap.
pub(super) fn finish(
    drafts: &[Draft],
    pieces: Vec<Piece>,
    (walls, shafts): (&Walls, &[Shaft]),
    (fluid, inlet): (&Fluid, &Inlet),
    defaults: &Defaults,
) -> Read<Vec<Component>> {
    let last = pieces.len() - 1;
    let mut components: Vec<Component> = Vec::new();
    // What a row bleeds or is cooled with joins the duct behind it.
    let mut waiting: Option<&Record> = None;
    for (index, piece) in pieces.into_iter().enumerate() {
        let (draft, before) = (piece.part.map(|part| &drafts[part]), components.last());
        let (record, is_rotor) =
            (draft.map(|draft| &draft.record), draft.is_some_and(Draft::is_rotor));
        let get = |key: &str| record.and_then(|record| record.get(key));
        let mean_path = MeanPath::new(walls, &piece.inlet, &piece.exit);
        // The correlations of axial rows already have the friction of the gaps between them.
        let is_gap = piece.blade.is_none()
            && index < last
            && before.is_some_and(is_local)
            && mean_path.length() < mean_path.inlet().width;
        let losses = match get("loss") {
            Some(value) => loss::setting(&value, is_rotor)?,
            None if is_gap => LossSetting::None,
            None => defaults.losses.clone(),
        };
        let predicted = matches!(losses, LossSetting::Predicted(_));
        let rotor = draft.and_then(|draft| draft.shaft).map(|i| (i, shafts[i].speed));
        let row = record
            .zip(piece.blade)
            .map(|(record, blade)| row::read(record, blade, rotor, predicted, defaults))
            .transpose()?;

        record.filter(|_| row.is_none()).map_or(Ok(()), loss::refuse_model)?;

        let upstream = before.map_or(&inlet.blockage, |before| &before.blockage[1]).clone();
        let blockage = match (get("blockage"), &row) {
            (Some(value), _) => value.spanwise(BLOCKAGE)?,
            (None, Some(row)) if predicted => Spanwise::uniform(model_of(row).exit_blockage(
                row,
                &mean_path,
                upstream.at(0.5),
                Caps::default(),
            )),
            (None, None)
                if predicted
                    && before.is_some_and(|before| before.is_predicted() && is_local(before)) =>
            {
                // The wakes and the leakage mix out.
                Spanwise::uniform(
                    upstream.at(0.5) * (-mean_path.length() / mean_path.inlet().width).exp(),
                )
            }
            _ => upstream.clone(),
        };
        let has_flows =
            |record: &&Record| record.get("bleed").is_some() || record.get("coolant").is_some();
        let flows = match (&row, record.filter(has_flows), waiting.take()) {
            (Some(_), Some(own), _) if index == last => {
                return Err(own
                    .whole
                    .error("bleed and coolant need a duct behind the row", "add a Duct after it"));
            }
            (Some(_), own, _) => {
                waiting = own;
                None
            }
            (None, Some(own), Some(_)) => {
                return Err(own.whole.error(
                    "the row before it has bleed or coolant too",
                    "give them once, or use two ducts",
                ));
            }
            (None, own, of_row) => own.or(of_row),
        };
        let coolant = flows.map(|record| loss::coolant(record, fluid)).transpose()?.flatten();
        let bleed = flows
            .map(|record| record.optional("bleed", Kind::pure(0.0, 0.5)))
            .transpose()?
            .flatten();
        let arriving = before.map_or(1.0, |before| before.flow[1]);
        let leaving =
            arriving + coolant.map_or(0.0, |coolant| coolant.flow_fraction) - bleed.unwrap_or(0.0);
        if let Some(record) = flows.filter(|_| leaving < 0.2) {
            return Err(record.whole.error(
                "the bleeds leave less than a fifth of the flow",
                "give each as a fraction of the inlet's flow",
            ));
        }
        let name = match (draft, before) {
            (Some(draft), _) => draft.name.clone(),
            (None, None) => "inlet duct".into(),
            (None, Some(_)) if index == last => "exit duct".into(),
            (None, Some(before)) => format!("gap after {}", before.name),
        };
        components.push(Component {
            name,
            item: draft.map(|draft| draft.item),
            inlet: piece.inlet,
            exit: piece.exit,
            mean_path,
            losses,
            roughness: get("roughness")
                .map_or(Ok(defaults.roughness), |value| value.number(Kind::ROUGHNESS))?,
            blockage: [upstream, blockage],
            flow: [arriving, leaving],
            coolant,
            restagger: record
                .zip(row.as_ref())
                .map(|(record, row)| row::restagger(record, row))
                .transpose()?
                .flatten(),
            row,
        });
    }
    defaults.model.iter().try_for_each(|name| loss::check_used(name, &components))?;
    Ok(components)
}
