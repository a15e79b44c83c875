//! The trade-offs of a sweep, and the ranking of its keys.

use crate::numerics::{Point, bounds};
use crate::report::figure::{BLUE, Figure, GREY, Panel, RED, Stroke};
use crate::results::Status;
use crate::sweep::{FIGURES, SweepPoint, SweepResult};

/// The last steps of a key are enough to tell it from the others.
fn short(key: &str) -> &str {
    let named = key.strip_prefix("components.").filter(|rest| !rest.starts_with(char::is_numeric));
    named.or(key.strip_prefix("operating_point.")).unwrap_or(key)
}

fn scatter(
    result: &SweepResult,
    labels: [&str; 2],
    place: impl Fn(&[Option<f64>], &SweepPoint) -> Option<Point>,
) -> Option<Panel> {
    let mut panel = Panel::new("", labels[0], labels[1]);
    for (is_stalled, colour, label) in [(true, GREY, "stalled"), (false, BLUE, "")] {
        let own = result
            .shown
            .iter()
            .filter(|(_, point)| (point.status == Status::Stalled) == is_stalled);
        let points: Vec<Point> = own.filter_map(|(numbers, point)| place(numbers, point)).collect();
        if !points.is_empty() {
            panel.line(points, colour, Stroke::Dots, label);
        }
    }
    let (least, most) =
        bounds(panel.lines.iter().flat_map(|line| &line.points).map(|point| point.x));
    (most - least > 1e-6 * most.abs()).then_some(panel)
}

pub(in crate::report) fn of_sweep(result: &SweepResult) -> Vec<Figure> {
    const LABELS: [&str; 4] = ["efficiency tt", "pressure ratio tt", "mass flow, kg/s", "power, W"];
    let figure = |k: usize, point: &SweepPoint| FIGURES[k].1(point.overall.as_ref()?);
    // A machine without rotors has no efficiency.
    let first = usize::from(result.shown.iter().all(|(_, point)| figure(0, point).is_none()));
    let trades = (first + 1..3).filter_map(|k| {
        scatter(result, [LABELS[k], LABELS[first]], |_, point| {
            Some(Point::new(figure(k, point)?, figure(first, point)?))
        })
    });
    let by_key = result.keys.iter().enumerate().take(8).filter_map(|(k, key)| {
        scatter(result, [short(key), LABELS[first]], |numbers, point| {
            Some(Point::new(numbers[k]?, figure(first, point)?))
        })
    });
    let bars = result.sensitivities.chunk_by(|a, b| a.figure == b.figure).map(|own| {
        let title = format!(
            "{}: a plane explains {:.0}%",
            own[0].figure.replace('_', " "),
            100.0 * own[0].explained
        );
        let mut panel = Panel::new(title, "effect, in standard deviations", "");
        for (k, own) in own.iter().enumerate() {
            let corners = [(0.0, -0.3), (own.effect, -0.3), (own.effect, 0.3), (0.0, 0.3)]
                .map(|(x, y)| Point::new(x, y - k as f64));
            panel.areas.push((corners.into(), if own.effect > 0.0 { BLUE } else { RED }));
            panel.categories.push(short(&own.key).into());
        }
        Panel {
            reach: vec![Point::new(-1.0, 0.5), Point::new(1.0, 0.5 - own.len() as f64)],
            ..panel
        }
    });
    let sets = [
        ("trade-offs", 2, 380, trades.chain(by_key).collect::<Vec<_>>()),
        ("sensitivities", 1, 150 + 30 * result.keys.len() as u32, bars.collect()),
    ];
    let figure = |(file, columns, height, panels): (&str, usize, u32, Vec<Panel>)| {
        (!panels.is_empty()).then(|| Figure {
            file: file.into(),
            section: "Sweep",
            title: format!("{}: {file}", result.name),
            columns,
            height,
            panels,
        })
    };
    sets.into_iter().filter_map(figure).collect()
}
