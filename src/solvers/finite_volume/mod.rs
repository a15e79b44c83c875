//! The kernels of a finite-volume scheme that depend on neither the grid, the number of dimensions
//! nor the number of equations.

pub(super) mod entropy_fix;
pub(super) mod limiter;
pub(super) mod spalart_allmaras;
