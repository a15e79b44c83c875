//! The machine as a row of a table sets it.

use super::performance::overall::{STANDARD_TEMPERATURE, correction};
use crate::cases::{FlowRate, MapPlan, Reading, SpeedBasis};
use crate::fluid::State;
use crate::machine::{Machine, Target};
use crate::results::{PointCause, Status, Verdict};

/// √θ, by which a speed is over its corrected one.
fn root_theta(temperature: f64) -> f64 {
    (temperature / STANDARD_TEMPERATURE).sqrt()
}

impl Reading {
    /// The file's machine at this row's speed and inlet state.
    pub(crate) fn machine(&self, machine: &Machine) -> Result<Machine, Verdict> {
        let failed = |cause, message| Verdict::new(Status::Failed, cause, message);
        let mut set = at_speed(machine, self.speed(machine))
            .map_err(|message| failed(PointCause::Speed, message))?;
        if let [Some(_), _] | [_, Some(_)] = self.inlet {
            let [pressure, temperature] = self.inlet;
            set.inlet =
                set.inlet.with_totals(&set.fluid, pressure, temperature).map_err(|error| {
                    let remedy = "check the units of this row's inlet pressure and temperature";
                    failed(PointCause::Fluid, format!("{error}; {remedy}"))
                })?;
            set.fluid = set.fluid.tabulated(&set.inlet.reference);
        }
        Ok(set)
    }

    /// Rows of one table with one key have one machine, and so lie on one speed line.
    pub(crate) fn line_key(&self) -> [u64; 3] {
        let [pressure, temperature] = self.inlet.map(|given| given.map_or(0, f64::to_bits));
        [self.shaft_speed.to_bits(), pressure, temperature]
    }

    /// For the machine as this row sets it. Of several, a compressor takes the flow and a turbine
    /// the pressure ratio, since those fix their points best.
    pub(crate) fn target(&self, machine: &Machine) -> Result<Target, Verdict> {
        let flow = self.flow(machine, &machine.inlet.reference).map_err(|why| {
            let message = format!("{why}; give a mass flow or an actual volume flow");
            Verdict::new(Status::Failed, PointCause::Fluid, message)
        })?;
        let by_flow = flow.map(Target::MassFlow);
        let by_ratio = self.pressure_ratio[1]
            .map(Target::PressureRatioTs)
            .or(self.pressure_ratio[0].map(Target::PressureRatio));
        let target =
            if machine.is_compressor() { by_flow.or(by_ratio) } else { by_ratio.or(by_flow) };
        Ok(target.expect("the reader refuses a row that has neither"))
    }

    /// For the file's machine. `None` if the row has no flow, or no state that gives one.
    pub(crate) fn corrected_flow(&self, machine: &Machine) -> Option<f64> {
        let own = machine.inlet.reference;
        let [pressure, temperature] =
            [self.inlet[0].unwrap_or(own.pressure), self.inlet[1].unwrap_or(own.temperature)];
        let inlet = match self.inlet {
            [None, None] => Some(own),
            _ => machine.fluid.at_pt(pressure, temperature).ok(),
        };
        let mass_flow = inlet.and_then(|inlet| self.flow(machine, &inlet).ok()?);
        self.corrected_mass_flow
            .or(inlet.zip(mass_flow).map(|(inlet, flow)| flow * correction(&inlet)))
    }

    /// The shaft's, for the file's machine.
    pub(crate) fn speed(&self, machine: &Machine) -> f64 {
        let of_file = machine.inlet.reference.temperature;
        let own = self.inlet[1].unwrap_or(of_file);
        self.shaft_speed
            * match self.speed_basis {
                SpeedBasis::Physical => 1.0,
                SpeedBasis::Corrected => root_theta(own),
                SpeedBasis::Share => machine.shafts[0].speed,
                SpeedBasis::CorrectedShare => machine.shafts[0].speed * (own / of_file).sqrt(),
            }
    }

    fn flow(&self, machine: &Machine, inlet: &State) -> Result<Option<f64>, String> {
        let given = self.mass_flow.map(FlowRate::Mass).or(self.volume_flow);
        let physical = given.map(|rate| rate.mass(&machine.fluid, inlet)).transpose()?;
        Ok(physical.or(self.corrected_mass_flow.map(|flow| flow / correction(inlet))))
    }
}

impl MapPlan {
    /// Fractions of the file's speed. Measurements at another inlet temperature lie on the line
    /// of their corrected speed.
    pub(crate) fn lines_of(&self, machine: &Machine) -> Vec<f64> {
        let of_file = machine.inlet.reference.temperature;
        self.lines(|reading| {
            let heating = reading.inlet[1].map_or(1.0, |own| own / of_file);
            reading.speed(machine) / (machine.shafts[0].speed * heating.sqrt())
        })
    }
}

pub(super) fn at_speed(machine: &Machine, shaft_speed: f64) -> Result<Machine, String> {
    if shaft_speed * machine.shafts[0].speed < 0.0 {
        return Err(
            "this speed has the other sign than the file's, for which the blades are made".into()
        );
    }
    machine.at_speed(shaft_speed).map_err(|(index, error)| {
        format!("{} cannot be set for this speed: {error}", machine.components[index].name)
    })
}
