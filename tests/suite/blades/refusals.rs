//! Shapes that cannot be made are refused with their place.

use super::{refusal, refused, stage};
use crate::{file, machine};

fn stator(keys: &str) -> String {
    format!(
        "AxialStator(axial_chord: 50, inlet: (hub_radius: 100, shroud_radius: 160), exit: (), {keys})"
    )
}

#[test]
fn a_blade_that_cannot_be_made_is_refused_with_the_place() {
    let cases = [
        ("blades: 12, angle_law: [20], thickness_law: [2, -6, 2]", "thickness is negative"),
        (
            "blades: 3, angle_law: [70, 70, 70, -70, -70, -70], thickness_law: [2, 60, 2]",
            "cuts itself",
        ),
        ("blades: 90, angle_law: [20], thickness_law: [2, 16, 2]", "close the passage"),
        ("blades: 12, theta_law: [0, 1000], thickness_law: [1]", "all but tangential"),
    ];
    for (keys, cause) in cases {
        let message = refused(&stator(keys), &[]);
        assert!(message.contains(cause) && message.contains(" near z = "), "{message}");
    }
}

#[test]
fn a_value_is_given_once() {
    let plain = stator("blades: 12, angle_law: [20, 0], thickness_law: [2]");
    let cases = [
        ("inlet.angle", "30", "both this and `inlet.angle`"),
        ("stagger", "10", "the camber gives the stagger"),
        ("max_thickness", "3", "`thickness_law` gives"),
        ("angle_law", "[(0.5, 10), (1, 0)]", "nothing gives the value at the leading edge"),
        ("angle_law", "[(0, 1), (0.6, 10), (0.4, 0), (1, 0)]", "do not rise"),
        ("angle_law", "[(span: 1, points: [1]), (span: 0, points: [2])]", "spans do not rise"),
        ("angle_law", "[]", "too few"),
        ("section", "Turbine", "draws its own"),
    ];
    for (key, value, cause) in cases {
        let message = refused(&plain, &[(&format!("components.0.{key}"), value)]);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn walls_that_cross_are_refused_with_the_place() {
    let text = stage(
        "walls: (join: Bezier, hub: [(0, 100), (50, 220), (100, 100)], shroud: [(0, 150), (100, 150)]), components: [Duct()]",
    );
    assert!(refusal(&file(&text, &[])).contains("cross or touch near z = 0.05"));
}

/// The hub's spike lies between the places at which the first release looked.
#[test]
fn a_new_refusal_is_a_warning_in_format_1() {
    let spike = stage(
        "walls: (join: Straight, hub: [(0, 100), (1006, 100), (1010, 104.2), (1014, 100), (5000, 100)], shroud: [(0, 104), (5000, 104)]),
         components: [Duct()]",
    );
    // The spline through these three sections undershoots between the first two.
    let section = |radius: f64, thickness: f64| {
        format!("[(0, {radius}, 0, {thickness}), (50, {radius}, 5, {thickness})]")
    };
    let thin = stage(&format!(
        "components: [Stator(blades: 10, shape: Camber(sections: [{}, {}, {}]))]",
        section(100.0, 0.2),
        section(150.0, 0.2),
        section(160.0, 4.0)
    ));
    for (text, cause) in [(spike, "cross or touch near"), (thin, "thickness is negative near")] {
        assert!(refusal(&file(&text, &[])).contains(cause));
        let warnings = bladerow::describe(&machine(&text, &[("format", "1")])).warnings;
        assert!(warnings.iter().any(|own| own.contains(cause)), "{warnings:?}");
    }
}
