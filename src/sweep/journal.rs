//! The table to which a sweep adds its rows as they come, and from which a later run goes on.

use super::claim::{COMMAND, Claim, SUMMARY};
use super::mark::{self, Found, MARK, Mark, TABLE};
use super::released::{self, Audit};
use super::signature::Signature;
use super::stored::{Extent, Stored};
use super::variants::Variants;
use super::{SweepPoint, columns, recheck};
use crate::error::{Error, InputError};
use crate::formats::store::{Folder, disk};
use std::path::Path;

pub(super) struct Journal<'a> {
    folder: &'a Path,
    columns: Vec<String>,
    solver: String,
    /// Of the table, as this sweep last left it.
    length: u64,
    /// Those that were there already.
    pub rows: usize,
    pub warnings: Vec<String>,
}

/// The table of this sweep, if the folder has one to go on from. Anything else is refused.
fn find<'a>(
    claim: &Claim<'a>,
    variants: &'a Variants,
    signature: &Signature,
) -> Result<Option<(Stored<'a>, Option<Audit>)>, Error> {
    let summary = Folder::open(claim.folder, &[SUMMARY])?.read(SUMMARY);
    if let Some(name) = [TABLE, MARK].into_iter().find(|name| claim.folder.join(name).is_dir()) {
        return Err(claim.in_the_way(name, "it is a folder"));
    }
    if claim.force {
        return Ok(None);
    }
    let is_file = claim.folder.join(TABLE).symlink_metadata().is_ok_and(|own| own.is_file());
    let foreign = |name| claim.in_the_way(name, "bladerow did not write it as it now is");
    let (mark, audit) = match Found::read(claim.folder)? {
        Found::Foreign => return Err(foreign(MARK)),
        _ if !claim.has_table() => return Ok(None),
        Found::Current(mark) if is_file => (*mark, None),
        Found::Released(text) if is_file => released::open(&text, variants, signature, summary)
            .map(|(mark, audit)| (mark, Some(audit)))
            .ok_or_else(|| foreign(MARK))?,
        _ => return Err(foreign(TABLE)),
    };
    if let Some(difference) = signature.difference(&mark.signature, variants.file) {
        return Err(claim.in_the_way(TABLE, &difference));
    }
    Ok(Some((
        Stored { folder: claim.folder, variants, mark, has_checksums: audit.is_none() },
        audit,
    )))
}

/// Puts `mark` in the place of the stored one, with the checksums of the rows that are there.
fn mark_again(folder: &Folder, stored: &mut Stored, mark: Mark) -> Result<(), Error> {
    folder.replace(&stored.folder.join(MARK), |file| {
        file.add(mark.line().as_bytes())?;
        stored.read(|row| file.add(mark::seal(&row.line).as_bytes())).map(drop)
    })?;
    (stored.mark, stored.has_checksums) = (mark, true);
    Ok(())
}

/// Gives the table all the columns of its mark. Every cell that it has stays as it is.
fn widen(folder: &Folder, stored: &Stored, keys: &[String]) -> Result<(), Error> {
    let mark = &stored.mark;
    folder.replace(&stored.folder.join(TABLE), |file| {
        file.add(&columns::heading(keys, &mark.columns))?;
        let copied = stored.read(|row| {
            let part = mark.part_of(row.index);
            let ending =
                columns::ending(&mark.columns[mark.parts[part].width..], &mark.solver(part));
            file.add(&[&row.line[..row.line.len() - 1], ending.as_bytes()].concat())
        });
        copied.map(drop)
    })
}

impl<'a> Journal<'a> {
    /// Gives `take` each stored row. Nothing is changed until all of them are known to be bladerow's.
    pub fn open(
        claim: &Claim<'a>,
        variants: &'a Variants,
        signature: &Signature,
        mut take: impl FnMut(usize, SweepPoint),
    ) -> Result<Self, Error> {
        let keys: Vec<String> = variants.plan.keys().map(String::from).collect();
        let Some((mut stored, mut audit)) = find(claim, variants, signature)? else {
            return Self::start(claim, signature, &keys);
        };
        let extent = stored.read(|row| {
            audit.as_mut().map_or(Ok(()), |audit| audit.check(&stored, &row))?;
            take(row.index, row.point);
            Ok(())
        })?;
        stored.check_tail(&extent)?;
        let Extent { rows, bytes, width, .. } = extent;
        if rows == 0 {
            return Self::start(claim, signature, &keys);
        }
        let tallies = recheck::compare(&stored, rows, |row, today| {
            audit.as_mut().map_or(Ok(()), |audit| audit.compare(&stored, row, today))
        })?;
        audit.map_or(Ok(()), |audit| audit.conclude(&stored, rows))?;

        let folder = Folder::open(claim.folder, &[])?;
        if rows < variants.plan.count() {
            folder.withdraw(COMMAND, false, || disk::cut(&claim.folder.join(TABLE), bytes))?;
            let mark = stored.mark.continued(rows, tallies.last().is_some_and(|own| own.agrees()));
            mark_again(&folder, &mut stored, mark)?;
            if width < stored.mark.columns.len() {
                widen(&folder, &stored, &keys)?;
            }
        } else if !stored.has_checksums {
            let mark = stored.mark.clone();
            mark_again(&folder, &mut stored, mark)?;
        }
        let warnings = recheck::warnings(&stored, &tallies);
        Ok(Self { rows, warnings, ..Self::at_end(claim.folder, stored.mark)? })
    }

    /// The old table goes first: without it, the next run starts again whatever else is left.
    fn start(claim: &Claim<'a>, signature: &Signature, keys: &[String]) -> Result<Self, Error> {
        let (folder, table) = (Folder::open(claim.folder, &[])?, claim.folder.join(TABLE));
        let mark = Mark::new(signature.clone());
        folder.withdraw(COMMAND, claim.force, || disk::remove(&table))?;
        folder.replace(&claim.folder.join(MARK), |file| file.add(mark.line().as_bytes()))?;
        folder.replace(&table, |file| file.add(&columns::heading(keys, &mark.columns)))?;
        Self::at_end(claim.folder, mark)
    }

    fn at_end(folder: &'a Path, mark: Mark) -> Result<Self, Error> {
        let table = folder.join(TABLE);
        let length = table.metadata().map_err(disk::failed(&table))?.len();
        let solver = mark.solver(mark.parts.len() - 1);
        Ok(Self { folder, columns: mark.columns, solver, length, rows: 0, warnings: Vec::new() })
    }

    pub fn row(&self, point: &SweepPoint) -> Vec<u8> {
        columns::row(point, &self.columns, &self.solver)
    }

    pub fn add(&mut self, rows: &[Vec<u8>]) -> Result<(), Error> {
        let table = self.folder.join(TABLE);
        if !table.symlink_metadata().is_ok_and(|own| own.is_file() && own.len() == self.length) {
            let cause = "this was changed or removed while the sweep was writing it";
            let remedy = "move it away, and run the sweep again; work on a copy while it runs";
            return Err(InputError::new(table.display(), cause, remedy).into());
        }
        let (seals, rows): (String, _) =
            (rows.iter().map(|row| mark::seal(row)).collect(), rows.concat());
        disk::append(&self.folder.join(MARK), seals.as_bytes())?;
        disk::append(&table, &rows)?;
        self.length += rows.len() as u64;
        Ok(())
    }
}
