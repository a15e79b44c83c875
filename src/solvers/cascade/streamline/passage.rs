//! The stations of a passage, and where its unknowns lie on them.

use crate::solvers::cascade::ends::Ends;
use std::ops::Range;

/// One blade, or its stagnation streamline, at a station.
#[derive(Debug, Clone, Copy)]
pub(super) enum Divider {
    /// y of its +y side and of the other.
    Solid([f64; 2]),
    /// The index of its y, and the width of the dead air.
    Free(usize, f64),
}

pub(super) struct Station {
    pub x: f64,
    pub dividers: Vec<Divider>,
    /// The streamlines between the dividers come first.
    pub unknowns: Range<usize>,
}

pub(super) struct Passage<'a> {
    pub ends: &'a Ends<'a>,
    pub stations: Vec<Station>,
    /// The fractions of a passage's flow at its streamlines.
    pub flow_fractions: Vec<f64>,
    /// For each blade, the stations of its two edges.
    pub edges: Vec<[usize; 2]>,
    /// After the stations' unknowns: the flow fraction above each splitter, and the inlet speed.
    pub size: usize,
}
