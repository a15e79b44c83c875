//! The search for the exit pressure that gives a mass flow, or for the proof that none does.

/// A flow that does not answer a fall of the pressure by this share of the dynamic one is choked.
const CHOKED_FALL: f64 = 0.05;
/// The flow has answered once its excess has changed by this share.
const ANSWER: f64 = 0.3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Search {
    /// The exit pressure and the excess of the flow when that last changed much.
    pressure: f64,
    excess: f64,
    /// On the steps. It grows for as long as they have no effect.
    pub gain: f64,
    /// The exit pressure at which the passage was found choked.
    pub choked: Option<f64>,
}

impl Search {
    pub const START: Self = Self { pressure: 0.0, excess: 0.0, gain: 1.0, choked: None };

    /// `head` is the dynamic pressure. A flow far from its throat's cannot be choked.
    pub fn next(self, pressure: f64, excess: f64, head: f64, may_choke: bool) -> Self {
        if self.choked.is_some() && excess < 0.0 {
            return self;
        }
        if (excess - self.excess).abs() > ANSWER * self.excess.abs() || !may_choke {
            return Self { pressure, excess, ..Self::START };
        }
        let choked =
            (excess < 0.0 && self.pressure - pressure > CHOKED_FALL * head).then_some(pressure);
        Self { gain: (1.2 * self.gain).min(30.0), choked, ..self }
    }
}
