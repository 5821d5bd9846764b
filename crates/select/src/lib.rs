//! Counts of the distances between points, in linear memory.
//!
//! ```
//! let points = [[0.0, 0.0], [3.0, 4.0], [6.0, 8.0]];
//! assert_eq!(select::Distances::among(&points).count_within(5.0)?, 2);
//! # Ok::<(), select::Error>(())
//! ```

mod count;
mod distances;
mod engine;
mod error;
mod naive;

pub use distances::Distances;
pub use engine::Engine;
pub use error::Error;
pub use geom::{Coords, DistanceSq, Interval, Meter, Pairs, PointError, Points};
