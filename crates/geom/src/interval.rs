//! A range of squared distances.

use crate::DistanceSq;

/// The squared distances from [`low`](Self::low) to [`high`](Self::high), both included.
///
/// Floats are discrete, so this one form also expresses open ends, exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    low: DistanceSq,
    high: DistanceSq,
}

impl Interval {
    /// Every distance, zero included.
    pub const ALL: Self = Self { low: DistanceSq::ZERO, high: DistanceSq::INFINITY };

    /// `[low, high]`, which is empty if `low` is the greater.
    pub fn closed(low: DistanceSq, high: DistanceSq) -> Self {
        Self { low, high }
    }

    /// `(alpha, beta]`.
    pub fn above(alpha: DistanceSq, beta: DistanceSq) -> Self {
        Self::closed(alpha.above(), beta)
    }

    /// `[0, radius]`.
    pub fn within(radius: DistanceSq) -> Self {
        Self::closed(DistanceSq::ZERO, radius)
    }

    /// The least member.
    #[inline]
    pub fn low(self) -> DistanceSq {
        self.low
    }

    /// The greatest member.
    #[inline]
    pub fn high(self) -> DistanceSq {
        self.high
    }

    /// Whether a distance is a member.
    #[inline]
    pub fn contains(self, distance: DistanceSq) -> bool {
        self.low <= distance && distance <= self.high
    }

    /// The same without its greatest member, so `(α, β)` for `(α, β]`, unless that is empty.
    pub fn interior(self) -> Option<Self> {
        self.high.below().filter(|&high| self.low <= high).map(|high| Self { high, ..self })
    }
}
