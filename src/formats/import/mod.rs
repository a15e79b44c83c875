//! Other programs' geometry files, as a stage file. `docs/exchange.md` describes each format.

mod geomturbo;
mod lines;
mod mises;
mod stage;
mod turbogrid;

use super::file::from_flags;
use super::units::Kind;
use super::value::{Read, Record};
use super::{StageFile, text};
use crate::analysis::describe;
use crate::error::{Error, InputError};
use crate::numerics::Point;
use crate::results::Description;
use lines::Lines;
use serde::Serialize;
use std::path::Path;

const KEYS: [&str; 14] = [
    "name",
    "fluid",
    "total_pressure",
    "total_temperature",
    "length_unit",
    "blades",
    "speed",
    "height",
    "clearance",
    "inlet_angle",
    "mass_flow",
    "exit_pressure",
    "pressure_ratio",
    "pressure_ratio_ts",
];

/// A stage file made from another program's files.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ImportResult {
    /// The geometry as `check` gives it.
    pub description: Description,
    /// What neither the files nor the settings gave, and what was taken for it.
    pub notes: Vec<String>,
    #[serde(skip)]
    file: StageFile,
}

impl ImportResult {
    /// The stage file, which holds all the coordinates.
    pub fn file(&self) -> &StageFile {
        &self.file
    }
}

/// Meridional points and θ, in order round a section.
type Loop = Vec<(Point, f64)>;

#[derive(Debug, Default)]
struct Row {
    name: Option<String>,
    count: Option<usize>,
    /// In rad/s, towards +θ.
    speed: Option<f64>,
    /// At the leading and the trailing edge.
    gap: Option<[f64; 2]>,
    /// The main blade and its splitters, each from the hub.
    blades: Vec<Vec<Loop>>,
}

/// What the files give, in their own unit of length.
#[derive(Debug, Default)]
struct Geometry {
    walls: [Vec<Point>; 2],
    rows: Vec<Row>,
    /// That unit in metres, if they say.
    unit: Option<f64>,
    /// The reader has turned the lengths into metres already.
    is_scaled: bool,
    /// The stage file's `inlet`, and the key that fixes its operating point.
    flow: Option<[String; 2]>,
}

/// The settings, and what was taken for those that are missing.
struct Flags<'a> {
    record: Record<'a>,
    notes: Vec<String>,
}

impl Flags<'_> {
    fn missing(&self, key: &str, what: &str) -> Box<InputError> {
        let remedy = format!("give it with --{}", key.replace('_', "-"));
        InputError::new("the import", format!("the files do not give {what}"), remedy).into()
    }

    /// One for each row.
    fn each(&self, key: &str, kind: Kind, rows: usize) -> Read<Option<Vec<f64>>> {
        let Some(value) = self.record.get(key) else { return Ok(None) };
        match super::stage::cascade::series(&value, kind)? {
            numbers if numbers.len() == rows => Ok(Some(numbers)),
            _ => Err(value.error(
                format!("the files have {rows} rows"),
                "give one value for each, with commas between",
            )),
        }
    }

    /// A unit such as `mm`, or a length.
    fn unit(&self) -> Read<Option<f64>> {
        let unit = |value: super::value::Value| {
            value.unit(Kind::LENGTH.dimension).or_else(|_| value.number(Kind::LENGTH))
        };
        self.record.get("length_unit").map(unit).transpose()
    }

    /// The total pressure and temperature.
    fn totals(&mut self) -> Read<[f64; 2]> {
        let mut take = |key: &str, kind: Kind, usual: f64, unit: &str| {
            let given = self.record.optional(key, kind)?;
            if given.is_none() {
                self.notes.push(format!(
                    "the {} is taken as {usual} {unit}; --{} changes it",
                    key.replace('_', " "),
                    key.replace('_', "-")
                ));
            }
            Read::Ok(given.unwrap_or(usual))
        };
        Ok([
            take("total_pressure", Kind::PRESSURE, 101_325.0, "Pa")?,
            take("total_temperature", Kind::TEMPERATURE, 288.15, "K")?,
        ])
    }
}

fn read(files: &[Lines], flags: &mut Flags) -> Read<Geometry> {
    let is_mises = |file: &Lines| {
        ["blade.", "ises.", "stream."].iter().any(|start| file.name.starts_with(start))
            && !turbogrid::is_curve(file)
    };
    match files {
        [file] if geomturbo::is_one(file) => geomturbo::read(file, &mut flags.notes),
        _ if files.iter().any(geomturbo::is_one) => {
            Err(InputError::new("the import", "a geomTurbo file holds a whole machine", "import it alone").into())
        }
        _ if files.iter().all(is_mises) => mises::read(files, flags),
        _ => match files.iter().find(|file| !turbogrid::is_curve(file)) {
            Some(file) => Err(file.error(
                0,
                "this is no format that bladerow knows",
                "give a geomTurbo file; TurboGrid's hub, shroud and profile .curve files; or MISES's blade.*, ises.* and stream.*",
            )),
            None => turbogrid::read(files),
        },
    }
}

/// Reads a geomTurbo file, TurboGrid's curve files, or those of MISES. The keys are the flags of
/// `bladerow import`, with `_` for `-`.
pub fn import(
    paths: &[impl AsRef<Path>],
    settings: &[(&str, &str)],
) -> Result<ImportResult, Error> {
    if !(1..=64).contains(&paths.len()) {
        return Err(InputError::new(
            "the import",
            "there are no files, or too many",
            "give 1 to 64",
        )
        .into());
    }
    let texts =
        paths.iter().map(|path| text::read(path.as_ref())).collect::<Result<Vec<_>, _>>()?;
    let files: Vec<Lines> =
        paths.iter().zip(&texts).map(|(path, text)| Lines::new(path.as_ref(), text)).collect();
    let fluid = settings.iter().rfind(|(key, _)| *key == "fluid").map(|(_, fluid)| *fluid);
    let (text, notes) = from_flags("the import", settings, |root| {
        let mut flags = Flags { record: root.record(&KEYS)?, notes: Vec::new() };
        flags.notes.extend(
            fluid.is_none().then(|| "the fluid is taken as air; --fluid changes it".into()),
        );
        let geometry = read(&files, &mut flags)?;
        // A wall's file says nothing of the machine.
        let named = files.iter().find(|file| turbogrid::wall(file).is_none()).unwrap_or(&files[0]);
        let name = flags.record.get("name").map_or(Ok(named.stem()), |name| name.name())?;
        Ok((stage::text(&name, geometry, &mut flags)?, flags.notes))
    })?;
    let mut file = StageFile::parse(&files[0].origin, &text)?;
    fluid.map_or(Ok(()), |fluid| file.set("fluid", fluid))?;
    // The lines of a text that is not yet written would mean nothing to the reader.
    let machine = file.machine().map_err(|error| match error {
        Error::Input(input) => InputError::new(&input.origin, input.cause, input.remedy).into(),
        other => other,
    })?;
    Ok(ImportResult { description: describe(&machine), notes, file })
}
