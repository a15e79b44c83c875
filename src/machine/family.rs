//! The kinds of blade row.

use crate::geometry::{Blade, is_nozzle_like};

/// The kind of a row, which also picks its default loss model.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Family {
    AxialCompressor,
    /// Guide vanes too.
    AxialTurbine,
    Impeller,
    Diffuser,
    ReturnVanes,
    RadialNozzle,
    RadialTurbine,
}

impl Family {
    pub const ALL: [(&str, Self); 7] = [
        ("AxialCompressor", Self::AxialCompressor),
        ("AxialTurbine", Self::AxialTurbine),
        ("Impeller", Self::Impeller),
        ("Diffuser", Self::Diffuser),
        ("ReturnVanes", Self::ReturnVanes),
        ("RadialNozzle", Self::RadialNozzle),
        ("RadialTurbine", Self::RadialTurbine),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    pub fn expands(self) -> bool {
        matches!(self, Self::AxialTurbine | Self::RadialNozzle | Self::RadialTurbine)
    }

    /// The family that a blade's shape suggests. A rotor has the sign of its speed.
    pub fn of(blade: &Blade, rotation: Option<f64>) -> Self {
        let (inlet, exit) = (blade.angle(0.0).at(0.5), blade.angle(1.0).at(0.5));
        let growth = blade.patch.trailing.middle().r() / blade.patch.leading.middle().r();
        let radial =
            (blade.patch.trailing.middle() - blade.patch.leading.middle()).unit().r().abs() > 0.7;
        let accelerates = is_nozzle_like(inlet, exit) || exit.abs() > inlet.abs() + 0.035;
        match rotation {
            // A radial-outflow turbine is the one outward rotor that turns the flow far backwards.
            Some(sign) if growth > 1.15 && (sign * (inlet - exit)).to_degrees() < 50.0 => {
                Self::Impeller
            }
            Some(_) if growth < 0.87 => Self::RadialTurbine,
            None if radial && growth < 1.0 && exit.to_degrees().abs() > 45.0 => Self::RadialNozzle,
            None if radial && growth < 1.0 && !accelerates => Self::ReturnVanes,
            None if radial
                && growth > 1.0
                && (!accelerates || growth > 1.15 && exit * inlet > 0.0) =>
            {
                Self::Diffuser
            }
            None if inlet.abs() < 0.1 && exit.abs() < 0.1 => Self::AxialTurbine,
            _ if accelerates => Self::AxialTurbine,
            _ => Self::AxialCompressor,
        }
    }
}
