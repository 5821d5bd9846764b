//! What earlier decisions showed about the later ones.
//!
//! A longer leash never raises a walk's row. So at any vertex, the last walk that failed and the
//! last that succeeded fence in all later walks. Where those two agree, the row is known and a walk
//! can start. The stretch that is still open shrinks from both ends.

use super::advance::State;
use crate::search::Outcome;

/// Rows are remembered at every so many vertices, the *posts*.
const SPACING: usize = 4096;
/// On a shorter reference, neither the posts nor a second thread pay.
const LEAST_VERTICES: usize = 1 << 15;

/// Arrays of two are indexed by whether the walk runs backward.
pub(super) struct Fences {
    last_vertex: usize,
    /// For each post, in forward order, the least and the greatest row that a walk can have there.
    rows: Vec<[[usize; 2]; 2]>,
    /// The ends of the open stretch, each in its own walking order.
    known: [Option<State>; 2],
}

impl Fences {
    pub fn new(last_vertex: usize) -> Self {
        let posts = if last_vertex < LEAST_VERTICES { 0 } else { last_vertex / SPACING + 1 };
        Self { last_vertex, rows: vec![[[0, usize::MAX]; 2]; posts], known: [None; 2] }
    }

    /// Where a walk can start, if not at its end of the curves.
    pub fn known(&self, backward: bool) -> Option<State> {
        self.known[usize::from(backward)]
    }

    /// The vertex at which the forward and the backward walk should meet.
    pub fn middle(&self) -> usize {
        let [front, back] = self.done();
        if self.rows.is_empty() {
            self.last_vertex
        } else {
            front.midpoint(self.last_vertex - back)
        }
    }

    /// The first post after a vertex, in walking order. It may lie beyond the curve.
    pub fn next_post(&self, backward: bool, vertex: usize) -> usize {
        if self.rows.is_empty() {
            return usize::MAX;
        }
        let offset = if backward { SPACING - self.last_vertex % SPACING } else { 0 };
        vertex + SPACING - (vertex + offset) % SPACING
    }

    /// Takes in the states that a decision's two walks had at the posts.
    pub fn learn(&mut self, outcome: Outcome, trails: [Vec<State>; 2]) {
        let side = usize::from(matches!(outcome, Outcome::AtLeast(_)));
        for (way, trail) in trails.into_iter().enumerate() {
            for state in trail {
                let vertex = if way == 1 { self.last_vertex - state.vertex } else { state.vertex };
                let fence = &mut self.rows[vertex / SPACING][way];
                fence[side] = state.row;
                if fence[0] == fence[1] {
                    self.known[way] = Some(state);
                }
            }
        }
    }

    fn done(&self) -> [usize; 2] {
        self.known.map(|state| state.map_or(0, |state| state.vertex))
    }
}
