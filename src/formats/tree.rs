//! RON text as a tree whose nodes remember where they came from.

use ron::value::RawValue;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};

/// The deepest nesting of brackets that is read.
const DEEPEST: usize = 16;
/// The most items of one list.
pub(super) const MOST_ITEMS: usize = 250_000;
pub(super) const MOST_WALL_POINTS: usize = 5000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// A byte offset in the file.
    File(usize),
    /// The index of the setting that put it there.
    Setting(usize),
}

#[derive(Debug, Clone)]
pub(super) struct Node {
    pub place: Place,
    /// Of its text, in bytes.
    pub length: usize,
    /// The word before the brackets, or standing alone.
    pub tag: Option<String>,
    pub content: Content,
}

#[derive(Debug, Clone)]
pub(super) enum Content {
    Empty,
    Number(f64),
    Text(String),
    /// In square or round brackets.
    Items(Vec<Node>),
    Fields(Vec<(String, Node)>),
}

/// The byte offset, the cause and the remedy.
pub(super) type SyntaxError = (usize, String, &'static str);

/// `place` turns a byte offset into a node's place.
pub(super) fn parse(text: &str, place: &dyn Fn(usize) -> Place) -> Result<Node, SyntaxError> {
    if let Some((offset, most)) = long_list(text) {
        let cause = match most {
            MOST_ITEMS => format!("this list has more than {most} items"),
            _ => format!("this wall has more than {most} points"),
        };
        return Err((offset, cause, "use fewer points; a few dozen describe a smooth curve"));
    }
    let options = ron::Options::default().with_recursion_limit(3 * DEEPEST);
    let whole = options.from_str::<&RawValue>(text).map_err(|error| {
        let lines = text.split_inclusive('\n').take(error.span.end.line.saturating_sub(1));
        let start: usize = lines.map(str::len).sum();
        let column = text[start..].char_indices().nth(error.span.end.col.saturating_sub(1));
        let offset = column.map_or(text.len(), |(i, _)| start + i);
        match error.code {
            ron::Error::ExceededRecursionLimit => too_deep(offset),
            _ if text.trim().is_empty() => {
                (0, "the file is empty".into(), "start from `bladerow example`")
            }
            code => (
                offset,
                format!("this is not valid RON: {code}"),
                "look here and just above for a missing comma or bracket, a decimal comma, curly \
                 quotes, or a unit outside quotes (write \"14000 rpm\")",
            ),
        }
    })?;
    node(text, whole, place, 0)
}

/// Where a list begins that has too many items, and its limit. Parsing it to find that out would take seconds.
fn long_list(text: &str) -> Option<(usize, usize)> {
    let is_wall = |start: usize| {
        let key = text[..start].trim_end().strip_suffix(':').map(str::trim_end);
        let word = key.and_then(|key| key.rsplit(|c: char| !c.is_alphanumeric()).next());
        word.is_some_and(|word| ["hub", "shroud"].iter().any(|own| own.eq_ignore_ascii_case(word)))
    };
    // The offset of each open bracket, and the commas in it so far.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let (bytes, mut at) = (text.as_bytes(), 0);
    while let Some(&byte) = bytes.get(at) {
        let up_to = |end: &str| text[at..].find(end).unwrap_or(text.len());
        match (byte, bytes.get(at + 1)) {
            (b'/', Some(b'/')) => at += up_to("\n"),
            (b'/', Some(b'*')) => at += up_to("*/"),
            (b'"', _) => {
                at += 1;
                while let Some(&inner) = bytes.get(at).filter(|&&inner| inner != b'"') {
                    at += 1 + usize::from(inner == b'\\');
                }
            }
            (b'[' | b'(', _) if open.len() > 3 * DEEPEST => return None,
            (b'[' | b'(', _) => open.push((at, 0)),
            (b']' | b')', _) => drop(open.pop()),
            // A comma may follow the last item.
            (b',', _) if !text[at + 1..].trim_start().starts_with([']', ')']) => {
                let (start, commas) = open.last_mut()?;
                *commas += 1;
                if *commas == MOST_ITEMS || *commas == MOST_WALL_POINTS && is_wall(*start) {
                    return Some((*start, *commas));
                }
            }
            _ => {}
        }
        at += 1;
    }
    None
}

fn too_deep(offset: usize) -> SyntaxError {
    (
        offset,
        format!("brackets are nested more than {DEEPEST} deep"),
        "check for brackets that are not closed",
    )
}

/// The ron crate hands over each child as a slice of the text, which gives its offset.
fn node(
    text: &str,
    raw: &RawValue,
    place: &dyn Fn(usize) -> Place,
    depth: usize,
) -> Result<Node, SyntaxError> {
    let source = raw.trim().get_ron();
    let offset = source.as_ptr() as usize - text.as_ptr() as usize;
    if depth > DEEPEST {
        return Err(too_deep(offset));
    }
    let unreadable =
        |cause: String| (offset, cause, "use numbers, \"text\", [lists] and (key: value) groups");
    let leaf =
        |content| Ok(Node { place: place(offset), length: source.len(), tag: None, content });
    if let Ok(number) = source.replace('_', "").parse::<f64>() {
        return leaf(Content::Number(number));
    }
    if source.starts_with('"') || source.starts_with("r\"") || source.starts_with("r#") {
        return leaf(Content::Text(
            ron::from_str(source).map_err(|e| unreadable(e.code.to_string()))?,
        ));
    }

    let (tag, body) = source
        .split_at(source.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(source.len()));
    let children = match body {
        "" => Children::None,
        _ => ron::Deserializer::from_str(body)
            .map_err(|error| error.code)
            .and_then(|mut reader| reader.deserialize_any(Children::None))
            .map_err(|_| unreadable("this value cannot be read".into()))?,
    };
    let child = |raw| node(text, raw, place, depth + 1);
    let content = match children {
        Children::None => Content::Empty,
        Children::Items(items) => {
            Content::Items(items.into_iter().map(child).collect::<Result<_, _>>()?)
        }
        Children::Fields(fields) => {
            let fields = fields.into_iter().map(|(key, raw)| Ok((key, child(raw)?)));
            Content::Fields(fields.collect::<Result<_, SyntaxError>>()?)
        }
    };
    Ok(Node {
        place: place(offset),
        length: source.len(),
        tag: (!tag.is_empty()).then(|| tag.into()),
        content,
    })
}

enum Children<'a> {
    None,
    Items(Vec<&'a RawValue>),
    Fields(Vec<(String, &'a RawValue)>),
}

impl<'a> Visitor<'a> for Children<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("brackets")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(Self::None)
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut access: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| access.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Self::Items)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut access: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| access.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Self::Fields)
    }
}

/// The item that one step of a key names: by its index, by its `name`, or as a member of a point.
pub(super) fn item_index(items: &[Node], step: &str) -> Option<usize> {
    let is_pair = items.len() == 2
        && items.iter().all(|item| matches!(item.content, Content::Number(_) | Content::Text(_)));
    let members = [["z", "chord"], ["r", "value"]];
    let member = || members.iter().position(|own| own.iter().any(|n| n.eq_ignore_ascii_case(step)));
    (step.parse().ok())
        .or_else(|| items.iter().position(|item| item.is_named(step)))
        .or_else(|| member().filter(|_| is_pair))
}

impl Node {
    pub fn new(place: Place, content: Content) -> Self {
        Self { place, length: 0, tag: None, content }
    }

    /// The child that one step of a key names: a field, which is added if it is missing, or the
    /// item with that index or `name`.
    pub fn child(&mut self, step: &str, place: Place) -> Option<&mut Self> {
        if matches!(self.content, Content::Empty) {
            self.content = Content::Fields(Vec::new());
        }
        match &mut self.content {
            Content::Fields(fields) => {
                let found = fields.iter().position(|(key, _)| key.eq_ignore_ascii_case(step));
                let index = found.unwrap_or_else(|| {
                    fields.push((step.into(), Self::new(place, Content::Empty)));
                    fields.len() - 1
                });
                Some(&mut fields[index].1)
            }
            Content::Items(items) => {
                let index = item_index(items, step)?;
                items.get_mut(index)
            }
            _ => None,
        }
    }

    pub fn is_named(&self, wanted: &str) -> bool {
        let Content::Fields(fields) = &self.content else { return false };
        fields.iter().any(|(key, value)| {
            key.eq_ignore_ascii_case("name") && matches!(&value.content, Content::Text(name) if name.eq_ignore_ascii_case(wanted))
        })
    }
}
