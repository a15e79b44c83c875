//! The examples with their geometry and operating point varied at random.

use crate::overall;
use bladerow::PointCause;
use bladerow::{Machine, Method, StageFile};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rayon::prelude::*;

/// The keys whose numbers vary: by this fraction, or for angles by so many degrees.
const KEYS: [(&str, f64); 9] = [
    ("blades: ", 0.15),
    ("chord: ", 0.1),
    ("thickness: ", 0.25),
    ("clearance: ", 0.6),
    ("throat: ", 0.05),
    ("axial_length: ", 0.15),
    ("angle: ", 3.0),
    ("stagger: ", 2.0),
    ("backsweep: ", 10.0),
];

fn varied(text: &str, key: &str, reach: f64, random: &mut TestRng) -> String {
    let mut pieces = text.split(key);
    let mut result = pieces.next().unwrap().to_string();
    for piece in pieces {
        let change = random.random_range(-reach..reach);
        let ends: &[char] = if piece.starts_with(['[', '(']) { &[']', ')'] } else { &[',', ')'] };
        let (value, rest) = piece.split_at(piece.find(ends).unwrap());
        let numbers = value.trim_start_matches(['[', '(']);
        let moved = |word: &str| match word.trim().parse::<f64>() {
            Ok(number) if key == "blades: " => (number * (1.0 + change)).round().to_string(),
            Ok(number) if reach < 1.0 => (number * (1.0 + change)).to_string(),
            // A bend's angle must keep the flow path whole.
            Ok(number) if number.abs() < 90.0 => (number + change).to_string(),
            _ => word.to_string(),
        };
        let moved: Vec<String> = numbers.split(',').map(moved).collect();
        result += &[key, &value[..value.len() - numbers.len()], &moved.join(","), rest].concat();
    }
    result
}

/// A machine, and words by which to find it again.
fn case(seed: usize) -> (Machine, String) {
    let names: Vec<_> = bladerow::example_names().filter(|name| !name.contains("chanel")).collect();
    let name = names[seed % names.len()];
    let design = bladerow::point(&crate::machine(name, &[]), Method::Meanline);
    let design = overall(&design);
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    loop {
        let original = bladerow::example(name).unwrap().to_string();
        let text = KEYS
            .iter()
            .fold(original, |text, (key, reach)| varied(&text, key, *reach, &mut random));
        let (speed, load): (f64, f64) =
            (random.random_range(0.6..1.1), random.random_range(0.0..1.0));
        let (key, value) = match design.work > 0.0 {
            true => (
                "mass_flow",
                design.mass_flow
                    * speed.powf(design.pressure_ratio_tt.powf(0.35))
                    * (0.8 + 0.4 * load),
            ),
            false => ("pressure_ratio_ts", design.pressure_ratio_ts.powf(0.4 + 0.9 * load)),
        };
        let mut file = StageFile::parse(name, &text).unwrap();
        file.set("operating_point.speed", &(speed * design.speed_rpm).to_string()).unwrap();
        file.set(&format!("operating_point.{key}"), &value.to_string()).unwrap();
        // Some draws are no machine, as when blades overlap.
        if let Ok(machine) = file.machine() {
            return (
                machine,
                format!(
                    "seed {seed}, {name} at {:.0} rpm, {key} {value:.4}",
                    speed * design.speed_rpm
                ),
            );
        }
    }
}

/// For each method, the share of the runs that end solved or with a physical cause.
fn answered(count: usize) -> [f64; 2] {
    let ends = |seed: usize| {
        let (machine, label) = case(seed);
        [Method::Meanline, Method::Throughflow].map(|method| {
            let result = bladerow::point(&machine, method);
            let numbers =
                result.overall.iter().flat_map(|o| [o.mass_flow, o.power, o.pressure_ratio_tt]);
            assert!(numbers.into_iter().all(f64::is_finite), "{label}");
            let lost = result.message.filter(|_| result.cause == Some(PointCause::NotConverged));
            lost.iter().for_each(|message| println!("{label}, {method:?}: {message}"));
            [lost.is_none(), result.overall.is_some()]
        })
    };
    let ends: Vec<_> = (0..count).into_par_iter().map(ends).collect();
    let share = |method: usize, k: usize| {
        ends.iter().filter(|end| end[method][k]).count() as f64 / count as f64
    };
    println!(
        "answered {} and {}; solved {} and {}",
        share(0, 0),
        share(1, 0),
        share(0, 1),
        share(1, 1)
    );
    [share(0, 0), share(1, 0)]
}

#[test]
fn one_variation_of_each_example_has_an_answer() {
    assert_eq!(answered(bladerow::example_names().count() - 1), [1.0; 2]);
}

#[test]
#[ignore = "takes minutes"]
fn a_thousand_variations_end_solved_or_with_a_physical_cause() {
    let [mean_line, through_flow] = answered(1000);
    assert!(mean_line >= 0.995 && through_flow >= 0.98);
}
