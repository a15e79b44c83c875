//! The inflow.

use crate::fluid::Fluid;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Value};
use crate::machine::{Inlet, InletSwirl};

pub(super) const BLOCKAGE: Kind = Kind::pure(0.0, 0.8);

pub(super) fn read(value: &Value, fluid: &Fluid) -> Read<Inlet> {
    let inlet = value.record(&[
        "total_pressure",
        "total_temperature",
        "flow_angle",
        "swirl",
        "blockage",
    ])?;
    let pressure = inlet.need("total_pressure")?.spanwise(Kind::PRESSURE)?;
    let temperature = inlet.need("total_temperature")?.spanwise(Kind::TEMPERATURE)?;
    let totals = Inlet::of_totals(fluid, &pressure, &temperature).map_err(|error| {
        value.error(error, "check the fluid, and the units of the total pressure and temperature")
    })?;
    Ok(Inlet {
        swirl: match inlet.one_of(&["flow_angle", "swirl"])? {
            Some(("flow_angle", angle)) => InletSwirl::Angle(angle.spanwise(Kind::ANGLE)?),
            _ => InletSwirl::Moment(inlet.profile_or("swirl", Kind::SWIRL, 0.0)?),
        },
        blockage: inlet.profile_or_zero("blockage", BLOCKAGE)?,
        ..totals
    })
}
