//! Why a cutting is refused.

/// Why a cutting is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The points are not two-dimensional.
    #[error("cuttings need the plane, but the points have dimension {0}")]
    NotPlanar(usize),
    /// The circle with this index is not valid.
    #[error("circle {0} needs a centre within ±1e50, and a radius from 0 to 1e51 or infinite")]
    Circle(usize),
    /// `r` is zero.
    #[error("r must be at least 1")]
    ZeroR,
}
