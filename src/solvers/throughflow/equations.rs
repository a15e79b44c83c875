//! Continuity, the force balance along each station, and the operating condition.

use super::StationFailure;
use super::field::{Field, Node, Scales, Unknowns, Vector};
use super::grid::Grid;
use crate::flow::{Cause, Flow, Throat};
use crate::fluid::State;
use crate::numerics::{Dual, SparseRows, Tape, trapezoid_weights};
use std::f64::consts::TAU;

/// The quantity that fixes the operating point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Measure {
    MassFlow,
    ExitPressure,
    /// The exit's total pressure over the inlet's.
    TotalRatio,
    /// The exit's static pressure over the inlet's total.
    StaticRatio,
    /// Mass flow over exit pressure. It rises all along a speed line, the choked part too.
    Throttle,
}

impl Measure {
    /// 1 if it rises as the throttle opens, and otherwise -1.
    pub fn sense(self) -> f64 {
        if matches!(self, Self::MassFlow | Self::Throttle) { 1.0 } else { -1.0 }
    }
}

/// A measure and the logarithm of its value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Condition(pub Measure, pub f64);

/// The last states found, from which the next are sought.
#[derive(Debug, Clone)]
pub(super) struct Memory {
    nodes: Vec<State>,
    /// For each component and streamline, at the exit and at the throat.
    pub sonic: Vec<[State; 2]>,
}

/// The residuals, where the worst one is, and on request their gradients.
#[derive(Debug, Default)]
pub(super) struct Equations {
    pub residuals: Vec<f64>,
    pub gradients: Option<SparseRows>,
    /// Its size, station and span.
    pub worst: (f64, usize, f64),
}

impl Equations {
    pub fn add(&mut self, residual: Dual, station: usize, span: f64) {
        let size = if residual.value.is_nan() { f64::INFINITY } else { residual.value.abs() };
        if size > self.worst.0 {
            self.worst = (size, station, span);
        }
        self.residuals.push(residual.value);
        if let Some(gradients) = &mut self.gradients {
            gradients.push(residual);
        }
    }

    pub fn failure(&self) -> StationFailure {
        StationFailure { station: self.worst.1, span: self.worst.2, cause: Cause::NotConverged }
    }
}

/// The terms of the velocity-gradient equation across a stream tube. The first is the sum of the others.
pub(super) struct Forces<'t> {
    /// The rise of Vm²/2.
    kinetic: Dual<'t>,
    /// From the meridional flow's curvature and its change of speed.
    pub accelerating: Dual<'t>,
    /// From enthalpy, entropy, swirl, drag and the blades: all that makes vorticity.
    pub driving: Dual<'t>,
}

/// The discrete equations of one machine.
#[derive(Debug)]
pub(super) struct System<'g> {
    pub grid: &'g Grid<'g>,
    pub scales: Scales,
    /// For each component, its choking flow over its one-dimensional capacity.
    pub discharge: Vec<f64>,
    memory: Memory,
    tape: Tape,
}

impl<'g> System<'g> {
    pub fn new(grid: &'g Grid<'g>, scales: Scales) -> Self {
        let (state, n) = (grid.machine.inlet.reference, grid.streamlines());
        let memory = Memory {
            nodes: vec![state; grid.stations.len() * n],
            sonic: vec![[state; 2]; grid.segments.len() * n],
        };
        Self {
            grid,
            scales,
            discharge: vec![1.0; grid.segments.len()],
            memory,
            tape: Tape::default(),
        }
    }

    pub fn evaluate(
        &mut self,
        values: &[f64],
        condition: Condition,
        gradients: bool,
    ) -> Result<Equations, StationFailure> {
        self.assemble(values, condition, gradients, |_, _, _| Ok(()))
            .map(|(equations, ())| equations)
    }

    pub fn flow(&mut self, values: &[f64], condition: Condition) -> Result<Flow, StationFailure> {
        let (grid, mass_flow) = (self.grid, values[values.len() - 1].exp());
        let read = |field: &Field, throats, passed| {
            super::solved::flow(grid, field, throats, mass_flow, passed)
        };
        self.assemble(values, condition, false, read).map(|(_, flow)| flow)
    }

    fn assemble<T>(
        &mut self,
        values: &[f64],
        condition: Condition,
        gradients: bool,
        read: impl FnOnce(&Field, Vec<Option<Throat>>, Vec<f64>) -> Result<T, StationFailure>,
    ) -> Result<(Equations, T), StationFailure> {
        self.tape.clear();
        let (grid, tape) = (self.grid, gradients.then_some(&self.tape));
        let unknowns = Unknowns {
            values,
            tape,
            scales: self.scales,
            shocks: condition.0 != Measure::MassFlow,
        };
        let mut equations =
            Equations { gradients: gradients.then(SparseRows::default), ..Equations::default() };

        let (field, mesh) = grid.field(&unknowns, &mut self.memory.nodes)?;
        let mut passed = Vec::new();
        for station in 0..field.len() {
            if !mesh.is_empty() {
                let sizes = (unknowns.mass_flow(), self.scales);
                passed.push(grid.mesh_equations(
                    (&mesh, &field),
                    station,
                    sizes,
                    &mut equations,
                )?);
                continue;
            }
            passed.push(grid.continuity(
                &field[station],
                station,
                unknowns.mass_flow(),
                &mut equations,
            )?);
            grid.force_balance(&field, station, self.scales, &mut equations);
        }
        let throats = (self.discharge.iter().copied().enumerate())
            .map(|component| {
                grid.leave((&field, &unknowns), component, &mut self.memory, &mut equations)
            })
            .collect::<Result<_, _>>()?;
        let measured = grid.measure(&field, condition.0, unknowns.mass_flow(), self.scales)?;
        equations.add(measured - condition.1, field.len() - 1, 0.5);
        if equations.worst.0.is_infinite() {
            return Err(equations.failure());
        }
        Ok((equations, read(&field, throats, passed)?))
    }
}

impl Grid<'_> {
    /// Each stream tube passes its share of the mass flow. Returns the flow through them all.
    fn continuity<'t>(
        &self,
        nodes: &[Node<'t>],
        index: usize,
        mass_flow: Dual<'t>,
        equations: &mut Equations,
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
            equations.add(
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
            true => Err(StationFailure { station: index, span: 0.5, cause: Cause::Sonic }),
            false => Ok(()),
        }
    }

    /// The velocity-gradient equation across each stream tube.
    fn force_balance(
        &self,
        field: &Field,
        index: usize,
        scales: Scales,
        equations: &mut Equations,
    ) {
        for (tube, above) in self.forces(field, index).into_iter().zip(&field[index][1..]) {
            let excess = tube.kinetic - tube.accelerating - tube.driving;
            equations.add(excess / scales.enthalpy, index, above.span.value);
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

    /// The logarithm of a measure.
    fn measure<'t>(
        &self,
        field: &Field<'t>,
        measure: Measure,
        mass_flow: Dual<'t>,
        scales: Scales,
    ) -> Result<Dual<'t>, StationFailure> {
        let last = field.len() - 1;
        let total = |station: usize| {
            let (nodes, weights) = (&field[station], trapezoid_weights(&self.stream));
            let mean = |value: fn(&Node<'t>) -> Dual<'t>| {
                nodes.iter().zip(&weights).map(|(node, &w)| value(node) * w).sum()
            };
            let middle = &nodes[nodes.len() / 2];
            self.thermo(
                mean(|n| n.carried.enthalpy),
                mean(|n| n.carried.entropy),
                &middle.thermo.state,
            )
            .map(|thermo| thermo.pressure())
            .map_err(|cause| middle.failure(station, cause))
        };
        let [volute_in, volute_out] = &self.machine.volutes;
        let inlet = || {
            if volute_in.is_some() {
                Ok(self.machine.inlet.reference.pressure.into())
            } else {
                total(0)
            }
        };
        let flange = volute_out
            .as_ref()
            .map(|volute| self.collect(volute, &field[last], mass_flow, scales))
            .transpose()?;
        let exit =
            || flange.map_or_else(|| area_mean_pressure(&field[last]), |[_, pressure]| pressure);
        let value = match measure {
            Measure::MassFlow => mass_flow,
            Measure::ExitPressure => exit(),
            Measure::TotalRatio => {
                flange.map_or_else(|| total(last), |[total, _]| Ok(total))? / inlet()?
            }
            Measure::StaticRatio => exit() / inlet()?,
            Measure::Throttle => mass_flow / exit(),
        };
        Ok(value.ln())
    }
}

pub(super) fn area_mean_pressure<'t>(nodes: &[Node<'t>]) -> Dual<'t> {
    let (mut force, mut area) = (Dual::default(), Dual::default());
    for pair in nodes.windows(2) {
        let width = pair[1].place.minus(pair[0].place).length();
        for node in pair {
            force = force + node.thermo.pressure() * node.place.r * width;
            area = area + node.place.r * width;
        }
    }
    force / area
}
