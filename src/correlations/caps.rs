//! The limits that keep a correlation finite far from its data, and a record of those that bind.

use std::cell::RefCell;

/// A cap binds once it changes its term by this fraction.
const BINDS: f64 = 0.05;

/// A limit on one term of a correlation. `docs/losses.md` lists them all.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Cap {
    /// As a warning names it.
    pub term: &'static str,
    pub limit: f64,
}

/// A cap that binds, with what the formula gave and what was taken in its place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Capped {
    pub cap: Cap,
    pub formula: f64,
    pub taken: f64,
}

/// Applies caps. The default keeps no record, as suits an iteration on its way.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Caps<'a>(Option<&'a RefCell<Vec<Capped>>>);

impl Caps<'_> {
    /// The result of `job`, and the caps that bound in it.
    pub fn record<T>(job: impl FnOnce(Caps) -> T) -> (T, Vec<Capped>) {
        let bound = RefCell::default();
        (job(Caps(Some(&bound))), bound.into_inner())
    }

    /// x / (1 + (x/limit)⁴)^¼, which tends to the limit without a kink.
    #[inline]
    pub fn saturated(self, cap: Cap, x: f64) -> f64 {
        self.noted(cap, x, x / (1.0 + (x / cap.limit).powi(4)).sqrt().sqrt())
    }

    #[inline]
    pub fn at_most(self, cap: Cap, x: f64) -> f64 {
        self.noted(cap, x, x.min(cap.limit))
    }

    #[inline]
    pub fn at_least(self, cap: Cap, x: f64) -> f64 {
        self.noted(cap, x, x.max(cap.limit))
    }

    #[inline]
    fn noted(self, cap: Cap, formula: f64, taken: f64) -> f64 {
        if let Some(bound) = self.0
            && (formula - taken).abs() > BINDS * formula.abs()
        {
            bound.borrow_mut().push(Capped { cap, formula, taken });
        }
        taken
    }
}

/// The greater of a number and zero, rounded off over `width` so that solvers meet no kink.
pub(super) fn rectified(value: f64, width: f64) -> f64 {
    match value / width {
        x if x <= -1.0 => 0.0,
        x if x >= 1.0 => value,
        x => 0.25 * width * (x + 1.0).powi(2),
    }
}
