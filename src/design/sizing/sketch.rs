//! A machine that has been sized but not solved, and its stage file.

use super::check::{Check, breach, figure};
use crate::cases::Duty;

#[derive(Debug, Clone, Default)]
pub(super) struct Sketch {
    pub shaft_speed: f64,
    /// Of the largest rotor.
    pub radius: f64,
    /// Each is a line of the stage file.
    pub components: Vec<String>,
    pub checks: Vec<Check>,
    /// A Mach number over that at which one more stage is usual.
    pub strain: f64,
}

pub(super) fn mm(length: f64) -> String {
    figure(1e3 * length, 5)
}

pub(super) fn degrees(angle: f64) -> String {
    format!("{:.2}", angle.to_degrees())
}

impl Sketch {
    pub fn add_limits(&mut self, Duty { limits, shaft_speed, .. }: &Duty) {
        let rpm = |shaft_speed: f64| shaft_speed * 30.0 / std::f64::consts::PI;
        self.checks.extend([
            Check::most(
                "tip_speed",
                self.shaft_speed * self.radius,
                limits.tip_speed,
                match shaft_speed {
                    Some(_) => "Raise the limit, lower the speed, or allow more stages",
                    None => "Raise the limit, or allow more stages",
                },
            ),
            Check::most(
                "diameter",
                2.0 * self.radius,
                limits.diameter,
                "Raise the limit, or give a higher `speed`",
            ),
            Check::least(
                "rotor_diameter",
                2.0 * self.radius,
                0.02,
                "The correlations do not hold for so small a machine",
            ),
        ]);
        if shaft_speed.is_none() || self.shaft_speed > limits.shaft_speed {
            self.checks.push(Check::most(
                "speed",
                rpm(self.shaft_speed),
                rpm(limits.shaft_speed),
                "Raise the limit, or allow more stages",
            ));
        }
    }

    pub fn is_easy(&self) -> bool {
        self.strain <= 1.0 && breach(&self.checks).is_none()
    }

    pub fn text(&self, duty: &Duty, choices: impl Iterator<Item = (&'static str, f64)>) -> String {
        let choices = choices.skip(usize::from(duty.shaft_speed.is_some()));
        let choices: String = choices
            .map(|(name, value)| format!("//   {}: {}\n", name.replace('_', " "), figure(value, 3)))
            .collect();
        let ratio = if duty.to_static { "pressure_ratio_ts" } else { "pressure_ratio" };
        let target = match duty.kind.compresses() {
            true => format!("mass_flow: {}", duty.mass_flow),
            false => format!("{ratio}: {}", duty.pressure_ratio),
        };
        let components: String = self
            .components
            .iter()
            .flat_map(|own| own.lines())
            .map(|line| format!("        {line}\n"))
            .collect();
        format!(
            "// Sized by bladerow for {} kg/s at a {} of {}, from these choices:
{choices}// Angles are those of the blades, from the meridional direction. A list runs from hub to shroud.
Machine(
    format: 1,
    name: {:?},
{}    inlet: (total_pressure: {}, total_temperature: {}),
    operating_point: (speed: \"{} rpm\", {target}),
    length_unit: mm,
    components: [
{components}    ],
)
",
            duty.mass_flow,
            ratio.replace("_ts", " (total to static)").replace('_', " "),
            duty.pressure_ratio,
            duty.name,
            duty.fluid_lines,
            figure(duty.inlet.pressure, 9),
            figure(duty.inlet.temperature, 9),
            figure(self.shaft_speed * 30.0 / std::f64::consts::PI, 6),
        )
    }
}
