//! The `auto` engine.
//!
//! The ends bound the distance from below, and either one-sided distance from above. Where few pairs
//! are within a leash that suffices, the [sparse table](super::sparse) gives the exact answer at
//! once. Otherwise [sweeps](super::sweep) close the bracket.

use geom::{Dimension, DistanceSq};

use super::sparse::{self, Density, MOST_PER_POINT};
use super::sweep::{Index, NONE};
use crate::case::Case;
use crate::search::{Bracket, Outcome};
use crate::walk::Walker;

/// A table of this many cells takes less time than building an index.
const SMALL_TABLE: usize = 1 << 13;
/// With this many pairs for each point, the sparse table costs about as much as one sweep.
const FEW_PER_POINT: f64 = 16.0;

pub(crate) fn solve<D: Dimension>(case: Case<'_>, d: D) -> DistanceSq {
    let (track, reference) = case.points();
    let (low, high) = (case.ends(), Walker::new(case, d).solve());
    if low == high {
        return low;
    } else if track.len().saturating_mul(reference.len()) <= SMALL_TABLE {
        return super::naive::solve(case, d);
    }
    let high = high.min(Walker::new(case.swapped(), d).solve());
    let Some(top) = high.below().filter(|&top| top >= low) else { return high };
    let density = Density::new(case);
    if density.at(top) <= FEW_PER_POINT {
        return sparse::solve(case, top, &density).min(high);
    }

    let index = Index::new(track, reference, d);
    let first = density.leash(FEW_PER_POINT).unwrap_or(top);
    Bracket { low, high }.close(first, &case.options.meter, |leash, bracket| {
        match needed(case, &index, leash) {
            None => (
                Outcome::AtLeast(leash.above()),
                density.leash(2.5 * density.at(leash).max(FEW_PER_POINT)),
            ),
            Some(enough) if enough > bracket.low && density.at(enough) <= MOST_PER_POINT => {
                (Outcome::Exactly(sparse::solve(case, enough, &density)), None)
            }
            Some(enough) => (Outcome::Enough(enough), None),
        }
    })
}

pub(crate) fn decide<D: Dimension>(case: Case<'_>, d: D, leash: DistanceSq) -> bool {
    let (track, reference) = case.points();
    case.ends() <= leash
        && (Walker::new(case, d).within(leash)
            || needed(case, &Index::new(track, reference, d), leash).is_some())
}

/// The leash that the sweep's own traversal needs, if it finds one. The ends must be in reach.
fn needed<D: Dimension>(case: Case<'_>, index: &Index<D>, leash: DistanceSq) -> Option<DistanceSq> {
    let arrivals = index.sweep(leash, false, &case.options.meter);
    let (mut column, mut needed) = (arrivals.len() - 1, case.ends());
    while column > 0 {
        let arrival = Some(arrivals[column]).filter(|arrival| arrival.row != NONE)?;
        let [from, to] = [arrival.from as usize, column]
            .map(|column| case.distance_sq((arrival.row as usize, column as f64)));
        (column, needed) = (arrival.from as usize, needed.max(from).max(to));
    }
    Some(needed)
}
