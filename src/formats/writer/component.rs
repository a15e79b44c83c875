//! The components that can be written. A field has the name of its key in `docs/stage-file.md`.

use super::precision::{Precision, Rounding, THETA, TURN};
use super::syntax::{Group, POINTS_PER_LINE, Ron};
use crate::numerics::Point;

#[derive(Debug, Clone)]
pub(crate) struct ComponentSpec {
    pub name: String,
    pub kind: ComponentKind,
}

#[derive(Debug, Clone)]
pub(crate) enum ComponentKind {
    Duct { length: f64 },
    RadialDuct { inlet_radius: f64, inlet_width: f64, exit_radius: f64 },
    Bend { angle: f64, inner_radius: f64, exit_width: f64 },
    VanelessDiffuser { exit_radius: f64, width: f64 },
    Volute { area: f64, radius: f64, flange_area: Option<f64> },
    AxialRotor(AxialRow),
    AxialStator(AxialRow),
    RadialVanes(RadialVanesSpec),
    Impeller(ImpellerSpec),
    RadialRotor(RadialRotorSpec),
    Rotor(CoordinateRow),
    Stator(CoordinateRow),
}

#[derive(Debug, Clone)]
pub(crate) struct AxialRow {
    pub blades: usize,
    pub chord: ChordSpec,
    /// At equal steps of span.
    pub max_thickness: Vec<f64>,
    pub inlet: AxialEdge,
    pub exit: AxialEdge,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum ChordSpec {
    True(f64),
    Axial(f64),
}

#[derive(Debug, Clone)]
pub(crate) struct AxialEdge {
    pub hub_radius: f64,
    pub shroud_radius: f64,
    /// At equal steps of span.
    pub angle: Vec<f64>,
    pub thickness: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct RadialVanesSpec {
    pub blades: usize,
    pub max_thickness: f64,
    /// A fraction of the chord.
    pub max_thickness_position: f64,
    pub inlet: VaneEdge,
    pub exit: VaneEdge,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct VaneEdge {
    pub radius: f64,
    /// Without one, the width stays as it was.
    pub width: Option<f64>,
    pub angle: f64,
    pub thickness: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct ImpellerSpec {
    /// The main ones.
    pub blades: usize,
    /// The fraction of the chord at which splitters start, if there are any.
    pub splitter_start: Option<f64>,
    pub axial_length: f64,
    /// The teeth of the cover's seal, if there is a cover.
    pub seal_teeth: Option<usize>,
    pub inlet: Inducer,
    pub exit: Rim,
    pub backsweep: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Inducer {
    pub hub_radius: f64,
    pub shroud_radius: f64,
    pub hub_angle: f64,
    pub mean_angle: f64,
    pub shroud_angle: f64,
    pub thickness: f64,
}

/// The outer edge of a wheel.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rim {
    pub radius: f64,
    pub width: f64,
    pub thickness: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct RadialRotorSpec {
    pub blades: usize,
    pub axial_length: f64,
    pub inlet: Rim,
    pub exit: Exducer,
}

/// One of radial fibres, which its mean angle fixes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Exducer {
    pub hub_radius: f64,
    pub shroud_radius: f64,
    pub mean_angle: f64,
    pub thickness: f64,
}

/// Meridional points and θ, in order round a section.
pub(crate) type SurfaceSection = Vec<(Point, f64)>;

/// A row that is given by the surfaces of its blades, each as sections from the hub.
#[derive(Debug, Clone)]
pub(crate) struct CoordinateRow {
    /// The main ones.
    pub blades: usize,
    /// The name of its shaft, unless that is the main one.
    pub shaft: Option<String>,
    /// At the leading and the trailing edge.
    pub clearance: Option<[f64; 2]>,
    pub shape: Vec<SurfaceSection>,
    pub splitters: Vec<Vec<SurfaceSection>>,
}

impl ComponentKind {
    pub fn named(self, name: impl Into<String>) -> ComponentSpec {
        ComponentSpec { name: name.into(), kind: self }
    }
}

impl ComponentSpec {
    pub(super) fn group(&self, precision: &Precision) -> Group {
        let inline = |tag| Group::inline(tag).with("name", Ron::text(&self.name));
        let block = |tag| Group::block(tag).with("name", Ron::text(&self.name));
        match &self.kind {
            &ComponentKind::Duct { length } => {
                inline("Duct").with("length", precision.length(length))
            }
            &ComponentKind::RadialDuct { inlet_radius, inlet_width, exit_radius } => {
                let inlet = Group::inline("")
                    .with("radius", precision.length(inlet_radius))
                    .with("width", precision.length(inlet_width));
                inline("RadialDuct")
                    .with("inlet", inlet)
                    .with("exit_radius", precision.length(exit_radius))
            }
            &ComponentKind::Bend { angle, inner_radius, exit_width } => inline("Bend")
                .with("angle", TURN.degrees(angle))
                .with("inner_radius", precision.length(inner_radius))
                .with("exit_width", precision.length(exit_width)),
            &ComponentKind::VanelessDiffuser { exit_radius, width } => inline("VanelessDiffuser")
                .with("exit_radius", precision.length(exit_radius))
                .with("width", precision.length(width)),
            &ComponentKind::Volute { area, radius, flange_area } => inline("Volute")
                .with("area", precision.area(area))
                .with("radius", precision.length(radius))
                .with_any("flange_area", flange_area.map(|area| precision.area(area))),
            ComponentKind::AxialRotor(row) => row.add_to(inline("AxialRotor"), precision),
            ComponentKind::AxialStator(row) => row.add_to(inline("AxialStator"), precision),
            ComponentKind::RadialVanes(row) => row.add_to(inline("RadialVanes"), precision),
            ComponentKind::Impeller(row) => row.add_to(inline("Impeller"), precision),
            ComponentKind::RadialRotor(row) => row.add_to(inline("RadialRotor"), precision),
            ComponentKind::Rotor(row) => row.add_to(block("Rotor"), precision),
            ComponentKind::Stator(row) => row.add_to(block("Stator"), precision),
        }
    }
}

impl AxialRow {
    fn add_to(&self, group: Group, precision: &Precision) -> Group {
        let edge = |edge: &AxialEdge| {
            Group::inline("")
                .with("hub_radius", precision.length(edge.hub_radius))
                .with("shroud_radius", precision.length(edge.shroud_radius))
                .with("angle", Ron::list(edge.angle.iter().map(|&angle| precision.angle(angle))))
                .with("thickness", precision.length(edge.thickness))
        };
        let (key, chord) = match self.chord {
            ChordSpec::True(chord) => ("chord", chord),
            ChordSpec::Axial(chord) => ("axial_chord", chord),
        };
        let thicknesses = self.max_thickness.iter().map(|&own| precision.length(own));
        group
            .with("blades", Ron::count(self.blades))
            .with(key, precision.length(chord))
            .with("max_thickness", Ron::list(thicknesses))
            .with_below("inlet", edge(&self.inlet))
            .with_below("exit", edge(&self.exit))
    }
}

impl RadialVanesSpec {
    fn add_to(&self, group: Group, precision: &Precision) -> Group {
        let edge = |edge: &VaneEdge| {
            Group::inline("")
                .with("radius", precision.length(edge.radius))
                .with_any("width", edge.width.map(|width| precision.length(width)))
                .with("angle", precision.angle(edge.angle))
                .with("thickness", precision.length(edge.thickness))
        };
        group
            .with("blades", Ron::count(self.blades))
            .with("max_thickness", precision.length(self.max_thickness))
            .with("max_thickness_position", Rounding::Exact.number(self.max_thickness_position))
            .with_below("inlet", edge(&self.inlet))
            .with_below("exit", edge(&self.exit))
    }
}

impl Rim {
    fn group(&self, backsweep: Option<f64>, precision: &Precision) -> Group {
        Group::inline("")
            .with("radius", precision.length(self.radius))
            .with("width", precision.length(self.width))
            .with_any("backsweep", backsweep.map(|angle| precision.angle(angle)))
            .with("thickness", precision.length(self.thickness))
    }
}

impl ImpellerSpec {
    fn add_to(&self, group: Group, precision: &Precision) -> Group {
        let splitters = |start| Group::inline("").with("start", Rounding::Exact.number(start));
        let cover = |teeth| Group::inline("").with("teeth", Ron::count(teeth));
        let inlet = Group::inline("")
            .with("hub_radius", precision.length(self.inlet.hub_radius))
            .with("shroud_radius", precision.length(self.inlet.shroud_radius))
            .with("hub_angle", precision.angle(self.inlet.hub_angle))
            .with("mean_angle", precision.angle(self.inlet.mean_angle))
            .with("shroud_angle", precision.angle(self.inlet.shroud_angle))
            .with("thickness", precision.length(self.inlet.thickness));
        group
            .with("blades", Ron::count(self.blades))
            .with_any("splitters", self.splitter_start.map(splitters))
            .with("axial_length", precision.length(self.axial_length))
            .with_any("cover", self.seal_teeth.map(cover))
            .with_below("inlet", inlet)
            .with_below("exit", self.exit.group(Some(self.backsweep), precision))
    }
}

impl RadialRotorSpec {
    fn add_to(&self, group: Group, precision: &Precision) -> Group {
        let exit = Group::inline("")
            .with("hub_radius", precision.length(self.exit.hub_radius))
            .with("shroud_radius", precision.length(self.exit.shroud_radius))
            .with("mean_angle", precision.angle(self.exit.mean_angle))
            .with("thickness", precision.length(self.exit.thickness));
        group
            .with("blades", Ron::count(self.blades))
            .with("axial_length", precision.length(self.axial_length))
            .with_below("inlet", self.inlet.group(None, precision))
            .with_below("exit", exit)
    }
}

impl CoordinateRow {
    fn add_to(&self, group: Group, precision: &Precision) -> Group {
        let clearance =
            |gaps: [f64; 2]| Ron::Tuple(gaps.map(|gap| precision.clearance(gap)).into());
        let splitters = self
            .splitters
            .iter()
            .map(|own| Group::inline("").with("shape", surface(own, precision)));
        group
            .with("blades", Ron::count(self.blades))
            .with_any("shaft", self.shaft.as_deref().map(Ron::text))
            .with_any("clearance", self.clearance.map(clearance))
            .with("shape", surface(&self.shape, precision))
            .with_any("splitters", (!self.splitters.is_empty()).then(|| Ron::list(splitters)))
    }
}

fn surface(sections: &[SurfaceSection], precision: &Precision) -> Group {
    let point = |&(place, theta): &(Point, f64)| {
        Ron::Tuple(vec![
            precision.length(place.z()),
            precision.length(place.r()),
            THETA.number(theta),
        ])
    };
    let section = |points: &SurfaceSection| Ron::lines(points.iter().map(point), POINTS_PER_LINE);
    Group::inline("Surface")
        .with("angle_unit", Ron::word("rad"))
        .with("sections", Ron::list(sections.iter().map(section)))
}
