//! A section as the blade, stream and ises files of MISES, whose reference length is then one metre.

use super::files::{Files, plain};
use crate::analysis::Section;
use crate::cases::CascadeCase;
use crate::numerics::{Point, fractions, lerp};

/// The most points of a blade.
const POINTS: usize = 240;

pub(super) fn files(case: &CascadeCase, section: &Section) -> Result<Files, String> {
    let (setting, geometry, sheet) =
        (&section.setting, &section.setting.geometry, &section.setting.geometry.sheet);
    let ([front, back], pitch) = (geometry.extent(), geometry.pitch);
    let slopes = [section.angle, section.exit().velocity.angle()].map(f64::tan);
    let outlines = geometry.blades.iter().map(|blade| {
        let arcs = blade.samples();
        let arc = |t: f64| {
            Point::along(
                &arcs.iter().map(|&arc| Point::new(arc, 0.0)).collect::<Vec<_>>(),
                t * (arcs.len() - 1) as f64,
            )
            .x
        };
        fractions(POINTS)
            .map(|t| blade.point(arc(t)))
            .map(|p| format!("{:.9} {:.9}\n", p.x, p.y))
            .collect::<String>()
    });
    let blade = format!(
        "{}\n{:.6} {:.6} {pitch:.6} {pitch:.6} {pitch:.9}\n{}",
        plain(&case.name).chars().take(32).collect::<String>(),
        slopes[0],
        slopes[1],
        outlines.collect::<Vec<_>>().join("999. 999.\n")
    );
    let rows = fractions(81).map(|t| lerp(front - 1.5 * pitch, back + 1.5 * pitch, t));
    let rows: String = rows
        .map(|x| format!("{x:.9} {:.9} {:.9}\n", sheet.radius(x), sheet.thickness(x)))
        .collect();
    let stream = format!("{:.9}\n{rows}", setting.shaft_speed / setting.total.sound_speed);
    let inlet = setting
        .fluid
        .at_hs(
            setting.total.enthalpy - 0.5 * section.speed.powi(2),
            setting.total.entropy,
            &setting.total,
        )
        .map_err(|error| format!("the section's inflow has no static state: {error}"))?;
    let ises = format!(
        "1 2 5 15\n1 3 4 15\n{:.6} {:.6} {:.6} {:.6}\n{:.6} {:.6} {:.6} {:.6}\n0.0 0.0\n{:.4e} -4.0\n1.1 1.1\n4 0.95 1.0\n",
        section.inlet_mach,
        inlet.pressure / setting.total.pressure,
        slopes[0],
        sheet.planes[0],
        section.exit_mach,
        section.back[0] / setting.total.pressure,
        slopes[1],
        back + 0.5 * pitch,
        inlet.density * section.speed / setting.fluid.viscosity(&inlet),
    );
    let texts = [("blade", blade), ("stream", stream), ("ises", ises)];
    Ok(texts.map(|(name, text)| (format!("{name}.section"), text.into())).into())
}
