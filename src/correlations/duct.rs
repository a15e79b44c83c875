//! Vaneless passages: diffusers, gaps, bends and ducts, after Aungier (1993) as recalled from his book.

use super::Source::*;
use super::{Losses, Triangle, friction};
use crate::geometry::MeanPath;

/// The Fanning factor. Swirl skews the wall layers, and takes it from a pipe's towards Japikse's
/// for vaneless diffusers.
fn skin(inlet: &Triangle, width: f64, viscosity: f64, roughness: f64) -> f64 {
    let (speed, kinematic) = (inlet.speed(), viscosity / inlet.density);
    let pipe = friction::pipe(speed, width, kinematic, roughness);
    let skewed = 0.0055 * (1.8e5 * kinematic / (speed * width)).powf(0.2);
    pipe + (inlet.tangential / speed).powi(2) * (skewed - pipe).max(0.0)
}

/// Integrates wall friction, diffusion and curvature along a duct, from its inlet alone.
///
/// Gives the losses as T ds in J/kg, and the share of r·Vθ that is left. `density` is that after
/// a rise of enthalpy and such a loss.
pub(crate) fn passage(
    mean_path: &MeanPath,
    inlet: &Triangle,
    density: impl Fn(f64, f64) -> f64,
    viscosity: f64,
    roughness: f64,
) -> (Losses, f64) {
    let (first, length) = (mean_path.inlet(), mean_path.length());
    let (mass_flow, kinetic) =
        (inlet.density * inlet.meridional * first.area, 0.5 * inlet.speed().powi(2));
    let tolerated = 0.4 * (first.width / length).powf(0.35);
    let skin = skin(inlet, first.width, viscosity, roughness);
    let (mut losses, mut kept, mut here) = (Losses::default(), 1.0, *inlet);
    for pair in mean_path.0.windows(2) {
        let (from, to) = (&pair[0], &pair[1]);
        let (step, width) = (from.middle.distance(to.middle), 0.5 * (from.width + to.width));
        let (mut there, mut slowing) = (Triangle { radius: to.radius(), ..here }, 0.0);
        for _ in 0..3 {
            there.tangential = inlet.swirl() * kept * f64::exp(-slowing) / there.radius;
            there.density = density(kinetic - 0.5 * there.speed().powi(2), losses.total());
            // Whether the duct chokes is for the solver to say.
            there.meridional = (mass_flow / (there.density * to.area)).min(1.2 * inlet.sound_speed);
            slowing = skin * step / width
                * 0.5
                * (here.speed() / here.meridional + there.speed() / there.meridional);
        }
        let (speed, meridional) =
            (0.5 * (here.speed() + there.speed()), 0.5 * (here.meridional + there.meridional));
        let rubbed = slowing * speed * speed;
        // A free vortex slows without separating, so only the meridional diffusion counts.
        let recovered = (meridional * (here.meridional - there.meridional)).max(0.0);
        let efficiency = match width * recovered / (meridional * meridional * step * tolerated) {
            mild if mild < 1.0 => 1.0 - 0.2 * mild * mild,
            harsh => 0.8 / harsh.sqrt(),
        };
        let turn = from.turn_to(to).abs();
        let tightness = (turn * width / step).tanh();
        losses = losses.plus(Losses::of([
            (Friction, rubbed),
            (Diffusion, (1.0 - efficiency) * recovered),
            (Curvature, tightness * turn * meridional * meridional / 13.0),
        ]));
        (kept, here) = (kept * (-slowing).exp(), there);
    }
    (losses, kept)
}

/// The least angle from the tangent at which a vaneless diffuser is stable, from its width over
/// its inlet radius. It is a rough line through the trend that Senoo and Kinoshita found.
pub(crate) fn stall_angle(width_ratio: f64) -> f64 {
    (8.0 + 45.0 * width_ratio.min(0.25)).to_radians()
}
