//! The caps, and the record of those that bind.

use super::caps;
use crate::correlations::caps::rectified;
use crate::correlations::{Cap, Capped, Caps};
use approx::assert_abs_diff_eq;

const CAP: Cap = Cap { term: "term", limit: 2.0 };

#[test]
fn saturation_takes_one_and_a_half_percent_at_half_the_limit_and_sixteen_at_it() {
    let lost = |x: f64| 1.0 - caps().saturated(CAP, x) / x;
    assert_abs_diff_eq!(lost(0.02), 0.0, epsilon = 1e-8);
    // 1 − (16/17)^¼ and 1 − 2^−¼.
    assert_abs_diff_eq!(lost(1.0), 0.015_042, epsilon = 1e-6);
    assert_abs_diff_eq!(lost(2.0), 0.159_104, epsilon = 1e-6);
    assert_abs_diff_eq!(caps().saturated(CAP, 1e3), 2.0, epsilon = 1e-9);
    assert_abs_diff_eq!(caps().saturated(CAP, -1e3), -2.0, epsilon = 1e-9);
}

#[test]
fn hard_caps_act_on_one_side() {
    assert_eq!([1.0, 3.0].map(|x| caps().at_most(CAP, x)), [1.0, 2.0]);
    assert_eq!([1.0, 3.0].map(|x| caps().at_least(CAP, x)), [2.0, 3.0]);
}

#[test]
fn a_cap_is_recorded_once_it_changes_its_term_by_five_percent() {
    // Saturation takes 5% at 0.691 of the limit.
    let (_, slight) = Caps::record(|caps| {
        [caps.at_most(CAP, 2.1), caps.at_least(CAP, 1.91), caps.saturated(CAP, 1.38)]
    });
    assert_eq!(slight, []);
    let (taken, bound) = Caps::record(|caps| {
        [caps.at_most(CAP, 2.11), caps.at_least(CAP, 1.9), caps.saturated(CAP, 1.39)]
    });
    let expected = [(2.11, 2.0), (1.9, 2.0), (1.39, taken[2])];
    assert_eq!(bound, expected.map(|(formula, taken)| Capped { cap: CAP, formula, taken }));
}

#[test]
fn a_rectified_number_is_rounded_only_within_its_width() {
    // The parabola that touches both lines at ±4.
    let found = [-9.0, -4.0, -2.0, 0.0, 2.0, 4.0, 9.0].map(|x| rectified(x, 4.0));
    assert_eq!(found, [0.0, 0.0, 0.25, 1.0, 2.25, 4.0, 9.0]);
}
