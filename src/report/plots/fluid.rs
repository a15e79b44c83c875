//! The T-s diagram of a fluid: its dome, its fundamental derivative, and paths through it.

use crate::fluid::{Fluid, Given};
use crate::numerics::{Point, bounds, fractions, lerp};
use crate::report::figure::{Figure, INK, Panel, RED, Stroke};
use crate::results::{FluidResult, RunResult};

/// Finer below 1, where a dense gas stops behaving like air. Values beyond the ends count as those.
const LEVELS: [f64; 14] = [-0.5, 0.0, 0.25, 0.5, 0.75, 0.9, 1.0, 1.1, 1.2, 1.4, 2.0, 3.0, 5.0, 8.0];
const ROWS: usize = 24;
const COLUMNS: usize = 24;

fn place(entropy: f64, temperature: f64) -> Point {
    Point::new(entropy / 1e3, temperature)
}

/// Shows the top of the dome and all of `shown`, which are entropies and temperatures.
fn diagram(fluid: &Fluid, shown: &[(f64, f64)]) -> Option<Panel> {
    let (top, gas_constant) = (fluid.critical_point(), fluid.gas_constant()?);
    let [coldest, hottest] = fluid.temperature_range().unwrap_or([1.0, f64::MAX]);
    let temperatures = shown.iter().flat_map(|&(_, t)| [0.9 * t, 1.08 * t]);
    let (low, high) = bounds(
        temperatures.chain(top.iter().flat_map(|top| [0.8, 1.1].map(|f| f * top.temperature))),
    );
    let (low, high) = (low.max(coldest), high.min(hottest));
    (low < high).then_some(())?;
    let edges: Vec<_> = fractions(ROWS + 1)
        .filter_map(|x| {
            let critical = top?.temperature;
            fluid.saturated(lerp(critical, low, x * x)).or(top)
        })
        .collect();
    let entropies = edges.iter().flat_map(|edge| edge.entropy).chain(shown.iter().map(|&(s, _)| s));
    let (left, right) = bounds(entropies);
    let right = right + (0.15 * (right - left)).max(gas_constant);
    let left = left - if top.is_some() { 0.0 } else { gas_constant };

    // Each band of rows has a temperature and two ends of entropy for each row.
    let mut bands: Vec<Vec<(f64, [f64; 2])>> = vec![
        edges.iter().map(|edge| (edge.temperature, [edge.entropy[0], left])).collect(),
        edges.iter().map(|edge| (edge.temperature, [edge.entropy[1], right])).collect(),
    ];
    let (from, middle) = top.map_or((low, left), |top| (top.temperature, top.entropy[0]));
    for end in [left, right].into_iter().filter(|&end| end != middle && high > from) {
        bands.push(
            fractions(ROWS + 1)
                .map(|x| (from * (high / from).powf(x * x), [middle, end]))
                .collect(),
        );
    }
    let mut panel = Panel {
        levels: LEVELS.into(),
        ..Panel::new(
            "Colour: the fundamental derivative Γ. White: two phases, or out of range",
            "entropy, kJ/(kg K)",
            "temperature, K",
        )
    };
    for band in bands {
        let row = |&(temperature, [near, far]): &(f64, [f64; 2])| {
            let least = fluid.densest(temperature).map_or(f64::MIN, |state| state.entropy + 1e-3);
            let [near, far] = [near, far].map(|entropy| entropy.max(least));
            let corner = |x: f64| {
                // The edge itself is a rounding away from being refused.
                let entropy = lerp(near, far, (x * x).max(1e-4));
                let state = fluid.state(Given::TemperatureEntropy(temperature, entropy)).ok()?;
                let value = fluid
                    .fundamental_derivative(&state)?
                    .clamp(LEVELS[0], LEVELS[LEVELS.len() - 1]);
                Some((place(entropy, temperature), value))
            };
            fractions(COLUMNS + 1).map(corner).collect::<Vec<_>>()
        };
        let rows: Vec<_> = band.iter().map(row).collect();
        for (pair, k) in rows.windows(2).flat_map(|pair| (0..COLUMNS).map(move |k| (pair, k))) {
            let corners: Vec<_> = [pair[0][k], pair[0][k + 1], pair[1][k + 1], pair[1][k]]
                .into_iter()
                .flatten()
                .collect();
            panel.shade(&corners);
        }
    }
    let side = |k: usize| edges.iter().map(move |edge| place(edge.entropy[k], edge.temperature));
    panel.line(
        side(0).rev().chain(side(1)),
        INK,
        Stroke::Solid,
        if top.is_some() { "saturation" } else { "" },
    );
    Some(panel)
}

fn figure(name: &str, panel: Panel) -> Figure {
    Figure {
        file: "t-s".into(),
        section: "Thermodynamic path",
        title: format!("{name}: T-s diagram"),
        columns: 1,
        height: 640,
        panels: vec![panel],
    }
}

pub(in crate::report) fn of_state(fluid: &Fluid, result: &FluidResult) -> Option<Figure> {
    let mut marks = Vec::new();
    if let Some(state) = &result.state {
        marks.push(("state", state.entropy, state.temperature));
        marks.extend(result.choke.iter().map(|choke| ("choked", state.entropy, choke.temperature)));
        marks.extend(result.shock.iter().map(|shock| {
            ("behind the shock", state.entropy + shock.entropy_rise, shock.temperature)
        }));
    }
    let mut panel = diagram(fluid, &marks.iter().map(|&(_, s, t)| (s, t)).collect::<Vec<_>>())?;
    for (k, &(name, entropy, temperature)) in marks.iter().enumerate() {
        let colour = if k == 0 {
            RED
        } else if name == "choked" {
            INK
        } else {
            [200, 0, 160]
        };
        panel.line([place(entropy, temperature)], colour, Stroke::Marked, name);
    }
    Some(figure(&result.name, panel))
}

/// Only for a flow that comes within reach of the dome.
pub(super) fn of_flow(fluid: &Fluid, result: &RunResult) -> Option<Figure> {
    let middles = result.stations.iter().map(|station| &station.points[station.points.len() / 2]);
    let path: Vec<(f64, f64)> = middles.map(|point| (point.entropy, point.temperature)).collect();
    let critical = fluid.critical_point()?.temperature;
    path.iter().find(|&&(_, temperature)| temperature < 1.2 * critical)?;
    let mut panel = diagram(fluid, &path)?;
    panel.line(
        path.iter().map(|&(s, t)| place(s, t)),
        RED,
        Stroke::Solid,
        "static state at mid-span",
    );
    panel.line([place(path[0].0, path[0].1)], RED, Stroke::Marked, "");
    Some(figure(&result.name, panel))
}
