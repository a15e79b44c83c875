//! The inflow that a total pressure and a total temperature give.

use crate::fluid::{Fluid, FluidError, Given};
use crate::geometry::Spanwise;
use crate::machine::{Inlet, InletSwirl};
use crate::numerics::fractions;

impl Inlet {
    /// Without swirl or blockage.
    pub(crate) fn of_totals(
        fluid: &Fluid,
        pressure: &Spanwise,
        temperature: &Spanwise,
    ) -> Result<Self, FluidError> {
        let state = |span: f64| fluid.at_pt(pressure.at(span), temperature.at(span));
        let mut spans = vec![0.5];
        if !pressure.is_uniform() || !temperature.is_uniform() {
            spans = fractions(101)
                .chain([pressure, temperature].into_iter().flat_map(|p| p.spans().to_vec()))
                .collect();
            spans.sort_by(f64::total_cmp);
            spans.dedup_by(|a, b| *a - *b < 1e-4);
        }
        let states = spans.iter().map(|&span| state(span)).collect::<Result<Vec<_>, _>>()?;
        let (enthalpy, entropy): (Vec<f64>, Vec<f64>) =
            states.iter().map(|s| (s.enthalpy, s.entropy)).unzip();
        Ok(Self {
            total_enthalpy: Spanwise::at_spans(&spans, &enthalpy),
            entropy: Spanwise::at_spans(&spans, &entropy),
            reference: state(0.5)?,
            swirl: InletSwirl::Moment(Spanwise::uniform(0.0)),
            blockage: Spanwise::uniform(0.0),
        })
    }

    /// The same inflow with another total pressure or temperature, each uniform. One that is not
    /// given keeps its profile.
    pub(crate) fn with_totals(
        &self,
        fluid: &Fluid,
        pressure: Option<f64>,
        temperature: Option<f64>,
    ) -> Result<Self, FluidError> {
        let (mut spans, mut states) = (&[0.5][..], vec![self.reference]);
        let is_uniform = self.total_enthalpy.is_uniform() && self.entropy.is_uniform();
        if !is_uniform && pressure.and(temperature).is_none() {
            let state = |&span: &f64| {
                let (enthalpy, entropy) = (self.total_enthalpy.at(span), self.entropy.at(span));
                fluid.state(Given::EnthalpyEntropy(enthalpy, entropy))
            };
            spans = self.entropy.spans();
            states = spans.iter().map(state).collect::<Result<_, _>>()?;
        }
        let (pressures, temperatures): (Vec<f64>, Vec<f64>) = (states.iter())
            .map(|own| (pressure.unwrap_or(own.pressure), temperature.unwrap_or(own.temperature)))
            .unzip();
        let [pressure, temperature] =
            [pressures, temperatures].map(|values| Spanwise::at_spans(spans, &values));
        Ok(Self {
            swirl: self.swirl.clone(),
            blockage: self.blockage.clone(),
            ..Self::of_totals(fluid, &pressure, &temperature)?
        })
    }
}
