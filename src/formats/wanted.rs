//! The suction-side velocity that a blade is to have.

use super::profile::COORDINATE;
use super::table::Table;
use super::units::Kind;
use crate::error::{Error, InputError};
use std::path::Path;

const MOST_POINTS: usize = 5000;
/// A ratio of velocities, or a Mach number.
const SPEED: Kind = Kind::pure(0.0, 100.0);

#[derive(Debug, Clone)]
pub(crate) struct Wanted {
    /// Rising values of x, or fractions of the axial chord.
    pub places: Vec<f64>,
    pub by_fraction: bool,
    /// Speeds over the inlet's, or isentropic Mach numbers.
    pub values: Vec<f64>,
    pub is_mach: bool,
    /// Along y.
    pub thickness: Option<Vec<f64>>,
    /// What in the table may not be what was meant.
    pub warnings: Vec<String>,
}

/// A `surface.csv` serves too: only the main blade's suction side counts.
pub(crate) fn read(path: &Path) -> Result<Wanted, Error> {
    let refused =
        |cause: &str, remedy: &str| Box::new(InputError::new(path.display(), cause, remedy));
    let attempt = || {
        let mut table = Table::read(path, &["x|x_over_cax"], 1.0)?;
        for (column, kept) in [("side", "suction"), ("blade", "0")] {
            if table.has(column) && !table.select(column, kept)? {
                return Err(refused(
                    &format!("no row has the {column} {kept}"),
                    "leave that column out",
                ));
            }
        }
        let names = ["velocity_ratio", "mach_isentropic", "M_is", "mach"];
        let column = table.first(&names, SPEED).or(names.into_iter().find(|name| table.has(name)));
        let column = column.ok_or_else(|| {
            refused("there is no velocity", "add a column velocity_ratio, or mach")
        })?;
        let by_fraction = table.has("x_over_cax");
        let places = match by_fraction {
            true => table.numbers("x_over_cax", Kind::FRACTION)?,
            false => table.numbers("x", COORDINATE)?,
        };
        let mut order: Vec<usize> = (0..places.len()).collect();
        order.sort_by(|&a, &b| places[a].total_cmp(&places[b]));
        order.dedup_by(|a, b| places[*a] == places[*b]);
        if !(4..=MOST_POINTS).contains(&order.len()) {
            return Err(refused(
                "there are too few or too many points",
                &format!("give 4 to {MOST_POINTS} different values of x"),
            ));
        }
        let sorted = |values: Vec<f64>| order.iter().map(|&i| values[i]).collect::<Vec<_>>();
        let thickness = table.has("thickness").then(|| table.numbers("thickness", Kind::THICKNESS));
        let values = sorted(table.numbers(column, SPEED)?);
        if values.iter().all(|&value| value < 1e-4) {
            return Err(refused("the wanted flow is at rest", "check the column of the velocity"));
        }
        Ok(Wanted {
            values,
            thickness: thickness.transpose()?.map(sorted),
            places: sorted(places),
            by_fraction,
            is_mach: column != "velocity_ratio",
            warnings: of_surface(&table).iter().map(|own| format!("wanted: {own}")).collect(),
        })
    };
    attempt().map_err(Error::Input)
}

/// The warnings of a table along a blade. A `surface.csv` is known to have more than is needed.
pub(super) fn of_surface(table: &Table) -> Vec<String> {
    let is_result = ["side", "velocity_ratio", "mach_isentropic"].iter().all(|own| table.has(own));
    if is_result { table.notes() } else { table.warnings() }
}
