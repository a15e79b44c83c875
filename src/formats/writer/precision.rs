//! The units and the digits in which quantities are written.

use super::syntax::Ron;
use crate::results::rpm;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Rounding {
    /// The shortest number that is read back as the same one.
    Exact,
    /// So many decimal places.
    Places(usize),
    /// The same, without zeros at the end.
    UpToPlaces(usize),
    /// So many significant digits, but every whole one and at most nine places.
    Digits(i32),
    /// So many places, and an exponent.
    Scientific(usize),
}

impl Rounding {
    pub fn show(self, value: f64) -> String {
        match self {
            Self::Exact => value.to_string(),
            Self::Places(places) | Self::UpToPlaces(places @ 0) => format!("{value:.places$}"),
            Self::UpToPlaces(places) => {
                format!("{value:.places$}").trim_end_matches('0').trim_end_matches('.').into()
            }
            Self::Digits(digits) => {
                let magnitude = value.abs().max(1e-9).log10().floor() as i32;
                Self::UpToPlaces((digits - 1 - magnitude).clamp(0, 9) as usize).show(value)
            }
            Self::Scientific(places) => format!("{value:.places$e}"),
        }
    }

    pub(super) fn number(self, value: f64) -> Ron {
        Ron::Atom(self.show(value))
    }

    pub(super) fn degrees(self, radians: f64) -> Ron {
        self.number(radians.to_degrees())
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum LengthUnit {
    Metre,
    Millimetre,
}

/// How a file gives each kind of quantity.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Precision {
    pub length_unit: LengthUnit,
    /// Areas too.
    pub length: Rounding,
    pub clearance: Rounding,
    /// Of blades and of the flow, in degrees.
    pub angle: Rounding,
    /// In rpm.
    pub shaft_speed: Rounding,
    pub total_pressure: Rounding,
    pub total_temperature: Rounding,
    /// The mass flow, pressure or ratio that fixes the operating point.
    pub target: Rounding,
}

/// Of a blade's coordinates, in radians.
pub(super) const THETA: Rounding = Rounding::Places(8);
/// Of r·Vθ.
pub(super) const SWIRL: Rounding = Rounding::Scientific(6);
/// Of a fraction of a span, a chord or a wall.
pub(super) const FRACTION: Rounding = Rounding::UpToPlaces(4);
/// Of a bend, in degrees.
pub(super) const TURN: Rounding = Rounding::Digits(5);
/// Of a change of camber, in degrees.
pub(super) const RECAMBER: Rounding = Rounding::Places(3);

impl Precision {
    /// For dimensions that a designer will read and change.
    pub const DIMENSIONS: Self = Self {
        length_unit: LengthUnit::Millimetre,
        length: Rounding::Digits(5),
        clearance: Rounding::Digits(5),
        angle: Rounding::Places(2),
        shaft_speed: Rounding::Digits(6),
        total_pressure: Rounding::Digits(9),
        total_temperature: Rounding::Digits(9),
        target: Rounding::Exact,
    };

    /// For coordinates that splines pass through, and a flow that was given.
    pub const COORDINATES: Self = Self {
        length_unit: LengthUnit::Metre,
        length: Rounding::Places(9),
        clearance: Rounding::Exact,
        angle: Rounding::Places(4),
        shaft_speed: Rounding::UpToPlaces(6),
        total_pressure: Rounding::Exact,
        total_temperature: Rounding::Exact,
        target: Rounding::Exact,
    };

    /// For an inlet state that was computed, whose last digits mean nothing.
    pub fn with_computed_inlet(self) -> Self {
        Self { total_pressure: Rounding::Places(2), total_temperature: Rounding::Places(4), ..self }
    }

    /// The same, for the target.
    pub fn with_computed_target(self) -> Self {
        Self { target: Rounding::Scientific(6), ..self }
    }

    /// The value of `length_unit`, unless it is the default.
    pub(super) fn unit_name(&self) -> Option<Ron> {
        (self.length_unit == LengthUnit::Millimetre).then(|| Ron::word("mm"))
    }

    fn in_unit(&self, metres: f64) -> f64 {
        match self.length_unit {
            LengthUnit::Metre => metres,
            LengthUnit::Millimetre => 1e3 * metres,
        }
    }

    pub(super) fn length(&self, metres: f64) -> Ron {
        self.length.number(self.in_unit(metres))
    }

    pub(super) fn area(&self, square_metres: f64) -> Ron {
        self.length(self.in_unit(square_metres))
    }

    pub(super) fn clearance(&self, metres: f64) -> Ron {
        self.clearance.number(self.in_unit(metres))
    }

    pub(super) fn angle(&self, radians: f64) -> Ron {
        self.angle.degrees(radians)
    }

    pub(super) fn shaft_speed(&self, radians_per_second: f64) -> Ron {
        Ron::text(&(self.shaft_speed.show(rpm(radians_per_second)) + " rpm"))
    }
}
