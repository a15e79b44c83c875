//! The swirl and entropy between the edges of a component.

use super::grid::Grid;
use super::node::{Carried, Field, Node, camber_slope};
use crate::machine::LossMeasure;
use crate::numerics::{Dual, lerp};

/// Up to this relative Mach number the flow inside a row follows the blade exactly.
const FOLLOWS_UP_TO: f64 = 0.8;
/// Above it, the swirl is that of a flow whose Mach number tends to this much more.
const SONIC_ROOM: f64 = 0.25;
/// Between these inlet Mach numbers the swirl goes over to the transonic law.
const TRANSONIC_INLET: [f64; 2] = [0.8, 1.05];

/// One streamline through a row. Pairs are the leading and the trailing edge.
struct Passage<'t> {
    shaft_speed: f64,
    /// The meridional velocity just inside the edges.
    meridional: [Dual<'t>; 2],
    sound: Option<[Dual<'t>; 2]>,
    /// 0 for a subsonic inlet, 1 for a supersonic one.
    transonic: Dual<'t>,
}

impl<'t> Passage<'t> {
    /// r·Vθ of a flow with this meridional `velocity` along a stream surface with tan β = `slope`.
    ///
    /// A flow that followed that surface through Mach 1 would choke a second time, at whichever
    /// station lay nearest the throat, and would need shocks to slow down. So near Mach 1 the
    /// swirl stops rising with the velocity, and behind a supersonic inlet it takes a velocity
    /// that is linear between the edges. The meridional velocity still comes from continuity.
    fn guided(
        &self,
        slope: Dual<'t>,
        mut velocity: Dual<'t>,
        radius: Dual<'t>,
        chord_fraction: f64,
    ) -> Dual<'t> {
        if let Some([inlet, exit]) = self.sound {
            let sound = lerp(inlet.value, exit.value, chord_fraction);
            if velocity.value * slope.value.hypot(1.0) > FOLLOWS_UP_TO * sound {
                let sonic = inlet.lerp(exit, chord_fraction) / slope.hypot(1.0.into());
                let excess = (velocity / sonic - FOLLOWS_UP_TO) / SONIC_ROOM;
                velocity = sonic * (FOLLOWS_UP_TO + SONIC_ROOM * excess.tanh());
            }
            if self.transonic.value > 0.0 {
                let linear = self.meridional[0].lerp(self.meridional[1], chord_fraction);
                velocity = velocity + (linear - velocity) * self.transonic;
            }
        }
        radius * (velocity * slope + radius * self.shaft_speed)
    }
}

/// How the flow at an edge differs from one along the blade. The difference fades into the row.
struct Departure<'t> {
    /// Of asinh(tan β), which goes as the angle where the blade is flat and cannot pass 90°.
    direction: Dual<'t>,
    /// Of r·Vθ, from what `Passage::guided` holds back near Mach 1.
    swirl: Option<Dual<'t>>,
    /// The fraction of the chord over which it fades.
    length: Dual<'t>,
}

fn transonic_weight<'t>(inlet: &Node<'t>, shaft_speed: f64) -> Dual<'t> {
    let [from, to] = TRANSONIC_INLET;
    let relative = inlet.meridional.hypot(inlet.tangential(shaft_speed));
    ((inlet.thermo.mach(relative) - from) / (to - from)).smooth_step()
}

/// The fraction of the chord over which a `mismatch` of r·Vθ between the flow and the blade
/// fades. It grows with the mismatch, so that the fading does not reverse the blade's load.
fn fade_length<'t>(least: f64, mismatch: Dual<'t>, change: Dual<'t>, floor: Dual<'t>) -> Dual<'t> {
    let twice = (mismatch * 2.0).hypot(floor * 0.01);
    let needed = twice / (twice + change.hypot(floor));
    needed.squared().hypot((least * least).into()).sqrt()
}

/// Keeps a rising `swirl` smoothly below its value at the `exit`. Where thick turbine blades speed
/// the flow up near their throat, a flow along the camber would overturn and then reverse the load.
fn short_of_exit<'t>(
    swirl: Dual<'t>,
    exit: Dual<'t>,
    change: Dual<'t>,
    floor: Dual<'t>,
    chord_fraction: f64,
) -> Dual<'t> {
    let size = change.hypot(floor);
    let ceiling = exit + (size - change * 1.15) * (1.0 - chord_fraction);
    let (excess, width) = (swirl - ceiling, size * (0.3 * chord_fraction * (1.0 - chord_fraction)));
    swirl - (excess + excess.hypot(width)) * 0.5
}

impl Grid<'_> {
    /// Whether the rothalpy changes along a component, by parasitic work, coolant or mixing.
    pub(super) fn is_heated(&self, index: usize) -> bool {
        let component = &self.machine.components[index];
        self.segments[index].enthalpy.is_some()
            && (component.is_predicted() || component.coolant.is_some())
    }

    /// Sets what the streamlines carry at the stations inside a component.
    pub(super) fn fill<'t>(&self, field: &mut Field<'t>, component: usize, shock: Dual<'t>) {
        let segment = &self.segments[component];
        let (first, last) = segment.stations.clone().into_inner();
        let row = self.machine.components[component].row.as_ref();
        let loss = self.machine.components[component].given_loss();
        let polytropic = loss.is_some_and(|loss| loss.measure == LossMeasure::Efficiency);
        for j in 0..self.streamlines() {
            let (inlet, exit) = (field[first][j], field[last][j]);
            let (before, after) = (inlet.carried, exit.carried);
            let throat =
                row.map_or(0.0, |row| row.passages.throat.chord.at(self.spans[j]).min(0.9));
            let (rise, change) =
                (after.entropy - before.entropy - shock, after.swirl - before.swirl);
            let least = 1e-3 * inlet.place.r.value * inlet.meridional.value;
            let by_work = polytropic.then(|| rise * change / (change.squared() + least * least));
            let shaft_speed = row.map_or(0.0, |row| row.shaft_speed);
            let heat = self
                .is_heated(component)
                .then(|| after.enthalpy - before.enthalpy - change * shaft_speed);
            let swirls = self.swirls(field, component, j);
            let correction = self.corrections.of(component);
            for (i, swirl) in (first + 1..last).zip(swirls) {
                let swirl = correction
                    .map_or(swirl, |own| swirl + own.swirl[i - first].of(field[i][j].span));
                let chord_fraction = self.stations[i].chord_fraction;
                let behind_throat = ((chord_fraction - throat) / (1.0 - throat)).max(0.0);

                // A polytropic efficiency loses in step with the work; other losses are spread evenly.
                let lost = match by_work {
                    Some(per_swirl) => per_swirl * (swirl - before.swirl),
                    None => rise * chord_fraction,
                };
                field[i][j].carried = Carried {
                    swirl,
                    enthalpy: match (segment.enthalpy, heat) {
                        (None, _) => before.enthalpy,
                        (_, None) => before.enthalpy + (swirl - before.swirl) * shaft_speed,
                        (_, Some(heat)) => {
                            before.enthalpy
                                + (swirl - before.swirl) * shaft_speed
                                + heat * chord_fraction
                        }
                    },
                    entropy: before.entropy + lost + shock * behind_throat,
                };
            }
        }
    }

    fn swirls<'t>(&self, field: &Field<'t>, component: usize, j: usize) -> Vec<Dual<'t>> {
        let segment = &self.segments[component];
        let (first, last) = segment.stations.clone().into_inner();
        let (inlet, exit, inside) = (&field[first][j], &field[last][j], first + 1..last);
        let (Some(row), Some(tables)) = (&self.machine.components[component].row, &segment.row)
        else {
            let along = |i: usize| {
                inlet.carried.swirl.lerp(exit.carried.swirl, self.stations[i].chord_fraction)
            };
            return inside
                .map(|i| if segment.swirl.is_some() { along(i) } else { inlet.carried.swirl })
                .collect();
        };
        if let Some(distribution) = &row.swirl_distribution {
            let chord_fractions = inside.map(|i| distribution.at(self.stations[i].chord_fraction));
            return chord_fractions
                .map(|chord_fraction| inlet.carried.swirl.lerp(exit.carried.swirl, chord_fraction))
                .collect();
        }

        let transonic = transonic_weight(inlet, row.shaft_speed);
        let inside_edge = |k: usize, node: &Node<'t>| {
            let squeeze = 1.0 / tables.edge_open[k].at(self.spans[j]) - 1.0;
            node.meridional * (1.0 + squeeze * (1.0 - transonic))
        };
        let compressible = inlet.thermo.state.sound_speed.is_finite();
        let passage = Passage {
            shaft_speed: row.shaft_speed,
            meridional: [inside_edge(0, inlet), inside_edge(1, exit)],
            sound: compressible.then(|| [inlet, exit].map(|node| node.thermo.sound_speed())),
            transonic,
        };
        let camber = |i: usize| {
            let line = self.stations[i].blade.as_ref().expect("a row's stations have blade lines");
            camber_slope(line, &field[i][j])
        };
        let change = exit.carried.swirl - inlet.carried.swirl;
        let floor = inlet.place.r * inlet.meridional * 0.05;
        let least = tables.edge_zone.at(self.spans[j]);
        let departures = [(0, first), (1, last)].map(|(k, i)| {
            let (node, velocity, blade) = (&field[i][j], passage.meridional[k], camber(i));
            let (radius, slope) = (node.place.r, node.tangential(row.shaft_speed) / velocity);
            let is_fast = velocity.value * slope.value.hypot(1.0)
                > FOLLOWS_UP_TO * node.thermo.state.sound_speed;
            Departure {
                direction: slope.asinh() - blade.asinh(),
                swirl: is_fast.then(|| {
                    node.carried.swirl - passage.guided(slope, velocity, radius, k as f64)
                }),
                length: fade_length(least, (slope - blade) * (velocity * radius), change, floor),
            }
        });
        let swirl = |i: usize| {
            let (node, chord_fraction) = (&field[i][j], self.stations[i].chord_fraction);
            let (mut direction, mut rest) = (camber(i).asinh(), Dual::default());
            for (departure, distance) in
                departures.iter().zip([chord_fraction, 1.0 - chord_fraction])
            {
                if distance < departure.length.value {
                    let left = (1.0 - distance / departure.length).squared();
                    direction = direction + departure.direction * left;
                    rest = departure.swirl.map_or(rest, |swirl| rest + swirl * left);
                }
            }
            let swirl =
                passage.guided(direction.sinh(), node.meridional, node.place.r, chord_fraction)
                    + rest;
            match tables.is_gauged() {
                true => {
                    short_of_exit(
                        swirl * row.turning,
                        exit.carried.swirl * row.turning,
                        change * row.turning,
                        floor,
                        chord_fraction,
                    ) * row.turning
                }
                false => swirl,
            }
        };
        inside.map(swirl).collect()
    }
}
