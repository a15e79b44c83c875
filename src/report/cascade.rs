//! A blade-to-blade result as text for the terminal.

use super::summary::warnings;
use super::table::{Table, digits, fixed, or_dash};
use crate::results::{CascadeResult, CascadeSweep, Side};
use std::fmt::{self, Display, Formatter};

pub(super) fn side(side: Side) -> &'static str {
    if side == Side::Suction { "suction" } else { "pressure" }
}

impl Display for CascadeResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} ({}): {}", self.name, self.fluid, self.status)?;
        self.message.iter().try_for_each(|message| writeln!(f, "  {message}."))?;
        if let (Some(inlet), Some(exit), Some(loss)) = (&self.inlet, &self.exit, &self.loss) {
            let planes = [("inlet", self.inlet_angle, inlet), ("exit", self.exit_angle, exit)].map(
                |(name, angle, plane)| {
                    let pressures = [plane.pressure, plane.total_pressure]
                        .map(|pressure| digits(pressure / 1e3, 5));
                    [
                        [name.into(), or_dash(angle, |v| fixed(v, 2))],
                        [fixed(plane.mach, 4), digits(plane.velocity, 4)],
                        pressures,
                    ]
                    .concat()
                },
            );
            let heading =
                vec!["", "angle\ndeg", "Mach", "speed\nm/s", "pressure\nkPa", "total\nkPa"];
            writeln!(f, "\n{}", Table { heading, rows: planes.into() })?;
            let both = |omega, zeta| format!("omega {}, zeta {}", fixed(omega, 4), fixed(zeta, 4));
            let figures = [
                (
                    "mass flow",
                    self.mass_flow
                        .map(|flow| format!("{} kg/s per metre of span", digits(flow, 5))),
                ),
                (
                    "peak Mach number",
                    self.peak_mach.filter(|&mach| mach > 0.0).map(|mach| fixed(mach, 3)),
                ),
                (
                    "loss",
                    Some(match self.reynolds.is_some() || loss.shock.is_some() {
                        true => both(loss.omega, loss.zeta),
                        false => "none, as the flow is inviscid".into(),
                    }),
                ),
                ("  in shocks", loss.shock.as_ref().map(|part| both(part.omega, part.zeta))),
                (
                    if self.reynolds.is_some() {
                        "  by viscosity"
                    } else {
                        "  by the base and the grid"
                    },
                    loss.viscous.as_ref().map(|part| both(part.omega, part.zeta)),
                ),
                (
                    "trailing edge",
                    self.base_width.map(|width| {
                        if width > 0.0 {
                            format!("{} mm wide", digits(1e3 * width, 3))
                        } else {
                            "sharp".into()
                        }
                    }),
                ),
                ("Reynolds number", self.reynolds.map(|number| format!("{number:.2e}"))),
                (
                    "through-flow's exit angle",
                    self.throughflow_exit_angle.map(|angle| format!("{} deg", fixed(angle, 2))),
                ),
            ];
            let rows = figures
                .into_iter()
                .filter_map(|(name, figure)| Some(vec![name.into(), figure?]))
                .collect();
            write!(f, "{}", Table { heading: Vec::new(), rows })?;
        }
        if self.exit.is_none() && !self.residuals.is_empty() {
            let shown =
                self.residuals.iter().enumerate().rev().step_by(self.residuals.len().div_ceil(12));
            let rows =
                shown.rev().map(|(step, own)| vec![(step + 1).to_string(), format!("{own:.1e}")]);
            write!(f, "\n{}", Table { heading: vec!["step", "residual"], rows: rows.collect() })?;
        }
        if !self.layers.is_empty() {
            let rows = self.layers.iter().map(|layer| {
                let name = format!(
                    "{}{}",
                    side(layer.side),
                    if layer.blade > 0 {
                        format!(", splitter {}", layer.blade)
                    } else {
                        String::new()
                    }
                );
                let [transition, separation] =
                    [layer.transition, layer.separation].map(|x| or_dash(x, |x| digits(x, 4)));
                vec![name, transition, separation, fixed(100.0 * layer.separated_fraction, 0)]
            });
            write!(
                f,
                "\n{}",
                Table {
                    heading: vec![
                        "side",
                        "transition\nx, m",
                        "separation\nx, m",
                        "separated\n% of side"
                    ],
                    rows: rows.collect()
                }
            )?;
        }
        warnings(
            f,
            &self
                .warnings
                .iter()
                .filter(|&warning| Some(warning) != self.message.as_ref())
                .cloned()
                .collect::<Vec<_>>(),
        )
    }
}

impl Display for CascadeSweep {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(first) = self.points.first() else { return Ok(()) };
        let row = |point: &CascadeResult| {
            let marked = if point.valid || point.exit.is_none() { "" } else { " *" };
            let angles =
                [point.inlet_angle, point.exit_angle].map(|angle| or_dash(angle, |v| fixed(v, 2)));
            let machs = [
                point.inlet.as_ref().map(|p| p.mach),
                point.exit.as_ref().map(|p| p.mach),
                point.peak_mach,
            ]
            .map(|mach| or_dash(mach, |v| fixed(v, 3)));
            let losses =
                [point.loss.as_ref().map(|l| l.omega), point.loss.as_ref().map(|l| l.zeta)]
                    .map(|loss| or_dash(loss, |v| fixed(v, 4)));
            [format!("{}{marked}", point.status)]
                .into_iter()
                .chain(angles)
                .chain(machs)
                .chain(losses)
                .collect()
        };
        let heading = vec![
            "status",
            "inlet\ndeg",
            "exit\ndeg",
            "inlet\nMach",
            "exit\nMach",
            "peak\nMach",
            "omega",
            "zeta",
        ];
        write!(
            f,
            "{} ({})\n\n{}",
            first.name,
            first.fluid,
            Table { heading, rows: self.points.iter().map(row).collect() }
        )?;
        let doubtful = self
            .points
            .iter()
            .filter(|point| !point.valid)
            .filter_map(|point| point.message.as_ref());
        match doubtful.clone().next() {
            Some(message) => writeln!(
                f,
                "\nwarning: {} points have no solution, or one that is marked *. The first: {message}",
                doubtful.count()
            ),
            None => {
                let mut all: Vec<String> =
                    self.points.iter().flat_map(|point| point.warnings.clone()).collect();
                all.sort();
                all.dedup();
                warnings(f, &all)
            }
        }
    }
}
