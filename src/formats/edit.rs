//! Changes to the text of a stage file that leave its comments and its layout alone.

use super::tree::{self, Content, Node, Place};
use super::writer::string;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

fn extent(node: &Node) -> Range<usize> {
    let (Place::File(start) | Place::Setting(start)) = node.place;
    start..start + node.length
}

fn replaced(text: &str, range: Range<usize>, new: &str) -> String {
    [&text[..range.start], new, &text[range.end..]].concat()
}

/// The child that one step of a key names, with its key if it is a field.
pub(super) fn child<'a>(node: &'a Node, step: &str) -> Option<(&'a str, &'a Node)> {
    match &node.content {
        Content::Fields(fields) => {
            let found = fields.iter().find(|(key, _)| key.eq_ignore_ascii_case(step));
            found.map(|(key, value)| (key.as_str(), value))
        }
        Content::Items(items) => Some(("", items.get(tree::item_index(items, step)?)?)),
        _ => None,
    }
}

/// The white space with which the line of an offset begins.
fn indent(text: &str, offset: usize) -> &str {
    let line = &text[text[..offset].rfind('\n').map_or(0, |i| i + 1)..offset];
    &line[..line.len() - line.trim_start().len()]
}

fn added(text: &str, group: &Node, field: &str) -> String {
    let whole = extent(group);
    let last = match &group.content {
        Content::Fields(fields) => fields.last().map(|(_, value)| extent(value)),
        _ => None,
    };
    let Some(last) = last else {
        return replaced(text, whole, &format!("{}({field})", group.tag.as_deref().unwrap_or("")));
    };
    let new = match text[whole.start..last.start].contains('\n') {
        true => format!(",\n{field}").replace('\n', &format!("\n{}", indent(text, last.start))),
        false => format!(", {field}"),
    };
    replaced(text, last.end..last.end, &new)
}

fn removed(text: &str, key: &str, value: Range<usize>) -> String {
    let start = text[..value.start].rfind(key).unwrap_or(value.start);
    let rest = &text[value.end..];
    let rest = rest.trim_start().strip_prefix(',').unwrap_or(rest).trim_start_matches(' ');
    let before = match text[..start].trim_end_matches([' ', '\t']).strip_suffix('\n') {
        Some(lines) if rest.starts_with(['\r', '\n']) => lines,
        _ => &text[..start],
    };
    [before, rest].concat()
}

/// With a key given a `value` in RON, or without that key. `None` if the text cannot be parsed.
pub(super) fn with(text: &str, steps: &[String], value: Option<&str>) -> Option<String> {
    let root = tree::parse(text, &Place::File).ok()?;
    let (mut key, mut here) = ("", &root);
    for (depth, step) in steps.iter().enumerate() {
        let Some(found) = child(here, step) else {
            let Some(value) = value else { return Some(text.into()) };
            let inner = steps[depth + 1..].iter().rev();
            let nested = inner.fold(value.into(), |value: String, key| format!("({key}: {value})"));
            return Some(added(text, here, &format!("{step}: {nested}")));
        };
        (key, here) = found;
    }
    let old = extent(here);
    Some(match value {
        Some(value) => replaced(
            text,
            old.clone(),
            &value.replace('\n', &format!("\n{}", indent(text, old.start))),
        ),
        None => removed(text, key, old),
    })
}

/// The text of a key at the top of a file.
pub(super) fn entry<'t>(text: &'t str, key: &str) -> Option<&'t str> {
    Some(&text[extent(child(&tree::parse(text, &Place::File).ok()?, key)?.1)])
}

/// The name of a file, which needs no quotes if it is one word.
fn file_name(node: &Node) -> Option<&str> {
    match &node.content {
        Content::Text(path) => Some(path),
        Content::Empty => node.tag.as_deref(),
        _ => None,
    }
}

/// Finds each value under a `node` that names a table.
pub(super) fn tables<'a>(node: &'a Node, found: &mut Vec<(Range<usize>, &'a str)>) {
    match &node.content {
        Content::Items(items) => items.iter().for_each(|item| tables(item, found)),
        Content::Fields(fields) => {
            for (key, value) in fields {
                match file_name(value).filter(|_| key.eq_ignore_ascii_case("file")) {
                    Some(path) => found.push((extent(value), path)),
                    None => tables(value, found),
                }
            }
        }
        _ => {}
    }
}

/// The way from a folder to a file, both without links or dots.
fn way(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    if shared < 2 {
        return to.into();
    }
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(to.components().skip(shared)).collect()
}

/// For a file that moves between two folders, so that it still finds the tables that it names.
pub(super) fn moved(text: &str, from: &Path, to: &Path) -> Option<String> {
    let (root, mut found) = (tree::parse(text, &Place::File).ok()?, Vec::new());
    tables(&root, &mut found);
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    let rewritten =
        found.into_iter().rev().fold(text.to_string(), |text, (range, path)| {
            match real(to).zip(real(&from.join(path))).filter(|_| real(from) != real(to)) {
                Some((to, table)) => {
                    replaced(&text, range, &string(&way(&to, &table).to_string_lossy()))
                }
                None => text,
            }
        });
    Some(rewritten)
}
