//! The closure of the integral boundary layer: that of Drela and Giles (AIAA Journal 25, 1987) with
//! Drela's later fits, and his form of Abu-Ghannam and Shaw's transition. All are as recalled, and
//! were not checked against the papers. Their Mach-number terms are those of air.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Regime {
    Laminar,
    Turbulent,
    Wake,
}

/// What follows from the kinematic shape factor, Reθ, M² and the root of the shear coefficient.
#[derive(Debug, Clone, Copy)]
pub(super) struct Closure {
    /// δ*/θ, the energy shape factor H* and the density one H**.
    pub shape: f64,
    pub energy: f64,
    pub density: f64,
    pub friction: f64,
    /// 2 C_D/H*.
    pub dissipation: f64,
    /// The speed of the wall layer's edge over the outer flow's.
    pub slip: f64,
    /// The root of the shear coefficient in equilibrium.
    pub settled_shear: f64,
    /// −(θ/U) dU/ds in equilibrium.
    pub settled_slowing: f64,
    /// δ/θ.
    pub height: f64,
}

/// The ratio of a wake's mixing length to that of a wall layer.
pub(super) const WAKE_LAG: f64 = 0.9;

/// H*, cf Reθ and 2 C_D Reθ/H*.
fn laminar(h: f64) -> [f64; 3] {
    let off = h - 4.35;
    let energy = match off {
        ..0.0 => 1.528 + off * off * ((0.0111 - 0.0278 * off) / (h + 1.0) - 0.0002 * h * h),
        _ => 1.528 + 0.015 * off * off / h,
    };
    let friction = match h {
        ..5.5 => 0.0727 * (5.5 - h).powi(3) / (h + 1.0),
        _ => 0.015 * (1.0 - 1.0 / (h - 4.5)).powi(2),
    };
    let dissipation = match h - 4.0 {
        off @ ..0.0 => -0.00205 * off.powi(5) * (-off).sqrt(),
        off => -0.0016 * off * off / (1.0 + 0.02 * off * off),
    };
    [energy, friction - 0.07, dissipation + 0.207]
}

fn turbulent_energy(h: f64, reynolds: f64) -> f64 {
    let (least, reynolds) = (3.0 + (400.0 / reynolds).min(1.0), reynolds.max(200.0));
    let floor = 1.5 + 4.0 / reynolds;
    match h - least {
        off @ ..0.0 => floor + (2.0 - floor) * (off / (least - 1.0)).powi(2) * 1.5 / (h + 0.5),
        off => {
            floor
                + off
                    * off
                    * (0.007 * reynolds.ln() / (off + 4.0 / reynolds.ln()).powi(2) + 0.015 / h)
        }
    }
}

/// Swafford's.
fn turbulent_friction(h: f64, reynolds: f64, mach_squared: f64) -> f64 {
    let heating = (1.0 + 0.2 * mach_squared).sqrt();
    let decades = (reynolds / heating).ln().max(3.0) / std::f64::consts::LN_10;
    (0.3 * (-1.33 * h - (1.74 + 0.31 * h) * decades.ln()).exp()
        + 1.1e-4 * ((4.0 - h / 0.875).tanh() - 1.0))
        / heating
}

impl Closure {
    pub fn new(regime: Regime, h: f64, reynolds: f64, mach_squared: f64, shear: f64) -> Self {
        let shape = h * (1.0 + 0.113 * mach_squared) + 0.29 * mach_squared;
        let [energy, friction, dissipation] = laminar(h);
        // The last term keeps the shape factor above 1 under any acceleration.
        let steep = 2e-4 / (h - 1.0);
        let smooth = Self {
            shape,
            energy: energy + steep,
            density: (0.064 / (h - 0.8) + 0.251) * mach_squared,
            friction: friction / reynolds,
            dissipation: dissipation / reynolds,
            slip: 0.0,
            settled_shear: 0.0,
            settled_slowing: 0.0,
            height: (3.15 + 1.72 / (h - 1.0) + shape).min(12.0),
        };
        if regime == Regime::Laminar {
            return smooth;
        }
        let on_wall = regime == Regime::Turbulent;
        let energy =
            (turbulent_energy(h, reynolds) + 0.028 * mach_squared) / (1.0 + 0.014 * mach_squared);
        let slip = (0.5 * energy * (1.0 - (h - 1.0) / (0.75 * shape))).min(if on_wall {
            0.98
        } else {
            0.994
        });
        let excess = if on_wall { (h - 1.0 - 18.0 / reynolds).max(0.01) } else { h - 1.0 };
        let outer =
            (0.995 - slip) * (shear * shear + 0.15 * (0.995 - slip) / reynolds) * 2.0 / energy;
        let (friction, dissipation, lag) = if on_wall {
            let friction = turbulent_friction(h, reynolds, mach_squared);
            let share = 0.5 + 0.5 * ((h - 1.0) * reynolds.max(3.0).ln() / 2.1).tanh();
            (
                friction.max(smooth.friction),
                (share * friction * slip / energy + outer).max(smooth.dissipation),
                1.0,
            )
        } else {
            (0.0, 2.0 * outer, WAKE_LAG)
        };
        Self {
            energy: energy + steep,
            friction,
            dissipation,
            slip,
            settled_shear: excess / h
                * (0.01485 * energy * (h - 1.0) / ((1.0 - slip) * shape)).sqrt(),
            settled_slowing: ((excess / (6.7 * lag * h)).powi(2) - 0.5 * friction) / (0.75 * shape),
            ..smooth
        }
    }
}

/// The root of the shear coefficient just behind transition.
pub(super) fn first_shear(h: f64, reynolds: f64, mach_squared: f64) -> f64 {
    1.8 * (-3.3 / (h - 1.0).max(0.8)).exp()
        * Closure::new(Regime::Turbulent, h, reynolds, mach_squared, 0.0).settled_shear
}

/// The exponent of amplification at transition, by Mack's rule. It levels off at high turbulence.
pub(super) fn critical_amplification(turbulence: f64) -> f64 {
    -8.43 - 2.4 * (0.027 * (turbulence / 0.027).tanh()).ln()
}

/// θ times the growth of that exponent along the wall: by waves, and by bypass.
pub(super) fn amplification(h: f64, reynolds: f64, critical: f64) -> f64 {
    let ramp = |x: f64| x.clamp(0.0, 1.0).powi(2) * (3.0 - 2.0 * x.clamp(0.0, 1.0));
    let inverse = 1.0 / (h - 1.0);
    let onset = 2.492 * inverse.powf(0.43) + 0.7 * ((14.0 * inverse - 9.24).tanh() + 1.0);
    let by_reynolds = 0.028 * (h - 1.0) - 0.0345 * (-(3.87 * inverse - 2.52).powi(2)).exp();
    let growth = -0.05 + inverse * (2.7 + inverse * (3.0 * inverse - 5.5));
    let start = 155.0 + 89.0 * (0.25 * (10.0 * inverse - 5.5).tanh() + 1.0) * critical.powf(1.25);
    (growth * by_reynolds).max(0.0) * ramp((reynolds.log10() - onset) / 0.16 + 0.5)
        + 0.1 * ramp((reynolds / start - 1.0) / 0.3 + 0.5)
}
