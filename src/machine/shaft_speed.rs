//! A machine at another speed, with its variable vanes set for that speed.

use super::{Machine, Row};
use crate::geometry::{GeometryError, MeanPath, check_duct};

impl Machine {
    /// An error names the component whose vanes cannot be set.
    pub(crate) fn at_speed(&self, shaft_speed: f64) -> Result<Self, (usize, GeometryError)> {
        let mut machine = self.clone();
        machine.shafts.iter_mut().for_each(|shaft| {
            shaft.speed = shaft.ratio.map_or(shaft.speed, |ratio| ratio * shaft_speed)
        });
        for index in 0..machine.components.len() {
            machine.set_vanes(index, shaft_speed.abs()).map_err(|error| (index, error))?;
            if let Some(row) = &mut machine.components[index].row {
                row.shaft_speed = row.shaft.map_or(0.0, |shaft| machine.shafts[shaft].speed);
            }
        }
        Ok(machine)
    }

    fn set_vanes(&mut self, index: usize, shaft_speed: f64) -> Result<(), GeometryError> {
        let component = &mut self.components[index];
        let Some(vanes) = &mut component.restagger else { return Ok(()) };
        let speeds = vanes.schedule.knots();
        let angle = vanes.schedule.at(shaft_speed.clamp(speeds[0], speeds[speeds.len() - 1]));
        if angle == vanes.angle {
            return Ok(());
        }
        vanes.angle = angle;
        let row = match angle {
            0.0 => Row::clone(&vanes.nominal),
            _ => vanes.nominal.with_blade(vanes.nominal.blade.restaggered(&self.walls, angle)?),
        };
        let (leading, trailing) =
            (row.blade.patch.leading.clone(), row.blade.patch.trailing.clone());
        (component.inlet, component.exit, component.row) =
            (leading.clone(), trailing.clone(), Some(row));
        if index > 0 {
            self.components[index - 1].exit = leading;
        }
        if let Some(next) = self.components.get_mut(index + 1) {
            next.inlet = trailing;
        }
        for moved in self.components.iter_mut().take(index + 2).skip(index.saturating_sub(1)) {
            if moved.row.is_none() {
                check_duct(&self.walls, &moved.inlet, &moved.exit)?;
            }
            moved.mean_path = MeanPath::new(&self.walls, &moved.inlet, &moved.exit);
        }
        Ok(())
    }
}
