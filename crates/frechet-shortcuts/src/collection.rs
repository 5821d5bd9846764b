//! Many curves at once: the matrix of their distances, and the nearest ones to a track.

use geom::{DistanceSq, Points};
use rayon::prelude::*;

use crate::case::Case;
use crate::curve::Curve;
use crate::{Error, Frechet, Role};

/// The most entries of a matrix.
pub const MAX_MATRIX_ENTRIES: usize = 1_000_000_000;
/// A task is a part of a row with at most this many pairs.
const PAIRS_PER_TASK: usize = 64;

/// References that are checked and indexed once, by [`Frechet::collection`].
///
/// ```
/// use frechet_shortcuts::{Frechet, Measure, Points};
///
/// let lines = [0.0, 1.0, 5.0].map(|y| [[0.0, y], [9.0, y]]);
/// let lines = lines.each_ref().map(Points::from);
/// let frechet = Frechet::new(Measure::Classic);
/// let collection = frechet.collection(&lines)?;
/// assert_eq!(collection.matrix(&lines[..1])?, [0.0, 1.0, 5.0]);
///
/// let nearest = collection.nearest(&[[0.0, 4.0], [9.0, 4.0]], 1, f64::INFINITY)?;
/// assert_eq!((nearest.neighbours[0].index, nearest.neighbours[0].distance), (2, 1.0));
/// # Ok::<(), frechet_shortcuts::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Collection<'a> {
    options: &'a Frechet,
    given: &'a [Points<'a>],
    references: Vec<Curve<'a>>,
}

/// A reference near a track.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// Its place in the collection.
    pub index: usize,
    /// The distance from the track to it.
    pub distance: f64,
}

/// The result of [`Collection::nearest`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The nearest first. Ties go to the earlier reference.
    pub neighbours: Vec<Neighbour>,
    /// How many distances had to be computed in full.
    pub computed: usize,
}

impl Frechet {
    /// Prepares references, on all cores, for [`Collection::matrix`] and [`Collection::nearest`].
    ///
    /// # Errors
    /// If the options do not go together, a curve is not valid, or the dimensions differ.
    pub fn collection<'a>(&'a self, references: &'a [Points<'a>]) -> Result<Collection<'a>, Error> {
        self.validate()?;
        let collection = Collection { options: self, given: references, references: Vec::new() };
        Ok(Collection {
            references: collection.prepare(references, Role::Reference)?,
            ..collection
        })
    }
}

impl Collection<'_> {
    /// The distance from each track to each reference, row after row, computed on all cores. The
    /// meter's [`done`](crate::Meter::done) counts the entries.
    ///
    /// # Errors
    /// If a track is not valid, there would be more than [`MAX_MATRIX_ENTRIES`], or the meter is stopped.
    pub fn matrix(&self, tracks: &[Points<'_>]) -> Result<Vec<f64>, Error> {
        self.fill(&self.prepare(tracks, Role::Track)?, false)
    }

    /// The [`matrix`](Self::matrix) of the references against themselves. A symmetric measure
    /// computes only half of it.
    ///
    /// # Errors
    /// As for [`matrix`](Self::matrix).
    pub fn square_matrix(&self) -> Result<Vec<f64>, Error> {
        if self.references.iter().any(Curve::is_divided) {
            return self.matrix(self.given);
        }
        let (len, symmetric) = (self.references.len(), self.options.is_symmetric());
        let mut matrix = self.fill(&self.references, symmetric)?;
        for row in (0..len).filter(|_| symmetric) {
            (0..row).for_each(|column| matrix[row * len + column] = matrix[column * len + row]);
        }
        Ok(matrix)
    }

    /// The `k` nearest references among those within `leash`, which may be infinite.
    ///
    /// References are tried in the order of a cheap lower bound. One is computed in full only if the
    /// decision procedure says that it beats the `k`-th best so far.
    ///
    /// # Errors
    /// If the track or the leash is not valid, or the meter is stopped.
    pub fn nearest<'t>(
        &self,
        track: impl Into<Points<'t>>,
        k: usize,
        leash: f64,
    ) -> Result<Nearest, Error> {
        let (options, coords) = (self.options, self.options.coords);
        coords.within(leash).ok_or(Error::Leash(leash))?;
        let track = self
            .curve(track.into(), Role::Track)
            .map_err(|cause| Error::Curve { role: Role::Track, cause })?;
        let case = |index: usize| Case {
            track: &track.runs,
            reference: &self.references[index].runs,
            options,
        };
        let mut order: Vec<(DistanceSq, usize)> =
            (0..self.references.len()).map(|index| (case(index).lower_bound(), index)).collect();
        order.sort_unstable();
        options.meter.add_work(order.len() as u64);

        let mut found = Nearest { neighbours: Vec::new(), computed: 0 };
        for (bound, index) in order.into_iter().filter(|_| k > 0) {
            let to_beat = match found.neighbours.get(k - 1) {
                Some(last) if last.index < index => last.distance.next_down(),
                Some(last) => last.distance,
                None => leash,
            };
            let could = |limit| {
                bound <= limit && (limit == DistanceSq::INFINITY || case(index).within(limit))
            };
            if to_beat >= coords.length(bound) && coords.within(to_beat).is_some_and(could) {
                let distance = coords.length(case(index).solve().0);
                let place = found
                    .neighbours
                    .partition_point(|other| (other.distance, other.index) < (distance, index));
                found.neighbours.insert(place, Neighbour { index, distance });
                found.neighbours.truncate(k);
                found.computed += 1;
            }
            options.meter.add_done(1);
            options.finish(())?;
        }
        Ok(found)
    }

    fn curve<'c>(&self, points: Points<'c>, role: Role) -> Result<Curve<'c>, geom::PointError> {
        let curve = Curve::new(points, role, self.options)?;
        points.expect_dimension(self.given.first().unwrap_or(&points).dimension()).map(|()| curve)
    }

    fn prepare<'c>(&self, curves: &[Points<'c>], role: Role) -> Result<Vec<Curve<'c>>, Error> {
        let prepared: Vec<_> = curves.par_iter().map(|&points| self.curve(points, role)).collect();
        let named = prepared
            .into_iter()
            .enumerate()
            .map(|(index, curve)| curve.map_err(|cause| Error::Member { role, index, cause }));
        let prepared = named.collect::<Result<_, _>>()?;
        curves
            .first()
            .map_or(Ok(()), |first| self.options.validate_dimension(first.dimension()))
            .map(|()| prepared)
    }

    fn fill(&self, tracks: &[Curve<'_>], upper_half: bool) -> Result<Vec<f64>, Error> {
        let (rows, columns) = (tracks.len(), self.references.len());
        let entries = rows.checked_mul(columns).filter(|&entries| entries <= MAX_MATRIX_ENTRIES);
        let mut matrix = Vec::new();
        let entries = entries.filter(|&entries| matrix.try_reserve_exact(entries).is_ok());
        matrix.resize(entries.ok_or(Error::MatrixSize { rows, columns })?, 0.0);
        // Small matrices may hold long curves, and must still be shared out.
        let task = (matrix.len() / 1024).clamp(1, PAIRS_PER_TASK);
        let shared = &self.options.meter;
        let own_options = || self.options.clone().meter(shared.branch());
        matrix.par_chunks_mut(task).enumerate().with_max_len(16).for_each_init(
            own_options,
            |options, (number, part)| {
                let before = options.meter.work();
                for (entry, at) in
                    part.iter_mut().zip(number * task..).take_while(|_| !shared.is_stopped())
                {
                    let (row, column) = (at / columns, at % columns);
                    if !upper_half || row <= column {
                        let case = Case {
                            track: &tracks[row].runs,
                            reference: &self.references[column].runs,
                            options,
                        };
                        *entry = options.coords.length(case.solve().0);
                    }
                }
                shared.add_work(options.meter.work() - before);
                shared.add_done(part.len() as u64);
            },
        );
        self.options.finish(matrix)
    }
}
