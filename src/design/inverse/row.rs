//! A row of a stage file whose camber is being changed.

use crate::cases::CascadeCase;
use crate::cases::cascade::Source;
use crate::formats::StageFile;
use crate::formats::writer::RowChange;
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
    /// A throat that was measured on the old blade goes, and the `others` are made too.
    pub fn changed(
        &self,
        changes: &[&[f64]],
        others: &[RowChange],
    ) -> Option<(StageFile, Machine)> {
        let (mut file, earlier) = ((*self.file).clone(), &self.row(&self.machine).recamber);
        let item =
            self.machine.components[self.index].item? + self.machine.volutes.inlet.iter().count();
        let line = |(span, changes): (f64, &&[f64])| {
            let angle = |(chord_fraction, change): (f64, &f64)| {
                change + earlier.as_ref().map_or(0.0, |own| own.at(span, chord_fraction))
            };
            fractions(changes.len()).zip(*changes).map(angle).collect()
        };
        let recamber =
            RowChange::Recamber(fractions(changes.len()).zip(changes).map(line).collect());
        for change in [&RowChange::DropMeasuredThroat].into_iter().chain(others).chain([&recamber])
        {
            file.change_row(item, change).ok()?;
        }
        let machine = file.machine().ok()?;
        Some((file, machine))
    }
}
