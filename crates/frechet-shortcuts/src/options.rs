//! What to compute, and how.

use std::fmt;

use geom::{Coords, Meter, Points};

use crate::{Engine, Error, Match, MaxOutliers, Pair};

const NEEDS_PLANE: &str = "the paper's two-sided algorithm rests on cuttings, which need the plane: \
                           planar points with two coordinates, not degrees or another dimension";

/// A way to traverse two curves. The distance is the shortest leash that allows a traversal from
/// the two first points to the two last ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The track jumps and may skip points; the reference is walked along its edges (§7).
    #[default]
    SemiContinuous,
    /// The track jumps and may skip points; the reference visits every vertex (§2–4).
    OneSided,
    /// Both curves jump and may skip points, one at a time (§6). It is symmetric.
    TwoSided,
    /// Both curves visit every point, and one or both jump in a move. Other libraries call this the
    /// discrete Fréchet distance. It is symmetric, unless it has [`Frechet::max_outliers`].
    Classic,
}

impl Measure {
    /// Every measure.
    pub const ALL: &[Self] = &[Self::SemiContinuous, Self::OneSided, Self::TwoSided, Self::Classic];

    /// The name in the manual and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::SemiContinuous => "semi-continuous",
            Self::OneSided => "one-sided",
            Self::TwoSided => "two-sided",
            Self::Classic => "classic",
        }
    }
}

/// A measure with its options, ready to apply to curves.
///
/// ```
/// use frechet_shortcuts::{Coords, Frechet, Measure};
///
/// let ride = [[7.0, 45.9], [7.0001, 46.0], [7.0001, 46.001], [7.3, 46.2]];
/// let climb = [[7.0, 46.0], [7.0, 46.001]];
/// let frechet = Frechet::new(Measure::SemiContinuous).coords(Coords::LonLat).free_ends(true);
/// assert_eq!(frechet.distance(&ride, &climb)?.round(), 56.0); // metres
/// # Ok::<(), frechet_shortcuts::Error>(())
/// ```
///
/// Large inputs use rayon's current thread pool.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Frechet {
    pub(crate) measure: Measure,
    pub(crate) simultaneous: bool,
    pub(crate) free_ends: bool,
    pub(crate) max_outliers: Option<MaxOutliers>,
    pub(crate) engine: Engine,
    pub(crate) coords: Coords,
    pub(crate) seed: u64,
    pub(crate) interval_size: Option<u64>,
    pub(crate) phase_depth: Option<usize>,
    pub(crate) without_tree: bool,
    pub(crate) meter: Meter,
}

impl Frechet {
    /// A measure on planar points, with no option set.
    pub fn new(measure: Measure) -> Self {
        Self { measure, ..Self::default() }
    }

    /// Lets both curves jump in one move. For [`Measure::OneSided`].
    pub fn simultaneous(self, simultaneous: bool) -> Self {
        Self { simultaneous, ..self }
    }

    /// Lets the traversal start and stop at any track point. For [`Measure::OneSided`] and
    /// [`Measure::SemiContinuous`].
    pub fn free_ends(self, free_ends: bool) -> Self {
        Self { free_ends, ..self }
    }

    /// Drops at most so many inner track points first. For [`Measure::Classic`]. The outliers are
    /// then a smallest set to drop.
    pub fn max_outliers(self, max_outliers: Option<MaxOutliers>) -> Self {
        Self { max_outliers, ..self }
    }

    /// Picks the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Says what the coordinates mean. With degrees, distances and leashes are in metres.
    pub fn coords(self, coords: Coords) -> Self {
        Self { coords, ..self }
    }

    /// Seeds the random choices; the default is 0. It changes the running time, never a distance.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// For [`Engine::Paper`]: `L`, the number of critical values to which the interval is shrunk.
    /// The default, `None`, is the paper's balance. Any value gives the same distance.
    pub fn interval_size(self, interval_size: Option<u64>) -> Self {
        Self { interval_size, ..self }
    }

    /// For [`Engine::Paper`]: `s`, the steps after which a leaf of the
    /// [bifurcation tree](crate::bifurcation) stops. The default, `None`, is `(m + n)/√L`.
    pub fn phase_depth(self, phase_depth: Option<usize>) -> Self {
        Self { phase_depth, ..self }
    }

    /// For [`Engine::Paper`]: asks the decision procedure at every fork, instead of growing the
    /// tree. For the one-sided distance, this is the simpler `n^(5/4)` algorithm of §4.1.
    pub fn without_tree(self, without_tree: bool) -> Self {
        Self { without_tree, ..self }
    }

    /// Counts the work on `meter`, and gives up with [`Error::Interrupted`] when it is stopped.
    pub fn meter(self, meter: Meter) -> Self {
        Self { meter, ..self }
    }

    /// Checks that the options go together.
    ///
    /// # Errors
    /// [`Error::Options`], which says why they do not.
    pub fn validate(&self) -> Result<(), Error> {
        let reason = match self.measure {
            Measure::SemiContinuous if self.simultaneous => {
                "simultaneous moves are for the one-sided measure: \
                 the semi-continuous one walks the reference, so it never jumps"
            }
            Measure::TwoSided if self.simultaneous => {
                "simultaneous moves are for the one-sided measure: \
                 the two-sided one would go from the first points to the last in one move"
            }
            Measure::Classic if self.simultaneous => {
                "simultaneous moves are for the one-sided measure: the classic one always has them"
            }
            Measure::Classic if self.engine == Engine::Paper => {
                "the paper has no algorithm for the classic distance"
            }
            Measure::Classic if self.max_outliers.is_some_and(|budget| !budget.is_valid()) => {
                return Err(crate::max_outliers::INVALID);
            }
            measure if measure != Measure::Classic && self.max_outliers.is_some() => {
                "max outliers is for the classic measure: the others already skip any number of points"
            }
            Measure::TwoSided | Measure::Classic if self.free_ends => {
                "free ends are for the one-sided and semi-continuous measures, \
                 whose trusted reference says where to start and stop"
            }
            Measure::TwoSided if self.engine == Engine::Paper && self.coords.is_geographic() => {
                NEEDS_PLANE
            }
            _ if self.interval_size == Some(0) || self.phase_depth == Some(0) => {
                "the interval size and the phase depth must be at least 1"
            }
            _ => return Ok(()),
        };
        Err(Error::Options(reason))
    }

    /// Whether exchanging the curves never changes the distance.
    pub fn is_symmetric(&self) -> bool {
        self.measure == Measure::TwoSided
            || self.measure == Measure::Classic && self.max_outliers.is_none()
    }

    /// A result, unless the meter was stopped, which may have spoilt it.
    pub(crate) fn finish<T>(&self, value: T) -> Result<T, Error> {
        if self.meter.is_stopped() { Err(Error::Interrupted) } else { Ok(value) }
    }

    /// Checks that the engine can work in a dimension.
    pub(crate) fn validate_dimension(&self, dimension: usize) -> Result<(), Error> {
        match (self.measure, self.engine) {
            (Measure::TwoSided, Engine::Paper) if dimension != 2 => {
                Err(Error::Options(NEEDS_PLANE))
            }
            _ => Ok(()),
        }
    }

    /// Checks and indexes two curves, for several questions about them.
    ///
    /// # Errors
    /// If the options do not go together, a curve is not valid, or the dimensions differ.
    pub fn pair<'a>(
        &'a self,
        track: impl Into<Points<'a>>,
        reference: impl Into<Points<'a>>,
    ) -> Result<Pair<'a>, Error> {
        Pair::new(self, track.into(), reference.into())
    }

    /// The distance alone.
    ///
    /// # Errors
    /// Those of [`pair`](Self::pair) and [`Pair::solve`].
    pub fn distance<'a>(
        &self,
        track: impl Into<Points<'a>>,
        reference: impl Into<Points<'a>>,
    ) -> Result<f64, Error> {
        Ok(Pair::new(self, track.into(), reference.into())?.solve()?.distance())
    }

    /// Whether the distance is at most `leash`. This is quicker than computing it.
    ///
    /// # Errors
    /// Those of [`pair`](Self::pair) and [`Pair::within`].
    pub fn within<'a>(
        &self,
        track: impl Into<Points<'a>>,
        reference: impl Into<Points<'a>>,
        leash: f64,
    ) -> Result<bool, Error> {
        Pair::new(self, track.into(), reference.into())?.within(leash)
    }

    /// The distance with its whole explanation and a matching.
    ///
    /// # Errors
    /// Those of [`pair`](Self::pair) and [`Pair::solve`].
    pub fn compare<'a>(
        &self,
        track: impl Into<Points<'a>>,
        reference: impl Into<Points<'a>>,
    ) -> Result<Match, Error> {
        let pair = Pair::new(self, track.into(), reference.into())?;
        let solution = pair.solve()?;
        let (explanation, matching) = (pair.explain(&solution)?, pair.matching(&solution)?);
        Ok(Match { distance: solution.distance(), explanation, matching })
    }
}

/// The measure with its options, such as `one-sided, free ends`.
impl fmt::Display for Frechet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.measure.name())?;
        f.write_str(if self.simultaneous { ", simultaneous" } else { "" })?;
        f.write_str(if self.free_ends { ", free ends" } else { "" })?;
        self.max_outliers.map_or(Ok(()), |budget| write!(f, ", max outliers {budget}"))
    }
}
