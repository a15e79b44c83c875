//! A fluid's state as text for the terminal.

use super::summary::{dome_line, title, warnings};
use super::table::{Table, digits, or_dash};
use crate::results::FluidResult;
use std::fmt::{self, Display, Formatter};

fn list(f: &mut Formatter<'_>, heading: &str, lines: &[(&str, Option<f64>, &str)]) -> fmt::Result {
    let line = |(label, value, unit): &(&str, Option<f64>, &str)| {
        vec![label.to_string(), or_dash(*value, |v| format!("{} {unit}", digits(v, 6)))]
    };
    write!(
        f,
        "\n{heading}:\n{}",
        Table { heading: Vec::new(), rows: lines.iter().map(line).collect() }
    )
}

impl Display for FluidResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let source = self.source.as_ref().map(|source| format!(" ({source})")).unwrap_or_default();
        title(f, &format!("{}{source}", self.name), self.status, self.message.as_ref())?;
        if let Some(state) = &self.state {
            list(
                f,
                "State",
                &[
                    ("temperature", Some(state.temperature), "K"),
                    ("pressure", Some(state.pressure), "Pa"),
                    ("density", Some(state.density), "kg/m³"),
                    ("compressibility Z", state.compressibility, ""),
                    ("enthalpy", Some(state.enthalpy), "J/kg"),
                    ("entropy", Some(state.entropy), "J/(kg K)"),
                    ("cp", state.cp, "J/(kg K)"),
                    ("cv", Some(state.cv), "J/(kg K)"),
                    ("sound speed", state.sound_speed, "m/s"),
                    ("fundamental derivative Γ", state.fundamental_derivative, ""),
                    (
                        "viscosity",
                        Some(1e6 * state.viscosity),
                        &format!("µPa s ({})", state.viscosity_source),
                    ),
                ],
            )?;
            state.dome.iter().filter_map(dome_line).try_for_each(|line| writeln!(f, "{line}"))?;
        } else if let Some(top) = &self.critical {
            list(
                f,
                "Critical point",
                &[
                    ("temperature", Some(top.temperature), "K"),
                    ("pressure", Some(top.pressure), "Pa"),
                    ("density", Some(top.liquid_density), "kg/m³"),
                ],
            )?;
        }
        if let Some(edge) = &self.saturation {
            list(
                f,
                "Saturated at this temperature",
                &[
                    ("dew pressure", Some(edge.pressure), "Pa"),
                    ("liquid density", Some(edge.liquid_density), "kg/m³"),
                    ("vapour density", Some(edge.vapour_density), "kg/m³"),
                ],
            )?;
        }
        if let Some(choke) = &self.choke {
            list(
                f,
                "Choked, from this total state",
                &[
                    ("mass flux", Some(choke.mass_flux), "kg/(m² s)"),
                    ("pressure", Some(choke.pressure), "Pa"),
                    ("temperature", Some(choke.temperature), "K"),
                    ("velocity", Some(choke.velocity), "m/s"),
                    ("fundamental derivative Γ", choke.fundamental_derivative, ""),
                ],
            )?;
        }
        if let Some(shock) = &self.shock {
            list(
                f,
                "Behind the normal shock",
                &[
                    ("pressure", Some(shock.pressure), "Pa"),
                    ("temperature", Some(shock.temperature), "K"),
                    ("Mach number", Some(shock.mach), ""),
                    ("entropy rise", Some(shock.entropy_rise), "J/(kg K)"),
                    ("total pressure ratio", shock.total_pressure_ratio, ""),
                ],
            )?;
        }
        warnings(f, &self.warnings)
    }
}
