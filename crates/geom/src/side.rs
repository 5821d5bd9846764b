//! The three-way answer of a predicate, and the margin that rounding is granted.

/// Where something lies with respect to a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// All of it is surely in the region.
    Inside,
    /// None of it is.
    Outside,
    /// It straddles the boundary, or is too near it for rounding to tell.
    Undecided,
}

impl Side {
    /// Classifies a signed distance, negative inside, that is uncertain by `margin`.
    pub(crate) fn of(signed: f64, margin: f64) -> Self {
        if signed < -margin {
            Self::Inside
        } else if signed > margin {
            Self::Outside
        } else {
            Self::Undecided
        }
    }
}

/// More than the error of a length that a dozen operations compute from numbers up to `scale`.
///
/// The constant term covers squares that underflow.
#[inline(always)]
pub(crate) fn margin(scale: f64) -> f64 {
    32.0 * f64::EPSILON * scale + 1e-150
}
