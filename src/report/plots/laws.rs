//! The plots of fitted laws.

use crate::design::{FittedRow, LawPoints, LawsResult};
use crate::geometry::{ControlCurve, Join};
use crate::numerics::Point;
use crate::report::figure::{BLUE, Colour, Figure, GREEN, Mark, Panel, RED, Stroke};

const COLOURS: [Colour; 3] = [BLUE, GREEN, RED];
const ALONG: &str = "fraction of the meridional chord";

fn along(x: &[f64], y: &[f64], factor: f64) -> Vec<Point> {
    x.iter().zip(y).map(|(&x, &y)| Point::new(x, factor * y)).collect()
}

/// Of the main blade's first, middle and last span.
fn law(row: &FittedRow, label: &str, points: impl Fn(&LawPoints) -> Vec<Point>) -> Panel {
    let main: Vec<&LawPoints> = row.laws.iter().filter(|own| own.blade == 0).collect();
    let mut picks = vec![(0, BLUE), (main.len() - 1, RED), (main.len() / 2, GREEN)];
    picks.truncate(main.len());
    picks.sort_by_key(|pick| pick.0);
    let mut panel = Panel::new("the law and its control points", ALONG, label);
    for (own, colour) in picks.into_iter().map(|(k, colour)| (main[k], colour)) {
        let curve = ControlCurve { join: Join::BSpline, points: points(own) };
        let name = if main.len() > 1 {
            format!("{:.0}% span", 100.0 * own.span)
        } else {
            "all spans".into()
        };
        panel.line(curve.samples(), colour, Stroke::Solid, &name);
        panel.line(curve.points, colour, Stroke::Limit(Mark::Square), "");
    }
    panel
}

pub(in crate::report) fn of_laws(result: &LawsResult) -> Vec<Figure> {
    let figure = |(number, row): (usize, &FittedRow)| {
        let miss = |title: &str, is_suction: bool| {
            let mut panel = Panel::new(title, ALONG, "new outside old, % of the chord");
            for (own, colour) in row.sections.iter().zip(COLOURS) {
                let side = if is_suction { &own.suction } else { &own.pressure };
                let name = format!("{:.0}% span", 100.0 * own.span);
                panel.line(along(&own.chord_fraction, side, 100.0), colour, Stroke::Solid, &name);
            }
            panel.reach = [-100.0, 100.0].map(|y| Point::new(0.5, y * result.tolerance)).into();
            panel
        };
        Figure {
            file: format!("laws-row-{number:02}"),
            section: "Geometry",
            title: format!("{}: laws of angle and thickness", row.name),
            columns: 2,
            height: 360,
            panels: vec![
                law(row, "blade angle, deg", |own| along(&own.chord_fraction, &own.angle, 1.0)),
                law(row, "thickness, mm", |own| along(&own.chord_fraction, &own.thickness, 1e3)),
                miss("the miss on the suction side", true),
                miss("the miss on the pressure side", false),
            ],
        }
    };
    (1..).zip(&result.rows).map(figure).collect()
}
