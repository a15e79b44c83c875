//! The machine as a row of a table sets it.

use crate::cases::Reading;
use crate::machine::Machine;
use crate::results::{PointCause, Status, Verdict};

impl Reading {
    /// The file's machine at this row's speed.
    pub(crate) fn machine(&self, machine: &Machine) -> Result<Machine, Verdict> {
        at_speed(machine, self.shaft_speed)
            .map_err(|message| Verdict::new(Status::Failed, PointCause::Speed, message))
    }

    /// Rows with one key have one machine, and so lie on one speed line.
    #[allow(dead_code)]
    pub(crate) fn line_key(&self) -> [u64; 3] {
        [self.shaft_speed.to_bits(), 0, 0]
    }
}

pub(super) fn at_speed(machine: &Machine, shaft_speed: f64) -> Result<Machine, String> {
    if shaft_speed * machine.shafts[0].speed < 0.0 {
        return Err(
            "this speed has the other sign than the file's, for which the blades are made".into()
        );
    }
    machine.at_speed(shaft_speed).map_err(|(index, error)| {
        format!("{} cannot be set for this speed: {error}", machine.components[index].name)
    })
}
