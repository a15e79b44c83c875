//! The tables that any point of a sweep reads, known by their bytes.

use super::SweepPlan;
use crate::formats::StageFile;
use crate::formats::store::checksum_of_file;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Each name as it was written, and its checksum if there is such a file.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Tables(BTreeMap<String, Option<String>>);

impl Tables {
    pub fn read(file: &StageFile, plan: &SweepPlan) -> Self {
        let varied =
            plan.listed().flat_map(|(key, value)| StageFile::tables_of_setting(key, value));
        let mut sums: BTreeMap<_, _> =
            file.tables().into_iter().chain(varied).map(|name| (name, None)).collect();
        sums.iter_mut().for_each(|(name, sum)| *sum = checksum_of_file(&file.table_path(name)));
        Self(sums)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn first_difference<'a>(&'a self, other: &'a Self) -> Option<&'a str> {
        self.names().chain(other.names()).find(|&name| self.0.get(name) != other.0.get(name))
    }

    /// The first that is no longer as it was.
    pub fn changed(&self, file: &StageFile) -> Option<&str> {
        self.names().find(|&name| checksum_of_file(&file.table_path(name)) != self.0[name])
    }
}
