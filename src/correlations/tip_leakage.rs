//! The flow over the tips of open blades: Aungier, J. Turbomachinery 117, 1995.

/// What leaks over the tips of open blades.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TipLeak {
    pub pressure_difference: f64,
    pub speed: f64,
    /// Over the row's mass flow.
    pub flow_fraction: f64,
}

/// Eqs. 39 to 41. The blades' `torque` acts on their meridional `area`, at a mean `radius`.
pub(crate) fn tip_leak(
    torque: f64,
    [area, radius]: [f64; 2],
    gap_area: f64,
    density: f64,
    mass_flow: f64,
) -> TipLeak {
    let pressure_difference = torque.abs() / (area * radius);
    let speed = 0.816 * (2.0 * pressure_difference / density).sqrt();
    TipLeak { pressure_difference, speed, flow_fraction: density * gap_area * speed / mass_flow }
}

impl TipLeak {
    /// The loss of head in J/kg, eq. 25.
    pub fn loss(&self, [inlet_density, exit_density]: [f64; 2]) -> f64 {
        2.0 * self.flow_fraction * self.pressure_difference / (inlet_density + exit_density)
    }

    /// The parasitic work in J/kg of an open impeller with this tip speed, eq. 10.
    pub fn work(&self, tip_speed: f64) -> f64 {
        0.5 * self.flow_fraction * self.speed * tip_speed
    }
}
