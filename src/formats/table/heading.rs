//! Which column a heading names, in the words that people use for it.

use super::cells::Row;
use crate::formats::units::Dimension::{self, *};
use std::collections::BTreeSet;

/// The name of a column, its dimension, and its other names, the surest first. Their letter case
/// and punctuation do not count. One with `*` needs a unit, and one with `?` may mean something else.
const NAMES: &[(&str, Dimension, &str)] = &[
    (
        "speed_rpm",
        Speed,
        "speed|shaft speed|rotational speed|rotation speed|rotor speed|physical speed|rpm|N|omega*|ω*",
    ),
    (
        "corrected_speed",
        Speed,
        "speed corrected|speed corr|corr speed|corrected shaft speed|corrected rpm|referred speed|Nc|N corr|N cor|N corrected",
    ),
    ("speed_percent", Pure, "speed*|N*|speed line*|shaft speed*|design speed*"),
    ("corrected_speed_percent", Pure, "corrected speed*|speed corrected*|Nc*|N corr*"),
    (
        "mass_flow",
        Flow,
        "mass flow rate|inlet mass flow|physical mass flow|m dot|ṁ|flow*|flow rate*|m*|W*|qm*",
    ),
    (
        "volume_flow",
        Flow,
        "volume flow rate|volumetric flow|volumetric flow rate|inlet volume flow|vol flow|V dot|inlet flow*|capacity*|Q*|qv*|V*",
    ),
    (
        "corrected_mass_flow",
        MassFlow,
        "corrected mass flow rate|corrected flow|corrected flow rate|mass flow corrected|mass flow corr|flow corrected|corr mass flow|corr flow|referred mass flow|m dot corr|m corr|Wc|W corr|mc*",
    ),
    (
        "pressure_ratio_tt",
        Pure,
        "total pressure ratio|total to total pressure ratio|pressure ratio total to total|PR tt|pi tt|π tt|pressure ratio?|PR?|pi?|π?",
    ),
    (
        "pressure_ratio_ts",
        Pure,
        "total to static pressure ratio|pressure ratio total to static|PR ts|pi ts|π ts",
    ),
    (
        "efficiency_tt",
        Pure,
        "total to total efficiency|efficiency total to total|isentropic efficiency tt|eta tt|η tt|eff tt|isentropic efficiency?|adiabatic efficiency?|efficiency?|eta is?|eta s?|η is?|eta?|η?|eff?",
    ),
    (
        "efficiency_ts",
        Pure,
        "total to static efficiency|efficiency total to static|isentropic efficiency ts|eta ts|η ts|eff ts",
    ),
    ("torque_N_m", Torque, "torque|shaft torque"),
    (
        "inlet_total_pressure",
        Pressure,
        "total inlet pressure|total pressure in|total pressure inlet|p01|pt1|p0 in|pt in|total pressure?|inlet pressure?|suction pressure?|p in?|p0?|pt?|p1?",
    ),
    (
        "inlet_total_temperature",
        Temperature,
        "total inlet temperature|total temperature in|total temperature inlet|T01|Tt1|T0 in|Tt in|total temperature?|inlet temperature?|inlet temp?|suction temperature?|T in?|T0?|Tt?|T1?",
    ),
    ("span", Pure, ""),
    ("x", Ordinate, ""),
    ("y", Ordinate, ""),
    ("x_upper", Ordinate, "xu|x up|x top|upper x|x suction|x suction side|suction x|x ss|xs|x1"),
    (
        "x_lower",
        Ordinate,
        "xl|x low|x bottom|lower x|x pressure|x pressure side|pressure x|x ps|xp|x2",
    ),
    (
        "y_upper",
        Ordinate,
        "yu|y up|y top|upper y|y suction|y suction side|suction y|y ss|ys|y1|upper|upper surface|suction|suction side",
    ),
    (
        "y_lower",
        Ordinate,
        "yl|y low|y bottom|lower y|y pressure|y pressure side|pressure y|y ps|yp|y2|lower|lower surface|pressure|pressure side",
    ),
    ("x_over_cax", Pure, "x/cax|x/cx|x/bx|x/axial chord"),
    ("x_over_chord", Pure, "x/c|x/chord|x over c"),
    ("z", Length, ""),
    ("m", Length, ""),
    ("r", Length, "radius"),
    ("theta", Angle, "θ"),
    ("thickness", Length, ""),
    ("M_is", Pure, "Ma is|Mach is|M isentropic"),
    ("mach_isentropic", Pure, "isentropic mach|isentropic mach number"),
    ("mach", Pure, "mach number|Ma"),
    ("velocity_ratio", Pure, "V/V1|W/W1|V over V1|W over W1"),
];

pub(super) struct Heading {
    pub names: Row,
    /// From the row beneath, where that gives units.
    pub units: Vec<String>,
}

#[derive(Debug, Clone, Copy)]
pub(in crate::formats) struct Column<'a> {
    pub(super) index: usize,
    /// What follows its name in the heading.
    pub(super) unit: &'a str,
    /// That name, which may end in a unit itself.
    pub(super) name: &'a str,
    /// The name by which it was sought, if its own may mean something else.
    pub(super) doubted: Option<&'a str>,
}

/// What follows `name` in a heading such as `z_mm`, `Z (mm)` or `z [mm]`, if it is that column.
fn suffix<'a>(heading: &'a str, name: &str) -> Option<&'a str> {
    let (start, rest) = heading.split_at_checked(name.len())?;
    let same = start.replace([' ', '-'], "_").eq_ignore_ascii_case(&name.replace([' ', '-'], "_"));
    (same && (rest.is_empty() || rest.starts_with(['_', ' ', '(', '[', '/']))).then_some(rest)
}

/// The same, whatever stands between the letters.
fn loose_suffix<'a>(heading: &'a str, name: &str) -> Option<&'a str> {
    let counts = |c: &char| c.is_alphanumeric() || *c == '%';
    let mut letters = heading.char_indices().filter(|(_, c)| counts(c));
    let mut end = None;
    for wanted in name.chars().filter(counts) {
        let (at, own) =
            letters.next().filter(|(_, own)| own.to_lowercase().eq(wanted.to_lowercase()))?;
        end = Some(at + own.len_utf8());
    }
    Some(&heading[end?..]).filter(|rest| !rest.starts_with(char::is_alphanumeric))
}

/// Without its brackets. Nothing is left of a dash.
pub(super) fn bare_unit(text: &str) -> &str {
    let text = text.trim_start_matches([' ', ',']);
    let unit = text.strip_prefix("in ").filter(|unit| Dimension::is_any_unit(unit)).unwrap_or(text);
    match unit.trim_matches(['_', ' ', '(', ')', '[', ']', '-', '.', ':', '—']) {
        "1" => "",
        unit => unit,
    }
}

/// The unit with which a name such as `torque_N_m` ends.
pub(super) fn unit_in(name: &str, dimension: Dimension) -> Option<&str> {
    let mut ends = name.match_indices(['_', '(', '[', ' ']).map(|(at, _)| &name[at + 1..]);
    ends.find(|end| dimension.find(end).is_some())
}

impl Column<'_> {
    /// Whether its name may mean something else.
    pub fn is_doubted(self) -> bool {
        self.doubted.is_some()
    }
}

impl Heading {
    pub fn unit_below(&self, index: usize) -> &str {
        self.units.get(index).map_or("", |unit| bare_unit(unit))
    }

    fn matching<'a>(
        &'a self,
        name: &'a str,
        rest: fn(&'a str, &str) -> Option<&'a str>,
    ) -> impl Iterator<Item = Column<'a>> {
        self.names.cells.iter().enumerate().filter_map(move |(index, cell)| {
            Some(Column { index, unit: bare_unit(rest(&cell.text, name)?), name, doubted: None })
        })
    }

    /// Those that start with the very name, whatever follows.
    pub fn named<'a>(&'a self, name: &'a str) -> Vec<Column<'a>> {
        self.matching(name, suffix).collect()
    }

    /// The columns under the surest of the names that has any which `fits`. That is told whether
    /// the name needs a unit.
    fn first_of<'a>(
        &'a self,
        name: &'a str,
        fits: impl Fn(&Column, bool) -> bool,
    ) -> Vec<Column<'a>> {
        let others = NAMES.iter().find(|own| own.0 == name).map_or("", |own| own.2);
        let loose = [name].into_iter().chain(others.split('|')).map(|other| {
            let columns = self.matching(other.trim_end_matches(['*', '?']), loose_suffix);
            let doubted = (other != name && other.ends_with('?')).then_some(name);
            let columns = columns.filter(|column| fits(column, other.ends_with('*')));
            columns.map(|column| Column { doubted, ..column }).collect()
        });
        let strict = self.matching(name, suffix).filter(|column| fits(column, false)).collect();
        [strict]
            .into_iter()
            .chain(loose)
            .find(|found: &Vec<_>| !found.is_empty())
            .unwrap_or_default()
    }

    /// Those that have one of the column's names, and no unit but one of its dimension.
    pub fn find<'a>(&'a self, name: &'a str, dimension: Dimension) -> Vec<Column<'a>> {
        self.first_of(name, |column, needs_unit| {
            let own = Some(column.unit).filter(|unit| !unit.is_empty());
            let below = Some(self.unit_below(column.index)).filter(|unit| !unit.is_empty());
            let unit = own.or(unit_in(column.name, dimension).filter(|_| !needs_unit)).or(below);
            unit.map_or(!needs_unit, |unit| dimension.find(unit).is_some())
        })
    }

    /// The same, or else those that seem to be meant although their unit is wrong.
    pub fn meant<'a>(&'a self, name: &'a str, dimension: Option<Dimension>) -> Vec<Column<'a>> {
        let dimension = dimension.or(NAMES.iter().find(|own| own.0 == name).map(|own| own.1));
        let mut found = dimension.map_or(Vec::new(), |dimension| self.find(name, dimension));
        if found.is_empty() {
            found = self.named(name);
        }
        if found.is_empty() {
            found = self.first_of(name, |column, needs_unit| {
                let before = self.names.text(column.index).rsplit_once(column.unit);
                let is_bracketed = before.is_some_and(|own| own.0.ends_with(['(', '[']));
                !needs_unit && (column.unit.is_empty() || is_bracketed)
            });
        }
        found
    }

    /// The cells that name a column that any table has.
    pub fn known(&self) -> BTreeSet<usize> {
        let columns = NAMES.iter().flat_map(|(name, dimension, _)| self.find(name, *dimension));
        columns.map(|column| column.index).collect()
    }
}
