//! What is asked, other than a machine's operating point: checked inputs in SI units and radians.

pub(crate) mod cascade;
mod channel;
mod duty;
mod flow_rate;
mod fluid;
mod inlet;
mod map;

pub use cascade::CascadeCase;
pub use channel::ChannelCase;
pub(crate) use channel::{Branch, CurvatureLaw};
pub use duty::Duty;
pub(crate) use duty::{Build, DutyPoint, Limits, MachineKind, Rise};
pub(crate) use flow_rate::{ATMOSPHERE, FlowRate, standard_conditions};
pub use fluid::FluidCase;
pub use map::MapPlan;
pub(crate) use map::{Reading, SpeedBasis};
