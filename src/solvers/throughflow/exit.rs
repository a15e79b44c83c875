//! The equations at the exit of a component: its work, its loss, its flow angle and its throat.

use super::StationFailure;
use super::exit_angle::RowExit;
use super::field::{Scales, Unknowns};
use super::grid::Grid;
use super::node::{Field, Node};
use super::predicted::Predicted;
use super::residuals::{Memory, Residuals};
use super::thermo::sonic_flux;
use crate::flow::{Cause, Throat, ThroatLoss};
use crate::fluid::State;
use crate::machine::{Component, LossMeasure, Row};
use crate::models;
use crate::numerics::Dual;
use std::f64::consts::TAU;

/// One streamline at both ends of a component.
struct Ends<'a, 't> {
    inlet: &'a Node<'t>,
    exit: &'a Node<'t>,
    /// The exit entropy without the rise behind a choked throat.
    entropy: Dual<'t>,
}

impl Grid<'_> {
    /// Adds the equations of a component. `discharge` scales a row's one-dimensional capacity.
    pub(super) fn exit_equations<'t>(
        &self,
        (field, unknowns): (&Field<'t>, &Unknowns<'t>),
        (index, discharge): (usize, f64),
        memory: &mut Memory,
        residuals: &mut Residuals,
    ) -> Result<Option<Throat>, StationFailure> {
        let (segment, component) = (&self.segments[index], &self.machine.components[index]);
        let (first, last) = segment.stations.clone().into_inner();
        let Some(entropies) = segment.entropy else { return Ok(None) };
        let predictions = self.predict(field, index, unknowns.mass_flow(), unknowns.scales)?;
        let open = models::throat_opening(self.machine, component);
        let (mut throat, mut capacities) =
            (Throat { supersonic: true, ..Throat::default() }, Vec::new());
        for (j, (inlet, exit)) in field[first].iter().zip(&field[last]).enumerate() {
            let here = |cause| exit.failure(last, cause);
            let ends = Ends {
                inlet,
                exit,
                entropy: unknowns.get(entropies + j) * unknowns.scales.entropy,
            };
            let predicted = predictions.get(j);
            self.transport(index, (&field[last], j), &ends, predicted, unknowns.scales, residuals)
                .map_err(here)?;
            let (Some(row), Some(tables)) = (&component.row, &segment.row) else { continue };
            let predicted = predicted.copied().unwrap_or_default();

            // The greatest flux at the exit, and the prescribed loss that may lie ahead of the throat.
            let [at_exit, at_throat] = &mut memory.sonic[index * self.streamlines() + j];
            let relative = exit.meridional.value.hypot(exit.tangential(row.shaft_speed).value);
            let is_supersonic = relative > exit.thermo.state.sound_speed;
            let sonic_flux = (is_supersonic || tables.is_gauged())
                .then(|| {
                    self.limit(
                        exit.relative_enthalpy(row.shaft_speed, exit.place.r),
                        exit.carried.entropy,
                        at_exit,
                    )
                })
                .flatten();
            let early = match component.is_predicted() {
                true => Dual::default(),
                false => {
                    let sonic = sonic_flux.filter(|_| is_supersonic).map(|_| &*at_exit);
                    self.early_loss(component, &ends, sonic).map_err(here)?
                }
            };

            // The greatest flux at the throat.
            let (opening, span) = match tables.is_gauged() {
                true => (&row.passages.exit, exit.span),
                false => (&row.passages.throat, inlet.span),
            };
            let enthalpy = inlet.relative_enthalpy(row.shaft_speed, span.look_up(&opening.radius));
            let entropy = inlet.carried.entropy
                + predicted.ahead_of_throat
                + early * span.look_up(&opening.chord);
            let limit = self.limit(enthalpy, entropy, at_throat).map(|flux| flux * open);
            if limit.is_none() && j == self.streamlines() / 2 {
                let flux = unknowns.mass_flow().value * component.flow[0]
                    / (open * row.passages.throat.total_area);
                let datum = &self.machine.inlet.reference;
                (self.machine.fluid)
                    .check_dry_at(
                        flux,
                        datum.enthalpy + enthalpy.value,
                        datum.entropy + entropy.value,
                    )
                    .map_err(|error| inlet.failure(first, error.into()))?;
            }
            capacities.push(limit.map(|flux| (span, flux)));
            throat
                .entropy_rise
                .push(ThroatLoss { ahead: predicted.ahead_of_throat.value, spread: early.value });
            throat.supersonic_share += f64::from(is_supersonic) / self.streamlines() as f64;
            throat.supersonic &= is_supersonic && tables.rule.sets_angle();

            let line =
                self.stations[last].blade.as_ref().expect("a row's stations have blade lines");
            let throat_flux = limit.map(|flux| flux * discharge);
            let leaving =
                RowExit { row, tables, line, node: exit, is_supersonic, sonic_flux, throat_flux };
            let misdirection = leaving.misdirection(&predicted, self.corrections.of(index));
            residuals.add(misdirection.map_err(here)?, last, exit.span.value);
        }

        // A choked throat takes a shock loss in place of more flow.
        let (Some(row), Some(tables)) = (&component.row, &segment.row) else { return Ok(None) };
        let capacity =
            capacities.into_iter().collect::<Option<Vec<_>>>().map(|fluxes| {
                match tables.is_gauged() {
                    true => {
                        self.gauged_capacity(&field[last], last, &row.gauging, &fluxes)
                            / component.flow[0]
                    }
                    false => throat_capacity(row, &fluxes) / component.flow[0],
                }
            });
        throat.capacity = capacity.map(|capacity| capacity.value);
        throat.gauged_margin = (throat.capacity.filter(|_| tables.is_gauged()))
            .map(|capacity| 1.0 - unknowns.mass_flow().value / (capacity * discharge));
        if let Some(index) = segment.shock {
            let margin =
                capacity.map_or(1.0.into(), |c| 1.0 - unknowns.mass_flow() / (c * discharge));
            let slack = -unknowns.get(index);
            let slack = if unknowns.shocks { slack.positive_part() } else { slack };
            residuals.add(margin - slack, last, 0.5);
            throat.shock_entropy_rise = unknowns.shock(segment).value;
        }
        Ok(Some(throat))
    }

    /// Adds the changes of entropy, of total enthalpy by Euler's equation, and of a duct's r·Vθ,
    /// along streamline `j` of the `exits`.
    fn transport<'t>(
        &self,
        index: usize,
        (exits, j): (&[Node<'t>], usize),
        ends: &Ends<'_, 't>,
        predicted: Option<&Predicted<'t>>,
        scales: Scales,
        residuals: &mut Residuals,
    ) -> Result<(), Cause> {
        let (segment, component) = (&self.segments[index], &self.machine.components[index]);
        let (before, after, shaft_speed) =
            (ends.inlet.carried, ends.exit.carried, component.shaft_speed());
        let mixed =
            |value: &dyn Fn(&Node<'t>) -> Dual<'t>| self.mixed(exits, j, segment.mixing, value);
        let mut add =
            |residual| residuals.add(residual, *segment.stations.end(), ends.exit.span.value);
        let lost = match predicted {
            Some(predicted) => {
                let excess = ends.entropy
                    - before.entropy
                    - predicted.entropy_rise
                    - mixed(&|node| node.carried.entropy);
                excess * self.machine.inlet.reference.temperature
            }
            None => self.excess_loss(component, ends)?,
        };
        add(lost / scales.enthalpy);
        let predicted = predicted.copied().unwrap_or_default();
        if segment.enthalpy.is_some() {
            let work = (after.swirl - before.swirl) * shaft_speed;
            let rothalpy = mixed(&|node| node.carried.enthalpy - node.carried.swirl * shaft_speed);
            add((after.enthalpy - before.enthalpy - work - predicted.heat - rothalpy)
                / scales.enthalpy);
        }
        if segment.swirl.is_some() && component.row.is_none() {
            add((after.swirl - before.swirl * predicted.swirl_ratio) / scales.swirl);
        }
        Ok(())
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

/// From the span and the limiting flux of each streamline.
fn throat_capacity<'t>(row: &Row, fluxes: &[(Dual<'t>, Dual<'t>)]) -> Dual<'t> {
    let per_span =
        |&(span, flux): &(Dual<'t>, Dual<'t>)| span.look_up(&row.passages.throat.area) * flux;
    fluxes.windows(2).map(|f| (per_span(&f[0]) + per_span(&f[1])) * (f[1].0 - f[0].0) * 0.5).sum()
}
