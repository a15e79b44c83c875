//! The equation for the direction in which a streamline leaves a row.

use super::node::{Node, camber_slope};
use super::predicted::Predicted;
use super::row_tables::RowTables;
use crate::correlations::throat::SHARPNESS;
use crate::flow::{Cause, Correction};
use crate::geometry::BladeLine;
use crate::machine::Row;
use crate::models::ExitRule;
use crate::numerics::Dual;

/// A flow that turns behind a throat stays this far short of it, so that only one equation limits it.
const SHORT_OF_THROAT: f64 = 0.995;

/// One streamline at the exit of a row.
pub(super) struct RowExit<'a, 't> {
    pub row: &'a Row,
    pub tables: &'a RowTables<'a>,
    pub line: &'a BladeLine,
    pub node: &'a Node<'t>,
    pub is_supersonic: bool,
    /// The greatest mass flux here and at the throat, where there is one.
    pub sonic_flux: Option<Dual<'t>>,
    pub throat_flux: Option<Dual<'t>>,
}

/// The flow angle on one `side` of the meridional direction. There is none beyond the limit load.
fn from_cosine(cosine: Dual<'_>, side: f64) -> Result<Dual<'_>, Cause> {
    if cosine.value < 1.0 { Ok(cosine.acos() * side) } else { Err(Cause::LimitLoad) }
}

impl<'t> RowExit<'_, 't> {
    /// How far the flow is from the row's rule and its correction, as an angle.
    pub fn misdirection(
        &self,
        predicted: &Predicted<'t>,
        correction: Option<&Correction>,
    ) -> Result<Dual<'t>, Cause> {
        let (Self { row, node, .. }, span) = (self, self.node.span);
        let (meridional, tangential) = (node.meridional, node.tangential(row.shaft_speed));
        let relative = meridional.hypot(tangential);
        let tan_kappa = || camber_slope(self.line, node);
        // A correction is an angle, so with one an excess of Wθ must be a true angle too.
        let as_angle = |excess: Dual<'t>| match correction {
            Some(_) => excess * meridional / relative.squared(),
            None => excess / relative,
        };
        let against = |wanted: Dual<'t>| (tangential / meridional).atan() - wanted;
        let excess = match &self.tables.rule {
            ExitRule::Swirl(swirl) => {
                (node.carried.swirl - swirl.of(span)) / node.place.r / relative
            }
            ExitRule::Slip(slip) => {
                let slipped = slip.of(span) * node.place.r * row.shaft_speed;
                as_angle(tangential + slipped - meridional * tan_kappa())
            }
            ExitRule::DistortedSlip { slip_factor, lag } => {
                let ideal = node.place.r * row.shaft_speed
                    + meridional * (tan_kappa() + lag.of(span)) * predicted.distortion;
                as_angle(node.tangential(0.0) - slip_factor.of(span) * ideal)
            }
            ExitRule::Deviation => against(
                self.turned(tan_kappa().atan() - predicted.deviation * row.turning, relative)?,
            ),
            ExitRule::Angle(angle) => against(self.turned(angle.of(span), relative)?),
            ExitRule::Offset(offset) => {
                against(self.turned(tan_kappa().atan() + offset.of(span), relative)?)
            }
            ExitRule::Gauged => against(self.gauged(relative)?),
        };
        Ok(correction.map_or(excess, |own| excess - own.angle.of(span)))
    }

    /// Past the throat a supersonic flow turns away from its `angle` until the annulus passes it.
    fn turned(&self, angle: Dual<'t>, relative: Dual<'t>) -> Result<Dual<'t>, Cause> {
        let Some(sonic) = self.sonic_flux.filter(|_| self.is_supersonic) else { return Ok(angle) };
        let at_throat =
            self.throat_flux.map(|flux| flux * (self.tables.throat_ratio * SHORT_OF_THROAT));
        let limit = at_throat.filter(|passed| passed.value < sonic.value).unwrap_or(sonic);
        let cosine = angle.cos() * limit / (self.node.thermo.density() * relative);
        match cosine.value > angle.value.cos() {
            true => from_cosine(cosine, angle.value.signum()),
            false => Ok(angle),
        }
    }

    /// The flow leaves at its low-speed angle at first, and turns so that it is sonic just as the
    /// throat chokes.
    fn gauged(&self, relative: Dual<'t>) -> Result<Dual<'t>, Cause> {
        let mut cosine = self.node.span.look_up(&self.tables.low_speed_cosine);
        if let (Some(sonic), Some(throat)) = (self.sonic_flux, self.throat_flux) {
            let (flux, n) = (self.node.thermo.density() * relative, f64::from(SHARPNESS));
            let filled = if self.is_supersonic { 1.0.into() } else { flux / sonic };
            let passed = throat * self.node.span.look_up(&self.row.gauging) / cosine;
            let tightness = (sonic / passed).powf(n) - 1.0;
            let flux_fraction = filled * (1.0 + tightness * filled.powf(n)).powf(-1.0 / n);
            cosine = cosine * flux_fraction * sonic / flux;
        }
        from_cosine(cosine, self.tables.side)
    }
}
