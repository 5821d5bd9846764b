//! Two prepared curves and the options: the one place that picks an algorithm.

use geom::{Bounds, DistanceSq, Points, Runs, Segment, distance_sq, with_dimension};

use crate::walk::Walker;
use crate::{
    Effort, Engine, Frechet, Measure, Verdict, classic, one_sided, semi_continuous, two_sided,
};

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

    /// What the two first points and the two last ones demand of the leash.
    pub fn ends(self) -> DistanceSq {
        if self.options.free_ends {
            return DistanceSq::ZERO;
        }
        let (track, reference) = self.points();
        let last = distance_sq(track.get(track.len() - 1), reference.get(reference.len() - 1));
        last.max(distance_sq(track.get(0), reference.get(0)))
    }

    /// A bound that costs no pass over the curves.
    pub fn lower_bound(self) -> DistanceSq {
        let reference = self.reference.points();
        let ends = [0, reference.len() - 1].map(|vertex| Bounds::point(reference.get(vertex)));
        ends.iter().map(|end| self.track.bounds().nearest_sq(end)).fold(self.ends(), Ord::max)
    }

    /// How many track points the classic measure may drop.
    pub fn budget(self) -> usize {
        self.options.max_outliers.map_or(0, |budget| budget.of(self.track.points().len()))
    }

    pub fn distance_sq(self, (row, position): Position) -> DistanceSq {
        let (track, reference) = self.points();
        let [from, to] = [position.floor(), position.ceil()].map(|k| reference.get(k as usize));
        Segment::new(from, to).distance_sq_at(position.fract(), track.get(row))
    }

    /// The case with the curves' roles exchanged.
    pub fn swapped(self) -> Self {
        Self { track: self.reference, reference: self.track, ..self }
    }

    /// Runs two jobs that each take a pass over the curves, on two threads if that pays.
    pub fn both<A: Send, B: Send>(
        self,
        one: impl FnOnce() -> A + Send,
        other: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.track.points().len() + self.reference.points().len() < 1 << 12 {
            (one(), other())
        } else {
            rayon::join(one, other)
        }
    }

    /// The track and the reference.
    pub fn points(self) -> (Points<'a>, Points<'a>) {
        (self.track.points(), self.reference.points())
    }

    pub fn dimension(self) -> usize {
        self.track.points().dimension()
    }
}
