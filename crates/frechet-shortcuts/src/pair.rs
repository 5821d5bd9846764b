//! Two checked curves, and the questions to ask of them.

use geom::{DistanceSq, Points};

use crate::case::{Case, Position};
use crate::curve::Curve;
use crate::{Error, Explanation, Frechet, Measure, Role, Solution, Step, Verdict, Violation};

/// From this many coordinates on, the two curves are prepared on two threads.
const PARALLEL_COORDINATES: usize = 1 << 17;
/// Semi-continuous outliers are taken this far above the optimum, relatively, and the matching
/// this far. Otherwise rounding would decide about every point that ties with the bottleneck.
const OUTLIER_SLACK: f64 = 1e-9;
const MATCHING_SLACK: f64 = 1e-11;

/// A track and a reference, checked and indexed by [`Frechet::pair`].
///
/// ```
/// use frechet_shortcuts::{Frechet, Measure, Verdict};
///
/// let frechet = Frechet::new(Measure::OneSided).simultaneous(true);
/// let pair = frechet.pair(&[[0.0], [9.0], [2.0], [4.0]], &[[0.0], [2.5], [4.0]])?;
/// let solution = pair.solve()?;
/// assert_eq!(solution.distance(), 0.5);
/// assert_eq!(pair.explain(&solution)?.bottleneck.track, 2);
/// assert_eq!(pair.survey(0.4)?, Verdict::BlockedAt(Some(0.0)));
/// # Ok::<(), frechet_shortcuts::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pair<'a> {
    options: &'a Frechet,
    track: Curve<'a>,
    reference: Curve<'a>,
}

impl<'a> Pair<'a> {
    pub(crate) fn new(
        options: &'a Frechet,
        track: Points<'a>,
        reference: Points<'a>,
    ) -> Result<Self, Error> {
        options.validate()?;
        let prepare = |points, role| {
            Curve::new(points, role, options).map_err(|cause| Error::Curve { role, cause })
        };
        let (one, other) = (|| prepare(track, Role::Track), || prepare(reference, Role::Reference));
        let size = track.coordinates().len().min(reference.coordinates().len());
        let (one, other) =
            if size < PARALLEL_COORDINATES { (one(), other()) } else { rayon::join(one, other) };
        let pair = Self { options, track: one?, reference: other? };
        let same = reference.expect_dimension(track.dimension());
        same.map_err(|cause| Error::Curve { role: Role::Reference, cause })?;
        options.validate_dimension(track.dimension()).map(|()| pair)
    }

    /// Computes the distance.
    ///
    /// # Errors
    /// If the meter is stopped.
    pub fn solve(&self) -> Result<Solution, Error> {
        let (squared, effort) = self.case().solve();
        self.options.finish(Solution {
            squared,
            distance: self.options.coords.length(squared),
            effort,
        })
    }

    /// Whether the distance is at most `leash`: true at the distance, and false one float below.
    ///
    /// # Errors
    /// If the leash is negative or NaN, or the meter is stopped.
    pub fn within(&self, leash: f64) -> Result<bool, Error> {
        self.options.finish(self.case().within(self.squared(leash)?))
    }

    /// The outliers at `leash`, or how far it gets.
    ///
    /// # Errors
    /// As for [`within`](Self::within).
    pub fn survey(&self, leash: f64) -> Result<Verdict, Error> {
        self.options.finish(match self.case().survey(self.squared(leash)?) {
            Verdict::BlockedAt(at) => Verdict::BlockedAt(at.map(|at| self.reference.to_given(at))),
            within => within,
        })
    }

    /// The bottleneck, the outliers and the span, in linear memory.
    ///
    /// # Errors
    /// If the solution is not this pair's, or the meter is stopped.
    pub fn explain(&self, solution: &Solution) -> Result<Explanation, Error> {
        let survey = || self.survey(self.loosened(solution, OUTLIER_SLACK));
        let (bottleneck, verdict) =
            self.case().both(|| self.case().bottleneck(solution.squared), survey);
        match (self.options.finish(bottleneck)?, verdict?) {
            (Some(position), Verdict::Within(outliers)) => {
                let bottleneck = Step { distance: solution.distance, ..self.step(position) };
                Ok(Explanation { bottleneck, outliers })
            }
            _ => Err(Error::ForeignSolution),
        }
    }

    /// One traversal with the shortest leash, into which no skipped point can be inserted. It may
    /// skip points that are not outliers, since two of those can exclude each other.
    ///
    /// Each step is one move after the one before. A walk along the reference has a step at each
    /// vertex.
    ///
    /// # Errors
    /// As for [`explain`](Self::explain).
    pub fn matching(&self, solution: &Solution) -> Result<Vec<Step>, Error> {
        let leash = self.squared(self.loosened(solution, MATCHING_SLACK))?;
        let positions =
            self.options.finish(self.case().matching(leash))?.ok_or(Error::ForeignSolution)?;
        // Vertices that only serve to follow the ground are left out, unless the track jumps there.
        let row = |k: usize| positions.get(k).map(|position| position.0);
        let steps = positions.iter().map(|&position| self.step(position)).enumerate();
        let kept = steps.filter(|(k, step)| {
            step.reference.fract() == 0.0 || row(k.wrapping_sub(1)) != row(k + 1)
        });
        Ok(kept.map(|(_, step)| step).collect())
    }

    /// Checks that `matching` obeys the measure's rules and stays within `leash`. The steps' own
    /// distances are ignored. The semi-continuous measure gets a tolerance of 1e-9, relative.
    ///
    /// # Errors
    /// The first step that breaks a rule.
    pub fn check(&self, matching: &[Step], leash: f64) -> Result<(), Violation> {
        let positions = matching.iter().map(|step| {
            let position = self.reference.to_prepared(step.reference)?;
            (step.track < self.track.runs.points().len()).then_some((step.track, position))
        });
        crate::check::check(self.case(), positions, leash)
    }

    fn case(&self) -> Case<'_> {
        Case { track: &self.track.runs, reference: &self.reference.runs, options: self.options }
    }

    fn squared(&self, leash: f64) -> Result<DistanceSq, Error> {
        self.options.coords.within(leash).ok_or(Error::Leash(leash))
    }

    fn loosened(&self, solution: &Solution, slack: f64) -> f64 {
        let continuous = self.options.measure == Measure::SemiContinuous;
        solution.distance * if continuous { 1.0 + slack } else { 1.0 }
    }

    fn step(&self, position: Position) -> Step {
        let distance = self.options.coords.length(self.case().distance_sq(position));
        Step::new(position.0, self.reference.to_given(position.1), distance)
    }
}
