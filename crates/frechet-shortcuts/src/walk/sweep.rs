//! One walk that lengthens its leash only where it is stuck.
//!
//! Where it is stuck it steps back, solves a small window of both curves exactly, and goes on with
//! that leash. The leash at the end is an upper bound. When the track follows the reference it is
//! the optimum, and the last window proves it: that stretch of the reference alone, against the
//! whole track, allows nothing shorter.

use geom::{Dimension, DistanceSq};

use super::Walker;
use super::advance::{Leash, State};
use super::fences::Fences;
use crate::search::{Bracket, Outcome};

/// On fewer vertices, the windows would cost more than the decisions that they save.
const LEAST_VERTICES: usize = 2048;
/// A window reaches this many vertices to either side.
const MARGIN: usize = 24;
/// Noise sets about `ln n` records. A leash that rises much more often is left to the decisions.
const MOST_RAISES: usize = 48;

/// Where half a sweep ended.
struct Swept {
    row: usize,
    leash: DistanceSq,
    /// No shorter leash than this will do.
    least: DistanceSq,
}

impl<D: Dimension> Walker<'_, D> {
    /// Narrows the bracket, and suggests the next leash to try.
    pub(super) fn sweep(&self, bracket: &mut Bracket) -> Option<DistanceSq> {
        if self.reference.len() < LEAST_VERTICES {
            return None;
        }
        let floor = bracket.low;
        let halves = self.halves(Fences::new(self.last_vertex()).middle(), |walker, until| {
            let mut work = 0;
            let swept = walker.sweep_half(until, floor, &mut work);
            self.case.options.meter.add_work(work);
            swept
        });
        for half in halves.iter().flatten() {
            bracket.low = bracket.low.max(half.least);
        }
        let [forward, backward] = halves;
        let (forward, backward) = (forward?, backward?);
        let leash = forward.leash.max(backward.leash);
        if self.spare_rows(forward.row, backward.row) >= 0.0 {
            bracket.high = leash;
        }
        // The hardest place often decides even where the sweep could not prove it.
        Some(if bracket.low.sqrt() > 0.9 * leash.sqrt() { bracket.low } else { leash })
    }

    fn sweep_half(&self, until: usize, floor: DistanceSq, work: &mut u64) -> Option<Swept> {
        let first = self.first_row(work);
        let mut state = State { row: first, vertex: 0 };
        let mut leash = floor.max(self.distance_sq(state.row, 0));
        // A state from before the last stride, to step back to.
        let mut anchor = state;
        let (mut stride, mut raises, mut hardest) = (MARGIN, 0, 0);
        while state.vertex < until {
            // A leash that uses up the track this fast is too short, though it is stuck nowhere.
            if (state.row - first) as f64 / self.track.len() as f64
                > 0.1 + state.vertex as f64 / until as f64
            {
                return None;
            }
            let target = until.min(state.vertex + stride);
            let reached = self.glance(state, target, leash, work);
            if reached.vertex == target {
                (anchor, state, stride) = (state, reached, (2 * stride).min(4096));
                continue;
            }
            (hardest, raises) = (reached.vertex, raises + 1);
            if raises > MOST_RAISES {
                return None;
            }
            anchor = if state.vertex + MARGIN <= hardest { state } else { anchor };
            anchor = self.glance(anchor, hardest.saturating_sub(MARGIN), leash, work);
            let target = until.min(anchor.vertex + 2 * MARGIN);
            leash = self.solve_window(anchor, target, leash, work);
            (state, stride) = (self.glance(anchor, target, leash, work), MARGIN);
        }
        let proven = leash.below().is_none_or(|less| self.blocks(hardest, less, work));
        let stuck = State { vertex: hardest, ..state };
        let least = if proven {
            leash
        } else {
            self.demand(Some(stuck).filter(|_| raises > 0), floor, leash, work)
        };
        Some(Swept { row: state.row, leash, least })
    }

    /// With free ends, the row nearest to the first vertex is the likely start.
    fn first_row(&self, work: &mut u64) -> usize {
        let mut row = 0;
        while self.case.options.free_ends
            && let Some(less) = self.distance_sq(row, 0).below()
            && let nearer = geom::Probe::within(self.reference.get(0), less)
            && let Some(next) = self.track.find(row + 1..self.track.len(), nearer, work)
        {
            row = next;
        }
        row
    }

    /// A few times the rows that the way to `until` should take. Looking no further keeps a short
    /// leash from jumping to where the track next passes by.
    fn horizon(&self, from: State, until: usize) -> usize {
        let pace = self.track.len().div_ceil(self.reference.len());
        self.track.len().min(from.row + 4 * pace * (until.saturating_sub(from.vertex) + MARGIN))
    }

    /// Walks on, as far as the horizon allows.
    fn glance(&self, from: State, until: usize, leash: DistanceSq, work: &mut u64) -> State {
        let mut leash = Leash::exactly(leash);
        // The horizon of a long stride may hold several laps of a loop.
        if until > from.vertex + 2 * MARGIN {
            leash.longest_jump = self.horizon(from, from.vertex) - from.row;
        }
        let reached = self.advance(from, until, self.horizon(from, until), &mut leash);
        *work += leash.work;
        reached
    }

    /// The least leash, from `floor` up, with which a glance gets to `until`.
    fn solve_window(
        &self,
        from: State,
        until: usize,
        floor: DistanceSq,
        work: &mut u64,
    ) -> DistanceSq {
        let bracket = Bracket { low: floor, high: DistanceSq::INFINITY };
        let first = DistanceSq::new(1.5 * floor.get());
        bracket.close(first, &self.case.options.meter, |limit, bracket| {
            let mut leash = Leash::new(bracket.low, limit);
            let through =
                self.advance(from, until, self.horizon(from, until), &mut leash).vertex == until;
            *work += leash.work;
            (
                if through {
                    Outcome::Enough(leash.needed)
                } else {
                    Outcome::AtLeast(limit.above())
                },
                None,
            )
        })
    }

    /// Whether the stretch around `vertex` alone is too much for a leash, on any part of the track.
    fn blocks(&self, vertex: usize, leash: DistanceSq, work: &mut u64) -> bool {
        let mut leash = Leash::exactly(leash);
        let until = self.last_vertex().min(vertex + 2 * MARGIN);
        let start = self.start(vertex.saturating_sub(2 * MARGIN), &mut leash);
        let end = start.map(|start| self.advance(start, until, self.track.len(), &mut leash));
        *work += leash.work;
        end.is_none_or(|end| end.vertex < until)
    }
}
