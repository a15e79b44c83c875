//! The keys that a sweep varies, and their values at each of its points.

use crate::error::{Error, InputError};
use crate::formats::tidy;
use crate::numerics::lerp;
use serde_json::{Value, json};

const MOST_POINTS: usize = 10_000_000;
const MOST_KEYS: usize = 24;

#[derive(Debug, Clone)]
enum Values {
    /// With the unit that follows the numbers, and the count that a grid takes.
    Range {
        ends: [f64; 2],
        unit: String,
        count: Option<usize>,
    },
    List(Vec<String>),
}

/// Which variants of a stage file to solve.
#[derive(Debug, Clone)]
pub struct SweepPlan {
    keys: Vec<(String, Values)>,
    /// The size and the seed of a Latin hypercube.
    samples: Option<(usize, u64)>,
    pub(super) keeps_points: bool,
}

/// The number with which a text starts, and the rest.
fn quantity(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let split = |end: usize| {
        Some((
            text.get(..end)?.parse().ok().filter(|own: &f64| own.is_finite())?,
            text[end..].trim(),
        ))
    };
    (1..=text.len().min(40)).rev().find_map(split)
}

fn values(text: &str) -> Option<Values> {
    let is_path = |rest: &str| rest.starts_with(['/', '\\']);
    let Some((from, rest)) = text.split_once("..").filter(|(_, rest)| !is_path(rest)) else {
        let mut depth = 0;
        let is_gap = |c: char| {
            depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
            c == if text.contains(';') { ';' } else { ',' } && depth == 0
        };
        let list: Vec<String> = text.split(is_gap).map(|own| own.trim().into()).collect();
        return list.iter().all(|own| !own.is_empty()).then_some(Values::List(list));
    };
    let (to, count) = match rest.split_once(':') {
        Some((to, count)) => (to, Some(count.trim().parse().ok().filter(|&count| count >= 2)?)),
        None => (rest, None),
    };
    let ((from, first), (to, unit)) = (quantity(from)?, quantity(to)?);
    (first.is_empty() || first == unit).then(|| Values::Range {
        ends: [from, to],
        unit: unit.into(),
        count,
    })
}

/// SplitMix64's scrambling, which gives the same numbers on every platform and in every release.
fn scrambled(value: u64) -> u64 {
    let value = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}

/// A permutation of the numbers below `count` that needs no memory: a Feistel network, applied
/// until it lands among them.
fn shuffled(index: usize, count: usize, seed: u64) -> usize {
    let bits = (count.next_power_of_two().trailing_zeros().max(2)).div_ceil(2);
    let (mask, mut value) = ((1 << bits) - 1, index as u64);
    loop {
        let round = |(left, right): (u64, u64), k: u64| {
            (right, left ^ (scrambled(scrambled(seed ^ k) ^ right) & mask))
        };
        let (left, right) = (0..6).fold((value >> bits, value & mask), round);
        value = (left << bits) | right;
        if value < count as u64 {
            return value as usize;
        }
    }
}

fn refused(cause: String, remedy: &str) -> Error {
    InputError::new("the sweep", cause, remedy).into()
}

impl SweepPlan {
    /// Every combination of the values. Each text is `KEY=FROM..TO:COUNT` or `KEY=A,B,C`, with a key
    /// as in [`StageFile::set`](crate::StageFile::set). The last key changes fastest.
    pub fn grid(vary: &[impl AsRef<str>]) -> Result<Self, Error> {
        Self::new(vary, None)
    }

    /// A Latin hypercube of this many points. A range needs no count.
    pub fn hypercube(vary: &[impl AsRef<str>], points: usize, seed: u64) -> Result<Self, Error> {
        Self::new(vary, Some((points, seed)))
    }

    /// The result then holds no `points`, so that its memory does not grow with them.
    pub fn without_points(self) -> Self {
        Self { keeps_points: false, ..self }
    }

    fn new(vary: &[impl AsRef<str>], samples: Option<(usize, u64)>) -> Result<Self, Error> {
        let key = |text: &str| {
            let parsed = text
                .split_once('=')
                .and_then(|(key, rest)| Some((key.trim().to_string(), values(&tidy(rest))?)));
            let is_whole = |own: &(String, Values)| {
                samples.is_some() || !matches!(own.1, Values::Range { count: None, .. })
            };
            parsed.filter(is_whole).ok_or_else(|| {
                refused(
                    format!("{text:?} gives no values to a key"),
                    "write KEY=FROM..TO:COUNT with one unit and two or more points, or KEY=A,B,C",
                )
            })
        };
        let plan = Self {
            keys: vary.iter().map(|text| key(text.as_ref())).collect::<Result<_, _>>()?,
            samples,
            keeps_points: true,
        };
        if let Some(k) = (0..plan.keys.len())
            .find(|&k| plan.keys().take(k).any(|key| key.eq_ignore_ascii_case(&plan.keys[k].0)))
        {
            return Err(refused(
                format!("{:?} is varied twice", plan.keys[k].0),
                "give each key once",
            ));
        }
        if !(1..=MOST_KEYS).contains(&plan.keys.len()) || !(1..=MOST_POINTS).contains(&plan.count())
        {
            return Err(refused(
                "there are too few or too many keys or points".into(),
                &format!("vary 1 to {MOST_KEYS} keys, over 1 to {MOST_POINTS} points"),
            ));
        }
        Ok(plan)
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &str> {
        self.keys.iter().map(|own| own.0.as_str())
    }

    fn counts(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.keys.iter().map(|own| match &own.1 {
            Values::Range { count, .. } => count.unwrap_or(1),
            Values::List(list) => list.len(),
        })
    }

    pub(super) fn count(&self) -> usize {
        self.samples.map_or_else(|| self.counts().fold(1, usize::saturating_mul), |own| own.0)
    }

    /// Each key with each value of its list. A range has only numbers.
    pub(super) fn listed(&self) -> impl Iterator<Item = (&str, &str)> {
        self.keys.iter().flat_map(|(key, values)| {
            let list = if let Values::List(list) = values { &list[..] } else { &[] };
            list.iter().map(move |value| (key.as_str(), value.as_str()))
        })
    }

    /// What makes its points, for a later run to compare. Folders store it, so its form is fixed.
    pub(super) fn signature(&self) -> Value {
        let key = |(key, values): &(String, Values)| match values {
            Values::Range { ends, unit, count } => {
                json!({"key": key, "ends": ends, "unit": unit, "count": count})
            }
            Values::List(list) => json!({"key": key, "list": list}),
        };
        let samples = self.samples.map(|(points, seed)| json!({"points": points, "seed": seed}));
        json!({"vary": self.keys.iter().map(key).collect::<Vec<_>>(), "hypercube": samples})
    }

    /// The same as the first release wrote it.
    pub(super) fn released_signature(&self) -> String {
        let key = |(key, values): &(String, Values)| match values {
            Values::Range { ends, unit, count } => {
                format!("({key:?}, Range {{ ends: {ends:?}, unit: {unit:?}, count: {count:?} }})")
            }
            Values::List(list) => format!("({key:?}, List({list:?}))"),
        };
        format!("[{}] {:?}", self.keys.iter().map(key).collect::<Vec<_>>().join(", "), self.samples)
    }

    /// Each key's value at a point, and that as a number if all its values are numbers.
    pub(super) fn at(&self, index: usize) -> Vec<(String, Option<f64>)> {
        let value = |(k, count): (usize, usize)| {
            let (step, share) = match self.samples {
                Some((points, seed)) => {
                    let own = scrambled(scrambled(seed) ^ k as u64);
                    let jitter = (scrambled(own ^ scrambled(index as u64)) >> 11) as f64
                        / (1u64 << 53) as f64;
                    let share = (shuffled(index, points, own) as f64 + jitter) / points as f64;
                    (((share * count as f64) as usize).min(count - 1), share)
                }
                None => {
                    let step = index / self.counts().skip(k + 1).product::<usize>() % count;
                    (step, step as f64 / (count - 1).max(1) as f64)
                }
            };
            match &self.keys[k].1 {
                Values::List(list) => {
                    let is_numbers =
                        list.iter().all(|own| own.parse::<f64>().is_ok_and(f64::is_finite));
                    (list[step].clone(), list[step].parse().ok().filter(|_| is_numbers))
                }
                Values::Range { ends, unit, .. } => {
                    let number: f64 = format!("{:.11e}", lerp(ends[0], ends[1], share))
                        .parse()
                        .unwrap_or(ends[0]);
                    (format!("{number} {unit}").trim().into(), Some(number))
                }
            }
        };
        self.counts().enumerate().map(value).collect()
    }

    /// The values of a point, where they are numbers.
    pub(super) fn numbers(&self, index: usize) -> Vec<Option<f64>> {
        self.at(index).into_iter().map(|own| own.1).collect()
    }
}
