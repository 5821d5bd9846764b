//! The distances of a set of pairs, and the questions to ask of them.

use cutting::{Cuttings, Trees};
use geom::{Coords, Meter, Pairs, Points};

use crate::count::count;
use crate::{Engine, Error};

/// All distances between two sets of points, or among one. They are never stored.
///
/// Large inputs use rayon's current thread pool. No answer depends on the number of threads.
#[derive(Clone, Debug)]
#[must_use]
pub struct Distances<'a> {
    sets: (Points<'a>, Option<Points<'a>>),
    coords: Coords,
    engine: Engine,
    meter: Meter,
}

impl<'a> Distances<'a> {
    /// The `n(n−1)/2` distances among one set.
    pub fn among(points: impl Into<Points<'a>>) -> Self {
        Self {
            sets: (points.into(), None),
            coords: Coords::Planar,
            engine: Engine::Auto,
            meter: Meter::new(),
        }
    }

    /// The `mn` distances from each point of one set to each of another.
    pub fn between(first: impl Into<Points<'a>>, second: impl Into<Points<'a>>) -> Self {
        let first = first.into();
        Self { sets: (first, Some(second.into())), ..Self::among(first) }
    }

    /// Says what the coordinates mean. With degrees, distances are in metres.
    pub fn coords(self, coords: Coords) -> Self {
        Self { coords, ..self }
    }

    /// Picks the engine: `Auto` uses trees, `Paper` cuttings, and `Naive` tests every pair.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Counts the work on `meter`, and gives up with [`Error::Interrupted`] when it is stopped.
    pub fn meter(self, meter: Meter) -> Self {
        Self { meter, ..self }
    }

    /// The number of pairs.
    pub fn pairs(&self) -> u64 {
        let m = self.sets.0.len() as u64;
        self.sets.1.map_or(m.saturating_mul(m.saturating_sub(1)) / 2, |second| {
            m.saturating_mul(second.len() as u64)
        })
    }

    /// The number of pairs whose distance is at most `radius`. A pair counts at the distance that is
    /// reported for it, and not one float below.
    ///
    /// # Cost
    /// That of [`Trees`] or [`Cuttings`]: in the plane, about `n^1.5` and `n^(4/3)`.
    ///
    /// # Errors
    /// If the points or the radius are not valid, or do not suit the engine.
    pub fn count_within(&self, radius: f64) -> Result<u64, Error> {
        let radius = self.coords.within(radius).ok_or(Error::Radius(radius))?;
        self.with_pairs(|pairs| {
            Ok(match self.engine {
                Engine::Auto => count(&Trees::new(pairs, self.meter.clone()), radius),
                Engine::Paper => count(&self.cuttings(pairs)?, radius),
                Engine::Naive => crate::naive::count(pairs, radius, &self.meter),
            })
        })
    }

    fn cuttings<'p>(&self, pairs: Pairs<'p>) -> Result<Cuttings<'p>, Error> {
        Cuttings::new(pairs, self.meter.clone()).map_err(|_| Error::NotPlanar)
    }

    /// Answers a question about the valid, Euclidean form of the pairs.
    fn with_pairs<T>(
        &self,
        question: impl FnOnce(Pairs<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let blame = |set| move |cause| Error::Points { set, cause };
        let (first, dimension) = self.coords.embed(self.sets.0).map_err(blame(0))?;
        let mut pairs = Points::new(&first, dimension).and_then(Pairs::among).map_err(blame(0))?;
        let second = self.sets.1.map(|set| self.coords.embed(set)).transpose().map_err(blame(1))?;
        if let Some((second, dimension)) = &second {
            let second = Points::new(second, *dimension);
            pairs =
                second.and_then(|second| Pairs::between(pairs.left(), second)).map_err(blame(1))?;
        }
        let answer = question(pairs);
        if self.meter.is_stopped() { Err(Error::Interrupted) } else { answer }
    }
}
