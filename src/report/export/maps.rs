//! A map as the tables that cycle programs read.

use super::files::{Files, plain, refused};
use crate::analysis::{correction, point};
use crate::error::Error;
use crate::machine::{Machine, Target};
use crate::numerics::{Cubic, Point, fractions, least_by, lerp};
use crate::results::{MapLine, MapPoint, MapResult, Method, Overall, Status};

/// The points of each speed line.
const COLUMNS: usize = 15;
/// A line with fewer solved points is left out.
const LEAST_POINTS: usize = 5;
/// A point that is this near to a line differs from it only by interpolation.
const ON_THE_LINE: f64 = 0.02;
const POUND: f64 = 0.453_592_37;
/// W √T/p in lbm/s, °R and psia, for a corrected flow of 1 kg/s.
const FLOW_PARAMETER: f64 = 22.774_328 / (POUND * 14.695_949);

/// A compressor's runs from stall to choke, and a turbine's at even steps of pressure ratio.
struct SpeedLine {
    relative_speed: f64,
    /// Corrected flow, pressure ratio and efficiency, total to total.
    points: Vec<[f64; 3]>,
}

pub(super) struct Table {
    name: String,
    method: Method,
    is_compressor: bool,
    lines: Vec<SpeedLine>,
    /// The percentages of speed whose lines have too few points.
    left_out: Vec<f64>,
}

/// The place on a map to which a cycle program scales it.
pub(super) struct DesignPoint {
    line: usize,
    /// The fraction of that line.
    along: f64,
    /// Its distance from the file's point, in fractions of that point's flow and pressure ratio.
    offset: f64,
}

fn line(points: &[&Overall], is_compressor: bool) -> Option<Vec<[f64; 3]>> {
    let (mut places, mut kept) = (Vec::<f64>::new(), Vec::new());
    for (k, own) in points.iter().enumerate() {
        let place = if is_compressor { k as f64 } else { own.pressure_ratio_tt };
        let efficiency = own
            .efficiency_tt
            .filter(|&own| own > 0.0 && places.last().is_none_or(|&last| place > last));
        if let Some(efficiency) = efficiency {
            places.push(place);
            kept.push([own.corrected_mass_flow, own.pressure_ratio_tt, efficiency]);
        }
    }
    (kept.len() >= LEAST_POINTS).then(|| {
        let tables = [0, 1, 2]
            .map(|k| Cubic::monotone(&places, &kept.iter().map(|own| own[k]).collect::<Vec<_>>()));
        fractions(COLUMNS)
            .map(|t| {
                tables
                    .each_ref()
                    .map(|table| table.at(lerp(places[0], places[places.len() - 1], t)))
            })
            .collect()
    })
}

impl Table {
    pub fn new(machine: &Machine, result: &MapResult) -> Option<Self> {
        let is_compressor = machine.is_compressor();
        let of_line = |(index, own): (usize, &MapLine)| {
            // The first point of a compressor's line is taken for its surge.
            let is_usable = |point: &&MapPoint| !(is_compressor && point.status == Status::Stalled);
            let points =
                result.points.iter().filter(|point| point.line == Some(index)).filter(is_usable);
            let points: Vec<&Overall> = points.filter_map(|point| point.overall.as_ref()).collect();
            Some(SpeedLine {
                relative_speed: own.speed_percent / 100.0,
                points: line(&points, is_compressor)?,
            })
        };
        let mut lines: Vec<SpeedLine> =
            result.lines.iter().enumerate().filter_map(of_line).collect();
        lines.sort_by(|a, b| a.relative_speed.total_cmp(&b.relative_speed));
        lines.dedup_by(|a, b| a.relative_speed == b.relative_speed);
        let is_kept = |own: &&MapLine| {
            lines.iter().any(|line| line.relative_speed == own.speed_percent / 100.0)
        };
        let left_out =
            result.lines.iter().filter(|own| !is_kept(own)).map(|own| own.speed_percent).collect();
        (lines.len() > 1).then(|| Self {
            name: plain(&result.name),
            method: result.method,
            is_compressor,
            lines,
            left_out,
        })
    }

    /// The file's own point, on the line that is nearest to its speed.
    pub fn design_point(&self, machine: &Machine, method: Method) -> Result<DesignPoint, Error> {
        let solved = point(machine, method);
        let Some(own) = solved.overall else {
            return Err(refused(
                &format!(
                    "an NPSS map needs a design point, and the file's has no solution: {}",
                    solved.message.unwrap_or_default()
                ),
                "give one that has, in the file or as in --set operating_point.mass_flow=VALUE",
            ));
        };
        let flow = match machine.target {
            Target::MassFlow(flow) => flow * correction(&machine.inlet.reference),
            _ => own.corrected_mass_flow,
        };
        let distance = |&line: &usize| (self.lines[line].relative_speed - 1.0).abs();
        let line = least_by(0..self.lines.len(), distance).expect("a table has lines");
        let relative =
            |node: &[f64; 3]| Point::new(node[0] / flow, node[1] / own.pressure_ratio_tt);
        let (places, own): (Vec<Point>, _) =
            (self.lines[line].points.iter().map(relative).collect(), Point::new(1.0, 1.0));
        let column = own.nearest_on(&places).0;
        Ok(DesignPoint {
            line,
            along: column / (COLUMNS - 1) as f64,
            offset: Point::along(&places, column).distance(own),
        })
    }

    /// Where the map is not the one that was asked for, as comments.
    fn npss_notes(&self, design: &DesignPoint) -> String {
        let left_out = self.left_out.iter().map(|percent| {
            format!("// The line at {percent}% speed is left out: under {LEAST_POINTS} of its points have an efficiency.\n")
        });
        let moved = (design.offset > ON_THE_LINE).then(|| {
            format!("// The file's point is on no line. The design point is the nearest at {:.4} of its speed, {:.0}% away.\n", self.lines[design.line].relative_speed, 100.0 * design.offset)
        });
        left_out.chain(moved).collect()
    }

    fn npss_table(&self, name: &str, leaf: &str, value: impl Fn(&[f64; 3]) -> f64) -> String {
        let list = |values: Vec<f64>| {
            values.iter().map(|own| format!("{own:.5}")).collect::<Vec<_>>().join(", ")
        };
        let [speed_key, across] =
            if self.is_compressor { ["NcMap", "RlineMap"] } else { ["NpMap", "PRmap"] };
        let line = |line: &SpeedLine| {
            let places = match self.is_compressor {
                true => fractions(COLUMNS).map(|t| 1.0 + 2.0 * t).collect(),
                false => line.points.iter().map(|own| own[1]).collect(),
            };
            let values = list(line.points.iter().map(&value).collect());
            format!(
                "      {speed_key} = {:.4} {{\n        {across} = {{ {} }}\n        {leaf} = {{ {values} }}\n      }}\n",
                line.relative_speed,
                list(places)
            )
        };
        let lines: String = self.lines.iter().map(line).collect();
        let rules: String = [speed_key, across]
            .map(|own| {
                format!("    {own}.interp = \"lagrange2\";\n    {own}.extrap = \"linear\";\n")
            })
            .concat();
        // The geometry is fixed, but a compressor's table must have two values of its angle.
        match self.is_compressor {
            true => format!(
                "  Table {name}(real alphaMap, real {speed_key}, real {across}) {{\n    alphaMap = 0.0 {{\n{lines}    }}\n    alphaMap = 1.0 {{\n{lines}    }}\n    alphaMap.interp = \"linear\";\n    alphaMap.extrap = \"linear\";\n{rules}  }}\n"
            ),
            false => {
                format!("  Table {name}(real {speed_key}, real {across}) {{\n{lines}{rules}  }}\n")
            }
        }
    }

    pub fn npss(&self, design: &DesignPoint) -> Files {
        let (SpeedLine { relative_speed, points }, along) =
            (&self.lines[design.line], design.along);
        let (notes, efficiency) =
            (self.npss_notes(design), self.npss_table("TB_eff", "effMap", |own| own[2]));
        let body = if self.is_compressor {
            format!(
                "Subelement CompressorRlineMap S_map {{\n  alphaMapDes = 0.0;\n  NcMapDes = {relative_speed:.4};\n  RlineMapDes = {:.4};\n  RlineStall = 1.0;\n{}{}",
                1.0 + 2.0 * along,
                self.npss_table("TB_Wc", "WcMap", |own| own[0] / POUND),
                self.npss_table("TB_PR", "PRmap", |own| own[1]),
            )
        } else {
            let ratio = lerp(points[0][1], points[COLUMNS - 1][1], along);
            format!(
                "Subelement TurbinePRmap S_map {{\n  PRmapDes = {ratio:.4};\n  NpMapDes = {relative_speed:.4};\n{}",
                self.npss_table("TB_Wp", "WpMap", |own| own[0] * FLOW_PARAMETER)
            )
        };
        let title = format!(
            "// {}, by bladerow. Total to total; flows in lbm/s, R and psia; speeds over the file's. Solved by {}.\n",
            self.name,
            self.method.words()
        );
        vec![("npss.map".into(), format!("{title}{notes}{body}{efficiency}}}\n").into())]
    }

    /// Each table starts with its rows, and its columns as thousandths.
    pub fn gasturb(&self) -> Files {
        let table = |title: &str, top: Vec<f64>, rows: Vec<Vec<f64>>| {
            let key = (rows.len() + 1) as f64 + (top.len() + 1) as f64 / 1e3;
            let line = |row: Vec<f64>| {
                row.iter().map(|own| format!(" {own:12.5}")).collect::<String>() + "\n"
            };
            format!(
                "{title}\n{}\n",
                [[vec![key], top].concat()].into_iter().chain(rows).map(line).collect::<String>()
            )
        };
        let by_beta = |title: &str, k: usize| {
            let row = |line: &SpeedLine| {
                let mut values: Vec<f64> = line.points.iter().map(|own| own[k]).collect();
                if self.is_compressor {
                    values.reverse();
                }
                [vec![line.relative_speed], values].concat()
            };
            table(title, fractions(COLUMNS).collect(), self.lines.iter().map(row).collect())
        };
        let across = |column: usize, k: usize| {
            self.lines.iter().map(|line| line.points[column][k]).collect::<Vec<_>>()
        };
        let speeds: Vec<f64> = self.lines.iter().map(|line| line.relative_speed).collect();
        let ends = |title: &str, column: usize| {
            table(title, speeds.clone(), vec![[vec![0.0], across(column, 1)].concat()])
        };
        let flows = by_beta("Mass Flow", 0) + &by_beta("Efficiency", 2);
        let body = match self.is_compressor {
            true => {
                flows
                    + &by_beta("Pressure Ratio", 1)
                    + &table("Surge Line", across(0, 0), vec![[vec![1.0], across(0, 1)].concat()])
            }
            false => {
                ends("Min Pressure Ratio", 0) + &ends("Max Pressure Ratio", COLUMNS - 1) + &flows
            }
        };
        vec![(
            "gasturb.map".into(),
            format!("99    {}\nReynolds: RNI=0.1 f=1 RNI=1 f=1\n{body}", self.name).into(),
        )]
    }
}
