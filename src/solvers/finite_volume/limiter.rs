//! The slope limiter of a second-order reconstruction.

use std::array::from_fn;

/// Van Albada's limiter, as commonly quoted, and unchecked:
///
/// ```text
/// Δ = (a + b)(a b + ε²) / (a² + b² + 2 ε²)
/// ```
///
/// Δ is the change from a cell to its face, and `a` and `b` are the changes that the slopes behind
/// and ahead would make. Changes well under ε are not limited.
#[inline(always)]
pub(crate) fn van_albada<const N: usize>(
    a: [f64; N],
    b: [f64; N],
    epsilon_squared: [f64; N],
) -> [f64; N] {
    from_fn(|k| {
        let (a, b, epsilon_squared) = (a[k], b[k], epsilon_squared[k]);
        (a + b) * (a * b + epsilon_squared) / (a * a + b * b + 2.0 * epsilon_squared)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_even_slope_is_kept_and_a_jump_is_not_followed() {
        let [even, peak, step, ripple, level] = van_albada(
            [2.0, 1.0, 1e-3, 1e-6, 0.0],
            [2.0, -1.0, 1.0, 3e-6, 0.0],
            [0.0, 0.0, 0.0, 1.0, 1.0],
        );
        assert_eq!([even, peak, level], [2.0, 0.0, 0.0]);
        assert!((step / 1e-3 - 1.0).abs() < 2e-3 && (ripple / 2e-6 - 1.0).abs() < 1e-9);
    }
}
