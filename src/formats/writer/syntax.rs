//! RON as a tree that knows how it is laid out. Users' text is escaped here, and nowhere else.

const INDENT: usize = 4;
/// In a list of coordinates.
pub(super) const POINTS_PER_LINE: usize = 3;

#[derive(Debug, Clone)]
pub(super) enum Ron {
    /// A number, a word or a text in its quotes.
    Atom(String),
    Tuple(Vec<Ron>),
    List(Vec<Ron>),
    /// A list with so many items on each line.
    Lines(Vec<Ron>, usize),
    Group(Group),
}

/// `Tag(key: value, ...)`.
#[derive(Debug, Clone)]
pub(super) struct Group {
    tag: &'static str,
    /// Each key is on its own line.
    is_block: bool,
    entries: Vec<Entry>,
}

#[derive(Debug, Clone)]
enum Entry {
    Field {
        key: &'static str,
        value: Ron,
        starts_line: bool,
    },
    /// Whole lines of a block, from another file.
    Copied(String),
}

/// A text in quotes, which is read back as it is.
pub(in crate::formats) fn string(text: &str) -> String {
    // Of the characters that the reader tidies away, only the minus sign counts as printable.
    format!("{text:?}").replace('\u{2212}', "\\u{2212}")
}

/// A text as lines of comment, from which nothing in it can break out.
pub(super) fn comment(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let lines = text.split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']);
    lines
        .map(|line| {
            format!("// {}", line.replace(char::is_control, " ")).trim_end().to_owned() + "\n"
        })
        .collect()
}

/// A key at the top of a file, whose `value` is RON already.
pub(in crate::formats) fn entry_line(key: &str, value: &str) -> String {
    format!("{:INDENT$}{key}: {value},\n", "")
}

impl Ron {
    pub fn text(text: &str) -> Self {
        Self::Atom(string(text))
    }

    pub fn count(count: usize) -> Self {
        Self::Atom(count.to_string())
    }

    pub fn word(word: &'static str) -> Self {
        Self::Atom(word.into())
    }

    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn lines(items: impl IntoIterator<Item = impl Into<Self>>, per_line: usize) -> Self {
        Self::Lines(items.into_iter().map(Into::into).collect(), per_line)
    }

    pub fn written(&self) -> String {
        let mut text = String::new();
        self.write(&mut text, 0);
        text
    }

    /// `indent` is that of the line on which the value starts.
    fn write(&self, text: &mut String, indent: usize) {
        match self {
            Self::Atom(atom) => text.push_str(atom),
            Self::Tuple(items) => {
                text.push('(');
                write_items(text, items, indent);
                text.push(')');
            }
            Self::List(items) => {
                text.push('[');
                write_items(text, items, indent);
                text.push(']');
            }
            Self::Lines(items, per_line) => {
                text.push('[');
                for line in items.chunks(*per_line) {
                    start_line(text, indent + INDENT);
                    write_items(text, line, indent + INDENT);
                    text.push(',');
                }
                start_line(text, indent);
                text.push(']');
            }
            Self::Group(group) => group.write(text, indent),
        }
    }
}

fn start_line(text: &mut String, indent: usize) {
    text.push('\n');
    text.extend(std::iter::repeat_n(' ', indent));
}

fn write_items(text: &mut String, items: &[Ron], indent: usize) {
    for (k, item) in items.iter().enumerate() {
        text.push_str(if k > 0 { ", " } else { "" });
        item.write(text, indent);
    }
}

impl Group {
    /// One whose keys share a line.
    pub fn inline(tag: &'static str) -> Self {
        Self { tag, is_block: false, entries: Vec::new() }
    }

    /// One with a line for each key.
    pub fn block(tag: &'static str) -> Self {
        Self { is_block: true, ..Self::inline(tag) }
    }

    pub fn with(mut self, key: &'static str, value: impl Into<Ron>) -> Self {
        self.entries.push(Entry::Field { key, value: value.into(), starts_line: self.is_block });
        self
    }

    /// The key is left out if it has no value.
    pub fn with_any(self, key: &'static str, value: Option<impl Into<Ron>>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    /// The key starts a new line.
    pub fn with_below(mut self, key: &'static str, value: impl Into<Ron>) -> Self {
        self.entries.push(Entry::Field { key, value: value.into(), starts_line: true });
        self
    }

    /// For a block: lines that [`entry_line`] made.
    pub fn with_copied(mut self, lines: &str) -> Self {
        self.entries.push(Entry::Copied(lines.trim().trim_end_matches(',').into()));
        self
    }

    fn write(&self, text: &mut String, indent: usize) {
        text.extend([self.tag, "("]);
        for (k, entry) in self.entries.iter().enumerate() {
            text.push_str(if k > 0 { "," } else { "" });
            match entry {
                Entry::Copied(lines) => {
                    start_line(text, indent + INDENT);
                    text.push_str(lines);
                }
                Entry::Field { key, value, starts_line: true } => {
                    start_line(text, indent + INDENT);
                    text.extend([key, ": "]);
                    value.write(text, indent + INDENT);
                }
                Entry::Field { key, value, starts_line: false } => {
                    text.extend([if k > 0 { " " } else { "" }, key, ": "]);
                    value.write(text, indent);
                }
            }
        }
        if self.is_block {
            text.push(',');
            start_line(text, indent);
        }
        text.push(')');
    }
}

impl From<Group> for Ron {
    fn from(group: Group) -> Self {
        Self::Group(group)
    }
}
