//! Why a question is refused.

use geom::PointError;

/// Why a question is refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A set of points is not valid.
    #[error("{} set: {cause}", if *set == 0 { "first" } else { "second" })]
    Points {
        /// 0 for the first set, 1 for the second.
        set: usize,
        /// What is wrong with it, and where.
        cause: PointError,
    },
    /// The method rests on cuttings, and the points are not planar and two-dimensional.
    #[error(
        "cuttings need the plane: planar points with two coordinates, not degrees or another dimension"
    )]
    NotPlanar,
    /// A radius is negative or NaN.
    #[error("the radius must be zero or more, not {0}")]
    Radius(f64),
    /// There is one point only.
    #[error("a single point has no pairs")]
    NoPairs,
    /// A rank is not that of any pair.
    #[error("rank {rank} is not among the {pairs} pairs: ranks start at 1")]
    #[non_exhaustive]
    Rank {
        /// The rank asked for.
        rank: u64,
        /// The number of pairs.
        pairs: u64,
    },
    /// A quantile is not between 0 and 1.
    #[error("the quantile must be between 0 and 1, not {0}")]
    Quantile(f64),
    /// A probability of failure is not strictly between 0 and 1.
    #[error("the probability of failure must be above 0 and below 1, not {0}")]
    Probability(f64),
    /// The [`Meter`](crate::Meter) was stopped.
    #[error("interrupted")]
    Interrupted,
}
