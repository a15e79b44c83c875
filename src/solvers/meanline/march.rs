//! One pass through the machine at a given mass flow.

use super::crossing::{Crossing, Margins, Passage, exit_area, inlet_area};
use super::exit::ChokedMode;
use crate::flow::{Cause, Corrections, Flow, FlowPoint, Mean, Obstacle, Place, Throat};
use crate::geometry::Annulus;
use crate::machine::{InletSwirl, Machine};
use crate::models::{self, EdgeFlow};
use crate::numerics::least_by;

/// All that fixes an operating point.
#[derive(Debug, Clone)]
pub(super) struct Setting {
    pub mass_flow: f64,
    /// By component; only a choked row has one.
    pub choked_modes: Vec<Option<ChokedMode>>,
    /// A component whose entropy rise is held, whatever its own loss.
    pub held: Option<(usize, f64)>,
}

/// The inlet and the exit of every component.
#[derive(Debug, Clone)]
pub(super) struct March {
    pub setting: Setting,
    pub edges: Vec<EdgeFlow>,
    margins: Vec<Margins>,
    capacities: Vec<Option<f64>>,
    pub exit: Mean,
    /// The held component's own entropy rise, less the one at which it is held.
    pub shortfall: f64,
}

/// Why a march ends early. Its margin is negative, and for a choke says by how much.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stop {
    pub obstacle: Obstacle,
    pub margin: f64,
}

fn place(machine: &Machine, component: usize, chord_fraction: f64) -> Place {
    let mean_path = &machine.components[component].mean_path;
    let plane = if chord_fraction == 0.0 { mean_path.inlet() } else { mean_path.exit() };
    Place { component, chord_fraction, span: None, point: plane.middle }
}

fn enter(machine: &Machine, mass_flow: f64) -> Result<EdgeFlow, Cause> {
    let (inlet, first) = (&machine.inlet, &machine.components[0]);
    let plane = first.mean_path.inlet();
    let by_area = |profile: &crate::geometry::Spanwise| {
        let strips = [0.1, 0.3, 0.5, 0.7, 0.9]
            .map(|span| (plane.ends[0].lerp(plane.ends[1], span).r(), profile.at(span)));
        strips.iter().map(|(radius, value)| radius * value).sum::<f64>()
            / strips.iter().map(|strip| strip.0).sum::<f64>()
    };
    let (enthalpy, mut entropy) = (by_area(&inlet.total_enthalpy), by_area(&inlet.entropy));
    let (swirl, angle) = match (&machine.volutes.inlet, &inlet.swirl) {
        (Some(volute), _) => {
            let (losses, swirl) = models::distribute(machine, volute, mass_flow)?;
            entropy += losses.total();
            (swirl, 0.0)
        }
        (_, InletSwirl::Moment(moment)) => (by_area(moment), 0.0),
        (_, InletSwirl::Angle(angle)) => (0.0, by_area(angle)),
    };
    let (radius, flux) = (plane.radius(), mass_flow / (inlet_area(first) * angle.cos()));
    let (state, speed) = machine
        .fluid
        .passing(flux, enthalpy - 0.5 * (swirl / radius).powi(2), entropy, &inlet.reference)?
        .ok_or(Cause::Sonic)?;
    Ok(EdgeFlow {
        state,
        radius,
        meridional: speed * angle.cos(),
        swirl: swirl + radius * speed * angle.sin(),
    })
}

fn mean(machine: &Machine, edge: &EdgeFlow, mass_flow: f64) -> Result<Mean, Cause> {
    let total = machine.fluid.at_hs(
        edge.total_enthalpy(0.0, edge.radius),
        edge.state.entropy,
        &edge.state,
    )?;
    Ok(Mean { total, pressure: edge.state.pressure, mass_flow })
}

impl March {
    fn new(machine: &Machine, setting: Setting) -> Result<Self, Stop> {
        Self::resumed(machine, setting, None, 0)
    }

    pub fn unchoked(machine: &Machine, mass_flow: f64) -> Result<Self, Stop> {
        let choked_modes = vec![None; machine.components.len()];
        Self::new(machine, Setting { mass_flow, choked_modes, held: None })
    }

    /// This march with another `value` of one variable: the mode of a choked `row`, or else the mass flow.
    pub fn varied(&self, machine: &Machine, row: Option<usize>, value: f64) -> Result<Self, Stop> {
        let mut setting = self.setting.clone();
        let Some(index) = row else {
            return Self::new(machine, Setting { mass_flow: value, ..setting });
        };
        setting.choked_modes[index] = match setting.choked_modes[index] {
            Some(ChokedMode::Speed(_)) => Some(ChokedMode::Speed(value)),
            _ => Some(ChokedMode::Shock(value)),
        };
        Self::resumed(machine, setting, Some(self), index)
    }

    /// The value of that variable.
    pub fn variable(&self, row: Option<usize>) -> f64 {
        match row.and_then(|index| self.setting.choked_modes[index]) {
            Some(ChokedMode::Speed(value) | ChokedMode::Shock(value)) => value,
            None => self.setting.mass_flow,
        }
    }

    /// A component's, without the shock behind a choked throat.
    pub fn entropy_rise(&self, index: usize) -> f64 {
        let rise = self.edges[index + 1].state.entropy - self.edges[index].state.entropy;
        match self.setting.choked_modes[index] {
            Some(ChokedMode::Shock(shock)) => rise - shock,
            _ => rise,
        }
    }

    /// What lies ahead of component `from` is taken from an `earlier` march.
    fn resumed(
        machine: &Machine,
        setting: Setting,
        earlier: Option<&Self>,
        from: usize,
    ) -> Result<Self, Stop> {
        let stop = |component: usize, chord_fraction: f64| {
            move |cause| Stop {
                obstacle: Obstacle::at(place(machine, component, chord_fraction), cause),
                margin: -1.0,
            }
        };
        let (mass_flow, last) = (setting.mass_flow, machine.components.len() - 1);
        let (mut edges, mut margins, mut capacities) = match earlier {
            Some(old) => (
                old.edges[..=from].to_vec(),
                old.margins[..from].to_vec(),
                old.capacities[..from].to_vec(),
            ),
            None => {
                (vec![enter(machine, mass_flow).map_err(stop(0, 0.0))?], Vec::new(), Vec::new())
            }
        };
        let mut shortfall = 0.0;
        for index in from..=last {
            let held = setting.held.filter(|held| held.0 == index).map(|(_, rise)| rise);
            let crossing =
                Crossing::new(machine, index, edges[index], mass_flow).map_err(stop(index, 0.0))?;
            match crossing.solve(setting.choked_modes[index], held).map_err(stop(index, 1.0))? {
                Passage::Through { exit, margins: margin, capacity, entropy_rise } => {
                    shortfall += held.map_or(0.0, |held| entropy_rise - held);
                    edges.push(exit);
                    margins.push(margin);
                    capacities.push(capacity);
                }
                Passage::Choked(margin) => {
                    let cause = if margin.throat < 0.0 { Cause::Throat } else { Cause::Sonic };
                    return Err(Stop { margin: margin.least(), ..stop(index, 1.0)(cause) });
                }
            }
        }
        let exit = match &machine.volutes.exit {
            Some(volute) => models::collect(machine, volute, &edges[last + 1], mass_flow)
                .map(|(_, flange)| flange),
            None => mean(machine, &edges[last + 1], mass_flow),
        };
        let exit = exit.map_err(stop(last, 1.0))?;
        Ok(Self { setting, edges, margins, capacities, exit, shortfall })
    }

    /// The least margin from component `from` onwards.
    pub fn margin(&self, from: usize) -> f64 {
        self.margins[from..].iter().map(|margins| margins.least()).fold(1.0, f64::min)
    }

    /// The component from `from` onwards that is nearest to choking.
    pub fn tightest(&self, from: usize) -> usize {
        least_by(from..self.margins.len(), |&i| self.margins[i].least()).unwrap_or(from)
    }

    pub fn choked_mode(&self, machine: &Machine, index: usize) -> Option<ChokedMode> {
        Crossing::choked_mode(
            &machine.components[index],
            self.margins[index],
            &self.edges[index + 1],
        )
    }

    pub fn inlet(&self, machine: &Machine) -> Result<Mean, Cause> {
        let inside = mean(machine, &self.edges[0], self.setting.mass_flow)?;
        Ok(if machine.volutes.inlet.is_some() {
            Mean { total: machine.inlet.reference, ..inside }
        } else {
            inside
        })
    }

    pub fn flow(&self, machine: &Machine) -> Result<Flow, Obstacle> {
        let (components, mass_flow) = (&machine.components, self.setting.mass_flow);
        // An edge counts as its row's.
        let owner = |station: usize| match components.get(station) {
            Some(next) if station == 0 || next.row.is_some() => (station, 0.0),
            _ => (station - 1, 1.0),
        };
        let stations: Vec<(usize, f64)> = (0..self.edges.len()).map(owner).collect();
        let point = |(edge, &(index, chord_fraction)): (&EdgeFlow, &(usize, f64))| {
            let component = &components[index];
            let plane: &Annulus = if chord_fraction == 0.0 {
                component.mean_path.inlet()
            } else {
                component.mean_path.exit()
            };
            vec![FlowPoint {
                place: plane.middle,
                span: plane.span,
                slope: plane.slope,
                meridional: edge.meridional,
                swirl: edge.swirl,
                total_enthalpy: edge.total_enthalpy(0.0, edge.radius),
                state: edge.state,
                blade_angle: component
                    .row
                    .as_ref()
                    .map_or(0.0, |row| row.cascades.at(plane.span).angles[chord_fraction as usize]),
                separated: false,
            }]
        };
        let throat = |index: usize| {
            let choked_mode = self.setting.choked_modes[index];
            components[index].row.as_ref().map(|row| Throat {
                capacity: self.capacities[index],
                entropy_rise: Vec::new(),
                shock_entropy_rise: if let Some(ChokedMode::Shock(rise)) = choked_mode {
                    rise.max(f64::MIN_POSITIVE)
                } else {
                    0.0
                },
                supersonic: matches!(choked_mode, Some(ChokedMode::Speed(_))),
                supersonic_share: f64::from(matches!(choked_mode, Some(ChokedMode::Speed(_)))),
                gauged_margin: (self.capacities[index].filter(|_| row.is_gauged()))
                    .map(|capacity| 1.0 - mass_flow / capacity),
            })
        };
        let failed = |station: usize| {
            move |cause| Obstacle::at(place(machine, owner(station).0, owner(station).1), cause)
        };
        let passed = |station: usize| {
            let (area, fraction) = match station.checked_sub(1).map(|index| &components[index]) {
                Some(before) => (exit_area(before), before.flow[1]),
                None => (inlet_area(&components[0]), components[0].flow[0]),
            };
            self.edges[station].state.density * self.edges[station].meridional * area / fraction
        };
        Ok(Flow {
            mass_flow,
            points: self.edges.iter().zip(&stations).map(point).collect(),
            means: (0..stations.len())
                .map(|i| mean(machine, &self.edges[i], passed(i)).map_err(failed(i)))
                .collect::<Result<_, _>>()?,
            ranges: (0..components.len()).map(|index| [index, index + 1]).collect(),
            inlet: self.inlet(machine).map_err(failed(0))?,
            exit: self.exit,
            throats: (0..components.len()).map(throat).collect(),
            weights: vec![1.0],
            corrections: Corrections::default(),
            stations,
        })
    }
}
