//! Compressor and turbine maps.

use crate::analysis::correction;
use crate::cases::{MapPlan, Reading};
use crate::machine::Machine;
use crate::numerics::{Point, bounds};
use crate::report::figure::{
    BLUE, Figure, GREY, INK, Panel, RED, Stroke, band_colour, round_levels,
};
use crate::results::{MapLine, MapResult, Overall};

/// Efficiency islands are shown down to this far below the peak.
const ISLAND_DEPTH: f64 = 0.26;

/// An axis: its label, and its value at a solved point and at a measured one.
struct Axis<'a>(&'a str, &'a dyn Fn(&Overall) -> Option<f64>, &'a dyn Fn(&Reading) -> Option<f64>);

struct Map<'a> {
    result: &'a MapResult,
    measured: &'a [Reading],
}

impl Map<'_> {
    fn line(&self, index: Option<usize>) -> impl Iterator<Item = Option<&Overall>> {
        self.result
            .points
            .iter()
            .filter(move |point| point.line == index)
            .map(|point| point.overall.as_ref())
    }

    /// With `shaded` the lines are dark, since they lie on the islands.
    fn panel(&self, x: &Axis, y: &Axis, shaded: bool) -> Panel {
        let mut panel = Panel::new("", x.0, y.0);
        let place = |overall: Option<&Overall>| Some(Point::new(x.1(overall?)?, y.1(overall?)?));
        let count = self.result.lines.len();
        for (index, line) in self.result.lines.iter().enumerate() {
            let points: Vec<Point> = self.line(Some(index)).filter_map(place).collect();
            let name = format!("{}%", line.speed_percent);
            // The spaces move the name off the end of its line.
            panel.texts.extend(
                points
                    .last()
                    .filter(|_| shaded)
                    .map(|&end| (end, format!("{}{name}", "\u{a0}".repeat(12)))),
            );
            let label = if shaded || count > 10 { "" } else { &name };
            panel.line(
                points,
                if shaded { INK } else { band_colour(index, count + 1) },
                Stroke::Solid,
                label,
            );
        }
        if count == 0 {
            panel.line(self.line(None).filter_map(place), BLUE, Stroke::Dots, "computed");
        }
        let measured: Vec<Point> = self
            .measured
            .iter()
            .filter_map(|reading| Some(Point::new(x.2(reading)?, y.2(reading)?)))
            .collect();
        if !measured.is_empty() {
            panel.line(measured, RED, Stroke::Dots, "measured");
        }
        panel
    }

    /// Cells join the points of one number on neighbouring lines.
    fn islands(&self, panel: &mut Panel, flow: &Axis, ratio: &Axis) {
        let corner = |overall: Option<&Overall>| {
            Some((Point::new(flow.1(overall?)?, ratio.1(overall?)?), overall?.efficiency_tt?))
        };
        let lines: Vec<Vec<_>> = (0..self.result.lines.len())
            .map(|index| self.line(Some(index)).map(corner).collect())
            .collect();
        let best = bounds(lines.iter().flatten().flatten().map(|corner| corner.1)).1;
        if lines.len() < 2 || !best.is_finite() {
            return;
        }
        panel.levels = round_levels([best - ISLAND_DEPTH, best]);
        panel.title = "Colour: isentropic efficiency, total to total".into();
        for pair in lines.windows(2) {
            for (low, high) in pair[0].windows(2).zip(pair[1].windows(2)) {
                for triangle in [[low[0], low[1], high[1]], [low[0], high[1], high[0]]] {
                    panel.shade(
                        &triangle.into_iter().collect::<Option<Vec<_>>>().unwrap_or_default(),
                    );
                }
            }
        }
    }
}

pub(in crate::report) fn of_map(
    machine: &Machine,
    plan: &MapPlan,
    result: &MapResult,
) -> Vec<Figure> {
    let map = Map { result, measured: &plan.measured };
    let standard = correction(&machine.inlet.reference);
    // The correction is that of a gas.
    let is_liquid = machine.inlet.reference.density > 300.0;
    let physical = plan.physical || is_liquid;
    let factor = if physical { 1.0 } else { standard };
    let flow = Axis(
        if physical { "mass flow, kg/s" } else { "corrected mass flow, kg/s" },
        &|o| Some(factor * o.mass_flow),
        &|r| {
            r.corrected_mass_flow
                .map(|flow| flow / standard)
                .or(r.mass_flow)
                .map(|flow| factor * flow)
        },
    );
    let figure = |columns, height, panels| Figure {
        file: "map".into(),
        section: "Map",
        title: format!("{}: performance map", result.name),
        columns,
        height,
        panels,
    };
    if !machine.is_compressor() {
        let ratio = Axis("pressure ratio, total to static", &|o| Some(o.pressure_ratio_ts), &|r| {
            r.pressure_ratio[1]
        });
        // A turbine that is driven has no efficiency worth the room.
        let efficiency = Axis(
            "efficiency, total to static",
            &|o| o.efficiency_ts.filter(|_| o.work < 0.0),
            &|r| r.efficiency[1],
        );
        let speed = Axis("velocity ratio", &|o| o.velocity_ratio, &|_| None);
        let torque = Axis("torque, N m", &|o| Some(-o.torque * o.work.signum()), &|r| r.torque);
        let pairs =
            [(&ratio, &flow), (&ratio, &torque), (&ratio, &efficiency), (&speed, &efficiency)];
        return vec![figure(2, 440, pairs.map(|(x, y)| map.panel(x, y, false)).into())];
    }
    // Fans and pumps go by their pressure rise.
    let highest = bounds(
        result.points.iter().filter_map(|point| Some(point.overall.as_ref()?.pressure_ratio_tt)),
    )
    .1;
    let by_rise = highest < 1.1 || machine.inlet.reference.sound_speed.is_infinite();
    let height = |ratio: f64| {
        if by_rise { 1e-3 * (ratio - 1.0) * machine.inlet.reference.pressure } else { ratio }
    };
    let label =
        if by_rise { "rise of total pressure, kPa" } else { "pressure ratio, total to total" };
    let ratio =
        Axis(label, &|o| Some(height(o.pressure_ratio_tt)), &|r| r.pressure_ratio[0].map(height));
    let efficiency = Axis("efficiency, total to total", &|o| o.efficiency_tt, &|r| r.efficiency[0]);
    let mut upper = map.panel(&flow, &ratio, true);
    map.islands(&mut upper, &flow, &ratio);
    let stall: Vec<Point> = result
        .lines
        .iter()
        .filter_map(|line| line.stall.as_ref())
        .map(|end| Point::new(factor * end.mass_flow, height(end.pressure_ratio_tt)))
        .collect();
    let lowest = |index: usize| {
        map.line(Some(index)).flatten().last().map_or(f64::MAX, |overall| overall.pressure_ratio_tt)
    };
    // A line that is choked all the way to stall has its choke there.
    let choke = |(index, line): (usize, &MapLine)| {
        let end = line.choke.as_ref().filter(|end| end.pressure_ratio_tt >= lowest(index))?;
        let stall = line.stall.as_ref().filter(|stall| stall.mass_flow > 0.999 * end.mass_flow);
        Some(Point::new(
            factor * end.mass_flow,
            height(stall.map_or(end.pressure_ratio_tt, |stall| stall.pressure_ratio_tt)),
        ))
    };
    let choke: Vec<Point> = result.lines.iter().enumerate().filter_map(choke).collect();
    for (points, colour, name) in [(stall, RED, "stall"), (choke, GREY, "choke")]
        .into_iter()
        .filter(|(points, ..)| !points.is_empty())
    {
        upper.line(points, colour, Stroke::Dashed, name);
    }
    let [(left, right), _] = upper.ranges();
    let mut lower = Panel { keeps_bar: true, ..map.panel(&flow, &efficiency, false) };
    [&mut upper.reach, &mut lower.reach]
        .into_iter()
        .for_each(|reach| reach.extend([left, right].map(|x| Point::new(x, f64::NAN))));
    vec![figure(1, 520, vec![Panel { keeps_bar: true, ..upper }, lower])]
}
