//! The table to which a sweep adds its rows as they come, and from which a later run goes on.

use super::SweepPoint;
use super::signature::Signature;
use crate::error::{Error, InputError};
use crate::results::Overall;
use serde_json::{Map, Value, json};
use std::fs::{self, File, OpenOptions};
use std::io::{BufRead, BufReader, Seek, Write};
use std::path::{Path, PathBuf};

const TABLE: &str = "points.csv";
const SIGNATURE: &str = ".bladerow-sweep";

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    figures: Vec<String>,
}

/// A spreadsheet would take a text that starts like a formula for one.
fn guarded(text: &str) -> String {
    let is_formula = text.starts_with(['=', '+', '-', '@'])
        && text.split(' ').next().is_none_or(|word| word.parse::<f64>().is_err());
    format!("{}{}", if is_formula { "'" } else { "" }, text.replace(char::is_control, " "))
}

fn line(cells: impl IntoIterator<Item = String>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells).expect("one record is written to memory");
    writer.into_inner().expect("memory can always be flushed")
}

impl Journal {
    /// A table that another sweep or another program wrote is replaced only if `force` is set.
    pub fn open(
        folder: &Path,
        signature: &Signature,
        keys: &[String],
        force: bool,
    ) -> Result<Self, Error> {
        let (path, mark) = (folder.join(TABLE), folder.join(SIGNATURE));
        let is_ours = fs::read_to_string(&mark).is_ok_and(|own| signature.matches(&own));
        if path.symlink_metadata().is_ok() && !is_ours && !force {
            let remedy = "choose another folder with --out, or start again with --force";
            return Err(InputError::new(
                path.display(),
                "this is in the way, and is not of this sweep",
                remedy,
            )
            .into());
        }
        let figures: Vec<String> = json!(Overall::default())
            .as_object()
            .into_iter()
            .flat_map(Map::keys)
            .cloned()
            .collect();
        let heading = line(
            keys.iter()
                .map(|key| guarded(key))
                .chain(["status".into()])
                .chain(figures.iter().cloned())
                .chain(["message".into()]),
        );
        let start = || {
            fs::create_dir_all(folder)?;
            if !is_ours
                || force
                || fs::metadata(&path).map_or(true, |own| own.len() < heading.len() as u64)
            {
                // Old rows must go before the signature calls the table ours.
                if path.symlink_metadata().is_ok() {
                    fs::remove_file(&path)?;
                }
                fs::write(&mark, &signature.0)?;
                fs::write(&path, &heading)?;
            }
            OpenOptions::new().read(true).append(true).open(&path)
        };
        let file = start().map_err(|source| Error::Output { path: path.clone(), source })?;
        if file.try_lock().is_err_and(|error| matches!(error, fs::TryLockError::WouldBlock)) {
            return Err(InputError::new(
                path.display(),
                "another sweep is writing this",
                "wait for it, or choose another folder with --out",
            )
            .into());
        }
        Ok(Self { path, file, figures })
    }

    fn point(&self, line: &[u8], values: Vec<String>) -> Option<SweepPoint> {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(line);
        let record = reader
            .records()
            .next()?
            .ok()
            .filter(|own| own.len() == values.len() + self.figures.len() + 2)?;
        let cells: Vec<&str> = record.iter().collect();
        let (given, [status, figures @ .., message]) = cells.split_at(values.len()) else {
            return None;
        };
        let numbers = self
            .figures
            .iter()
            .cloned()
            .zip(figures.iter().map(|cell| json!(cell.parse::<f64>().ok())));
        let overall = serde_json::from_value(Value::Object(numbers.collect())).ok();
        let is_whole = given.iter().zip(&values).all(|(a, b)| *a == guarded(b))
            && (overall.is_some() || figures.concat().is_empty());
        let message = (!message.is_empty()).then(|| message.to_string());
        is_whole.then_some(SweepPoint {
            values,
            status: serde_json::from_value(json!(status)).ok()?,
            message,
            overall,
        })
    }

    /// Gives `take` each row that is whole and has the `values` of its index, and cuts off the rest.
    pub fn replay(
        &mut self,
        values: impl Fn(usize) -> Option<Vec<String>>,
        mut take: impl FnMut(usize, SweepPoint),
    ) -> Result<usize, Error> {
        let mut attempt = || {
            let (mut reader, mut line, mut count) = (BufReader::new(&self.file), Vec::new(), 0);
            reader.rewind()?;
            let mut length = reader.read_until(b'\n', &mut line)?;
            loop {
                line.clear();
                reader.read_until(b'\n', &mut line)?;
                let Some(point) = values(count)
                    .filter(|_| line.ends_with(b"\n"))
                    .and_then(|values| self.point(&line, values))
                else {
                    break;
                };
                take(count, point);
                (count, length) = (count + 1, length + line.len());
            }
            self.file.set_len(length as u64).map(|()| count)
        };
        attempt().map_err(|source| Error::Output { path: self.path.clone(), source })
    }

    pub fn row(&self, point: &SweepPoint) -> Vec<u8> {
        let (overall, status) = (json!(point.overall), json!(point.status));
        let figures = self
            .figures
            .iter()
            .map(|name| overall[name].as_f64().map_or(String::new(), |own| json!(own).to_string()));
        let cells = point
            .values
            .iter()
            .map(|value| guarded(value))
            .chain(status.as_str().map(String::from));
        line(cells.chain(figures).chain([point.message.clone().unwrap_or_default()]))
    }

    pub fn add(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.file
            .write_all(rows)
            .map_err(|source| Error::Output { path: self.path.clone(), source })
    }
}
