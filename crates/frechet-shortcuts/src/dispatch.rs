//! The one place that picks an algorithm for a measure and an engine.

use geom::{DistanceSq, with_dimension};

use crate::case::{Case, Position};
use crate::walk::Walker;
use crate::{Effort, Engine, Measure, Verdict, classic, one_sided, semi_continuous, two_sided};

impl Case<'_> {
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
            (Measure::TwoSided, Engine::Paper) => paper(two_sided::paper::solve(self)),
            (Measure::TwoSided, Engine::Naive) => (two_sided::naive::solve(self, d), None),
            (Measure::TwoSided, _) => (two_sided::auto::solve(self, d), None),
            (Measure::Classic, Engine::Naive) => (classic::naive::solve(self, d), None),
            (Measure::Classic, _) => (classic::auto::solve(self, d), None),
        })
    }

    /// Whether `leash` allows a traversal.
    pub fn within(self, leash: DistanceSq) -> bool {
        with_dimension!(self.dimension(), d => match (self.options.measure, self.options.engine) {
            (Measure::OneSided | Measure::SemiContinuous, Engine::Auto) => Walker::new(self, d).within(leash),
            (Measure::OneSided, _) => one_sided::decide::decide(self, d, leash),
            (Measure::SemiContinuous, _) => semi_continuous::decide::decide(self, d, leash),
            (Measure::TwoSided, Engine::Paper) => two_sided::paper::decide(self, leash),
            (Measure::TwoSided, Engine::Naive) => two_sided::naive::solve(self, d) <= leash,
            (Measure::TwoSided, _) => two_sided::auto::decide(self, d, leash),
            (Measure::Classic, Engine::Naive) => classic::naive::decide(self, d, leash),
            (Measure::Classic, _) => classic::auto::decide(self, d, leash),
        })
    }

    /// The outliers at `leash`, or the position on the prepared reference where it is blocked.
    pub fn survey(self, leash: DistanceSq) -> Verdict {
        with_dimension!(self.dimension(), d => match self.options.measure {
            Measure::OneSided | Measure::SemiContinuous => Walker::new(self, d).survey(leash),
            Measure::TwoSided => two_sided::explain::survey(self, d, leash),
            Measure::Classic => classic::explain::survey(self, d, leash),
        })
    }

    /// A position that needs all of `optimum`, if that is the optimum.
    pub fn bottleneck(self, optimum: DistanceSq) -> Option<Position> {
        let (track, reference) = self.points();
        let ends = [(0, 0.0), (track.len() - 1, (reference.len() - 1) as f64)];
        let end = ends.into_iter().find(|&end| self.distance_sq(end) == optimum);
        end.filter(|_| !self.options.free_ends).or_else(|| match self.options.measure {
            Measure::OneSided | Measure::SemiContinuous => {
                with_dimension!(self.dimension(), d => Walker::new(self, d).bottleneck(optimum))
            }
            // Every traversal has such a position, or a shorter leash would do.
            _ => self.matching(optimum)?.into_iter().find(|&at| self.distance_sq(at) == optimum),
        })
    }

    /// A traversal within `leash` into which no skipped point can be inserted.
    pub fn matching(self, leash: DistanceSq) -> Option<Vec<Position>> {
        with_dimension!(self.dimension(), d => match self.options.measure {
            Measure::OneSided | Measure::SemiContinuous => Walker::new(self, d).matching(leash),
            Measure::TwoSided => two_sided::explain::matching(self, d, leash),
            Measure::Classic => classic::explain::matching(self, d, leash),
        })
    }
}
