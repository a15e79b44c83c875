//! What the writers of every format share.

use crate::error::{Error, InputError};
use crate::numerics::Point;

/// The name and the content of each.
pub(super) type Files = Vec<(String, Vec<u8>)>;

pub(super) fn cartesian(place: Point, theta: f64) -> [f64; 3] {
    [place.r() * theta.cos(), place.r() * theta.sin(), place.z()]
}

/// A user's text on one line of a file that has no way to quote it.
pub(super) fn plain(text: &str) -> String {
    let kept = text
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() || " -_.,".contains(c) { c } else { '_' });
    kept.take(60).collect()
}

pub(super) fn refused(cause: &str, remedy: &str) -> Error {
    InputError::new("the export", cause, remedy).into()
}
