//! Each row's blade loading and inlet Mach numbers.

use crate::{machine, solve};
use approx::assert_relative_eq;
use bladerow::{Method, RunResult, WarningKind};
use std::f64::consts::TAU;

/// Thin, straight radial blades between parallel walls, in a liquid that enters along them.
const PADDLES: &str = "Machine(format: 1, fluid: Incompressible(density: 1000), length_unit: mm,
    inlet: (total_pressure: 1e6, total_temperature: 293, swirl: 0.1),
    operating_point: (speed: \"10 rad/s\", mass_flow: 30),
    components: [Rotor(blades: 24, exit_flow: AlongBlade, shape: Camber(sections: [
        [(10, 100, 0, 0), (10, 150, 0, 0), (10, 200, 0, 0)],
        [(0, 100, 0, 0), (0, 150, 0, 0), (0, 200, 0, 0)]]))])";

/// r·Vθ is ωr², so Ws − Wp is 2ωr · 2π/Z, and W is Q/(2πrb).
#[test]
fn radial_blades_carry_the_load_of_the_coriolis_force() {
    let speed = |radius: f64| 0.03 / (TAU * radius * 0.01);
    let row = &solve(PADDLES, &[]).rows[0];
    let radius = 0.1 + 0.1 * row.loading_chord_fraction.unwrap();
    assert!(radius > 0.18);
    assert_relative_eq!(
        row.loading,
        20.0 * radius * TAU / 24.0 / speed(radius),
        max_relative = 0.01
    );

    let row = &bladerow::point(&machine(PADDLES, &[]), Method::Meanline).rows[0];
    let estimate = TAU * 0.3 / (24.0 * 0.1 * 0.5 * (speed(0.1) + speed(0.2)));
    assert_relative_eq!(row.loading, estimate, max_relative = 0.01);
    assert_eq!((row.loading_span, row.loading_chord_fraction), (None, None));
}

#[test]
fn the_loading_is_the_same_in_either_direction() {
    for method in [Method::Meanline, Method::Throughflow] {
        let [forwards, backwards] = ["14000", "-14000"].map(|speed| {
            let machine = machine("eckardt-o", &[("operating_point.speed", speed)]);
            bladerow::point(&machine, method).rows[0].loading
        });
        assert!(forwards > 0.3);
        assert_relative_eq!(forwards, backwards, max_relative = 1e-4);
    }
}

#[test]
fn the_inlet_mach_numbers_are_those_of_the_triangles_at_the_walls() {
    let machine = machine("eckardt-o", &[]);
    for method in [Method::Meanline, Method::Throughflow] {
        let result = bladerow::point(&machine, method);
        let row = &result.rows[0];
        let points = &result.stations[row.inlet.station].points;
        let ends = [(&points[0], 0.045), (&points[points.len() - 1], 0.14)];
        let [hub, shroud] = ends.map(|(point, radius)| {
            let sound = (1.4 * 287.05 * point.temperature).sqrt();
            point.meridional_velocity.hypot(14000.0 * TAU / 60.0 * radius) / sound
        });
        assert_relative_eq!(row.hub_inlet_mach, hub, max_relative = 3e-3);
        assert_relative_eq!(row.shroud_inlet_mach, shroud, max_relative = 3e-3);
    }
}

#[test]
fn an_impeller_with_too_few_blades_is_warned_of() {
    let warns = |result: RunResult| {
        let mut warnings = result.warnings.iter().zip(&result.warning_causes);
        warnings.any(|(text, why)| why.kind == WarningKind::Loading && text.contains("practice"))
    };
    assert!(warns(solve("eckardt-o", &[("components.impeller.blades", "10")])));
    assert!(!warns(solve("eckardt-o", &[("components.impeller.blades", "36")])));
}
