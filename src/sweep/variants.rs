//! The machines of a sweep, one for each point.

use super::{SweepPlan, SweepPoint};
use crate::error::{Error, InputError};
use crate::formats::StageFile;
use crate::machine::Machine;
use crate::progress::{Cancelled, Monitor, Progress};
use crate::results::{Method, Status};

/// What the points share.
pub(super) struct Variants<'a> {
    pub file: &'a StageFile,
    pub plan: &'a SweepPlan,
    pub method: Method,
    pub known: Machine,
    pub monitor: &'a Monitor<'a>,
}

impl Variants<'_> {
    pub fn values(&self, index: usize) -> Vec<String> {
        self.plan.at(index).into_iter().map(|own| own.0).collect()
    }

    pub fn changed(&self, values: &[String]) -> Result<StageFile, Error> {
        let mut file = self.file.clone();
        self.plan.keys().zip(values).try_for_each(|(key, value)| file.set(key, value))?;
        Ok(file)
    }

    /// Two names of one key, or two targets: the file is then the same without the first.
    fn check_distinct(&self) -> Result<(), Error> {
        let values = self.values(0);
        let whole = self.changed(&values)?.text()?;
        for (k, key) in self.plan.keys().enumerate() {
            let mut other = values.clone();
            other[k] = format!("{:?}", format!("not {}", values[k]));
            if self.changed(&other).and_then(|file| file.text()).is_ok_and(|text| text == whole) {
                let cause = format!("{key:?} has no effect, as a later key takes its place");
                return Err(InputError::new("the sweep", cause, "vary only one of the two").into());
            }
        }
        Ok(())
    }

    fn machine(&self, values: &[String]) -> Result<Machine, Error> {
        let file = self.changed(values)?;
        let all_start = |starts: &[&str]| {
            self.plan
                .keys()
                .all(|key| starts.iter().any(|start| key.to_lowercase().starts_with(start)))
        };
        if all_start(&["operating_point"]) {
            return file.machine_like(&self.known);
        }
        // The tables of a real fluid cost more than a point does.
        let (machine, is_same_fluid) =
            (file.machine()?, all_start(&["operating_point", "components", "walls", "roughness"]));
        Ok(if is_same_fluid {
            Machine { fluid: self.known.fluid.clone(), ..machine }
        } else {
            machine
        })
    }

    pub fn solve(&self, index: usize) -> Result<SweepPoint, Cancelled> {
        self.monitor.report(Progress::Iteration)?;
        let values = self.values(index);
        let (status, message, overall) = match self
            .machine(&values)
            .map(|machine| self.monitor.point(&machine, self.method))
        {
            Ok(result) => result.map(|result| (result.status, result.message, result.overall))?,
            Err(Error::Input(input)) => (
                Status::Failed,
                Some(format!("there is no machine: {}; {}", input.cause, input.remedy)),
                None,
            ),
            Err(error) => (Status::Failed, Some(error.to_string()), None),
        };
        Ok(SweepPoint {
            values,
            status,
            message: message.map(|own| own.replace(char::is_control, " ")),
            overall,
        })
    }

    /// A key that the file cannot have would fail every point.
    pub fn check(&self) -> Result<(), Error> {
        let (count, mut first) = (self.plan.count(), None);
        for index in (0..count.min(32)).map(|k| (k * (count - 1) / 31).max(k)) {
            match self.machine(&self.values(index)) {
                Ok(_) => return self.check_distinct(),
                Err(error) => first = first.or(Some(error)),
            }
        }
        first.map_or(Ok(()), Err)
    }
}
