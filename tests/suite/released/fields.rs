//! Every public field of the first release, with its type. A break here fails to compile.

use super::type_of;
use bladerow::*;
use std::marker::PhantomData;

macro_rules! fields {
    ($($name:ident { $($field:ident: $kind:ty),+ $(,)? })+) => {$(
        const _: fn(&$name) = |own| { $(let _: PhantomData<$kind> = type_of(&own.$field);)+ };
    )+};
}

fields! {
    CascadeLayer {
        blade: usize, side: Side, transition: Option<f64>, separation: Option<f64>,
        separated_fraction: f64,
    }
    CascadeLoss {
        omega: f64, zeta: f64, entropy_rise: f64, shock: Option<CascadeLossPart>,
        viscous: Option<CascadeLossPart>,
    }
    CascadeLossPart { omega: f64, zeta: f64, entropy_rise: f64 }
    CascadePlane { mach: f64, velocity: f64, pressure: f64, total_pressure: f64 }
    CascadePoint {
        blade: usize, side: Side, x: f64, y: f64, velocity_ratio: f64, mach_isentropic: f64,
        pressure: f64, displacement_thickness: Option<f64>, momentum_thickness: Option<f64>,
        shape_factor: Option<f64>, skin_friction: Option<f64>, turbulent: Option<bool>,
    }
    CascadeResult {
        name: String, fluid: String, method: CascadeMethod, status: Status, message: Option<String>,
        valid: bool, inlet_angle: Option<f64>, exit_angle: Option<f64>,
        throughflow_exit_angle: Option<f64>, mass_flow: Option<f64>, choking_mass_flow: Option<f64>,
        inlet: Option<CascadePlane>, exit: Option<CascadePlane>, loss: Option<CascadeLoss>,
        reynolds: Option<f64>, peak_mach: Option<f64>, base_pressure: Option<f64>,
        base_width: Option<f64>, swirl_change: Option<f64>, swirl_change_by_pressure: Option<f64>,
        mass_imbalance: Option<f64>, residuals: Vec<f64>, layers: Vec<CascadeLayer>,
        surface: Vec<CascadePoint>, warnings: Vec<String>,
    }
    CascadeSweep { points: Vec<CascadeResult> }
    ChannelResult {
        name: String, status: Status, message: Option<String>, mass_flow: Option<f64>,
        choking_mass_flow: Option<f64>, velocity: Option<[[f64; 3]; 3]>, mass_fraction: Vec<f64>,
        warnings: Vec<String>,
    }
    Choke {
        mass_flow: Option<f64>, row: Option<String>, margin: Option<f64>, reason: Option<String>,
        rows: Vec<RowChoke>,
    }
    ChokingFlows {
        meanline: Option<f64>, throughflow: Option<f64>, channel: Option<f64>,
        blade_to_blade: Option<f64>, reason: Option<String>,
    }
    ComponentDescription {
        name: String, inlet: EdgeDescription, exit: EdgeDescription, row: Option<RowDescription>,
    }
    ComponentLoss { name: String, origin: String, entropy_rise: f64, parts: Vec<LossPart> }
    Description {
        name: String, fluid: String, components: Vec<ComponentDescription>, defaults: Vec<String>,
        warnings: Vec<String>,
    }
    DesignChoice { name: String, value: f64 }
    DesignResult {
        name: String, status: Status, message: Option<String>, limit: Option<String>,
        stages: Option<usize>, tip_speed: Option<f64>, diameter: Option<f64>,
        overall: Option<Overall>, stall_margin: Option<f64>, choke_margin: Option<f64>,
        choices: Vec<DesignChoice>, warnings: Vec<String>,
    }
    DomeMargin {
        inside: bool, temperature_margin: Option<f64>, pressure_margin: Option<f64>,
        quality: Option<f64>, place: Option<String>,
    }
    EdgeDescription { hub: [f64; 2], shroud: [f64; 2] }
    EdgeResult {
        station: usize, blade_speed: f64, meridional_velocity: f64, tangential_velocity: f64,
        mach: f64, relative_mach: f64, flow_angle: f64, relative_flow_angle: f64,
    }
    FluidChoke {
        pressure: f64, temperature: f64, density: f64, velocity: f64, mass_flux: f64,
        fundamental_derivative: Option<f64>,
    }
    FluidProperties {
        temperature: f64, pressure: f64, density: f64, enthalpy: f64, entropy: f64,
        internal_energy: f64, cp: Option<f64>, cv: f64, sound_speed: Option<f64>,
        compressibility: Option<f64>, fundamental_derivative: Option<f64>, viscosity: f64,
        viscosity_source: String, dome: Option<DomeMargin>,
    }
    FluidResult {
        name: String, source: Option<String>, status: Status, message: Option<String>,
        state: Option<FluidProperties>, critical: Option<SaturatedStates>,
        saturation: Option<SaturatedStates>, choke: Option<FluidChoke>, shock: Option<FluidShock>,
        warnings: Vec<String>,
    }
    FluidShock {
        pressure: f64, temperature: f64, density: f64, velocity: f64, mach: f64, entropy_rise: f64,
        total_pressure_ratio: Option<f64>,
    }
    ImportResult { description: Description, notes: Vec<String> }
    InputError { origin: String, line: Option<usize>, cause: String, remedy: String }
    InverseCurve {
        span: Option<f64>, x: Vec<f64>, wanted: Vec<f64>, found: Vec<f64>, start_angle: Vec<f64>,
        angle: Vec<f64>,
    }
    InverseResult {
        name: String, status: Status, message: Option<String>, target: InverseTarget,
        difference: Option<f64>, rounds: usize, curves: Vec<InverseCurve>,
        cascade: Option<CascadeResult>, warnings: Vec<String>,
    }
    LossPart { source: String, entropy_rise: f64, efficiency_loss: Option<f64> }
    MapChoke { mass_flow: f64, pressure_ratio_tt: f64, component: String }
    MapLine {
        speed_rpm: f64, speed_percent: f64, stall: Option<Stall>, choke: Option<MapChoke>,
        message: Option<String>,
    }
    MapPoint {
        line: Option<usize>, speed_rpm: f64, status: Status, message: Option<String>,
        overall: Option<Overall>, choke_mass_flow: Option<f64>, warnings: Vec<String>,
    }
    MapResult {
        name: String, fluid: String, method: Method, lines: Vec<MapLine>, points: Vec<MapPoint>,
        warnings: Vec<String>,
    }
    Overall {
        speed_rpm: f64, mass_flow: f64, exit_mass_flow: f64, pressure_ratio_tt: f64,
        pressure_ratio_ts: f64, efficiency_tt: Option<f64>, efficiency_ts: Option<f64>,
        polytropic_efficiency_tt: Option<f64>, power: f64, parasitic_power: f64, shaft_power: f64,
        torque: f64, work: f64, isentropic_head: Option<f64>, polytropic_head: Option<f64>,
        corrected_mass_flow: f64, corrected_speed_rpm: f64, flow_coefficient: Option<f64>,
        work_coefficient: Option<f64>, velocity_ratio: Option<f64>, specific_speed: Option<f64>,
        mass_imbalance: f64, energy_imbalance: f64,
    }
    PointResult {
        span: f64, z: f64, r: f64, slope: f64, meridional_velocity: f64, tangential_velocity: f64,
        relative_velocity: f64, flow_angle: f64, relative_flow_angle: f64, mach: f64,
        relative_mach: f64, pressure: f64, temperature: f64, density: f64, entropy: f64,
        total_enthalpy: f64, total_pressure: f64, total_temperature: f64,
    }
    Quasi3d { passes: usize, rows: Vec<Quasi3dRow> }
    Quasi3dRow {
        name: String, work_by_euler: Option<f64>, work_by_pressure: Option<f64>,
        choking: Option<ChokingFlows>, sections: Vec<Quasi3dSection>,
    }
    Quasi3dSection {
        span: f64, solved: bool, method: Option<CascadeMethod>, viscous: bool,
        gives_exit_angle: bool, gives_loss: bool, reason: Option<String>, exit_angle: Option<f64>,
        throughflow_exit_angle: Option<f64>, loss: Option<CascadeLoss>, peak_mach: Option<f64>,
        blade_to_blade: Vec<SideVelocities>, channel: Vec<SideVelocities>,
    }
    RowChoke { name: String, mass_flow: Option<f64>, margin: Option<f64>, reason: Option<String> }
    RowDescription {
        blades: usize, splitters: usize, speed_rpm: f64, inlet_angle: [f64; 3],
        exit_angle: [f64; 3], length: [f64; 3], solidity: [f64; 3], throat: [f64; 3],
        throat_area: f64, covered: bool, family: String, exit_flow: String,
    }
    RowResult {
        name: String, shaft: Option<String>, speed_rpm: f64, inlet: EdgeResult, exit: EdgeResult,
        incidence: f64, deviation: f64, diffusion_factor: f64, de_haller: f64, entropy_rise: f64,
        work: f64, flow_coefficient: Option<f64>, work_coefficient: Option<f64>,
        reaction: Option<f64>, stall_ratio: Option<f64>, restagger: Option<f64>,
        thrust: Option<f64>, an2: Option<f64>, root_stress: Option<f64>,
        surfaces: Vec<SurfaceResult>,
    }
    RunResult {
        name: String, fluid: String, method: Method, status: Status, message: Option<String>,
        overall: Option<Overall>, choke: Choke, stall: Option<Stall>, losses: Vec<ComponentLoss>,
        dome: Option<DomeMargin>, shafts: Vec<ShaftResult>, rows: Vec<RowResult>,
        stations: Vec<StationResult>, quasi3d: Option<Quasi3d>, warnings: Vec<String>,
    }
    SaturatedStates { temperature: f64, pressure: f64, liquid_density: f64, vapour_density: f64 }
    Sensitivity { figure: String, key: String, slope: f64, effect: f64, explained: f64 }
    ShaftResult { name: String, speed_rpm: f64, power: f64, torque: f64, thrust: f64 }
    SideVelocities { side: Side, m: Vec<f64>, w: Vec<f64> }
    Stall {
        mass_flow: f64, pressure_ratio_tt: f64, component: String, reason: String,
        margin: Option<f64>,
    }
    State {
        pressure: f64, temperature: f64, density: f64, enthalpy: f64, entropy: f64,
        sound_speed: f64, cp: f64,
    }
    StationResult {
        component: String, total_pressure: f64, total_temperature: f64, total_enthalpy: f64,
        enthalpy: f64, entropy: f64, pressure: f64, points: Vec<PointResult>,
    }
    SurfaceResult {
        span: f64, incidence: f64, deviation: f64, diffusion_factor: f64, de_haller: f64,
        m: Vec<f64>, w_suction: Vec<f64>, w_mean: Vec<f64>, w_pressure: Vec<f64>,
    }
    SweepPoint {
        values: Vec<String>, status: Status, message: Option<String>, overall: Option<Overall>,
    }
    SweepResult {
        name: String, method: Method, keys: Vec<String>, count: usize, solved: usize,
        stalled: usize, best: Option<SweepPoint>, sensitivities: Vec<Sensitivity>,
        points: Vec<SweepPoint>,
    }
}
