//! The exit of one component, for a given inlet and mass flow.

use crate::correlations::deviation;
use crate::flow::Cause;
use crate::fluid::{Fluid, State};
use crate::geometry::{Annulus, Openings};
use crate::machine::{Component, ExitFlow, Family, Machine, Row};
use crate::models::{EdgeFlow, Inflow, Outcome, throat_factor};
use crate::numerics::{Anderson, GAUSS, lerp};

/// How sharply the flux of a gauged row goes over to its throat's limit, as in the through-flow.
const SHARPNESS: i32 = 8;
const TOLERANCE: f64 = 1e-9;
const LAST_ROUND: usize = 80;
/// The margin of an exit at a Mach number of about 0.4.
const FAST: f64 = 0.3;

/// What a choked row does beyond choking, where its mass flow no longer fixes its exit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum ChokedMode {
    /// The relative speed of a supersonic flow that turns away from the blades.
    Speed(f64),
    /// The entropy rise of a shock behind the throat.
    Shock(f64),
}

/// The margins to choking of a component's throat and of its exit. They are negative beyond it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Margins {
    pub throat: f64,
    pub exit: f64,
}

pub(super) enum Passage {
    Through(EdgeFlow, Margins, Option<f64>),
    Choked(Margins),
}

/// What fixes the exit's direction.
#[derive(Clone, Copy)]
enum Rule {
    /// Wθ = fixed + slope Vm.
    Linear {
        fixed: f64,
        slope: f64,
    },
    Angle(f64),
    /// The cosine of the exit angle at low speed.
    Gauged(f64),
}

/// A component with its inflow.
pub(super) struct Crossing<'m> {
    fluid: &'m Fluid,
    component: &'m Component,
    inflow: Inflow<'m>,
    inlet: EdgeFlow,
    plane: &'m Annulus,
    /// The machine's mass flow, and that per open area of the exit.
    mass_flow: f64,
    flux: f64,
}

/// The fraction of its greatest flux that a flow at this Mach number lacks, roughly.
fn lack(mach: f64) -> f64 {
    (1.0 - mach).powi(2) / 1.2
}

pub(super) fn open_area(plane: &Annulus, blockage: &crate::geometry::Spanwise) -> f64 {
    plane.area * GAUSS.iter().map(|&(span, weight)| weight * (1.0 - blockage.at(span))).sum::<f64>()
}

impl<'m> Crossing<'m> {
    pub fn new(
        machine: &'m Machine,
        index: usize,
        inlet: EdgeFlow,
        mass_flow: f64,
    ) -> Result<Self, Cause> {
        let (fluid, component) = (&machine.fluid, &machine.components[index]);
        let viscosity = if component.is_predicted() { fluid.viscosity(&inlet.state) } else { 0.0 };
        let plane = component.mean_path.exit();
        let inside = component
            .row
            .as_ref()
            .filter(|row| row.leaves_along_blade())
            .map_or(1.0, |row| row.blade.open(1.0).at(plane.span));
        let flux =
            mass_flow * component.flow[1] / (inside * open_area(plane, &component.blockage[1]));
        Ok(Self {
            fluid,
            component,
            inflow: Inflow::new(machine, index, inlet, None, mass_flow, viscosity)?,
            inlet,
            plane,
            mass_flow,
            flux,
        })
    }

    /// The last figure of a flow that passes is the throat's capacity.
    pub fn solve(&self, choked_mode: Option<ChokedMode>) -> Result<Passage, Cause> {
        let row = self.component.row.as_ref();
        let gauged = row.filter(|row| row.is_gauged());
        // A prescribed loss is known only with the exit, unless that is the sonic one of a turbine.
        let waits = gauged.is_none() && self.component.given_loss().is_some();
        let early = gauged
            .filter(|_| self.component.given_loss().is_some())
            .map(|row| self.inflow.at_sonic_exit(row))
            .transpose()?;
        let mut capacity = row
            .map(|row| self.capacity(row, early.flatten().map_or(0.0, |losses| losses.total())))
            .transpose()?
            .flatten();
        let margin = |capacity: Option<f64>| {
            capacity.map_or(1.0, |capacity| 1.0 - self.mass_flow / capacity)
        };
        if choked_mode.is_none() && margin(capacity) < 0.0 {
            return Ok(Passage::Choked(Margins { throat: margin(capacity), exit: 1.0 }));
        }

        let (exit, outcome, exit_margin) = match self.settle(choked_mode, capacity)? {
            Ok(found) => found,
            Err(exit) => return Ok(Passage::Choked(Margins { throat: margin(capacity), exit })),
        };
        if let Some(row) = row.filter(|_| waits && choked_mode.is_none()) {
            capacity = self.capacity(row, outcome.losses.total())?;
        }
        let margins = match choked_mode {
            None => Margins { throat: margin(capacity), exit: exit_margin },
            Some(ChokedMode::Shock(_)) => Margins { throat: 1.0, exit: exit_margin },
            Some(ChokedMode::Speed(_)) => Margins { throat: 1.0, exit: 1.0 },
        };
        let capacity = choked_mode.map_or(capacity, |_| Some(self.mass_flow));
        Ok(if margins.throat < 0.0 {
            Passage::Choked(margins)
        } else {
            Passage::Through(exit, margins, capacity)
        })
    }

    /// The flow at the machine's inlet that chokes the row. `spread` is a prescribed entropy rise,
    /// which counts along the chord.
    fn capacity(&self, row: &Row, spread: f64) -> Result<Option<f64>, Cause> {
        let (state, passages) = (&self.inlet.state, &row.passages);
        let share = throat_factor(self.component) / self.component.flow[0];
        let in_turbine = row
            .family
            .expands()
            .then(|| self.inflow.ahead_of_throat(self.plane.span))
            .transpose()?;
        let through = |openings: &Openings| {
            let (mut flux, mut area, mut near) = (0.0, 0.0, *state);
            for (span, weight) in GAUSS {
                let chord = openings.chord.at(span);
                let rise = in_turbine.map_or_else(|| self.inflow.ahead_of_throat(span), Ok)?
                    + spread * chord;
                let enthalpy = self.inlet.total_enthalpy(row.shaft_speed, openings.radius.at(span));
                let Ok(Some(sonic)) = self.fluid.sonic(enthalpy, state.entropy + rise, &near)
                else {
                    self.fluid.check_dry_at(
                        self.mass_flow / (share * openings.total_area),
                        enthalpy,
                        state.entropy + rise,
                    )?;
                    return Ok(None);
                };
                let [before, after] =
                    self.component.blockage.each_ref().map(|blockage| blockage.at(span));
                let weight = weight * openings.area.at(span);
                // A curved passage cannot be sonic from wall to wall.
                let discharge =
                    1.0 / (1.0 + (1.0 + 0.5 * sonic.gruneisen) * openings.unevenness.at(span));
                flux += weight
                    * discharge
                    * sonic.density
                    * sonic.sound_speed
                    * (1.0 - lerp(before, after, chord));
                (area, near) = (area + weight, sonic);
            }
            Ok::<_, Cause>(Some(share * openings.total_area * flux / area))
        };
        let at_throat = through(&passages.throat)?;
        // Where the height or the radius changes, the narrowest opening need not be the one that chokes.
        let at_exit = matches!(row.family, Family::RadialTurbine | Family::AxialCompressor)
            .then(|| through(&passages.exit))
            .transpose()?
            .flatten();
        Ok(at_throat.map(|flow| flow.min(at_exit.unwrap_or(flow))))
    }

    fn rule(&self, direction: f64) -> Rule {
        let (radius, span) = (self.plane.radius(), self.plane.span);
        let Some(row) = &self.component.row else {
            return Rule::Linear { fixed: direction * self.inlet.swirl / radius, slope: 0.0 };
        };
        let (blade, blade_speed) = (row.cascades.at(span), row.shaft_speed * radius);
        let [leading, metal] = blade.angles;
        match &row.exit_flow {
            _ if row.is_gauged() => {
                Rule::Gauged(row.slow_cosine(row.passages.exit.total_area / self.plane.area))
            }
            ExitFlow::Swirl(swirl) => {
                Rule::Linear { fixed: swirl.at(span) / radius - blade_speed, slope: 0.0 }
            }
            ExitFlow::Wiesner => Rule::Linear {
                fixed: (row.slip_factor(metal) - 1.0) * blade_speed,
                slope: metal.tan(),
            },
            ExitFlow::Predicted if row.family == Family::Impeller => {
                let slip = row.slip_factor(metal);
                Rule::Linear {
                    fixed: (slip - 1.0) * blade_speed,
                    slope: slip * direction * blade.lagging_angle.tan(),
                }
            }
            ExitFlow::Predicted => {
                Rule::Angle((metal - row.turning * direction).clamp(-1.53, 1.53))
            }
            ExitFlow::Deviation(given) => Rule::Angle(metal - row.turning * given.at(span)),
            ExitFlow::Angle(angle) => Rule::Angle(angle.at(span)),
            ExitFlow::Carter => Rule::Angle(deviation::carter(
                leading,
                metal,
                blade.solidity,
                blade.camber_position,
            )),
            ExitFlow::AlongBlade | ExitFlow::ThroatOverPitch => Rule::Angle(metal),
        }
    }

    /// The exit that agrees with its own losses, with its margin; or the margin of one that chokes.
    fn settle(
        &self,
        choked_mode: Option<ChokedMode>,
        capacity: Option<f64>,
    ) -> Result<Result<(EdgeFlow, Outcome, f64), f64>, Cause> {
        let (speed, radius) = (self.component.shaft_speed(), self.plane.radius());
        let energy = self.inlet.meridional.powi(2)
            + (self.inlet.swirl / self.inlet.radius).powi(2)
            + (speed * radius).powi(2)
            + (self.flux / self.inlet.state.density).powi(2);
        let per_entropy = self.inlet.state.temperature / energy;
        let shock = if let Some(ChokedMode::Shock(rise)) = choked_mode { rise } else { 0.0 };
        let is_impeller =
            self.component.row.as_ref().is_none_or(|row| row.family == Family::Impeller);
        // The entropy rise, the direction and the heat.
        let mut trial = [0.0, if is_impeller { 1.0 } else { 0.0 }, 0.0];
        let (mut anderson, mut near, mut meridional) =
            (Anderson::default(), self.inlet.state, None);
        for round in 0..=LAST_ROUND {
            let totals = [
                self.inlet.total_enthalpy(speed, radius) + trial[2] * energy,
                self.inlet.state.entropy + shock + trial[0] / per_entropy,
            ];
            let found = match (choked_mode, self.rule(trial[1])) {
                (Some(ChokedMode::Speed(relative)), _) => {
                    Ok(self.at_speed(relative, totals, &near)?)
                }
                (_, Rule::Gauged(slow)) => self.gauged(slow, totals, capacity, &near)?,
                (_, Rule::Angle(angle)) => {
                    self.linear([0.0, angle.tan()], totals, &near, meridional)?
                }
                (_, Rule::Linear { fixed, slope }) => {
                    self.linear([fixed, slope], totals, &near, meridional)?
                }
            };
            let (exit, margin) = match found {
                Ok(found) => found,
                Err(margin) => return Ok(Err(margin)),
            };
            let outcome = self.inflow.outcome(&exit)?;
            let image =
                [outcome.losses.total() * per_entropy, outcome.direction, outcome.heat / energy];
            if (0..3).all(|k| {
                (image[k] - trial[k]).abs() < TOLERANCE * if round < 20 { 1.0 } else { 100.0 }
            }) {
                return Ok(Ok((exit, outcome, margin)));
            }
            // Past the flow at which more loss would choke the exit, the loss creeps up for ever.
            if round == LAST_ROUND
                && image[0] > trial[0]
                && self.inlet.state.sound_speed.is_finite()
                && margin < FAST
            {
                return Ok(Err(-1.0));
            }
            // If the secants lose their way, small plain steps are slow but sure.
            trial = if round < 25 {
                anderson.next(trial, image)
            } else {
                [0, 1, 2].map(|k| lerp(trial[k], image[k], 0.5))
            };
            (near, meridional) = (exit.state, Some(exit.meridional));
        }
        Err(Cause::NotConverged)
    }

    fn section(&self, state: State, meridional: f64, tangential: f64) -> EdgeFlow {
        let radius = self.plane.radius();
        EdgeFlow {
            state,
            radius,
            meridional,
            swirl: radius * (tangential + self.component.shaft_speed() * radius),
        }
    }

    /// Newton's method on continuity, which rises to the subsonic root from below.
    fn linear(
        &self,
        [fixed, slope]: [f64; 2],
        [enthalpy, entropy]: [f64; 2],
        near: &State,
        start: Option<f64>,
    ) -> Result<Result<(EdgeFlow, f64), f64>, Cause> {
        let (mut state, mut warm) = (*near, start.is_some());
        let cold = (0.3 * self.flux / near.density).min(0.2 * near.sound_speed / slope.hypot(1.0));
        let (mut meridional, mut greatest) = (start.unwrap_or(cold), 0.0);
        for _ in 0..60 {
            let tangential = fixed + slope * meridional;
            state = self.fluid.at_hs(
                enthalpy - 0.5 * (meridional * meridional + tangential * tangential),
                entropy,
                &state,
            )?;
            let squared =
                meridional * (meridional + slope * tangential) / state.sound_speed.powi(2);
            if squared >= 1.0 {
                if !std::mem::take(&mut warm) {
                    break;
                }
                meridional = cold;
                continue;
            }
            let (lacking, margin) =
                (self.flux / state.density - meridional, lack(squared.max(0.0).sqrt()));
            if lacking.abs() <= 1e-11 * meridional {
                return Ok(Ok((self.section(state, meridional, tangential), margin)));
            }
            greatest = state.density * meridional / (1.0 - margin);
            meridional += (lacking / (1.0 - squared))
                .clamp(-0.5 * meridional, 0.15 * state.sound_speed / slope.hypot(1.0));
        }
        Ok(Err((1.0 - self.flux / greatest).clamp(-1.0, -1e-9)))
    }

    /// The flow leaves at the slow angle at first, and turns so that it is sonic just as the throat chokes.
    fn gauged(
        &self,
        slow: f64,
        totals: [f64; 2],
        capacity: Option<f64>,
        near: &State,
    ) -> Result<Result<(EdgeFlow, f64), f64>, Cause> {
        let [enthalpy, entropy] = totals;
        let (Some(capacity), Ok(Some(sonic))) =
            (capacity, self.fluid.sonic(enthalpy, entropy, near))
        else {
            return self.linear([0.0, self.side() * slow.acos().tan()], totals, near, None);
        };
        let (peak, used) = (sonic.density * sonic.sound_speed, self.mass_flow / capacity);
        let free = self.flux / (slow * peak);
        let filled = free
            * (1.0 + free.powi(SHARPNESS) - used.powi(SHARPNESS)).powf(-1.0 / f64::from(SHARPNESS));
        let relative = match filled {
            // So near the peak the flux is a parabola, and rounding would hide its root.
            1.0..=f64::INFINITY => sonic.sound_speed,
            _ => self
                .fluid
                .passing(filled * peak, enthalpy, entropy, &sonic)?
                .map_or(sonic.sound_speed, |(_, speed)| speed),
        };
        self.at_speed(relative, totals, &sonic).map(Ok)
    }

    /// The flow at a relative speed, in the direction that continuity leaves it.
    fn at_speed(
        &self,
        relative: f64,
        [enthalpy, entropy]: [f64; 2],
        near: &State,
    ) -> Result<(EdgeFlow, f64), Cause> {
        let state = self.fluid.at_hs(enthalpy - 0.5 * relative * relative, entropy, near)?;
        let meridional = self.flux / state.density;
        if meridional >= relative.min(state.sound_speed) {
            return Err(Cause::LimitLoad);
        }
        Ok((
            self.section(
                state,
                meridional,
                self.side() * (relative * relative - meridional * meridional).sqrt(),
            ),
            1.0,
        ))
    }

    fn side(&self) -> f64 {
        self.component
            .row
            .as_ref()
            .map_or(1.0, |row| row.cascades.at(self.plane.span).angles[1].signum())
    }

    /// What the component does if it is driven beyond the choke that these margins are near.
    pub fn choked_mode(
        component: &Component,
        margins: Margins,
        exit: &EdgeFlow,
    ) -> Option<ChokedMode> {
        let row = component.row.as_ref()?;
        let by_angle =
            !matches!(row.exit_flow, ExitFlow::Swirl(_)) && row.family != Family::Impeller;
        match margins.throat <= margins.exit {
            true if !row.is_gauged() => Some(ChokedMode::Shock(0.0)),
            _ => by_angle.then(|| {
                ChokedMode::Speed(
                    exit.meridional.hypot(exit.swirl / exit.radius - row.shaft_speed * exit.radius),
                )
            }),
        }
    }
}
