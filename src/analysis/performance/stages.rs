//! The performance of each stage.

use super::overall::{Sense, efficiency};
use crate::flow::Flow;
use crate::machine::Machine;
use crate::results::StageResult;

pub(crate) fn stages(machine: &Machine, flow: &Flow) -> Vec<StageResult> {
    let rotors: Vec<usize> =
        machine.rows().filter(|(_, row)| row.shaft.is_some()).map(|(index, _)| index).collect();
    let (sense, count) = (Sense::of(machine), machine.components.len());
    // The first component of a stage, and the total state ahead of it.
    let start = |stage: usize| match stage {
        0 => (0, &flow.inlet.total),
        _ if stage == rotors.len() => (count, &flow.exit.total),
        _ => {
            let first = if machine.is_compressor() { rotors[stage] } else { rotors[stage - 1] + 1 };
            (first, &flow.means[flow.ranges[first][0]].total)
        }
    };
    let stage = |(stage, &rotor): (usize, &usize)| {
        let ((first, inlet), (next, exit)) = (start(stage), start(stage + 1));
        let (own, parts) = (&machine.components[rotor], &machine.components[first..next]);
        let [before, after] = flow.ranges[rotor].map(|station| flow.means[station].total.enthalpy);
        let work = if own.shaft_speed() == 0.0 { 0.0 } else { after - before };
        let is_cooled = parts.iter().any(|part| part.coolant.is_some());
        let ideal = machine.fluid.at_ps(exit.pressure, inlet.entropy, exit).ok();
        let mass_flow = flow.mass_flow * parts[0].flow[0];
        StageResult {
            rotor: own.name.clone(),
            mass_flow,
            volume_flow: mass_flow / inlet.density,
            pressure_ratio_tt: sense.ratio(inlet.pressure, exit.pressure),
            efficiency_tt: (ideal.map(|ideal| ideal.enthalpy - inlet.enthalpy))
                .filter(|&head| !is_cooled && sense.has_efficiency(head, work))
                .map(|head| efficiency(head, work)),
            work,
            power: flow.mass_flow * own.flow[0] * work.abs(),
            exit_total_pressure: exit.pressure,
            exit_total_temperature: exit.temperature,
        }
    };
    rotors.iter().enumerate().map(stage).collect()
}
