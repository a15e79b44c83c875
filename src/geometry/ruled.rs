//! A blade of straight lines from its hub section to its shroud section, as a flank mill cuts it.

use super::patch::Patch;
use super::profile::Profile;
use super::walls::Walls;
use super::{GeometryError, NODES, SPANS, chord_nodes, spans};
use crate::numerics::{Cubic, Point};

/// The meridional point and θ at a `span` of the straight line between two such points.
fn on_ruling([(hub, from), (shroud, to)]: [(Point, f64); 2], span: f64) -> (Point, f64) {
    let across = Point::new(hub.r(), 0.0).lerp(Point::from_angle(to - from) * shroud.r(), span);
    (Point::new(hub.lerp(shroud, span).z(), across.length()), from + across.angle())
}

/// Each line joins the points of one chord fraction. The stream surfaces move on to those lines.
pub(super) fn ruled(
    walls: &Walls,
    (patch, profiles): (Patch, Vec<Profile>),
) -> Result<(Patch, Vec<Profile>), GeometryError> {
    let chord = chord_nodes();
    let ends = |k: usize, theta: fn(&Profile) -> &[f64]| {
        [0, SPANS - 1].map(|j| (patch.surfaces[j].point(chord[k]), theta(&profiles[j])[k]))
    };
    let cambers: Vec<_> = (0..NODES).map(|k| ends(k, |own| own.camber.values())).collect();
    let line = |&ends| spans().map(|span| on_ruling(ends, span).0).collect();
    let new = Patch::from_lines(walls, &cambers.iter().map(line).collect::<Vec<_>>())?;

    let profile = |(j, span): (usize, f64)| {
        let thetas: Vec<f64> = cambers.iter().map(|&ends| on_ruling(ends, span).1).collect();
        let camber = Cubic::smooth(&chord, &thetas);
        // A side's own line passes the node at a slightly different radius.
        let side = |theta: fn(&Profile) -> &[f64]| {
            let node = |k: usize| {
                let ends = ends(k, theta);
                let [(point, theta), (next, on)] = [span, span + 1e-4].map(|s| on_ruling(ends, s));
                let (along, up) = (new.surfaces[j].rate(chord[k]), next - point);
                let miss = new.surfaces[j].point(chord[k]) - point;
                theta
                    + (camber.slope(chord[k]) * miss.cross(up) + (on - theta) * along.cross(miss))
                        / along.cross(up)
            };
            (0..NODES).map(node).collect()
        };
        Profile { lower: side(|own| &own.lower), upper: side(|own| &own.upper), camber }
    };
    let profiles = spans().enumerate().map(profile).collect();
    Ok((new, profiles))
}
