//! The flow through one cross-section of a blade passage, by the two velocity-gradient equations
//! of Katsanis (NASA TN D-6177), in any fluid.

use crate::cases::{Branch, CurvatureLaw};
use crate::fluid::{Fluid, FluidError, State};
use crate::numerics::{Cubic, fractions, lerp, roots, simpson};

/// The search for the choking flow starts at this fraction of W_cr, and steps by the next.
const FIRST_ESTIMATE: f64 = 0.97;
const SEARCH_STEP: f64 = 0.04;
/// The factors on W_mid,mean by which a given mass flow is bracketed.
const BRACKET_UP: f64 = 1.04;
const BRACKET_DOWN: f64 = 0.9;

/// Gas with less than this fraction of the density upstream carries next to no flow.
const RAREFIED: f64 = 0.05;

/// Gauss points across the passage, from its middle, and their weights.
const GAUSS_ACROSS: [(f64, f64); 5] = [
    (-0.453_089_922_969_332, 0.118_463_442_528_094_5),
    (-0.269_234_655_052_841_5, 0.239_314_335_249_683_2),
    (0.0, 0.284_444_444_444_444_4),
    (0.269_234_655_052_841_5, 0.239_314_335_249_683_2),
    (0.453_089_922_969_332, 0.118_463_442_528_094_5),
];

/// The passage and its flow on one stream surface.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Strip {
    /// The normal distance between stream surfaces, per unit span.
    pub sheet: f64,
    pub radius: f64,
    /// α, from the axis.
    pub slope: f64,
    /// 1/r_c.
    pub meridional_curvature: f64,
    /// β at mid-channel, from the meridional plane.
    pub angle: f64,
    pub width: f64,
    /// dβ/ds of the walls on the -θ and the +θ side.
    pub curvature: [f64; 2],
    pub rothalpy: f64,
    pub entropy: f64,
    /// A state near the flow's.
    pub near: State,
}

#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub(crate) enum ChannelError {
    #[error("an incompressible fluid does not choke")]
    Incompressible,
    #[error("before the passage chokes, {0}")]
    Fluid(#[from] FluidError),
    #[error("no velocity across the passage satisfies the gradient equations")]
    NoSolution,
}

/// The flow at one W_mid,mean.
#[derive(Debug, Clone)]
pub(crate) struct ChannelFlow {
    pub mass_flow: f64,
    /// W at mid-channel and mid-span: the report's W_mid,mean.
    pub level: f64,
}

/// One passage cross-section.
pub(crate) struct Channel<'f> {
    fluid: &'f Fluid,
    shaft_speed: f64,
    law: CurvatureLaw,
    /// An odd number, at equal steps of span from the hub.
    strips: Vec<Strip>,
    /// a_n, b_n and c_n of `hub_to_tip`, times dn/d(span).
    gradient: [Cubic; 3],
    /// For each strip and Gauss point, p and q of W = p W_mid + q.
    profiles: Vec<[[f64; 2]; 5]>,
}

/// The density at an `enthalpy` that is nearly a vacuum's, by the power law of a state `near` the flow.
///
/// One corner of a sharply curved passage can get there before the passage chokes. Were that a failure,
/// the row's throat would come and go along a speed line.
fn rarefied(near: &State, enthalpy: f64) -> Option<f64> {
    let heat = 1.0 + near.gruneisen * (enthalpy - near.enthalpy) / near.sound_speed.powi(2);
    let fraction = heat.max(0.0).powf(near.gruneisen.recip());
    (fraction < RAREFIED).then_some(fraction * near.density)
}

impl<'f> Channel<'f> {
    pub fn new(fluid: &'f Fluid, shaft_speed: f64, law: CurvatureLaw, strips: Vec<Strip>) -> Self {
        let spanwise = |value: &dyn Fn(&Strip) -> f64| Cubic::over_unit(strips.iter().map(value));
        let (rothalpy, entropy) = (
            spanwise(&|s| s.rothalpy - strips[0].rothalpy),
            spanwise(&|s| s.entropy - strips[0].entropy),
        );
        let a_n = spanwise(&|s| {
            let (sin, cos) = s.angle.sin_cos();
            s.sheet * (s.meridional_curvature * cos * cos - s.slope.cos() * sin * sin / s.radius)
        });
        let b_n = spanwise(&|s| -2.0 * shaft_speed * s.sheet * s.slope.cos() * s.angle.sin());
        let c_n = (fractions(strips.len()).zip(&strips)).map(|(span, strip)| {
            rothalpy.slope(span) - strip.near.temperature * entropy.slope(span)
        });
        let gradient = [a_n, b_n, Cubic::over_unit(c_n)];
        let mut channel = Self { fluid, shaft_speed, law, strips, gradient, profiles: Vec::new() };
        channel.profiles = (channel.strips.iter())
            .map(|strip| GAUSS_ACROSS.map(|(y, _)| channel.blade_to_blade(strip, y)))
            .collect();
        channel
    }

    /// The blade-to-blade velocity gradient equation (TN D-6177, eq. A3):
    ///
    /// ```text
    /// dW/dn_b = a_b W + b_b      a_b = sin α sin β / r + 1/(r_c)_b      b_b = 2 ω sin α
    /// ```
    ///
    /// Gives p and q of W = p W_mid + q, a fraction `offset` of the width towards +θ from mid-channel.
    fn blade_to_blade(&self, strip: &Strip, offset: f64) -> [f64; 2] {
        let [low, high] = strip.curvature;
        let a_b = |y: f64| {
            let curvature = match self.law {
                CurvatureLaw::Curvature => lerp(low, high, y + 0.5),
                CurvatureLaw::Radius => lerp(low.recip(), high.recip(), y + 0.5).recip(),
            };
            strip.width * (strip.slope.sin() * strip.angle.sin() / strip.radius + curvature)
        };
        let exponent = |y: f64| {
            y * GAUSS_ACROSS.iter().map(|(x, weight)| weight * a_b((x + 0.5) * y)).sum::<f64>()
        };
        let growth = exponent(offset).exp();
        let undone = simpson(&[1.0, (-exponent(0.5 * offset)).exp(), growth.recip()]);
        [
            growth,
            growth * undone * offset * strip.width * 2.0 * self.shaft_speed * strip.slope.sin(),
        ]
    }

    /// The hub-to-tip velocity gradient equation (TN D-6177, eq. A1):
    ///
    /// ```text
    /// dW/dn = a_n W + b_n + c_n / W      a_n = cos²β / r_c - cos α sin²β / r
    /// b_n = -2 ω cos α sin β             c_n = dI/dn - T ds/dn
    /// ```
    ///
    /// The report's c_n is for a perfect gas. Gives W_mid on every strip, by Runge-Kutta steps
    /// outwards from mid-span.
    fn hub_to_tip(&self, w_mid_mean: f64) -> Result<Vec<f64>, ChannelError> {
        let (count, [a_n, b_n, c_n]) = (self.strips.len(), &self.gradient);
        let rate = |span: f64, w: f64| a_n.at(span) * w + b_n.at(span) + c_n.at(span) / w;
        let mut velocities = vec![w_mid_mean; count];
        for side in [-1isize, 1] {
            let (step, mut w) = (side as f64 / (count - 1) as f64, w_mid_mean);
            for k in 0..count / 2 {
                let span = 0.5 + k as f64 * step;
                let k1 = rate(span, w);
                let k2 = rate(span + 0.5 * step, w + 0.5 * step * k1);
                let k3 = rate(span + 0.5 * step, w + 0.5 * step * k2);
                w += step * (k1 + 2.0 * (k2 + k3) + rate(span + step, w + step * k3)) / 6.0;
                if !w.is_finite() {
                    return Err(ChannelError::NoSolution);
                }
                velocities[(count / 2).wrapping_add_signed(side * (k as isize + 1))] = w;
            }
        }
        Ok(velocities)
    }

    /// The mass flow through each strip per unit span.
    pub fn fluxes(&self, w_mid_mean: f64) -> Result<Vec<f64>, ChannelError> {
        let through = |((strip, profile), w_mid): ((&Strip, &[[f64; 2]; 5]), f64)| {
            let total = strip.rothalpy + 0.5 * (self.shaft_speed * strip.radius).powi(2);
            let (mut flux, mut state) = (0.0, strip.near);
            for ([p, q], (_, weight)) in profile.iter().zip(GAUSS_ACROSS) {
                let w = p * w_mid + q;
                let enthalpy = total - 0.5 * w * w;
                let found = self.fluid.at_hs(enthalpy, strip.entropy, &state);
                state = found.unwrap_or(state);
                let density = found
                    .map(|own| own.density)
                    .or_else(|error| rarefied(&strip.near, enthalpy).ok_or(error))?;
                flux += weight * density * w;
            }
            Ok(flux * strip.width * strip.sheet)
        };
        self.strips
            .iter()
            .zip(&self.profiles)
            .zip(self.hub_to_tip(w_mid_mean)?)
            .map(through)
            .collect()
    }

    /// w = ∬ρ W dn_b dn (TN D-6177, eq. A5).
    fn mass_flow(&self, w_mid_mean: f64) -> Result<f64, ChannelError> {
        Ok(simpson(&self.fluxes(w_mid_mean)?))
    }

    /// W on the -θ wall, at mid-channel and on the +θ wall, for every strip.
    pub fn velocities(&self, w_mid_mean: f64) -> Result<Vec<[f64; 3]>, ChannelError> {
        let on = |(strip, w_mid): (&Strip, f64)| {
            [-0.5, 0.0, 0.5]
                .map(|offset| self.blade_to_blade(strip, offset))
                .map(|[p, q]| p * w_mid + q)
        };
        Ok(self.strips.iter().zip(self.hub_to_tip(w_mid_mean)?).map(on).collect())
    }

    /// The state at the fastest Gauss point of every strip.
    pub fn peak_states(&self, w_mid_mean: f64) -> Result<Vec<State>, ChannelError> {
        let peak = |((strip, profile), w_mid): ((&Strip, &[[f64; 2]; 5]), f64)| {
            let fastest = profile.iter().map(|[p, q]| p * w_mid + q).fold(0.0, f64::max);
            let enthalpy = strip.rothalpy
                + 0.5 * ((self.shaft_speed * strip.radius).powi(2) - fastest * fastest);
            Ok(self.fluid.at_hs(enthalpy, strip.entropy, &strip.near)?)
        };
        self.strips.iter().zip(&self.profiles).zip(self.hub_to_tip(w_mid_mean)?).map(peak).collect()
    }

    fn sonic(&self, strip: &Strip) -> Result<State, ChannelError> {
        let total = strip.rothalpy + 0.5 * (self.shaft_speed * strip.radius).powi(2);
        self.fluid.sonic(total, strip.entropy, &strip.near)?.ok_or(ChannelError::Incompressible)
    }

    /// The greatest flow that the cross-section passes (Katsanis, NASA TN D-6177, appendix A).
    pub fn choked(&self) -> Result<ChannelFlow, ChannelError> {
        // 1. Estimate W_mid,mean from the critical velocity at mid-span.
        let w_cr = self.sonic(&self.strips[self.strips.len() / 2])?.sound_speed;

        // 2. For each estimate, integrate from hub to tip and from blade to blade for the flow.
        let mass_flow = |w_mid_mean| self.mass_flow(w_mid_mean);

        // 3. Move the estimate to where that flow is greatest.
        let peak = roots::summit(mass_flow, FIRST_ESTIMATE * w_cr, SEARCH_STEP * w_cr)?;
        let (level, mass_flow) = peak.ok_or(ChannelError::NoSolution)?;
        Ok(ChannelFlow { mass_flow, level })
    }

    /// The flow at `mass_flow` on one side of the `choked` flow, which must be the greater.
    /// Where nothing chokes there is one solution.
    pub fn passing(
        &self,
        mass_flow: f64,
        branch: Branch,
        choked: Option<&ChannelFlow>,
    ) -> Result<ChannelFlow, ChannelError> {
        let mean = &self.strips[self.strips.len() / 2];
        let even = mass_flow / (mean.near.density * mean.width * mean.sheet);
        let mut from = choked.map_or(even, |choked| choked.level);
        let above = self.mass_flow(from)? >= mass_flow;
        let factor = if branch == Branch::Supersonic || !above { BRACKET_UP } else { BRACKET_DOWN };
        for _ in 0..200 {
            let to = from * factor;
            if (self.mass_flow(to)? >= mass_flow) != above {
                let excess = |w_mid_mean| {
                    self.mass_flow(w_mid_mean).map_or(f64::NAN, |flow| flow - mass_flow)
                };
                let w_mid_mean = roots::bracketed(excess, from, to, 1e-12 * from)
                    .ok_or(ChannelError::NoSolution)?;
                // The energy term has a pole at W = 0, through which no real flow passes.
                let forwards = self.hub_to_tip(w_mid_mean)?.iter().all(|&w| w > 0.0);
                return forwards
                    .then_some(ChannelFlow { mass_flow, level: w_mid_mean })
                    .ok_or(ChannelError::NoSolution);
            }
            from = to;
        }
        Err(ChannelError::NoSolution)
    }
}

/// The flow through some strips if all were sonic at once, which bounds their choking flow.
pub(crate) fn sonic_bound(
    fluid: &Fluid,
    shaft_speed: f64,
    strips: &[Strip],
) -> Result<f64, ChannelError> {
    let mut near = strips[0].near;
    let mut through = |strip: &Strip| {
        let total = strip.rothalpy + 0.5 * (shaft_speed * strip.radius).powi(2);
        near = fluid.sonic(total, strip.entropy, &near)?.ok_or(ChannelError::Incompressible)?;
        Ok(near.density * near.sound_speed * strip.width * strip.sheet)
    };
    Ok(simpson(&strips.iter().map(&mut through).collect::<Result<Vec<f64>, ChannelError>>()?))
}
