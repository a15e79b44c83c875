//! What tells one sweep from another: all its input, and nothing of the solver's.

use super::SweepPlan;
use super::tables::Tables;
use crate::error::Error;
use crate::formats::StageFile;
use crate::formats::store::checksum;
use crate::results::Method;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Signature {
    pub method: Method,
    pub plan: Value,
    pub tables: Tables,
    /// With every setting written into it.
    pub file: String,
}

impl Signature {
    pub fn new(file: &StageFile, plan: &SweepPlan, method: Method) -> Result<Self, Error> {
        let tables = Tables::read(file, plan);
        Ok(Self { method, plan: plan.signature(), tables, file: file.text()? })
    }

    /// The file's keys and values. Its comments and its layout move no figure.
    fn content(&self) -> Option<Value> {
        StageFile::parse("", &self.file).ok().map(|file| file.content())
    }

    pub fn digest(&self) -> String {
        let mut input = json!([self.method, self.plan, self.tables, self.content()]);
        input.sort_all_objects();
        checksum(input.to_string().as_bytes())
    }

    /// How the sweep that was `stored` differs from this one of `file`.
    pub fn difference(&self, stored: &Self, file: &StageFile) -> Option<String> {
        let table = |name| format!("the table {} has changed", file.table_path(name).display());
        if self.method != stored.method {
            Some("it was solved by another method".into())
        } else if self.plan != stored.plan {
            Some("it has other keys or values".into())
        } else if self.content() != stored.content() {
            Some("the stage file or a setting has changed".into())
        } else {
            stored.tables.first_difference(&self.tables).map(table)
        }
    }
}
