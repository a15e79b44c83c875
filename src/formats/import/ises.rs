//! The conditions that an ises file of MISES holds, by its list of constraints (user's guide, 4.8).

use super::lines::Lines;
use crate::formats::value::Read;

const INLET_SLOPE: f64 = 1.0;
const INLET_SWIRL: f64 = 9.0;
/// Each is the Mach number, and then the pressure ratio.
const AT_INLET: [f64; 2] = [15.0, 16.0];
const AT_EXIT: [f64; 2] = [17.0, 18.0];
/// Kutta's conditions, the total pressure and the Reynolds number, which say nothing of the point.
const IDLE: [f64; 4] = [3.0, 4.0, 6.0, 19.0];

/// What sets the direction of the inflow, in the blades' frame.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Slope(f64),
    /// The tangential speed over the total state's speed of sound.
    Swirl(f64),
}

/// The inlet's direction and place, and the Mach number or pressure ratio at one end.
pub(super) struct Conditions {
    pub direction: Direction,
    pub place: f64,
    pub at_exit: bool,
    pub mach: f64,
    pub ratio: Option<f64>,
}

pub(super) fn conditions(file: &Lines, notes: &mut Vec<String>) -> Read<Conditions> {
    file.numbers::<1>(1, "the list of constraints")?;
    let constraints = file.leading(1);
    let holds = |number: f64| constraints.contains(&number);
    let (inlet, exit) = (
        file.numbers::<4>(2, "the inlet's conditions")?,
        file.numbers::<4>(3, "the exit's conditions")?,
    );
    let at_exit = AT_EXIT.into_iter().any(holds);
    let ([mach, ratio, ..], [by_mach, by_ratio]) =
        if at_exit { (exit, AT_EXIT) } else { (inlet, AT_INLET) };
    let ratio = holds(by_ratio).then_some(ratio);
    if !ratio.map_or((1e-3..5.0).contains(&mach), |ratio| (0.01..3.0).contains(&ratio)) {
        return Err(file.error(
            2 + usize::from(at_exit),
            "the Mach number or pressure ratio that is held is out of range",
            "check this line against the constraints",
        ));
    }
    let (direction, by_direction) = match holds(INLET_SWIRL) && !holds(INLET_SLOPE) {
        true => {
            let line = file.numbers::<5>(2, "the five numbers that constraint 9 needs")?;
            (Direction::Swirl(line[4]), INLET_SWIRL)
        }
        false => (Direction::Slope(inlet[2]), INLET_SLOPE),
    };
    let read = [by_direction, if ratio.is_some() { by_ratio } else { by_mach }];
    let unread = constraints.iter().filter(|own| !read.contains(own) && !IDLE.contains(own));
    notes.extend(
        unread.take(20).map(|own| format!("constraint {own} of the ises file is not read")),
    );
    if !holds(by_direction) {
        notes.push(format!(
            "no constraint holds the inlet's direction, so its slope of {} is only where MISES would start; check the inlet's angle in the stage file",
            inlet[2]
        ));
    }
    Ok(Conditions { direction, place: inlet[3], at_exit, mach, ratio })
}
