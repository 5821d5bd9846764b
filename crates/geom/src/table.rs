//! Vector kernels over all pairs from two blocks of points.

use fearless_simd::{Level, dispatch, f64x8, i64x8, prelude::*};
use smallvec::{SmallVec, smallvec};

use crate::{Dimension, DistanceSq, Interval, Pair, Points, with_dimension};

/// The distances between two blocks of points, computed eight at a time and never stored.
/// Each is exactly [`distance_sq`](crate::distance_sq). Blocks that fit the cache are fastest.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    /// The shorter block. The longer one fills the vectors.
    rows: Points<'a>,
    lanes: Points<'a>,
    swapped: bool,
}

impl<'a> Table<'a> {
    /// The table of two blocks of the same dimension.
    #[inline]
    pub fn new(left: Points<'a>, right: Points<'a>) -> Self {
        let swapped = left.len() > right.len();
        let (rows, lanes) = if swapped { (right, left) } else { (left, right) };
        Self { rows, lanes, swapped }
    }

    /// The number of pairs within `radius`.
    pub fn count_within(&self, radius: DistanceSq) -> u64 {
        with_dimension!(self.rows.dimension(), d => dispatch!(Level::new(), simd => {
            let mut counts = i64x8::splat(simd, 0);
            self.each(simd, d, #[inline(always)] |_, _, distances| {
                counts -= distances.simd_le(radius.get()).to_vector();
            });
            counts.reduce_sum() as u64
        }))
    }

    /// Appends the pairs in `interval` to `found`, and returns the number of nearer ones.
    pub fn collect(&self, interval: Interval, found: &mut Vec<Pair>) -> u64 {
        with_dimension!(self.rows.dimension(), d => dispatch!(Level::new(), simd => {
            let mut counts = i64x8::splat(simd, 0);
            self.each(simd, d, #[inline(always)] |row, first, distances| {
                let nearer = distances.simd_lt(interval.low().get());
                counts -= nearer.to_vector();
                let inside = distances.simd_le(interval.high().get()) ^ nearer;
                if inside.any_true() {
                    let mut bits = inside.to_bitmask();
                    while bits != 0 {
                        let lane = bits.trailing_zeros();
                        let (one, other) = (row as u32, first as u32 + lane);
                        let (left, right) = if self.swapped { (other, one) } else { (one, other) };
                        found.push(Pair::new(DistanceSq(distances[lane as usize]), left, right));
                        bits &= bits - 1;
                    }
                }
            });
            counts.reduce_sum() as u64
        }))
    }

    /// Calls `visit` with a row, the first of eight lanes, and their distances. Lanes beyond the
    /// block are NaN, which no comparison accepts.
    #[inline(always)]
    fn each<S: Simd, D: Dimension>(
        &self,
        simd: S,
        d: D,
        mut visit: impl FnMut(usize, usize, f64x8<S>),
    ) {
        let mut axes: SmallVec<[[f64; 8]; 3]> = smallvec![[0.0; 8]; d.get()];
        let axes = &mut axes[..d.get()];
        for (chunk, points) in self.lanes.with(d).coordinates().chunks(8 * d.get()).enumerate() {
            for (axis, lanes) in axes.iter_mut().enumerate() {
                *lanes = match points.get(..8 * d.get()) {
                    Some(full) => std::array::from_fn(|lane| full[lane * d.get() + axis]),
                    None => std::array::from_fn(|lane| {
                        *points.get(lane * d.get() + axis).unwrap_or(&f64::NAN)
                    }),
                };
            }
            for (row, point) in self.rows.with(d).iter().enumerate() {
                let mut sum = f64x8::splat(simd, -0.0);
                for (&lanes, &x) in axes.iter().zip(point) {
                    let difference = f64x8::load_array(simd, lanes) - x;
                    sum += difference * difference;
                }
                visit(row, 8 * chunk, sum);
            }
        }
    }
}
