//! A sketch of each volute. The file gives only the area and the radius of the full section, so the
//! sections are taken to be circles whose area grows in proportion to the angle from the tongue.

use super::meridional;
use crate::machine::{Component, Machine, VoluteSetting};
use crate::numerics::{Point, fractions, lerp};
use crate::report::figure::{BLUE, Figure, GREY, INK, PALE, Panel, Stroke};
use std::f64::consts::{PI, TAU};

/// Lengths are in millimetres.
pub(super) struct Sketch<'m> {
    pub name: &'m str,
    at_exit: bool,
    /// The row or duct that it joins, and the ends of the hub and the shroud there.
    component: &'m Component,
    mouth: [Point; 2],
    /// Of the full section.
    pub centre: Point,
    radius: f64,
    /// The sign of θ in which the section grows.
    growth: f64,
}

impl<'m> Sketch<'m> {
    pub fn all(machine: &'m Machine) -> impl Iterator<Item = Self> {
        let volutes = [(&machine.volutes.inlet, false), (&machine.volutes.exit, true)].into_iter();
        volutes
            .filter_map(|(setting, at_exit)| Some(Self::new(machine, setting.as_ref()?, at_exit)))
    }

    fn new(machine: &'m Machine, setting: &'m VoluteSetting, at_exit: bool) -> Self {
        let (first, last) =
            (&machine.components[0], &machine.components[machine.components.len() - 1]);
        let (inlet, exit) = (first.mean_path.inlet(), last.mean_path.exit());
        let (component, ring, far) =
            if at_exit { (last, exit, inlet) } else { (first, inlet, exit) };
        let mouth = ring.ends.map(|end| end * 1e3);
        let (middle, radius) =
            (mouth[0].lerp(mouth[1], 0.5), 1e3 * (setting.volute.area / PI).sqrt());
        let rise = 1e3 * setting.volute.radius - middle.r();
        // A section that has no room outside the mouth hangs beside it, away from the machine.
        let aside = match rise {
            _ if rise > 0.99 * radius => 0.0,
            _ if rise > 0.0 => (radius * radius - rise * rise).sqrt(),
            _ => radius + 0.5 * mouth[0].distance(mouth[1]),
        };
        let centre = middle + Point::new(aside.copysign(ring.middle.z() - far.middle.z()), rise);
        // A collector follows the swirl of the last rotor.
        let rotor = machine.rows().filter(|(_, row)| row.shaft_speed != 0.0).last();
        let growth = match at_exit {
            true => rotor.map_or(setting.hand, |(_, row)| row.shaft_speed.signum()),
            false => -setting.hand,
        };
        Self { name: &setting.name, at_exit, component, mouth, centre, radius, growth }
    }

    /// The centre and the radius of the section that is this fraction of a turn from the tongue.
    fn section(&self, turns: f64) -> (Point, f64) {
        let middle = self.mouth[0].lerp(self.mouth[1], 0.5);
        (middle.lerp(self.centre, turns.sqrt()), self.radius * turns.sqrt())
    }

    /// The full section in the meridional plane, and the neck that joins it to the flow path.
    pub fn draw_section(&self, panel: &mut Panel) {
        panel.line(circle(self.centre, self.radius), INK, Stroke::Solid, "");
        for end in self.mouth {
            let (aside, rise) = ((end - self.centre).z(), (self.centre - end).r());
            let neck = rise - (self.radius * self.radius - aside * aside).sqrt();
            // There is none if the wall ends inside the section, or would miss it.
            if neck > 0.0 {
                panel.line([end, end + Point::new(0.0, neck)], INK, Stroke::Solid, "");
            }
        }
    }

    fn sections(&self, machine: &Machine) -> Panel {
        let mut panel = meridional::panel("Sections at each quarter turn");
        let (inlet, exit) = (&self.component.inlet, &self.component.exit);
        for (side, wall) in machine.walls.both().into_iter().enumerate() {
            let place = |t| wall.point(lerp(inlet.feet[side], exit.feet[side], t)) * 1e3;
            panel.line(fractions(41).map(place), INK, Stroke::Solid, "");
        }
        for (centre, radius) in [0.25, 0.5, 0.75].map(|turns| self.section(turns)) {
            panel.line(circle(centre, radius), GREY, Stroke::Thin, "");
        }
        self.draw_section(&mut panel);
        panel
    }

    fn spiral(&self) -> Panel {
        let title = "Along the axis, +θ anticlockwise";
        let mut panel = Panel { true_scale: true, ..Panel::new(title, "x, mm", "y, mm") };
        // The line of the centres, moved outwards by so many radii of the section.
        let line = |radii: f64| {
            let place = |turns: f64| {
                let (centre, radius) = self.section(turns);
                Point::from_angle(self.growth * TAU * turns) * (centre.r() + radii * radius)
            };
            fractions(181).map(|t| place(t * t)).collect::<Vec<_>>()
        };
        let (inner, outer) = (line(-1.0), line(1.0));
        panel.areas.push((outer.iter().chain(inner.iter().rev()).copied().collect(), PALE));
        let ring = circle(Point::default(), self.section(0.0).0.r());
        panel.line(ring, GREY, Stroke::Solid, "mouth");
        panel.line(line(0.0), GREY, Stroke::Dashed, "centres");
        panel.line([inner[180], outer[180]], BLUE, Stroke::Solid, "full section");
        [inner, outer].into_iter().for_each(|wall| panel.line(wall, INK, Stroke::Solid, ""));

        let (centre, way) = (Point::new(self.centre.r(), 0.0), Point::new(0.0, self.growth));
        let [near, far] = [0.05, 0.45].map(|part| centre + way * (part * self.centre.r()));
        let (from, to) = if self.at_exit { (near, far) } else { (far, near) };
        let back = (from - to) * 0.25;
        panel.line([from, to], BLUE, Stroke::Thin, "");
        let head = [to + back + back.left() * 0.4, to, to + back - back.left() * 0.4];
        panel.line(head, BLUE, Stroke::Thin, "");
        panel
    }
}

fn circle(centre: Point, radius: f64) -> impl Iterator<Item = Point> {
    fractions(121).map(move |turns| centre + Point::from_angle(TAU * turns) * radius)
}

pub(super) fn of_volutes(machine: &Machine, prefix: &str) -> Vec<Figure> {
    let figure = |sketch: Sketch| Figure {
        file: format!("{prefix}volute-{}", if sketch.at_exit { "exit" } else { "inlet" }),
        section: "Geometry",
        title: format!(
            "{}: a sketch with round sections, whose area grows with the angle",
            sketch.name
        ),
        columns: 2,
        height: 490,
        panels: vec![sketch.sections(machine), sketch.spiral()],
    };
    Sketch::all(machine).map(figure).collect()
}
