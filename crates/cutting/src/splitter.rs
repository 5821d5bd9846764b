//! Picks the circle along which to split a cell.
//!
//! A random circle would do in expectation. The best of a few evenly spaced ones needs no
//! randomness, and leaves about half as many cells.

use geom::{Circle, Relation, Trapezoid};

const CANDIDATES: usize = 8;
/// Each candidate is judged on at most this many evenly spaced circles.
const JUDGES: usize = 96;
/// The cells that a piece will end in, for each squared multiple of the limit that crosses it.
const CELLS_PER_EXCESS: f64 = 3.0;

/// A circle, by its place in the list of those that cross a cell, and the pieces that it leaves.
pub(crate) struct Split {
    pub splitter: usize,
    pub pieces: Vec<Trapezoid>,
}

/// Of `count` circles that cross `cell`, the one whose pieces promise the fewest cells. `excess`
/// is their weight over the weight that may cross a finished cell.
pub(crate) fn best_split(
    cell: &Trapezoid,
    count: usize,
    circle: impl Fn(usize) -> Circle,
    excess: f64,
    work: &mut u64,
) -> Split {
    let spaced = |most: usize| {
        let taken = most.min(count);
        (0..taken).map(move |k| (2 * k + 1) * count / (2 * taken))
    };
    let judges: Vec<Circle> = spaced(JUDGES).map(&circle).collect();
    // Corners tell which circles cross, unless the circles are small beside the cell.
    let by_corners =
        10 * judges.iter().filter(|judge| cell.separates_corners(judge)).count() > 8 * judges.len();
    let crosses = |piece: &Trapezoid, judge: &Circle| {
        if by_corners {
            piece.separates_corners(judge)
        } else {
            piece.relation(judge) == Relation::Crosses
        }
    };
    let mut best = (f64::INFINITY, Split { splitter: 0, pieces: Vec::new() });
    // A short list is cheap to cut badly, so it gets fewer candidates.
    for splitter in spaced(CANDIDATES.min(2 + count / 12)) {
        let pieces = cell.split(&circle(splitter));
        let cells = |piece: &Trapezoid| {
            let crossing = judges.iter().filter(|judge| crosses(piece, judge)).count();
            let excess = excess * crossing as f64 / judges.len() as f64;
            if excess <= 1.0 { 1.0 } else { CELLS_PER_EXCESS * excess * excess }
        };
        let score: f64 = pieces.iter().map(cells).sum();
        *work += (pieces.len() * judges.len()) as u64;
        if score < best.0 {
            best = (score, Split { splitter, pieces });
        }
    }
    best.1
}
