//! A first guess: a mean-line flow, spread over the streamlines as a free vortex.

use super::field::Scales;
use super::grid::{Grid, Scheme};
use crate::flow::Flow;
use crate::numerics::{fractions, lerp};
use std::f64::consts::TAU;

impl Grid<'_> {
    /// The open area of a station, normal to the stream surfaces of a uniform flow.
    fn area(&self, index: usize) -> f64 {
        let (station, last) = (&self.stations[index], self.stations.len() - 1);
        let strip = |span: f64| {
            let [behind, ahead] = [index.saturating_sub(1), (index + 1).min(last)]
                .map(|i| self.stations[i].point(span));
            let across = station.point(span + 0.1) - station.point(span - 0.1);
            let open = station.open(span.into(), 0.0.into()).value;
            TAU * station.point(span).r() * open * (ahead - behind).unit().cross(across)
        };
        fractions(5).map(|x| strip(lerp(0.1, 0.9, x))).sum()
    }

    pub(super) fn scales(&self, guess: &Flow) -> Scales {
        let radius = self.stations.iter().map(|station| station.point(0.5).r()).sum::<f64>()
            / self.stations.len() as f64;
        let speeds =
            guess.all_points().map(|(_, point)| point.meridional.hypot(point.swirl / radius));
        let velocity = speeds.fold(0.0, f64::max);
        let entropy = velocity * velocity / self.machine.inlet.reference.temperature;
        Scales { velocity, swirl: velocity * radius, enthalpy: velocity * velocity, entropy }
    }

    pub(super) fn unknowns(&self, guess: &Flow, scales: Scales) -> Vec<f64> {
        let (n, inlet) = (self.streamlines(), &self.machine.inlet);
        let mut values = vec![0.0; self.size];
        for ((segment, range), throat) in
            self.segments.iter().zip(&guess.ranges).zip(&guess.throats)
        {
            let ends = range.map(|station| guess.points[station][0]);
            let shock = throat.as_ref().map_or(0.0, |throat| throat.shock_entropy_rise);
            let (first, last) = segment.stations.clone().into_inner();
            for i in first..=last {
                let share = (i - first) as f64 / (last - first) as f64;
                let density = lerp(ends[0].state.density, ends[1].state.density, share);
                let sound = ends[0].state.sound_speed.min(ends[1].state.sound_speed);
                let meridional = (guess.mass_flow * self.stations[i].flow
                    / (density * self.area(i)))
                .min(0.85 * sound);
                let own = &mut values[self.stations[i].unknowns..];
                own[..n].fill(meridional / scales.velocity);
                let across = match self.scheme {
                    Scheme::StreamFunction => self.stream.clone(),
                    _ => self.even_spans(i),
                };
                own[n..2 * n - 2].copy_from_slice(&across[1..n - 1]);
            }
            let exit = ends[1];
            for (j, &span) in self.spans.iter().enumerate() {
                let mut set =
                    |start: Option<usize>, value: f64| start.map(|start| values[start + j] = value);
                let work = exit.total_enthalpy - inlet.reference.enthalpy;
                let lost = exit.state.entropy - shock - inlet.reference.entropy;
                set(segment.swirl, exit.swirl / scales.swirl);
                set(
                    segment.enthalpy,
                    (work + inlet.total_enthalpy.at(span) - inlet.reference.enthalpy)
                        / scales.enthalpy,
                );
                set(
                    segment.entropy,
                    (lost + inlet.entropy.at(span) - inlet.reference.entropy) / scales.entropy,
                );
            }
            if let Some(index) = segment.shock {
                values[index] = if shock > 0.0 { shock / scales.entropy } else { -0.1 };
            }
        }
        values[self.size - 1] = guess.mass_flow.ln();
        values
    }

    /// The spans at which the streamlines of a uniform flow cross a station.
    pub(super) fn even_spans(&self, station: usize) -> Vec<f64> {
        let [hub, shroud] = [0.0, 1.0].map(|span| self.stations[station].point(span).r());
        let span = |share: f64| {
            share * (hub + shroud) / (hub + lerp(hub * hub, shroud * shroud, share).sqrt())
        };
        self.stream.iter().map(|&share| span(share)).collect()
    }
}
