//! The Euler and Navier-Stokes methods, against the potential, exact laws and published findings.

use crate::cascades::{COMPRESSOR, TURBINE, arc, solve, written};
use crate::{AIR, machine, steps};
use bladerow::CascadeMethod::{Euler, NavierStokes, Potential};
use bladerow::{CascadeCase, CascadeResult, Fluid, Given, Side, Status, cascade};

#[test]
fn subsonic_euler_agrees_with_the_potential() {
    let cases = [
        (COMPRESSOR, [("pitch", "0.099"), ("inlet_angle", "53.5"), ("inlet_mach", "0.4")]),
        (TURBINE, [("pitch", "0.073"), ("inlet_angle", "35"), ("exit_mach", "0.6")]),
    ];
    for (profile, settings) in cases {
        let [ours, theirs] = [Euler, Potential].map(|method| solve(profile, &settings, method));
        let errors = ours.surface.iter().filter_map(|point| {
            let pair = theirs.surface.windows(2).find(|pair| {
                pair.iter().all(|own| own.side == point.side)
                    && (pair[0].x..pair[1].x).contains(&point.x)
            })?;
            let share = (point.x - pair[0].x) / (pair[1].x - pair[0].x);
            Some(
                (1.0 - share) * pair[0].mach_isentropic + share * pair[1].mach_isentropic
                    - point.mach_isentropic,
            )
        });
        let errors: Vec<f64> = errors.collect();
        let rms =
            (errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64).sqrt();
        let (turn, zeta) = (
            ours.exit_angle.unwrap() - theirs.exit_angle.unwrap(),
            ours.loss.as_ref().unwrap().zeta,
        );
        let leak = ours.mass_imbalance.unwrap();
        println!(
            "Euler against potential: {rms:.4} rms, {turn:.3} deg, zeta {zeta:.4}, leak {leak:.0e}"
        );
        assert!(
            errors.len() > 100
                && rms < 0.01
                && turn.abs() < 0.3
                && zeta.abs() < 0.002
                && leak.abs() < 1e-4
        );
        assert!(
            (ours.swirl_change_by_pressure.unwrap() / ours.swirl_change.unwrap() - 1.0).abs()
                < 1e-3
        );
    }
}

/// A NACA 0012 in a stream of this static state.
fn aerofoil(fluid: &str, stream: Given, mach: f64) -> (CascadeResult, f64) {
    let model = Fluid::parse(fluid).unwrap();
    let state = model.state(stream).unwrap();
    let speed = mach * state.sound_speed;
    let total = model
        .state(Given::EnthalpyEntropy(state.enthalpy + 0.5 * speed * speed, state.entropy))
        .unwrap();
    let [pressure, temperature, speed] =
        [total.pressure, total.temperature, speed].map(|value| value.to_string());
    let settings = [
        ("fluid", fluid),
        ("total_pressure", &pressure),
        ("total_temperature", &temperature),
        ("inlet_velocity", &speed),
        ("pitch", "20"),
        ("two_phase", "metastable"),
        ("inlet_angle", "0"),
    ];
    (
        solve("machines/profiles/naca-0012.csv", &settings, Euler),
        model.fundamental_derivative(&state).unwrap(),
    )
}

/// Where the wall's flow falls through Mach 1, and how steeply.
fn shock(result: &CascadeResult) -> Option<(f64, f64)> {
    let side: Vec<_> = result.surface.iter().filter(|point| point.side == Side::Suction).collect();
    let pair = side
        .windows(2)
        .rfind(|pair| pair[0].mach_isentropic >= 1.0 && pair[1].mach_isentropic < 1.0)?;
    let fall = pair[0].mach_isentropic - pair[1].mach_isentropic;
    Some((pair[0].x + (pair[1].x - pair[0].x) * (pair[0].mach_isentropic - 1.0) / fall, fall))
}

/// Cinnella and Congedo's van der Waals gas, at 1.068 of its critical pressure and 0.92 of its density.
#[test]
fn a_dense_gas_has_no_shock_where_air_has_one() {
    let air = aerofoil(AIR, Given::PressureTemperature(1e5, 288.0), 0.85).0;
    assert!(shock(&air).unwrap().1 > 0.1 && air.status == Status::Solved, "{air}");
    let gas = "VanDerWaals(molar_mass: 0.5, critical_temperature: 600, critical_pressure: 1e6, cv: 1330.314)";
    let temperature = 600.0 * (1.068 + 3.0 * 0.92 * 0.92) * (3.0 / 0.92 - 1.0) / 8.0;
    let (dense, gamma) = aerofoil(gas, Given::PressureTemperature(1.068e6, temperature), 0.85);
    println!("NACA 0012: air {:.3?}, dense gas peak Mach {:.3?}", shock(&air), dense.peak_mach);
    assert!((gamma - 0.146).abs() < 0.002 && dense.peak_mach.unwrap() < 1.0, "{dense}");
    assert_eq!(dense.loss.unwrap().shock.unwrap().zeta, 0.0);
}

/// Flows with the same (1 − M²)/(Γ M²)^(2/3) are similar. The states are Rusak and Virk's.
#[test]
fn a_shock_in_steam_moves_as_transonic_similarity_says() {
    let similarity =
        |gamma: f64, mach: f64| (1.0 - mach * mach) / (gamma * mach * mach).powf(2.0 / 3.0);
    for (temperature, pressure) in [(575.0, 5.73e6), (950.0, 55e6)] {
        let (steam, gamma) =
            aerofoil("Water", Given::PressureTemperature(pressure, temperature), 0.8);
        let mach = (0..40)
            .fold(0.8, |mach, _| mach + 0.1 * (similarity(1.2, mach) - similarity(gamma, 0.8)));
        let air = aerofoil(AIR, Given::PressureTemperature(1e5, 288.0), mach).0;
        let [ours, similar] =
            [&steam, &air].map(|result| shock(result).unwrap_or_else(|| panic!("{result}")).0);
        println!(
            "steam at {temperature} K: shock at {ours:.3}; air at Mach {mach:.4} has it at {similar:.3}"
        );
        assert!((ours - similar).abs() < 0.02);
    }
}

/// The blades alone set the angle of a supersonic inflow, whatever the pressure behind them.
#[test]
fn a_started_supersonic_rotor_has_one_incidence() {
    let stage = machine("stage-35", &[]);
    let [first, second] = [("-60", "1.1"), ("-58", "0.95")].map(|(angle, exit): (&str, &str)| {
        let mach = (1.25 / angle.parse::<f64>().unwrap().to_radians().sin().abs()).to_string();
        let settings = [
            ("row", "rotor"),
            ("inlet_angle", angle),
            ("inlet_mach", &mach),
            ("exit_mach", exit),
            ("refinement", "0.7"),
        ];
        cascade(&CascadeCase::of_row(&stage, &settings).unwrap(), Euler)
    });
    let [a, b] = [&first, &second]
        .map(|own| own.inlet_angle.filter(|_| own.valid).unwrap_or_else(|| panic!("{own}")));
    println!("unique incidence: {a:.2} and {b:.2} deg");
    assert!(
        (a - b).abs() < 0.3 && first.warnings.iter().any(|text| text.contains("set its angle"))
    );
}

#[test]
fn the_orc_nozzle_passes_the_sonic_flux_of_its_throat() {
    let settings = [
        ("fluid", "MM"),
        ("total_pressure", "18 bar"),
        ("total_temperature", "540"),
        ("pitch", "45 mm"),
        ("inlet_angle", "0"),
        ("exit_mach", "2"),
    ];
    let result = solve("machines/profiles/orc-nozzle.csv", &settings, Euler);
    let fluid = Fluid::parse("MM").unwrap();
    let total = fluid.state(Given::PressureTemperature(18e5, 540.0)).unwrap();
    let flux = |pressure: f64| {
        let state = fluid.state(Given::PressureEntropy(pressure, total.entropy)).unwrap();
        state.density * (2.0 * (total.enthalpy - state.enthalpy)).sqrt()
    };
    let throat = (0.045 * 75f64.to_radians().cos() - 0.0005) / 2.35;
    let ratio = result.mass_flow.unwrap()
        / (throat * crate::largest(crate::steps(100, 9e5, 15e5).map(flux)));
    assert!(result.status == Status::Choked && (0.99..1.001).contains(&ratio), "{ratio}");
}

#[test]
fn a_flow_beyond_choke_is_refused_with_the_choking_flow() {
    let file = written("strut", &[arc([0.01, -0.01], 0.1)]);
    let settings = [
        ("fluid", AIR),
        ("pitch", "0.3"),
        ("inlet_angle", "0"),
        ("inlet_mach", "0.6"),
        ("refinement", "0.7"),
    ];
    let sonic = 101325.0 * (1.4 / (287.0 * 288.15f64)).sqrt() / 1.2f64.powi(3) * 0.2;
    let result = solve(&file, &settings, Euler);
    assert!(result.status == Status::Choked && !result.valid && !result.residuals.is_empty());
    assert!((result.choking_mass_flow.unwrap() / sonic - 1.0).abs() < 0.005, "{result}");
}

/// Blasius: θ = 0.664 √(νx/U). Turbulent, the one-seventh law's θ = 0.036 x Re^-0.2 holds to 10%.
#[test]
fn a_thin_plate_has_the_flat_plate_layers() {
    let file = written("plate", &[arc([0.01, -0.01], 0.01)]);
    for (reynolds, trip, within) in [("2e5", "1", 0.05), ("4e6", "0.01", 0.1)] {
        let flow = [
            ("reynolds", reynolds),
            ("trip", trip),
            ("turbulence", "0.1"),
            ("pitch", "1"),
            ("inlet_angle", "0"),
            ("inlet_mach", "0.3"),
        ];
        let result = solve(&file, &flow, NavierStokes);
        let middle =
            result.surface.iter().find(|point| point.x > 0.5).unwrap_or_else(|| panic!("{result}"));
        let local = result.reynolds.unwrap() * middle.x;
        let theta =
            middle.x * if trip == "1" { 0.664 / local.sqrt() } else { 0.036 * local.powf(-0.2) };
        let error = middle.momentum_thickness.unwrap() / theta - 1.0;
        println!("plate at Re {reynolds} by Navier-Stokes: θ {:+.1}%", 100.0 * error);
        assert!(error.abs() < within);
    }
}

#[test]
fn a_trailing_edge_whose_round_is_lost_gets_a_warning() {
    let radius = 0.003;
    let end = |x: f64, from: f64| {
        let angles = steps(17, from.to_radians(), (from + 180.0).to_radians());
        angles.map(move |angle| [x + radius * angle.cos(), radius * angle.sin()])
    };
    for stray in [0.0, 0.5 * radius] {
        let mut plate: Vec<[f64; 2]> = end(1.0, -90.0).collect();
        plate[16][1] -= stray;
        plate.extend(steps(39, 0.975, 0.025).map(|x| [x, radius]));
        plate.extend(end(0.0, 90.0));
        plate.extend(steps(39, 0.025, 0.975).map(|x| [x, -radius]));
        let (sin, cos) = 60f64.to_radians().sin_cos();
        let staggered = plate.iter().map(|[x, y]| [cos * x - sin * y, sin * x + cos * y]);
        let flow = [
            ("reynolds", "1e6"),
            ("refinement", "0.7"),
            ("pitch", "1"),
            ("inlet_angle", "60"),
            ("inlet_mach", "0.3"),
        ];
        let result = solve(written("round", &[staggered.collect()]), &flow, NavierStokes);
        let is_warned = result.warnings.iter().any(|text| text.contains("cut off square"));
        assert_eq!((result.status, is_warned), (Status::Solved, stray > 0.0), "{result}");
    }
}
