//! All pairs from two sets of points, or from one.

use crate::{DistanceSq, PointError, Points, distance_sq};

/// Two points' indices and their distance. Pairs are ordered by distance first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    /// The squared distance.
    pub distance: DistanceSq,
    /// The index in the left set.
    pub left: u32,
    /// The index in the right set.
    pub right: u32,
}

impl Pair {
    /// A pair from its parts.
    #[inline]
    pub fn new(distance: DistanceSq, left: u32, right: u32) -> Self {
        Self { distance, left, right }
    }
}

/// The `mn` pairs between two valid sets of points, or the `n(n−1)/2` unordered pairs among one.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a> {
    left: Points<'a>,
    right: Option<Points<'a>>,
}

impl<'a> Pairs<'a> {
    /// Each point of `left` with each point of `right`.
    ///
    /// # Errors
    /// If a set is not [valid](Points::validate), or the dimensions differ.
    pub fn between(
        left: impl Into<Points<'a>>,
        right: impl Into<Points<'a>>,
    ) -> Result<Self, PointError> {
        let (Self { left, .. }, right) = (Self::among(left)?, right.into());
        right.validate()?;
        right.expect_dimension(left.dimension())?;
        Ok(Self { left, right: Some(right) })
    }

    /// Each two points of one set, once, in either order.
    ///
    /// # Errors
    /// If the set is not [valid](Points::validate).
    pub fn among(points: impl Into<Points<'a>>) -> Result<Self, PointError> {
        let left = points.into();
        left.validate().map(|()| Self { left, right: None })
    }

    /// The left set.
    #[inline]
    pub fn left(&self) -> Points<'a> {
        self.left
    }

    /// The right set, which is the left one if there is only one.
    #[inline]
    pub fn right(&self) -> Points<'a> {
        self.right.unwrap_or(self.left)
    }

    /// Whether there is only one set.
    pub fn is_one_set(&self) -> bool {
        self.right.is_none()
    }

    /// The number of pairs.
    pub fn count(&self) -> u64 {
        let m = self.left.len() as u64;
        self.right.map_or(m * (m - 1) / 2, |right| m * right.len() as u64)
    }

    /// The number of points in all.
    pub fn points(&self) -> usize {
        self.left.len() + self.right.map_or(0, Points::len)
    }

    /// One pair.
    ///
    /// # Panics
    /// If an index is out of range.
    #[inline]
    pub fn get(&self, left: u32, right: u32) -> Pair {
        let distance = distance_sq(self.left.get(left as usize), self.right().get(right as usize));
        Pair::new(distance, left, right)
    }

    /// Every pair, one by one.
    pub fn iter(&self) -> impl Iterator<Item = Pair> + use<'a> {
        let pairs = *self;
        (0..self.left.len() as u32).flat_map(move |left| {
            let first = if pairs.is_one_set() { left + 1 } else { 0 };
            (first..pairs.right().len() as u32).map(move |right| pairs.get(left, right))
        })
    }
}
