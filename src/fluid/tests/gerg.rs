//! GERG-2008 as a user reaches it: by the names of its components, and in SI.

use super::*;
use approx::assert_relative_eq;

/// The check case of the reference code for AGA Report No. 8, as the `aga8` crate's tests quote it.
/// Its results are per mole. The names are in another order than the equation's own.
#[test]
fn the_check_case_of_21_components() {
    let gas = parse(
        "Argon=0.001,CarbonDioxide=0.06,CarbonMonoxide=0.002,Ethane=0.08,Helium=0.007,\
         Hydrogen=0.004,HydrogenSulfide=0.0025,IsoButane=0.0015,Isopentane=0.0005,Methane=0.77824,\
         Nitrogen=0.02,Oxygen=0.005,Water=0.0001,n-Butane=0.003,n-Decane=0.00009,\
         n-Heptane=0.00088,n-Hexane=0.00215,n-Nonane=0.00015,n-Octane=0.00024,n-Pentane=0.00165,\
         n-Propane=0.03",
    );
    let (state, molar_mass) = (gas.at_pt(50e6, 400.0).unwrap(), 20.542_744_501_6e-3);
    for (found, published) in [
        (state.density / molar_mass, 12.798_286_260_820_62e3),
        (state.internal_energy() * molar_mass, -2_746.492_901_212_53),
        (state.enthalpy * molar_mass, 1_160.280_160_510_973),
        (state.entropy * molar_mass, -38.575_903_924_090_89),
        (state.cv() * molar_mass, 39.029_482_181_563_72),
        (state.cp * molar_mass, 58.455_220_510_003_66),
        (state.sound_speed, 714.424_884_059_602_4),
    ] {
        assert_relative_eq!(found, published, max_relative = 1e-10);
    }
}

#[test]
fn a_state_beyond_the_normal_range_is_told() {
    let beyond = |fluid: &str, pressure: f64, temperature: f64| {
        let fluid = parse(fluid);
        fluid.beyond_normal_range(&fluid.at_pt(pressure, temperature).unwrap())
    };
    let (gas, cold) = ("Methane=0.96,Ethane=0.04", "Helium=0.5,Hydrogen=0.5");
    assert_eq!([beyond(gas, 35e6, 450.0), beyond(cold, 1e5, 90.0)], [None; 2]);
    assert!(beyond(gas, 1e5, 451.0).is_some() && beyond(cold, 1e5, 89.0).is_some());
    assert_eq!(
        beyond(gas, 36e6, 300.0).unwrap().to_string(),
        "300.0 K and 36.00 MPa is outside the normal range of GERG-2008 (90 to 450 K, and up to \
         35 MPa), so the properties are less certain"
    );
    assert_eq!(
        [
            beyond("Methane", 50e6, 500.0),
            beyond("PerfectGas(gamma: 1.4, gas_constant: 287)", 50e6, 500.0)
        ],
        [None; 2]
    );
}
