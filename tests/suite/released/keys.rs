//! Every JSON key, written file, CSV column and VTK field of the first release.
//!
//! Each list in `tests/format-1/keys` starts with commands and their exit statuses. The lines
//! that follow are a name and its kind, which those commands must give between them.
//!
//! | kind | meaning |
//! |---|---|
//! | a JSON type | the key has this type at least once, and is otherwise null |
//! | `string?` | a message or a warning, for which a better model may have no cause |
//! | `null` | the key is there, though these commands gave it no value |
//! | `value` | the key has the value that follows its `=` |
//! | `file`, `output` | the file is written; an `output` holds the JSON that was printed |
//! | `column`, `scalars`, `vectors` | the CSV or VTK file has it |

use super::{FROZEN, assert_none, copy_of, entries, frozen, program, text};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

#[derive(Default)]
struct Found(BTreeMap<String, BTreeSet<&'static str>>);

impl Found {
    fn add(&mut self, name: String, kind: &'static str) {
        self.0.entry(name).or_default().insert(kind);
    }

    fn add_json(&mut self, path: String, value: &Value) {
        let kind = match value {
            Value::Object(fields) => {
                fields.iter().for_each(|(key, own)| self.add_json(format!("{path}.{key}"), own));
                "object"
            }
            Value::Array(items) => {
                items.iter().for_each(|own| self.add_json(format!("{path}[]"), own));
                "array"
            }
            Value::Number(number) if number.is_f64() => "number",
            Value::Number(_) => "integer",
            Value::String(_) => "string",
            Value::Bool(_) => "boolean",
            Value::Null => "null",
        };
        self.add(path, kind);
    }

    fn add_file(&mut self, path: &Path, printed: &Value) {
        let name = path.file_name().unwrap().to_str().unwrap();
        match name.rsplit('.').next() {
            Some("json") => {
                let document: Value = serde_json::from_str(&text(path)).unwrap();
                if document == *printed {
                    return self.add(name.into(), "output");
                }
                self.add_json(format!("{name}:"), &document);
            }
            Some("csv") => {
                for column in csv::Reader::from_path(path).unwrap().headers().unwrap() {
                    self.add(format!("{name}:{column}"), "column");
                }
            }
            Some("vtk") => {
                for line in text(path).lines() {
                    match line.split(' ').collect::<Vec<_>>()[..] {
                        ["SCALARS", field, ..] => self.add(format!("{name}:{field}"), "scalars"),
                        ["VECTORS", field, ..] => self.add(format!("{name}:{field}"), "vectors"),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        self.add(name.into(), "file");
    }

    fn add_command(&mut self, folder: &Path, line: &str) {
        let (command, status) = line.strip_prefix("$ ").unwrap().split_once(" -> ").unwrap();
        let output = program(folder, command.split(' ').chain(["--json"]));
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), status.parse().ok(), "{command}\n{errors}");
        let printed: Value = serde_json::from_slice(&output.stdout).unwrap();
        self.add_json(String::new(), &printed);
        if let Some(method) = printed["method"].as_str() {
            self.add(format!(".method={method}"), "value");
        }
        let out = folder.join("out");
        if out.exists() {
            entries(&out).iter().for_each(|path| self.add_file(path, &printed));
            std::fs::remove_dir_all(out).unwrap();
        }
    }

    fn has(&self, name: &str, kind: &str) -> bool {
        let is_only = |kinds: &BTreeSet<&str>| {
            kinds.iter().all(|&own| own == "null" || own == kind.trim_end_matches('?'))
        };
        match (self.0.get(name), kind) {
            (None, _) => kind.ends_with('?') && name.ends_with("[]"),
            (Some(_), "null") => true,
            (Some(kinds), _) => is_only(kinds) && (kinds.contains(kind) || kind.ends_with('?')),
        }
    }
}

fn losses(list: &Path) -> Vec<String> {
    let (content, folder) = (text(list), copy_of(Path::new(FROZEN)));
    let (commands, names) = content.split_once("\n\n").unwrap();
    let mut found = Found::default();
    commands.lines().for_each(|line| found.add_command(folder.path(), line));
    let lost = |line: &str| {
        let (name, kind) = line.rsplit_once(' ').unwrap();
        (!found.has(name, kind))
            .then(|| format!("{}: {line}, but now {:?}", list.display(), found.0.get(name)))
    };
    names.lines().filter_map(lost).collect()
}

#[test]
fn every_key_column_and_file_is_still_given() {
    assert_none(&entries(&frozen("keys")).iter().flat_map(|list| losses(list)).collect::<Vec<_>>());
}
