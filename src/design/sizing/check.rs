//! The limits that a design must keep, and the refusal that names a broken one.

use crate::formats::writer::Rounding;
use crate::numerics::least_by;
use crate::progress::Cancelled;

/// The search keeps this fraction of each limit free, for the trimming that follows it.
const RESERVE: f64 = 0.025;

/// Why there is no machine.
#[derive(Debug, Clone)]
pub(super) struct Refusal {
    pub limit: &'static str,
    pub message: String,
}

/// A value against its limit.
#[derive(Debug, Clone)]
pub(super) struct Check {
    limit: &'static str,
    /// By what fraction of the limit the value breaks it.
    excess: f64,
    message: String,
    remedy: &'static str,
}

impl Check {
    fn new(
        limit: &'static str,
        [value, bound]: [f64; 2],
        excess: f64,
        remedy: &'static str,
    ) -> Self {
        let (scale, unit) = match limit {
            "tip_speed" => (1.0, " m/s"),
            "speed" => (1.0, " rpm"),
            "diameter" | "rotor_diameter" | "blade_height" => (1e3, " mm"),
            _ => (1.0, ""),
        };
        let message = format!(
            "the {} would be {}{unit}, against a limit of {}{unit}",
            limit.replace('_', " "),
            Rounding::Digits(3).show(scale * value),
            Rounding::Digits(3).show(scale * bound)
        );
        Self { limit, excess: if excess.is_nan() { 1e3 } else { excess }, message, remedy }
    }

    /// For a value that stands in for one that is not known.
    pub fn saying(self, message: &str) -> Self {
        Self { message: message.into(), ..self }
    }

    pub fn most(limit: &'static str, value: f64, bound: f64, remedy: &'static str) -> Self {
        Self::new(limit, [value, bound], value / bound - 1.0, remedy)
    }

    pub fn least(limit: &'static str, value: f64, bound: f64, remedy: &'static str) -> Self {
        Self::new(limit, [value, bound], 1.0 - value / bound, remedy)
    }

    pub fn margin(limit: &'static str, value: f64, bound: f64) -> Self {
        Self::new(
            limit,
            [value, bound],
            (bound - value) / (bound + 0.2),
            "Ask for less, or give more `stages`",
        )
    }
}

/// In points of efficiency, so that no gain pays for a broken limit.
pub(super) fn penalty(checks: &[Check]) -> f64 {
    checks.iter().map(|check| 3.0 * (check.excess + RESERVE).max(0.0)).sum()
}

/// The limit that is broken by the most, if any is.
pub(super) fn breach(checks: &[Check]) -> Option<Refusal> {
    let worst = least_by(checks, |check| -check.excess).filter(|check| check.excess > 0.0)?;
    Some(Refusal { limit: worst.limit, message: format!("{}. {}", worst.message, worst.remedy) })
}

impl From<Cancelled> for Refusal {
    fn from(cancelled: Cancelled) -> Self {
        Self { limit: "", message: cancelled.to_string() }
    }
}
