//! What tells one sweep's folder from another's.

use super::variants::Variants;
use crate::error::Error;
use serde_json::Value;

/// Two solutions of one point agree to this, whatever the processor or the order of the arithmetic.
const TOLERANCE: f64 = 1e-7;
/// A message tells of the end of a speed line, where the pressure is far less sharply known.
const END_TOLERANCE: f64 = 1e-2;

/// A line for the version, the method and the plan; a line for the first point, which stands for
/// the tables that the file names; and the file.
pub(super) struct Signature(pub String);

impl Signature {
    pub fn new(variants: &Variants) -> Result<Self, Error> {
        let first = serde_json::to_string(&variants.solve(0)?).unwrap_or_default();
        let (version, method, plan) =
            (env!("CARGO_PKG_VERSION"), variants.method, variants.plan.signature());
        Ok(Self(format!("{version} {method:?} {plan}\n{first}\n{}", variants.file.text()?)))
    }

    pub fn matches(&self, stored: &str) -> bool {
        let [own, stored] =
            [self.0.as_str(), stored].map(|text| text.splitn(3, '\n').collect::<Vec<_>>());
        let (&[plan, first, file], &[old_plan, old_first, old_file]) = (&own[..], &stored[..])
        else {
            return false;
        };
        let [first, old_first] =
            [first, old_first].map(|line| serde_json::from_str(line).unwrap_or_default());
        (plan, file) == (old_plan, old_file) && is_same_point(&first, &old_first)
    }
}

/// The wording of a message is no part of a point. One without a solution has only the figures in it.
fn is_same_point(point: &Value, stored: &Value) -> bool {
    let agree =
        |new: f64, old: f64, tolerance: f64| (new - old).abs() <= tolerance * old.abs().max(1.0);
    let has_same_figures = match stored["overall"].as_object() {
        Some(figures) => {
            figures.iter().all(|(key, old)| match (point["overall"][key].as_f64(), old.as_f64()) {
                (Some(new), Some(old)) => agree(new, old, TOLERANCE),
                (new, old) => new == old,
            })
        }
        None => numbers(stored)
            .into_iter()
            .all(|old| numbers(point).into_iter().any(|new| agree(new, old, END_TOLERANCE))),
    };
    point["status"] == stored["status"] && has_same_figures
}

fn numbers(point: &Value) -> Vec<f64> {
    let words = point["message"]
        .as_str()
        .unwrap_or_default()
        .split(|letter: char| !letter.is_ascii_digit() && letter != '.');
    words.filter_map(|word| word.trim_end_matches('.').parse().ok()).collect()
}
