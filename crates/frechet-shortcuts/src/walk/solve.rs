//! The `auto` engine: the exact optimum in a few walks.
//!
//! On long curves a [sweep](super::sweep) comes first, and usually settles the matter. Otherwise
//! [`Bracket::close`] runs decisions, each of which narrows the bracket by more than yes or no: a
//! walk that ends reports the leash that it needed, and one that is stuck reports what that place
//! demands.
//!
//! # Cost
//! At worst a constant number of walks: the sweep's bounded work and 111 decisions. The hardest
//! inputs are those in random order, where the optimum is decided by how fast the track is used up
//! and not by one place.

use geom::{Dimension, DistanceSq};

use super::advance::{Leash, State};
use super::{Rule, Walker};
use crate::search::{Bracket, Outcome};

/// From this many vertices on, a forward and a backward walk meet in the middle, on two threads.
const SPLIT_VERTICES: usize = 1 << 15;

impl<D: Dimension> Walker<'_, D> {
    pub fn solve(&self) -> DistanceSq {
        let mut bracket = Bracket { low: self.case.ends(), high: DistanceSq::INFINITY };
        let first = self.sweep(&mut bracket).unwrap_or(bracket.low);
        let mut trend = Trend::default();
        bracket.close(first, &self.case.options.meter, |leash, bracket| {
            let (outcome, spare_rows) = self.decide(leash, bracket);
            (outcome, spare_rows.and_then(|spare| trend.aim(leash, spare, self.track.len())))
        })
    }

    pub fn within(&self, leash: DistanceSq) -> bool {
        let bracket = Bracket { low: leash, high: leash };
        self.case.ends() <= leash && matches!(self.decide(leash, bracket).0, Outcome::Enough(_))
    }

    /// Runs `half` forward and backward, each up to the vertex where they meet.
    pub(super) fn halves<T: Send>(&self, half: impl Fn(&Self, usize) -> T + Sync) -> [T; 2] {
        let (last, backward) = (self.last_vertex(), self.reversed());
        if last < SPLIT_VERTICES {
            return [half(self, last), half(&backward, 0)];
        }
        rayon::join(|| half(self, last / 2), || half(&backward, last - last / 2)).into()
    }

    /// How many rows lie between the two halves' last rows. Negative if they have crossed.
    pub(super) fn spare_rows(&self, forward: usize, backward: usize) -> f64 {
        (self.track.len() - 1) as f64 - (forward + backward) as f64
    }

    /// One decision, and the rows to spare if both halves reached the middle.
    fn decide(&self, limit: DistanceSq, bracket: Bracket) -> (Outcome, Option<f64>) {
        let halves = self.halves(|walker, until| {
            let mut leash = Leash::new(bracket.low, limit);
            let start = walker.start(0, &mut leash);
            let end = start.map(|start| walker.advance(start, until, self.track.len(), &mut leash));
            let result = match end {
                Some(end) if end.vertex == until => Ok((end.row, leash.needed)),
                _ => Err(walker.demand(end, limit, bracket.high, &mut leash.work)),
            };
            self.case.options.meter.add_work(leash.work);
            result
        });
        match halves {
            [Ok((forward, one)), Ok((backward, other))] => match self.spare_rows(forward, backward)
            {
                spare if spare >= 0.0 => (Outcome::Enough(one.max(other)), Some(spare)),
                spare => (Outcome::AtLeast(limit.above()), Some(spare)),
            },
            _ => {
                let demands = halves.into_iter().filter_map(Result::err);
                (Outcome::AtLeast(demands.fold(limit.above(), Ord::max)), None)
            }
        }
    }

    /// A lower bound from the place where a walk is stuck: the leash with which some row, in any
    /// order, carries the person to the next vertex. It is exact between `floor` and `ceiling`.
    fn demand(
        &self,
        stuck: Option<State>,
        floor: DistanceSq,
        ceiling: DistanceSq,
        work: &mut u64,
    ) -> DistanceSq {
        let next = stuck.map_or(0, |stuck| stuck.vertex + 1);
        let last = if self.rule == Rule::Alternate { next.saturating_sub(1) } else { next };
        let cost = |row| self.distance_sq(row, last).max(self.distance_sq(row, next));
        let mut best = cost(stuck.map_or(0, |stuck| stuck.row)).min(ceiling);
        let mut from = 0;
        while best > floor
            && let Some(less) = best.below()
        {
            let better =
                geom::Probe::within_both(self.reference.get(last), self.reference.get(next), less);
            let Some(row) = self.track.find(from..self.track.len(), better, work) else { break };
            (best, from) = (cost(row), row + 1);
        }
        best
    }
}

/// Guesses the optimum from how the rows to spare vary with the leash.
#[derive(Default)]
struct Trend {
    /// The last leash, and the logarithm of the share of the rows that it used.
    last: Option<(f64, f64)>,
}

impl Trend {
    fn aim(&mut self, leash: DistanceSq, spare: f64, rows: usize) -> Option<DistanceSq> {
        let (leash, load) = (leash.sqrt(), (1.0 - spare / rows as f64).ln());
        let (last_leash, last_load) = self.last.replace((leash, load))?;
        // The rows used by a walk vary by about their square root, whatever the trend.
        let noise = 0.5 / (rows as f64).sqrt();
        // Aiming a little past the target closes the bracket from both sides.
        let target = -load.signum() * noise.max(0.02 * load.abs());
        let aim = leash + (target - load) * (leash - last_leash) / (load - last_load);
        let clear = load.abs().max(last_load.abs()) > 8.0 * noise;
        (clear && aim > 0.0).then(|| DistanceSq::new(aim * aim))
    }
}
