//! The semi-continuous distance (§7). Its `auto` engine is in [`crate::walk`].
//!
//! Every engine sees an edge through [`geom::Foot::chord`], which is monotone in the leash. So
//! they share one exact threshold, within about 1e-9 of the true distance.

pub(crate) mod decide;
pub(crate) mod handover;
pub(crate) mod naive;
pub(crate) mod paper;
