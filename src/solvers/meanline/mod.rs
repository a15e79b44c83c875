//! The mean line: one streamline through the machine, on the same geometry and correlations as
//! the through-flow. `docs/theory.md` has the method.

mod crossing;
mod exit;
mod fold;
mod march;
mod segment;
mod speed_line;

pub(crate) use speed_line::SpeedLine;
