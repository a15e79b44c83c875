//! A pattern search: each choice in turn is moved both ways, by steps that shrink.

/// A number that the search may choose.
#[derive(Clone, Copy)]
pub(super) struct DesignVariable {
    pub name: &'static str,
    pub usual: f64,
    range: [f64; 2],
    /// A count is a multiple of this.
    multiple: Option<f64>,
}

pub(super) fn variable(name: &'static str, least: f64, usual: f64, most: f64) -> DesignVariable {
    DesignVariable { name, usual, range: [least, most], multiple: None }
}

impl DesignVariable {
    pub fn fixed_at(self, value: f64) -> Self {
        variable(self.name, value, value, value)
    }

    pub fn in_steps_of(self, multiple: f64) -> Self {
        Self { multiple: Some(multiple), ..self }
    }

    pub fn width(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    pub fn is_free(&self) -> bool {
        self.width() > 0.0
    }

    /// The nearest value that it may take.
    pub fn nearest(&self, value: f64) -> f64 {
        let value = self.multiple.map_or(value, |step| step * (value / step).round());
        value.clamp(self.range[0], self.range[1])
    }
}

/// The best choices found in about this many `trials`, with first steps that are a fraction `reach`
/// of each range. A `merit` of `None` is the worst. The two ways are tried together, so the result
/// does not depend on the number of threads.
pub(super) fn best(
    variables: &[DesignVariable],
    mut choices: Vec<f64>,
    (trials, reach): (usize, f64),
    merit: impl Fn(&[f64]) -> Option<f64> + Sync,
) -> Vec<f64> {
    let worth = |choices: &[f64]| merit(choices).unwrap_or(f64::NEG_INFINITY);
    let free = variables.iter().enumerate().filter(|(_, variable)| variable.is_free());
    let mut steps: Vec<_> = free.map(|(k, own)| (k, own, reach * own.width())).collect();
    let (mut most, count) = (worth(&choices), steps.len());
    for turn in 0..trials / 2 {
        let (k, variable, step) = &mut steps[turn % count];
        let moved = |sign: f64| {
            let (mut moved, step) = (choices.clone(), step.max(variable.multiple.unwrap_or(0.0)));
            moved[*k] = variable.nearest(moved[*k] + sign * step);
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
