//! A blade that is bent until it has a stated throat.

use super::blade::Blade;
use super::measured_throat::MeasuredThroat;
use super::passage::{Openings, Passages};
use super::spanwise::Spanwise;
use super::{GeometryError, SPANS, spans};
use crate::numerics::bounds;

/// The most that a throat may change a blade angle, in degrees.
const MOST_BEND: f64 = 12.0;
/// The share by which a throat may miss the stated one.
const TOLERANCE: f64 = 1e-3;

/// The spans at which a throat is stated, and its size at each.
fn targets(stated: &MeasuredThroat, own: &Openings) -> (Vec<f64>, Vec<f64>) {
    match stated {
        MeasuredThroat::Scale(scale) => (vec![0.5], vec![scale * own.width.at(0.5)]),
        MeasuredThroat::Area(area) => (vec![0.5], vec![*area]),
        MeasuredThroat::Width(width) => {
            let spans = match width.spans() {
                _ if width.is_uniform() => vec![0.5],
                given if given.len() <= SPANS / 2 => given.to_vec(),
                _ => spans().collect(),
            };
            let sizes = spans.iter().map(|&span| width.at(span)).collect();
            (spans, sizes)
        }
    }
}

impl Blade {
    /// A throat at the exit bends the tail. One at the inlet bends the blade about it, and the angles
    /// at both edges stay. The passages that it has `now` come back if they will do.
    pub fn with_stated_throat(
        self,
        now: Passages,
        stated: &MeasuredThroat,
    ) -> Result<(Self, Passages), GeometryError> {
        let (spans, wanted) = targets(stated, &now.throat);
        let sizes = |passages: &Passages| -> Vec<f64> {
            let size = |&span: &f64| match stated {
                MeasuredThroat::Area(_) => passages.throat.total_area,
                _ => passages.throat.width.at(span),
            };
            spans.iter().map(size).collect()
        };
        let worst = |sizes: &[f64]| {
            let misses = sizes.iter().zip(&wanted).map(|(own, wanted)| (own / wanted - 1.0).abs());
            misses.enumerate().fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a })
        };
        let own = sizes(&now);
        if worst(&own).1 < TOLERANCE {
            return Ok((self, now));
        }

        let (place, angle) = (now.throat.chord.at(0.5).max(0.05), now.throat.angle.at(0.5));
        let shape = |u: f64| match place > 0.5 {
            true => u * u,
            false => u / place * (1.0 - u / place).exp() * (1.0 - u.powi(4)),
        };
        // A positive angle opens the throat.
        let bent = |angles: &[f64]| {
            let angles = Spanwise::at_spans(&spans, angles);
            let blade = self.bent(|span, u| -angle.signum() * angles.at(span) * shape(u)).ok()?;
            let passages = Passages::new(&blade, None);
            Some((blade, passages))
        };
        let most = MOST_BEND.to_radians();
        let (mut angles, mut found) = (vec![0.0; spans.len()], own.clone());
        let mut slopes: Vec<f64> = own.iter().map(|own| own * angle.tan().abs().max(0.3)).collect();
        let mut share = 1.0;
        for _ in 0..16 {
            let step = |k: usize| angles[k] + share * (wanted[k] - found[k]) / slopes[k];
            let trial: Vec<f64> = (0..spans.len()).map(|k| step(k).clamp(-most, most)).collect();
            let Some((blade, passages)) = bent(&trial) else {
                share *= 0.5;
                continue;
            };
            let sizes = sizes(&passages);
            if worst(&sizes).1 < TOLERANCE {
                return Ok((blade, passages));
            }
            for k in 0..spans.len() {
                let slope = (sizes[k] - found[k]) / (trial[k] - angles[k]);
                if slope.is_finite() && slope > 0.02 * own[k] {
                    slopes[k] = slope;
                }
            }
            (angles, found, share) = (trial, sizes, 1.0);
        }

        // The range ends where the throat stops following the bend, or the blade cannot be built.
        let k = worst(&found).0;
        let end = |sign: f64| {
            let each = (1..=12).map_while(|step| {
                let angles = vec![sign * most * f64::from(step) / 12.0; spans.len()];
                Some(sizes(&bent(&angles)?.1)[k])
            });
            each.fold(own[k], |last, next| if sign * (next - last) > 0.0 { next } else { last })
        };
        Err(GeometryError::Throat(spans[k], bounds([-1.0, 1.0].map(end)).into()))
    }
}
