//! The closure of the integral boundary layer: that of Drela and Giles (AIAA Journal 25, 1987) with
//! Drela's later fits, and his form of Abu-Ghannam and Shaw's transition. All are as recalled, and
//! were not checked against the papers. Their Mach-number terms are those of air.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Regime {
    Laminar,
    Turbulent,
    Wake,
}

/// What follows from the kinematic shape factor Hk, Reθ, M² and the shear coefficient Cτ.
#[derive(Debug, Clone, Copy)]
pub(super) struct Closure {
    /// H = δ*/θ, the energy shape factor H* and the density one H**.
    pub h: f64,
    pub h_star: f64,
    pub h_star_star: f64,
    pub cf: f64,
    /// 2 C_D/H*.
    pub dissipation: f64,
    /// The slip velocity: that of the wall layer's edge over the outer flow's.
    pub u_s: f64,
    /// √Cτ in equilibrium.
    pub root_ctau_eq: f64,
    /// −(θ/U) dU/ds in equilibrium.
    pub slowing_eq: f64,
    pub delta_over_theta: f64,
}

/// The ratio of a wake's mixing length to that of a wall layer.
pub(super) const WAKE_LAG: f64 = 0.9;

/// H*, Cf Reθ and 2 CD Reθ/H* of a laminar layer: Drela's fits in Hk, unchecked.
fn laminar(hk: f64) -> [f64; 3] {
    let off = hk - 4.35;
    let h_star = match off {
        ..0.0 => 1.528 + off * off * ((0.0111 - 0.0278 * off) / (hk + 1.0) - 0.0002 * hk * hk),
        _ => 1.528 + 0.015 * off * off / hk,
    };
    let cf = match hk {
        ..5.5 => 0.0727 * (5.5 - hk).powi(3) / (hk + 1.0),
        _ => 0.015 * (1.0 - 1.0 / (hk - 4.5)).powi(2),
    };
    let dissipation = match hk - 4.0 {
        off @ ..0.0 => -0.00205 * off.powi(5) * (-off).sqrt(),
        off => -0.0016 * off * off / (1.0 + 0.02 * off * off),
    };
    [h_star, cf - 0.07, dissipation + 0.207]
}

/// H* of an incompressible turbulent layer, which is least at Hk = H0: Drela's fit, unchecked.
fn turbulent_h_star(hk: f64, re_theta: f64) -> f64 {
    let (h0, re_theta) = (3.0 + (400.0 / re_theta).min(1.0), re_theta.max(200.0));
    let floor = 1.5 + 4.0 / re_theta;
    match hk - h0 {
        off @ ..0.0 => floor + (2.0 - floor) * (off / (h0 - 1.0)).powi(2) * 1.5 / (hk + 0.5),
        off => {
            floor
                + off
                    * off
                    * (0.007 * re_theta.ln() / (off + 4.0 / re_theta.ln()).powi(2) + 0.015 / hk)
        }
    }
}

/// Swafford's skin friction, unchecked.
fn turbulent_cf(hk: f64, re_theta: f64, mach_squared: f64) -> f64 {
    let f_c = (1.0 + 0.2 * mach_squared).sqrt();
    let log_re_theta = (re_theta / f_c).ln().max(3.0) / std::f64::consts::LN_10;
    (0.3 * (-1.33 * hk - (1.74 + 0.31 * hk) * log_re_theta.ln()).exp()
        + 1.1e-4 * ((4.0 - hk / 0.875).tanh() - 1.0))
        / f_c
}

impl Closure {
    /// The closure of Drela and Giles (AIAA Journal 25, 1987), unchecked.
    pub fn new(regime: Regime, hk: f64, re_theta: f64, mach_squared: f64, root_ctau: f64) -> Self {
        let h = hk * (1.0 + 0.113 * mach_squared) + 0.29 * mach_squared;
        let [h_star, cf, dissipation] = laminar(hk);
        // The last term keeps the shape factor above 1 under any acceleration.
        let steep = 2e-4 / (hk - 1.0);
        let as_laminar = Self {
            h,
            h_star: h_star + steep,
            h_star_star: (0.064 / (hk - 0.8) + 0.251) * mach_squared,
            cf: cf / re_theta,
            dissipation: dissipation / re_theta,
            u_s: 0.0,
            root_ctau_eq: 0.0,
            slowing_eq: 0.0,
            delta_over_theta: (3.15 + 1.72 / (hk - 1.0) + h).min(12.0),
        };
        if regime == Regime::Laminar {
            return as_laminar;
        }
        let on_wall = regime == Regime::Turbulent;
        let h_star =
            (turbulent_h_star(hk, re_theta) + 0.028 * mach_squared) / (1.0 + 0.014 * mach_squared);
        let u_s = (0.5 * h_star * (1.0 - (hk - 1.0) / (0.75 * h))).min(if on_wall {
            0.98
        } else {
            0.994
        });
        let excess = if on_wall { (hk - 1.0 - 18.0 / re_theta).max(0.01) } else { hk - 1.0 };
        let outer = (0.995 - u_s) * (root_ctau * root_ctau + 0.15 * (0.995 - u_s) / re_theta) * 2.0
            / h_star;
        let (cf, dissipation, lag) = if on_wall {
            let cf = turbulent_cf(hk, re_theta, mach_squared);
            let share = 0.5 + 0.5 * ((hk - 1.0) * re_theta.max(3.0).ln() / 2.1).tanh();
            (
                cf.max(as_laminar.cf),
                (share * cf * u_s / h_star + outer).max(as_laminar.dissipation),
                1.0,
            )
        } else {
            (0.0, 2.0 * outer, WAKE_LAG)
        };
        Self {
            h_star: h_star + steep,
            cf,
            dissipation,
            u_s,
            root_ctau_eq: excess / hk * (0.01485 * h_star * (hk - 1.0) / ((1.0 - u_s) * h)).sqrt(),
            slowing_eq: ((excess / (6.7 * lag * hk)).powi(2) - 0.5 * cf) / (0.75 * h),
            ..as_laminar
        }
    }
}

/// The root of the shear coefficient just behind transition.
pub(super) fn initial_root_ctau(hk: f64, re_theta: f64, mach_squared: f64) -> f64 {
    1.8 * (-3.3 / (hk - 1.0).max(0.8)).exp()
        * Closure::new(Regime::Turbulent, hk, re_theta, mach_squared, 0.0).root_ctau_eq
}

/// n at transition, by Mack's rule, unchecked. It levels off at high turbulence.
pub(super) fn critical_amplification(turbulence: f64) -> f64 {
    -8.43 - 2.4 * (0.027 * (turbulence / 0.027).tanh()).ln()
}

/// θ dn/ds, unchecked: by waves after Drela and Giles, and by bypass after Abu-Ghannam and Shaw.
pub(super) fn amplification(hk: f64, re_theta: f64, n_crit: f64) -> f64 {
    let ramp = |x: f64| x.clamp(0.0, 1.0).powi(2) * (3.0 - 2.0 * x.clamp(0.0, 1.0));
    let inverse = 1.0 / (hk - 1.0);
    let log_re_theta_0 = 2.492 * inverse.powf(0.43) + 0.7 * ((14.0 * inverse - 9.24).tanh() + 1.0);
    let dn_dre_theta = 0.028 * (hk - 1.0) - 0.0345 * (-(3.87 * inverse - 2.52).powi(2)).exp();
    let theta_dre_theta_ds = -0.05 + inverse * (2.7 + inverse * (3.0 * inverse - 5.5));
    let re_theta_bypass =
        155.0 + 89.0 * (0.25 * (10.0 * inverse - 5.5).tanh() + 1.0) * n_crit.powf(1.25);
    (theta_dre_theta_ds * dn_dre_theta).max(0.0)
        * ramp((re_theta.log10() - log_re_theta_0) / 0.16 + 0.5)
        + 0.1 * ramp((re_theta / re_theta_bypass - 1.0) / 0.3 + 0.5)
}
