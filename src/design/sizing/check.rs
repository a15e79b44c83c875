//! The limits that a design must keep, and the refusal that names a broken one.

use crate::formats::writer::Rounding;
use crate::numerics::least_by;
use crate::progress::Cancelled;

/// The search keeps this fraction of each limit free, for the trimming that follows it.
const RESERVE: f64 = 0.025;
/// The efficiency that it costs to break a limit by all of its size, and to break a guideline so.
const WEIGHTS: [f64; 2] = [3.0, 0.7];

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
    /// The row, if this is only a guideline for it: a design that breaks one is given with a warning.
    guides: Option<String>,
}

impl Check {
    fn new(
        limit: &'static str,
        [value, bound]: [f64; 2],
        excess: f64,
        remedy: &'static str,
    ) -> Self {
        let (scale, unit) = match limit {
            "tip_speed" | "tip_speed_of_a_cover" => (1.0, " m/s"),
            "needed_suction_head" => (1.0, " J/kg"),
            "speed" => (1.0, " rpm"),
            "diameter" | "rotor_diameter" | "blade_height" | "clearance" | "thickness" => {
                (1e3, " mm")
            }
            _ => (1.0, ""),
        };
        let message = format!(
            "the {} would be {}{unit}, against a limit of {}{unit}",
            limit.replace('_', " ").replace("haller", "Haller"),
            Rounding::Digits(3).show(scale * value),
            Rounding::Digits(3).show(scale * bound)
        );
        let excess = if excess.is_nan() { 1e3 } else { excess };
        Self { limit, excess, message, remedy, guides: None }
    }

    pub fn guideline(self, row: &str) -> Self {
        Self { guides: Some(row.into()), ..self }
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

/// Each limit once, where it is nearest to being broken.
fn worst_of_each(checks: &[Check]) -> Vec<&Check> {
    let mut worst: Vec<&Check> = Vec::new();
    for check in checks {
        match worst.iter_mut().find(|own| (own.limit, own.remedy) == (check.limit, check.remedy)) {
            Some(own) if own.excess < check.excess => *own = check,
            Some(_) => {}
            None => worst.push(check),
        }
    }
    worst
}

/// In points of efficiency, so that no gain pays for a broken limit.
pub(super) fn penalty(checks: &[Check]) -> f64 {
    let cost = |check: &Check| {
        WEIGHTS[usize::from(check.guides.is_some())] * (check.excess + RESERVE).max(0.0)
    };
    worst_of_each(checks).into_iter().map(cost).sum()
}

/// The limit that is broken by the most, if any is.
pub(super) fn breach(checks: &[Check]) -> Option<Refusal> {
    let limits = checks.iter().filter(|check| check.guides.is_none());
    let worst = least_by(limits, |check| -check.excess).filter(|check| check.excess > 0.0)?;
    Some(Refusal { limit: worst.limit, message: format!("{}. {}", worst.message, worst.remedy) })
}

/// The greatest fraction by which anything is broken.
pub(super) fn overload(checks: &[Check]) -> f64 {
    checks.iter().map(|check| check.excess).fold(0.0, f64::max)
}

/// A warning for each guideline that is broken.
pub(super) fn doubts(checks: &[Check]) -> Vec<String> {
    let broken = checks.iter().filter(|check| check.excess > 0.0);
    let warning = |Check { guides, message, remedy, .. }: &Check| {
        Some(format!("{}: {}. {remedy}", guides.as_ref()?, message.replacen("would be", "is", 1)))
    };
    broken.filter_map(warning).collect()
}

impl From<Cancelled> for Refusal {
    fn from(cancelled: Cancelled) -> Self {
        Self { limit: "", message: cancelled.to_string() }
    }
}
