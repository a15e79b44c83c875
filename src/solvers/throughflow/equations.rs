//! Continuity and the force balance along each station: the streamline-curvature equations.

use super::StationFailure;
use super::field::Scales;
use super::grid::Grid;
use super::node::{Field, Node, Vector};
use super::residuals::Residuals;
use crate::flow::Cause;
use crate::numerics::{Dual, trapezoid_weights};
use std::f64::consts::TAU;

/// The terms of the velocity-gradient equation across a stream tube. The first is the sum of the others.
pub(super) struct Forces<'t> {
    /// The rise of Vm²/2.
    kinetic: Dual<'t>,
    /// From the meridional flow's curvature and its change of speed.
    pub accelerating: Dual<'t>,
    /// From enthalpy, entropy, swirl, drag and the blades: all that makes vorticity.
    pub driving: Dual<'t>,
}

impl Grid<'_> {
    /// Continuity (Katsanis, NASA TN D-2546): each stream tube passes its fraction of the mass flow.
    /// Returns the flow through them all.
    pub(super) fn continuity<'t>(
        &self,
        nodes: &[Node<'t>],
        index: usize,
        mass_flow: Dual<'t>,
        residuals: &mut Residuals,
    ) -> Result<f64, StationFailure> {
        let station = &self.stations[index];
        let flux = |node: &Node<'t>| {
            let open = station.open(node.span, node.thermo.mach(node.meridional));
            node.tangent
                .times(node.thermo.density() * node.meridional * (node.place.r * open * TAU))
        };
        let fluxes: Vec<Vector> = nodes.iter().map(flux).collect();
        self.check_tubes(nodes, index)?;
        let mut passed = 0.0;
        for j in 1..nodes.len() {
            let (below, above) = (&nodes[j - 1], &nodes[j]);
            let tube = fluxes[j - 1].plus(fluxes[j]).cross(above.place.minus(below.place)) * 0.5;
            let flow_fraction = self.stream[j] - self.stream[j - 1];
            residuals.add(
                tube / (mass_flow * (flow_fraction * station.flow)) - 1.0,
                index,
                above.span.value,
            );
            passed += tube.value / station.flow;
        }
        Ok(passed)
    }

    /// The equations also have solutions with crossed streamlines, and with supersonic meridional flow.
    pub(super) fn check_tubes(&self, nodes: &[Node], index: usize) -> Result<(), StationFailure> {
        let is_backwards = |pair: &&[Node]| {
            pair[1].span.value <= pair[0].span.value || pair[1].meridional.value <= 0.0
        };
        if let Some(pair) = nodes.windows(2).find(is_backwards) {
            return Err(pair[1].failure(index, Cause::Reversed));
        }
        let machs = nodes.iter().map(|node| node.meridional.value / node.thermo.state.sound_speed);
        let mach: f64 = machs.zip(trapezoid_weights(&self.stream)).map(|(mach, w)| mach * w).sum();
        match mach >= 1.0 && !self.stations[index].is_relieved(mach) {
            true => Err(StationFailure::at_station(index, Cause::Sonic)),
            false => Ok(()),
        }
    }

    /// The velocity-gradient equation along a quasi-orthogonal (Katsanis, NASA TN D-2546), across
    /// each stream tube.
    pub(super) fn force_balance(
        &self,
        field: &Field,
        index: usize,
        scales: Scales,
        residuals: &mut Residuals,
    ) {
        for (tube, above) in self.forces(field, index).into_iter().zip(&field[index][1..]) {
            let excess = tube.kinetic - tube.accelerating - tube.driving;
            residuals.add(excess / scales.enthalpy, index, above.span.value);
        }
    }

    /// Integrated by the trapezoidal rule across each stream tube of a station.
    pub(super) fn forces<'t>(&self, field: &Field<'t>, index: usize) -> Vec<Forces<'t>> {
        let (station, nodes) = (&self.stations[index], &field[index]);
        let last = field.len() - 1;
        let shaft_speed = self.machine.components[station.component].shaft_speed();

        struct Terms<'t> {
            kinetic: Dual<'t>,
            temperature: Dual<'t>,
            /// Vθ / r.
            spin: Dual<'t>,
            /// Of the meridional flow.
            acceleration: Vector<'t>,
            drag: Vector<'t>,
            /// r times the blade's force towards +θ, and θ of the blade.
            blade: [Dual<'t>; 2],
        }
        let terms = |j: usize| {
            let node = &nodes[j];
            let along = |value: fn(&Node<'t>) -> Dual<'t>| {
                let change = |to: usize, from: usize| value(&field[to][j]) - value(&field[from][j]);
                let central = |i: usize| change(i + 1, i - 1) / field[i][j].reach;
                // At an end, the slope of the last step is continued by its change from the next station's.
                let end = |step: Dual<'t>, inner: usize| {
                    let rest = field[inner][j].reach - node.reach;
                    let slope = step / node.reach;
                    slope + (slope - central(inner)) * node.reach / rest
                };
                match index {
                    0 => end(change(1, 0), 1),
                    i if i == last => end(change(last, last - 1), last - 1),
                    i => central(i),
                }
            };
            let (meridional, temperature) = (node.meridional, node.thermo.temperature());
            let mut drag = temperature * along(|node| node.carried.entropy);
            if self.is_heated(station.component) {
                drag = drag - along(|node| node.carried.enthalpy)
                    + along(|node| node.carried.swirl) * shaft_speed;
            }
            if station.blade.is_none() && self.segments[station.component].swirl.is_some() {
                // The rest of the wall's drag acts on the swirl.
                drag = drag
                    + node.carried.swirl / node.place.r.squared()
                        * along(|node| node.carried.swirl);
            }
            let mut blade = [Dual::default(); 2];
            if let Some(line) = &station.blade {
                // In a row the drag opposes the relative flow; in a duct only its meridional part.
                let tangential = node.tangential(shaft_speed);
                let per_speed = drag * meridional / (meridional.squared() + tangential.squared());
                let turning = meridional * along(|node| node.carried.swirl);
                blade = [
                    turning + per_speed * tangential * node.place.r,
                    node.span.look_up(&line.theta),
                ];
                drag = per_speed * meridional;
            }
            let forward = meridional * along(|node| node.meridional);
            Terms {
                kinetic: meridional.squared() * 0.5 + node.defect,
                temperature,
                spin: node.carried.swirl / node.place.r.squared(),
                acceleration: node
                    .tangent
                    .times(forward)
                    .plus(node.curvature.times(meridional.squared())),
                drag: node.tangent.times(drag),
                blade,
            }
        };
        let terms: Vec<Terms> = (0..nodes.len()).map(terms).collect();
        let tube = |(pair, terms): (&[Node<'t>], &[Terms<'t>])| {
            let ([below, above], [a, b]) =
                ([&pair[0].carried, &pair[1].carried], [&terms[0], &terms[1]]);
            let side = pair[1].place.minus(pair[0].place);
            let doubled = (a.temperature + b.temperature) * (above.entropy - below.entropy)
                + (a.spin + b.spin) * (above.swirl - below.swirl)
                - a.drag.plus(b.drag).dot(side)
                - (a.blade[0] + b.blade[0]) * (b.blade[1] - a.blade[1]);
            Forces {
                kinetic: b.kinetic - a.kinetic,
                accelerating: a.acceleration.plus(b.acceleration).dot(side) * 0.5,
                driving: above.enthalpy - below.enthalpy - doubled * 0.5,
            }
        };
        nodes.windows(2).zip(terms.windows(2)).map(tube).collect()
    }
}
