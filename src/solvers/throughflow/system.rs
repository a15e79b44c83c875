//! All the equations of a machine, in the form that Newton's method takes.

use super::condition::{Condition, Measure};
use super::field::{Scales, Unknowns};
use super::grid::{Grid, Scheme};
use super::node::Field;
use super::residuals::{Memory, Residuals};
use super::{StationFailure, solved};
use crate::flow::{Flow, Throat};
use crate::numerics::{Tape, newton};
use crate::progress::Monitor;

/// A step changes a velocity, and narrows a stream tube, by at most these fractions.
const MOST_ACCELERATION: f64 = 0.6;
const MOST_NARROWING: f64 = 0.7;

#[derive(Debug)]
pub(super) struct System<'g> {
    grid: &'g Grid<'g>,
    monitor: &'g Monitor<'g>,
    pub scales: Scales,
    pub condition: Condition,
    /// For each component, its choking flow over its one-dimensional capacity.
    pub discharge: Vec<f64>,
    memory: Memory,
    tape: Tape,
}

impl<'g> System<'g> {
    pub fn new(
        grid: &'g Grid<'g>,
        monitor: &'g Monitor<'g>,
        scales: Scales,
        condition: Condition,
    ) -> Self {
        let (state, n) = (grid.machine.inlet.reference, grid.streamlines());
        let memory = Memory {
            nodes: vec![state; grid.stations.len() * n],
            sonic: vec![[state; 2]; grid.segments.len() * n],
        };
        let discharge = vec![1.0; grid.segments.len()];
        Self { grid, monitor, scales, condition, discharge, memory, tape: Tape::default() }
    }

    pub fn flow(&mut self, values: &[f64]) -> Result<Flow, StationFailure> {
        let (grid, mass_flow) = (self.grid, values[values.len() - 1].exp());
        let read =
            |field: &Field, throats, passed| solved::flow(grid, field, throats, mass_flow, passed);
        self.assemble(values, false, read).map(|(_, flow)| flow)
    }

    fn evaluate(&mut self, values: &[f64], gradients: bool) -> Result<Residuals, StationFailure> {
        if self.monitor.must_stop() {
            return Err(StationFailure::NOT_CONVERGED);
        }
        self.assemble(values, gradients, |_, _, _| Ok(())).map(|(residuals, ())| residuals)
    }

    /// `read` is given the field, the throats, and the mass flow that each station passes.
    fn assemble<T>(
        &mut self,
        values: &[f64],
        gradients: bool,
        read: impl FnOnce(&Field, Vec<Option<Throat>>, Vec<f64>) -> Result<T, StationFailure>,
    ) -> Result<(Residuals, T), StationFailure> {
        self.tape.clear();
        let (grid, scales, Condition(measure, wanted)) = (self.grid, self.scales, self.condition);
        let tape = gradients.then_some(&self.tape);
        let unknowns = Unknowns { values, tape, scales, shocks: measure != Measure::MassFlow };
        let mut residuals = Residuals::new(gradients);

        // 1. The streamlines' places and shapes, and what they carry through each component.
        let (field, mesh) = grid.field(&unknowns, &mut self.memory.nodes)?;
        // 2. Continuity and the force balance along each station.
        let mut passed = Vec::new();
        for station in 0..field.len() {
            let mass_flow = unknowns.mass_flow();
            passed.push(match grid.scheme {
                Scheme::Curvature => {
                    let passed =
                        grid.continuity(&field[station], station, mass_flow, &mut residuals)?;
                    grid.force_balance(&field, station, scales, &mut residuals);
                    passed
                }
                Scheme::StreamFunction => grid.mesh_equations(
                    (&mesh, &field),
                    station,
                    (mass_flow, scales),
                    &mut residuals,
                )?,
            });
        }
        // 3. The work, loss, exit angle and throat of each component.
        let throats = (self.discharge.iter().copied().enumerate())
            .map(|component| {
                grid.exit_equations(
                    (&field, &unknowns),
                    component,
                    &mut self.memory,
                    &mut residuals,
                )
            })
            .collect::<Result<_, _>>()?;
        // 4. The operating point.
        let measured = grid.measure(&field, measure, unknowns.mass_flow(), scales)?;
        residuals.add_at(measured - wanted, None);
        if residuals.largest.is_infinite() {
            return Err(residuals.unconverged());
        }
        Ok((residuals, read(&field, throats, passed)?))
    }
}

impl newton::Equations for System<'_> {
    type Failure = StationFailure;

    fn residuals(
        &mut self,
        values: &[f64],
    ) -> Result<newton::Residuals<StationFailure>, StationFailure> {
        self.evaluate(values, false).map(Residuals::for_newton)
    }

    fn linearised(
        &mut self,
        values: &[f64],
    ) -> Result<newton::Linearised<StationFailure>, StationFailure> {
        let mut residuals = self.evaluate(values, true)?;
        let factors = residuals.gradients.take().and_then(|rows| rows.factor(&self.grid.panels()));
        Ok((residuals.for_newton(), factors))
    }

    /// It keeps the streamlines apart and the flow forwards.
    fn max_step(&self, values: &[f64], step: &[f64]) -> f64 {
        let (n, mut most) = (self.grid.streamlines(), 1.0f64);
        let span = |of: &[f64], j: usize, shroud: f64| match j {
            0 => 0.0,
            j if j == n - 1 => shroud,
            j => of[n + j - 1],
        };
        for station in &self.grid.stations {
            let (values, step) = (&values[station.unknowns..], &step[station.unknowns..]);
            for j in 0..n {
                most = most
                    .min(MOST_ACCELERATION * values[n / 2].max(values[j].abs()) / step[j].abs());
            }
            for j in 1..n {
                let narrowing = span(step, j - 1, 0.0) - span(step, j, 0.0);
                if narrowing > 0.0 {
                    let width = span(values, j, 1.0) - span(values, j - 1, 1.0);
                    most = most.min(MOST_NARROWING * width / narrowing);
                }
            }
        }
        most
    }
}
