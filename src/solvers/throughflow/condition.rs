//! The equation that fixes the operating point.

use super::StationFailure;
use super::field::Scales;
use super::grid::Grid;
use super::node::{Field, Node, area_mean_pressure};
use crate::machine::Volutes;
use crate::numerics::{Dual, trapezoid_weights};

/// The quantity that fixes the operating point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Measure {
    MassFlow,
    ExitPressure,
    /// The exit's total pressure over the inlet's.
    TotalRatio,
    /// The exit's static pressure over the inlet's total.
    StaticRatio,
    /// Mass flow over exit pressure. It rises all along a speed line, the choked part too.
    Throttle,
}

impl Measure {
    /// 1 if it rises as the throttle opens, and otherwise -1.
    pub fn sense(self) -> f64 {
        if matches!(self, Self::MassFlow | Self::Throttle) { 1.0 } else { -1.0 }
    }
}

/// A measure and the logarithm of its value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Condition(pub Measure, pub f64);

impl Grid<'_> {
    /// The logarithm of a measure.
    pub(super) fn measure<'t>(
        &self,
        field: &Field<'t>,
        measure: Measure,
        mass_flow: Dual<'t>,
        scales: Scales,
    ) -> Result<Dual<'t>, StationFailure> {
        let last = field.len() - 1;
        let total = |station: usize| {
            let (nodes, weights) = (&field[station], trapezoid_weights(&self.stream));
            let mean = |value: fn(&Node<'t>) -> Dual<'t>| {
                nodes.iter().zip(&weights).map(|(node, &w)| value(node) * w).sum()
            };
            let middle = &nodes[nodes.len() / 2];
            self.thermo(
                mean(|n| n.carried.enthalpy),
                mean(|n| n.carried.entropy),
                &middle.thermo.state,
            )
            .map(|thermo| thermo.pressure())
            .map_err(|cause| middle.failure(station, cause))
        };
        let Volutes { inlet: volute_in, exit: volute_out } = &self.machine.volutes;
        let inlet = || {
            if volute_in.is_some() {
                Ok(self.machine.inlet.reference.pressure.into())
            } else {
                total(0)
            }
        };
        let flange = volute_out
            .as_ref()
            .map(|volute| self.collect(volute, &field[last], mass_flow, scales))
            .transpose()?;
        let exit =
            || flange.map_or_else(|| area_mean_pressure(&field[last]), |[_, pressure]| pressure);
        let value = match measure {
            Measure::MassFlow => mass_flow,
            Measure::ExitPressure => exit(),
            Measure::TotalRatio => {
                flange.map_or_else(|| total(last), |[total, _]| Ok(total))? / inlet()?
            }
            Measure::StaticRatio => exit() / inlet()?,
            Measure::Throttle => mass_flow / exit(),
        };
        Ok(value.ln())
    }
}
