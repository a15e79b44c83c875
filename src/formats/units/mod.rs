//! Units, and the values that each kind of quantity may take.

mod dimension;

use dimension::DEGREE;
pub(super) use dimension::{Basis, Conversion, Dimension, Quantity};

/// A dimension with the range, in SI, that makes sense for a key.
#[derive(Debug, Clone, Copy)]
pub(super) struct Kind {
    pub dimension: Dimension,
    pub range: [f64; 2],
}

const fn kind(dimension: Dimension, least: f64, most: f64) -> Kind {
    Kind { dimension, range: [least, most] }
}

impl Kind {
    pub const LENGTH: Self = kind(Dimension::Length, 1e-6, 100.0);
    pub const THICKNESS: Self = kind(Dimension::Length, 0.0, 100.0);
    pub const COORDINATE: Self = kind(Dimension::Length, -1e3, 1e3);
    pub const AREA: Self = kind(Dimension::Area, 1e-12, 1e4);
    pub const CURVATURE: Self = kind(Dimension::Curvature, -1e6, 1e6);
    pub const ANGLE: Self = Self::degrees(-88.0, 88.0);
    pub const THETA: Self = Self::degrees(-1080.0, 1080.0);
    pub const SPEED: Self = kind(Dimension::Speed, -1e6, 1e6);
    pub const VELOCITY: Self = kind(Dimension::Velocity, 1e-3, 3e3);
    pub const PRESSURE: Self = kind(Dimension::Pressure, 1e-2, 1e10);
    pub const PRESSURE_LOSS: Self = kind(Dimension::PressureDrop, 0.0, 1e10);
    pub const TEMPERATURE: Self = kind(Dimension::Temperature, 1.0, 1e4);
    pub const MASS_FLOW: Self = kind(Dimension::MassFlow, 1e-9, 1e7);
    /// In kg/s or m³/s, as the basis of its unit says.
    pub const FLOW: Self = kind(Dimension::Flow, 1e-9, 1e7);
    pub const DENSITY: Self = kind(Dimension::Density, 1e-6, 1e5);
    pub const SWIRL: Self = kind(Dimension::Swirl, -1e5, 1e5);
    pub const SPECIFIC_HEAT: Self = kind(Dimension::SpecificHeat, 1.0, 1e6);
    pub const ENTROPY_RISE: Self = kind(Dimension::SpecificHeat, 0.0, 1e5);
    pub const ENERGY: Self = kind(Dimension::Energy, -1e9, 1e9);
    pub const ENTROPY: Self = kind(Dimension::SpecificHeat, -1e6, 1e6);
    pub const MOLAR_MASS: Self = kind(Dimension::MolarMass, 1e-3, 1.5);
    pub const VISCOSITY: Self = kind(Dimension::Viscosity, 1e-7, 10.0);
    pub const POWER: Self = kind(Dimension::Power, 0.0, 1e10);
    pub const TORQUE: Self = kind(Dimension::Torque, -1e9, 1e9);
    pub const ROUGHNESS: Self = kind(Dimension::Length, 0.0, 2e-3);
    pub const FRACTION: Self = Self::pure(0.0, 1.0);

    pub const fn pure(least: f64, most: f64) -> Self {
        kind(Dimension::Pure, least, most)
    }

    pub const fn degrees(least: f64, most: f64) -> Self {
        kind(Dimension::Angle, least * DEGREE, most * DEGREE)
    }

    /// The value if it is in range, or the cause and the remedy.
    pub fn check(self, value: f64) -> Result<f64, (String, String)> {
        let [least, most] = self.range;
        if !value.is_finite() {
            return Err((
                format!("{value} is not a usable number"),
                "write a finite number".into(),
            ));
        }
        if value >= least - 1e-12 * least.abs() && value <= most + 1e-12 * most.abs() {
            return Ok(value);
        }
        let shown = |v: f64| self.show(v);
        let hint = if self.dimension == Dimension::Length { "; check `length_unit`" } else { "" };
        Err((
            format!("{} is out of range", shown(value)),
            format!("give a value from {} to {}{hint}", shown(least), shown(most)),
        ))
    }

    /// A value in the first unit of its dimension.
    pub fn show(self, value: f64) -> String {
        let (names, factor) =
            if self.dimension == Dimension::Pure { ("", 1.0) } else { self.dimension.units()[0] };
        let rounded: f64 = format!("{:.4e}", value / factor).parse().unwrap_or(value);
        let number = if (1e-4..1e7).contains(&rounded.abs()) || rounded == 0.0 {
            rounded.to_string()
        } else {
            format!("{rounded:e}")
        };
        format!("{number} {}", names.split('|').next().unwrap_or("")).trim_end().into()
    }
}
