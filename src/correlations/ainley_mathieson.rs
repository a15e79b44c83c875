//! Ainley and Mathieson's profile losses of turbine cascades, in Aungier's fits as TurboFlow states
//! them. The charts are for exit angles from 40° to 80° and pitches from 0.3 to 1.1 chords.

/// The loss coefficient Yp of a nozzle and of an impulse blade, from s/c and the exit's flow angle.
pub(super) fn charts(pitch_ratio: f64, exit_angle: f64) -> [f64; 2] {
    let (a, x) = (90.0 - exit_angle.to_degrees().clamp(40.0, 80.0), pitch_ratio.clamp(0.3, 1.2));
    let floor = 0.025 + (27.0 - a) / if a < 27.0 { 530.0 } else { 3085.0 };
    let nozzle = if a < 30.0 {
        let off = x - 0.46 - a / 77.0;
        floor + off * off * (0.1583 - a / 1640.0 + 0.08 * ((a / 30.0).powi(2) - 1.0) * off)
    } else {
        // The fit's two branches miss each other by 0.005 in the best pitch, which is closed here.
        floor + (0.1583 - a / 1640.0) * (x - 0.618_841 - a / 130.0).abs().powf(1.0 + a / 30.0)
    };
    let off = x - 0.224 - 1.575 * a / 90.0 + (a / 90.0).powi(2);
    let (square, cube) = (
        0.3 + (30.0 - a) / if a < 30.0 { 50.0 } else { 275.0 },
        0.88 - a / 42.4 + (a / 72.8).powi(2),
    );
    [nozzle, 0.242 - a / 151.0 + (a / 127.0).powi(2) + off * off * (square - cube * off)]
}
