//! The one writer of stage files. A client describes a machine in SI and radians, and the writer
//! converts, rounds and escapes it. What is solved is always that text read back, so the file that
//! is saved is the machine that was solved.

mod change;
mod component;
mod fitted;
mod machine;
mod precision;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use change::RowChange;
pub(crate) use component::{
    AxialEdge, AxialPlace, AxialRow, ChordSpec, ComponentKind, ComponentSpec, CoordinateRow,
    Exducer, ImpellerSpec, Inducer, RadialRotorSpec, RadialVanesSpec, Rim, SectionSpec,
    SurfaceSection, VaneEdge, WheelShape,
};
pub(crate) use fitted::RowLaws;
pub(crate) use machine::{
    FluidSpec, InletSpec, MachineSpec, OperatingPointSpec, ShaftSpec, SwirlSpec, TargetSpec,
    WallsSpec,
};
pub(crate) use precision::{Precision, Rounding};
pub(super) use syntax::{entry_line, string};
