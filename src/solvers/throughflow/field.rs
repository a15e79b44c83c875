//! From the unknowns to the flow at every node.

use super::StationFailure;
use super::grid::{Grid, Scheme, Segment};
use super::node::{Carried, Field, Mesh, MeshNode, Node, Vector};
use super::thermo::Thermo;
use crate::flow::Cause;
use crate::fluid::State;
use crate::machine::InletSwirl;
use crate::numerics::{Dual, Tape, lerp};

/// The least meridional velocity, over that of the middle streamline. Streamline curvature cannot
/// carry reversed flow, so a separating region keeps this velocity and is reported as stalled.
const LEAST_VELOCITY: f64 = 0.04;

/// The sizes by which the unknowns are measured, so that all are of order one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Scales {
    pub velocity: f64,
    pub swirl: f64,
    pub enthalpy: f64,
    pub entropy: f64,
}

/// The unknowns as numbers with or without gradients.
pub(super) struct Unknowns<'t> {
    pub values: &'t [f64],
    pub tape: Option<&'t Tape>,
    pub scales: Scales,
    /// At a given mass flow a choked throat cannot take a loss: nothing would fix its size.
    pub shocks: bool,
}

impl<'t> Unknowns<'t> {
    pub fn get(&self, index: usize) -> Dual<'t> {
        self.tape.map_or(self.values[index].into(), |tape| tape.unknown(index, self.values[index]))
    }

    pub fn mass_flow(&self) -> Dual<'t> {
        self.get(self.values.len() - 1).exp()
    }

    /// The entropy rise behind a choked throat.
    pub fn shock(&self, segment: &Segment) -> Dual<'t> {
        let active = if self.shocks { self.scales.entropy } else { 0.0 };
        segment.shock.map_or(0.0.into(), |index| self.get(index).positive_part() * active)
    }
}

impl Grid<'_> {
    /// `near` holds each node's last state, from which the next is sought.
    pub(super) fn field<'t>(
        &self,
        unknowns: &Unknowns<'t>,
        near: &mut [State],
    ) -> Result<(Field<'t>, Mesh<'t>), StationFailure> {
        let (mut field, mesh) = self.positions(unknowns)?;
        shape_streamlines(&mut field);
        self.enter(&mut field[0], unknowns.mass_flow())?;
        self.settle(&mut field, 0, near)?;
        for (index, segment) in self.segments.iter().enumerate() {
            let (first, last) = segment.stations.clone().into_inner();
            let shock = unknowns.shock(segment);
            let Scales { swirl, enthalpy, entropy, .. } = unknowns.scales;
            let (upstream, downstream) = field.split_at_mut(last);
            for (j, (inlet, exit)) in upstream[first].iter().zip(&mut downstream[0]).enumerate() {
                let before = inlet.carried;
                let changed = |start: Option<usize>, scale: f64, otherwise| {
                    start.map_or(otherwise, |start| unknowns.get(start + j) * scale)
                };
                exit.carried = Carried {
                    swirl: changed(segment.swirl, swirl, before.swirl),
                    enthalpy: changed(segment.enthalpy, enthalpy, before.enthalpy),
                    entropy: changed(segment.entropy, entropy, before.entropy) + shock,
                };
            }
            self.settle(&mut field, last, near)?;
            self.fill(&mut field, index, shock);
            for station in first + 1..last {
                self.settle(&mut field, station, near)?;
            }
        }
        Ok((field, mesh))
    }

    /// For each unknown node of a station: its span or ψ, its velocity, and what that lacks if separated.
    fn column<'t>(
        &self,
        unknowns: &Unknowns<'t>,
        i: usize,
    ) -> Result<Vec<[Dual<'t>; 3]>, StationFailure> {
        let (n, start) = (self.streamlines(), self.stations[i].unknowns);
        let level = |j: usize| unknowns.get(start + j) * unknowns.scales.velocity;
        let least = level(n / 2) * LEAST_VELOCITY;
        if least.value <= 0.0 {
            return Err(StationFailure::at_station(i, Cause::Reversed));
        }
        let node = |j: usize| {
            let across = match j {
                0 => 0.0.into(),
                j if j == n - 1 => 1.0.into(),
                j => unknowns.get(start + n + j - 1),
            };
            let meridional = level(j);
            if meridional.value >= 2.0 * least.value {
                return [across, meridional, Dual::default()];
            }
            let kept = least * (1.0 + (meridional / least - 2.0).exp());
            let lack = meridional - kept;
            [across, kept, lack * (least * 2.0 - lack * 0.5)]
        };
        Ok((0..n).map(node).collect())
    }

    /// The streamlines' nodes, and those of the mesh if the scheme has one.
    fn positions<'t>(
        &self,
        unknowns: &Unknowns<'t>,
    ) -> Result<(Field<'t>, Mesh<'t>), StationFailure> {
        let (mut field, mut mesh) = (Vec::new(), Vec::new());
        for (i, station) in self.stations.iter().enumerate() {
            let place = |span: Dual<'t>| Vector {
                z: span.look_up(&station.place[0]),
                r: span.look_up(&station.place[1]),
            };
            let mut column = self.column(unknowns, i)?;
            if matches!(self.scheme, Scheme::StreamFunction) {
                let node = |(span, &[stream, meridional, defect]): (f64, &[Dual<'t>; 3])| {
                    MeshNode { span, place: place(span.into()), stream, meridional, defect }
                };
                mesh.push(
                    self.even_spans(i).into_iter().zip(&column).map(node).collect::<Vec<_>>(),
                );
                column = self.streamlines_of(&mesh[i], i)?;
            }
            let node = |[span, meridional, defect]: [Dual<'t>; 3]| Node {
                span,
                place: place(span),
                meridional,
                defect,
                ..Node::default()
            };
            field.push(column.into_iter().map(node).collect());
        }
        Ok((field, mesh))
    }

    fn enter<'t>(&self, nodes: &mut [Node<'t>], mass_flow: Dual<'t>) -> Result<(), StationFailure> {
        let inlet = &self.machine.inlet;
        let volute = self
            .machine
            .volutes
            .inlet
            .as_ref()
            .map(|volute| self.distribute(volute, mass_flow))
            .transpose()?;
        for node in nodes {
            let swirl = match &inlet.swirl {
                InletSwirl::Moment(moment) => moment.of(node.span),
                InletSwirl::Angle(angle) => {
                    node.place.r * node.meridional * angle.of(node.span).tan()
                }
            };
            node.carried = Carried {
                swirl,
                enthalpy: inlet.total_enthalpy.of(node.span) - inlet.reference.enthalpy,
                entropy: inlet.entropy.of(node.span) - inlet.reference.entropy,
            };
            if let Some([lost, swirl]) = volute {
                node.carried =
                    Carried { swirl, entropy: node.carried.entropy + lost, ..node.carried };
            }
        }
        Ok(())
    }

    /// The state at an enthalpy and entropy that are measured from the inlet's.
    pub(super) fn thermo<'t>(
        &self,
        enthalpy: Dual<'t>,
        entropy: Dual<'t>,
        near: &State,
    ) -> Result<Thermo<'t>, Cause> {
        let datum = &self.machine.inlet.reference;
        Thermo::new(&self.machine.fluid, enthalpy + datum.enthalpy, entropy + datum.entropy, near)
            .map_err(Cause::Fluid)
    }

    fn settle(
        &self,
        field: &mut Field,
        station: usize,
        near: &mut [State],
    ) -> Result<(), StationFailure> {
        let near = &mut near[station * self.streamlines()..];
        for (node, near) in field[station].iter_mut().zip(near) {
            let kinetic = (node.meridional.squared() + node.tangential(0.0).squared()) * 0.5;
            node.thermo = self
                .thermo(node.carried.enthalpy - kinetic, node.carried.entropy, near)
                .map_err(|cause| node.failure(station, cause))?;
            *near = node.thermo.state;
        }
        Ok(())
    }
}

/// The direction and curvature of every streamline, from the circle through three nodes.
fn shape_streamlines(field: &mut Field) {
    let (last, n) = (field.len() - 1, field[0].len());
    for j in 0..n {
        let steps: Vec<(Vector, Dual)> = field
            .windows(2)
            .map(|pair| {
                let step = pair[1][j].place.minus(pair[0][j].place);
                let length = step.length();
                (step.times(length.recip()), length)
            })
            .collect();
        for (i, pair) in steps.windows(2).enumerate() {
            let [(before, behind), (after, ahead)] = [pair[0], pair[1]];
            let node = &mut field[i + 1][j];
            node.reach = behind + ahead;
            node.tangent = before.times(ahead).plus(after.times(behind)).unit();
            node.curvature = after.minus(before).times(2.0 / node.reach);
        }
        for (end, step) in [(0, steps[0]), (last, steps[last - 1])] {
            (field[end][j].tangent, field[end][j].reach) = step;
        }
    }

    // At the two ends the curvature is linear between the walls' own.
    for (end, inner, sign) in [(0, 1, -0.5), (last, last - 1, 0.5)] {
        let wall =
            |j: usize| field[inner][j].tangent.value().cross(field[inner][j].curvature.value());
        let (hub, shroud) = (wall(0), wall(n - 1));
        for node in &mut field[end] {
            let curvature = node.span.chain(lerp(hub, shroud, node.span.value), shroud - hub);
            let turn = node.tangent.left().times(curvature * node.reach * sign);
            node.tangent = node.tangent.plus(turn).unit();
            node.curvature = node.tangent.left().times(curvature);
        }
    }
}
