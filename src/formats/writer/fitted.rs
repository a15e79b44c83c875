//! A row's shape as laws, in place of the keys that gave it.

use super::precision::Rounding;
use super::syntax::{Group, Ron};
use crate::geometry::{
    ControlCurve, EdgeShape, FittedBlade, FittedLaws, LawLine, Series, Stacking,
};

/// What the laws replace.
const OLD_KEYS: [&str; 25] = [
    "shape",
    "mirror",
    "recamber",
    "section",
    "stagger",
    "wrap",
    "max_thickness",
    "max_thickness_position",
    "theta_law",
    "lean",
    "bow",
    "inlet.angle",
    "inlet.hub_angle",
    "inlet.mean_angle",
    "inlet.shroud_angle",
    "inlet.lean",
    "inlet.thickness",
    "exit.angle",
    "exit.hub_angle",
    "exit.mean_angle",
    "exit.shroud_angle",
    "exit.lean",
    "exit.thickness",
    "exit.backsweep",
    "exit.backsweep_start",
];
const ANGLE: Rounding = Rounding::UpToPlaces(3);
const THETA: Rounding = Rounding::UpToPlaces(5);
const SHARE: Rounding = Rounding::UpToPlaces(5);

#[derive(Debug, Clone)]
pub(crate) struct RowLaws {
    pub blade: FittedBlade,
    pub stacking: Stacking,
    pub series: Series,
    /// Of a row by coordinates that makes its own.
    pub walls: Option<[ControlCurve; 2]>,
    /// Lengths that a default or the old camber gave, each at equal steps of span.
    pub lengths: Vec<(&'static str, Vec<f64>)>,
    /// The file's unit of length, and the sense in which the row's angles count.
    pub unit: f64,
    pub sense: f64,
}

fn spanwise(values: &[f64], number: impl Fn(f64) -> Ron) -> Ron {
    match values {
        [only] => number(*only),
        _ => Ron::list(values.iter().copied().map(number)),
    }
}

fn law(lines: &[LawLine], sense: f64, value: impl Fn(f64) -> Ron) -> Ron {
    let line = |line: &LawLine| {
        let points =
            line.curve.points.iter().map(|p| Ron::Tuple(vec![SHARE.number(p.x), value(p.y)]));
        let is_moved = line.theta.to_degrees().abs() > 1e-5;
        Group::inline("")
            .with("span", SHARE.number(line.span))
            .with_any("theta", is_moved.then(|| THETA.degrees(sense * line.theta)))
            .with("points", Ron::list(points))
    };
    Ron::lines(lines.iter().map(line), 1)
}

impl RowLaws {
    fn length(&self, metres: f64, digits: i32) -> Ron {
        Rounding::Digits(digits).number(metres / self.unit)
    }

    fn curve(&self, curve: &ControlCurve) -> Ron {
        let point =
            |k: usize| [curve.points[k].z(), curve.points[k].r()].map(|x| self.length(x, 7));
        Ron::list((0..curve.points.len()).map(|k| Ron::Tuple(point(k).into())))
    }

    fn laws(&self, laws: &FittedLaws) -> [(&'static str, Ron); 4] {
        let [nose, tail] = laws.edges.each_ref().map(|edge| match edge {
            EdgeShape::Elliptic(ratios) => {
                let ratios = spanwise(ratios, |ratio| Rounding::Digits(3).number(ratio));
                Ron::Atom(format!("Elliptic({})", ratios.written()))
            }
            EdgeShape::Cut => Ron::word("Cut"),
            _ => Ron::word("Round"),
        });
        [
            ("nose", nose),
            ("tail", tail),
            ("angle_law", law(&laws.angle, self.sense, |angle| ANGLE.degrees(self.sense * angle))),
            ("thickness_law", law(&laws.thickness, 1.0, |thickness| self.length(thickness, 4))),
        ]
    }

    fn splitter(&self, laws: &FittedLaws) -> Group {
        let [start, end] =
            laws.range.each_ref().map(|own| Some(spanwise(own.as_ref()?, |x| SHARE.number(x))));
        let end = end.or_else(|| start.is_none().then(|| Ron::count(1)));
        let group = Group::block("")
            .with_any("start", start)
            .with_any("end", end)
            .with("pitch_fraction", SHARE.number(laws.pitch_fraction));
        self.laws(laws).into_iter().fold(group, |group, (key, value)| group.with(key, value))
    }

    /// Each key that changes, with its value in RON if it is to have one.
    pub(super) fn entries(&self) -> Vec<(&'static str, Option<String>)> {
        let mut new: Vec<(&'static str, Ron)> = Vec::new();
        let length =
            |(key, values): &(_, Vec<f64>)| (*key, spanwise(values, |x| self.length(x, 7)));
        new.extend(self.lengths.iter().map(length));
        if let Some([hub, shroud]) = &self.walls {
            let walls = Group::block("").with("join", Ron::word("BSpline"));
            new.push((
                "walls",
                walls.with("hub", self.curve(hub)).with("shroud", self.curve(shroud)).into(),
            ));
        }
        if let Some([leading, trailing]) = &self.blade.edge_lines {
            new.extend([
                ("leading_edge", self.curve(leading)),
                ("trailing_edge", self.curve(trailing)),
            ]);
        }
        if self.series != Series::Arcs {
            new.push(("section", Ron::Atom(format!("{:?}", self.series))));
        }
        new.push(("stacking", Ron::Atom(format!("{:?}", self.stacking))));
        new.extend(self.laws(&self.blade.laws[0]));
        if self.blade.laws.len() > 1 {
            let splitters = self.blade.laws[1..].iter().map(|laws| self.splitter(laws));
            new.push(("splitters", Ron::list(splitters)));
        }
        let chord = self.lengths.iter().any(|(key, _)| *key == "axial_chord").then_some("chord");
        let old = OLD_KEYS.into_iter().chain(chord);
        let new = new.into_iter().map(|(key, value)| (key, Some(value.written())));
        old.map(|key| (key, None)).chain(new).collect()
    }
}
