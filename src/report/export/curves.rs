//! Walls and blades as geomTurbo and as TurboGrid's curves, in metres round the z axis.

use super::files::{Files, cartesian, plain};
use crate::machine::{Machine, Row};
use crate::numerics::{Point, fractions, lerp};
use crate::results::rpm;

const SECTIONS: usize = 11;

/// From the machine's inlet to its exit, with every component's ends among the points.
fn wall(machine: &Machine, side: usize) -> Vec<Point> {
    let (curve, mut arcs) =
        (machine.walls.both()[side], vec![machine.components[0].inlet.feet[side]]);
    let each = (2400 / machine.components.len()).min(48);
    for own in &machine.components {
        arcs.extend(
            fractions(each + 1).skip(1).map(|t| lerp(own.inlet.feet[side], own.exit.feet[side], t)),
        );
    }
    arcs.into_iter().map(|arc| curve.point(arc)).collect()
}

/// Each section's two sides from the leading edge, the suction side first.
fn sections(row: &Row, blade: usize) -> Vec<[Vec<[f64; 3]>; 2]> {
    let suction = usize::from(row.turning < 0.0);
    let side = |nodes: &[(Point, [f64; 2])], k: usize| {
        nodes.iter().map(|(place, sides)| cartesian(*place, sides[k])).collect()
    };
    row.blade
        .skin(blade, SECTIONS)
        .iter()
        .map(|nodes| [suction, 1 - suction].map(|k| side(nodes, k)))
        .collect()
}

fn lines<'a>(points: impl IntoIterator<Item = &'a [f64; 3]>) -> String {
    points.into_iter().map(|[x, y, z]| format!("{x:.10} {y:.10} {z:.10}\n")).collect()
}

fn block(kind: &str, content: &str) -> String {
    format!("NI_BEGIN {kind}\n{content}NI_END {kind}\n")
}

fn geomturbo_blade(row: &Row, blade: usize) -> String {
    let sections = sections(row, blade);
    let side = |(k, name): (usize, &str)| {
        let each = (1..).zip(&sections).map(|(n, own): (usize, _)| {
            format!("# section {n}\nXYZ\n{}\n{}", own[k].len(), lines(&own[k]))
        });
        format!("{name}\nSECTIONAL\n{SECTIONS}\n{}", each.collect::<String>())
    };
    let sides: String = ["suction", "pressure"].into_iter().enumerate().map(side).collect();
    let header = format!(
        "TYPE GEOMTURBO\nGEOMETRY_MODIFIED 0\nGEOMETRY TURBO VERSION 5\nblade_expansion_factor_hub 0.01\nblade_expansion_factor_shroud 0.01\nnumber_of_blades {}\n",
        row.blade.count
    );
    let [first, last] = row.fittings.clearance;
    let gap = block(
        if row.shaft.is_some() { "NITipGap" } else { "NIHubGap" },
        &format!("WIDTH_AT_LEADING_EDGE {first}\nWIDTH_AT_TRAILING_EDGE {last}\n"),
    );
    let name = if blade == 0 { "main blade".into() } else { format!("splitter {blade}") };
    block(
        "NIBlade",
        &format!(
            "NAME {name}\n{}{}",
            if first + last > 0.0 { &gap } else { "" },
            block("nibladegeometry", &(header + &sides))
        ),
    )
}

pub(super) fn geomturbo(machine: &Machine) -> Files {
    let walls = ["hub", "shroud"].into_iter().enumerate().map(|(side, name)| {
        let points = wall(machine, side);
        let list: String =
            points.iter().map(|point| format!("{:.10} {:.10}\n", point.z(), point.r())).collect();
        let curve = block("zrcurve", &format!("ZR\n{}\n{list}", points.len()));
        block(
            "basic_curve",
            &format!("NAME {name}_curve\nDISCRETISATION 10\nDATA_REDUCTION 0\n{curve}"),
        ) + &block(
            &format!("channel_curve {name}"),
            &format!("NAME {name}\nVERTEX CURVE_P {name}_curve 0\nVERTEX CURVE_P {name}_curve 1\n"),
        )
    });
    let rows = machine.rows().map(|(index, row)| {
        let blades: String =
            (0..row.blade.profiles[0].len()).map(|blade| geomturbo_blade(row, blade)).collect();
        let (name, rpm) = (plain(&machine.components[index].name), rpm(row.shaft_speed));
        block(
            "nirow",
            &format!(
                "NAME {name}\nTYPE normal\nPERIODICITY {}\nROTATION_SPEED {rpm:.6}\n{blades}",
                row.blade.count
            ),
        )
    });
    let text = format!(
        "GEOMETRY TURBO\nVERSION 5.5\nUNITS-FACTOR 1\n{}{}NI_END GEOMTURBO\n",
        block("CHANNEL", &walls.collect::<String>()),
        rows.collect::<String>()
    );
    vec![("machine.geomTurbo".into(), text.into())]
}

pub(super) fn turbogrid(machine: &Machine) -> Files {
    let walls = ["hub.curve", "shroud.curve"].into_iter().enumerate().map(|(side, name)| {
        let points: Vec<[f64; 3]> =
            wall(machine, side).into_iter().map(|point| cartesian(point, 0.0)).collect();
        (name.to_string(), lines(&points).into())
    });
    let rows = (1..).zip(machine.rows()).map(|(number, (_, row)): (usize, _)| {
        let blade = |blade: usize| {
            let section = |(k, [first, second]): (usize, [Vec<[f64; 3]>; 2])| {
                let mut points: Vec<[f64; 3]> =
                    first.iter().chain(second.iter().rev()).chain(&first[..1]).copied().collect();
                points.dedup_by(|a, b| (0..3).all(|k| (a[k] - b[k]).abs() < 1e-9));
                format!("# Profile {} at {}%\n{}", k + 1, 100 * k / (SECTIONS - 1), lines(&points))
            };
            let name =
                if blade == 0 { "Main Blade".into() } else { format!("Splitter Blade {blade}") };
            format!(
                "## {name}\n{}",
                sections(row, blade).into_iter().enumerate().map(section).collect::<String>()
            )
        };
        (
            format!("profile-{number:02}.curve"),
            (0..row.blade.profiles[0].len()).map(blade).collect::<String>().into(),
        )
    });
    walls.chain(rows).collect()
}
