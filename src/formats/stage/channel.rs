//! The schema of the channel file.

use super::header::open;
use super::{fluid, inlet};
use crate::cases::{Branch, ChannelCase, CurvatureLaw};
use crate::formats::units::Kind;
use crate::formats::value::{Read, Value};
use crate::machine::InletSwirl;
use crate::numerics::fractions;

pub(in crate::formats) fn channel(root: &Value) -> Read<ChannelCase> {
    let keys = [
        "inlet",
        "operating_point",
        "pressure_loss",
        "height",
        "radius",
        "slope",
        "meridional_curvature",
        "flow_angle",
        "width",
        "suction_curvature",
        "pressure_curvature",
        "suction_side",
        "linear",
    ];
    let (file, name, _) = open(root, "Channel", &keys)?;
    let fluid = fluid::read(&file)?;
    let inflow = file.need("inlet")?;
    inflow.record(&["total_pressure", "total_temperature", "swirl"])?;
    let inlet = inlet::read(&inflow, &fluid)?;
    let (InletSwirl::Moment(swirl) | InletSwirl::Angle(swirl)) = inlet.swirl.clone();

    let point = file.need("operating_point")?.record(&["speed", "mass_flow", "branch"])?;
    let branch = point
        .get("branch")
        .map(|value| value.choice(&["Subsonic", "Supersonic", "Choked"]))
        .transpose()?;
    let mass_flow = if branch == Some("Choked") {
        None
    } else {
        Some(point.need("mass_flow")?.mass_flow(&fluid, &inlet.reference)?)
    };
    let choice = |key: &str, choices| file.get(key).map(|value| value.choice(choices)).transpose();
    let profile = |key: &str, kind: Kind| file.need(key)?.spanwise(kind);
    let curvature = [
        profile("suction_curvature", Kind::CURVATURE)?,
        profile("pressure_curvature", Kind::CURVATURE)?,
    ];
    let law = match choice("linear", &["Curvature", "Radius"])? {
        Some("Radius")
            if fractions(101).any(|span| curvature[0].at(span) * curvature[1].at(span) <= 0.0) =>
        {
            return Err(file.need("linear")?.error(
                "a linear radius needs both surfaces to bend the same way",
                "use `linear: Curvature`",
            ));
        }
        Some("Radius") => CurvatureLaw::Radius,
        _ => CurvatureLaw::Curvature,
    };
    Ok(ChannelCase {
        name,
        fluid,
        inlet,
        swirl,
        shaft_speed: point.optional("speed", Kind::SPEED)?.unwrap_or(0.0),
        mass_flow,
        branch: if branch == Some("Supersonic") { Branch::Supersonic } else { Branch::Subsonic },
        law,
        loss: file.profile_or_zero("pressure_loss", Kind::pure(0.0, 0.9))?,
        height: file.number("height", Kind::LENGTH)?,
        radius: profile("radius", Kind::LENGTH)?,
        slope: file.profile_or_zero("slope", Kind::degrees(-180.0, 180.0))?,
        meridional_curvature: file.profile_or_zero("meridional_curvature", Kind::CURVATURE)?,
        angle: profile("flow_angle", Kind::ANGLE)?,
        width: profile("width", Kind::LENGTH)?,
        curvature,
        suction_first: choice("suction_side", &["MinusTheta", "PlusTheta"])? != Some("PlusTheta"),
        warnings: root.context.warnings.take(),
    })
}
