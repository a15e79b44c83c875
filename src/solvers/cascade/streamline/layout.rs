//! The stations, and the first guess of the streamlines.

use super::passage::{Divider, Passage, Station};
use crate::numerics::{fractions, least_by, lerp};
use crate::solvers::cascade::base::DEAD_AIR;
use crate::solvers::cascade::ends::Ends;
use std::f64::consts::PI;

/// Between neighbouring blades; along the blades; and ahead of them, as also behind.
const TUBES: f64 = 8.0;
const STATIONS: f64 = 30.0;
const OUTSIDE: f64 = 7.0;

/// They close up towards each trailing edge, which sets the exit angle.
fn places(ends: &Ends, extents: &[[f64; 2]], refinement: f64) -> Vec<f64> {
    let ([front, back], pitch) = (ends.geometry.extent(), ends.geometry.pitch);
    let mut breaks: Vec<f64> = extents.concat();
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|a, b| *a - *b < 0.01 * (back - front));
    let mut places = vec![breaks[0]];
    for pair in breaks.windows(2) {
        let count = (STATIONS * refinement * ((pair[1] - pair[0]) / (back - front)).powf(0.7))
            .ceil() as usize;
        places.extend(
            fractions(count + 1)
                .skip(1)
                .map(|t| lerp(pair[0], pair[1], lerp(t, (0.5 * PI * t).sin(), 0.8))),
        );
    }
    let outwards = |from: f64, step: f64| {
        let growth =
            (pitch / step.abs()).max(2.0).powf(1.0 / (OUTSIDE * refinement + 1.0)).clamp(1.1, 1.3);
        let reaches = (1..).map(move |k| step * (growth.powi(k) - 1.0) / (growth - 1.0));
        let count = reaches.clone().take_while(|reach| reach.abs() < 0.7 * pitch).count() + 2;
        reaches.take(count).map(|reach| from + reach).collect::<Vec<_>>()
    };
    let last = places.len() - 1;
    let (mut ahead, behind) = (
        outwards(places[0], places[0] - places[1]),
        outwards(places[last], places[last] - places[last - 1]),
    );
    ahead.reverse();
    [ahead, places, behind].concat()
}

impl<'a> Passage<'a> {
    /// With a first guess of its unknowns.
    pub fn new(ends: &'a Ends<'a>, refinement: f64) -> (Self, Vec<f64>) {
        let (blades, pitch) = (&ends.geometry.blades, ends.geometry.pitch);
        let (extents, sides): (Vec<_>, Vec<_>) =
            blades.iter().map(|blade| ([blade.extent()[0], blade.tail().x], blade.sides())).unzip();
        let places = places(ends, &extents, refinement);
        let nearest = |x: f64| least_by(0..places.len(), |&i| (places[i] - x).abs()).unwrap_or(0);
        let edges: Vec<[usize; 2]> = extents.iter().map(|extent| extent.map(nearest)).collect();
        let tubes = (TUBES * refinement).round() as usize;
        let flow_fractions: Vec<f64> =
            fractions(tubes + 1).map(|t| t - 0.08 * (2.0 * PI * t).sin()).collect();

        let at = |b: usize, i: usize| {
            sides[b](if i == edges[b][0] { extents[b][0] } else { places[i].max(extents[b][0]) })
        };
        let middle = |b: usize, i: usize| {
            let edge = i.clamp(edges[b][0], edges[b][1]);
            let slope =
                if i < edge { ends.angle.tan() } else { blades[b].tangent.y / blades[b].tangent.x };
            0.5 * (at(b, edge)[0] + at(b, edge)[1]) + slope * (places[i] - places[edge])
        };
        let (mut stations, mut values) = (Vec::new(), Vec::new());
        for (i, &x) in places.iter().enumerate() {
            let faces = |b: usize| match i.clamp(edges[b][0], edges[b][1]) {
                edge if edge == i => at(b, i),
                edge => {
                    // Beside a main blade a splitter's streamline keeps its place in the passage.
                    let main_faces = |i: usize| {
                        if (edges[0][0]..=edges[0][1]).contains(&i) {
                            at(0, i)
                        } else {
                            [middle(0, i); 2]
                        }
                    };
                    let pitch_fraction = (middle(b, edge) - main_faces(edge)[0])
                        / (pitch + main_faces(edge)[1] - main_faces(edge)[0]);
                    let y = if b == 0 {
                        middle(0, i)
                    } else {
                        lerp(main_faces(i)[0], pitch + main_faces(i)[1], pitch_fraction)
                    };
                    let base = if i > edge { at(b, edge)[0] - at(b, edge)[1] } else { 0.0 };
                    let closed = ((x - places[edge]).abs()
                        / (DEAD_AIR * base * blades[b].tangent.x.powi(2)).max(1e-12))
                    .min(1.0);
                    [0.5, -0.5]
                        .map(|side| y + side * base * (1.0 + 2.0 * closed) * (1.0 - closed).powi(2))
                }
            };
            let (start, faces) = (values.len(), (0..blades.len()).map(faces).collect::<Vec<_>>());
            for b in 0..blades.len() {
                let top = faces.get(b + 1).map_or(faces[0][1] + pitch, |next| next[1]);
                values.extend(
                    flow_fractions[1..tubes]
                        .iter()
                        .map(|&flow_fraction| lerp(faces[b][0], top, flow_fraction)),
                );
            }
            let divider = |(b, &[upper, lower]): (usize, &[f64; 2])| match (edges[b][0]
                ..=edges[b][1])
                .contains(&i)
            {
                true => Divider::Solid([upper, lower]),
                false => {
                    values.push(0.5 * (upper + lower));
                    Divider::Free(values.len() - 1, upper - lower)
                }
            };
            stations.push(Station {
                x,
                dividers: faces.iter().enumerate().map(divider).collect(),
                unknowns: start..values.len(),
            });
        }
        let below = |b: usize| (middle(b, edges[b][1]) - middle(0, edges[b][1])) / pitch;
        values.extend(
            (1..blades.len())
                .map(|b| if b + 1 < blades.len() { below(b + 1) } else { 1.0 } - below(b)),
        );
        values.push(ends.guess(ends.goal));
        (Self { ends, stations, flow_fractions, edges, size: values.len() }, values)
    }
}
