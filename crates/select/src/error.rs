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
    /// The [`Meter`](crate::Meter) was stopped.
    #[error("interrupted")]
    Interrupted,
}
