//! The performance of the whole machine and of its shafts.

use super::mechanics;
use crate::flow::Flow;
use crate::fluid::{Fluid, State};
use crate::machine::{Machine, Row};
use crate::models::Budget;
use crate::results::{Overall, ShaftResult, rpm};

/// The standard day to which flow and speed are corrected.
const STANDARD_PRESSURE: f64 = 101_325.0;
pub(crate) const STANDARD_TEMPERATURE: f64 = 288.15;
/// Work below this fraction of the kinetic energy is none, and gives no efficiency.
const NO_WORK: f64 = 1e-7;

/// The way in which a machine is meant to change the pressure. It holds all along a speed line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    Compression,
    Expansion,
}

impl Sense {
    pub fn of(machine: &Machine) -> Self {
        if machine.is_compressor() { Self::Compression } else { Self::Expansion }
    }

    pub fn ratio(self, inlet: f64, exit: f64) -> f64 {
        if self == Self::Compression { exit / inlet } else { inlet / exit }
    }

    /// A `rise` of enthalpy, positive if it goes the way that is meant.
    fn head(self, rise: f64) -> f64 {
        if self == Self::Compression { rise } else { -rise }
    }

    /// Whether an `ideal` and a `real` rise of enthalpy both go that way.
    pub fn has_efficiency(self, ideal: f64, real: f64) -> bool {
        self.head(ideal) > 0.0 && self.head(real) > 0.0
    }
}

/// From an `ideal` and a `real` rise of enthalpy.
pub(super) fn efficiency(ideal: f64, real: f64) -> f64 {
    if real > 0.0 { ideal / real } else { real / ideal }
}

/// A row's torque on the fluid, per unit of the machine's mass flow.
fn torque(machine: &Machine, flow: &Flow, budgets: &[Budget], (index, row): (usize, &Row)) -> f64 {
    let [before, after] =
        flow.ranges[index].map(|station| flow.mass_mean(station, |point| point.swirl));
    let parasitic =
        if row.shaft_speed == 0.0 { 0.0 } else { budgets[index].heat / row.shaft_speed };
    machine.components[index].flow[0] * (after - before + parasitic)
}

pub(crate) fn shafts(machine: &Machine, flow: &Flow, budgets: &[Budget]) -> Vec<ShaftResult> {
    let shafts = machine.shafts.iter().enumerate().filter_map(|(number, shaft)| {
        let rotors = || machine.rows().filter(|(_, row)| row.shaft == Some(number));
        let torque = flow.mass_flow
            * rotors()
                .map(|rotor| torque(machine, flow, budgets, rotor))
                .reduce(|a, b| a + b)?
                .abs();
        let thrust = rotors()
            .map(|(index, _)| mechanics::thrust(flow, index, &machine.components[index]))
            .sum();
        Some(ShaftResult {
            name: shaft.name.clone(),
            speed_rpm: rpm(shaft.speed),
            power: torque * shaft.speed.abs(),
            torque,
            thrust,
        })
    });
    shafts.collect()
}

/// The edge of a rotor with the larger mean radius, whose blade speed measures its work.
pub(crate) fn outer_edge(flow: &Flow, component: usize) -> (usize, f64) {
    let [inlet, exit] =
        flow.ranges[component].map(|i| (i, flow.mass_mean(i, |point| point.place.r())));
    if exit.1 > 1.05 * inlet.1 { exit } else { inlet }
}

/// What a mass flow is multiplied by to correct it to the standard day.
pub(crate) fn correction(inlet: &State) -> f64 {
    (inlet.temperature / STANDARD_TEMPERATURE).sqrt() * STANDARD_PRESSURE / inlet.pressure
}

/// Per unit of the inlet's flow: the rise of enthalpy of all streams, and the same if each went
/// without loss to the pressure at which it leaves. The main stream leaves at `pressure`.
fn stream_work(machine: &Machine, flow: &Flow, pressure: f64) -> (f64, Option<f64>) {
    let (inlet, exit) = (&flow.inlet.total, &flow.exit.total);
    let ideal = |from: &State, pressure: f64| {
        Some(machine.fluid.at_ps(pressure, from.entropy, exit).ok()?.enthalpy - from.enthalpy)
    };
    let (mut real, mut best, mut main) = (0.0, Some(0.0), 1.0);
    let mut add = |share: f64, from: &State, to: &State, pressure: f64| {
        real += share * (to.enthalpy - from.enthalpy);
        best = best.zip(ideal(from, pressure)).map(|(sum, ideal)| sum + share * ideal);
    };
    for (component, [_, station]) in machine.components.iter().zip(&flow.ranges) {
        component
            .coolant
            .inspect(|coolant| add(coolant.flow_fraction, &coolant.total, exit, pressure));
        if component.bleed() > 1e-12 {
            let bled = &flow.means[*station].total;
            add(component.bleed(), inlet, bled, bled.pressure);
            main -= component.bleed();
        }
    }
    add(main, inlet, exit, pressure);
    (real, best)
}

pub(crate) fn overall(machine: &Machine, flow: &Flow, budgets: &[Budget]) -> Overall {
    let (mass_flow, inlet, exit) = (flow.mass_flow, &flow.inlet.total, &flow.exit.total);
    let torque_of = |rotor| torque(machine, flow, budgets, rotor);
    let by_rotors: f64 = machine.rows().map(|rotor| rotor.1.shaft_speed * torque_of(rotor)).sum();
    let kinetic = flow.mass_mean(0, |point| point.velocity(0.0).powi(2));
    let works = by_rotors.abs() > NO_WORK * kinetic;
    let compresses = works && by_rotors > 0.0;

    let ((work, head), (_, static_head)) =
        (stream_work(machine, flow, exit.pressure), stream_work(machine, flow, flow.exit.pressure));
    let sense = Sense::of(machine);
    let ratio = |pressure: f64| sense.ratio(inlet.pressure, pressure);
    // Where the ideal end state is missing, the pressures still tell which way the head goes.
    let is_useful =
        works && sense.has_efficiency(head.unwrap_or(exit.pressure - inlet.pressure), work);
    let quotient = |ideal: f64, real: f64| is_useful.then(|| efficiency(ideal, real));
    let uncooled = machine.components.iter().all(|component| component.coolant.is_none());
    let polytropic =
        (works && uncooled).then(|| polytropic_head(&machine.fluid, inlet, exit)).flatten();

    let rotors: Vec<(f64, f64)> = machine
        .rows()
        .filter(|(_, row)| row.shaft_speed != 0.0)
        .map(|(index, row)| (row.shaft_speed.abs(), outer_edge(flow, index).1))
        .collect();
    let squares: f64 =
        rotors.iter().map(|(shaft_speed, radius)| (shaft_speed * radius).powi(2)).sum();
    let volume_flow = mass_flow / inlet.density.min(exit.density);
    let (speed_rpm, power, bearings) =
        (rpm(machine.shafts[0].speed), mass_flow * by_rotors.abs(), machine.bearings);
    Overall {
        speed_rpm,
        mass_flow,
        exit_mass_flow: mass_flow * machine.components[machine.components.len() - 1].flow[1],
        pressure_ratio_tt: ratio(exit.pressure),
        pressure_ratio_ts: ratio(flow.exit.pressure),
        efficiency_tt: head.and_then(|head| quotient(head, work)),
        efficiency_ts: static_head.and_then(|head| quotient(head, work)),
        polytropic_efficiency_tt: polytropic
            .and_then(|head| quotient(head, exit.enthalpy - inlet.enthalpy)),
        power,
        parasitic_power: machine
            .rows()
            .map(|(index, _)| mass_flow * machine.components[index].flow[0] * budgets[index].heat)
            .fold(0.0, |a, b| a + b),
        shaft_power: if compresses || !works {
            power / bearings.efficiency + bearings.power
        } else {
            power * bearings.efficiency - bearings.power
        },
        torque: mass_flow
            * machine
                .rows()
                .filter(|(_, row)| row.shaft == Some(0))
                .map(torque_of)
                .sum::<f64>()
                .abs(),
        work,
        isentropic_head: head.map(|rise| sense.head(rise)),
        polytropic_head: polytropic.map(|rise| sense.head(rise)),
        corrected_mass_flow: mass_flow * correction(inlet),
        corrected_speed_rpm: speed_rpm * (STANDARD_TEMPERATURE / inlet.temperature).sqrt(),
        flow_coefficient: rotors.first().map(|(shaft_speed, radius)| {
            mass_flow / (inlet.density * 4.0 * shaft_speed * radius.powi(3))
        }),
        work_coefficient: rotors.first().map(|_| work.abs() / squares),
        velocity_ratio: static_head
            .filter(|&head| head < 0.0 && works && !machine.is_compressor())
            .map(|head| (-0.5 * squares / head).sqrt()),
        specific_speed: rotors.first().zip(head).filter(|_| is_useful).map(
            |((shaft_speed, _), head)| shaft_speed * volume_flow.sqrt() / head.abs().powf(0.75),
        ),
        mass_imbalance: flow
            .means
            .iter()
            .map(|mean| (mean.mass_flow / mass_flow - 1.0).abs())
            .fold(0.0, f64::max),
        energy_imbalance: (work - by_rotors).abs() / by_rotors.abs().max(kinetic),
        exit_total_pressure: Some(exit.pressure),
        exit_total_temperature: Some(exit.temperature),
        exit_pressure: Some(flow.exit.pressure),
        volume_flow: Some(mass_flow / inlet.density),
    }
}

/// ∫dp/ρ along the path on which T ds is a fixed share of dh. `None` if it leaves the fluid's range.
fn polytropic_head(fluid: &Fluid, inlet: &State, exit: &State) -> Option<f64> {
    const STEPS: usize = 8;
    let (work, rise) = (exit.enthalpy - inlet.enthalpy, exit.entropy - inlet.entropy);
    let step = work / STEPS as f64;
    let mut wasted = rise * 0.5 * (inlet.temperature + exit.temperature) / work;
    for _ in 0..4 {
        // The classical Runge-Kutta rule on ds/dh = wasted / T.
        let (mut here, mut coldness) = (*inlet, 0.0);
        for _ in 0..STEPS {
            let ahead = |share: f64, rate: f64| {
                fluid
                    .at_hs(
                        here.enthalpy + share * step,
                        here.entropy + share * step * wasted * rate,
                        &here,
                    )
                    .ok()
            };
            let first = here.temperature.recip();
            let second = ahead(0.5, first)?.temperature.recip();
            let third = ahead(0.5, second)?.temperature.recip();
            let mean =
                (first + 2.0 * (second + third) + ahead(1.0, third)?.temperature.recip()) / 6.0;
            coldness += mean / STEPS as f64;
            here = ahead(1.0, mean)?;
        }
        wasted = rise / (work * coldness);
    }
    Some(work * (1.0 - wasted))
}
