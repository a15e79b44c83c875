//! Smoothing of points that are known only to a tolerance.

use super::{Point, roots};

/// The smoothest spline points whose rms distance from `points` is `tolerance` (Reinsch's
/// problem). The two ends stay where they are.
pub(super) fn smoothed(points: &[Point], tolerance: f64) -> Vec<Point> {
    if points.len() < 5 || tolerance <= 0.0 {
        return points.to_vec();
    }
    let arc = Point::arc_lengths(points);
    let steps: Vec<f64> = arc.windows(2).map(|s| s[1] - s[0]).collect();
    let mean_step = arc[arc.len() - 1] / steps.len() as f64;
    let fit = |log_weight: f64| penalised(points, &steps, log_weight.exp() * mean_step.powi(3));
    let excess = |log_weight: f64| {
        let moved = fit(log_weight).into_iter().zip(points).map(|(a, &b)| a.distance(b).powi(2));
        (moved.sum::<f64>() / points.len() as f64).sqrt() / tolerance - 1.0
    };
    // The upper weight averages over about ten points, which is as far as rounding noise reaches.
    let (least, most) = (-20.0, 9.0);
    if excess(most) <= 0.0 {
        return fit(most);
    }
    fit(roots::bracketed(excess, least, most, 1e-6).unwrap_or(least))
}

/// Minimises the squared distances plus `weight` times the integral of squared curvature.
fn penalised(points: &[Point], steps: &[f64], weight: f64) -> Vec<Point> {
    let inner = points.len() - 2;
    let difference =
        |k: usize| [1.0 / steps[k], -1.0 / steps[k] - 1.0 / steps[k + 1], 1.0 / steps[k + 1]];
    let point_weight = |i: usize| if i == 0 || i == inner + 1 { 0.0 } else { weight };

    let mut band = vec![[0.0; 3]; inner];
    let mut curvature = vec![Point::default(); inner];
    for k in 0..inner {
        let row = difference(k);
        band[k] = [(steps[k] + steps[k + 1]) / 3.0, steps[k + 1] / 6.0, 0.0];
        for offset in 0..3.min(inner - k) {
            let other = difference(k + offset);
            let shared = (offset..3).map(|i| row[i] * other[i - offset] * point_weight(k + i));
            band[k][offset] += shared.sum::<f64>();
        }
        curvature[k] = points[k] * row[0] + points[k + 1] * row[1] + points[k + 2] * row[2];
    }

    // The matrix is symmetric, positive and five wide, so elimination needs no pivoting.
    for k in 0..inner {
        for offset in 1..3.min(inner - k) {
            let factor = band[k][offset] / band[k][0];
            for i in offset..3 {
                band[k + offset][i - offset] -= factor * band[k][i];
            }
            curvature[k + offset] = curvature[k + offset] - curvature[k] * factor;
        }
    }
    for k in (0..inner).rev() {
        for offset in 1..3.min(inner - k) {
            curvature[k] = curvature[k] - curvature[k + offset] * band[k][offset];
        }
        curvature[k] = curvature[k] * (1.0 / band[k][0]);
    }

    let mut moved = points.to_vec();
    for (k, &curvature) in curvature.iter().enumerate() {
        for (i, factor) in difference(k).into_iter().enumerate() {
            moved[k + i] = moved[k + i] - curvature * (factor * point_weight(k + i));
        }
    }
    moved
}
