//! What a component does to the flow through it: the correlations put to work in a real fluid.
//!
//! Both the mean line and the through-flow ask here, so they share every loss and exit angle.

mod axial;
mod budget;
mod given;
mod passage;
mod radial;
mod range_warnings;
mod volute;

pub(crate) use budget::{Budget, budget, by_streamline, distortion};
pub(crate) use range_warnings::{range_warnings, stall_ratio};
pub(crate) use volute::{collect, distribute};

use crate::correlations::{Losses, Source, Triangle, compressor};
use crate::flow::{Cause, Flow, FlowPoint};
use crate::fluid::{Fluid, FluidError, State};
use crate::machine::{Component, Family, LossSetting, Machine, Row};

/// The flow at one edge of a component, on a streamline or on average.
#[derive(Debug, Clone, Copy)]
pub(crate) struct EdgeFlow {
    pub state: State,
    pub radius: f64,
    pub meridional: f64,
    /// r·Vθ.
    pub swirl: f64,
}

/// What a component does.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Outcome {
    /// Rises of entropy.
    pub losses: Losses,
    /// The rise of total enthalpy that is not the blades' work.
    pub heat: f64,
    /// For a duct, the share of r·Vθ that it keeps. For an impeller, the factor on the meridional
    /// velocity in its work. For other rows, the deviation.
    pub direction: f64,
}

/// A component with the flow that reaches it. What depends on that alone is worked out once.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Inflow<'m> {
    fluid: &'m Fluid,
    component: &'m Component,
    inlet: EdgeFlow,
    /// That of a streamline; `None` for the mean flow.
    span: Option<f64>,
    /// Through this component.
    mass_flow: f64,
    viscosity: f64,
    /// In the component's frame.
    total: State,
    known: Known,
}

#[derive(Debug, Clone, Copy)]
enum Known {
    Nothing,
    /// The entropy rise of the passage shock.
    Shock(f64),
    Throat(radial::Throat),
    Duct(Losses, f64),
}

impl EdgeFlow {
    pub fn of(point: &FlowPoint) -> Self {
        Self {
            state: point.state,
            radius: point.place.r(),
            meridional: point.meridional,
            swirl: point.swirl,
        }
    }

    pub fn new(
        fluid: &Fluid,
        [total_enthalpy, entropy]: [f64; 2],
        [radius, meridional, swirl]: [f64; 3],
        near: &State,
    ) -> Result<Self, FluidError> {
        let kinetic = 0.5 * (meridional * meridional + (swirl / radius).powi(2));
        Ok(Self {
            state: fluid.at_hs(total_enthalpy - kinetic, entropy, near)?,
            radius,
            meridional,
            swirl,
        })
    }

    /// The mass average at a station.
    pub fn mean(fluid: &Fluid, flow: &Flow, station: usize) -> Result<Self, FluidError> {
        let mean = |value: fn(&FlowPoint) -> f64| flow.mass_mean(station, value);
        let carried = [mean(|p| p.total_enthalpy), mean(|p| p.state.entropy)];
        Self::new(
            fluid,
            carried,
            [mean(|p| p.place.r()), mean(|p| p.meridional), mean(|p| p.swirl)],
            &flow.points[station][0].state,
        )
    }

    /// In a frame that turns at `speed`, with θ multiplied by `sign`.
    fn triangle(&self, speed: f64, sign: f64) -> Triangle {
        Triangle {
            radius: self.radius,
            blade_speed: sign * speed * self.radius,
            meridional: self.meridional,
            tangential: sign * (self.swirl / self.radius - speed * self.radius),
            density: self.state.density,
            sound_speed: self.state.sound_speed,
        }
    }

    /// In a frame that turns at `speed`, had the flow gone to `radius` in it.
    pub fn total_enthalpy(&self, speed: f64, radius: f64) -> f64 {
        let absolute = self.state.enthalpy
            + 0.5 * (self.meridional.powi(2) + (self.swirl / self.radius).powi(2));
        absolute - speed * self.swirl + 0.5 * (speed * radius).powi(2)
    }
}

/// Whether the correlations of a component are for single streamlines, and not for the mean flow.
pub(crate) fn is_local(component: &Component) -> bool {
    component
        .row
        .as_ref()
        .is_some_and(|row| matches!(row.family, Family::AxialCompressor | Family::AxialTurbine))
}

/// The share of its throat's area that a row's flow has.
pub(crate) fn throat_factor(component: &Component) -> f64 {
    match component.row.as_ref().filter(|_| component.is_predicted()) {
        Some(row) if row.family == Family::AxialCompressor => compressor::THROAT,
        Some(row) if !row.family.expands() => radial::contraction(component, row),
        _ => 1.0,
    }
}

/// The entropy rise of the shock that stands ahead of a predicted row in a supersonic inflow.
pub(crate) fn bow_shock(
    fluid: &Fluid,
    component: &Component,
    inlet: &EdgeFlow,
) -> Result<f64, FluidError> {
    let LossSetting::Predicted(scales) = &component.losses else { return Ok(0.0) };
    Ok(scales[Source::Shock]
        * fluid.shock_entropy_rise(
            &inlet.state,
            inlet.triangle(component.shaft_speed(), 1.0).mach(),
        )?)
}

impl<'m> Inflow<'m> {
    /// `mass_flow` is the machine's.
    pub fn new(
        machine: &'m Machine,
        index: usize,
        inlet: EdgeFlow,
        span: Option<f64>,
        mass_flow: f64,
        viscosity: f64,
    ) -> Result<Self, FluidError> {
        let (fluid, component) = (&machine.fluid, &machine.components[index]);
        let total = fluid.at_hs(
            inlet.total_enthalpy(component.shaft_speed(), inlet.radius),
            inlet.state.entropy,
            &inlet.state,
        )?;
        let mass_flow = mass_flow * component.flow[0];
        let mut inflow = Self {
            fluid,
            component,
            inlet,
            span,
            mass_flow,
            viscosity,
            total,
            known: Known::Nothing,
        };
        inflow.known = match &component.row {
            _ if !component.is_predicted() => Known::Nothing,
            None => inflow.along_duct(),
            Some(row) if row.family == Family::AxialCompressor => {
                Known::Shock(inflow.passage_shock(row)?)
            }
            Some(row) if !row.family.expands() => Known::Throat(inflow.throat(row)?),
            Some(_) => Known::Nothing,
        };
        Ok(inflow)
    }

    /// With this `exit`. A solver must find the exit that agrees with its own outcome.
    pub fn outcome(&self, exit: &EdgeFlow) -> Result<Outcome, Cause> {
        let outcome = match (&self.component.losses, &self.component.row, self.known) {
            (LossSetting::None, ..) => Outcome { direction: 1.0, ..Outcome::default() },
            (LossSetting::Given(loss), ..) => Outcome {
                losses: Losses::of([(Source::Prescribed, self.given(loss, exit)?)]),
                heat: 0.0,
                direction: 1.0,
            },
            (LossSetting::Predicted(scales), _, Known::Duct(heads, kept)) => {
                let direction = kept.powf(scales[Source::Friction]);
                Outcome { direction, ..self.of_heads(heads.scaled(scales), exit) }
            }
            (LossSetting::Predicted(scales), Some(row), _) if is_local(self.component) => {
                self.axial(row, exit, scales)?
            }
            (LossSetting::Predicted(scales), Some(row), _) => self.radial(row, exit, scales)?,
            (LossSetting::Predicted(_), None, _) => {
                unreachable!("a predicted duct is always known")
            }
        };
        self.cooled(outcome, exit)
    }

    /// The entropy rise that lies ahead of a predicted row's throat, at a span.
    ///
    /// It must not depend on the exit, of which a choked throat knows nothing. So a turbine row's
    /// is the part of its loss at a sonic exit that arises inside the passage.
    pub fn ahead_of_throat(&self, span: f64) -> Result<f64, Cause> {
        let Some(row) = self.component.row.as_ref().filter(|_| self.component.is_predicted())
        else {
            return Ok(0.0);
        };
        if !row.family.expands() {
            return Ok(bow_shock(self.fluid, self.component, &self.across(span))?);
        }
        let Some(losses) = self.at_sonic_exit(row)? else { return Ok(0.0) };
        Ok(losses[Source::Friction]
            + losses[Source::Incidence]
            + losses[Source::Shock]
            + 0.75 * losses[Source::EndWall])
    }

    /// The losses of a turbine row whose exit is just sonic. `None` if it cannot be.
    pub fn at_sonic_exit(&self, row: &Row) -> Result<Option<Losses>, Cause> {
        let (plane, span) = (self.component.mean_path.exit(), self.exit_span());
        let radius = plane.ends[0].lerp(plane.ends[1], span).r();
        let enthalpy = self.inlet.total_enthalpy(row.shaft_speed, radius);
        let Ok(Some(state)) =
            self.fluid.sonic(enthalpy, self.inlet.state.entropy, &self.inlet.state)
        else {
            return Ok(None);
        };
        let cosine = row.gauging.at(span).min(0.98);
        let tangential = row.turning * state.sound_speed * (1.0 - cosine * cosine).sqrt();
        let exit = EdgeFlow {
            state,
            radius,
            meridional: state.sound_speed * cosine,
            swirl: radius * (tangential + row.shaft_speed * radius),
        };
        Ok(Some(self.outcome(&exit)?.losses))
    }

    fn exit_span(&self) -> f64 {
        self.span.unwrap_or(self.component.mean_path.exit().span)
    }

    /// The inflow at another span, as a free vortex. A streamline's own is known already.
    fn across(&self, span: f64) -> EdgeFlow {
        let [hub, shroud] = self.component.mean_path.inlet().ends;
        EdgeFlow {
            radius: if self.span.is_some() {
                self.inlet.radius
            } else {
                hub.lerp(shroud, span).r()
            },
            ..self.inlet
        }
    }

    /// The total state in the component's frame at the exit, had there been no loss.
    fn ideal_total(&self, exit: &EdgeFlow) -> Result<State, FluidError> {
        match self.component.shaft_speed() {
            0.0 => Ok(self.total),
            speed => self.fluid.at_hs(
                self.inlet.total_enthalpy(speed, exit.radius),
                self.total.entropy,
                &self.total,
            ),
        }
    }

    fn entropy_rise_to(&self, pressure: f64, ideal: &State) -> Result<f64, FluidError> {
        if pressure <= 0.0 {
            return Err(FluidError::Vacuum);
        }
        Ok(self.fluid.at_ph(pressure, ideal.enthalpy, ideal)?.entropy - ideal.entropy)
    }

    /// From total pressure lost over the inlet's total less static pressure.
    fn of_inlet_head(&self, coefficient: f64, exit: &EdgeFlow) -> Result<f64, FluidError> {
        let ideal = self.ideal_total(exit)?;
        self.entropy_rise_to(
            ideal.pressure - coefficient * (self.total.pressure - self.inlet.state.pressure),
            &ideal,
        )
    }

    /// From total pressure lost over the exit's total less static pressure.
    fn of_exit_head(&self, coefficient: f64, exit: &EdgeFlow) -> Result<f64, FluidError> {
        let ideal = self.ideal_total(exit)?;
        let real = self.fluid.at_hs(ideal.enthalpy, exit.state.entropy, &ideal)?;
        // The ratio of static to total pressure hardly depends on the loss, so this needs no iteration.
        self.entropy_rise_to(
            ideal.pressure
                / (1.0 + coefficient * (1.0 - exit.state.pressure / real.pressure).max(0.0)),
            &ideal,
        )
    }

    /// From losses that are T ds.
    fn of_heads(&self, heads: Losses, exit: &EdgeFlow) -> Outcome {
        let heat = Source::PARASITIC.iter().map(|&source| heads[source]).sum();
        Outcome {
            losses: heads.times(2.0 / (self.inlet.state.temperature + exit.state.temperature)),
            heat,
            direction: 0.0,
        }
    }
}

/// Shares out a rise of entropy among the sources, in proportion to their coefficients.
fn apportioned(
    coefficients: Losses,
    rise: impl FnOnce(f64) -> Result<f64, FluidError>,
) -> Result<Losses, FluidError> {
    match coefficients.total() {
        0.0 => Ok(coefficients),
        total => Ok(coefficients.times(rise(total)? / total)),
    }
}
