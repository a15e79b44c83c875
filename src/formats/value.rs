//! Typed reading of the tree, with a message for every way in which a value can be wrong.

use super::table::Table;
use super::tree::{Content, MOST_ITEMS, Node, Place};
use super::units::{Basis, Conversion, Dimension, Kind, Quantity};
use super::{choose_from, commas, quoted};
use crate::error::InputError;
use crate::fluid::{Fluid, State};
use crate::geometry::Spanwise;
use crate::numerics::Point;
use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;
use std::path::Path;

pub(super) use super::messages::Read;

/// What the readers of one file share.
pub(super) struct Context<'a> {
    pub origin: &'a str,
    pub text: &'a str,
    pub settings: &'a [String],
    pub folder: &'a Path,
    pub length_unit: Cell<f64>,
    /// The version of the file.
    pub format: Cell<usize>,
    pub defaults: RefCell<Vec<String>>,
    pub warnings: RefCell<Vec<String>>,
}

/// A node, and the key that leads to it.
#[derive(Clone)]
pub(super) struct Value<'a> {
    pub node: &'a Node,
    pub context: &'a Context<'a>,
    pub key: String,
}

/// A group whose keys are all known.
pub(super) struct Record<'a> {
    pub whole: Value<'a>,
}

impl<'a> Value<'a> {
    pub fn error(
        &self,
        cause: impl std::fmt::Display,
        remedy: impl Into<String>,
    ) -> Box<InputError> {
        let context = self.context;
        let cause =
            if self.key.is_empty() { cause.to_string() } else { format!("{}: {cause}", self.key) };
        Box::new(match self.node.place {
            Place::File(offset) => {
                InputError::new(context.origin, cause, remedy).at(context.text, offset)
            }
            Place::Setting(index) => InputError::new(&context.settings[index], cause, remedy),
        })
    }

    /// Records something that is allowed, but may not be what was meant.
    pub fn warn(&self, warning: impl std::fmt::Display) {
        let warning = format!("{}: {warning}", self.key);
        let mut warnings = self.context.warnings.borrow_mut();
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// A refusal that format 1 did not make, and so only a warning there.
    pub fn refuse_anew(&self, cause: impl std::fmt::Display, remedy: &str) -> Read<()> {
        if self.context.format.get() > 1 {
            return Err(self.error(cause, remedy));
        }
        self.warn(format_args!("{cause}; {remedy}"));
        Ok(())
    }

    /// Records what is doubtful or unused in the table that this value names, once it is read.
    pub fn warn_of(&self, table: &Table) {
        table.warnings().into_iter().for_each(|warning| self.warn(warning));
    }

    /// Warns if this list seems to be typed with decimal commas.
    pub fn check_commas(&self) {
        if let Some(doubt) = commas::doubt(self.node, self.context.text) {
            self.warn(doubt);
        }
    }

    fn inner(&self, node: &'a Node, step: &str) -> Self {
        let key = match (self.key.is_empty(), step.is_empty()) {
            (false, false) => format!("{}.{step}", self.key),
            _ => format!("{}{step}", self.key),
        };
        Self { node, context: self.context, key }
    }

    /// The same value under the name by which messages should call it.
    pub fn called(&self, name: &str) -> Self {
        Self { key: name.into(), ..self.clone() }
    }

    /// A field, before the keys of its group have been checked.
    pub fn peek(&self, key: &str) -> Option<Self> {
        let Content::Fields(fields) = &self.node.content else { return None };
        let (_, node) = fields.iter().find(|(name, _)| name.eq_ignore_ascii_case(key))?;
        Some(self.inner(node, key))
    }

    pub fn record(&self, keys: &[&str]) -> Read<Record<'a>> {
        let fields: &[(String, Node)] = match &self.node.content {
            Content::Fields(fields) => fields,
            Content::Empty => &[],
            _ => {
                return Err(self.error(
                    "expected a group of keys",
                    format!("write (key: value, ...) with keys from: {}", keys.join(", ")),
                ));
            }
        };
        for (i, (key, node)) in fields.iter().enumerate() {
            let here = self.inner(node, "");
            if !keys.iter().any(|known| known.eq_ignore_ascii_case(key)) {
                return Err(
                    here.error(format!("unknown key {}", quoted(key)), choose_from(key, keys))
                );
            }
            if fields[..i].iter().any(|(earlier, _)| earlier.eq_ignore_ascii_case(key)) {
                return Err(
                    here.error(format!("{} is given twice", quoted(key)), "keep one of them")
                );
            }
        }
        Ok(Record { whole: self.clone() })
    }

    /// The word that tags the value, or the value itself if it is a word or a text.
    pub fn word(&self) -> Option<&'a str> {
        match &self.node.content {
            Content::Text(text) => Some(text),
            _ => self.node.tag.as_deref(),
        }
    }

    pub fn choice(&self, choices: &[&'static str]) -> Read<&'static str> {
        let word = self.word().unwrap_or("");
        let cause = if word.is_empty() {
            "a name is missing here".into()
        } else {
            format!("unknown name {}", quoted(word))
        };
        let found = choices.iter().find(|choice| choice.eq_ignore_ascii_case(word));
        found.copied().ok_or_else(|| self.error(cause, choose_from(word, choices)))
    }

    /// The one value in the brackets of `Name(value)`.
    pub fn argument(&self) -> Read<Self> {
        match &self.node.content {
            Content::Items(items) if items.len() == 1 => Ok(self.inner(&items[0], "")),
            _ => {
                let name = self.word().unwrap_or("Name");
                Err(self.error(
                    "expected one value in the brackets",
                    format!("write {name}(x), or {name}([hub, mean, shroud])"),
                ))
            }
        }
    }

    pub fn items(&self) -> Read<Vec<Self>> {
        match &self.node.content {
            Content::Items(items) => Ok(items.iter().map(|item| self.inner(item, "")).collect()),
            _ => Err(self.error("expected a list", "write [first, second, ...]")),
        }
    }

    pub fn text(&self) -> Read<&'a str> {
        match (&self.node.content, self.word()) {
            (Content::Text(_) | Content::Empty, Some(text)) => Ok(text),
            _ => Err(self.error("expected a text", "put it in \"quotes\"")),
        }
    }

    /// A text that is fit for a table or a plot.
    pub fn name(&self) -> Read<String> {
        let name = self.text()?.trim();
        let odd = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        if name.is_empty() || name.chars().count() > 100 || name.chars().any(odd) {
            return Err(self.error("this cannot be a name", "use one line of 1 to 100 characters"));
        }
        Ok(name.into())
    }

    pub fn flag(&self) -> Read<bool> {
        Ok(self.choice(&["true", "false"])? == "true")
    }

    fn quantity(&self, kind: Kind, bare: f64) -> Read<Quantity> {
        let quantity = match &self.node.content {
            Content::Number(number) => Ok(Conversion::plain(bare).apply(*number)),
            Content::Text(text) => kind.dimension.quantity(text, self.context.length_unit.get()),
            _ => Err((
                "expected a number".into(),
                "write a number, or a number and its unit in quotes".into(),
            )),
        };
        let quantity = quantity
            .and_then(|quantity| kind.check(quantity.value).map(|_| quantity))
            .map_err(|(cause, remedy)| self.error(cause, remedy))?;
        if let Some(note) = quantity.basis.note() {
            self.warn(note);
        }
        Ok(quantity)
    }

    /// In SI, with `bare` as the SI value of a number without a unit.
    pub fn number_in(&self, kind: Kind, bare: f64) -> Read<f64> {
        Ok(self.quantity(kind, bare)?.value)
    }

    /// From a mass flow, or from a volume flow of the fluid whose total state is `inlet`.
    pub fn mass_flow(&self, fluid: &Fluid, inlet: &State) -> Read<f64> {
        let given = self.quantity(Kind::FLOW, 1.0)?;
        let flow = (given.flow_rate().mass(fluid, inlet))
            .map_err(|why| self.error(why, "give a mass flow, or an actual volume flow"))?;
        if given.basis != Basis::Plain {
            let [mass, density] =
                [Kind::MASS_FLOW.show(flow), Kind::DENSITY.show(flow / given.value)];
            let taken = format!("{}: {mass}, at a density of {density}", self.key);
            self.context.defaults.borrow_mut().push(taken);
        }
        Kind::MASS_FLOW.check(flow).map_err(|(cause, remedy)| self.error(cause, remedy))
    }

    pub fn number(&self, kind: Kind) -> Read<f64> {
        self.number_in(kind, kind.dimension.bare(self.context.length_unit.get()))
    }

    pub fn numbers(&self, kind: Kind) -> Read<Vec<f64>> {
        self.check_commas();
        self.items()?.iter().map(|item| item.number(kind)).collect()
    }

    pub fn count(&self, range: RangeInclusive<usize>) -> Read<usize> {
        let number = self.number(Kind::pure(*range.start() as f64, *range.end() as f64))?;
        match number.fract() {
            0.0 => Ok(number as usize),
            _ => Err(self.error(format!("{number} is not a whole number"), "give a count")),
        }
    }

    /// The SI value of the unit that this value names.
    pub fn unit(&self, dimension: Dimension) -> Read<f64> {
        let conversion =
            dimension.unit(self.text()?).map_err(|(cause, remedy)| self.error(cause, remedy))?;
        Ok(conversion.factor)
    }

    /// The members of a tuple, which `names` describes.
    pub fn tuple<const N: usize>(&self, names: [&str; N]) -> Read<[Self; N]> {
        let wrong =
            || self.error(format!("expected {N} numbers"), format!("write ({})", names.join(", ")));
        self.items().map_err(|_| wrong())?.try_into().map_err(|_| wrong())
    }

    pub fn points(&self) -> Read<Vec<Point>> {
        let point = |item: Self| {
            let [z, r] = item.tuple(["z", "r"])?;
            Ok(Point::new(z.number(Kind::COORDINATE)?, r.number(Kind::THICKNESS)?))
        };
        let points: Vec<Point> = self.items()?.into_iter().map(point).collect::<Read<_>>()?;
        if points.len() < 2 {
            return Err(
                self.error("a line needs at least two points", "write [(z, r), (z, r), ...]")
            );
        }
        Ok(points)
    }

    /// Refuses `values` unless there are two or more and they rise.
    pub fn rising(&self, values: &[f64], what: &str) -> Read<()> {
        if values.len() < 2 || !values.windows(2).all(|pair| pair[1] - pair[0] > 1e-9) {
            return Err(self.error(
                format!("the {what} do not rise"),
                "give at least two, in order, with none repeated",
            ));
        }
        Ok(())
    }

    /// The table in the file that this value names, beside the stage file.
    pub fn table(&self, columns: &[&str]) -> Read<Table> {
        let path = self.context.folder.join(self.text()?.replace('\\', "/"));
        if !path.is_file() {
            return Err(self.error(
                format!("there is no file {}", path.display()),
                "give its path from the folder of the stage file",
            ));
        }
        Table::read(&path, columns, self.context.length_unit.get())
    }

    /// One value, values at equal steps of span, (span, value) pairs, or two columns of a file.
    pub fn spanwise(&self, kind: Kind) -> Read<Spanwise> {
        let mut pairs: Vec<(f64, f64)> = match &self.node.content {
            Content::Items(items) if items.is_empty() => {
                return Err(self.error("the list is empty", "give at least one value"));
            }
            Content::Items(items) if matches!(items[0].content, Content::Items(_)) => {
                let pair = |item: Self| {
                    let [span, value] = item.tuple(["span", "value"])?;
                    Ok((span.number(Kind::FRACTION)?, value.number(kind)?))
                };
                self.items()?.into_iter().map(pair).collect::<Read<_>>()?
            }
            Content::Items(_) => return Ok(Spanwise::even(&self.numbers(kind)?)),
            Content::Fields(_) => {
                let source = self.record(&["file", "span", "value"])?;
                let names = [source.need("span")?.text()?, source.need("value")?.text()?];
                let table = source.need("file")?.table(&names)?;
                table.limit_rows(MOST_ITEMS)?;
                let spans = table.numbers(names[0], Kind::FRACTION)?;
                let values = table.numbers(names[1], kind)?;
                // The columns are picked by name, so it is no slip that others are left.
                table.notes().into_iter().for_each(|note| self.warn(note));
                spans.into_iter().zip(values).collect()
            }
            _ => return Ok(Spanwise::uniform(self.number(kind)?)),
        };
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (spans, values): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
        self.rising(&spans, "spans")?;
        Ok(Spanwise::at_spans(&spans, &values))
    }
}

impl<'a> Record<'a> {
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.whole.peek(key)
    }

    /// Whether the file has the defaults of format 1.
    pub fn is_first_format(&self) -> bool {
        self.whole.context.format.get() == 1
    }

    /// Refuses the first of `keys` that is given.
    pub fn refuse(&self, keys: &[&str], cause: &str, remedy: &str) -> Read<()> {
        let given = keys.iter().find_map(|key| self.get(key));
        given.map_or(Ok(()), |value| Err(value.error(cause, remedy)))
    }

    pub fn need(&self, key: &str) -> Read<Value<'a>> {
        self.get(key).ok_or_else(|| {
            self.whole.error(format!("`{key}` is missing"), format!("add `{key}: ...` here"))
        })
    }

    /// Whichever one of `keys` is given.
    pub fn one_of(&self, keys: &[&'static str]) -> Read<Option<(&'static str, Value<'a>)>> {
        let mut given = keys.iter().filter_map(|&key| Some((key, self.get(key)?)));
        match (given.next(), given.next()) {
            (Some((first, _)), Some((_, second))) => {
                Err(second.error(format!("`{first}` is given too"), "keep one of the two"))
            }
            (found, _) => Ok(found),
        }
    }

    pub fn need_one_of(&self, keys: &[&'static str]) -> Read<(&'static str, Value<'a>)> {
        self.one_of(keys)?.ok_or_else(|| {
            self.whole.error("a key is missing", format!("add one of: {}", keys.join(", ")))
        })
    }

    pub fn number(&self, key: &str, kind: Kind) -> Read<f64> {
        self.need(key)?.number(kind)
    }

    pub fn optional(&self, key: &str, kind: Kind) -> Read<Option<f64>> {
        self.get(key).map(|value| value.number(kind)).transpose()
    }

    pub fn profile(&self, key: &str, kind: Kind) -> Read<Option<Spanwise>> {
        self.get(key).map(|value| value.spanwise(kind)).transpose()
    }

    /// Records what was taken for a key that the file leaves out.
    pub fn took(&self, key: &str, taken: impl std::fmt::Display) {
        let key = self.whole.inner(self.whole.node, key).key;
        self.whole.context.defaults.borrow_mut().push(format!("{key}: {taken}"));
    }

    pub fn number_or(&self, key: &str, kind: Kind, default: f64) -> Read<f64> {
        Ok(self.optional(key, kind)?.unwrap_or_else(|| {
            self.took(key, kind.show(default));
            default
        }))
    }

    pub fn profile_or(&self, key: &str, kind: Kind, default: f64) -> Read<Spanwise> {
        match self.profile(key, kind)? {
            Some(profile) => Ok(profile),
            None => self.number_or(key, kind, default).map(Spanwise::uniform),
        }
    }

    /// For a key whose absence plainly means none.
    pub fn profile_or_zero(&self, key: &str, kind: Kind) -> Read<Spanwise> {
        Ok(self.profile(key, kind)?.unwrap_or_else(|| Spanwise::uniform(0.0)))
    }
}
