//! A state of a fluid by itself, with its choking flow and its normal shock.

use super::dome;
use crate::cases::FluidCase;
use crate::fluid::{Fluid, FluidError, Saturated, Shock, State};
use crate::results::{
    DomeMargin, FluidChoke, FluidProperties, FluidResult, FluidShock, SaturatedStates, Status,
};

/// Finds the state, and then whatever else the case asks for.
pub fn fluid(case: &FluidCase) -> FluidResult {
    let fluid = &case.fluid;
    let mut result = FluidResult {
        name: fluid.name().into(),
        source: fluid.source().map(String::from),
        status: Status::Solved,
        message: None,
        state: None,
        critical: fluid.critical_point().map(saturated),
        saturation: case
            .temperature
            .and_then(|temperature| fluid.saturated(temperature))
            .map(saturated),
        choke: None,
        shock: None,
        warnings: case.warnings.clone(),
    };
    if let Err(message) = solve(case, &mut result) {
        (result.status, result.message) = (Status::Failed, Some(message));
    }
    result
}

fn saturated(edge: Saturated) -> SaturatedStates {
    let [liquid_density, vapour_density] = edge.density;
    SaturatedStates {
        temperature: edge.temperature,
        pressure: edge.pressure,
        liquid_density,
        vapour_density,
    }
}

fn explained(when: &str) -> impl Fn(FluidError) -> String {
    move |error| {
        let shallow = matches!(error, FluidError::TwoPhase { deep: false, .. });
        let hint = if shallow { "; --two-phase can allow a shallow entry" } else { "" };
        format!("{when}{error}{hint}")
    }
}

fn solve(case: &FluidCase, result: &mut FluidResult) -> Result<(), String> {
    let fluid = &case.fluid;
    let Some(given) = case.given else {
        let missing = case.temperature.is_some() && result.saturation.is_none();
        return if missing {
            Err("there are no saturated states at this temperature; give a pressure too".into())
        } else {
            Ok(())
        };
    };
    let state = fluid.state(given).map_err(explained(""))?;
    result.saturation = fluid.saturated(state.temperature).map(saturated);
    result.state = Some(properties(fluid, &state));
    result.warnings.extend(dome::entry(fluid, &state).map(|entry| format!("the state is {entry}")));
    result.warnings.extend(dome::model_error(fluid, &state, "at this state"));
    if (case.choke || case.shock.is_some()) && state.sound_speed.is_infinite() {
        return Err("an incompressible fluid neither chokes nor has shocks".into());
    }
    if case.choke {
        let sonic = fluid
            .sonic(state.enthalpy, state.entropy, &state)
            .map_err(explained("before the flow chokes, "))?;
        result.warnings.extend(
            sonic
                .and_then(|sonic| dome::entry(fluid, &sonic))
                .map(|entry| format!("the flow chokes {entry}")),
        );
        result.choke = sonic.map(|sonic| FluidChoke {
            pressure: sonic.pressure,
            temperature: sonic.temperature,
            density: sonic.density,
            velocity: sonic.sound_speed,
            mass_flux: sonic.density * sonic.sound_speed,
            fundamental_derivative: fluid.fundamental_derivative(&sonic),
        });
    }
    case.shock.map_or(Ok(()), |mach| shock(fluid, &state, mach * state.sound_speed, result))
}

fn properties(fluid: &Fluid, state: &State) -> FluidProperties {
    let finite = |value: f64| value.is_finite().then_some(value);
    FluidProperties {
        temperature: state.temperature,
        pressure: state.pressure,
        density: state.density,
        enthalpy: state.enthalpy,
        entropy: state.entropy,
        internal_energy: state.internal_energy(),
        cp: finite(state.cp),
        cv: state.cv(),
        sound_speed: finite(state.sound_speed),
        compressibility: fluid
            .gas_constant()
            .map(|r| state.pressure / (state.density * r * state.temperature)),
        fundamental_derivative: fluid.fundamental_derivative(state),
        viscosity: fluid.viscosity(state),
        viscosity_source: fluid.viscosity_source(),
        dome: fluid.nearness(state).map(|nearness| DomeMargin::new(&nearness, None)),
    }
}

/// Where Γ is negative, the shock that grows from a sound wave is an expansion, and it comes first.
fn shock(fluid: &Fluid, ahead: &State, speed: f64, result: &mut FluidResult) -> Result<(), String> {
    let compression = fluid.shock(ahead, speed, false);
    let expansion = fluid.shock(ahead, speed, true).ok().flatten();
    let other = |kind: &str, shock: &Shock| {
        format!("{kind} shock to {:.0} Pa is possible too", shock.state.pressure)
    };
    let behind = match (compression, expansion) {
        (compression, Some(expansion))
            if compression.is_err() || fluid.fundamental_derivative(ahead) < Some(0.0) =>
        {
            result.warnings.push("this is an expansion shock, which a negative Γ allows".into());
            result
                .warnings
                .extend(compression.ok().flatten().map(|shock| other("a compression", &shock)));
            expansion
        }
        (compression, expansion) => {
            result.warnings.extend(expansion.map(|shock| other("an expansion", &shock)));
            compression
                .map_err(explained("behind the shock, "))?
                .ok_or("no state behind the shock keeps the energy")?
        }
    };
    let Shock { state, speed: velocity } = behind;
    result.warnings.extend(
        dome::entry(fluid, &state).map(|entry| format!("the flow leaves the shock {entry}")),
    );
    let ratio = fluid
        .total(ahead, speed)
        .and_then(|before| Ok(fluid.total(&state, velocity)?.pressure / before.pressure));
    result
        .warnings
        .extend(ratio.err().map(|error| format!("the total pressures are missing: {error}")));
    result.shock = Some(FluidShock {
        pressure: state.pressure,
        temperature: state.temperature,
        density: state.density,
        velocity,
        mach: velocity / state.sound_speed,
        entropy_rise: state.entropy - ahead.entropy,
        total_pressure_ratio: ratio.ok(),
    });
    Ok(())
}
