//! A volute, which lies outside the meridional flow path.

use super::defaults::Defaults;
use super::loss;
use crate::correlations::Losses;
use crate::correlations::volute::Volute;
use crate::formats::units::Kind;
use crate::formats::value::{Read, Value};
use crate::machine::{Component, LossSetting, VoluteSetting};

pub(super) fn is_volute(item: &Value) -> bool {
    item.word().is_some_and(|tag| tag.eq_ignore_ascii_case("Volute"))
}

pub(super) fn read(
    item: &Value,
    at_exit: bool,
    components: &[Component],
    defaults: &Defaults,
) -> Read<VoluteSetting> {
    let name = item
        .peek("name")
        .map(|name| name.name())
        .transpose()?
        .unwrap_or_else(|| if at_exit { "volute" } else { "inlet volute" }.into());
    let keys = ["name", "area", "radius", "loss", "roughness", "flange_area"];
    let record = item.called(&name).record(&keys[..if at_exit { 6 } else { 5 }])?;
    let ring = if at_exit {
        components[components.len() - 1].mean_path.exit()
    } else {
        components[0].mean_path.inlet()
    };
    if ring.slope.sin() * if at_exit { 1.0 } else { -1.0 } < 0.5 {
        return Err(item.error(
            "a volute needs a flow that runs radially out into it, or in from it",
            "end the flow path with a diffuser, or start it with a RadialDuct or a nozzle",
        ));
    }
    loss::refuse_model(&record)?;
    let area = record.number("area", Kind::AREA)?;
    let scales = match record
        .get("loss")
        .map(|value| loss::setting(&value, false))
        .transpose()?
        .unwrap_or_else(|| defaults.losses.clone())
    {
        LossSetting::Predicted(scales) => scales,
        LossSetting::None => Losses::default(),
        LossSetting::Given(_) => {
            return Err(record.need("loss")?.error(
                "a volute's loss cannot be prescribed",
                "scale it, as in Predicted(scale: 1.2)",
            ));
        }
    };
    let volute = Volute {
        area,
        radius: record.number_or(
            "radius",
            Kind::LENGTH,
            ring.radius() + (area / std::f64::consts::PI).sqrt(),
        )?,
        flange_area: record.optional("flange_area", Kind::AREA)?.unwrap_or(area),
        roughness: record.optional("roughness", Kind::ROUGHNESS)?.unwrap_or(defaults.roughness),
    };
    // It swirls the way the first row wants it to.
    let first = components.iter().find_map(|component| component.row.as_ref());
    let hand =
        first.map_or(
            1.0,
            |row| if row.shaft.is_some() { row.shaft_speed.signum() } else { row.turning },
        );
    Ok(VoluteSetting { name, volute, scales, hand })
}
