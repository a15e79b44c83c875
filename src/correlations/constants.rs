//! The constants that were fitted to measurements, and not taken from a publication.

/// One set serves all machines. Each machine carries a copy that the models read as they solve, so a
/// calibration can vary them without building the blades again.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Constants {
    /// The least by which the jet at an impeller's exit exceeds the mean meridional velocity, over
    /// that mean. A wake that fills a third of the exit gives 0.5.
    pub impeller_jet_excess: f64,
    /// The k of Japikse's friction factor for vaneless diffusers.
    pub vaneless_friction: f64,
    /// The open fraction of the throat of a vaned diffuser, or of return vanes, at choke.
    pub vane_throat_opening: f64,
    /// The inlet velocity over the throat's at which a vaned diffuser stalls.
    pub diffuser_stall_ratio: f64,
    /// The open fraction of an axial compressor's throat at choke.
    pub compressor_throat_opening: f64,
    /// The tangent of a transonic blade's best incidence, over its growth of thickness per chord.
    pub transonic_incidence: f64,
    /// The fraction of a turbine row's secondary loss that arises ahead of its throat.
    pub secondary_ahead_of_throat: f64,
}

impl Default for Constants {
    fn default() -> Self {
        Self {
            impeller_jet_excess: 0.5,
            vaneless_friction: 0.0055,
            vane_throat_opening: 0.95,
            diffuser_stall_ratio: 1.35,
            compressor_throat_opening: 0.96,
            transonic_incidence: 1.1,
            secondary_ahead_of_throat: 0.75,
        }
    }
}
