//! A row of a stage file whose camber is being changed.

use crate::cases::CascadeCase;
use crate::cases::cascade::Source;
use crate::formats::StageFile;
use crate::machine::{Machine, Row};
use crate::numerics::fractions;

#[derive(Debug, Clone)]
pub(super) struct RowDraft {
    file: Box<StageFile>,
    /// As the file has it.
    pub machine: Box<Machine>,
    pub index: usize,
}

impl RowDraft {
    pub fn new(file: &StageFile, case: &CascadeCase) -> Self {
        let Source::Row(machine, index, _) = &case.source else {
            unreachable!("the case is a row's")
        };
        Self { file: Box::new(file.clone()), machine: machine.clone(), index: *index }
    }

    pub fn row<'m>(&self, machine: &'m Machine) -> &'m Row {
        machine.components[self.index].row.as_ref().expect("the component is a row")
    }

    /// The file with `changes` added to the camber angles: a list along the chord for each span.
    /// A throat that was measured on the old blade goes, and so do the keys in `dropped`.
    pub fn changed(&self, changes: &[&[f64]], dropped: &[&str]) -> Option<(StageFile, Machine)> {
        let (mut file, earlier) = ((*self.file).clone(), &self.row(&self.machine).recamber);
        let item =
            self.machine.components[self.index].item? + self.machine.volutes[0].iter().count();
        let key = |key: &str| format!("components.{item}.{key}");
        let line = |(span, changes): (f64, &&[f64])| {
            let angle = |(chord_fraction, change): (f64, &f64)| {
                let angle =
                    change + earlier.as_ref().map_or(0.0, |own| own.at(span, chord_fraction));
                format!("{:.3}", angle.to_degrees())
            };
            let angles: Vec<String> = fractions(changes.len()).zip(*changes).map(angle).collect();
            format!("    [{}],\n", angles.join(", "))
        };
        let lines: String = fractions(changes.len()).zip(changes).map(line).collect();
        ["throat", "throat_area"].iter().chain(dropped).for_each(|name| file.remove(&key(name)));
        file.set(&key("recamber"), &format!("[\n{lines}]")).ok()?;
        let machine = file.machine().ok()?;
        Some((file, machine))
    }
}
