//! A pattern search: each choice in turn is moved both ways, by steps that shrink.

/// A number that the search may choose.
pub(super) struct DesignVariable {
    pub name: &'static str,
    pub usual: f64,
    pub range: [f64; 2],
}

pub(super) const fn variable(
    name: &'static str,
    least: f64,
    usual: f64,
    most: f64,
) -> DesignVariable {
    DesignVariable { name, usual, range: [least, most] }
}

/// The best choices found in about this many `trials`. A `merit` of `None` is the worst. The two
/// ways are tried together, so the result does not depend on the number of threads.
pub(super) fn best<'k>(
    variables: impl Iterator<Item = (usize, &'k DesignVariable)>,
    mut choices: Vec<f64>,
    trials: usize,
    merit: impl Fn(&[f64]) -> Option<f64> + Sync,
) -> Vec<f64> {
    let worth = |choices: &[f64]| merit(choices).unwrap_or(f64::NEG_INFINITY);
    let mut steps: Vec<(usize, &DesignVariable, f64)> = variables
        .map(|(k, variable)| (k, variable, 0.25 * (variable.range[1] - variable.range[0])))
        .collect();
    let (mut most, count) = (worth(&choices), steps.len());
    for turn in 0..trials / 2 {
        let (k, variable, step) = &mut steps[turn % count];
        let moved = |sign: f64| {
            let mut moved = choices.clone();
            moved[*k] = (moved[*k] + sign * *step).clamp(variable.range[0], variable.range[1]);
            (if moved == choices { f64::NEG_INFINITY } else { worth(&moved) }, moved)
        };
        let (up, down) = rayon::join(|| moved(1.0), || moved(-1.0));
        match if up.0 > down.0 { up } else { down } {
            (better, moved) if better > most => (most, choices) = (better, moved),
            _ if most.is_finite() => *step *= 0.5,
            _ => *step *= 1.5,
        }
    }
    choices
}
