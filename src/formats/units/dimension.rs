//! The units of each dimension, as people spell them.

use crate::cases::{ATMOSPHERE, FlowRate, standard_conditions};
use crate::formats::{quoted, text};
use std::f64::consts::{PI, TAU};

const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * 9.806_65;
const SLUG: f64 = POUND_FORCE / FOOT;
pub(super) const DEGREE: f64 = PI / 180.0;
const RANKINE: f64 = 5.0 / 9.0;
const CUBIC_FOOT: f64 = FOOT * FOOT * FOOT;
const US_GALLON: f64 = 3.785_411_784e-3;
/// The pressure under a millimetre of mercury, by convention.
const MERCURY: f64 = 133.322_387_415;
/// The temperatures of standard volumes: 0 °C, 15 °C and 60 °F.
const NORMAL: Basis = Basis::Standard(273.15);
const METRIC: Basis = Basis::Standard(288.15);
const IMPERIAL: Basis = Basis::Standard(519.67 * RANKINE);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::formats) enum Dimension {
    Pure,
    Length,
    /// Of a profile: a length, or a fraction of a chord.
    Ordinate,
    Area,
    Curvature,
    Angle,
    Speed,
    Velocity,
    Pressure,
    PressureDrop,
    Temperature,
    MassFlow,
    /// By mass or by volume.
    Flow,
    Density,
    Swirl,
    SpecificHeat,
    Energy,
    MolarMass,
    Viscosity,
    Power,
    Torque,
}

/// What a unit says of its number besides the size.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(in crate::formats) enum Basis {
    Plain,
    /// The pressure was given over the ambient one.
    Gauge,
    Volume,
    /// A volume at one atmosphere and this temperature.
    Standard(f64),
    AxialChord,
    Chord,
}

/// A value in SI.
#[derive(Debug, Clone, Copy)]
pub(in crate::formats) struct Quantity {
    pub value: f64,
    pub basis: Basis,
}

impl Basis {
    /// What was taken for granted, where another may take something else.
    pub fn note(self) -> Option<String> {
        match self {
            Self::Gauge => Some(format!(
                "a gauge pressure is taken over an ambient pressure of {ATMOSPHERE} Pa; for any other, give the absolute pressure"
            )),
            Self::Standard(temperature) => {
                Some(format!("a standard volume is taken at {}", standard_conditions(temperature)))
            }
            _ => None,
        }
    }
}

impl Quantity {
    pub fn flow_rate(self) -> FlowRate {
        match self.basis {
            Basis::Volume => FlowRate::Volume(self.value),
            Basis::Standard(temperature) => FlowRate::Standard { volume: self.value, temperature },
            _ => FlowRate::Mass(self.value),
        }
    }
}

/// Spellings joined by `|`, the first being the one to show, and the SI value of one unit.
type Unit = (&'static str, f64);

impl Dimension {
    pub(super) fn units(self) -> &'static [Unit] {
        match self {
            Self::Pure => &[("%|per cent|pct|mol%", 0.01), ("ppm|ppmv", 1e-6)],
            Self::Length | Self::Ordinate => &[
                ("m", 1.0),
                ("cm", 0.01),
                ("mm", 1e-3),
                ("um|µm|μm", 1e-6),
                ("in|inch|inches", 0.0254),
                ("ft|feet", FOOT),
                ("mil", 2.54e-5),
            ],
            Self::Area => &[
                ("m2", 1.0),
                ("cm2", 1e-4),
                ("mm2", 1e-6),
                ("in2", 0.0254 * 0.0254),
                ("ft2", FOOT * FOOT),
            ],
            Self::Curvature => &[
                ("1/m", 1.0),
                ("1/cm", 100.0),
                ("1/mm", 1e3),
                ("1/in", 1.0 / 0.0254),
                ("1/ft", 1.0 / FOOT),
            ],
            Self::Angle => &[("deg|degree|degrees", DEGREE), ("rad|radian|radians", 1.0)],
            Self::Speed => &[
                ("rpm|1/min|r/min|rev/min|U/min|tr/min|min-1", TAU / 60.0),
                ("krpm", 1e3 * TAU / 60.0),
                ("rad/s", 1.0),
                ("Hz|rev/s|rps", TAU),
            ],
            Self::Pressure | Self::PressureDrop => &[
                ("Pa", 1.0),
                ("kPa", 1e3),
                ("MPa", 1e6),
                ("bar", 1e5),
                ("mbar|hPa", 100.0),
                ("atm", ATMOSPHERE),
                ("psi|lbf/in2", POUND_FORCE / (0.0254 * 0.0254)),
                ("psf|lbf/ft2", POUND_FORCE / (FOOT * FOOT)),
                ("mmHg", MERCURY),
                ("inHg", 25.4 * MERCURY),
                ("Torr", ATMOSPHERE / 760.0),
                ("mmH2O", 9.806_65),
                ("inH2O", 25.4 * 9.806_65),
                ("kgf/cm2|kg/cm2", 98_066.5),
            ],
            Self::Temperature => &[
                ("K|kelvin|degK", 1.0),
                ("degC|C|Celsius", 1.0),
                ("degF|F|Fahrenheit", RANKINE),
                ("degR|°R|R", RANKINE),
            ],
            Self::MassFlow | Self::Flow => &[
                ("kg/s", 1.0),
                ("g/s", 1e-3),
                ("kg/min", 1.0 / 60.0),
                ("kg/h", 1.0 / 3600.0),
                ("t/h", 1.0 / 3.6),
                ("lbm/s|lb/s|pps", POUND),
                ("lbm/min|lb/min", POUND / 60.0),
                ("lbm/h|lb/h", POUND / 3600.0),
                ("slug/s", SLUG),
            ],
            Self::Density => &[
                ("kg/m3", 1.0),
                ("lbm/ft3|lb/ft3", POUND / (FOOT * FOOT * FOOT)),
                ("slug/ft3", SLUG / (FOOT * FOOT * FOOT)),
            ],
            Self::Energy => &[("J/kg", 1.0), ("kJ/kg", 1e3), ("Btu/lbm|Btu/lb", 2326.0)],
            Self::MolarMass => &[("kg/mol", 1.0), ("g/mol|kg/kmol|lbm/lbmol", 1e-3)],
            Self::Viscosity => &[
                ("Pa s", 1.0),
                ("mPa s|cP", 1e-3),
                ("uPa s|µPa s|μPa s", 1e-6),
                ("lbm/(ft s)", POUND / FOOT),
            ],
            Self::Power => {
                &[("W", 1.0), ("kW", 1e3), ("MW", 1e6), ("hp", 550.0 * FOOT * POUND_FORCE)]
            }
            Self::Torque => &[
                ("N m", 1.0),
                ("kN m", 1e3),
                ("lbf ft|ft lbf|lb ft|ft lb", POUND_FORCE * FOOT),
                ("lbf in|in lbf|lb in|in lb", POUND_FORCE * 0.0254),
            ],
            Self::Velocity => &[("m/s", 1.0), ("ft/s", FOOT)],
            Self::Swirl => &[("m2/s", 1.0), ("ft2/s", FOOT * FOOT)],
            Self::SpecificHeat => &[
                ("J/(kg K)", 1.0),
                ("kJ/(kg K)", 1e3),
                ("Btu/(lbm R)|Btu/(lb R)|Btu/(lbm F)|Btu/(lb F)", 4186.8),
                ("ft lbf/(slug R)", FOOT * FOOT / RANKINE),
                ("ft lbf/(lbm R)|ft lbf/(lb R)", FOOT * POUND_FORCE / (POUND * RANKINE)),
            ],
        }
    }

    /// Those that need more than a factor.
    fn relative_units(self) -> &'static [(Unit, Basis)] {
        match self {
            Self::Flow => &[
                (("m3/s", 1.0), Basis::Volume),
                (("m3/min", 1.0 / 60.0), Basis::Volume),
                (("m3/h|Am3/h", 1.0 / 3600.0), Basis::Volume),
                (("l/s", 1e-3), Basis::Volume),
                (("l/min|lpm", 1e-3 / 60.0), Basis::Volume),
                (("l/h", 1e-3 / 3600.0), Basis::Volume),
                (("gpm|US gpm|gal/min", US_GALLON / 60.0), Basis::Volume),
                (("CFM|ACFM|ICFM|ft3/min", CUBIC_FOOT / 60.0), Basis::Volume),
                (("ft3/s|cfs", CUBIC_FOOT), Basis::Volume),
                (("Nm3/s", 1.0), NORMAL),
                (("Nm3/min", 1.0 / 60.0), NORMAL),
                (("Nm3/h", 1.0 / 3600.0), NORMAL),
                (("Sm3/h", 1.0 / 3600.0), METRIC),
                (("Sm3/d|Sm3/day", 1.0 / 86_400.0), METRIC),
                (("scfm", CUBIC_FOOT / 60.0), IMPERIAL),
                (("scfh", CUBIC_FOOT / 3600.0), IMPERIAL),
                (("MMSCFD", 1e6 * CUBIC_FOOT / 86_400.0), IMPERIAL),
            ],
            Self::Ordinate => &[
                (("/c|/chord|over c|over chord", 1.0), Basis::Chord),
                (("% chord|%|% c|% of chord|/c %|pct|per cent", 0.01), Basis::Chord),
                (("/Cax|/cx|/bx|/axial chord|over cax|over axial chord", 1.0), Basis::AxialChord),
                (("% Cax|% axial chord|/Cax %", 0.01), Basis::AxialChord),
            ],
            _ => &[],
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Pure => "a pure number",
            Self::Length | Self::Ordinate => "length",
            Self::Area => "area",
            Self::Curvature => "curvature",
            Self::Angle => "angle",
            Self::Speed => "shaft speed",
            Self::Velocity => "velocity",
            Self::Pressure => "absolute pressure",
            Self::PressureDrop => "a difference of pressure",
            Self::Flow => "mass flow or volume flow",
            Self::Torque => "torque",
            Self::Temperature => "temperature",
            Self::MassFlow => "mass flow",
            Self::Density => "density",
            Self::Swirl => "r·Vθ",
            Self::Power => "power",
            Self::Energy => "specific energy",
            Self::MolarMass => "molar mass",
            Self::Viscosity => "dynamic viscosity",
            Self::SpecificHeat => "specific heat or entropy",
        }
    }

    /// The SI value of a number that carries no unit.
    pub fn bare(self, length_unit: f64) -> f64 {
        match self {
            Self::Length | Self::Ordinate => length_unit,
            Self::Area => length_unit * length_unit,
            Self::Curvature => 1.0 / length_unit,
            Self::Angle => DEGREE,
            Self::Speed => TAU / 60.0,
            _ => 1.0,
        }
    }

    fn all_units(self) -> impl Iterator<Item = (Unit, Basis)> {
        let plain = self.units().iter().map(|&unit| (unit, Basis::Plain));
        plain.chain(self.relative_units().iter().copied())
    }

    /// `wanted` is the essence of a unit.
    fn listed(self, wanted: &str) -> Option<Conversion> {
        let ((names, factor), basis) = self
            .all_units()
            .find(|((names, _), _)| names.split('|').any(|n| essence(n) == wanted))?;
        let zero = match names.get(..4) {
            Some("degC") => 273.15,
            Some("degF") => 459.67 * RANKINE,
            _ => 0.0,
        };
        Some(Conversion { factor, zero, basis })
    }

    /// The conversion from a unit to SI, if it is one of this dimension.
    pub fn find(self, name: &str) -> Option<Conversion> {
        let wanted = essence(name);
        let marked =
            |marks: &[&str]| marks.iter().find_map(|mark| self.listed(wanted.strip_suffix(mark)?));
        let absolute = || marked(&["a", "abs", "absolute"]);
        let gauge = || {
            let unit = marked(&["g", "gauge", "gage"])?;
            Some(Conversion { zero: ATMOSPHERE, basis: Basis::Gauge, ..unit })
        };
        self.listed(&wanted).or_else(|| match self {
            Self::Pressure => absolute().or_else(gauge),
            Self::PressureDrop => absolute(),
            _ => None,
        })
    }

    /// The same, or the cause and the remedy.
    pub fn unit(self, name: &str) -> Result<Conversion, (String, String)> {
        self.find(name).ok_or_else(|| {
            let shown: Vec<_> =
                self.all_units().filter_map(|((names, _), _)| names.split('|').next()).collect();
            let gauge =
                if self == Self::Pressure { "; or a gauge pressure, such as barg" } else { "" };
            (
                format!("{} is not a unit of {}", quoted(name.trim()), self.noun()),
                format!("use one of: {}{gauge}", shown.join(", ")),
            )
        })
    }

    /// Whether a text is a unit of anything that a table is likely to hold.
    pub fn is_any_unit(name: &str) -> bool {
        use Dimension::*;
        let usual =
            [Pure, Ordinate, Angle, Speed, Velocity, Pressure, Temperature, Flow, Swirl, Torque];
        name.len() < 30 && usual.iter().any(|dimension| dimension.find(name).is_some())
    }

    /// The SI value of text such as `1.01325 bar`.
    pub fn parse(self, text: &str, length_unit: f64) -> Result<f64, (String, String)> {
        Ok(self.quantity(text, length_unit)?.value)
    }

    /// The same, with the basis of its unit.
    pub fn quantity(self, text: &str, length_unit: f64) -> Result<Quantity, (String, String)> {
        let text = text::plain_number(text.trim());
        let text = text.as_ref();
        let numeric =
            text.find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c)).unwrap_or(text.len());
        let split = (1..=numeric.min(40))
            .rev()
            .find_map(|end| Some((text[..end].parse::<f64>().ok()?, &text[end..])));
        match split {
            None => Err((
                format!("{} is not a number", quoted(text)),
                "write a finite number, with a unit after it if you like".into(),
            )),
            Some((_, rest)) if rest.starts_with(',') => Err((
                format!("{} has a comma in its number", quoted(text)),
                "use a decimal point, and no separator for thousands".into(),
            )),
            Some((number, "")) => Ok(Conversion::plain(self.bare(length_unit)).apply(number)),
            Some((number, unit)) => Ok(self.unit(unit)?.apply(number)),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::formats) struct Conversion {
    pub factor: f64,
    pub zero: f64,
    pub basis: Basis,
}

impl Conversion {
    pub fn plain(factor: f64) -> Self {
        Self { factor, zero: 0.0, basis: Basis::Plain }
    }

    pub fn apply(self, number: f64) -> Quantity {
        Quantity { value: self.zero + self.factor * number, basis: self.basis }
    }
}

/// A unit without its letter case and punctuation, so that `J/(kg·K)` and `j/kg/k` agree.
fn essence(unit: &str) -> String {
    if matches!(unit.trim_matches([' ', '(', ')', '[', ']']), "°" | "º" | "˚") {
        return "deg".into();
    }
    let plain = unit.chars().flat_map(char::to_lowercase).map(|c| match c {
        '¹' => '1',
        '²' | '₂' => '2',
        '³' => '3',
        '℃' => 'c',
        '℉' => 'f',
        // The ordinal sign, which many keyboards have for the degree, counts as a letter.
        'º' => ' ',
        other => other,
    });
    let plain: String = plain.collect();
    let words = plain.split(|c: char| !c.is_alphanumeric() && c != '%').map(|word| match word {
        "sec" | "second" => "s",
        "minute" => "min",
        "hr" | "hour" => "h",
        "lbs" if plain.contains('/') => "lb",
        other => other,
    });
    words.collect()
}

#[cfg(test)]
mod tests {
    use super::Dimension::*;
    use approx::assert_relative_eq;

    #[test]
    fn units_convert_by_their_definitions() {
        for (dimension, text, si) in [
            (Pressure, "14.695949 psia", 101_325.0),
            (Pressure, "1.01325BAR", 101_325.0),
            (Temperature, "59 °F", 288.15),
            (Temperature, "518.67 R", 288.15),
            (Temperature, "15 degC", 288.15),
            (SpecificHeat, "1716.56 ft·lbf/(slug·°R)", 287.052),
            (Temperature, "15 ºC", 288.15),
            (Temperature, "−10 ℃", 263.15),
            (Pressure, "0 barg", 101_325.0),
            (Pressure, "-14 psig", 4798.4),
            (Pressure, "2 kPa (g)", 103_325.0),
            (Pressure, "2 bar abs", 2e5),
            (Pressure, "760 mmHg", 101_325.0),
            (Pressure, "29.92126 inHg", 101_325.0),
            (Pressure, "1.033227 kgf/cm²", 101_325.0),
            (MassFlow, "2 kg/sec", 2.0),
            (MassFlow, "3600 lbs/hr", 0.453_592),
            (Flow, "100 gpm", 6.309_02e-3),
            (Flow, "1000 CFM", 0.471_947),
            (Flow, "1 MMSCFD", 0.327_741),
            (Pure, "400 ppm", 4e-4),
            (Speed, "60", std::f64::consts::TAU),
            (Angle, "180°", std::f64::consts::PI),
            (Length, "2.5e1", 0.025),
            (MassFlow, "1 slug/s", 14.593_903),
        ] {
            assert_relative_eq!(dimension.parse(text, 1e-3).unwrap(), si, max_relative = 5e-6);
        }
    }

    #[test]
    fn wrong_units_are_refused() {
        for (dimension, text) in [
            (PressureDrop, "2 barg"),
            (MassFlow, "2 m3/s"),
            (Length, "3 kg"),
            (Pressure, "1,5 bar"),
            (Length, "NaN"),
            (Angle, "5 ?"),
        ] {
            assert!(dimension.parse(text, 1.0).is_err(), "{text}");
        }
    }
}
