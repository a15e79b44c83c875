//! The stage file and the tables that it names: syntax, units, schema and messages.

mod commas;
mod edit;
mod examples;
mod file;
mod import;
mod messages;
mod plan;
mod profile;
mod readings;
mod stage;
pub(crate) mod store;
mod table;
mod text;
mod tree;
mod units;
mod value;
pub(crate) mod wanted;
pub(crate) mod writer;

pub use examples::{duty_names, example, example_names};
pub use file::StageFile;
pub use import::{ImportResult, import};
use messages::near_misses;
pub(crate) use messages::{choose_from, quoted};
pub(crate) use text::tidy;

/// The main name of every built-in fluid.
pub fn fluid_names() -> impl Iterator<Item = &'static str> {
    crate::fluid::names()
}
