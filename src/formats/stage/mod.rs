//! The schema of the stage file. `docs/stage-file.md` describes every key.

mod axial;
pub(super) mod cascade;
mod channel;
mod component;
mod control;
mod coordinates;
mod defaults;
mod ducts;
mod duty;
pub(super) mod fluid;
mod fluid_case;
mod header;
mod inlet;
mod laws;
mod loss;
mod machine;
mod row;
mod section;
mod shaping;
mod slips;
mod splitters;
mod throat;
mod vanes;
mod volute;
mod walls;
mod wheel;

pub(super) use channel::channel;
pub(super) use duty::{DUTY_RIVALS, duty};
pub(super) use fluid_case::{fluid_alone, fluid_case};
pub(super) use machine::{TARGETS, at_operating_point, machine};
