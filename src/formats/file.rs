//! A stage file that has been parsed but not yet built into a machine.

use super::stage::{self, DUTY_RIVALS, TARGETS};
use super::tree::{self, Content, Node, Place};
use super::units::{Dimension, Kind};
use super::value::{Context, Read, Value};
use super::writer::{MachineSpec, RowChange, entry_line, string};
use super::{edit, quoted, store, text};
use crate::cases::{CascadeCase, ChannelCase, Duty, FluidCase};
use crate::error::{Error, InputError};
use crate::fluid::Fluid;
use crate::machine::Machine;
use serde_json::json;
use std::f64::consts::TAU;
use std::path::{Path, PathBuf};

/// The text of a stage file, channel file or duty file, with any settings laid over it.
///
/// ```
/// let text = bladerow::example("eckardt-o").unwrap();
/// let mut file = bladerow::StageFile::parse("eckardt-o", text)?;
/// file.set("operating_point.mass_flow", "4.5 kg/s")?;
/// let result = bladerow::run(&file.machine()?, bladerow::Method::Throughflow);
/// assert!(result.overall.unwrap().pressure_ratio_tt > 2.0);
/// # Ok::<(), bladerow::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct StageFile {
    origin: String,
    folder: PathBuf,
    text: String,
    root: Node,
    settings: Vec<String>,
    /// The steps of each key that was changed, and its new value in RON if it has one.
    edits: Vec<(Vec<String>, Option<String>)>,
}

impl StageFile {
    /// Reads a file. Tables that it names are sought from its folder.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let file = Self::parse(&path.display().to_string(), &text::read(path)?)?;
        Ok(file.in_folder(path.parent().unwrap_or(Path::new(""))))
    }

    /// Parses `text`, which messages call `origin`. Tables are sought from the current folder.
    pub fn parse(origin: &str, text: &str) -> Result<Self, Error> {
        if text.len() > text::LARGEST_MIB << 20 {
            return Err(text::too_large(origin).into());
        }
        let text = text::tidy(text);
        let root = tree::parse(&text, &Place::File).map_err(|(offset, cause, remedy)| {
            InputError::new(origin, cause, remedy).at(&text, offset)
        })?;
        Ok(Self {
            origin: origin.into(),
            folder: PathBuf::new(),
            text,
            root,
            settings: Vec::new(),
            edits: Vec::new(),
        })
    }

    /// Writes a machine, and parses that text.
    pub(crate) fn of_spec(origin: &str, spec: &MachineSpec) -> Result<Self, Error> {
        Self::parse(origin, &spec.text())
    }

    /// Changes the row that is this `item` of the file's components.
    pub(crate) fn change_row(&mut self, item: usize, change: &RowChange) -> Result<(), Error> {
        for (key, value) in change.entries() {
            let key = format!("components.{item}.{key}");
            match value {
                Some(value) => self.set(&key, &value)?,
                None => self.remove(&key),
            }
        }
        Ok(())
    }

    /// The word that tags the value of a key, which is empty if none does. `None` without that key.
    pub(crate) fn word(&self, key: &str) -> Option<&str> {
        let node = steps(key)
            .iter()
            .try_fold(&self.root, |node, step| Some(edit::child(node, step)?.1))?;
        Some(match &node.content {
            Content::Text(text) => text,
            _ => node.tag.as_deref().unwrap_or(""),
        })
    }

    /// In metres.
    pub(crate) fn length_unit(&self) -> Result<f64, Error> {
        self.build(|root| {
            root.peek("length_unit").map_or(Ok(1.0), |own| own.unit(Dimension::Length))
        })
    }

    /// Gives a key another value, written as in the file; a number with a unit needs no quotes.
    ///
    /// Dots join the steps of a key. An item of a list goes by its `name` or by its index from 0,
    /// as in `components.impeller.exit.backsweep`. Setting one of the four keys that fix the
    /// operating point removes the others. The value is checked when the machine is built.
    ///
    /// A `speed` such as `90%` is that share of the speed that the key has now, and is kept in rpm.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let is_speed = steps(key).last().is_some_and(|last| last.eq_ignore_ascii_case("speed"));
        match value.trim().trim_matches('"').trim().strip_suffix('%').filter(|_| is_speed) {
            Some(percent) => self.put(key, &self.share_of_speed(key, percent)?.to_string(), false),
            None => self.put(key, value, false),
        }
    }

    /// In rpm.
    fn share_of_speed(&self, key: &str, percent: &str) -> Result<f64, Error> {
        let origin = format!("the setting {}", quoted(&format!("{key}={percent}%")));
        let refused = |cause, remedy| Error::from(InputError::new(&origin, cause, remedy));
        let percent = (percent.trim().parse().ok().filter(|own: &f64| own.is_finite()))
            .ok_or_else(|| refused("this is no percentage", "write it as 90% or 92.5%"))?;
        let speed = self.build(|root| {
            let node = steps(key)
                .iter()
                .try_fold(root.node, |node, step| Some(edit::child(node, step)?.1));
            node.map(|node| Value { node, ..root.called(key) }.number(Kind::SPEED)).transpose()
        })?;
        let speed = speed.filter(|&speed| speed != 0.0).ok_or_else(|| {
            refused("the file has no speed there to take a percentage of", "give the speed in rpm")
        })?;
        // The last digits are only the rounding of the units.
        let rpm = speed * 60.0 / TAU * percent / 100.0;
        Ok(format!("{rpm:.13e}").parse().unwrap_or(rpm))
    }

    /// A `verbatim` value is a text, whatever it looks like.
    fn put(&mut self, key: &str, value: &str, verbatim: bool) -> Result<(), Error> {
        let value = &if verbatim { value.into() } else { text::tidy(value) };
        let origin = format!("the setting {}", quoted(&format!("{key}={value}")));
        let place = Place::Setting(self.settings.len());
        let plain = || (Node::new(place, Content::Text(value.into())), string(value));
        let (node, written) = match tree::parse(value, &|_| place) {
            _ if verbatim => plain(),
            Err((_, cause, remedy)) if value.contains(['[', ':']) => {
                return Err(InputError::new(origin, cause, remedy).into());
            }
            parsed => parsed.map_or_else(|_| plain(), |node| (node, value.into())),
        };

        let steps = steps(key);
        let mut root = self.root.clone();
        let mut here = &mut root;
        let mut edits = Vec::new();
        let path = |steps: &[&str]| steps.iter().map(|step| step.to_string()).collect::<Vec<_>>();
        for (depth, step) in steps.iter().enumerate() {
            // A duty has both its mass flow and a pressure ratio, at the top of the file.
            let has_step = |keys: &&[&str]| keys.iter().any(|key| key.eq_ignore_ascii_case(step));
            let rivals: &[&str] = match depth {
                0 => DUTY_RIVALS.into_iter().find(has_step).unwrap_or_default(),
                _ => &TARGETS,
            };
            let is_target = |key: &str| rivals.iter().any(|rival| rival.eq_ignore_ascii_case(key));
            if let (true, Content::Fields(fields)) = (is_target(step), &mut here.content) {
                fields.retain(|(key, _)| !is_target(key));
                edits.extend(
                    rivals
                        .iter()
                        .map(|&target| (path(&[&steps[..depth], &[target]].concat()), None)),
                );
            }
            let remedy =
                "name a component by its `name`, or by its index from 0, as in components.0.blades";
            let missing = || {
                InputError::new(
                    &origin,
                    format!("the file has no {} at that place", quoted(step)),
                    remedy,
                )
            };
            here = here.child(step, place).ok_or_else(missing)?;
        }
        *here = node;
        self.root = root;
        self.settings.push(origin);
        self.edits.extend(edits.into_iter().chain([(path(&steps), Some(written))]));
        Ok(())
    }

    /// Takes a key out, so that it has its default. A key that is not there stays away.
    pub fn remove(&mut self, key: &str) {
        let steps = steps(key);
        let Some((last, before)) = steps.split_last() else { return };
        let (mut root, place) = (self.root.clone(), Place::Setting(0));
        let group = before.iter().try_fold(&mut root, |here, step| here.child(step, place));
        if let Some(Node { content: Content::Fields(fields), .. }) = group
            && let Some(index) = fields.iter().position(|(key, _)| key.eq_ignore_ascii_case(last))
        {
            fields.remove(index);
            self.root = root;
            self.edits.push((steps.into_iter().map(String::from).collect(), None));
        }
    }

    /// The file's own text, comments included, with every change written into it.
    pub fn text(&self) -> Result<String, Error> {
        let text = self.edits.iter().try_fold(self.text.clone(), |text, (steps, value)| {
            edit::with(&text, steps, value.as_deref())
        });
        let checked = text.filter(|text| tree::parse(text, &Place::File).is_ok());
        checked.ok_or_else(|| {
            InputError::new(
                &self.origin,
                "a setting cannot be written into the file",
                "check its key, and leave comments out of its value",
            )
            .into()
        })
    }

    /// Writes [`text`](Self::text) to a file, which is replaced only if `force` is set. The paths of
    /// its tables are changed to suit the new folder.
    pub fn save(&self, path: impl AsRef<Path>, force: bool) -> Result<(), Error> {
        let (path, text) = (path.as_ref(), self.text()?);
        let moved = edit::moved(&text, &self.folder, path.parent().unwrap_or(Path::new("")));
        store::write(path, moved.unwrap_or(text).as_bytes(), force)
    }

    /// Whether the file describes one passage cross-section and not a machine.
    pub fn is_channel(&self) -> bool {
        self.root.tag.as_ref().is_some_and(|tag| tag.eq_ignore_ascii_case("Channel"))
    }

    /// Checks the file and builds its machine.
    pub fn machine(&self) -> Result<Machine, Error> {
        self.build(stage::machine)
    }

    /// The same, for a file that differs only in its operating point from that of a `known` machine.
    pub(crate) fn machine_like(&self, known: &Machine) -> Result<Machine, Error> {
        self.build(|root| {
            stage::at_operating_point(root, known).map_or_else(|| stage::machine(root), Ok)
        })
    }

    /// Where its tables are sought.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The names of the tables in the file, as they are written.
    pub(crate) fn tables(&self) -> Vec<String> {
        tables(&self.root)
    }

    /// Those that a setting would bring in, whatever the file and the other settings are.
    pub(crate) fn tables_of_setting(key: &str, value: &str) -> Vec<String> {
        let last = steps(key).pop().unwrap_or_default();
        of_settings("", &[(last, value)]).map_or(Vec::new(), |file| tables(&file.root))
    }

    pub(crate) fn table_path(&self, name: &str) -> PathBuf {
        self.folder.join(name.replace('\\', "/"))
    }

    /// Its keys and values, without its comments and its layout.
    pub(crate) fn content(&self) -> serde_json::Value {
        content(&self.root)
    }

    /// The same file, with its tables sought from this folder.
    pub fn in_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), ..self }
    }

    /// Checks a channel file and builds its cross-section.
    pub fn channel(&self) -> Result<ChannelCase, Error> {
        self.build(stage::channel)
    }

    /// Checks a duty file and builds its duty.
    pub fn duty(&self) -> Result<Duty, Error> {
        let text = self.text()?;
        let line = |key: &str| Some(entry_line(key, edit::entry(&text, key)?));
        let lines: String = ["fluid", "two_phase"].into_iter().filter_map(line).collect();
        self.build(|root| stage::duty(root, lines.clone()))
    }

    fn build<T>(&self, read: impl Fn(&Value) -> Read<T>) -> Result<T, Error> {
        let context = Context {
            origin: &self.origin,
            text: &self.text,
            settings: &self.settings,
            folder: &self.folder,
            length_unit: 1.0.into(),
            format: 1.into(),
            defaults: Vec::new().into(),
            warnings: Vec::new().into(),
        };
        read(&Value { node: &self.root, context: &context, key: String::new() })
            .map_err(Error::Input)
    }
}

fn steps(key: &str) -> Vec<&str> {
    key.split(['.', '[', ']']).map(str::trim).filter(|step| !step.is_empty()).take(16).collect()
}

fn tables(root: &Node) -> Vec<String> {
    let mut found = Vec::new();
    edit::tables(root, &mut found);
    found.into_iter().map(|(_, name)| name.into()).collect()
}

fn content(node: &Node) -> serde_json::Value {
    let inside = match &node.content {
        Content::Empty => json!(null),
        Content::Number(number) => json!(number),
        Content::Text(text) => json!(text),
        Content::Items(items) => items.iter().map(content).collect(),
        Content::Fields(fields) => fields.iter().map(|(key, own)| (key, content(own))).collect(),
    };
    node.tag.as_ref().map(|tag| json!([tag, inside])).unwrap_or(inside)
}

/// A tree that holds nothing but settings.
fn of_settings(subject: &str, settings: &[(&str, &str)]) -> Result<StageFile, Error> {
    let root = Node::new(Place::Setting(0), Content::Empty);
    let (origin, text, folder, edits) = Default::default();
    let mut file = StageFile { origin, text, folder, root, edits, settings: vec![subject.into()] };
    settings.iter().try_for_each(|(key, value)| file.set(key, value))?;
    Ok(file)
}

impl Fluid {
    /// From a name, a mixture or a model, written as in a stage file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        of_settings("the fluid", &[("fluid", text)])?.build(stage::fluid_alone)
    }
}

impl FluidCase {
    /// From keys and values, which may carry units: `fluid`; two of `pressure`, `temperature`,
    /// `density`, `enthalpy`, `entropy` and `internal_energy`; and if wanted `two_phase`, `choke`
    /// (`true`) and `shock` (a Mach number). A temperature alone asks for the saturated states.
    pub fn parse(settings: &[(&str, &str)]) -> Result<Self, Error> {
        of_settings("the fluid's state", settings)?.build(stage::fluid_case)
    }
}

/// Builds something from settings whose values are plain texts, but for the fluid.
pub(super) fn from_flags<T>(
    subject: &str,
    settings: &[(&str, &str)],
    read: impl Fn(&Value) -> Read<T>,
) -> Result<T, Error> {
    let mut file = of_settings(subject, &[("fluid", "Air")])?;
    settings
        .iter()
        .try_for_each(|(key, value)| file.put(key, value, !["fluid", "viscous"].contains(key)))?;
    file.build(read)
}

impl CascadeCase {
    /// A profile file in cascade. The keys are the flags of `bladerow cascade`, with `_` for `-`.
    pub fn of_profile(path: impl AsRef<Path>, settings: &[(&str, &str)]) -> Result<Self, Error> {
        from_flags("the cascade", settings, |root| stage::cascade::of_profile(root, path.as_ref()))
    }

    /// The section of the `row` at a `span`, on the stream surface of the machine's through-flow.
    pub fn of_row(machine: &Machine, settings: &[(&str, &str)]) -> Result<Self, Error> {
        let mut file = of_settings("the cascade", &[])?;
        settings.iter().try_for_each(|(key, value)| file.put(key, value, *key != "viscous"))?;
        file.build(|root| stage::cascade::of_row(root, machine))
    }
}
