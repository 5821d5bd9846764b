//! The two-sided distance (§6). Rows are track points and columns are reference points.
//!
//! Every decision sweeps the rows in order. A column is *reached* once some position in it is.
//! A row's first reached column in reach lets the frog land there, and from there it reaches every
//! later column in reach.

pub(crate) mod auto;
pub(crate) mod explain;
mod lists;
pub(crate) mod naive;
pub(crate) mod paper;
mod sparse;
mod sweep;
