//! A row's section on a stream surface of the through-flow, as a blade-to-blade case.

use super::sheet::{Surface, sheet};
use crate::analysis::performance::status;
use crate::cases::CascadeCase;
use crate::cases::cascade::{Rate, Setting};
use crate::correlations::Source;
use crate::flow::Flow;
use crate::geometry::{Blade, CascadeGeometry};
use crate::machine::{LossSetting, Machine};
use crate::models;
use crate::numerics::{Cubic, Point, lerp};
use crate::progress::Monitor;
use crate::results::{Method, Status, Verdict};
use crate::solvers::cascade::Problem;
use crate::solvers::throughflow::Grid;

/// Blades whose throat differs from the given one by more than this are not the real ones.
pub(crate) const THROAT_MISFIT: f64 = 0.02;

/// Between these inlet Mach numbers, captured shocks come to lose all that the row does by its
/// correlations, but for its ends. Those book much of it under other names.
const SHOCKED: [f64; 2] = [0.9, 1.1];
/// Of the boundary layers behind those shocks. Their displacement speeds up the flow, which takes from
/// the blades' work, and their friction gives back as much as their momentum thickness would.
const SHAPE_FACTOR: f64 = 1.6;

/// The losses that a blade-to-blade method makes itself.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Own {
    pub profile: bool,
    pub shock: bool,
}

/// The section with the relative flow that reaches it.
#[derive(Clone)]
pub(crate) struct Section {
    pub setting: Setting,
    pub angle: f64,
    pub speed: f64,
    /// Through one pitch, per metre of the stream sheet's thickness at the inlet.
    pub mass_flow: f64,
    /// In proportion to the mass flow per unit of span.
    pub weight: f64,
    /// The sign of the change of angle that adds to the incidence.
    pub hand: f64,
    /// From the leading edge to the trailing edge.
    pub stations: Vec<Crossing>,
    pub inlet_mach: f64,
    pub exit_mach: f64,
    /// The exit's pressure, with the losses that the stream sheet stands for taken out; and the isentropic
    /// Mach number at it.
    pub back: [f64; 2],
    pub expands: bool,
    pub is_wheel: bool,
    /// The entropy rise that the through-flow has for the profile, and the file's factor on it.
    pub profile_loss: [f64; 2],
    /// The share of the exit's kinetic energy that a unit of entropy stands for.
    pub per_entropy: f64,
    pub warning: Option<String>,
}

/// The through-flow where the stream surface crosses a station.
#[derive(Clone)]
pub(crate) struct Crossing {
    pub span: f64,
    /// From the leading edge.
    pub distance: f64,
    pub radius: f64,
    pub swirl: f64,
    /// Relative.
    pub velocity: Point,
}

impl Section {
    pub fn exit(&self) -> &Crossing {
        &self.stations[self.stations.len() - 1]
    }

    /// Its inviscid flow from the through-flow's inflow.
    pub fn problem<'a>(&'a self, monitor: &'a Monitor<'a>) -> Problem<'a> {
        Problem {
            setting: &self.setting,
            angle: self.angle,
            rate: Rate::InletSpeed(self.speed),
            back: None,
            viscous: None,
            refinement: 1.0,
            has_fallback: true,
            monitor,
        }
    }
}

/// Where a stream surface of a through-flow meets a row.
pub(crate) struct RowSpan<'a> {
    pub grid: &'a Grid<'a>,
    pub flow: &'a Flow,
    pub index: usize,
    pub span: f64,
    /// The row's `blade_with_throat`.
    pub bent: Option<&'a Blade>,
}

/// Solves the through-flow, and gives `job` one span of one row.
pub(crate) fn at_span<T>(
    machine: &Machine,
    (index, span): (usize, f64),
    monitor: &Monitor,
    job: impl FnOnce(&RowSpan) -> T,
) -> Result<T, (Status, String)> {
    Method::Throughflow.with_line(machine, monitor, |line, grid| {
        let flow = status::solve(machine, line, machine.target).map_err(|no_solution| {
            let Verdict { status, message, .. } =
                status::failure(machine, Method::Throughflow, machine.target, &no_solution);
            (status, format!("the through-flow has no solution: {}", message.unwrap_or_default()))
        })?;
        let bent = machine.components[index].row.as_ref().and_then(|row| row.blade_with_throat());
        let grid = grid.expect("the through-flow has a grid");
        Ok(job(&RowSpan { grid, flow: &flow, index, span, bent: bent.as_ref() }))
    })
}

/// That of a row's case, or why its through-flow has no solution. `None` for a profile.
pub(crate) fn section_of(case: &CascadeCase) -> Option<Result<Section, String>> {
    let crate::cases::cascade::Source::Row(machine, index, span) = &case.source else {
        return None;
    };
    let own = Own { profile: true, shock: true };
    let found = at_span(machine, (*index, *span), &Monitor::default(), |place| place.section(own));
    Some(found.unwrap_or_else(|(_, message)| Err(message)))
}

/// The entropy rises on a stream surface, by the correlations of a row that has them span by span.
#[derive(Default)]
struct Rises {
    profile: f64,
    shock: f64,
    /// At the ends of the blades.
    ends: f64,
    /// Of the trailing edge, which is part of the profile's, and of the gap.
    mixing: f64,
    clearance: f64,
    /// No rise, but the fraction of the passage that the shock's thickened layers take.
    blockage: f64,
}

/// With the file's factor on the profile's.
fn losses(machine: &Machine, surface: &Surface, index: usize) -> Result<(Rises, f64), String> {
    let component = &machine.components[index];
    let (LossSetting::Predicted(scales), true) = (&component.losses, models::is_local(component))
    else {
        return Ok((Rises::default(), 1.0));
    };
    let losses =
        models::by_streamline(machine, surface.flow, index).map_err(|cause| cause.to_string())?;
    let rise = |sources: &[Source]| {
        let rises = losses.iter().map(|own| sources.iter().map(|&source| own[source]).sum());
        surface.between(&rises.collect::<Vec<_>>()).0
    };
    let blockages =
        models::shock_blockages(machine, surface.flow, index).map_err(|cause| cause.to_string())?;
    let rises = Rises {
        profile: rise(&Source::PROFILE),
        shock: rise(&[Source::Shock]),
        ends: rise(&[Source::EndWall, Source::Clearance]),
        mixing: rise(&[Source::Mixing]),
        clearance: rise(&[Source::Clearance]),
        blockage: scales[Source::Shock] * surface.between(&blockages).0,
    };
    Ok((rises, scales[Source::Friction]))
}

impl RowSpan<'_> {
    pub fn section(&self, own: Own) -> Result<Section, String> {
        let RowSpan { grid, flow, index, span, bent } = *self;
        let (machine, [first, last]) = (grid.machine, flow.ranges[index]);
        let row = machine.components[index].row.as_ref().expect("only a row has sections");
        let surface =
            Surface { flow, labels: flow.points[first].iter().map(|p| p.span).collect(), span };
        let (Rises { profile, shock, ends, mixing, clearance, blockage }, factor) =
            losses(machine, &surface, index)?;
        // These do not lower the flow that a turbine's throat passes, in the through-flow either.
        let late = f64::from(row.is_gauged()) * (clearance + f64::from(!own.profile) * mixing);
        let inlet_mach = surface.at(first, |p| p.mach(row.shaft_speed));
        let whole = surface.at(last, |p| p.state.entropy) - surface.at(first, |p| p.state.entropy);
        let supersonic = f64::from(own.shock)
            * ((inlet_mach - SHOCKED[0]) / (SHOCKED[1] - SHOCKED[0])).clamp(0.0, 1.0);
        let own = lerp(
            f64::from(own.profile) * profile + f64::from(own.shock) * shock,
            whole - ends,
            supersonic,
        );
        let per_entropy = 2.0 * surface.at(last, |p| p.state.temperature)
            / surface.at(last, |p| p.velocity(row.shaft_speed)).powi(2);
        // The momentum thickness, over the passage, is half the share of the energy that the profile loses.
        let displacement =
            supersonic * (0.5 * (SHAPE_FACTOR - 1.0) * per_entropy * profile + blockage);
        let (sheet, distances) = sheet(grid, &surface, index, [own, late], displacement)
            .map_err(|error| error.to_string())?;
        let crossing = |(station, distance): (usize, &f64)| Crossing {
            span: surface.at(station, |p| p.span),
            distance: *distance,
            radius: surface.place(station).r(),
            swirl: surface.at(station, |p| p.swirl),
            velocity: Point::new(
                surface.at(station, |p| p.meridional),
                surface.at(station, |p| p.swirl) / surface.place(station).r()
                    - row.shaft_speed * surface.place(station).r(),
            ),
        };
        let stations: Vec<Crossing> = (first..=last).zip(&distances).map(crossing).collect();

        let shares: Vec<f64> = (first..=last)
            .map(|station| if station == first { 0.0 } else { flow.stations[station].1 })
            .collect();
        let along = Cubic::smooth(&shares, &distances);
        let spans =
            Cubic::monotone(&shares, &stations.iter().map(|own| own.span).collect::<Vec<_>>());
        let profiles = bent
            .unwrap_or(&row.blade)
            .outlines(|chord| spans.at(chord), |chord| sheet.conformal(along.at(chord)));
        let geometry = CascadeGeometry::new(&profiles, row.blade.pitch(), sheet.clone())
            .map_err(|error| error.cause(&sheet))?;

        let [inlet, exit] = [0, last - first].map(|i| stations[i].velocity);
        let total = machine.fluid.at_hs(
            surface.at(first, |p| p.state.enthalpy) + 0.5 * inlet.dot(inlet),
            surface.at(first, |p| p.state.entropy),
            &flow.points[first][0].state,
        );
        let (scale, near) = (row.passages.throat_scale, &flow.points[last][0].state);
        let own_entropy = surface.at(first, |p| p.state.entropy) + own;
        let rest = surface.at(first, |p| p.total_enthalpy - row.shaft_speed * p.swirl)
            + 0.5 * (row.shaft_speed * stations[last - first].radius).powi(2);
        let core = Point::new(exit.x * (1.0 + displacement), exit.y);
        let back =
            machine.fluid.at_hs(rest - 0.5 * core.dot(core), own_entropy, near).and_then(|state| {
                let ideal = machine.fluid.at_ps(
                    state.pressure,
                    surface.at(first, |p| p.state.entropy),
                    near,
                )?;
                Ok([state.pressure, (2.0 * (rest - ideal.enthalpy)).sqrt() / ideal.sound_speed])
            });
        Ok(Section {
            back: back.map_err(|error| error.to_string())?,
            expands: row.expands(),
            is_wheel: row.is_wheel(),
            mass_flow: surface.at(first, |p| p.state.density)
                * inlet.x
                * stations[0].radius
                * geometry.pitch,
            setting: Setting {
                turning: Some(row.turning),
                fluid: machine.fluid.clone(),
                geometry,
                total: total.map_err(|error| error.to_string())?,
                shaft_speed: row.shaft_speed,
            },
            angle: inlet.angle(),
            speed: inlet.length(),
            weight: surface.between(&grid.stream).1,
            hand: -row.turning,
            stations,
            exit_mach: exit.length() * surface.at(last, |p| p.state.sound_speed.recip()),
            profile_loss: [profile, factor],
            inlet_mach,
            per_entropy,
            warning: ((scale - 1.0).abs() > THROAT_MISFIT).then(|| {
                format!(
                    "the row's throat is given as {scale:.2} times that between its blades. {}",
                    if bent.is_some() {
                        "Their rear is bent to have it"
                    } else {
                        "This solution knows only the blades"
                    }
                )
            }),
        })
    }
}
