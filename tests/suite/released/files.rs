//! Files as the first release wrote them. Each must be read for what it says, for ever.

use super::frozen;
use approx::assert_relative_eq;
use bladerow::{Machine, Method, Overall, RowDescription, StageFile, describe};

const INCH: f64 = 0.0254;
const FOOT: f64 = 12.0 * INCH;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * 9.806_65;
const PSI: f64 = POUND_FORCE / (INCH * INCH);
const RAD_S: f64 = 30.0 / std::f64::consts::PI;

#[derive(Clone, Copy)]
enum Target {
    MassFlow(f64),
    RatioTt(f64),
    RatioTs(f64),
}
use Target::{MassFlow, RatioTs, RatioTt};

/// The file; the machine's name, and a part of its fluid's; the inlet's total pressure and
/// temperature; the speed in rpm; the target; and the main blades of each row.
type Stage = (&'static str, &'static str, &'static str, [f64; 2], f64, Target, &'static [usize]);

const DAY: [f64; 2] = [101_325.0, 288.15];

#[rustfmt::skip]
const STAGES: &[Stage] = &[
    ("eckardt-a", "Eckardt impeller A", "Air", DAY, 14000.0, MassFlow(4.54), &[20]),
    ("eckardt-o", "Eckardt impeller O", "Air", DAY, 14000.0, MassFlow(5.31), &[20]),
    ("katsanis-radial-turbine", "Katsanis radial turbine", "1.4, R 286.79",
        [42.5 * PSI, 592.0 / 1.8], 5390.0 * RAD_S, MassFlow(0.984 * POUND), &[13]),
    ("kofskey-one-stage", "Kofskey one-stage turbine", "Air",
        [138e3, 295.6], 15533.0, RatioTs(2.298), &[35, 42]),
    ("kofskey-two-stage", "Kofskey two-stage turbine", "Air",
        DAY, 15336.0, RatioTs(4.64), &[35, 42, 43, 44]),
    ("natural-gas-compressor", "Natural-gas compressor",
        "Methane 92%, Ethane 4.5%, n-Propane 1%, Nitrogen 1.5%, CarbonDioxide 1%",
        [40e5, 293.15], 11000.0, MassFlow(65.0), &[17, 20, 17, 20, 17]),
    ("orc-turbine", "ORC radial turbine", "MM",
        [10e5, 493.15], 15500.0, RatioTs(10.0 / 1.6), &[19, 15]),
    ("radial-turbine-stage", "Radial turbine stage", "Air",
        [580.4e3, 1056.5], 106588.0, RatioTs(5.7), &[19, 16]),
    ("sco2-compressor", "Sandia sCO2 compressor", "CarbonDioxide",
        [7.69e6, 305.3], 55000.0, MassFlow(2.04), &[6, 17]),
    ("stage-35", "NASA Stage 35", "Air", DAY, 17188.7, MassFlow(20.188), &[36, 46]),
    ("ten-stage-compressor", "Ten-stage axial compressor", "1.4, R 287.05",
        DAY, 11000.0, RatioTt(7.5),
        &[39, 44, 47, 46, 49, 49, 52, 51, 55, 54, 58, 57, 61, 60, 65, 64, 70, 68, 76, 73, 82]),
    ("written/designed", "ORC expander", "R245fa",
        [12e5, 383.15], 15119.2, RatioTs(4.0), &[19, 13]),
    ("written/recambered", "NASA Stage 35", "Air", DAY, 17188.7, MassFlow(20.188), &[36, 46]),
];

fn read(name: &str) -> StageFile {
    StageFile::read(frozen(&format!("{name}.ron"))).unwrap_or_else(|error| panic!("{error}"))
}

fn machine(name: &str) -> Machine {
    read(name).machine().unwrap_or_else(|error| panic!("{error}"))
}

fn rows(machine: &Machine) -> Vec<RowDescription> {
    describe(machine).components.into_iter().filter_map(|own| own.row).collect()
}

#[track_caller]
fn assert_near(what: &str, found: &[f64], written: &[f64], relative: f64) {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= relative * b.abs() + 1e-9;
    let is_same = found.len() == written.len() && found.iter().zip(written).all(is_near);
    assert!(is_same, "{what}: {found:?} is not {written:?}");
}

/// The first station may lie behind a volute, but the corrected figures are of the inlet itself.
fn inlet(overall: &Overall) -> [f64; 2] {
    let root = overall.speed_rpm / overall.corrected_speed_rpm;
    [DAY[0] * root * overall.mass_flow / overall.corrected_mass_flow, DAY[1] * root * root]
}

#[track_caller]
fn assert_meets(what: &str, overall: &Overall, target: Target, relative: f64) {
    let (found, written) = match target {
        MassFlow(flow) => (overall.mass_flow, flow),
        RatioTt(ratio) => (overall.pressure_ratio_tt, ratio),
        RatioTs(ratio) => (overall.pressure_ratio_ts, ratio),
    };
    assert_near(what, &[found], &[written], relative);
}

#[test]
fn a_stage_file_gives_its_fluid_inlet_operating_point_and_rows() {
    for &(file, name, fluid, state, speed, target, blades) in STAGES {
        let machine = machine(file);
        let result = crate::through_flow(&machine);
        let overall = crate::overall(&result);
        assert_eq!(result.name, name);
        assert!(result.fluid.contains(fluid), "{file}: {}", result.fluid);
        assert_near(file, &inlet(overall), &state, 1e-6);
        assert_near(file, &[overall.speed_rpm], &[speed], 1e-12);
        assert_meets(file, overall, target, 1e-5);
        assert_eq!(rows(&machine).iter().map(|row| row.blades).collect::<Vec<_>>(), blades);
    }
}

#[test]
fn a_row_has_the_dimensions_of_its_file() {
    // The radii in mm at the inlet's hub and shroud, and then at the exit's.
    for (file, name, radii) in [
        ("eckardt-a", "impeller", [60.0, 140.0, 200.0, 200.0]),
        ("eckardt-o", "diffuser", [200.0, 200.0, 337.4, 337.4]),
        ("katsanis-radial-turbine", "rotor", [2.25, 2.25, 0.675, 1.475].map(|own| 25.4 * own)),
        ("kofskey-one-stage", "rotor 1", [84.785, 118.415, 81.875, 121.325]),
        ("kofskey-two-stage", "rotor 2", [79.185, 124.015, 76.005, 127.195]),
        ("natural-gas-compressor", "impeller 3", [75.0, 116.0, 225.0, 225.0]),
        ("natural-gas-compressor", "return vanes 2", [350.0, 350.0, 136.0, 136.0]),
        ("orc-turbine", "rotor", [100.0, 100.0, 26.0, 66.0]),
        ("radial-turbine-stage", "nozzle", [74.0, 74.0, 63.5, 63.5]),
        ("sco2-compressor", "impeller", [2.5375, 9.372, 18.6817, 18.6817]),
        ("stage-35", "rotor", [177.8, 252.48, 187.15, 245.11]),
        ("ten-stage-compressor", "stator 10", [239.3, 260.7, 239.6, 260.4]),
        ("written/designed", "rotor", [105.2, 105.2, 30.017, 71.468]),
    ] {
        let components = describe(&machine(file)).components;
        let own = components.iter().find(|own| own.name == name).expect(name);
        let found = [own.inlet.hub, own.inlet.shroud, own.exit.hub, own.exit.shroud];
        // Walls that are given by points are smoothed.
        assert_near(file, &found.map(|point| 1e3 * point[1]), &radii, 3e-3);
    }
    let turbine = rows(&machine("kofskey-one-stage"));
    assert_near("stator", &turbine[0].exit_angle, &[68.7, 65.0, 61.5], 5e-3);
    assert_near("rotor", &turbine[1].exit_angle, &[-59.6, -61.6, -63.8], 5e-3);
    assert_near("throats", &[0, 1].map(|k| turbine[k].throat[1]), &[7.475e-3, 7.3522e-3], 1e-3);
    assert_near("speeds", &[0, 1].map(|k| turbine[k].speed_rpm), &[0.0, 15533.0], 1e-12);
    assert_eq!(rows(&machine("sco2-compressor"))[0].splitters, 6);
}

#[test]
fn swirl_losses_and_bearings_are_those_of_the_file() {
    let turbine = bladerow::point(&machine("katsanis-radial-turbine"), Method::Meanline);
    let first = &turbine.stations[0].points[0];
    assert_near("swirl", &[first.r * first.tangential_velocity], &[155.3 * FOOT * FOOT], 1e-6);
    assert!(turbine.losses.iter().any(|own| own.name == "rotor" && own.origin == "prescribed"));

    let compressor = bladerow::point(&machine("natural-gas-compressor"), Method::Meanline);
    let overall = crate::overall(&compressor);
    assert_relative_eq!(overall.power / overall.shaft_power, 0.985, max_relative = 1e-9);
}

#[test]
fn an_imported_row_gives_its_inflow() {
    let machine = machine("written/imported");
    let result = bladerow::point(&machine, Method::Meanline);
    let (first, flow) = (&result.stations[0].points[0], crate::overall(&result).mass_flow);
    let found = [first.total_pressure, first.total_temperature, first.flow_angle, flow];
    assert_near("inflow", &found, &[DAY[0], DAY[1], 41.8988, 11.45713], 1e-6);
    assert_eq!((&*result.name, &*result.fluid, rows(&machine)[0].blades), ("blade", "Air", 46));
}

#[test]
fn a_duty_gives_a_machine_for_its_values() {
    let design = |file, name, fluid, state: [f64; 2], flow, ratio, row| {
        let result = bladerow::design(&read(file).duty().unwrap());
        let (overall, designed) = (result.overall.as_ref().expect(file), result.file().unwrap());
        assert_eq!(result.name, name);
        assert!(describe(&designed.machine().unwrap()).fluid.contains(fluid), "{file}");
        assert_eq!(rows(&designed.machine().unwrap())[0].family, row);
        assert_near(file, &inlet(overall), &state, 1e-6);
        assert_meets(file, overall, MassFlow(flow), 0.005);
        assert_meets(file, overall, ratio, 0.005);
        result
    };
    design("duty", "ORC expander", "R245fa", [12e5, 383.15], 8.0, RatioTs(4.0), "RadialNozzle");
    let (file, name) = ("duties/centrifugal-compressor", "Chiller compressor");
    design(file, name, "R134a", [3.5e5, 288.15], 6.0, RatioTt(2.6), "Impeller");

    let (file, name) = ("duties/axial-compressor", "Axial air compressor");
    let result = design(file, name, "1.4, R 287.05", DAY, 30.0, RatioTt(2.2), "AxialCompressor");
    assert!(result.tip_speed.unwrap() <= 340.0 * 1.001);

    let (file, name) = ("duties/axial-turbine", "Power turbine");
    let result =
        design(file, name, "1.33, R 287", [3.2e5, 1e3], 12.0, RatioTs(3.0), "AxialTurbine");
    assert_eq!(result.stages, Some(2));
    assert_relative_eq!(result.overall.unwrap().speed_rpm, 13000.0, max_relative = 1e-12);
}

/// A channel shows only its solution, so the file is set against the same values in bare SI.
#[test]
fn the_channel_file_gives_the_flow_of_its_values() {
    let slug = POUND_FORCE / FOOT;
    let metres = |feet: [f64; 3]| feet.map(|own| own * FOOT);
    let per_metre = |per_foot: [f64; 3]| per_foot.map(|own| own / FOOT);
    let plain = format!(
        "Channel(format: 1, fluid: PerfectGas(gamma: 1.4, gas_constant: {}),
            inlet: (total_pressure: {}, total_temperature: 288.15, swirl: {}),
            operating_point: (speed: {}, mass_flow: {}), pressure_loss: 0.0482, height: {},
            radius: {:?}, flow_angle: [-5.0, -16.3, -28.5], width: {:?},
            suction_curvature: {:?}, pressure_curvature: {:?})",
        1716.57 * FOOT * FOOT * 1.8,
        2052.753 * PSI / 144.0,
        1024.0 * FOOT * FOOT,
        488.0 * RAD_S,
        0.01839 * slug,
        0.375 * FOOT,
        metres([0.875, 1.0625, 1.25]),
        metres([0.04208, 0.0545, 0.0715]),
        per_metre([-15.71, -14.16, -12.0]),
        per_metre([-8.82, -8.42, -6.3]),
    );
    let [found, written] = [read("chanel-sample"), StageFile::parse("plain", &plain).unwrap()]
        .map(|file| bladerow::channel(&file.channel().unwrap()));
    assert_eq!(found.name, "CHANEL sample");
    assert_near("flow", found.mass_flow.as_slice(), &[0.01839 * slug], 1e-6);
    let velocities = [&found, &written].map(|own| own.velocity.unwrap().concat());
    assert_near("velocities", &velocities[0], &velocities[1], 1e-6);
}
