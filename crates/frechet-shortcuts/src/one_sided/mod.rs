//! The one-sided distance (§2–4). Its `auto` engine is in [`crate::walk`].

pub(crate) mod decide;
pub(crate) mod naive;
pub(crate) mod paper;
