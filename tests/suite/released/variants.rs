//! Every variant of the first release: its payload, its place and its name in JSON.

use super::type_of;
use bladerow::*;
use serde_json::json;
use std::marker::PhantomData;
use std::path::PathBuf;

macro_rules! payloads {
    ($($name:ident: $pattern:pat => { $($part:ident: $kind:ty),* $(,)? })+) => {$(
        const _: fn(&$name) = |own| {
            if let $pattern = own {
                $(let _: PhantomData<$kind> = type_of($part);)*
            }
        };
    )+};
}

payloads! {
    Error: Error::Input(input) => { input: Box<InputError> }
    Error: Error::Output { path, source, .. } => { path: PathBuf, source: std::io::Error }
    FluidError: FluidError::TwoPhase { temperature, pressure, liquid, deep, .. } => {
        temperature: f64, pressure: f64, liquid: bool, deep: bool,
    }
    FluidError: FluidError::OutOfRange {
        temperature, pressure, coldest, hottest, highest_pressure, ..
    } => { temperature: f64, pressure: f64, coldest: f64, hottest: f64, highest_pressure: f64 }
}

// A program can build these as well as match them.
const _: fn(Box<InputError>) -> Error = Error::Input;
const _: FluidError = FluidError::Vacuum;
const _: fn(Given) -> FluidError = FluidError::NoState;
const _: [fn(f64, f64) -> Given; 7] = [
    Given::PressureTemperature,
    Given::EnthalpyEntropy,
    Given::PressureEntropy,
    Given::PressureEnthalpy,
    Given::DensityEnergy,
    Given::TemperatureDensity,
    Given::TemperatureEntropy,
];

// `Side` is exhaustive, so a third variant would be a break.
const _: fn(Side) = |side| match side {
    Side::Suction | Side::Pressure => {}
};

/// A program may cast a variant to its number, so new ones go last.
macro_rules! assert_order {
    ($name:ident: $($variant:ident),+) => {
        let places = [$($name::$variant as usize),+];
        assert!(places.into_iter().eq(0..places.len()), "{}: {places:?}", stringify!($name));
    };
}

macro_rules! assert_names {
    ($name:ident: $($variant:ident $text:literal),+) => {
        assert_order!($name: $($variant),+);
        $(assert_eq!(json!($name::$variant), $text);)+
    };
}

#[test]
fn variants_keep_their_places_and_their_names() {
    assert_names!(Method: Meanline "meanline", Throughflow "throughflow",
        StreamFunction "stream-function", Quasi3d "quasi3d");
    assert_names!(CascadeMethod: Streamline "streamline", Potential "potential", Euler "euler",
        NavierStokes "navier-stokes");
    assert_names!(Status: Solved "solved", Choked "choked", Stalled "stalled", Failed "failed");
    assert_names!(InverseTarget: VelocityRatio "velocity_ratio", Mach "mach", Swirl "swirl");
    assert_names!(Side: Suction "suction", Pressure "pressure");
    assert_order!(ExportFormat: GeomTurbo, TurboGrid, Stl, Mises, Vtk, Boundaries, Npss, GasTurb);
}
