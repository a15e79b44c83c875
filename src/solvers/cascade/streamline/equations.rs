//! The flow between given streamlines, and the circulation that it leaves.

use super::passage::{Divider, Passage, Station};
use crate::numerics::Dual;
use crate::solvers::cascade::ends::Goal;

/// Above this Mach number the flux is continued by its tangent, so that an iteration can pass there.
const NEARLY_SONIC: f64 = 0.96;

/// By station, and then towards +y.
type Net<T> = Vec<Vec<T>>;

/// One stream tube between two stations.
#[derive(Clone, Copy)]
pub(super) struct Tube<'t> {
    middle: Dual<'t>,
    pub width: Dual<'t>,
    pub speed: Dual<'t>,
    /// The gradient of the absolute potential.
    gradient: [Dual<'t>; 2],
}

impl Passage<'_> {
    /// The speed at a mass flux.
    fn speed<'t>(&self, radius: f64, flux: Dual<'t>) -> Dual<'t> {
        let gas = &self.ends.gas;
        let subsonic = gas
            .passing(radius, flux.value, 0.0)
            .filter(|&speed| gas.mach(radius, speed) < NEARLY_SONIC);
        let speed =
            subsonic.or_else(|| gas.speed_at(radius, NEARLY_SONIC).ok()).unwrap_or(f64::NAN);
        let (density, slope) = gas.density(gas.level(radius, speed));
        (flux - density * speed) / (density - slope * speed * speed) + speed
    }

    /// Continuity (Wilkinson, section 2.2): in each tube ρ W = Δṁ / (b r Δθ cos β).
    ///
    /// Gives the y of every streamline by station, and the tubes between the stations. Each passage
    /// has both its walls. `None` if two streamlines cross.
    pub fn flow<'t>(&self, unknowns: &[Dual<'t>]) -> Option<(Net<Dual<'t>>, Net<Tube<'t>>)> {
        let (geometry, blades, tubes) =
            (self.ends.geometry, self.edges.len(), self.flow_fractions.len() - 1);
        let lines = |station: &Station| {
            let face = |b: usize, side: usize| match station.dividers[b % blades] {
                Divider::Solid(faces) => {
                    Dual::from(faces[side] + geometry.pitch * (b / blades) as f64)
                }
                Divider::Free(index, gap) => {
                    unknowns[index]
                        + ([0.5, -0.5][side] * gap + geometry.pitch * (b / blades) as f64)
                }
            };
            let inner = |b: usize| {
                unknowns[station.unknowns.start + b * (tubes - 1)..][..tubes - 1].iter().copied()
            };
            (0..blades)
                .flat_map(|b| [face(b, 0)].into_iter().chain(inner(b)).chain([face(b + 1, 1)]))
                .collect::<Vec<_>>()
        };
        let lines: Vec<Vec<Dual>> = self.stations.iter().map(lines).collect();
        let (speed, split) =
            (unknowns[self.size - 1], &unknowns[self.size - blades..self.size - 1]);
        let (mass_flow, slope) = self.ends.mass_flow(speed.value);
        let parts =
            [1.0 - split.iter().copied().sum::<Dual>()].into_iter().chain(split.iter().copied());
        let flows: Vec<Dual> = parts.map(|part| part * speed.chain(mass_flow, slope)).collect();

        let interval = |(stations, lines): (&[Station], &[Vec<Dual<'t>>])| {
            let (length, x) =
                (stations[1].x - stations[0].x, 0.5 * (stations[0].x + stations[1].x));
            let (radius, thickness) = (geometry.sheet.radius(x), geometry.sheet.thickness(x));
            let tube = |index: usize| {
                let (b, j) = (index / tubes, index % tubes);
                let [before, after] =
                    [0, 1].map(|k| [lines[k][index + b], lines[k][index + b + 1]]);
                let (first, second) = (before[0] + before[1], after[0] + after[1]);
                let width = (before[1] - before[0] + after[1] - after[0]) * 0.5;
                let tan_beta = (second - first) * (0.5 / length);
                let sec_beta = (tan_beta.squared() + 1.0).sqrt();
                let speed = self.speed(
                    radius,
                    flows[b] * sec_beta / width
                        * ((self.flow_fractions[j + 1] - self.flow_fractions[j])
                            / (radius * thickness)),
                );
                let along = speed / sec_beta * radius;
                let gradient =
                    [along, along * tan_beta + self.ends.setting.shaft_speed * radius * radius];
                (after[1].value > after[0].value && speed.value > 0.0).then_some(Tube {
                    middle: (first + second) * 0.25,
                    width,
                    speed,
                    gradient,
                })
            };
            (0..blades * tubes).map(tube).collect()
        };
        let tubes =
            self.stations.windows(2).zip(lines.windows(2)).map(interval).collect::<Option<_>>()?;
        Some((lines, tubes))
    }

    /// r·Vθ of the flow between two stations.
    pub fn swirl<'t>(tubes: &[Tube<'t>]) -> Dual<'t> {
        tubes.iter().map(|tube| tube.gradient[1] * tube.width).sum::<Dual>()
            / tubes.iter().map(|tube| tube.width).sum::<Dual>()
    }

    /// The velocity gradient equation (Wilkinson, section 2.1), in the form ∮V·ds = 0 round each point
    /// of a streamline; and the conditions at the two ends. Each residual is a velocity.
    pub fn residuals<'t>(&self, unknowns: &[Dual<'t>]) -> Option<Vec<Dual<'t>>> {
        let (ends, (lines, tubes), count) =
            (self.ends, self.flow(unknowns)?, self.flow_fractions.len() - 1);
        let (speed, last, radius) = (unknowns[self.size - 1], tubes.len() - 1, ends.radii[0]);
        let (swirl, slope) = ends.swirl(speed.value);
        let mut residuals = vec![(Self::swirl(&tubes[0]) - speed.chain(swirl, slope)) / radius];
        // At both ends the streamlines are parallel.
        for i in [0, last] {
            let per_rise = speed.value / (self.stations[i + 1].x - self.stations[i].x);
            let rise =
                |tube: usize| lines[i + 1][tube + tube / count] - lines[i][tube + tube / count];
            residuals
                .extend((1..tubes[i].len()).map(|tube| (rise(tube) - rise(tube - 1)) * per_rise));
        }
        for (i, pair) in tubes.windows(2).enumerate() {
            let (station, length) =
                (&self.stations[i + 1], 0.5 * (self.stations[i + 2].x - self.stations[i].x));
            for above in 0..pair[0].len() {
                let (blade, below) = (above / count, (above + pair[0].len() - 1) % pair[0].len());
                if above % count == 0
                    && matches!(station.dividers[blade], Divider::Solid(_))
                    && i + 1 != self.edges[blade][1]
                {
                    continue;
                }
                let along = |j: usize| {
                    let [a, b] = [pair[0][j], pair[1][j]];
                    ((a.gradient[0] + b.gradient[0]) * length
                        + (a.gradient[1] + b.gradient[1]) * (b.middle - a.middle))
                        * 0.5
                };
                // The way across a wedge or the dead air has the mean speed of its two sides.
                let across = |k: usize| {
                    let [a, b] = [pair[k][below], pair[k][above]];
                    let apart =
                        b.middle - a.middle + if above == 0 { ends.geometry.pitch } else { 0.0 };
                    ((a.gradient[1] + b.gradient[1]) * apart
                        + (a.gradient[1] - b.gradient[1]) * (a.width - b.width) * 0.5)
                        * 0.5
                };
                residuals.push(
                    (along(below) - along(above) + across(1) - across(0)) / (length * radius),
                );
            }
        }
        residuals.push(match ends.goal {
            Goal::Inlet(wanted) => speed - wanted,
            Goal::Exit(wanted) => {
                let ((mass_flow, slope), radius) = (ends.mass_flow(speed.value), ends.radii[1]);
                let meridional = speed.chain(mass_flow, slope)
                    * (wanted / (ends.gas.flux(radius, wanted) * ends.areas[1]));
                meridional
                    .hypot(Self::swirl(&tubes[last]) / radius - ends.setting.shaft_speed * radius)
                    - wanted
            }
        });
        Some(residuals)
    }
}

pub(super) fn constants<'t>(values: &[f64]) -> Vec<Dual<'t>> {
    values.iter().map(|&value| value.into()).collect()
}
