//! What the four kinds of machine share: their choices, the states on the way, and the text.

use super::Refusal;
use crate::cases::Duty;
use crate::fluid::{FluidError, State};
use crate::numerics::least_by;

/// The search keeps this share of each limit free, for the trimming that follows it.
const RESERVE: f64 = 0.025;

/// A number that the search may choose.
pub(super) struct DesignVariable {
    pub name: &'static str,
    pub usual: f64,
    pub range: [f64; 2],
}

pub(super) const fn variable(
    name: &'static str,
    least: f64,
    usual: f64,
    most: f64,
) -> DesignVariable {
    DesignVariable { name, usual, range: [least, most] }
}

pub(super) struct Sizer {
    /// The first sets the speed, unless the duty does.
    pub variables: &'static [DesignVariable],
    pub efficiency: f64,
    /// In a stage.
    pub rows: usize,
    pub most_stages: usize,
    pub size: fn(&Process, &[f64], usize) -> Result<Sketch, FluidError>,
}

/// What the solvers tell the sizing.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tune {
    pub efficiency: f64,
    /// On a compressor's work, and on a turbine's flow areas.
    pub scale: f64,
}

impl Sizer {
    pub fn variables(&self, duty: &Duty) -> impl Iterator<Item = (usize, &DesignVariable)> {
        self.variables.iter().enumerate().skip(usize::from(duty.shaft_speed.is_some()))
    }

    pub fn usual(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.usual).collect()
    }

    pub fn departure(&self, choices: &[f64]) -> f64 {
        let each = self.variables.iter().zip(choices);
        each.map(|(variable, own)| {
            ((own - variable.usual) / (variable.range[1] - variable.range[0])).powi(2)
        })
        .sum()
    }

    pub fn named<'a>(
        &'a self,
        choices: &'a [f64],
    ) -> impl Iterator<Item = (&'static str, f64)> + 'a {
        self.variables.iter().map(|variable| variable.name).zip(choices.iter().copied())
    }

    pub fn first_tune(&self) -> Tune {
        Tune { efficiency: self.efficiency, scale: 1.0 }
    }
}

/// The total states from the inlet to the exit, at the efficiency that is assumed.
pub(super) struct Process<'a> {
    pub duty: &'a Duty,
    pub scale: f64,
    /// The magnitudes of the change of enthalpy, without loss and with it.
    pub head: f64,
    pub work: f64,
    exit: State,
}

impl<'a> Process<'a> {
    fn exit_pressure(duty: &Duty) -> f64 {
        duty.inlet.pressure * duty.pressure_ratio.powi(if duty.kind.compresses() { 1 } else { -1 })
    }

    pub fn isentropic_head(duty: &Duty) -> Result<f64, FluidError> {
        let ideal = duty.fluid.at_ps(Self::exit_pressure(duty), duty.inlet.entropy, &duty.inlet)?;
        Ok((ideal.enthalpy - duty.inlet.enthalpy).abs())
    }

    pub fn new(duty: &'a Duty, Tune { efficiency, scale }: Tune) -> Result<Self, FluidError> {
        let head = Self::isentropic_head(duty)?;
        let rise = if duty.kind.compresses() { head / efficiency } else { -head * efficiency };
        // Three tenths of what a turbine's static efficiency lacks leave as speed.
        let leaving = if duty.to_static { 0.3 * (head + rise) } else { 0.0 };
        let moving = duty.fluid.at_ph(
            Self::exit_pressure(duty),
            duty.inlet.enthalpy + rise - leaving,
            &duty.inlet,
        )?;
        Ok(Self {
            duty,
            scale,
            head,
            work: rise.abs(),
            exit: duty.fluid.total(&moving, (2.0 * leaving).sqrt())?,
        })
    }

    /// The static state at a speed, after these shares of the work and of the loss.
    pub fn state(&self, work: f64, loss: f64, speed: f64) -> Result<State, FluidError> {
        let (inlet, exit) = (&self.duty.inlet, &self.exit);
        let warming = exit.temperature / inlet.temperature - 1.0;
        let share =
            if warming.abs() > 1e-6 { (warming * loss).ln_1p() / warming.ln_1p() } else { loss };
        self.duty.fluid.at_hs(
            inlet.enthalpy + work * (exit.enthalpy - inlet.enthalpy) - 0.5 * speed * speed,
            inlet.entropy + share * (exit.entropy - inlet.entropy),
            inlet,
        )
    }
}

/// A value against its limit.
#[derive(Debug, Clone)]
pub(super) struct Check {
    limit: &'static str,
    /// By what share of the limit the value breaks it.
    excess: f64,
    words: String,
    remedy: &'static str,
}

impl Check {
    fn new(
        limit: &'static str,
        [value, bound]: [f64; 2],
        excess: f64,
        remedy: &'static str,
    ) -> Self {
        let (scale, unit) = match limit {
            "tip_speed" => (1.0, " m/s"),
            "speed" => (1.0, " rpm"),
            "diameter" | "rotor_diameter" | "blade_height" => (1e3, " mm"),
            _ => (1.0, ""),
        };
        let words = format!(
            "the {} would be {}{unit}, against a limit of {}{unit}",
            limit.replace('_', " "),
            figure(scale * value, 3),
            figure(scale * bound, 3)
        );
        Self { limit, excess: if excess.is_nan() { 1e3 } else { excess }, words, remedy }
    }

    pub fn most(limit: &'static str, value: f64, bound: f64, remedy: &'static str) -> Self {
        Self::new(limit, [value, bound], value / bound - 1.0, remedy)
    }

    pub fn least(limit: &'static str, value: f64, bound: f64, remedy: &'static str) -> Self {
        Self::new(limit, [value, bound], 1.0 - value / bound, remedy)
    }

    pub fn margin(limit: &'static str, value: f64, bound: f64) -> Self {
        Self::new(
            limit,
            [value, bound],
            (bound - value) / (bound + 0.2),
            "Ask for less, or give more `stages`",
        )
    }
}

/// A machine that has been sized but not solved.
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

fn figure(value: f64, digits: i32) -> String {
    let places = (digits - 1 - value.abs().max(1e-9).log10().floor() as i32).clamp(0, 9) as usize;
    let text = format!("{value:.places$}");
    if places > 0 { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

pub(super) fn mm(length: f64) -> String {
    figure(1e3 * length, 5)
}

pub(super) fn degrees(angle: f64) -> String {
    format!("{:.2}", angle.to_degrees())
}

impl Sketch {
    pub fn add_limits(&mut self, Duty { limits, shaft_speed: speed, .. }: &Duty) {
        let rpm = |speed: f64| speed * 30.0 / std::f64::consts::PI;
        self.checks.extend([
            Check::most(
                "tip_speed",
                self.shaft_speed * self.radius,
                limits.tip_speed,
                match speed {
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
        if speed.is_none() || self.shaft_speed > limits.shaft_speed {
            self.checks.push(Check::most(
                "speed",
                rpm(self.shaft_speed),
                rpm(limits.shaft_speed),
                "Raise the limit, or allow more stages",
            ));
        }
    }

    /// In points of efficiency, so that no gain pays for a broken limit.
    pub fn penalty(&self) -> f64 {
        self.checks.iter().map(|check| 3.0 * (check.excess + RESERVE).max(0.0)).sum()
    }

    pub fn is_easy(&self) -> bool {
        self.strain <= 1.0 && self.breach().is_none()
    }

    pub fn breach(&self) -> Option<Refusal> {
        let worst =
            least_by(&self.checks, |check| -check.excess).filter(|check| check.excess > 0.0)?;
        Some(Refusal { limit: worst.limit, message: format!("{}. {}", worst.words, worst.remedy) })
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
