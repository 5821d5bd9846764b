//! Two prepared curves and the options: the one place that picks an algorithm.

use geom::{DistanceSq, Points, Runs, Segment, distance_sq, with_dimension};

use crate::walk::Walker;
use crate::{Effort, Engine, Frechet, Measure, Verdict, one_sided, semi_continuous};

/// A track point and a position on the prepared reference.
pub(crate) type Position = (usize, f64);

/// What every algorithm is given. When the meter is stopped, an algorithm may return any value
/// at once; the public methods then discard it.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub track: &'a Runs<'a>,
    pub reference: &'a Runs<'a>,
    pub options: &'a Frechet,
}

impl<'a> Case<'a> {
    /// The least squared leash that allows a traversal.
    pub fn solve(self) -> (DistanceSq, Option<Effort>) {
        let paper = |found: Option<_>| {
            found.map_or((DistanceSq::ZERO, None), |(leash, effort)| (leash, Some(effort)))
        };
        with_dimension!(self.dimension(), d => match (self.options.measure, self.options.engine) {
            (Measure::OneSided, Engine::Paper) => paper(one_sided::paper::solve(self, d)),
            (Measure::OneSided, Engine::Naive) => (one_sided::naive::solve(self, d), None),
            (Measure::SemiContinuous, Engine::Paper) => paper(semi_continuous::paper::solve(self, d)),
            (Measure::SemiContinuous, Engine::Naive) => (semi_continuous::naive::solve(self, d), None),
            (Measure::OneSided | Measure::SemiContinuous, _) => (Walker::new(self, d).solve(), None),
        })
    }

    /// Whether `leash` allows a traversal.
    pub fn within(self, leash: DistanceSq) -> bool {
        with_dimension!(self.dimension(), d => match (self.options.measure, self.options.engine) {
            (_, Engine::Auto) => Walker::new(self, d).within(leash),
            (Measure::OneSided, _) => one_sided::decide::decide(self, d, leash),
            (Measure::SemiContinuous, _) => semi_continuous::decide::decide(self, d, leash),
        })
    }

    /// The outliers at `leash`, or the position on the prepared reference where it is blocked.
    pub fn survey(self, leash: DistanceSq) -> Verdict {
        with_dimension!(self.dimension(), d => Walker::new(self, d).survey(leash))
    }

    /// A position that needs all of `optimum`, if that is the optimum.
    pub fn bottleneck(self, optimum: DistanceSq) -> Option<Position> {
        let (track, reference) = self.points();
        let ends = [(0, 0.0), (track.len() - 1, (reference.len() - 1) as f64)];
        let end = ends.into_iter().find(|&end| self.distance_sq(end) == optimum);
        end.filter(|_| !self.options.free_ends).or_else(
            || with_dimension!(self.dimension(), d => Walker::new(self, d).bottleneck(optimum)),
        )
    }

    /// A traversal within `leash` into which no skipped point can be inserted.
    pub fn matching(self, leash: DistanceSq) -> Option<Vec<Position>> {
        with_dimension!(self.dimension(), d => Walker::new(self, d).matching(leash))
    }

    /// What the two first points and the two last ones demand of the leash.
    pub fn ends(self) -> DistanceSq {
        if self.options.free_ends {
            return DistanceSq::ZERO;
        }
        let (track, reference) = self.points();
        let last = distance_sq(track.get(track.len() - 1), reference.get(reference.len() - 1));
        last.max(distance_sq(track.get(0), reference.get(0)))
    }

    pub fn distance_sq(self, (row, position): Position) -> DistanceSq {
        let (track, reference) = self.points();
        let [from, to] = [position.floor(), position.ceil()].map(|k| reference.get(k as usize));
        Segment::new(from, to).distance_sq_at(position.fract(), track.get(row))
    }

    /// The track and the reference.
    pub fn points(self) -> (Points<'a>, Points<'a>) {
        (self.track.points(), self.reference.points())
    }

    pub fn dimension(self) -> usize {
        self.track.points().dimension()
    }
}
