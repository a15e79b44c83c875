//! What in the quasi-3D loop's answer deserves doubt.

use super::choking::{AGREEMENT, meridional, sooner};
use super::passes::{Loop, Shortfall};
use super::slice::Slice;
use crate::analysis::performance::status;
use crate::flow::Flow;
use crate::machine::Target;
use crate::numerics::least_by;
use crate::results::{Method, Overall, Quasi3d, Quasi3dRow, Status, Warning, WarningKind};

/// A smaller spill is not worth a word.
const NOTICEABLE: f64 = 0.01;
/// Nor is a doubt on a wider choke margin.
const NEAR_CHOKE: f64 = 0.25;
/// Nor a smaller gap between a row's two works.
const WORKS: f64 = 0.025;

fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

/// For each row of the `result` whose sections do another work than it does.
pub(crate) fn work_warnings(result: &Quasi3d) -> Vec<Warning> {
    let of_row = |row: &Quasi3dRow| {
        let excess = row.work_by_pressure? / row.work_by_euler? - 1.0;
        (excess.is_finite() && excess.abs() > WORKS).then(|| {
            let text = format!(
                "the pressures on its sections do {} {} work than the row, so their loadings are off by about as much",
                percent(excess.abs()),
                if excess > 0.0 { "more" } else { "less" }
            );
            Warning::new(WarningKind::BladeToBlade, text).of(&row.name)
        })
    };
    result.rows.iter().filter_map(of_row).collect()
}

impl Loop<'_> {
    /// How it ended, and for each row which of its sections keep a correlation.
    pub fn warnings(&self, target: Target) -> Vec<Warning> {
        let name = |slice: &Slice| &self.machine.components[slice.index].name;
        let spans = |slices: &[&Slice]| {
            slices.iter().map(|slice| percent(slice.span)).collect::<Vec<_>>().join(", ")
        };
        let reasons = self.rows().filter_map(|own| {
            let kept: Vec<&Slice> = own.iter().filter(|slice| slice.reason.is_some()).collect();
            let text = format!(
                "at {} span the blade-to-blade flow gives less than it might. At {}, {}",
                spans(&kept),
                percent(kept.first()?.span),
                kept[0].reason.as_ref()?
            );
            Some(Warning::new(WarningKind::BladeToBlade, text).of(name(&own[0])))
        });
        let spills = self.rows().filter_map(|own| {
            let choked: Vec<&Slice> = own.iter().filter(|slice| slice.spill() > NOTICEABLE).collect();
            let most = least_by(&choked, |slice| -slice.spill())?.spill();
            let text = format!(
                "the sections at {} span are choked, and hand up to {} of their stream tubes to their neighbours",
                spans(&choked),
                percent(most)
            );
            Some(Warning::new(WarningKind::Throat, text).of(name(&own[0])))
        });
        let ending = self.ending(target).map(|text| Warning::new(WarningKind::Quasi3d, text));
        ending.into_iter().chain(reasons).chain(spills).collect()
    }

    fn ending(&self, target: Target) -> Option<String> {
        if self.if_solved().is_none() {
            return Some("no blade-to-blade section could be solved, so this is the through-flow's own result".into());
        }
        let worst = least_by(&self.slices, |slice| -slice.misfit())?;
        let why = match self.shortfall.as_ref()? {
            Shortfall::Unsettled => "it does not settle".into(),
            Shortfall::Lost(why) => {
                let verdict = status::failure(self.machine, Method::Throughflow, target, why);
                let cause =
                    if verdict.status == Status::Choked { "chokes" } else { "has no solution" };
                format!("the through-flow {cause} with any more of the sections' corrections")
            }
        };
        let left = match worst.solution {
            Some(_) => format!(
                "still differs from it by {:.1}% of its speed",
                100.0 * worst.misfit() * worst.tolerance()
            ),
            None => "has no solution".into(),
        };
        Some(format!(
            "the loop has not converged, and this is its pass {}: {why}. The section of {} at {} span {left}. Compare a point close by",
            self.passes,
            self.machine.components[worst.index].name,
            percent(worst.span)
        ))
    }

    /// Gives a wide gap between its `overall` and that of the through-flow from which it `start`ed, and its cause.
    pub fn gap(&self, overall: &Overall, start: (&Flow, &Overall)) -> Option<Warning> {
        let figures = [
            ("pressure ratio", overall.pressure_ratio_tt, start.1.pressure_ratio_tt),
            ("mass flow", overall.mass_flow, start.1.mass_flow),
            ("work", overall.work, start.1.work),
        ];
        let gaps = figures.map(|(name, own, other)| (name, own / other - 1.0));
        let wide = gaps.iter().filter(|gap| gap.1.abs() > AGREEMENT && gap.1.is_finite());
        let wide: Vec<String> =
            wide.map(|(name, gap)| format!("{:+.1}% in {name}", 100.0 * gap)).collect();
        let turns = self.machine.rows().map(|(index, row)| {
            let exit = |flow: &Flow| {
                flow.mass_mean(flow.ranges[index][1], |own| own.angle(row.shaft_speed))
            };
            (index, row.turning * (exit(&self.flow) - exit(start.0)).to_degrees())
        });
        let (index, turn) = least_by(turns, |own| -own.1.abs()).filter(|_| !wide.is_empty())?;
        let efficiency = overall.efficiency_tt.zip(start.1.efficiency_tt).map(|(own, other)| {
            format!(", and the efficiency moves by {:+.1} points", 100.0 * (own - other))
        });
        let text = format!(
            "the loop differs from the through-flow by {}. The sections take the place of the correlations: most of all, {} turns the flow {:.1}° {}{}. Take the gap as the doubt on both",
            wide.join(" and "),
            self.machine.components[index].name,
            turn.abs(),
            if turn > 0.0 { "more" } else { "less" },
            efficiency.unwrap_or_default()
        );
        Some(Warning::new(WarningKind::Quasi3d, text))
    }

    /// For each row of the `result` whose sections choke so soon that they are to be believed.
    pub fn throat_warnings(&self, result: &Quasi3d) -> Vec<Warning> {
        let of_row = |row: &Quasi3dRow| {
            let own = row.choking.as_ref()?;
            let ((_, flow), (_, other)) = (sooner(own)?, meridional(own)?);
            let margin = 1.0 - self.flow.mass_flow / flow;
            (margin < NEAR_CHOKE).then(|| {
                let text = format!(
                    "its sections choke at {flow:.5} kg/s, {:.1}% below the through-flow's throat. Believe them: its choke margin is then {:.1}%",
                    100.0 * (1.0 - flow / other),
                    100.0 * margin
                );
                Warning::new(WarningKind::Throat, text).of(&row.name)
            })
        };
        result.rows.iter().filter_map(of_row).collect()
    }
}
