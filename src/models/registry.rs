//! The model behind each name.

use super::aungier_impeller::AungierImpeller;
use super::aungier_vanes::AungierVanes;
use super::kacker_okapuu::KackerOkapuu;
use super::lieblein::Lieblein;
use super::oh::Oh;
use super::radial_turbine::{Baines, Rodgers};
use super::row_model::RowModel;
use crate::machine::{LossModel, Row};

pub(crate) fn model_of(row: &Row) -> &'static dyn RowModel {
    match row.loss_model {
        LossModel::Lieblein => &Lieblein,
        LossModel::KackerOkapuu => &KackerOkapuu,
        LossModel::AungierImpeller => &AungierImpeller,
        LossModel::Oh => &Oh,
        LossModel::AungierDiffuser => &AungierVanes::Diffuser,
        LossModel::AungierReturnVanes => &AungierVanes::Return,
        LossModel::Rodgers => &Rodgers,
        LossModel::Baines => &Baines,
    }
}
