//! The correlations put to work in a real fluid: a file for each loss model, and the exit rules.
//!
//! Both the mean line and the through-flow ask here, so they share every loss and exit angle.

mod aungier_compressor;
mod aungier_impeller;
mod aungier_turbine;
mod aungier_vanes;
mod axial_turbine;
mod budget;
mod compressor_inflow;
mod coolant;
mod duct;
mod edge_flow;
mod exit_rule;
mod impeller;
mod inflow;
mod kacker_okapuu;
mod lieblein;
mod oh;
mod outcome;
mod prediction;
mod prescribed;
mod radial_turbine;
mod range_warnings;
mod registry;
mod row_model;
mod spanwise;
mod stall;
mod throat;
mod volute;

pub(crate) use budget::{Budget, budget, by_streamline, distortion, shock_blockages};
pub(crate) use coolant::blocked_coolant;
pub(crate) use edge_flow::EdgeFlow;
pub(crate) use exit_rule::{ExitRule, ExitSection, low_speed_cosine};
pub(crate) use inflow::{Inflow, Streamline};
pub(crate) use outcome::{Direction, Outcome};
pub(crate) use prediction::{Prediction, bow_shock, is_local, throat_opening};
pub(crate) use range_warnings::{RangeWarning, range_warnings};
pub(crate) use registry::model_of;
pub(crate) use row_model::StallCriterion;
pub(crate) use stall::stall_criterion;
pub(crate) use volute::{collect, distribute};

#[cfg(test)]
mod tests;
