//! A borrowed list of points in any dimension.

use std::ops::Range;

use crate::PointError;

/// The largest magnitude of a coordinate. Below it, no product of four differences overflows.
pub const MAX_COORDINATE: f64 = 1e50;
/// The most points in one list. Indices therefore fit 32 bits, and counts of pairs 64.
pub const MAX_POINTS: usize = 100_000_000;

/// A number of coordinates, known when compiling ([`Fixed`]) or only when running ([`Dynamic`]).
///
/// Code that is generic over it is written once and still unrolled for the small dimensions.
pub trait Dimension: Copy + Send + Sync + 'static {
    /// The number of coordinates.
    fn get(self) -> usize;
}

/// A dimension known when compiling.
#[derive(Clone, Copy, Debug)]
pub struct Fixed<const D: usize>;

/// A dimension known only when running.
#[derive(Clone, Copy, Debug)]
pub struct Dynamic(pub usize);

impl<const D: usize> Dimension for Fixed<D> {
    #[inline(always)]
    fn get(self) -> usize {
        D
    }
}

impl Dimension for Dynamic {
    #[inline(always)]
    fn get(self) -> usize {
        self.0
    }
}

/// Evaluates an expression with a [`Dimension`] bound to a name: [`Fixed`] for 1 to 3, else
/// [`Dynamic`].
///
/// ```
/// use geom::{Points, with_dimension};
///
/// let points = Points::from(&[[1.0, 2.0], [3.0, 4.0]]);
/// let last = with_dimension!(points.dimension(), d => points.with(d).get(1));
/// assert_eq!(last, [3.0, 4.0]);
/// ```
#[macro_export]
macro_rules! with_dimension {
    ($dimension:expr, $name:ident => $body:expr) => {
        match $dimension {
            1 => {
                let $name = $crate::Fixed::<1>;
                $body
            }
            2 => {
                let $name = $crate::Fixed::<2>;
                $body
            }
            3 => {
                let $name = $crate::Fixed::<3>;
                $body
            }
            other => {
                let $name = $crate::Dynamic(other);
                $body
            }
        }
    };
}

/// Borrowed points, one after another in a slice of coordinates.
///
/// A slice, array or `Vec` of `[f64; D]` converts with `into`, without a copy.
#[derive(Clone, Copy, Debug)]
pub struct Points<'a, D = Dynamic> {
    coordinates: &'a [f64],
    dimension: D,
    len: usize,
}

impl<'a> Points<'a> {
    /// Reads `coordinates` as points of `dimension` coordinates each.
    ///
    /// # Errors
    /// If the dimension is 0, or does not divide the number of coordinates.
    pub fn new(coordinates: &'a [f64], dimension: usize) -> Result<Self, PointError> {
        if dimension == 0 || !coordinates.len().is_multiple_of(dimension) {
            return Err(PointError::Shape { values: coordinates.len(), dimension });
        }
        Ok(Self::known(coordinates, dimension, coordinates.len() / dimension))
    }

    pub(crate) fn known(coordinates: &'a [f64], dimension: usize, len: usize) -> Self {
        Self { coordinates, dimension: Dynamic(dimension), len }
    }

    /// Checks that there are 1 to [`MAX_POINTS`] points, all within [`MAX_COORDINATE`].
    ///
    /// # Errors
    /// Names the first point that is not.
    pub fn validate(self) -> Result<(), PointError> {
        self.validate_shape()?;
        match self.coordinates.iter().position(|x| x.is_nan() || x.abs() > MAX_COORDINATE) {
            Some(at) => Err(PointError::Coordinate {
                index: at / self.dimension(),
                value: self.coordinates[at],
            }),
            None => Ok(()),
        }
    }

    pub(crate) fn validate_shape(self) -> Result<(), PointError> {
        match (self.len, self.dimension()) {
            (0, _) => Err(PointError::Empty),
            (_, 0) => Err(PointError::Shape { values: 0, dimension: 0 }),
            (len, _) if len > MAX_POINTS => Err(PointError::TooMany(len)),
            _ => Ok(()),
        }
    }

    /// Checks that these points have the given dimension.
    ///
    /// # Errors
    /// If they have another.
    pub fn expect_dimension(self, expected: usize) -> Result<(), PointError> {
        match self.dimension() {
            found if found == expected => Ok(()),
            found => Err(PointError::Dimension { index: 0, found, expected }),
        }
    }
}

impl<'a, D: Dimension> Points<'a, D> {
    /// The number of points.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether there is no point.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The number of coordinates of each point.
    #[inline(always)]
    pub fn dimension(self) -> usize {
        self.dimension.get()
    }

    /// All coordinates, point after point.
    #[inline(always)]
    pub fn coordinates(self) -> &'a [f64] {
        self.coordinates
    }

    /// One point.
    ///
    /// # Panics
    /// If there is no such point.
    #[inline(always)]
    pub fn get(self, index: usize) -> &'a [f64] {
        let start = index * self.dimension();
        &self.coordinates[start..start + self.dimension()]
    }

    /// Some consecutive points.
    ///
    /// # Panics
    /// If the range is out of bounds.
    #[inline(always)]
    pub fn slice(self, range: Range<usize>) -> Self {
        let coordinates =
            &self.coordinates[range.start * self.dimension()..range.end * self.dimension()];
        Self { coordinates, len: range.len(), ..self }
    }

    /// The points in order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = &'a [f64]> + ExactSizeIterator + Clone {
        self.coordinates.chunks_exact(self.dimension().max(1))
    }

    /// The same points, with their dimension in another type. See [`with_dimension!`].
    ///
    /// # Panics
    /// If it is another dimension.
    #[inline(always)]
    pub fn with<E: Dimension>(self, dimension: E) -> Points<'a, E> {
        assert_eq!(dimension.get(), self.dimension());
        Points { coordinates: self.coordinates, dimension, len: self.len }
    }
}

impl<'a, const D: usize> From<&'a [[f64; D]]> for Points<'a> {
    fn from(points: &'a [[f64; D]]) -> Self {
        Self::known(points.as_flattened(), D, points.len())
    }
}

impl<'a, const D: usize, const N: usize> From<&'a [[f64; D]; N]> for Points<'a> {
    fn from(points: &'a [[f64; D]; N]) -> Self {
        points.as_slice().into()
    }
}

impl<'a, const D: usize> From<&'a Vec<[f64; D]>> for Points<'a> {
    fn from(points: &'a Vec<[f64; D]>) -> Self {
        points.as_slice().into()
    }
}
