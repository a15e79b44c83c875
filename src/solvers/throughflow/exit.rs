//! The equations at the exit of a component: its work, its loss, its flow angle and its throat.

use super::StationFailure;
use super::closure::{RowModel, Rule, camber_slope};
use super::equations::{Equations, Memory};
use super::field::{Field, Node, Unknowns};
use super::grid::Grid;
use super::thermo::sonic_flux;
use crate::flow::{Cause, Throat};
use crate::fluid::State;
use crate::machine::{Component, LossMeasure, Row};
use crate::models;
use crate::numerics::Dual;
use std::f64::consts::TAU;

/// How sharply the flux of a gauged row goes over from the gauging angle's to the throat's limit.
const SHARPNESS: f64 = 8.0;

/// A flow that turns behind a throat stays this far short of it, so that only one equation limits it.
const SHORT_OF_THROAT: f64 = 0.995;

/// One streamline at both ends of a component.
struct Ends<'a, 't> {
    inlet: &'a Node<'t>,
    exit: &'a Node<'t>,
    /// The exit entropy without the rise behind a choked throat.
    entropy: Dual<'t>,
}

impl Grid<'_> {
    /// Adds the equations of a component. `discharge` scales a row's one-dimensional capacity.
    pub(super) fn leave<'t>(
        &self,
        (field, unknowns): (&Field<'t>, &Unknowns<'t>),
        (index, discharge): (usize, f64),
        memory: &mut Memory,
        equations: &mut Equations,
    ) -> Result<Option<Throat>, StationFailure> {
        let (segment, component) = (&self.segments[index], &self.machine.components[index]);
        let (first, last) = segment.stations.clone().into_inner();
        let (scales, shock) = (unknowns.scales, unknowns.shock(segment));
        let mut capacities = Vec::new();
        let mut throat = Throat { supersonic: true, ..Throat::default() };
        let predictions = self.predict(field, index, unknowns.mass_flow(), scales)?;
        let (open, temperature) =
            (models::throat_factor(component), self.machine.inlet.reference.temperature);
        for (j, (inlet, exit)) in field[first].iter().zip(&field[last]).enumerate() {
            let here = |cause| exit.failure(last, cause);
            let Some(start) = segment.entropy else { continue };
            let ends = Ends { inlet, exit, entropy: unknowns.get(start + j) * scales.entropy };
            let predicted = predictions.get(j);
            let mixed = |value: &dyn Fn(&Node<'t>) -> Dual<'t>| {
                self.mixed(&field[last], j, segment.mixing, value)
            };
            let lost = match predicted {
                Some(predicted) => {
                    (ends.entropy
                        - inlet.carried.entropy
                        - predicted.entropy_rise
                        - mixed(&|node| node.carried.entropy))
                        * temperature
                }
                None => self.excess_loss(component, &ends).map_err(here)?,
            };
            equations.add(lost / scales.enthalpy, last, exit.span.value);
            let predicted = predicted.copied().unwrap_or_default();
            if segment.enthalpy.is_some() {
                let work = (exit.carried.swirl - inlet.carried.swirl) * component.shaft_speed();
                let excess = exit.carried.enthalpy
                    - inlet.carried.enthalpy
                    - work
                    - predicted.heat
                    - mixed(&|node| {
                        node.carried.enthalpy - node.carried.swirl * component.shaft_speed()
                    });
                equations.add(excess / scales.enthalpy, last, exit.span.value);
            }
            if segment.swirl.is_some() && component.row.is_none() {
                equations.add(
                    (exit.carried.swirl - inlet.carried.swirl * predicted.direction) / scales.swirl,
                    last,
                    exit.span.value,
                );
            }
            let (Some(row), Some(model)) = (&component.row, &segment.row) else { continue };

            let [at_exit, at_throat] = &mut memory.sonic[index * self.streamlines() + j];
            let relative = exit.meridional.hypot(exit.tangential(row.shaft_speed));
            let supersonic = relative.value > exit.thermo.state.sound_speed;
            let exit_limit = (supersonic || model.is_gauged())
                .then(|| {
                    self.limit(
                        exit.relative_enthalpy(row.shaft_speed, exit.place.r),
                        exit.carried.entropy,
                        at_exit,
                    )
                })
                .flatten();
            let early = self.early_loss(
                component,
                &ends,
                exit_limit.filter(|_| supersonic).map(|_| &*at_exit),
            );
            let early =
                if component.is_predicted() { Dual::default() } else { early.map_err(here)? };
            let (opening, span) = match model.is_gauged() {
                true => (&row.passages.exit, exit.span),
                false => (&row.passages.throat, inlet.span),
            };
            let enthalpy = inlet.relative_enthalpy(row.shaft_speed, span.look_up(&opening.radius));
            let entropy = inlet.carried.entropy
                + predicted.ahead_of_throat
                + early * span.look_up(&opening.chord);
            let limit = self.limit(enthalpy, entropy, at_throat).map(|flux| flux * open);
            if limit.is_none() && j == self.streamlines() / 2 {
                let (datum, flux) = (
                    &self.machine.inlet.reference,
                    unknowns.mass_flow().value * component.flow[0]
                        / (open * row.passages.throat.total_area),
                );
                self.machine
                    .fluid
                    .check_dry_at(
                        flux,
                        datum.enthalpy + enthalpy.value,
                        datum.entropy + entropy.value,
                    )
                    .map_err(|error| inlet.failure(first, error.into()))?;
            }
            capacities.push(limit.map(|flux| (span, flux)));
            throat.entropy_rise.push([predicted.ahead_of_throat.value, early.value]);

            let limits =
                Limits { supersonic, exit: exit_limit, throat: limit.map(|flux| flux * discharge) };
            let (misdirection, has_angle) = self
                .misdirection(row, model, (exit, last), predicted.direction, limits)
                .map_err(here)?;
            throat.supersonic &= supersonic && has_angle;
            let added = row.correction.as_ref().map_or(0.0.into(), |own| own.angle.of(exit.span));
            equations.add(misdirection - added, last, exit.span.value);
        }

        let (Some(row), Some(model)) = (&component.row, &segment.row) else { return Ok(None) };
        let capacities: Option<Vec<_>> = capacities.into_iter().collect();
        let capacity = capacities.map(|fluxes| match &model.rule {
            Rule::Gauged { opening, .. } => {
                self.gauged_capacity(&field[last], last, opening, &fluxes)
            }
            _ => throat_capacity(row, &fluxes),
        });
        let capacity = capacity.map(|capacity| capacity / component.flow[0]);
        throat.capacity = capacity.map(|capacity| capacity.value);
        if let Some(index) = segment.shock {
            let margin =
                capacity.map_or(1.0.into(), |c| 1.0 - unknowns.mass_flow() / (c * discharge));
            let slack = -unknowns.get(index);
            let slack = if unknowns.shocks { slack.positive_part() } else { slack };
            equations.add(margin - slack, last, 0.5);
            throat.shock_entropy_rise = shock.value;
        }
        Ok(Some(throat))
    }

    /// What spanwise mixing adds to a streamline's `value`. It keeps the mass average.
    fn mixed<'t>(
        &self,
        nodes: &[Node<'t>],
        j: usize,
        strength: f64,
        value: &dyn Fn(&Node<'t>) -> Dual<'t>,
    ) -> Dual<'t> {
        if strength == 0.0 {
            return Dual::default();
        }
        let (below, above) = (j.saturating_sub(1), (j + 1).min(nodes.len() - 1));
        let inflow = [below, above].into_iter().filter(|&k| k != j).map(|k| {
            (value(&nodes[k]) - value(&nodes[j])) / (self.stream[k] - self.stream[j]).abs()
        });
        inflow.sum::<Dual>() * (2.0 * strength / (self.stream[above] - self.stream[below]))
    }

    fn limit<'t>(
        &self,
        enthalpy: Dual<'t>,
        entropy: Dual<'t>,
        near: &mut State,
    ) -> Option<Dual<'t>> {
        let datum = &self.machine.inlet.reference;
        sonic_flux(&self.machine.fluid, enthalpy + datum.enthalpy, entropy + datum.entropy, near)
    }

    fn total_pressure<'t>(
        &self,
        node: &Node<'t>,
        speed: f64,
        entropy: Dual<'t>,
    ) -> Result<Dual<'t>, Cause> {
        let enthalpy = node.relative_enthalpy(speed, node.place.r);
        Ok(self.thermo(enthalpy, entropy, &node.thermo.state)?.pressure())
    }

    /// The loss that the exit entropy stands for, less the loss that is asked for, as an energy.
    fn excess_loss<'t>(
        &self,
        component: &Component,
        ends: &Ends<'_, 't>,
    ) -> Result<Dual<'t>, Cause> {
        let Ends { inlet, exit, entropy } = *ends;
        let (rise, speed) = (entropy - inlet.carried.entropy, component.shaft_speed());
        let temperature = self.machine.inlet.reference.temperature;
        let Some(loss) = component.given_loss() else { return Ok(rise * temperature) };
        let amount = loss.amount.of(exit.span);
        let head = match loss.measure {
            LossMeasure::Entropy => return Ok((rise - amount) * temperature),
            LossMeasure::Efficiency => {
                let total = |node: &Node<'t>, entropy| {
                    self.thermo(node.carried.enthalpy, entropy, &node.thermo.state)
                };
                let cold = total(inlet, inlet.carried.entropy)?.temperature();
                let hot = total(exit, entropy)?.temperature();
                let mean = match (hot.value / cold.value - 1.0).abs() < 1e-4 {
                    true => cold.lerp(hot, 0.5),
                    false => (hot - cold) / (hot / cold).ln(),
                };
                let work = exit.carried.enthalpy - inlet.carried.enthalpy;
                let wasted = if work.value > 0.0 { 1.0 - amount } else { 1.0 - amount.recip() };
                return Ok(rise * mean - work * wasted);
            }
            LossMeasure::Pressure => 1.0.into(),
            LossMeasure::InletHead => {
                self.total_pressure(inlet, speed, inlet.carried.entropy)? - inlet.thermo.pressure()
            }
            LossMeasure::ExitHead => {
                self.total_pressure(exit, speed, exit.carried.entropy)? - exit.thermo.pressure()
            }
        };
        let ideal = self.total_pressure(exit, speed, inlet.carried.entropy)?;
        let lost = ideal - self.total_pressure(exit, speed, entropy)?;
        Ok((lost - amount * head) / exit.thermo.density())
    }

    /// The part of a row's entropy rise that may lie ahead of its throat. Once the exit is
    /// supersonic nothing ahead of the throat can change, so a loss that grows with the exit's
    /// dynamic head counts only as far as the `sonic` state.
    fn early_loss<'t>(
        &self,
        component: &Component,
        ends: &Ends<'_, 't>,
        sonic: Option<&State>,
    ) -> Result<Dual<'t>, Cause> {
        let rise = ends.entropy - ends.inlet.carried.entropy;
        let by_exit =
            component.given_loss().is_some_and(|loss| loss.measure == LossMeasure::ExitHead);
        let Some(sonic) = sonic.filter(|_| by_exit) else { return Ok(rise) };
        let total =
            self.total_pressure(ends.exit, component.shaft_speed(), ends.exit.carried.entropy)?;
        Ok(rise * (1.0 - sonic.pressure / total.value)
            / (1.0 - ends.exit.thermo.pressure() / total))
    }

    /// How far the exit flow is from its rule, as an angle, and whether that rule sets an angle.
    fn misdirection<'t>(
        &self,
        row: &Row,
        model: &RowModel,
        (exit, station): (&Node<'t>, usize),
        predicted: Dual<'t>,
        limits: Limits<'t>,
    ) -> Result<(Dual<'t>, bool), Cause> {
        let line =
            self.stations[station].blade.as_ref().expect("a row's stations have blade lines");
        let (meridional, tangential) = (exit.meridional, exit.tangential(row.shaft_speed));
        let relative = meridional.hypot(tangential);
        let flux = || exit.thermo.density() * relative;
        let as_angle = |excess: Dual<'t>| match row.correction {
            Some(_) => excess * meridional / relative.squared(),
            None => excess / relative,
        };
        let from_cosine = |cosine: Dual<'t>, side: f64| match cosine.value < 1.0 {
            true => Ok(cosine.acos() * side),
            false => Err(Cause::LimitLoad),
        };
        // Past the throat a supersonic flow turns away from the blade until the annulus passes it.
        let turned = |angle: Dual<'t>| {
            let Some(sonic) = limits.exit.filter(|_| limits.supersonic) else { return Ok(angle) };
            let at_throat = limits.throat.map(|flux| flux * (model.throat_share * SHORT_OF_THROAT));
            let limit = at_throat.filter(|passed| passed.value < sonic.value).unwrap_or(sonic);
            let cosine = angle.cos() * limit / flux();
            match cosine.value > angle.value.cos() {
                true => from_cosine(cosine, angle.value.signum()),
                false => Ok(angle),
            }
        };
        let wanted = match &model.rule {
            Rule::Swirl(swirl) => {
                let excess = (exit.carried.swirl - swirl.of(exit.span)) / exit.place.r;
                return Ok((excess / relative, false));
            }
            Rule::Slip(slip) => {
                let slipped = slip.of(exit.span) * exit.place.r * row.shaft_speed;
                let excess = tangential + slipped - meridional * camber_slope(line, exit);
                return Ok((as_angle(excess), false));
            }
            Rule::Distorted { slip, lag } => {
                let ideal = exit.place.r * row.shaft_speed
                    + meridional * (camber_slope(line, exit) + lag.of(exit.span)) * predicted;
                return Ok((as_angle(exit.tangential(0.0) - slip.of(exit.span) * ideal), false));
            }
            Rule::Lagging => turned(camber_slope(line, exit).atan() - predicted * row.turning)?,
            Rule::Angle(angle) => turned(angle.of(exit.span))?,
            Rule::Offset(offset) => turned(camber_slope(line, exit).atan() + offset.of(exit.span))?,
            Rule::Gauged { opening, slow, side } => {
                let mut cosine = exit.span.look_up(slow);
                if let (Some(sonic), Some(throat)) = (limits.exit, limits.throat) {
                    let filled = if limits.supersonic { 1.0.into() } else { flux() / sonic };
                    let passed = throat * exit.span.look_up(opening) / cosine;
                    let tightness = (sonic / passed).powf(SHARPNESS) - 1.0;
                    let share =
                        filled * (1.0 + tightness * filled.powf(SHARPNESS)).powf(-1.0 / SHARPNESS);
                    cosine = cosine * share * sonic / flux();
                }
                from_cosine(cosine, *side)?
            }
        };
        Ok(((tangential / meridional).atan() - wanted, true))
    }

    /// The flow through the exit station when every streamline has its limiting flux.
    fn gauged_capacity<'t>(
        &self,
        nodes: &[Node<'t>],
        station: usize,
        cosine: &crate::numerics::Cubic,
        fluxes: &[(Dual<'t>, Dual<'t>)],
    ) -> Dual<'t> {
        let through = |j: usize| {
            let span = nodes[j].span.value;
            let open = 1.0 - self.stations[station].blockage.at(span);
            let flux = fluxes[j].1.value * cosine.at(span) * open * TAU * nodes[j].place.r.value;
            nodes[j].tangent.value() * flux
        };
        let tube = |j: usize| {
            (through(j - 1) + through(j)).cross(nodes[j].place.value() - nodes[j - 1].place.value())
        };
        (0.5 * (1..nodes.len()).map(tube).sum::<f64>()).into()
    }
}

/// The greatest mass flux of one streamline at the exit and at the throat, where there is one.
#[derive(Clone, Copy)]
struct Limits<'t> {
    supersonic: bool,
    exit: Option<Dual<'t>>,
    throat: Option<Dual<'t>>,
}

/// From the span and the limiting flux of each streamline.
fn throat_capacity<'t>(row: &Row, fluxes: &[(Dual<'t>, Dual<'t>)]) -> Dual<'t> {
    let per_span =
        |&(span, flux): &(Dual<'t>, Dual<'t>)| span.look_up(&row.passages.throat.area) * flux;
    fluxes.windows(2).map(|f| (per_span(&f[0]) + per_span(&f[1])) * (f[1].0 - f[0].0) * 0.5).sum()
}
