//! The classic discrete distance, which the paper does not treat, and its variant with a budget of
//! outliers. Rows are track points and columns are reference points.

pub(crate) mod auto;
mod blocks;
pub(crate) mod budget;
pub(crate) mod explain;
pub(crate) mod naive;
