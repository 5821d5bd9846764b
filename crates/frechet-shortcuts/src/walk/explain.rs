//! The outliers and the bottleneck.
//!
//! A forward sweep gives, for each row, the furthest place that the rows up to it can reach. A
//! backward sweep gives the earliest place from which the rows from it on can finish. A row is on
//! some traversal exactly if its disk holds a place between the two.
//!
//! # Cost
//! Two sweeps and one search for each row. A search is logarithmic unless the reference runs
//! along the rim of the row's disk for long, as around the centre of many laps.

use geom::{Dimension, DistanceSq};

use super::Walker;
use super::advance::Leash;
use super::place::Place;
use crate::case::Position;
use crate::{Outliers, Verdict};

/// The vertices in one stride of the search for the bottleneck.
const STRIDE: usize = 1024;

impl<D: Dimension> Walker<'_, D> {
    pub fn survey(&self, leash: DistanceSq) -> Verdict {
        let (furthest, earliest) =
            self.case.both(|| self.all_furthest(leash), || self.earliest(leash));
        // The rows before the first that reaches the start have no place, and are left out.
        let first = self.track.len() - furthest.len();
        let Some(earliest) = earliest else {
            let starts = self.case.options.free_ends || self.distance_sq(0, 0) <= leash;
            return Verdict::BlockedAt(
                furthest.last().filter(|_| starts).map(|place| place.position()),
            );
        };
        let is_visited = |row: usize| {
            let (from, until) = (earliest[row], furthest[row - first]);
            self.case.options.meter.is_stopped()
                || from <= until && self.holds(row, until, leash)
                || self.entry(row, from, until, leash).is_some()
        };
        let last = (first..self.track.len()).rfind(|&row| is_visited(row)).unwrap_or(first);
        let unvisited =
            |rows: std::ops::Range<usize>| Vec::from_iter(rows.filter(|&row| !is_visited(row)));
        let middle = first.midpoint(last);
        let (early, late) = self.case.both(|| unvisited(first..middle), || unvisited(middle..last));
        Verdict::Within(Outliers {
            track: [early, late].concat(),
            reference: Vec::new(),
            span: [first, last],
        })
    }

    fn all_furthest(&self, leash: DistanceSq) -> Vec<Place> {
        let mut places = Vec::with_capacity(self.track.len());
        places.extend(self.furthest(leash).flatten());
        places
    }

    /// For each row, the furthest place that the rows up to it can reach.
    fn furthest(&self, leash: DistanceSq) -> impl Iterator<Item = Option<Place>> {
        let end = Place::vertex(self.last_vertex());
        (0..self.track.len()).scan(None, move |furthest, row| {
            let next = furthest.map_or(Place::vertex(0), |place| self.next_start(place));
            if self.holds(row, next, leash) {
                *furthest = Some(self.extent(row, next, end, leash));
            }
            Some(*furthest)
        })
    }

    /// For each row, the earliest place from which the rows from it on can finish. `None` if there
    /// is no traversal.
    pub(super) fn earliest(&self, leash: DistanceSq) -> Option<Vec<Place>> {
        let backward = self.reversed();
        let never = Place::vertex(self.reference.len());
        let places =
            backward.furthest(leash).map(|place| place.map_or(never, |place| self.mirrored(place)));
        let mut earliest = Vec::with_capacity(self.track.len());
        earliest.extend(places);
        earliest.reverse();
        (self.case.ends() <= leash && earliest[0] == Place::vertex(0)).then_some(earliest)
    }

    /// The place where a walk just short of the optimum parts for good from the walk at it.
    pub fn bottleneck(&self, optimum: DistanceSq) -> Option<Position> {
        let less = optimum.below();
        let mut taut = Leash::new(less.unwrap_or(optimum), optimum);
        let mut state = self.start(0, &mut taut)?;
        let (Some(less), mut cause) = (less, (state.row, 0.0)) else {
            return Some((state.row, 0.0));
        };
        let mut short = Leash::exactly(less);
        let mut rival = self.start(0, &mut short);
        // Long strides lead to the last state that the two walks share at the end of one.
        let (mut ahead, mut behind) = (state, rival);
        while let Some(short_state) =
            behind.filter(|_| ahead.vertex + STRIDE < self.reference.len())
        {
            let until = ahead.vertex + STRIDE;
            let shared = ahead == short_state;
            (state, rival) = if shared { (ahead, behind) } else { (state, rival) };
            let mut measuring = Leash::new(less, optimum);
            ahead = Some(self.advance(ahead, until, self.track.len(), &mut measuring))
                .filter(|end| end.vertex == until)?;
            behind = match measuring.cause {
                None if shared => Some(ahead),
                _ => Some(self.advance(short_state, until, self.track.len(), &mut short))
                    .filter(|end| end.vertex == until),
            };
        }
        for vertex in state.vertex + 1..self.reference.len() {
            let together = rival == Some(state);
            taut = Leash::new(less, optimum);
            state = self.advance(state, vertex, self.track.len(), &mut taut);
            if state.vertex < vertex {
                return None;
            }
            if together {
                cause = taut.cause.unwrap_or(cause);
            }
            rival = match rival {
                _ if together && taut.cause.is_none() => Some(state),
                Some(rival) => Some(self.advance(rival, vertex, self.track.len(), &mut short)),
                None => break,
            }
            .filter(|rival| rival.vertex == vertex);
        }
        rival.is_none().then_some(cause)
    }
}
