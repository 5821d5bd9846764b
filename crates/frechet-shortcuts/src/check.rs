//! Checks a matching against a measure's rules, by other means than those that made it.

use geom::distance_sq;

use crate::Measure;
use crate::case::{Case, Position};

/// A rule that a matching breaks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("step {step} {rule}")]
#[non_exhaustive]
pub struct Violation {
    /// The index of the first step at fault.
    pub step: usize,
    /// What is wrong with it.
    pub rule: &'static str,
}

/// A position is `None` if it is on neither curve.
pub(crate) fn check(
    case: Case<'_>,
    positions: impl Iterator<Item = Option<Position>>,
    leash: f64,
) -> Result<(), Violation> {
    let (track, reference) = case.points();
    let continuous = case.options.measure == Measure::SemiContinuous;
    let is_at = |(row, position): Position, end: Position| {
        position == end.1 && (row == end.0 || case.options.free_ends)
    };
    let mut skipped = 0;
    let mut last: Option<(usize, Position)> = None;
    for (step, position) in positions.enumerate() {
        let broken = |rule| Err(Violation { step, rule });
        let Some(to) = position else { return broken("is not on the curves") };
        if !continuous && to.1.fract() != 0.0 {
            return broken("is between two vertices");
        }
        let from = last.map_or(to, |(_, from)| from);
        match last {
            None if !is_at(to, (0, 0.0)) => return broken("is not at the start"),
            Some(_) if !is_move(case, from, to) => return broken("is not one allowed move"),
            _ => {}
        }
        skipped += (to.0 - from.0).saturating_sub(1);
        if case.options.measure == Measure::Classic && skipped > case.budget() {
            return broken("skips more points than are allowed");
        }
        // A disk is convex, so a walk stays in it if the vertices on the way do.
        let passed = (from.1.ceil() as usize..to.1.ceil() as usize).filter(|_| continuous);
        if !passed.map(|k| (to.0, k as f64)).chain([to]).all(|at| is_in_reach(case, at, leash)) {
            return broken("needs a longer leash");
        }
        last = Some((step, to));
    }
    match last {
        Some((_, to)) if is_at(to, (track.len() - 1, (reference.len() - 1) as f64)) => Ok(()),
        _ => Err(Violation { step: last.map_or(0, |(step, _)| step), rule: "is not at the end" }),
    }
}

fn is_move(case: Case<'_>, from: Position, to: Position) -> bool {
    let (jump, advance) = (to.0 as f64 - from.0 as f64, to.1 - from.1);
    let forward = jump >= 0.0 && advance >= 0.0;
    let one_moves = jump == 0.0 || advance == 0.0;
    forward
        && match case.options.measure {
            Measure::SemiContinuous | Measure::TwoSided => one_moves,
            Measure::Classic => advance <= 1.0,
            Measure::OneSided => advance <= 1.0 && (one_moves || case.options.simultaneous),
        }
}

fn is_in_reach(case: Case<'_>, at: Position, leash: f64) -> bool {
    let mut allowed = leash;
    if case.options.measure == Measure::SemiContinuous {
        // A position far along the reference has fewer digits left for its fraction.
        let reference = case.reference.points();
        let [from, to] = [at.1.floor(), at.1.ceil()].map(|k| reference.get(k as usize));
        allowed += 1e-9 * leash + 8.0 * f64::EPSILON * at.1 * distance_sq(from, to).sqrt();
    }
    case.options.coords.length(case.distance_sq(at)) <= allowed
}
