//! The `auto` engine.
//!
//! The ends bound the distance from below, and either one-sided distance from above. Where few pairs
//! are within a leash that suffices, the [sparse table](super::sparse) gives the exact answer at
//! once. Otherwise [sweeps](super::sweep) close the bracket.

use geom::{Dimension, DistanceSq, Runs};

use super::explain::visited;
use super::sparse::{self, Density, MOST_PER_POINT};
use super::sweep::{Index, NONE};
use crate::case::Case;
use crate::search::{Bracket, Outcome};
use crate::walk::Walker;

/// A table of this many cells takes less time than building an index.
const SMALL_TABLE: usize = 1 << 15;
/// With this many pairs for each point, the sparse table costs about as much as one sweep.
const FEW_PER_POINT: f64 = 16.0;

/// The factor by which the pairs grow from one trial to the next.
const GROWTH: f64 = 1.5;

pub(crate) fn solve<D: Dimension>(case: Case<'_>, d: D) -> DistanceSq {
    let (track, reference) = case.points();
    let (low, high) = (case.ends(), Walker::new(case, d).solve());
    if low == high {
        return low;
    } else if track.len().saturating_mul(reference.len()) <= SMALL_TABLE {
        return super::naive::solve(case, d);
    }
    let swapped = Walker::new(case.swapped(), d);
    let high = if swapped.within(high) { swapped.solve() } else { high };
    let Some(top) = high.below().filter(|&top| top >= low) else { return high };
    let density = Density::new(case);
    if density.at(top) <= FEW_PER_POINT {
        return sparse::solve(case, top, &density).min(high);
    }

    let index = Index::new(track, reference, d);
    let first = density.leash(FEW_PER_POINT).unwrap_or(top);
    let denser = |leash| density.leash(GROWTH * density.at(leash).max(FEW_PER_POINT));
    Bracket { low, high }.close(first, &case.options.meter, |leash, bracket| {
        // While pairs are few, a second core tries the next leash up.
        let longer = denser(leash).filter(|&longer| leash < longer && longer < bracket.high);
        let sweep = |leash| needed(case, &index, leash);
        let enough = match longer.map_or_else(
            || (sweep(leash), None),
            |longer| case.both(|| sweep(leash), || sweep(longer)),
        ) {
            (Some(enough), _) | (None, Some(enough)) => enough,
            (None, None) => {
                let failed = longer.unwrap_or(leash);
                return (Outcome::AtLeast(failed.above()), denser(failed));
            }
        };
        let outcome = match density.at(enough) {
            _ if enough <= bracket.low => Outcome::Enough(enough),
            pairs if pairs <= GROWTH * FEW_PER_POINT => {
                Outcome::Exactly(sparse::solve(case, enough, &density))
            }
            // Near the optimum, few columns are on any traversal.
            pairs
                if pairs <= MOST_PER_POINT
                    && (enough > leash || pairs <= GROWTH * density.at(bracket.low)) =>
            {
                Outcome::Exactly(solve_on_visited(case, d, enough))
            }
            // The longer leash lands on a mass of ties, so only the shorter one's failure counts.
            _ if enough > leash => Outcome::AtLeast(leash.above()),
            _ => Outcome::Enough(enough),
        };
        (outcome, None)
    })
}

/// The sparse table, on only the columns that a traversal with a leash that is `enough` can visit.
fn solve_on_visited<D: Dimension>(case: Case<'_>, d: D, enough: DistanceSq) -> DistanceSq {
    let columns = case.reference.points().iter().zip(visited(case, d, enough));
    let kept = columns.filter(|(_, visited)| *visited).flat_map(|(point, _)| point).copied();
    // There is none only if the meter was stopped.
    let Ok(reference) = &Runs::new(kept.collect(), d.get()) else { return enough };
    let case = Case { reference, ..case };
    sparse::solve(case, enough, &Density::new(case))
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
