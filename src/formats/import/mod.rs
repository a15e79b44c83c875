//! Other programs' geometry files, as a stage file. `docs/exchange.md` describes each format.

mod flags;
mod geometry;
mod geomturbo;
mod ises;
mod lines;
mod mises;
mod stage;
mod turbogrid;

use super::file::from_flags;
use super::value::Read;
use super::{StageFile, text};
use crate::analysis::describe;
use crate::error::{Error, InputError};
use crate::results::Description;
use flags::{Flags, KEYS};
use geometry::Geometry;
use lines::Lines;
use serde::Serialize;
use std::path::Path;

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

fn is_mises(file: &Lines) -> bool {
    ["blade.", "ises.", "stream."].iter().any(|start| file.name.starts_with(start))
        && !turbogrid::is_curve(file)
}

fn read(files: &[Lines], flags: &mut Flags) -> Read<Geometry> {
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
    let (spec, notes) = from_flags("the import", settings, |root| {
        let mut flags = Flags { record: root.record(&KEYS)?, notes: Vec::new() };
        flags.notes.extend(
            fluid.is_none().then(|| "the fluid is taken as air; --fluid changes it".into()),
        );
        let geometry = read(&files, &mut flags)?;
        if !files.iter().all(is_mises) && flags.record.get("height").is_some() {
            flags.notes.push("the files give the walls, so --height is not used".into());
        }
        // A wall's file says nothing of the machine.
        let named = files.iter().find(|file| turbogrid::wall(file).is_none()).unwrap_or(&files[0]);
        let name = flags.record.get("name").map_or(Ok(named.stem()), |name| name.name())?;
        Ok((stage::machine(&name, geometry, &mut flags)?, flags.notes))
    })?;
    let mut file = StageFile::of_spec(&files[0].origin, &spec)?;
    fluid.map_or(Ok(()), |fluid| file.set("fluid", fluid))?;
    // The lines of a text that is not yet written would mean nothing to the reader.
    let machine = file.machine().map_err(|error| match error {
        Error::Input(input) => InputError::new(&input.origin, input.cause, input.remedy).into(),
        other => other,
    })?;
    Ok(ImportResult { description: describe(&machine), notes, file })
}
