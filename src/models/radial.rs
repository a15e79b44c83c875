//! Impellers, radial vanes and radial turbine rotors, whose correlations are for the mean flow.

use super::axial::hand;
use super::{EdgeFlow, Inflow, Known, Outcome, apportioned};
use crate::correlations::{Losses, Source, diffuser, gaps, impeller, radial_turbine, turbine};
use crate::fluid::FluidError;
use crate::machine::{Component, Family, Row};
use crate::numerics::Point;
use std::f64::consts::TAU;

/// The flow in the throat of a row that slows it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Throat {
    pub speed: f64,
    sonic_speed: f64,
    /// The mass flow over that which would choke it.
    filled: f64,
    /// The entropy rise of a shock ahead of it.
    shock: f64,
}

/// The area inside the blades at an edge.
fn open_area(component: &Component, row: &Row, edge: usize) -> f64 {
    let (plane, count) = [
        (component.mean_path.inlet(), row.blade.count),
        (component.mean_path.exit(), row.blade.total_count()),
    ][edge];
    let blade = row.cascades.at(plane.span);
    plane.area
        * (1.0
            - count as f64 * blade.edges[edge] / (TAU * plane.radius() * blade.angles[edge].cos()))
        .max(0.3)
}

pub(super) fn contraction(component: &Component, row: &Row) -> f64 {
    if row.family != Family::Impeller {
        return diffuser::THROAT;
    }
    let angle = row.cascades.at(component.mean_path.inlet().span).angles[0];
    impeller::contraction(
        open_area(component, row, 0) * angle.cos() / row.passages.throat.total_area,
    )
}

/// The hydraulic diameter of one passage at the throat.
fn throat_diameter(row: &Row) -> f64 {
    let width = row.passages.throat.width.at(0.5);
    let height = row.passages.throat.total_area / (row.blade.count as f64 * width);
    2.0 * width * height / (width + height)
}

impl Inflow<'_> {
    pub(super) fn throat(&self, row: &Row) -> Result<Throat, FluidError> {
        let (throat, state) = (&row.passages.throat, &self.inlet.state);
        let enthalpy = self.inlet.total_enthalpy(
            row.shaft_speed,
            throat.radius.at(self.component.mean_path.inlet().span),
        );
        let flux = self.mass_flow / throat.total_area;
        let shocks = [0.0, self.component.mean_path.inlet().span, 1.0].map(|span| {
            self.fluid
                .shock_entropy_rise(state, self.across(span).triangle(row.shaft_speed, 1.0).mach())
        });
        let shock = (shocks[0]? + 10.0 * shocks[1]? + shocks[2]?) / 12.0;
        let Ok(Some(sonic)) = self.fluid.sonic(enthalpy, state.entropy, state) else {
            return Ok(Throat {
                speed: flux / state.density,
                sonic_speed: state.sound_speed,
                filled: 0.0,
                shock,
            });
        };
        let filled = flux / (sonic.density * sonic.sound_speed);
        // The speed has an infinite slope at choke, so the flux is held a little short of it.
        let held = flux / (1.0 + (filled / 0.995).powi(64)).powf(1.0 / 64.0);
        let speed = self
            .fluid
            .passing(held, enthalpy, state.entropy, state)?
            .map_or(sonic.sound_speed, |(_, speed)| speed);
        Ok(Throat {
            speed,
            sonic_speed: sonic.sound_speed,
            filled: filled / contraction(self.component, row),
            shock,
        })
    }

    /// The inflow at the hub and the shroud follows from the curvature of the inlet.
    pub(super) fn inducer(&self, row: &Row, throat: &Throat) -> impeller::Approach {
        let (plane, surfaces) = (self.component.mean_path.inlet(), &row.blade.patch.surfaces);
        let [a, b, c] = [0.0, 0.05, 0.1].map(|chord| surfaces[surfaces.len() / 2].point(chord));
        let spread = (0.5 * Point::curvature(a, b, c) * plane.width).clamp(-0.3, 0.3);
        let inflows = [(0.0, -spread), (plane.span, 0.0), (1.0, spread)].map(|(span, more)| {
            let section = if span == plane.span { self.inlet } else { self.across(span) };
            let section = EdgeFlow { meridional: section.meridional * (1.0 + more), ..section };
            (section.triangle(row.shaft_speed, row.turning), row.cascades.at(span).angles[0])
        });
        impeller::Approach {
            inflows,
            throat_speed: throat.speed,
            sonic_speed: throat.sonic_speed,
            filled: throat.filled,
            viscosity: self.viscosity,
        }
    }

    pub(super) fn radial(
        &self,
        row: &Row,
        exit: &EdgeFlow,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let mut outcome = match self.known {
            Known::Throat(throat) if row.family == Family::Impeller => {
                self.impeller(row, &throat, exit, scales)?
            }
            Known::Throat(throat) => self.vanes(row, &throat, exit, scales)?,
            _ => return self.turbine(row, exit, scales),
        };
        if let Known::Throat(throat) = self.known {
            outcome.losses[Source::Shock] += scales[Source::Shock] * throat.shock;
        }
        Ok(outcome)
    }

    fn impeller(
        &self,
        row: &Row,
        throat: &Throat,
        exit: &EdgeFlow,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let (first, last, fittings) =
            (self.component.mean_path.inlet(), self.component.mean_path.exit(), &row.fittings);
        let areas = [0, 1].map(|edge| open_area(self.component, row, edge));
        let wheel = impeller::Impeller {
            blade: row.cascades.at(0.5).mirrored(row.turning),
            blades: row.blade.effective_count(),
            exit_blades: row.blade.total_count() as f64,
            widths: [first.width, last.width],
            areas,
            exit_open: areas[1] / last.area,

            throat_diameter: throat_diameter(row),
            turn: first.turn_to(last),
            eye_radius: first.ends[1].r(),
            clearance: 0.5 * (fittings.clearance[0] + fittings.clearance[1]),
            covered: fittings.cover.is_some(),
            disk_gap: fittings.disk_gap / last.radius(),
            roughness: self.component.roughness,
        };
        let leak = fittings.cover.map_or(0.0, |cover| {
            let core = gaps::core_swirl(wheel.disk_gap) * row.shaft_speed;
            let ahead = exit.state.pressure
                - 0.5
                    * exit.state.density
                    * core
                    * core
                    * (exit.radius.powi(2) - cover.seal_radius.powi(2));
            let flux = gaps::labyrinth(
                ahead.max(0.0),
                exit.state.density,
                self.inlet.state.pressure / ahead.max(1e-9),
                cover.teeth as f64,
            );
            (flux * TAU * cover.seal_radius * cover.seal_clearance / self.mass_flow).min(1.0)
        });
        let approach = self.inducer(row, throat);
        let performance = wheel.performance(
            &approach,
            &exit.triangle(row.shaft_speed, row.turning),
            self.mass_flow,
            leak,
        );
        let mut heads = performance.losses.scaled(scales);
        let parasitic = Losses::of(
            Source::PARASITIC.map(|source| (source, std::mem::take(&mut heads[source]))),
        );

        // The losses come off the adiabatic head, with Aungier's factor for compressibility (eq. 32).
        let relative = self.ideal_total(exit)?;
        let dynamic = self.inlet.state.density * approach.inflows[1].0.speed().powi(2);
        let factor = 4.0 * relative.temperature / (self.total.temperature + relative.temperature)
            * (self.total.pressure - self.inlet.state.pressure)
            / dynamic;
        let enthalpy = self.inlet.total_enthalpy(0.0, self.inlet.radius)
            + row.shaft_speed * (exit.swirl - self.inlet.swirl);
        let ideal = self.fluid.at_hs(enthalpy, self.total.entropy, &relative)?;
        let internal = apportioned(heads, |total| {
            self.entropy_rise_to(
                self.fluid.at_hs(enthalpy - factor * total, ideal.entropy, &ideal)?.pressure,
                &ideal,
            )
        })?;
        let heat = parasitic.total();
        let losses =
            internal.plus(parasitic.times((ideal.temperature + 0.5 * heat / ideal.cp).recip()));
        Ok(Outcome { losses, heat, direction: performance.distortion })
    }

    fn vanes(
        &self,
        row: &Row,
        throat: &Throat,
        exit: &EdgeFlow,
        scales: &Losses,
    ) -> Result<Outcome, FluidError> {
        let (first, last) = (self.component.mean_path.inlet(), self.component.mean_path.exit());
        let vanes = diffuser::Vanes {
            blade: self.cascade(row),
            counts: [
                row.blade.count as f64,
                row.blade.total_count() as f64,
                row.blade.effective_count(),
            ],
            widths: [first.width, last.width],
            throat_share: row.passages.throat.total_area / first.area,
            throat_diameter: throat_diameter(row),
            roughness: self.component.roughness,
        };
        let [inlet, leaving] =
            [&self.inlet, exit].map(|edge| edge.triangle(row.shaft_speed, hand(row)));
        let approach = diffuser::Approach {
            inlet,
            throat_speed: throat.speed,
            filled: throat.filled,
            viscosity: self.viscosity,
        };
        let coefficients = match row.family {
            Family::Diffuser => vanes.diffuser_losses(&approach, &leaving),
            _ => vanes.return_losses(&approach, &leaving),
        };
        let losses =
            apportioned(coefficients.scaled(scales), |total| self.of_inlet_head(total, exit))?;
        Ok(Outcome { losses, heat: 0.0, direction: vanes.deviation(&inlet) })
    }

    fn turbine(&self, row: &Row, exit: &EdgeFlow, scales: &Losses) -> Result<Outcome, FluidError> {
        let (first, last) = (self.component.mean_path.inlet(), self.component.mean_path.exit());
        let sign = if row.family == Family::RadialTurbine { -row.turning } else { row.turning };
        let [inlet, leaving] = [&self.inlet, exit].map(|edge| edge.triangle(row.shaft_speed, sign));
        let (blade, count) =
            (row.cascades.at(last.span).mirrored(sign), row.blade.total_count() as f64);
        let heads = match row.family {
            Family::RadialNozzle => radial_turbine::nozzle(
                &blade,
                [&inlet, &leaving],
                last.width,
                count,
                self.viscosity,
            ),
            _ => {
                let rotor = radial_turbine::Rotor {
                    blade,
                    counts: [row.blade.count as f64, count],
                    widths: [first.width, last.width],
                    tip_radius: last.ends[1].r(),
                    hub_radius: last.ends[0].r(),
                    axial_length: (last.ends[0].z() - first.ends[0].z()).abs(),
                    clearances: row.fittings.clearance,
                    disk_gap: row.fittings.disk_gap / first.radius(),
                };
                rotor.losses([&inlet, &leaving], self.mass_flow, self.viscosity)
            }
        };
        let mut outcome = self.of_heads(heads.scaled(scales), exit);
        let expansion = turbine::expansion(
            leaving.mach(),
            row.passages.exit.total_area / row.passages.throat.total_area,
        );
        if expansion > 0.0 {
            outcome.losses[Source::Shock] =
                self.of_exit_head(scales[Source::Shock] * expansion, exit)?;
        }
        let own = row.turning * sign;
        Ok(Outcome { direction: own * turbine::open_deviation(&blade, &inlet), ..outcome })
    }
}
