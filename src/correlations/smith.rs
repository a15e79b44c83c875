//! The blockage of an axial compressor's end walls, after Smith (1970). The formula is unchecked.

use super::{Cap, Caps};
use crate::geometry::Cascade;

const BLOCKAGE: Cap = Cap { term: "end-wall blockage", limit: 0.2 };

/// Behind a row. It grows with the staggered spacing and the clearance, and half of any excess from
/// `upstream` is left.
pub(crate) fn blockage(
    blade: &Cascade,
    height: f64,
    clearance: f64,
    upstream: f64,
    caps: Caps,
) -> f64 {
    let thickness = 0.13 * blade.pitch() * blade.stagger.cos() + 2.0 * clearance;
    let own = caps.saturated(BLOCKAGE, thickness / height);
    own.max(0.5 * (upstream + own))
}
