//! What tells one sweep's folder from another's.

use super::variants::Variants;
use crate::error::Error;
use serde_json::Value;

/// Two solutions of one point agree to this, whatever the processor or the order of the arithmetic.
const TOLERANCE: f64 = 1e-7;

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

/// The wording of a message is no part of a point that has figures.
fn is_same_point(point: &Value, stored: &Value) -> bool {
    let Some(figures) = stored["overall"].as_object() else { return point == stored };
    let agrees =
        |(key, old): (&String, &Value)| match (point["overall"][key].as_f64(), old.as_f64()) {
            (Some(new), Some(old)) => (new - old).abs() <= TOLERANCE * old.abs().max(1.0),
            (new, old) => new == old,
        };
    point["status"] == stored["status"] && figures.iter().all(agrees)
}
